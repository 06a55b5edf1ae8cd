#include <filesystem>

#include "io/Collective.hpp"
#include "io/Pencils.hpp"

namespace RFDDES::Testing {
namespace {

const std::string stiffness =
    "DMIG,KAAX,0,6,2\nDMIG,KAAX,1,1,,1,1,2.\n,2,1,-1.\nDMIG,KAAX,2,1,,2,1,3.\nDMIG,KAAX,3,1,,3,1,4.\n";
const std::string mass = "DMIG,MAAX,0,6,2\nDMIG,MAAX,2,1,,2,1,8.\n";
const DenseRows masses{{0, 0, 0}, {0, 8, 0}, {0, 0, 0}};

TEST(NastranDeck, IncludeIsRelativeToTheFileThatHasIt) {
  const Folder folder;
  runOnFirstRank(MPI_COMM_WORLD, [&] { std::filesystem::create_directory(folder.path("parts")); });
  folder.write("parts/mass.pch", gzip(mass));
  folder.write("parts/all.bdf", stiffness + "include mass.pch $ the mass\n");
  for (const std::string deck :
       {"INCLUDE 'parts/all.bdf'\n", "BEGIN BULK\n  INCLUDE 'parts\\\n   all.bdf'\nENDDATA\n"}) {
    const PencilFiles files = readPencilFiles(folder.write("job.bdf", deck), "", MPI_COMM_WORLD);
    EXPECT_TRUE(holds(files.a, springs)) << deck;
    EXPECT_TRUE(holds(files.m, masses)) << deck;
  }
}

TEST(NastranDeck, AnIncludeThatCannotBeFollowedIsRefused) {
  EXPECT_TRUE(refusesFiles(stiffness + "INCLUDE 'none'\n", "", "line 6: 'none' cannot be included"));
  EXPECT_TRUE(refusesFiles(stiffness + "READFILE mass\n", "", "line 6: READFILE is not read"));
  EXPECT_TRUE(refusesFiles(stiffness + "INCLUDE './a'\n", "", "in a circle"));
  EXPECT_TRUE(refusesFiles(stiffness + "INCLUDE '.'\n", "", "Is a directory"));
  EXPECT_TRUE(refusesFiles(stiffness + "INCLUDE 'mass\n", "", "lacks its closing quote"));
}

TEST(NastranDeck, NothingCountsAfterEnddata) {
  for (const std::string end : {"ENDDATA\n", "enddata 8f3a1c\n", "  ENDDATA\n"}) {
    const PencilFiles files = read((stiffness + end).append("DMIG,KAAX,2,1,,2,1,7.\nINCLUDE 'none'\n").append(mass));
    EXPECT_TRUE(holds(files.a, springs)) << end;
    EXPECT_FALSE(files.m);
  }
}

TEST(NastranDeck, AnyNumberOfCardsMayComeFirst) {
  for (const std::string card : {"GRID    1               0.      0.      0.\n", "$ A long comment on the model.\n"}) {
    std::string deck;
    while (deck.size() < 5'000'000) deck += card;
    EXPECT_TRUE(holds(read(deck + stiffness).a, springs)) << card;
  }
}

TEST(NastranDeck, TheCaseControlChoosesAndScales) {
  const std::string bulk = "BEGIN BULK\n" + replaceAll(stiffness + mass, "AAX", "1");
  const PencilFiles files = read("CEND\n  K2GG = K1\nM2GG=0.5*M1\nPARAM,CM2,0.5\n" + bulk);
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, {{0, 0, 0}, {0, 2, 0}, {0, 0, 0}}));
  EXPECT_TRUE(hasNote(files, "'M1' was multiplied by 0.25"));
  EXPECT_TRUE(holds(read(stiffness + "PARAM   CK2     2.\n").a, {{4, -2, 0}, {-2, 6, 0}, {0, 0, 8}}));
  EXPECT_TRUE(refusesFiles("K2GG=K1,M1\n" + bulk, "", "combines matrices"));
}

TEST(NastranDeck, WhatIsLeftOutIsNamed) {
  const PencilFiles files = read("PARAM,WTMASS,0.5\nSPC1,1,1,2\n" + stiffness + mass);
  EXPECT_TRUE(holds(files.m, masses));
  EXPECT_TRUE(hasNote(files, "WTMASS was not applied"));
  EXPECT_TRUE(hasNote(files, "such as 'SPC1'"));
  EXPECT_TRUE(refusesFiles(stiffness + "DMIG,MAAX,0,9,2\n", "", "'MAAX' is not read"));
}

TEST(NastranDeck, NoEntryIsLost) {
  EXPECT_TRUE(refusesFiles(stiffness + stiffness, "", "line 6: the matrix 'KAAX' has a second header"));
  EXPECT_TRUE(refusesFiles(stiffness + "=,=,*1,=,,*1,=,=\n", "", "line 6: '=' after a DMIG card"));
  EXPECT_TRUE(refusesFiles(stiffness + "DMIG,KAAX,3,1,,3,1,1.,,+A\nGRID,1\n+A,2,1,1.\n", "", "line 8: the continu"));
  EXPECT_TRUE(refusesFiles(stiffness + "DMIG,KAAX,3,1,,3,1,1.,,2,1,1.\n", "", "line 6: the line has more than ten"));
  EXPECT_TRUE(refusesFiles(stiffness + "DMIG,KAAX,3,1,,3,1,1.,5.\n", "", "header says that it is real"));
}

}  // namespace
}  // namespace RFDDES::Testing
