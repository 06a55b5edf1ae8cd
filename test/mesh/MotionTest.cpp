// The rows of Abaqus, and decks that do not fit. test/python/test_elements.py has those of CalculiX, from CalculiX.
#include "Decks.hpp"
#include "modal/NodeValues.hpp"
#include "modal/RigidMotions.hpp"
#include "pictures/Surface.hpp"

namespace RFDDES::Testing {
namespace {

const std::string frame =
    "*NODE\n1, 1, 2, 3\n2, 4, 2, 3\n3, 4, 7, 3\n4, 4, 7, 9\n*ELEMENT, TYPE=B31\n1, 1, 2\n2, 2, 3\n3, 3, 4\n";

Labels labelsOf(const std::vector<long long>& nodes, int directions) {
  Labels labels;
  for (const long long node : nodes) {
    for (int direction = 1; direction <= directions; ++direction) labels.rows.push_back({node, direction});
  }
  return labels;
}

/// The translations of the nodes when the rows have these values.
std::vector<double> translations(const FittedDeck& deck, const Labels& labels, std::vector<double> rows,
                                 std::vector<std::string>& notes) {
  const NodeValues values = nodeValues(labels, &deck, notes);
  values.complete(rows);
  return valuesAt(rows, values.translations);
}

TEST(Motion, RigidMotionsOfTheRowsMoveEveryNodeRigidly) {
  const Labels labels = labelsOf({-1, 1, 2}, 6);
  const FittedDeck deck(
      deckOf(frame + "*NSET, NSET=A\n2, 4\n*TRANSFORM, NSET=A\n1, 2, 2, 0, 1, 0\n*NSET, NSET=B\n3, 4\n" +
             "*RIGID BODY, REF NODE=2, TIE NSET=B\n"),
      labels);
  const RigidMotions motions = rigidMotions(labels, &deck);
  EXPECT_NEAR(motions.row(12)[1], 2.0 / 3, 1e-15);
  std::vector<std::string> notes;
  for (int motion = 0; motion < 6; ++motion) {
    std::vector<double> rows(labels.rows.size());
    for (int row = 0; row < 18; ++row) rows[row] = motions.row(row)[motion];
    EXPECT_EQ(std::count(rows.begin(), rows.begin() + 6, 0.0), 6);
    const std::vector<double> moved = translations(deck, labels, rows, notes);
    for (int node = 0; node < 4; ++node) {
      const Point expected = motion < 3 ? globalAxes[motion] : cross(globalAxes[motion - 3], deck.mesh.points[node]);
      EXPECT_LT(distance({{moved[3 * node], moved[3 * node + 1], moved[3 * node + 2]}}, expected), 1e-14);
    }
  }
  EXPECT_TRUE(notes.empty());
}

TEST(Motion, NodesWithoutRowsFollowEquationsOrElseTheirNeighbours) {
  const Labels labels = labelsOf({1, 3}, 3);
  const FittedDeck deck(
      deckOf(frame + "*TIE\n*BOUNDARY\n4, 3\n*EQUATION\n2\n4, 1, 2., 4, 2, -1.\n2\n4, 2, 1., 3, 1, 3.\n"), labels);
  std::vector<std::string> notes;
  const std::vector<double> moved = translations(deck, labels, {1, 2, 3, 5, 6, 7}, notes);
  const std::vector<double> expected{1, 2, 3, 3, 4, 5, 5, 6, 7, -7.5, -15, 0};
  for (int k = 0; k < 12; ++k) EXPECT_NEAR(moved[k], expected[k], 1e-14);
  EXPECT_NE(notes.at(0).find("1 nodes lack rows by constraints that are not evaluated (*TIE)"), std::string::npos);

  const FittedDeck circle(deckOf(frame + "*EQUATION\n2\n2, 1, 1., 4, 1, 1.\n2\n4, 1, 1., 2, 1, 2.\n"), labels);
  EXPECT_TRUE(refuses([&] { nodeValues(labels, &circle, notes); }, "in a circle"));
}

TEST(Motion, ADeckThatDoesNotFitSaysHow) {
  const std::string solid = "*NODE\n1\n2\n4\n5\n*ELEMENT, TYPE=C3D4\n1, 1, 2, 4, 5\n";
  const auto fit = [&](const std::string& more, const std::vector<long long>& nodes) {
    return FittedDeck(deckOf(solid + more), labelsOf(nodes, 3));
  };
  EXPECT_TRUE(refuses([&] { fit("", {1, 2, 3, 4, 5}); }, "row 7 belongs to the node 3, which the deck lacks"));
  EXPECT_TRUE(refuses([&] { fit("", {1, 2, 4, 5, 6}); }, "1 nodes beyond the deck's last one, 5"));
  EXPECT_TRUE(refuses([&] { fit("", {1, 2, 2, 4, 5}); }, "the label 2.1, but the deck has no shell or beam"));
  EXPECT_TRUE(refuses([&] { fit("*BOUNDARY\n1, 1, 3\n", {2, 4}); }, "have no row, such as 5"));
  EXPECT_TRUE(refuses([&] { fit("", {2}); }, "3 of the 4 nodes"));
  EXPECT_NE(fit("", {2, 4, 5}).notes.at(0).find("They are taken to be held"), std::string::npos);
}

TEST(Surface, HasTheOuterFacesTurnedOutwardAndNoMoreThanAsked) {
  constexpr int cells = 12;
  Mesh mesh;
  const auto at = [](int i, int j, int k) { return (i * (cells + 1) + j) * (cells + 1) + k; };
  for (int i = 0; i <= cells; ++i) {
    for (int j = 0; j <= cells; ++j) {
      for (int k = 0; k <= cells; ++k) {
        mesh.points.push_back({{1.0 * i, 1.0 * j, 1.0 * k}});
        if (std::max({i, j, k}) == cells) continue;
        mesh.addCell(CellShape::hexahedron,
                     {at(i, j, k), at(i + 1, j, k), at(i + 1, j + 1, k), at(i, j + 1, k), at(i, j, k + 1),
                      at(i + 1, j, k + 1), at(i + 1, j + 1, k + 1), at(i, j + 1, k + 1)});
      }
    }
  }
  double volume = 0;
  const std::vector<Facet> facets = surfaceOf(mesh, 1000);
  for (const Facet& facet : facets) {
    std::vector<Point> corners;
    for (const int node : facet.nodes) corners.push_back(mesh.points[node]);
    volume += dot(areaOf(corners), corners[0]) / 6;
  }
  EXPECT_EQ(facets.size(), 6 * cells * cells);
  EXPECT_NEAR(volume, cells * cells * cells, 1e-9);
  EXPECT_NEAR(static_cast<double>(surfaceOf(mesh, 300).size()), 200, 100);
}

}  // namespace
}  // namespace RFDDES::Testing
