// Takes the eigenvectors as they come to all that is made of them: files, pictures and effective masses.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "cli/Model.hpp"
#include "cli/Outputs.hpp"
#include "io/write/PlotText.hpp"
#include "io/write/ShapesFile.hpp"
#include "modal/Normalisation.hpp"
#include "pictures/VtuFile.hpp"

namespace RFDDES {

/// For the shapes, rank 0 gathers one vector at a time. All members but the first two are collective.
class ModeWriter {
 public:
  using Columns = std::vector<const double*>;

  [[nodiscard]] bool writesFiles() const { return !options_.vectorsPath.empty() || !options_.shapesPath.empty(); }
  [[nodiscard]] bool needsVectors() const { return writesFiles() || draws_ || model_.participation; }

  /// The arguments must outlive it.
  ModeWriter(const Options& options, Model& model, Outputs& outputs, MPI_Comm comm);

  /// As for VectorsFile.
  void append(const Columns& columns);
  /// Completes the files, and may add a note to the report. Returns the pictures, on rank 0.
  PlotPanel finish(Report& report);

 private:
  [[nodiscard]] ShapeParts gathered(const Columns& parts) const;
  /// On rank 0. Returns the factor by which it has scaled the shape.
  double writeShape(ShapeParts shape);
  void writeVectors(const Columns& columns, double scale);

  const Options& options_;
  Model& model_;
  Outputs& outputs_;
  MPI_Comm comm_;
  bool draws_;
  int modes_ = 0;
  // These are known on rank 0 only.
  std::optional<ShapesFile> table_;
  std::optional<VtuFile> grid_;
  std::vector<long long> gridValues_;
  std::vector<std::vector<double>> pictured_;
  int restingModes_ = 0;
};

}  // namespace RFDDES
