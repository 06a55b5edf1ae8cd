// What a solver of the C interface is. Its members throw, and CInterface.cpp turns that into statuses.
#pragma once

#include <array>
#include <exception>
#include <functional>
#include <optional>
#include <string>

#include "RFDDES_Solver.hpp"
#include "c/Compressed.hpp"
#include "c/rfddes.h"
#include "io/read/TpetraBridge.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

/// The caller's progress function has asked to stop. Other ranks learn of it by its standard class.
using Stopped = std::bad_function_call;

class Session {
 public:
  /// Starts MPI and Kokkos if need be. Without a Fortran handle it is for this process alone.
  explicit Session(std::optional<int> comm);

  void setMatrix(int which, const Compressed& matrix);
  void setAuxiliary(int count, const double* vectors, int layout);
  /// Throws InputError, and changes nothing, unless they are valid.
  void setParameters(const Teuchos::ParameterList& parameters);
  void resetParameters();
  void setProgress(rfddes_progress progress, void* context);

  /// Runs a solve or a count. An interval is set for this run only.
  void run(const std::function<void(Solver&)>& work, const std::optional<std::array<double, 2>>& interval);
  /// Null unless the last run has come to its end.
  [[nodiscard]] const Report* report() const { return json_.empty() || !solver_ ? nullptr : &solver_->report(); }
  [[nodiscard]] const std::string& json() const { return json_; }
  void copyVectors(double* target) const;

 private:
  Comm comm_;
  std::array<TpetraParts, 2> matrices_;
  std::array<bool, 2> isRefused_{};
  Teuchos::RCP<MultiVector> auxiliary_;
  int auxiliaryParts_ = 1;
  Teuchos::ParameterList parameters_;
  Solver::ProgressHandler progress_;
  std::optional<Solver> solver_;
  int answerParts_ = 1;
  std::string json_;
};

}  // namespace RFDDES
