// What a solver of the C interface is. Its members throw, and CInterface.cpp turns that into statuses.
#pragma once

#include <array>
#include <exception>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include "RFDDES_Solver.hpp"
#include "c/Compressed.hpp"
#include "c/Status.hpp"
#include "c/rfddes.h"
#include "io/read/TpetraBridge.hpp"
#include "support/Comm.hpp"

namespace RFDDES {

class Session {
 public:
  using Interval = std::optional<std::array<double, 2>>;

  /// Starts MPI and Kokkos if need be. Without a Fortran handle it is for this process alone.
  explicit Session(std::optional<int> comm);

  void setMatrix(int which, const Compressed& matrix);
  void setAuxiliary(int count, const double* vectors, int layout);
  void setStart(int count, const double* vectors, int layout);
  void setRows(int count, const int* rows, int layout);
  void releaseMatrices() { releasesMatrices_ = true; }
  /// Throws InputError, and changes nothing, unless they are valid.
  void setParameters(const Teuchos::ParameterList& parameters);
  void resetParameters();
  void setProgress(rfddes_progress progress, void* context);

  /// Uses up the start. An interval is set for this solve only.
  void solve(const std::function<void(Solver&)>& work, const Interval& interval);
  long long count(double lower, double upper);
  void countBelow(int count, const double* shifts, int* counts);
  void solveShifted(double shift, int count, const double* loads, double* solutions, int layout);

  /// Null unless the last of those four was solve() or count(), and has come to its end.
  [[nodiscard]] const Report* report() const { return json_.empty() || !solver_ ? nullptr : &solver_->report(); }
  [[nodiscard]] const std::string& json() const { return json_; }
  void copyVectors(double* target) const;
  /// Also discards the answer, and all else that the solver has computed.
  void takeVectors(double* target);

 private:
  struct Vectors {
    Teuchos::RCP<const MultiVector> columns;  ///< Null if there are none.
    bool complex = false;
  };

  /// Collective. `name` is for messages.
  [[nodiscard]] Vectors copied(int count, const double* vectors, int layout, const std::string& name) const;
  [[nodiscard]] bool isComplex() const;
  /// Throws InputError if there are none, or no place for them.
  [[nodiscard]] Teuchos::RCP<MultiVector> vectorsFor(const double* target) const;
  /// Collective. From 0, and checked against A.
  [[nodiscard]] std::optional<std::vector<long long>> keptRows() const;
  /// Call after prepare(), as the last thing before the solver runs.
  void releaseIfAsked();
  /// Collective. Discards the answer, and tells the solver what has been set. It is the same one for all matrices.
  Solver& prepare(const Interval& interval, const Vectors& auxiliary);

  Comm comm_;
  std::array<TpetraParts, 2> matrices_;
  std::array<bool, 2> isRefused_{};  ///< Or released.
  bool releasesMatrices_ = false;
  std::vector<int> rows_;  ///< To keep, as given; none for all.
  int firstRow_ = 0;       ///< What they count from.
  Vectors auxiliary_;
  Vectors start_;
  Teuchos::ParameterList parameters_;
  Solver::ProgressHandler progress_;
  std::optional<Solver> solver_;
  bool isAnswerComplex_ = false;
  std::string json_;
};

}  // namespace RFDDES
