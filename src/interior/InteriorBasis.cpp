#include "interior/InteriorBasis.hpp"

#include <algorithm>
#include <cmath>

#include "support/Lapack.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The expansion is geometric once it has met the local eigenvectors; more terms than this mean that it is not.
constexpr int mostTerms = 60;

/// The symmetric matrix with the same eigenvectors and the magnitudes of the eigenvalues.
Dense absolute(const View& matrix) {
  const DenseEigenpairs pairs = symmetricEigenpairs(matrix);
  std::vector<double> roots(pairs.values.size());
  std::transform(pairs.values.begin(), pairs.values.end(), roots.begin(),
                 [](double v) { return std::sqrt(std::abs(v)); });
  const Dense factor = transposed(pairs.vectors);
  scaleRows(factor, roots);
  return innerProducts(factor, factor);
}

Dense enlarged(const View& matrix, int rows, int columns) {
  Dense result = zeros(rows, columns);
  copy(matrix, result);
  return result;
}

}  // namespace

InteriorBasis::InteriorBasis(const Subdomain& subdomain, const PartialFactor<double>& factor,
                             const double* massDiagonal, const ExpansionGoal& goal)
    : subdomain_(subdomain),
      factor_(factor),
      goal_(goal),
      metric_{Comm(), [&subdomain](const View& x, const View& y) { subdomain.matrices.apply(massOnly, x, y); },
              massDiagonal},
      basis_(subdomain.interior),
      coupling_(0, subdomain.boundary()) {}

Dense InteriorBasis::staticLoad(const View& traces) const {
  const Dense extension = zeros(subdomain_.interior, traces.columns);
  factor_.backward(extension, traces);
  Dense load(subdomain_.interior, traces.columns);
  subdomain_.matrices.apply(massOnly, extension, traces, 0, load);
  return load;
}

Dense InteriorBasis::solve(const View& x) const {
  Dense condensed = zeros(subdomain_.boundary(), x.columns);
  factor_.forward(x, condensed);
  factor_.backward(x, zeros(subdomain_.boundary(), x.columns));
  return condensed;
}

Dense InteriorBasis::stiffnessTimes(const View& x) const {
  Dense y(x.rows, x.columns);
  subdomain_.matrices.apply(Mix::shifted(goal_.shift), x, y);
  return y;
}

Dense InteriorBasis::append(Orthonormalised block) {
  const int before = size();
  const int width = block.vectors.columns;
  const Dense stiff = stiffnessTimes(block.vectors);
  const Dense coupling(subdomain_.boundary(), width);
  subdomain_.matrices.apply(massOnly, block.vectors, coupling.rowRange(0, 0), subdomain_.interior, coupling);
  RFDDES::add(1, solve(block.weighted), coupling);
  basis_.append(std::move(block.vectors));

  stiffness_ = enlarged(stiffness_, size(), size());
  copy(innerProducts(basis_.views(), stiff), stiffness_.columnRange(before, width));
  coupling_ = enlarged(coupling_, size(), subdomain_.boundary());
  copyTransposed(coupling, coupling_.rowRange(before, width));
  return std::move(block.weighted);
}

int InteriorBasis::accept(const View& candidates) {
  const Basis known{basis_.views(), {}};
  projectOut(metric_, known, candidates);

  // The errors that dropping a combination of the candidates would cause, over what is allowed.
  const Dense stiff = stiffnessTimes(candidates);
  const Dense errors = absolute(innerProducts(candidates, stiff));
  RFDDES::add(goal_.reach, innerProducts(candidates, metric_.times(candidates)), errors);
  scale(errors, 1 / goal_.energy);
  scale(stiff, 1 / goal_.residual);
  multiply(1, stiff, Op::transpose, stiff, Op::plain, 1, errors);
  const DenseEigenpairs directions = symmetricEigenpairs(errors);
  const double threshold = directions.values.empty() ? 1 : std::max(1.0, 10 * epsilon * directions.values.back());
  const int needed =
      std::min<int>(subdomain_.interior - size(),
                    static_cast<int>(std::count_if(directions.values.begin(), directions.values.end(),
                                                   [threshold](double error) { return error > threshold; })));
  pending_ = Dense();
  if (needed == 0) return 0;

  Orthonormalised block =
      orthonormalise(metric_, known, product(candidates, directions.vectors.columnRange(errors.rows - needed, needed)));
  const Dense weights = clone(block.factor);
  scale(weights, goal_.reach);
  if (weights.rows > 0) pending_ = product(append(std::move(block)), weights);
  return weights.rows;
}

int InteriorBasis::start(const View& traces) {
  const Dense term = staticLoad(traces);
  solve(term);
  scale(term, goal_.reach);
  return accept(term);
}

int InteriorBasis::expand(int terms) {
  int added = 0;
  while (added < std::min(terms, mostTerms) && pending_.columns > 0 && accept(std::exchange(pending_, Dense())) > 0) {
    ++added;
  }
  return added;
}

void InteriorBasis::add(Dense vectors) {
  append(orthonormalise(metric_, {basis_.views(), {}}, std::move(vectors)));
}

void InteriorBasis::addPaperTerms(const View& traces, int order) {
  // Sigma's first term is Phi itself, so it has one term fewer here than Gamma.
  const Dense gamma(subdomain_.interior, traces.columns);
  subdomain_.matrices.apply(massOnly, zeros(subdomain_.interior, traces.columns), traces, 0, gamma);
  const Dense sigma = staticLoad(traces);
  RFDDES::add(-1, gamma, sigma);
  for (const auto& [load, terms] : {std::pair<View, int>{sigma, order - 1}, {gamma, order}}) {
    Dense term = clone(load);
    for (int l = 0; l < terms; ++l) {
      solve(term);
      Orthonormalised normalised = orthonormalise(metric_, {}, std::move(term));
      add(std::move(normalised.vectors));
      term = std::move(normalised.weighted);
    }
  }
}

void InteriorBasis::resolveEigenvectors(double lower, double upper, int count, Random random) {
  constexpr int mostRounds = 20;
  const double margin = 0.05 * goal_.reach;
  for (int round = 0; round < mostRounds; ++round) {
    const DenseEigenpairs ritz = symmetricEigenpairs(stiffness_);
    const auto rank = [&](double value) {
      return static_cast<int>(std::lower_bound(ritz.values.begin(), ritz.values.end(), value - goal_.shift) -
                              ritz.values.begin());
    };
    // T v, less its part in the basis, is the residual of the Ritz vector v.
    const int first = rank(lower - margin);
    const Dense vectors = zeros(subdomain_.interior, rank(upper + margin) - first);
    addCombination(goal_.reach, basis_.views(), ritz.vectors.columnRange(first, vectors.columns), vectors);
    Dense candidates = metric_.times(vectors);
    solve(candidates);
    if (accept(candidates) == 0) {
      const int missing = count - (rank(upper + 1e-6 * margin) - rank(lower - 1e-6 * margin));
      if (missing <= 0) return;
      candidates = random.block(subdomain_.interior, missing);
      std::vector<double> roots(metric_.diagonal, metric_.diagonal + subdomain_.interior);
      for (double& root : roots) root = std::sqrt(root);
      scaleRows(candidates, roots);
      for (int smoothing = 0; smoothing < 3; ++smoothing) {
        solve(candidates);
        Orthonormalised fresh = orthonormalise(metric_, {basis_.views(), {}}, std::move(candidates));
        candidates = std::move(smoothing < 2 ? fresh.weighted : fresh.vectors);
      }
      if (accept(candidates) == 0) return;
    }
    expand(mostTerms);
  }
}

ReducedInterior InteriorBasis::finish() && {
  DenseEigenpairs ritz = symmetricEigenpairs(stiffness_);
  Dense coupling = innerProducts(ritz.vectors, coupling_);
  return {std::move(basis_), std::move(ritz.vectors), std::move(ritz.values), std::move(coupling)};
}

}  // namespace RFDDES
