// Multifrontal L D L' of the leading block of a symmetric or Hermitian matrix, with its Schur complement.
//
// It does not pivot, so one FrontTree serves every shift; callers measure the error of a factorisation and move the
// shift if it is poor. Unlike MUMPS it is thread-safe, and its sweeps vectorise across the right-hand sides.
#pragma once

#include <functional>
#include <memory>
#include <optional>
#include <vector>

#include "kernels/Dense.hpp"
#include "kernels/Random.hpp"
#include "ldlt/FactorArray.hpp"
#include "support/Buffer.hpp"
#include "symbolic/FrontTree.hpp"
#include "symbolic/Stairs.hpp"

namespace RFDDES {

/// A dense symmetric matrix: column-major, lower triangle.
template <class T>
struct Triangle {
  int size = 0;
  Stairs layout;
  Buffer<T> entries;

  Triangle() = default;
  /// In a square, uninitialised.
  explicit Triangle(int order) : size(order), layout(Stairs::square(order)), entries(layout.entries()) {}
  /// Of zeros.
  explicit Triangle(const Stairs& stairs)
      : size(stairs.size), layout(stairs), entries(Buffer<T>::ofZeros(stairs.entries())) {}
  T& operator()(int i, int j) const { return entries[layout.start(j) + i]; }
};

/// Gives a numbered block, or nothing if it could not be computed.
template <class T>
using BlockSource = std::function<std::optional<Triangle<T>>(int)>;

/// The matrix to factor: stiffness * A + mass * M + diag(diagonal) + the dense blocks, on the unknowns of the tree.
template <class T>
struct Summands {
  const SparsePair& sparse;
  T stiffness;
  T mass;
  const double* diagonal = nullptr;  ///< For the first `diagonalSize` unknowns.
  int diagonalSize = 0;
  const std::vector<std::vector<int>>* blockUnknowns = nullptr;  ///< Each list ascends.
  /// Called when the turn of a block with unknowns has come, so that few are in memory at once. If it gives nothing,
  /// the factorisation is not regular.
  const BlockSource<T>* blocks = nullptr;
  /// All of it is real and stands for a Hermitian matrix, as in kernels/Field.hpp. A real factor needs a doubled tree
  /// for that. It then works and stores in complex arithmetic, at half the cost, and acts as it would without.
  bool isHermitian = false;
};

/// What a factorisation keeps.
struct Keeping {
  std::shared_ptr<Store> store = nullptr;  ///< Without one, all stays in memory.
  /// None solves nothing later. A rounded one solves in single precision.
  enum class Factor { none, rounded, exact } factor = Factor::exact;
  /// Unless the factor is exact, this block [eliminated; kept] goes through forward() on the way, before any rounding.
  /// It has a whole number of registers as its width, or none.
  View eliminated = {};
  View kept = {};
};

template <class T>
class PartialFactor {
 public:
  PartialFactor() = default;
  /// Sets `schur` to the packed Schur complement on the unknowns that are kept. The tree must outlive the factor.
  PartialFactor(const FrontTree& tree, const Summands<T>& matrix, Triangle<T>& schur, const Keeping& keeping = {});

  /// False if a pivot vanished; nothing else may be used then.
  [[nodiscard]] bool regular() const { return regular_; }
  /// The negative eigenvalues of the leading block, unless it is complex symmetric.
  [[nodiscard]] int negatives() const { return negatives_; }

  /// The entries of D^-1.
  [[nodiscard]] const std::vector<T>& inversePivots() const { return inversePivots_; }

  /// Stores the factor in single precision from now on, if it is not so already.
  void round();

  /// The two halves of a solve, on the rows of the eliminated and of the kept unknowns. If T is complex, the first
  /// half of the columns holds real parts and the second half imaginary parts. Without rows, `kept` counts as zero.
  /// The blocks are of float if the factor is rounded, and otherwise of double.
  /// forward() adds the condensed load -E' B^-1 f to `kept`, and leaves in `eliminated` what backward() needs.
  template <class Real = double>
  void forward(const ViewOf<Real>& eliminated, const ViewOf<Real>& kept) const {
    run(Direction::forward, eliminated, kept);
  }
  /// backward() sets `eliminated` to B^-1 (f - E y), for the solution y in `kept`.
  template <class Real = double>
  void backward(const ViewOf<Real>& eliminated, const ViewOf<Real>& kept) const {
    run(Direction::backward, eliminated, kept);
  }
  /// In place of both, for a real and definite matrix: `eliminated` gets -B^-1 E y, and random vectors whose covariance
  /// is B^-1.
  void draw(const View& eliminated, const View& kept, Random& random) const;
  /// Has the system start on what one of those reads first, if that is on disk.
  void prefetch(Direction direction) const;

 private:
  template <class>
  friend class PartialFactor;
  void eliminateFronts(const Summands<T>& matrix, Triangle<T>& schur, const Keeping& keeping);
  void eliminateAsComplex(const Summands<double>& matrix, Triangle<double>& schur, const Keeping& keeping);
  template <class Real>
  void run(Direction direction, const ViewOf<Real>& eliminated, const ViewOf<Real>& kept) const;

  const FrontTree* tree_ = nullptr;
  std::unique_ptr<FactorArray<T>> factor_;
  std::unique_ptr<FactorArray<SingleOf<T>>> rounded_;  ///< Instead of that.
  std::unique_ptr<PartialFactor<Complex>> complex_;    ///< Instead of both, if T is real and the matrix Hermitian.
  bool isHermitian_ = false;
  std::vector<T> inversePivots_;
  int negatives_ = 0;
  bool regular_ = true;
};

}  // namespace RFDDES
