// The matrices that a command works on, with what is known of their rows.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "cli/Console.hpp"
#include "cli/NodeRows.hpp"
#include "cli/Options.hpp"
#include "cli/Participation.hpp"
#include "io/read/TpetraBridge.hpp"

namespace RFDDES {

struct Model {
  TpetraParts a;  ///< Until the solver has them.
  TpetraParts m;
  int size = 0;
  bool isComplex = false;
  Labels labels;                 ///< Of the rows that are written, if shapes are.
  std::optional<NodeRows> kept;  ///< If not all are.
  /// If the rows have labels, and the modes are real ones of vibration.
  std::optional<Participation> participation;
  std::vector<std::string> notes;
};

/// Collective. Throws InputError, also if the options need labels and there are none.
Model loadModel(const Options& options, bool buckling, const Console& console, MPI_Comm comm);

/// Collective. The vectors of a .npy file as the solver takes them for this model, or null if it has none. Throws
/// InputError.
Teuchos::RCP<const Tpetra::MultiVector<double>> loadStart(const std::string& path, const Model& model, MPI_Comm comm);

}  // namespace RFDDES
