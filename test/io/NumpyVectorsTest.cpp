#include <algorithm>
#include <cmath>

#include "Fixtures.hpp"
#include "io/Collective.hpp"
#include "io/read/NumpyVectors.hpp"

namespace RFDDES::Testing {
namespace {

std::string header(const std::string& type, const std::string& order, const std::string& shape, char version = 1) {
  const std::string dictionary =
      "{'descr': '" + type + "', 'fortran_order': " + order + ", 'shape': " + shape + ", }\n";
  return std::string("\x93NUMPY") + version + '\0' + static_cast<char>(dictionary.size()) +
         std::string(version == 1 ? 1 : 3, '\0') + dictionary;
}

template <class Real>
std::string bytesOf(Real number, bool bigEndian = false) {
  std::string bytes(reinterpret_cast<const char*>(&number), sizeof(Real));
  if (bigEndian != (__BYTE_ORDER__ == __ORDER_BIG_ENDIAN__)) std::reverse(bytes.begin(), bytes.end());
  return bytes;
}

VectorRows read(const std::string& bytes, int size, RowRange own) {
  const auto from = [&](long long at) { return std::make_unique<MemorySource>(std::string_view(bytes).substr(at)); };
  return readNumpyVectors({"input", static_cast<long long>(bytes.size()), from}, size, own);
}

double entryAt(int row, int column, int part) {
  return 100 * part + 10 * row + column + 0.5;
}

TEST(NumpyVectors, EveryTypeAndOrderGivesTheSameRows) {
  constexpr int rows = 5;
  constexpr int columns = 3;
  const Folder folder;
  const RowRange own = Share{rankIn(MPI_COMM_WORLD), ranksIn(MPI_COMM_WORLD)}.rows(rows);
  for (const std::string type : {"<f4", ">f4", "<f8", ">f8", "<c8", ">c8", "<c16", ">c16"}) {
    for (const bool byColumns : {false, true}) {
      const int parts = type[1] == 'c' ? 2 : 1;
      const bool single = type.substr(1) == "f4" || type.substr(1) == "c8";
      std::string bytes = header(type, byColumns ? "True" : "False", "(5, 3)", byColumns ? 1 : 2);
      for (int k = 0; k < rows * columns * parts; ++k) {
        const int entry = k / parts;
        const double number = byColumns ? entryAt(entry % rows, entry / rows, k % parts)
                                        : entryAt(entry / columns, entry % columns, k % parts);
        bytes += single ? bytesOf(static_cast<float>(number), type[0] == '>') : bytesOf(number, type[0] == '>');
      }
      std::vector<double> expected(static_cast<std::size_t>(own.size()) * columns * parts);
      for (int k = 0; k < static_cast<int>(expected.size()); ++k)
        expected[k] = entryAt(own.begin + k / parts % own.size(), k / parts / own.size(), k % parts);
      const VectorRows vectors = readNumpyVectors(folder.write("x.npy", bytes), rows, own);
      EXPECT_EQ(vectors.count, columns);
      EXPECT_EQ(vectors.complex, parts > 1);
      EXPECT_EQ(vectors.entries, expected) << type << byColumns;
    }
  }
}

TEST(NumpyVectors, OneVectorOrNone) {
  EXPECT_EQ(read(header("<f8", "False", "(2,)") + bytesOf(1.0) + bytesOf(2.0), 2, {1, 2}).entries, std::vector{2.0});
  EXPECT_EQ(read(header("<f8", "True", "(2, 0)"), 2, {0, 2}).count, 0);
}

TEST(NumpyVectors, RowsOfManyChunks) {
  constexpr int rows = 300'000;
  std::string bytes = header("<f4", "False", "(300000, 2)");
  for (int k = 0; k < 2 * rows; ++k) bytes += bytesOf(static_cast<float>(k));
  const std::vector<double> entries = read(bytes, rows, {1, rows}).entries;
  int wrong = 0;
  for (int k = 0; k < 2 * (rows - 1); ++k) wrong += entries[k] != 2 * (k % (rows - 1) + 1) + (k >= rows - 1 ? 1 : 0);
  EXPECT_EQ(wrong, 0);
}

TEST(NumpyVectors, RefusalsNameTheCause) {
  const std::string two = bytesOf(1.0) + bytesOf(2.0);
  const std::string good = header("<f8", "False", "(2,)") + two;
  for (const auto& [bytes, words] : std::vector<std::pair<std::string, std::string>>{
           {"", "input: this is not a .npy file"},
           {"%%MatrixMarket matrix array real general", "not a .npy file"},
           {header("<f8", "False", "(2,)", 4) + two, "version 4"},
           {header("<i8", "False", "(2,)") + two, "the type '<i8'"},
           {header("", "False", "(2,)") + two, "the type"},
           {header("<f8", "1", "(2,)") + two, "neither True nor False"},
           {header("<f8", "False", "2") + two, "no tuple"},
           {header("<f8", "False", "(2, -1)") + two, "the length '-1'"},
           {header("<f8", "False", "()") + two, "0 dimensions"},
           {header("<f8", "False", "(2, 1, 1)") + two, "3 dimensions"},
           {header("<f8", "False", "(3,)") + two, "wrong size: 3 rows, where the matrices have 2"},
           {header("<f8", "False", "(1, 2)") + two, "transpose"},
           {header("<f8", "False", "(2, 2000000000)") + two, "truncated: it has 2 of its 2 x 2000000000"},
           {header("<f8", "True", "(2, 2)") + two + bytesOf(HUGE_VAL) + bytesOf(1.0),
            "row 1 of vector 2 is not finite"},
           {replaceAll(good, "shape", "sharp"), "no 'shape'"}}) {
    EXPECT_TRUE(refuses([&, &file = bytes] { read(file, 2, {0, 2}); }, words));
  }
  for (std::size_t length = 6; length < good.size(); ++length)
    EXPECT_TRUE(refuses([&] { read(good.substr(0, length), 2, {0, 1}); }, "truncated"));
}

}  // namespace
}  // namespace RFDDES::Testing
