// What shift-and-invert Lanczos costs, as the operations that a dense product would do in the same time. The figures
// are fitted to the cases of doc/performance.md. They steer choices whose optimum is flat, so a third off does no harm.
#pragma once

#include "pencil/Pencil.hpp"
#include "support/Simd.hpp"

namespace RFDDES {

/// All that the costs depend on.
struct PencilSize {
  PencilSize(const Pencil& pencil, bool projection = false)
      : rows(static_cast<double>(pencil.size)),
        factorFlops(pencil.factorFlops),
        solveFlops(pencil.solveFlops),
        factorBytes(pencil.factorBytes),
        ranks(pencil.comm.size()),
        room(pencil.store ? pencil.store->room() * ranks : infinity),
        complex(pencil.field == Field::complex),
        projected(projection),
        pairsSteps(pencil.scales.massDefinite) {}

  double rows;
  double factorFlops;
  double solveFlops;
  double factorBytes;
  int ranks;
  double room;                                 ///< As in Store, over all ranks.
  bool complex;                                ///< Runs have complex vectors, each of which finds two of the pairs.
  bool projected;                              ///< Its vectors are far shorter than those of the problem.
  bool pairsSteps;                             ///< Two blocks share each pass over the basis.
  bool hasWideRegisters = widestLanes() >= 8;  ///< AVX-512, on this rank.
};

/// Where the shift of a run lies among the eigenvalues that it seeks.
enum class Aim {
  middle,
  bottom,  ///< Within a segment that has no eigenvalues below it, so that only its upper end is hard to reach.
  end,     ///< At either end of such a segment.
};

constexpr int usualBlock = 16;
/// The vectors that a step of Lanczos works on at most, for each column of its block.
constexpr int vectorsEachColumn = 9;

/// Narrower blocks wait for memory, and wider ones need more vectors than they gain. A run that `isGuided` by a start
/// takes fewer steps, so it gains less.
int blockSizeFor(long long pairs, bool isGuided = false);

/// The same, or more where passes over the disk cost more than the further vectors, or fewer where the solves are
/// cheap.
int blockSizeFor(const PencilSize& pencil, long long pairs, Aim aim, bool isGuided);

/// The most columns that fit in the room.
int widestBlockFor(const PencilSize& pencil);

/// About how many vectors a run needs: in its usual blocks, or in others.
int expectedVectors(long long pairs, Aim aim);
int expectedVectors(long long pairs, Aim aim, int block);

/// One factorisation, with its check.
double factorCost(const PencilSize& pencil);

/// So many Lanczos vectors, and the Ritz vectors of `pairs`.
double basisCost(const PencilSize& pencil, int vectors, long long pairs = 0, int block = usualBlock);

double runCost(const PencilSize& pencil, long long pairs, Aim aim);

/// Whether a solve takes so few milliseconds that no way of sparing some is worth its risk.
bool isSmall(const PencilSize& pencil);
/// How many pairs to seek from one shift. Each slice costs two factorisations and the steps before Lanczos starts to
/// converge, and within a slice the cost of a vector grows with their number.
int sliceSizeFor(const PencilSize& pencil);

/// The most that one run should take, rather than share with a second.
long long largestSlice(const PencilSize& pencil, Aim aim);

/// Whether so many pairs take so many runs that a few more steps in each cost less than making their vectors
/// orthogonal.
bool convergesApart(const PencilSize& pencil, long long pairs);

/// All runs for the `pairs` of a subinterval, and their factorisations.
double searchCost(const PencilSize& pencil, long long pairs, Aim aim);

/// About the operations that a rank really does for those and for reading from disk, with so many factorisations made
/// already.
double flopsOfSearch(const PencilSize& pencil, long long pairs, int factorisations);

/// How many factorisations cost as much as one run for the lowest pairs, in memory.
double factorisationsEachRun(PencilSize pencil, long long pairs);

/// Whether a factorisation takes a good part of a solve for some hundred pairs, so that each should be put to use.
bool factorIsDear(const PencilSize& pencil);

}  // namespace RFDDES
