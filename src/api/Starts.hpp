// What the next solve of a solver starts from: the vectors that it was given, or its last answer.
#pragma once

#include <Tpetra_Map_fwd.hpp>
#include <cstddef>
#include <optional>
#include <vector>

#include "RFDDES_Solver.hpp"
#include "method/Start.hpp"
#include "setup/Problem.hpp"
#include "spectrum/Request.hpp"
#include "support/Monitor.hpp"

namespace RFDDES {

struct LastAnswer {
  Request request;  ///< In the caller's terms, but with the form.
  std::size_t fingerprint = 0;
  std::vector<double> values;
  Teuchos::RCP<const MultiVector> vectors;
  bool isLowest = false;  ///< As in Start.
  bool hadStart = false;
};

struct Starts {
  /// Collective. Whichever has more useful vectors. Both are let go. Without `mayReuse`, the last answer does not
  /// count.
  Start take(const Request& request, const Problem& problem, const Tpetra::Map<>& map, bool mayReuse, Monitor& monitor);

  Teuchos::RCP<const MultiVector> given;
  bool givenMayBeUnfit = false;  ///< Anasazi demands initial vectors, so an application may pass any.
  std::optional<LastAnswer> last;
};

}  // namespace RFDDES
