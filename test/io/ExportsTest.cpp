#include "io/Pencils.hpp"
#include "io/read/LabelFile.hpp"
#include "io/write/ShapesFile.hpp"

namespace RFDDES::Testing {
namespace {

const std::string upper = "1 1 2.0\n1 2 -1.0\n2 2 3.0\n1 3 0.0\n3 3 4.0\n";
const std::string cards =
    "$ Three springs.\n"
    "DMIG    KAAX           0       6       2       0                       3\n"
    "DMIG*   KAAX                           7               1\n"
    "*                      7               1 2.000000000D+00\n"
    "DMIG*   KAAX                           7               3\n"
    "*                      7               1-1.000000000D+00\n"
    "*                      7               3 3.000000000D+00\n"
    "DMIG,KAAX,12,,,12,,4.+0\n"
    "DMIG    MAAX           0       1       1\n"
    "DMIG    MAAX           7       3               7       3     5.0\n";

std::vector<long long> keysOf(const Labels& labels) {
  std::vector<long long> keys;
  for (const Label& label : labels.rows) keys.insert(keys.end(), {label.node, label.direction});
  return keys;
}

TEST(Triplets, EverySpellingGivesOneMatrix) {
  for (const std::string& text :
       {upper, gzip(upper), widen(replaceAll(upper, "\n", "\r\n"), 2, false, true), replaceAll(upper, " ", ", "),
        replaceAll(upper, " ", "\t"), "3 3 5\n" + upper, "# K\n" + upper + "2 1 -1.0\n",
        std::string("0 0 2\n1 0 -1\n1 1 3\n2 2 4\n"), std::string("1 1 1\n1 1 1\n2 1 -1\n2 2 3\n3 3 4\n")}) {
    EXPECT_TRUE(holds(read(text).a, springs)) << text;
  }
}

TEST(Triplets, TheSizeComesFromBothFiles) {
  EXPECT_TRUE(holds(read(upper, "2 2 5.0\n").m, {{0, 0, 0}, {0, 5, 0}, {0, 0, 0}}));
  EXPECT_TRUE(holds(read("1 1 2.0\n3 3 0\n").a, {{2, 0, 0}, {0, 0, 0}, {0, 0, 0}}));
  EXPECT_EQ(read("1 1 2.0\n1 2 1.0\n", "1 1 1.0\n").a.size, 2);  // A multiplier has no diagonal.
}

TEST(Triplets, OneComplexTriangleIsHermitian) {
  const PencilFiles files = read("2 2 3\n1 1 2 0\n2 1 1 5\n2 2 3 0\n");
  EXPECT_TRUE(holds(files.a.imaginary, {{0, -5}, {5, 0}}));
  EXPECT_EQ(files.notes.size(), 1U);
}

TEST(Triplets, AFaultyLineIsNamedWhereverItStands) {
  EXPECT_TRUE(refusesFiles("** K\nNaN 1 2.0\n" + upper, "", "line 2: the row index 'NaN'"));
  EXPECT_TRUE(refusesFiles(upper + "#N/A,2,1.0\n", "", "line 6: the row index '#N/A'"));
}

TEST(Triplets, AmbiguityIsExplained) {
  EXPECT_TRUE(refusesFiles(upper + "2 1 -1.0\n3 2 1.0\n", "", "but (3, 2) in one only"));
  EXPECT_TRUE(refusesFiles("1 1 2.0\n1 2 -1.0\n2 2 3.0\n", upper, "seems to be cut short"));
  EXPECT_TRUE(refusesFiles("3 3 6\n" + upper, "", "line 1: if this line gives the size"));
  EXPECT_TRUE(refusesFiles(upper + "3 3\n", "", "line 6: there are 2 fields"));
  EXPECT_TRUE(refusesFiles("1 1 1.0\n900000000 900000000 1.0\n", "", "above the limit"));
  EXPECT_TRUE(refusesFiles(upper, "1,1, 1,1, 1.0\n", "cannot be matched"));
}

TEST(Abaqus, LabelsAreNumberedOverBothFilesAndTheTriangleNeedNotFollowThem) {
  const PencilFiles files = read("5,1, 5,1, 3.0\n-1,2, 5,1, -1.0\n-1,2, -1,2, 2.0\n9,6, 9,6, 4.0\n", "9,6, 9,6, 7.0\n");
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, {{0, 0, 0}, {0, 0, 0}, {0, 0, 7}}));
  EXPECT_EQ(keysOf(files.labels), (std::vector<long long>{-1, 2, 5, 1, 9, 6}));
}

TEST(Dmig, AFileThatEndsBeforeItsAnnouncedRowsIsNotTakenForWhole) {
  const std::string cut = cards.substr(0, cards.find("DMIG,KAAX"));
  EXPECT_TRUE(refusesFiles(cut, "", "ends after 2 of the 3 rows"));
  EXPECT_TRUE(refusesFiles(cut, "DMIG,MAAX,0,6,2\nDMIG,MAAX,12,,,12,,1.\n", "seems to be cut short"));
  EXPECT_EQ(read(cut + "ENDDATA\n").a.size, 2);
  EXPECT_TRUE(read(cards).notes.empty());
  EXPECT_EQ(read(replaceAll(cards, "0       1       1\n", "0       1       1       0                       3\n"))
                .notes.size(),
            1U);
}

TEST(Dmig, OneFileHasBothMatricesInAnyStyleOfCard) {
  const PencilFiles files = read(cards + "+             12       0     6.0\nDTI     TUG1\n        1       2\n");
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(holds(files.m, {{0, 0, 0}, {0, 5, 0}, {0, 6, 0}}));
  EXPECT_EQ(keysOf(files.labels), (std::vector<long long>{7, 1, 7, 3, 12, 0}));
  const PencilFiles named = read(cards, "", ":maax");
  EXPECT_TRUE(holds(named.a, {{5}}));
  EXPECT_FALSE(named.m);
}

TEST(Dmig, FaultsAreNamed) {
  EXPECT_TRUE(refusesFiles(replaceAll(cards, "MAAX", "MGG "), "", "there is no mass MAAX. Give one of 'MGG'"));
  EXPECT_TRUE(refuses([] { read(cards, "", ":KGG"); }, "no square matrix 'KGG'"));
  EXPECT_TRUE(refusesFiles(cards + "DMIG,KAAX,7,1,,7,3,-1.\n", "", "is stored in both triangles"));
  EXPECT_TRUE(refusesFiles(replaceAll(cards, "3.000000000D", "3,000000000D"), "", "line 7: the value"));
  EXPECT_TRUE(refusesFiles("DMIG,KAAX,7,1,,7,1,1.\n", "", "line 1: a column of 'KAAX' comes before its header"));
}

TEST(OtherFormats, AreNamedWithTheWayToConvertThem) {
  const std::string mark("\x18\0\0\0", 4);
  EXPECT_TRUE(refusesText(mark + std::string(24, 'x') + mark, "OP4"));
  EXPECT_TRUE(refusesText("       3       3       6       2KAA     1P,3E23.16\n", "OP4"));
  EXPECT_TRUE(refusesText("MATLAB 7.3 MAT-file", "loadmat"));
  EXPECT_TRUE(refusesText("PK\x03\x04" + std::string(26, '\0') + "indices.npy", "load_npz"));
  EXPECT_TRUE(refusesText(std::string("\x64\0\0\0\0\0\0\x80\x04\0\0\0", 12), "HBMAT"));
}

TEST(LabelFile, ReadsTheMapsOfCalculixAndAnsys) {
  const auto labels = [](const std::string& text) {
    return readLabels(decodeText(std::make_unique<MemorySource>(text), "input"), 2);
  };
  EXPECT_EQ(keysOf(labels("10.1\n1.10\n")), (std::vector<long long>{10, 1, 1, 10}));
  EXPECT_EQ(keysOf(labels("Matrix Eqn Node DOF\n2 5 UX\n1 8 ROTZ\n")), (std::vector<long long>{8, 6, 5, 1}));
  EXPECT_EQ(keysOf(labels("\"node\";\"direction\"\n8;\"UY\"\n;\n5;1\n")), (std::vector<long long>{8, 2, 5, 1}));
  EXPECT_EQ(labels("4,=cmd\n4,ux\n").names.begin()->second, "=cmd");
  EXPECT_TRUE(refuses([&] { labels("1.1\n"); }, "there are 1 labels, but the matrix has 2 rows"));
  EXPECT_TRUE(refuses([&] { labels("1 1\n1 1\n"); }, "line 2: another row has this node"));
  EXPECT_EQ(keysOf(labels("1.1\n1.1\n")), (std::vector<long long>{1, 1, 1, 1}));
}

TEST(ShapesFile, AWordFromAFileStaysText) {
  EXPECT_EQ(textCell("=1+\"x\""), "\"'=1+\"\"x\"\"\"");
  EXPECT_EQ(textCell("TEMP"), "\"TEMP\"");
}

}  // namespace
}  // namespace RFDDES::Testing
