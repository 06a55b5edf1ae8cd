#include "cli/ModeWriter.hpp"

#include <utility>

#include "io/Collective.hpp"
#include "pictures/ShapePictures.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

ModeWriter::ModeWriter(const Options& options, Model& model, Outputs& outputs, MPI_Comm comm)
    : options_(options),
      model_(model),
      outputs_(outputs),
      comm_(comm),
      draws_(!options.plotPath.empty() && !model.meshPath.empty()) {
  outputs.openVectors(model.kept ? length(model.kept->rows()) : model.size, model.isComplex);
  if (options.shapesPath.empty()) return;
  runOnFirstRank(comm_, [&] {
    if (!options.writesGrid()) {
      if (!model.nodes.empty()) model.values.keepLabelsOf(model.nodes);
      table_.emplace(outputs.openShapes(), model.values.labels, model.isComplex);
      return;
    }
    std::vector<int> nodes;
    for (int node = 0; node < length(model.mesh.numbers); ++node) {
      if (!model.nodes.empty() && indexIn(model.nodes, model.mesh.numbers[node]) < 0) continue;
      nodes.push_back(node);
      for (int axis = 0; axis < 3; ++axis) gridValues_.push_back(model.values.translations[3 * node + axis]);
    }
    grid_.emplace(outputs.openShapes(), model.nodes.empty() ? model.mesh : model.mesh.part(nodes));
  });
}

void ModeWriter::append(const Columns& columns) {
  const int parts = model_.isComplex ? 2 : 1;
  for (auto first = columns.begin(); first != columns.end(); first += parts, ++modes_) {
    const Columns mode(first, first + parts);
    double scale = 1;
    if (!options_.shapesPath.empty() || options_.scalesToLargest || (draws_ && modes_ < picturedModes)) {
      ShapeParts shape = gathered(mode);
      runOnFirstRank(comm_, [&] { scale = writeShape(std::move(shape)); });
      MPI_Bcast(&scale, 1, MPI_DOUBLE, 0, comm_);
    }
    if (model_.participation) model_.participation->append(mode[0], scale);
    if (options_.scalesToLargest) writeVectors(mode, scale);
  }
  if (!options_.scalesToLargest) writeVectors(columns, 1);
}

ShapeParts ModeWriter::gathered(const Columns& parts) const {
  std::vector<int> firsts;
  std::vector<int> counts;
  for (int rank = 0; rank < ranksIn(comm_); ++rank) {
    const RowRange rows = Share{rank, ranksIn(comm_)}.rows(model_.size);
    firsts.push_back(rows.begin);
    counts.push_back(rows.size());
  }
  ShapeParts shape(parts.size());
  for (std::size_t k = 0; k < parts.size(); ++k) {
    runOnFirstRank(comm_, [&] { shape[k].resize(model_.size); });
    MPI_Gatherv(parts[k], counts[rankIn(comm_)], MPI_DOUBLE, shape[k].data(), counts.data(), firsts.data(), MPI_DOUBLE,
                0, comm_);
  }
  return shape;
}

double ModeWriter::writeShape(ShapeParts shape) {
  const NodeValues& values = model_.values;
  for (std::vector<double>& part : shape) values.complete(part);
  const UnitScale scale = options_.scalesToLargest ? scaleToLargest(shape, values) : UnitScale();
  restingModes_ += scale.translates ? 0 : 1;
  const auto at = [&](const std::vector<long long>& indices) {
    return mapped(shape, [&](const std::vector<double>& part) { return valuesAt(part, indices); });
  };
  if (table_) table_->append(at(values.cells));
  if (grid_) grid_->append(at(gridValues_));
  if (draws_ && modes_ < picturedModes) pictured_.push_back(valuesAt(shape[0], values.translations));
  return 1 / scale.largest;
}

void ModeWriter::writeVectors(const Columns& columns, double scale) {
  if (options_.vectorsPath.empty()) return;
  std::vector<std::vector<double>> copies;
  Columns scaled = columns;
  if (scale != 1) {
    const int rows = Share{rankIn(comm_), ranksIn(comm_)}.rows(model_.size).size();
    runTogether(comm_, [&] {
      for (const double*& column : scaled) {
        for (double& entry : copies.emplace_back(column, column + rows)) entry *= scale;
        column = copies.back().data();
      }
    });
  }
  const auto append = [&](const Columns& kept) { outputs_.appendVectors(kept); };
  model_.kept ? model_.kept->select(scaled, append) : append(scaled);
}

PlotPanel ModeWriter::finish(Report& report) {
  if (restingModes_ > 0) {
    report.notes.push_back(text(restingModes_, " of the modes move no node, as the twist of a beam does not. Their ",
                                "largest value of any kind is scaled to 1."));
  }
  PlotPanel pictures;
  runOnFirstRank(comm_, [&] {
    if (grid_) grid_->finish(report);
    pictures = shapesPanel(model_.mesh, pictured_, report, options_.hertz);
  });
  outputs_.finishVectors(report.converged);
  return pictures;
}

}  // namespace RFDDES
