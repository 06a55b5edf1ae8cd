#include "io/Pencils.hpp"

namespace RFDDES::Testing {
namespace {

const std::string upper = "1,1,2.0\n1,2,-1.0\n2,2,3.0\n3,3,4.0\n";
const std::string indexed = "0,1,1,2.0\n1,1,2,-1.0\n2,2,2,3.0\n3,3,3,4.0\n";

TEST(Table, AsASpreadsheetSavesIt) {
  const std::string german = replaceAll(replaceAll(upper, ",", ";"), ".", ",");
  for (const std::string& text :
       {"row,column,value\n" + upper, "Zeile;Spalte;Wert\r\n" + replaceAll(german, "\n", "\r\n"),
        "sep=;\n" + replaceAll(german, "\n", "\n;;\n"), replaceAll(german, ";", "\t"), replaceAll(german, ";", " "),
        replaceAll(upper, "\n", ",,\n,,,,\n"), ",row,column,value\n" + indexed,
        std::string("\"i\",\"j\",\"K, in N/m\"\n\"1\",\"1\",\"2,0\"\n1,2,\"-1,0\"\n2,2,3\n3,3,4\n"),
        std::string(",,,\n,i,j,v\n,1,1,2\n,1,2,-1\n,2,2,3\n,3,3,4\n"),
        std::string("value,col,row\n2,1,1\n-1,2,1\n3,2,2\n4,3,3\n")}) {
    EXPECT_TRUE(holds(read(text).a, springs)) << text;
  }
}

TEST(Table, ATitleGetsANoteUnlessItCouldChangeTheMatrix) {
  const PencilFiles files = read("Stiffness of the frame,,\n,,\nrow,column,value\n" + upper);
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(hasNote(files, "taken for a title"));
  for (const std::string title : {"scale,0.25\n", "scale = 0.25\n", "INCLUDE 'more'\n"}) {
    EXPECT_TRUE(refusesFiles(title + upper, "", "line 1: ")) << title;
  }
}

TEST(Table, TheHeadingMustBeThatOfOneMatrix) {
  EXPECT_TRUE(refusesFiles("row,column,K,M\n1,1,2.0,1.0\n2,2,3.0,1.0\n", "", "line 2: the heading above is not"));
  EXPECT_TRUE(refusesFiles("Zeile,Spalte,K,M\n1,1,2.0,1.0\n2,2,3.0,1.0\n", "", "line 2: the heading above is not"));
  EXPECT_TRUE(holds(read("imag,real,i,j\n0,2,1,1\n5,1,2,1\n0,3,2,2\n").a.imaginary, {{0, -5}, {5, 0}}));
}

TEST(Table, RemarksMayFollowTheNamedFields) {
  const std::string text = "value,i,j,Remarks\n2,1,1\n-1,1,2,checked\n3,2,2\n4,3,3,\"new, too\"\n";
  EXPECT_TRUE(holds(read(text).a, springs));
  EXPECT_TRUE(hasNote(read(text), "from 'remarks' on"));
  EXPECT_TRUE(refusesFiles(text + "1,3,3,0.5\n", "", "line 6: the number '0.5' stands among the remarks"));
}

TEST(Table, AFaultInTheFirstRowIsNamed) {
  EXPECT_TRUE(refusesFiles("i,j,v\n1,1,\n" + upper, "", "line 2: there are 2 fields"));
  EXPECT_TRUE(refusesFiles("1,1,\n" + upper, "", "line 1: there are 2 fields"));
  EXPECT_TRUE(refusesFiles("i,j,v\n#REF!,1,2.0\n" + upper, "", "line 2: the row index '#REF!'"));
  EXPECT_TRUE(refusesFiles("2.5,1,0\n1,3,x\n0,0,4\n", "", "line 2: the value 'x'"));
}

TEST(Table, ThousandsAreGroupedOnlyWhereTheFileShowsItsDecimalMark) {
  EXPECT_TRUE(holds(read("1;1;2.000\n2;2;1.000,5\n").a, {{2000, 0}, {0, 1000.5}}));
  EXPECT_TRUE(holds(read("1,1,\"2,000\"\n2,2,0.5\n").a, {{2000, 0}, {0, 0.5}}));
  EXPECT_TRUE(holds(read("1 1 2.000\n").a, {{2}}));
  const std::string open = "1,1,\"2,000\"\n2,2,3\n";
  EXPECT_TRUE(refusesFiles(open, "", "line 1: '2,000' may have a decimal mark"));
  EXPECT_TRUE(holds(readWith("decimal-comma", open).a, {{2, 0}, {0, 3}}));
  EXPECT_TRUE(holds(readWith("decimal-point", open).a, {{2000, 0}, {0, 3}}));
  EXPECT_TRUE(refusesFiles("1;1;2.5\n2;2;1,5\n", "", "line 2: the file has decimal points"));
}

TEST(Table, TheHeadingOfPandasIsToldFromAnEntryBySymmetry) {
  const PencilFiles files = read("0,1,2\n" + upper + "2,1,-1.0\n");
  EXPECT_TRUE(holds(files.a, springs));
  EXPECT_TRUE(hasNote(files, "below a heading"));
  EXPECT_TRUE(holds(read("0,1,2\n0,0,2.0\n0,1,-1.0\n1,0,-1.0\n1,1,3.0\n2,2,4.0\n").a, springs));
  EXPECT_TRUE(holds(read("0,1,2\n1,0,2\n0,0,5\n1,1,6\n2,2,7\n").a, {{5, 2, 0}, {2, 6, 0}, {0, 0, 7}}));
  EXPECT_TRUE(holds(read("1,2,3\n" + upper + "2,1,-1.0\n").a, springs));
  EXPECT_TRUE(holds(read(",0,1,2\n" + indexed).a, springs));
}

TEST(Table, OverOneTriangleThatHeadingNeedsTheOption) {
  const std::string text = "0,1,2\n" + upper;
  EXPECT_TRUE(refusesFiles(text, "", "below a heading (--read-as heading)"));
  EXPECT_TRUE(holds(readWith("heading", text).a, springs));
  EXPECT_TRUE(holds(readWith("no-heading", text).a, {{0, 2, 0, 0}, {2, 2, -1, 0}, {0, -1, 3, 0}, {0, 0, 0, 4}}));
}

TEST(Table, DenseMatrices) {
  const std::string rows = "2,-1,0\n-1,3,0\n0,0,4\n";
  for (const std::string& text :
       {rows, "0,1,2\n" + rows, "a,b,c\n" + rows, std::string(",0,1,2\n0,2,-1,0\n1,-1,3,0\n2,0,0,4\n")}) {
    EXPECT_TRUE(holds(read(text).a, springs)) << text;
  }
  EXPECT_TRUE(holds(read("2 1\n1 3\n").a, {{2, 1}, {1, 3}}));
  EXPECT_TRUE(refusesFiles("2 1 0 0 0 0\n1 3 0 0 0 0\n", "", "must be a dense matrix of as many rows"));
}

TEST(Table, ASquareOfWholeNumbersIsNotTakenForAList) {
  const std::string three = "2 1 0\n1 2 1\n0 1 2\n";
  EXPECT_TRUE(refusesFiles(three, "", "a dense matrix (--read-as dense"));
  EXPECT_TRUE(holds(readWith("dense", three).a, {{2, 1, 0}, {1, 2, 1}, {0, 1, 2}}));
  EXPECT_TRUE(holds(read("1 1 2.0\n1 2 -1.0\n2 2 3.0\n").a, {{2, -1}, {-1, 3}}));
  EXPECT_TRUE(
      holds(read("4 1 0 0\n1 4 1 0\n0 1 4 1\n0 0 1 4\n").a, {{4, 1, 0, 0}, {1, 4, 1, 0}, {0, 1, 4, 1}, {0, 0, 1, 4}}));
  EXPECT_TRUE(refusesFiles("4 1 0 0 0\n1 4 1 0 0\n0 1 4 1 0\n0 0 1 4 1\n0 0 0 1 4\n", "", "--read-as dense"));
}

TEST(Table, TwoListsInARowAreNotSummed) {
  const std::string mass = "1,1,1.0\n2,2,1.0\n3,3,1.0\n";
  const std::string backwards = "3,3,4.0\n2,2,3.0\n1,2,-1.0\n1,1,2.0\n";
  const std::vector<std::string> texts{
      upper + mass,        mass + upper, backwards + mass, upper + mass + mass + mass, upper + "% mass\n2,2,1.0\n",
      upper + "\n" + upper};
  for (const std::string& text : texts) {
    EXPECT_TRUE(refusesFiles(text, "", "may hold two matrices")) << text;
  }
  EXPECT_TRUE(refusesFiles("1,1, 1,1, 2.\n2,1, 2,1, 3.\n1,1, 1,1, 1.\n2,1, 2,1, 1.\n", "", "line 3: the diagonal"));
  EXPECT_TRUE(holds(readWith("sum", upper + mass).a, {{3, -1, 0}, {-1, 4, 0}, {0, 0, 5}}));
  EXPECT_TRUE(refusesFiles("i,j,K\n" + upper + "i,j,M\n" + mass, "", "line 6: 'i,j,M' is text among the rows"));
  EXPECT_TRUE(refusesFiles(upper + "*MATRIX INPUT, NAME=M\n" + mass, "", "line 5: '*MATRIX INPUT, NAME=M' starts"));
  EXPECT_TRUE(refusesFiles(upper + "*BOUNDARY\n1,1,1\n", "", "line 6: this line belongs to the keyword"));
  EXPECT_TRUE(holds(read("1 1 2.0\n*Coupling\n1 2 -1.0\n2 2 3.0\n3 3 4.0\n").a, springs));
}

TEST(Table, TermsOfASumAreSummed) {
  const std::string elements = "1 1 1.\n1 2 -1.\n2 2 1.\n\n2 2 2.\n2 3 -2.\n3 3 2.\n";
  EXPECT_TRUE(holds(read(elements).a, {{1, -1, 0}, {-1, 3, -2}, {0, -2, 2}}));
  EXPECT_TRUE(holds(read(upper + "3,3,1.0\n").a, {{2, -1, 0}, {-1, 3, 0}, {0, 0, 5}}));
  const PencilFiles shares = read("1,1,.5\n1,2,-.25\n2,2,.75\n3,3,1.\n1,1,1.5\n1,2,-.75\n2,2,2.25\n3,3,3.\n");
  EXPECT_TRUE(holds(shares.a, springs));
  EXPECT_TRUE(hasNote(shares, "start again in line 5"));
}

}  // namespace
}  // namespace RFDDES::Testing
