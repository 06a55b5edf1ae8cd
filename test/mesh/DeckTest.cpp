#include "Decks.hpp"

namespace RFDDES::Testing {
namespace {

const std::string nodes = "*NODE, NSET=ALL\n30, 2., 0, 1\n10\n20, 1.0D0, .5\n";
const std::string plain = nodes + "*ELEMENT, TYPE=B32, ELSET=BAR\n7, 10, 20, 30\n*NSET, NSET=ENDS\n10, 30\n";

void expectPlain(const Deck& deck) {
  EXPECT_EQ(deck.mesh.numbers, (std::vector{10LL, 20LL, 30LL}));
  EXPECT_EQ(distance(deck.mesh.points[1], {{1, 0.5, 0}}), 0);
  EXPECT_EQ(deck.mesh.shapes, std::vector{CellShape::quadraticLine});
  EXPECT_EQ(deck.mesh.cellNodes, (std::vector{0, 2, 1}));
  EXPECT_EQ(deck.nodeSets.at("ENDS"), (std::vector{0, 2}));
  EXPECT_TRUE(deck.notes.empty());
}

TEST(Deck, IsReadAsUsersSaveIt) {
  const std::string bar = "*ELEMENT, TYPE=B32, ELSET=BAR\n7, 10, 20, 30\n";
  for (const std::string& text : std::vector<std::string>{
           plain, replaceAll(plain, "\n", "\r\n"), replaceAll(plain, "\n", ",\n\n** 1, 2\n"), "\xEF\xBB\xBF" + plain,
           widen(plain, 2, false, true), gzip(plain), replaceAll(plain, ", ", " ,\t"),
           "*Heading\n1, 2\n*nset,nset=ends,generate\n10,30,20\n*Element,\n type = b32\n7,10,\n20\n30\n" + nodes,
           nodes + bar + "*NSET, NSET=A\n10\n*NSET, NSET=\"Ends\",\na, 30, 10\n*MATERIAL, NAME=X\n*ELASTIC\n1, 2\n"}) {
    SCOPED_TRACE(text);
    expectPlain(deckOf(text));
  }
}

TEST(Deck, IncludesFilesFromEitherFolder) {
  expectPlain(deckOf("*INCLUDE, INPUT=parts\\mesh.inp\n*NSET, NSET=ENDS\n*INCLUDE, INPUT=ends\n",
                     {{"parts/mesh.inp", "*NODE, INPUT=nodes\n*INCLUDE, INPUT=parts/bar\n"},
                      {"parts/nodes", nodes.substr(nodes.find('\n'))},
                      {"parts/bar", "*ELEMENT, TYPE=B32\n7, 10, 20, 30"},
                      {"ends", "10, 30"}}));
}

TEST(Deck, PlacesNodesAndAxesInLocalSystems) {
  const Deck deck = deckOf(plain + "*SYSTEM\n5, 0, 0, 5, 1, 0\n4, 0, 0\n*NODE, SYSTEM=C, NSET=N\n40, 2, 90, 3\n" +
                           "*TRANSFORM, NSET=N, TYPE=C\n0, 0, 0, 0, 0, 1\n*TRANSFORM, NSET=ENDS\n0, 2, 0, 0, 1, 1\n");
  EXPECT_LT(distance(deck.mesh.points[3], {{3, 0, 3}}), 1e-15);
  EXPECT_LT(distance(deck.axesOf(3)[1], {{0, 1, 0}}), 1e-15);
  EXPECT_EQ(distance(deck.axesOf(0)[1], {{0, 0, 1}}), 0);
  EXPECT_EQ(distance(deck.axesOf(1)[1], {{0, 1, 0}}), 0);
}

TEST(Deck, HasTheSupportsOfTheStepThatExports) {
  const Deck deck =
      deckOf(plain + "*BOUNDARY\n20, ENCASTRE\n*STEP\n*BOUNDARY, OP=NEW\nENDS, 2, 6\n*BOUNDARY, OP=NEW\n" +
             "10, 1\n*FREQUENCY, SOLVER=MATRIXSTORAGE\n*END STEP\n*STEP\n*BOUNDARY\n20, 1\n*END STEP\n");
  EXPECT_EQ(deck.held, (std::vector<std::bitset<3>>{7, 0, 6}));
}

TEST(Deck, NotesWhatItPassesOver) {
  const Deck deck = deckOf(plain + "*NODE\n20, 9\n*NSET, NSET=ENDS\n99\n");
  EXPECT_EQ(deck.mesh.points[1][0], 9);
  EXPECT_EQ(deck.notes.size(), 2);
}

TEST(Deck, FaultsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"1 1 2.0\n", "input: the file has no *NODE"},
      {nodes, "has no *ELEMENT"},
      {"*Part, name=P\n" + plain, "line 1: *PART is not supported"},
      {plain + "*Instance, name=I, part=P\n", "line 9: *INSTANCE is not supported"},
      {plain + "*NGEN\n10, 30\n", "*NGEN is not supported"},
      {plain + "*Select Cyclic Symmetry Modes\n", "*SELECT CYCLIC SYMMETRY MODES is not supported"},
      {nodes + "*ELEMENT, TYPE=C3D27\n", "line 5: the element type 'C3D27' is not supported"},
      {nodes + "*ELEMENT\n", "*ELEMENT needs the parameter TYPE"},
      {nodes + "*ELEMENT, TYPE=S4\n1, 10, 20,\n", "line 6: the element lacks 2 of its nodes"},
      {nodes + "*ELEMENT, TYPE=B31\n1, 10, 21\n", "has the node 21, which no *NODE defines"},
      {"*NODE\n1 0 0 0\n", "line 2: expected the number of a node"},
      {"*NODE\n1, x\n", "'x' is not a number"},
      {"*NODE\n1, inf\n", "'inf' is not a number up to"},
      {"*NODE\n0, 1\n", "must be from 1"},
      {plain + "*BOUNDARY\nROOT, 1\n", "line 10: there is no node set 'ROOT'"},
      {plain + "*TRANSFORM, NSET=ALL, TYPE=S\n0, 0, 0, 0, 0, 1\n", "TYPE='S' is not supported"},
      {plain + "*TRANSFORM, NSET=ALL\n1, 0, 0, 2, 0, 0\n", "do not fix the axes"},
      {plain + "*RIGID BODY, NSET=ALL, REF NODE=5\n", "'5' is no node of the deck"},
      {plain + "*EQUATION\n2\n10, 1, 1.\n", "lacks 1 of its terms"},
      {plain + "*INCLUDE, INPUT=gone\n", "'gone' cannot be included"},
      {plain + "*INCLUDE, INPUT=input\n", "include each other in a circle"}};
  for (const auto& fault : faults) EXPECT_TRUE(refuses([&] { deckOf(fault.first); }, fault.second));
}

TEST(Deck, SetsThatDoubleAndLongRangesStaySmall) {
  std::string text = plain + "*NSET, NSET=ENDS, GENERATE\n10, 999999999999990, 20\n";
  for (int k = 0; k < 100; ++k) text += "*NSET, NSET=ENDS\nENDS, ENDS\n";
  expectPlain(deckOf(text));
}

}  // namespace
}  // namespace RFDDES::Testing
