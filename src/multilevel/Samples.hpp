// Random mixtures of the wanted eigenvectors, and their Gram matrices on each branch.
//
// A branch sees far fewer directions than there are eigenvectors, so a few hundred mixtures show it all of them.
// The first block is f(C) times noise. That is a rational filter of the pencil with one multiple pole, at sigma, and so
// needs no complex factorisation. Each further block costs a single solve, by the recurrence of Chebyshev's polynomials
//
//     z_(j+1) = 2 z_j - z_(j-1) + slope (C - I) z_j,    slope = 4 / (1 + margin),
//
// which mixes the eigenvectors anew and lets none grow but the lowest. No sample is orthogonalised against another.
#pragma once

#include <vector>

#include "multilevel/Branches.hpp"
#include "multilevel/Fit.hpp"
#include "multilevel/Flexibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

/// What the recurrence has shown of the mass of one subdomain, with what it borrows, for all blocks but the last.
struct SampledMass {
  Dense onSamples;   ///< A row for each sample: its load times the interior part of each sample, of any block.
  Dense onBoundary;  ///< The same for each value on the boundary, extended statically.
  Dense gram;        ///< The same for the whole of each sample.
};

/// The eigenvalues of C must be at most 1. Calls that name no subdomain or branch are collective.
class Samples {
 public:
  /// Starts with one block. The wanted eigenvalues of C are those from `lowestWanted` up, and the polynomials
  /// are bounded down to -`margin`.
  Samples(const Flexibility& flexibility, const std::vector<Branch>& branches, double lowestWanted, double margin,
          Random& random);

  void addBlock();
  /// Whether an eigenvalue under the margin has outgrown the wanted ones, so that more blocks would only do harm.
  [[nodiscard]] bool diverges() const;
  [[nodiscard]] int size() const { return length(blocks_) * blocks_[0].interface.columns; }

  /// For all blocks but the last `skipped`.
  [[nodiscard]] Trial trial(int skipped) const;

  /// The inner products of the samples on a branch; for the root, over all ranks.
  [[nodiscard]] Dense gramOfBranch(int branch) const;
  [[nodiscard]] const Dense& gramOfInterior(int subdomain) const { return interiorGrams_[subdomain]; }
  [[nodiscard]] SampledMass massOf(int subdomain) const;

  /// Replaces the rows of a subdomain by their coordinates in a basis, and returns the chosen samples as they were.
  /// No block can be added until the flexibility has that basis too.
  Dense reduceInterior(int subdomain, const Fit& basis);
  [[nodiscard]] Dense onInterior(int subdomain) const;
  /// The listed touched rows. Those of the Schur solver hold x, and the others z.
  [[nodiscard]] Dense onInterface(const std::vector<int>& rows) const;

 private:
  void keep(Coordinates block);

  const Flexibility& flexibility_;
  const std::vector<Branch>& branches_;
  double lowestWanted_;
  double slope_;
  std::vector<Coordinates> blocks_;
  std::vector<Flexibility::Passage> passages_;  ///< The last has no loads yet.
  std::vector<Dense> interiorGrams_;
  std::vector<Dense> separatorGrams_;  ///< Of each branch.
};

}  // namespace RFDDES
