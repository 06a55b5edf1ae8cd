#include "io/Pencils.hpp"

namespace RFDDES::Testing {
namespace {

const std::string stiffness = "1,1, 1,1, 2.\n2,1, 1,1, -1.\n2,1, 2,1, 3.\n3,1, 3,1, 4.\n";
const std::string mass = "2,1, 2,1, 8.\n";
const std::string both = "*MATRIX INPUT, NAME=Stiff\n" + stiffness + "*MATRIX INPUT, NAME=Mass\n" + mass;

DenseRows middle(double value) {
  return {{0, 0, 0}, {0, value, 0}, {0, 0, 0}};
}

TEST(Abaqus, TheScaleFactorIsApplied) {
  for (const std::string keyword :
       {"*MATRIX INPUT, NAME=M, SCALE FACTOR=0.25\n", "** Mass\n*Matrix Input,scalefactor = 2.5d-1\n",
        "*MATRIX INPUT, NAME=M,\n SCALE FACTOR=.25,\n"}) {
    EXPECT_TRUE(holds(read(stiffness, keyword + mass).m, middle(2))) << keyword;
  }
  EXPECT_TRUE(refusesFiles("*MATRIX INPUT, SCALE FACTOR=<f>\n" + mass, "", "line 1: SCALE FACTOR must be"));
  EXPECT_TRUE(refusesFiles("*MATRIX INPUT, SCALE FACTOR=1e308\n" + mass, "", "is not finite"));
}

TEST(Abaqus, SeveralMatricesNeedTheirRoles) {
  EXPECT_TRUE(refusesFiles(both, "", "holds the matrices 'MASS', 'STIFF'"));
  const Folder folder;
  const std::string path = folder.write("job.inp", both);
  for (const PencilFiles& files : {readPencilFiles(path + ":stiff", path + ":mass", MPI_COMM_WORLD),
                                   read(both + "*MATRIX ASSEMBLE, STIFFNESS=Stiff, MASS=Mass\n")}) {
    EXPECT_TRUE(holds(files.a, springs));
    EXPECT_TRUE(holds(files.m, middle(8)));
  }
  EXPECT_TRUE(refusesFiles(both + both, "", "line 8: there is a matrix 'STIFF' already"));
  EXPECT_TRUE(refusesFiles(both + "*MATRIX ASSEMBLE, STIFFNESS=Stiff\n*MATRIX ASSEMBLE, STIFFNESS=Mass\n", "",
                           "adds up several matrices"));
}

TEST(Abaqus, OtherFilesAreReadInPlace) {
  const Folder folder;
  folder.write("k.mtx", stiffness);
  folder.write("m.inp", "*MATRIX INPUT, NAME=M\n" + mass);
  const std::string job = folder.write("job.inp",
                                       "*HEADING\nThree springs\n*NODE\n1, 0., 0., 0.\n"
                                       "*MATRIX INPUT, NAME=K, INPUT=k.mtx\n*INCLUDE, INPUT=\"m.inp\"\n"
                                       "*MATRIX ASSEMBLE, STIFFNESS=K, MASS=M\n*STEP\n*FREQUENCY\n3\n*END STEP\n");
  const PencilFiles files = readPencilFiles(job, "", MPI_COMM_WORLD);
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, middle(8)));
  EXPECT_TRUE(refusesFiles("*INCLUDE, INPUT=none\n", "", "line 1: 'none' cannot be included"));
}

TEST(Abaqus, WhatCouldChangeTheMatrixIsRefused) {
  const std::string one = "*MATRIX INPUT, NAME=K\n" + stiffness;
  EXPECT_TRUE(refusesFiles(one + "*BOUNDARY\n1,1,1\n", "", "line 7: this line belongs to the keyword '*BOUNDARY'"));
  EXPECT_TRUE(refusesFiles(one + "*MATRIX ASSEMBLE, STIFFNESS=K, NSET=N\n", "", "with 'NSET' is not read"));
  EXPECT_TRUE(refusesFiles("*MATRIX, TYPE=STIFFNESS\n1.0\n", "", "line 1: '*MATRIX' with 'TYPE' is not read"));
  EXPECT_TRUE(holds(read(replaceAll(one, "=K", "=K, TYPE=UNSYMMETRIC")).a, {{2, 0, 0}, {-1, 3, 0}, {0, 0, 4}}));
}

}  // namespace
}  // namespace RFDDES::Testing
