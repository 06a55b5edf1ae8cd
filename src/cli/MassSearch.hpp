// Finds the fewest lowest modes whose effective masses reach a share along each axis: the option --until-mass.
//
// Each solve goes on where the one before has stopped, and doubles the number of modes. It starts in the last clear gap
// of the spectrum, with the few known modes above that gap as auxiliary vectors. So no mode is computed twice, and none
// is lost if a solve has ended inside a cluster.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "RFDDES_Solver.hpp"
#include "cli/ModeWriter.hpp"

namespace RFDDES {

/// All members are collective.
class MassSearch {
 public:
  /// The model must still have its matrices, and it and the writer must outlive the search.
  MassSearch(double share, const Model& model, ModeWriter& writer, MPI_Comm comm);

  /// For the solver's handler of vectors. Passes on to the writer those that are needed.
  void take(const std::vector<double>& values, const ModeWriter::Columns& columns);
  /// The report is that of one solve for the modes that were passed on. Throws InputError, with the largest share, if
  /// supports keep too much of the mass.
  Report run(Solver& solver);

 private:
  [[nodiscard]] bool isReached() const;
  [[nodiscard]] std::string describe(const Participation::Triple& shares) const;
  void refuseIfOutOfReach(Solver& solver) const;
  const Report& solveNext(Solver& solver, long long count);

  double share_;
  const Model& model_;
  const Participation& participation_;
  ModeWriter& writer_;
  MPI_Comm comm_;
  Teuchos::RCP<const Matrix> matrix_;
  int rows_;
  int taken_ = 0;
  double last_ = 0;
  std::optional<double> gap_;
  std::vector<double> tail_;  ///< This rank's rows of the modes above the gap, or of all if there is none yet.
  int tailModes_ = 0;
};

}  // namespace RFDDES
