// The solver on Tpetra matrices, without Anasazi's Eigenproblem.
#pragma once

#include <Teuchos_Array.hpp>
#include <Teuchos_ParameterList.hpp>
#include <Teuchos_RCP.hpp>
#include <Teuchos_Time.hpp>
#include <Tpetra_MultiVector_fwd.hpp>
#include <Tpetra_RowMatrix_fwd.hpp>
#include <functional>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "RFDDES_Errors.hpp"
#include "RFDDES_Parameters.hpp"
#include "RFDDES_Report.hpp"

namespace RFDDES {

using Matrix = Tpetra::RowMatrix<double>;
using MultiVector = Tpetra::MultiVector<double>;

template <class Scalar, class MV, class OP>
class SolverManager;

/// Computes every eigenpair of A x = lambda M x in an interval.
///
///     Teuchos::ParameterList parameters;
///     parameters.set("Interval Lower", 0.0).set("Interval Upper", 1e6);
///     RFDDES::Solver solver(stiffness, mass, parameters);
///     const RFDDES::Report& report = solver.solve();
///     if (report.converged) use(report.eigenvalues, *solver.eigenvectors());
///
/// A solver lasts. After its matrices have changed, in place or by setMatrices(), it keeps its ordering and starts from
/// its last answer.
///
/// The solves and the counts are collective over the communicator of A. What is thrown on one rank during them, also
/// by a handler, is thrown on all, and the solver can be used again. Nothing else is collective, the destructor
/// included, which may even run after MPI and Kokkos are finalised.
class Solver {
 public:
  /// Receives one line, on rank 0, whenever a phase starts or reaches a result, and when it has been silent for a
  /// few seconds. It is called only on the thread that called the solver.
  using ProgressHandler = std::function<void(const std::string& line)>;
  /// Receives the eigenpairs of one slice of the spectrum, on every rank, lowest slice first.
  using SliceHandler = std::function<void(const std::vector<double>& values, const MultiVector& vectors)>;

  /// A and M are symmetric and fill-complete. M is positive semidefinite, or null for the identity. If "Problem
  /// Type" is buckling, they are K, which is positive definite, and G, which need not be.
  Solver(Teuchos::RCP<const Matrix> a, Teuchos::RCP<const Matrix> m, const Teuchos::ParameterList& parameters);
  Solver(const Solver&) = delete;
  Solver& operator=(const Solver&) = delete;
  ~Solver();

  /// Replaces the matrices for later solves, by real ones.
  void setMatrices(Teuchos::RCP<const Matrix> a, Teuchos::RCP<const Matrix> m);
  /// Makes the matrices the real parts of Hermitian ones, unless both of these are null. Null stands for zero. Every
  /// vector, given or computed, then takes two columns of a multivector: its real part, and then its imaginary part.
  void setImaginaryParts(Teuchos::RCP<const Matrix> a, Teuchos::RCP<const Matrix> m);
  /// Restricts later solves and counts to the M-orthogonal complement of any vectors, or with null to none. For
  /// buckling it is the K-orthogonal one.
  void setAuxiliaryVectors(Teuchos::RCP<const MultiVector> vectors);
  /// Gives the next solve any number of vectors of any quality to start from. They change its time, and never its
  /// answer. It throws InputError if they are of the wrong size or not finite.
  void setStart(Teuchos::RCP<const MultiVector> vectors);
  /// Sets the given parameters for later solves, and keeps the others.
  void setParameters(const Teuchos::ParameterList& parameters);
  void setProgressHandler(ProgressHandler handler);
  /// With a handler, the vectors are handed over slice by slice, and eigenvectors() stays null.
  void setSliceHandler(SliceHandler handler);
  /// Replaces that by a handler that gets the vectors a few at a time once all are done. The solve is the same as
  /// without a handler, and a caller that stores the vectors elsewhere is spared a second copy.
  void setBatchHandler(SliceHandler handler);
  /// Later solves keep only these rows of the vectors, by their global indices, which are the same on all ranks. Every
  /// pair is measured in full, but memory does not grow with their number. eigenvectors() then has these rows in this
  /// order, whole on every rank, and a handler still gets all rows. Either way, distant modes may overlap by more than
  /// is otherwise promised, with a note. Without a list, all are kept.
  void setKeptRows(std::optional<std::vector<long long>> rows);
  /// Makes the next solve or count let go of the matrices as soon as it has copied them. That frees them, if the caller
  /// holds them no longer. Any call after that one needs setMatrices() first.
  void releaseMatricesOnceRead();

  /// Adds a line to the notes of every later report.
  void addNote(std::string note);

  /// Whether "Interval Lower" or "Interval Upper" is set.
  [[nodiscard]] bool hasInterval() const;
  /// The value of "Which".
  [[nodiscard]] std::string which() const;
  /// Computes all eigenpairs in the closed interval.
  const Report& solve();
  /// Computes the `count` algebraically smallest eigenpairs, whatever interval is set. For buckling they are the
  /// smallest positive ones.
  const Report& solveSmallest(long long count);
  /// Computes the `count` eigenpairs that "Which" selects, whatever interval is set. They come ascending all the same.
  const Report& solveWhich(long long count);
  /// Computes the `count` eigenpairs nearest to a target, whatever interval is set. They come ascending too.
  const Report& solveNearest(double target, long long count);
  /// Computes the `count` next eigenpairs above a shift, which may be infinite. One on the shift is left out.
  const Report& solveAbove(double shift, long long count);
  /// The same below a shift. They come ascending too.
  const Report& solveBelow(double shift, long long count);
  /// Counts the eigenvalues in the closed interval by inertia, without computing them. Throws UncertainCount if
  /// rounding leaves their number open.
  long long count();
  /// The same for the eigenvalues strictly below each shift, in the order given.
  std::vector<long long> countBelow(const std::vector<double>& shifts);
  /// (A - shift M)^-1 loads, on the map of the loads and whatever the auxiliary vectors. The factor is kept for the
  /// next such call. Throws InputError if the shift is an eigenvalue.
  Teuchos::RCP<MultiVector> solveShifted(double shift, const MultiVector& loads);

  /// For a progress handler: about what share of the running solve is done, from 0 to 1. It is 0 until the ordering is
  /// known, and is revised when the eigenvalues are counted and after each slice.
  [[nodiscard]] double shareDone() const;
  /// The outcome of the last solve.
  [[nodiscard]] const Report& report() const;
  /// M-orthonormal, or K-orthonormal for buckling. They are on the row map of A; on its range map if the rows are
  /// blocks or are shared by ranks. Null if there are none, or if "Compute Vectors" is false.
  [[nodiscard]] Teuchos::RCP<MultiVector> eigenvectors() const;
  /// The timers of the phases that have run.
  [[nodiscard]] Teuchos::Array<Teuchos::RCP<Teuchos::Time>> timers() const;

 private:
  template <class Scalar, class MV, class OP>
  friend class SolverManager;
  /// Puts eigenvectors() on the domain map of A, and keeps `eigenproblem` for as long as the matrices. A start that
  /// does not fit then gets a note instead of an error.
  void serveAnasazi(std::shared_ptr<const void> eigenproblem);

  struct State;
  std::unique_ptr<State> state_;
};

}  // namespace RFDDES
