#include "io/Pencils.hpp"

namespace RFDDES::Testing {
namespace {

const std::string stiffness =
    "# Created by Octave\n# name: K\n# type: sparse matrix\n# nnz: 5\n# rows: 3\n# columns: 3\n"
    "1 1 2\n2 1 -1\n1 2 -1\n2 2 3\n3 3 4\n\n\n";
const std::string mass = "# name: M\n# type: diagonal matrix\n# rows: 3\n# columns: 3\n5\n6\n7\n\n\n";
const std::string list = "# name: T\n# type: matrix\n# rows: 4\n# columns: 3\n 1 1 2\n 1 2 -1\n 2 2 3\n 3 3 4\n";

TEST(Octave, SeveralMatricesGoByName) {
  EXPECT_TRUE(refusesFiles(stiffness + mass, "", "holds the matrices 'K', 'M'"));
  const Folder folder;
  const std::string path = folder.write("job", stiffness + mass);
  const PencilFiles files = readPencilFiles(path + ":K", path + ":M", MPI_COMM_WORLD);
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, {{5, 0, 0}, {0, 6, 0}, {0, 0, 7}}));
}

TEST(Octave, OneMatrixOfAnyType) {
  EXPECT_TRUE(holds(read(stiffness + "# name: n\n# type: scalar\n3\n").a, springs));
  EXPECT_TRUE(holds(read("# name: K\n# type: matrix\n# rows: 3\n# columns: 3\n 2 -1 0\n -1 3 0\n 0 0 4\n").a, springs));
  const std::string complex =
      "# name: K\n# type: complex matrix\n# rows: 2\n# columns: 2\n (2,0) (1,5)\n (1,-5) (3,0)\n";
  EXPECT_TRUE(holds(read(complex).a.imaginary, {{0, 5}, {-5, 0}}));
  EXPECT_TRUE(refusesFiles(replaceAll(stiffness, "3 3 4\n", ""), "", "4 lines of values, but its comments announce 5"));
}

TEST(Octave, AnArrayOfTripletsIsReadIfItIsAlone) {
  EXPECT_TRUE(holds(read(list).a, springs));
  EXPECT_TRUE(refusesFiles(list + mass, "", "'T' may be a list of entries"));
}

}  // namespace
}  // namespace RFDDES::Testing
