#include "tuning/RunCosts.hpp"

#include <algorithm>
#include <cmath>

namespace RFDDES {
namespace {

double vectorsEachPair(Aim aim) {
  return aim == Aim::bottom ? 1.45 : aim == Aim::middle ? 2 : 2.6;
}

double costOfEach(const PencilSize& pencil, int sliceSize) {
  return (2 * factorCost(pencil) + runCost(pencil, sliceSize, Aim::middle)) / sliceSize;
}

}  // namespace

int blockSizeFor(long long pairs, bool isGuided) {
  const int few = isGuided ? 64 : 12;
  return pairs <= few ? 8 : 16;
}

int expectedVectors(long long pairs, Aim aim) {
  const auto count = static_cast<double>(pairs);
  const int block = blockSizeFor(pairs);
  const double beforeConvergence = std::min(9.0, 6 + count / 32) * block;
  return static_cast<int>(vectorsEachPair(aim) * count + beforeConvergence);
}

double factorCost(const PencilSize& pencil) {
  constexpr double slowness = 2;   // Adding the updates takes as long as computing them.
  constexpr double solves = 100;   // Moving the entries, and the check.
  constexpr double eachRow = 2e4;  // The small fronts.
  return slowness * pencil.factorFlops + solves * pencil.solveFlops + eachRow * pencil.rows;
}

double basisCost(const PencilSize& pencil, int vectors, long long pairs) {
  constexpr double eachRow = 1500;     // The products with M, and the passes of the recurrence over memory.
  constexpr double eigenproblem = 10;  // Times the cube of its order, while all ranks wait.
  const double orthogonalising = 2.0 * vectors;
  const double combining = 2 * static_cast<double>(pairs);
  return vectors * (pencil.solveFlops + pencil.rows * (eachRow + orthogonalising + combining) +
                    eigenproblem * pencil.ranks * square(vectors));
}

double runCost(const PencilSize& pencil, long long pairs, Aim aim) {
  const int parts = pencil.complex ? 2 : 1;
  return basisCost(pencil, parts * expectedVectors(pairs / parts, aim), pairs) / parts;
}

int sliceSizeFor(const PencilSize& pencil) {
  constexpr int step = 20;
  constexpr int smallest = 100;
  // Beyond it the basis takes more memory than the time is worth.
  const int largest = pencil.projected ? 1000 : pencil.complex ? 800 : 400;
  int size = smallest;
  while (size < largest && costOfEach(pencil, size + step) < costOfEach(pencil, size)) size += step;
  return size;
}

long long largestSlice(const PencilSize& pencil, Aim aim) {
  // One slice and two cost the same at the square root of two times the best basis.
  return std::lround(std::sqrt(2.0) * sliceSizeFor(pencil) * vectorsEachPair(Aim::middle) / vectorsEachPair(aim));
}

double searchCost(const PencilSize& pencil, long long pairs, Aim aim) {
  if (pairs > largestSlice(pencil, aim)) return static_cast<double>(pairs) * costOfEach(pencil, sliceSizeFor(pencil));
  const double withFactor = factorCost(pencil) + runCost(pencil, pairs, aim);
  return aim == Aim::middle ? withFactor : std::min(withFactor, runCost(pencil, pairs, Aim::end));
}

}  // namespace RFDDES
