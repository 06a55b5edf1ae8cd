// What shift-and-invert Lanczos costs, as the operations that a dense product would do in the same time. The figures
// are fitted to the cases of doc/performance.md. They steer choices whose optimum is flat, so a third off does no harm.
#pragma once

#include "pencil/Pencil.hpp"

namespace RFDDES {

/// Where the shift of a run lies among the eigenvalues that it seeks.
enum class Aim {
  middle,
  bottom,  ///< Within a segment that has no eigenvalues below it, so that only its upper end is hard to reach.
  below,   ///< Under such a segment.
};

/// Narrower blocks wait for memory, and wider ones need more vectors than they gain.
int blockSizeFor(long long pairs);

/// About how many vectors a run needs.
int expectedVectors(long long pairs, Aim aim);

/// One factorisation, with its check.
double factorCost(const Pencil& pencil);

struct PencilSize {
  double rows;
  double solveFlops;
  int ranks;
};

/// So many Lanczos vectors, and the Ritz vectors of `pairs`.
double basisCost(const PencilSize& pencil, int vectors, long long pairs = 0);

inline double basisCost(const Pencil& pencil, int vectors, long long pairs = 0) {
  return basisCost({static_cast<double>(pencil.size), pencil.solveFlops, pencil.comm.size()}, vectors, pairs);
}

/// Whether runs go by ComplexLanczos.
inline bool runsComplex(const Pencil& pencil) {
  return pencil.complexRows && pencil.scales.massDefinite;
}

inline double runCost(const Pencil& pencil, long long pairs, Aim aim) {
  if (runsComplex(pencil)) return basisCost(pencil, 2 * expectedVectors(pairs / 2, aim), pairs) / 2;
  return basisCost(pencil, expectedVectors(pairs, aim), pairs);
}

/// How many pairs to seek from one shift. Each slice costs two factorisations and the steps before Lanczos starts to
/// converge, and within a slice the cost of a vector grows with their number.
int sliceSizeFor(const Pencil& pencil);

/// The most that one run should take, rather than share with a second.
long long largestSlice(const Pencil& pencil, Aim aim);

/// All runs for the `pairs` of a subinterval, and their factorisations.
double searchCost(const Pencil& pencil, long long pairs, Aim aim);

}  // namespace RFDDES
