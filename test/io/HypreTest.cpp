#include "io/Pencils.hpp"

namespace RFDDES::Testing {
namespace {

const std::string first = "0 0 0 0\n0 0 2.0\n0 1 -1.0\n";
const std::string second = "1 2 1 2\n1 0 -1.0\n1 1 3.0\n2 2 4.0\n";

TEST(Hypre, TheBoundsGiveTheSizeAndTheFirstIndex) {
  EXPECT_TRUE(holds(read("0 2 0 2\n0 0 2.0\n0 1 -1.0\n1 0 -1.0\n1 1 3.0\n2 2 4.0\n").a, springs));
  const PencilFiles files = read("1 3 1 3\n1 1 2\n1 2 -1\n2 1 -1\n2 2 3\n3 3 4\n", "0 2 0 2\n1 1 5.0\n");
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, {{0, 0, 0}, {0, 5, 0}, {0, 0, 0}}));
}

TEST(Hypre, ThePartsAreJoined) {
  EXPECT_TRUE(holds(read(first + second).a, springs));
  const Folder folder;
  const auto readPart = [&](const char* name) { return readMatrixFile(folder.path(name), MPI_COMM_WORLD); };
  folder.write("A.00000", first);
  EXPECT_TRUE(refuses([&] { readPart("A.00000"); }, "not the whole of a square matrix"));
  folder.write("A.00002", second);
  EXPECT_TRUE(refuses([&] { readPart("A.00000"); }, "A.00001 is missing"));
  folder.write("A.00001", "1 0 1 0\n");
  EXPECT_TRUE(holds(readPart("A.00000"), springs));
  EXPECT_TRUE(refuses([&] { readPart("A.00002"); }, "Name the first"));
}

TEST(Hypre, ASecondMatrixIsRefused) {
  EXPECT_TRUE(refusesFiles(first + second + first, "", "line 8: this part starts at row 0"));
}

}  // namespace
}  // namespace RFDDES::Testing
