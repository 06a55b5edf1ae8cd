#include "tuning/RunCosts.hpp"

#include <algorithm>
#include <cmath>

#include "support/Work.hpp"

namespace RFDDES {
namespace {

double vectorsEachPair(Aim aim) {
  return aim == Aim::bottom ? 1.45 : aim == Aim::middle ? 2 : 2.6;
}

/// What a run reads from disk in each step, on average: the factor twice, and half of the basis.
double diskBytesEachStep(const PencilSize& pencil, int vectors, int block) {
  const double vector = sizeof(double) * pencil.rows;
  const double excess =
      pencil.factorBytes + (vectors + vectorsEachColumn * std::max(block, usualBlock)) * vector - pencil.room;
  const double ofFactor = std::clamp(excess, 0.0, pencil.factorBytes);
  return 2 * ofFactor + std::clamp(excess - ofFactor, 0.0, vectors * vector) / 2;
}

double costOfEach(const PencilSize& pencil, int sliceSize) {
  return (2 * factorCost(pencil) + runCost(pencil, sliceSize, Aim::middle)) / sliceSize;
}

}  // namespace

int blockSizeFor(long long pairs, bool isGuided) {
  const int few = isGuided ? 64 : 12;
  return pairs <= few ? usualBlock / 2 : usualBlock;
}

int blockSizeFor(const PencilSize& pencil, long long pairs, Aim aim, bool isGuided) {
  const int usual = blockSizeFor(pairs, isGuided);
  const int vectors = expectedVectors(pairs, aim);
  // Narrow blocks need a tenth fewer vectors. In pairs they keep AVX2 busy, and AVX-512 too if they are complex, so
  // only the solves would gain from the width.
  const bool isInMemory = diskBytesEachStep(pencil, vectors, usual) == 0;
  if (isInMemory && pencil.pairsSteps && (pencil.complex || !pencil.hasWideRegisters) &&
      pencil.solveFlops < 2 * pencil.rows * vectors)
    return usualBlock / 2;
  if (isInMemory || 2 * usual > widestBlockFor(pencil)) return usual;
  const int more = expectedVectors(pairs, aim, blockSizeFor(pairs) + usual);
  const bool pays = basisCost(pencil, more, pairs, 2 * usual) < basisCost(pencil, vectors, pairs, usual);
  return pays ? 2 * usual : usual;
}

int widestBlockFor(const PencilSize& pencil) {
  constexpr int pinned = 4;  // Two pairs of blocks.
  constexpr double widest = 128;
  const double fitting = pencil.room / (sizeof(double) * pencil.rows * (vectorsEachColumn + pinned));
  return static_cast<int>(std::clamp<double>(fitting, usualBlock, widest));
}

int expectedVectors(long long pairs, Aim aim) {
  const auto count = static_cast<double>(pairs);
  const int block = blockSizeFor(pairs);
  const double beforeConvergence = std::min(9.0, 6 + count / 32) * block;
  return static_cast<int>(vectorsEachPair(aim) * count + beforeConvergence);
}

int expectedVectors(long long pairs, Aim aim, int block) {
  const int leastSteps = expectedVectors(0, aim) / blockSizeFor(0);
  return expectedVectors(pairs, aim) + leastSteps * (block - blockSizeFor(pairs));
}

double factorCost(const PencilSize& pencil) {
  constexpr double slowness = 2;   // Adding the updates takes as long as computing them.
  constexpr double solves = 100;   // Moving the entries, and the check.
  constexpr double eachRow = 2e4;  // The small fronts.
  return slowness * pencil.factorFlops + solves * pencil.solveFlops + eachRow * pencil.rows;
}

double basisCost(const PencilSize& pencil, int vectors, long long pairs, int block) {
  constexpr double eachRow = 1500;     // The products with M, and the passes of the recurrence over memory.
  constexpr double eigenproblem = 10;  // Times the cube of its order, while all ranks wait.
  const double reading = flopsEachByte * diskBytesEachStep(pencil, vectors, block) / block;
  const double orthogonalising = 2.0 * vectors;
  const double combining = 2 * static_cast<double>(pairs);
  return vectors * (pencil.solveFlops + reading + pencil.rows * (eachRow + orthogonalising + combining) +
                    eigenproblem * pencil.ranks * square(vectors));
}

double runCost(const PencilSize& pencil, long long pairs, Aim aim) {
  const int parts = pencil.complex ? 2 : 1;
  return basisCost(pencil, parts * expectedVectors(pairs / parts, aim), pairs) / parts;
}

bool isSmall(const PencilSize& pencil) {
  constexpr double smallFactor = 1e7;  // The operations of a solve. A factorisation then takes a twentieth of a second.
  return pencil.solveFlops < smallFactor;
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

bool convergesApart(const PencilSize& pencil, long long pairs) {
  constexpr int leastRuns = 3;
  return pairs > leastRuns * sliceSizeFor(pencil);
}

double searchCost(const PencilSize& pencil, long long pairs, Aim aim) {
  if (pairs > largestSlice(pencil, aim)) return static_cast<double>(pairs) * costOfEach(pencil, sliceSizeFor(pencil));
  const double withFactor = factorCost(pencil) + runCost(pencil, pairs, aim);
  return aim == Aim::middle ? withFactor : std::min(withFactor, runCost(pencil, pairs, Aim::end));
}

double flopsOfSearch(const PencilSize& pencil, long long pairs, int factorisations) {
  if (pairs == 0) return 0;
  const bool isCut = pairs > largestSlice(pencil, Aim::bottom);
  const double run = isCut ? sliceSizeFor(pencil) : static_cast<double>(pairs);
  const Aim aim = isCut ? Aim::middle : factorisations > 0 ? Aim::end : Aim::bottom;
  const int parts = pencil.complex ? 2 : 1;
  const long long own = std::lround(run / parts);
  const double vectors = expectedVectors(own, aim, blockSizeFor(pencil, own, aim, false));
  const double runs = static_cast<double>(pairs) / run;
  const double reading = flopsEachByte * diskBytesEachStep(pencil, static_cast<int>(vectors), usualBlock) / usualBlock;
  constexpr double mostMeasured = 150;  // The solves for measuring the pairs, beyond which samples take over.
  const double eachRun = (vectors + std::min(run / parts, mostMeasured / runs)) * (pencil.solveFlops + reading) +
                         2 * vectors * pencil.rows * (parts * vectors + run);
  return (runs * eachRun + std::max(0.0, 2 * runs - 1 - factorisations) * pencil.factorFlops) / pencil.ranks;
}

double factorisationsEachRun(PencilSize pencil, long long pairs) {
  pencil.room = infinity;
  return runCost(pencil, pairs, Aim::bottom) / factorCost(pencil);
}

bool factorIsDear(const PencilSize& pencil) {
  constexpr int pairs = 100;
  constexpr double share = 0.5;
  return factorisationsEachRun(pencil, pairs) < 1 / share;
}

}  // namespace RFDDES
