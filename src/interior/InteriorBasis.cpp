#include "interior/InteriorBasis.hpp"

#include <algorithm>
#include <cmath>

#include "interior/Compression.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// The expansion is geometric once it has met the local eigenvectors; more terms than this mean that it is not.
constexpr int mostTerms = 100;

Dense enlarged(const View& matrix, int rows, int columns) {
  Dense result = zeros(rows, columns);
  copy(matrix, result);
  return result;
}

Dense beside(const View& left, const View& right) {
  Dense result = enlarged(left, right.rows, left.columns + right.columns);
  copy(right, result.columnRange(left.columns, right.columns));
  return result;
}

DenseEigenpairs leftSingular(const View& a) {
  return symmetricEigenpairs(outerProducts(a));
}

}  // namespace

InteriorBasis::InteriorBasis(const Subdomain& subdomain, const Condensation& condensation, const double* massDiagonal,
                             const ExpansionGoal& goal)
    : subdomain_(subdomain),
      condensation_(condensation),
      goal_(goal),
      metric_{Comm(), [&subdomain](const View& x, const View& y) { subdomain.matrices.apply(massOnly, x, y); },
              massDiagonal},
      vectors_(subdomain.interior),
      coupling_(subdomain.boundary(), 0) {}

Dense InteriorBasis::staticLoad(const View& traces) const {
  const Dense extension = zeros(subdomain_.interior, traces.columns);
  condensation_.factor().backward(extension, traces);
  Dense load(subdomain_.interior, traces.columns);
  subdomain_.matrices.apply(massOnly, extension, traces, 0, load);
  return load;
}

Dense InteriorBasis::stiffnessTimes(const View& x) const {
  Dense y(x.rows, x.columns);
  subdomain_.matrices.apply(Mix::shifted(goal_.shift), x, y);
  return y;
}

const DenseEigenpairs& InteriorBasis::ritzPairs() {
  if (length(ritz_.values) != size()) ritz_ = symmetricEigenpairs(innerProducts(closed_, product(stiffness_, closed_)));
  return ritz_;
}

Dense InteriorBasis::open(Dense vectors) {
  const int before = vectors_.columns();
  Orthonormalised block = orthonormalise(metric_, {vectors_.blocks(), {}}, std::move(vectors));
  const int width = std::min(block.vectors.columns, subdomain_.interior - before);
  if (width < block.vectors.columns) block.vectors = clone(block.vectors.columnRange(0, width));
  const Dense stiff = stiffnessTimes(block.vectors);
  vectors_.append(std::move(block.vectors));
  const int size = vectors_.columns();

  const Dense fresh = innerProducts(vectors_.blocks(), stiff);
  stiffness_ = beside(stiffness_, fresh);
  copyTransposed(fresh, stiffness_.rowRange(before, width));
  for (Dense* coordinates : {&closed_, &images_, &source_}) {
    *coordinates = enlarged(*coordinates, size, coordinates->columns);
  }
  const Dense units = zeros(size, width);
  copy(identity(width), units.rowRange(before, width));
  open_ = beside(open_, units);

  Dense coordinates = enlarged(block.projections, size, block.projections.columns);
  copy(block.factor.rowRange(0, width), coordinates.rowRange(before, width));
  return coordinates;
}

void InteriorBasis::close(int count, bool followUp) {
  const View chosen = open_.columnRange(open_.columns - count, count);
  const Dense vectors = zeros(subdomain_.interior, count);
  addCombination(1, vectors_.blocks(), chosen, vectors);
  closed_ = beside(closed_, chosen);
  open_ = clone(open_.columnRange(0, open_.columns - count));

  const Dense coupling(subdomain_.boundary(), count);
  subdomain_.matrices.apply(massOnly, vectors, coupling.rowRange(0, 0), subdomain_.interior, coupling);
  Dense image = metric_.times(vectors);
  RFDDES::add(1, condensation_.solve(image), coupling);
  coupling_ = beside(coupling_, coupling);
  const Dense coordinates = followUp ? open(std::move(image)) : innerProducts(vectors_.blocks(), metric_.times(image));
  images_ = beside(images_, coordinates);
}

int InteriorBasis::closeNeeded(const View& spill) {
  const DenseEigenpairs modes = symmetricEigenpairs(innerProducts(open_, product(stiffness_, open_)));
  std::vector<double> weights = modes.values;
  for (double& weight : weights) weight = std::sqrt(goal_.costOf(weight));
  const Dense errors = innerProducts(modes.vectors, spill);
  scaleRows(errors, weights);
  const DenseEigenpairs directions = leftSingular(errors);
  const int count = countAbove(directions.values, 1);
  if (count == 0) return 0;

  const View needed = directions.vectors.columnRange(open_.columns - count, count);
  const double least = *std::min_element(weights.begin(), weights.end());
  for (double& weight : weights) weight = least / weight;
  scaleRows(needed, weights);
  open_ = product(open_, product(modes.vectors, leftSingular(needed).vectors));
  close(count, true);
  return count;
}

Dense InteriorBasis::spill() const {
  // c = theta (source + T c). The imaginary part of theta keeps c bounded at the local eigenvalues, as it is in a true
  // eigenvector. The far end of the range is the hardest; a shift inside the range has two.
  const Dense projected = innerProducts(closed_, images_);
  const Dense load = innerProducts(closed_, source_);
  const Dense direct = innerProducts(open_, source_);
  const Dense leak = innerProducts(open_, images_);
  Dense result(open_.columns, 0);
  for (const double end : {goal_.lower, goal_.upper}) {
    if (std::abs(end - goal_.shift) < goal_.reach() / 2) continue;
    constexpr double damping = 0.2;  // Of the reach: about the spacing of the local eigenvalues.
    const Complex theta(end - goal_.shift, damping * goal_.reach());
    const Dense part = product(leak, resolvent(1.0 / theta, projected, load));
    RFDDES::add(1, direct, part.columnRange(0, direct.columns));
    scale(part, std::abs(theta));
    result = beside(result, part);
  }
  return result;
}

int InteriorBasis::start(const View& traces) {
  const Dense term = staticLoad(traces);
  condensation_.solve(term);

  // A Gram matrix resolves lengths only to the square root of the rounding error, so the short half is turned again.
  const DenseEigenpairs directions = symmetricEigenpairs(innerProducts(term, metric_.times(term)));
  const Dense turned = product(term, directions.vectors);
  constexpr double resolved = 1e-10;  // Squared lengths above this share of the longest have six digits.
  constexpr double noise = 1e-14;     // Of that in turn, which the second Gram matrix cannot resolve.
  const double blurred = term.columns > 0 ? resolved * directions.values.back() : 0;
  const View faint = turned.columnRange(0, term.columns - countAbove(directions.values, blurred));
  copy(product(faint, symmetricEigenpairs(innerProducts(faint, metric_.times(faint))).vectors), faint);

  const std::vector<double> squares = columnDots(turned, metric_.times(turned));
  const std::vector<double> energies = columnDots(turned, stiffnessTimes(turned));
  std::vector<int> kept;
  // F holds y y', so the sample has too little of the faint directions: at worst their squares. Making up a fifth of
  // that, on a logarithmic scale, gave the smallest bases for a given residual.
  std::vector<double> boosts(term.columns, 0.0);
  for (int j = 0; j < term.columns; ++j) {
    if (!(squares[j] > noise * blurred)) continue;
    boosts[j] = std::pow(directions.values.back() / squares[j], 0.1);
    if (square(goal_.reach() * boosts[j]) * squares[j] * goal_.costOf(energies[j] / squares[j]) > 1) kept.push_back(j);
  }
  scaleColumns(turned, boosts);
  source_ = open(selectColumns(turned, kept));
  return length(kept);
}

int InteriorBasis::expand() {
  int terms = 0;
  while (terms < mostTerms && closeNeeded(spill()) > 0) ++terms;
  return terms;
}

void InteriorBasis::add(Dense vectors) {
  open(std::move(vectors));
  close(open_.columns, false);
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
      condensation_.solve(term);
      Orthonormalised normalised = orthonormalise(metric_, {}, std::move(term));
      add(std::move(normalised.vectors));
      term = std::move(normalised.weighted);
    }
  }
}

void InteriorBasis::resolveEigenvectors(int count, Random random) {
  constexpr double inRange = 1e-6;  // A converged Ritz value may be this far outside.
  constexpr int smoothings = 3;     // One for each link of a chain at infinity, and one more.
  const double reach = goal_.reach();
  for (int step = 0; step < mostTerms && count > 0; ++step) {
    // The Ritz values of T come no nearer to the shift than eigenvalues are, so none is spurious.
    const DenseEigenpairs ritz = symmetricEigenpairs(innerProducts(closed_, images_));
    std::vector<double> distances;
    for (const double value : ritz.values) {
      const double eigenvalue = goal_.shift + 1 / value;
      distances.push_back(std::max(goal_.lower - eigenvalue, eigenvalue - goal_.upper));
    }
    std::vector<int> nearest = sequence(size());
    std::stable_sort(nearest.begin(), nearest.end(), [&](int a, int b) { return distances[a] < distances[b]; });
    nearest.resize(std::min(count, size()));
    const auto found =
        std::count_if(nearest.begin(), nearest.end(), [&](int j) { return distances[j] < inRange * reach; });

    const Dense residuals = innerProducts(open_, product(images_, selectColumns(ritz.vectors, nearest)));
    scale(residuals, reach);
    if (closeNeeded(residuals) > 0) continue;
    if (found == count) return;

    std::vector<double> roots(metric_.diagonal, metric_.diagonal + subdomain_.interior);
    for (double& root : roots) root = std::sqrt(root);
    Orthonormalised fresh;
    fresh.weighted = random.block(subdomain_.interior, count - static_cast<int>(found));
    scaleRows(fresh.weighted, roots);
    for (int smoothing = 0; smoothing < smoothings; ++smoothing) {
      condensation_.solve(fresh.weighted);
      fresh = orthonormalise(metric_, {vectors_.blocks(), {}}, std::move(fresh.weighted));
    }
    open(std::move(fresh.vectors));
    if (open_.columns == 0) return;
    close(open_.columns, true);
  }
}

void InteriorBasis::removeSpuriousValues() {
  constexpr int mostRounds = 8;
  constexpr double near = 4;       // Reaches from the shift, within which a false value spoils the true ones.
  constexpr double mixture = 0.5;  // A vector with this relative residual is nearer to no eigenvector.
  for (int round = 0; round < mostRounds && condensation_.factor().negatives() > 0 && open_.columns > 0; ++round) {
    const DenseEigenpairs& ritz = ritzPairs();
    // For an eigenvector, delta T v = v.
    const Dense images = product(images_, ritz.vectors);
    const Dense residuals = clone(images);
    scaleColumns(residuals, ritz.values);
    multiply(-1, closed_, Op::plain, ritz.vectors, Op::plain, 1, residuals);
    const std::vector<double> squares = columnDots(residuals, residuals);
    std::vector<int> suspects;
    for (int j = 0; j < size(); ++j) {
      if (std::abs(ritz.values[j]) < near * goal_.reach() && std::sqrt(squares[j]) > mixture) suspects.push_back(j);
    }
    const DenseEigenpairs directions = leftSingular(innerProducts(open_, selectColumns(images, suspects)));
    const int count = std::min(length(suspects), countAbove(directions.values, 0));
    if (count == 0) return;
    open_ = product(open_, directions.vectors);
    close(count, true);
  }
}

ReducedInterior InteriorBasis::finish() && {
  ritzPairs();
  DenseEigenpairs ritz = std::move(ritz_);
  if (source_.columns > 0) {
    const Dense loads = innerProducts(product(closed_, ritz.vectors), product(stiffness_, source_));
    DenseEigenpairs kept = compress(ritz.values, loads, goal_);
    ritz = {std::move(kept.values), product(ritz.vectors, kept.vectors)};
  }
  Dense basis = zeros(subdomain_.interior, ritz.vectors.columns);
  addCombination(1, vectors_.blocks(), product(closed_, ritz.vectors), basis);
  return {std::move(basis), std::move(ritz.values), transposed(product(coupling_, ritz.vectors))};
}

}  // namespace RFDDES
