// The matrices that a command works on, with what is known of their rows.
#pragma once

#include <mpi.h>

#include <optional>
#include <string>
#include <vector>

#include "cli/Console.hpp"
#include "cli/NodeRows.hpp"
#include "cli/Options.hpp"
#include "io/read/TpetraBridge.hpp"
#include "mesh/Mesh.hpp"
#include "modal/NodeValues.hpp"
#include "modal/Participation.hpp"

namespace RFDDES {

struct Model {
  TpetraParts a;  ///< Until the solver has them.
  TpetraParts m;
  int size = 0;
  bool isComplex = false;
  std::string meshPath;          ///< Of the deck, if one is used.
  std::optional<NodeRows> kept;  ///< If not all rows of the vectors are written.
  /// If the rows have labels, and the modes are real ones of vibration.
  std::optional<Participation> participation;
  std::optional<double> belowSupports;  ///< For --until-mass, as shiftBelowSupports() gives it.
  std::vector<std::string> notes;

  // These are known on rank 0 only, and only if shapes are written, drawn or scaled.
  Mesh mesh;
  NodeValues values;
  std::vector<long long> nodes;  ///< Those of --nodes, ascending.
};

/// Collective. Throws InputError, also if the options need labels or a mesh and there are none.
Model loadModel(const Options& options, bool buckling, bool hasVectors, const Console& console, MPI_Comm comm);

/// Collective. The vectors of a .npy file as the solver takes them for this model, or null if it has none. Throws
/// InputError.
Teuchos::RCP<const Tpetra::MultiVector<double>> loadStart(const std::string& path, const Model& model, MPI_Comm comm);

}  // namespace RFDDES
