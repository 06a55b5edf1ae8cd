// Covers decks with the files that they include, and all that is made of a deck and some rows.
#include "Properties.hpp"
#include "modal/NodeValues.hpp"
#include "modal/RigidMotions.hpp"
#include "pictures/ShapePictures.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// As CalculiX writes them, with copies of the nodes of shells and beams; or as Abaqus does, with rotations.
Labels rowsFor(const Deck& deck, bool areOfCalculix) {
  std::vector<int> copies(deck.mesh.numbers.size(), 1);
  for (int k = 0; k < length(deck.types); ++k) {
    for (const int node : deck.mesh.cell(k)) copies[node] = areOfCalculix && deck.types[k].isExpanded() ? 2 + k % 7 : 1;
  }
  Labels labels{{}, {}, areOfCalculix};
  for (int node = deck.ties.empty() ? 0 : 1; node < length(copies); ++node) {
    for (int row = 0; row < (areOfCalculix ? 3 * copies[node] : 6); ++row)
      labels.rows.push_back({deck.mesh.numbers[node], 1 + row % (areOfCalculix ? 3 : 6)});
  }
  return labels;
}

void requireUsable(Deck read, bool areOfCalculix) {
  for (const int node : read.mesh.cellNodes) Fuzz::require(node >= 0 && node < length(read.mesh.numbers));
  const Labels labels = rowsFor(read, areOfCalculix);
  const FittedDeck deck(std::move(read), labels);
  const RigidMotions motions = rigidMotions(labels, &deck);
  Fuzz::require(allFinite(motions.values.data(), motions.values.size()));
  std::vector<std::string> notes;
  const NodeValues values = nodeValues(labels, &deck, notes);
  std::vector<double> vector(labels.rows.size(), 1);
  values.complete(vector);
  Report report;
  report.eigenvalues = {1};
  const PlotPanel panel = shapesPanel(deck.mesh, {valuesAt(vector, values.translations)}, report, false);
  Fuzz::require(panel.svg.find("nan") == std::string::npos);
}

}  // namespace
}  // namespace RFDDES

extern "C" int LLVMFuzzerTestOneInput(const std::uint8_t* data, std::size_t size) {
  using namespace RFDDES;
  return Fuzz::runOnFiles(data, size, [](LineReader& lines, const ReadRequest& request) {
    requireUsable(readDeck(lines, request.open), request.share.rank == 0);
  });
}
