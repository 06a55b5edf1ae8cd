#include "multilevel/Flexibility.hpp"

#include <cmath>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"
#include "support/Simd.hpp"

namespace RFDDES {
namespace {

/// sum = image diag(roots) sum + same z + other w
RFDDES_VECTORISED void finishSum(const Flexibility::Weights& weights, const double* roots, const View& z, const View& w,
                                 const View& sum) {
  const Flexibility::Weights local = weights;
  for (int i = 0; i < sum.rows; ++i) {
    const double image = local.image * roots[i];
    RFDDES_INDEPENDENT
    for (int j = 0; j < sum.columns; ++j) sum(i, j) = image * sum(i, j) + local.same * z(i, j) + local.other * w(i, j);
  }
}

/// Collective. By Gershgorin's theorem, for M_C scaled to a unit diagonal. Rows without a neighbour in M need none.
std::vector<double> massToBorrow(const Decomposition& decomposition) {
  const Interface& interface = decomposition.interface;
  const std::vector<double> roots =
      mapped(interface.scales.mass, [](double mass) { return std::sqrt(std::max(mass, 0.0)); });
  std::vector<double> inverses = mapped(roots, [](double root) { return root > 0 ? 1 / root : 0; });
  const Dense shares(interface.touched(), 1);
  interface.matrices.apply({0, 1, true}, {inverses.data(), shares.rows, 1, 1}, shares);
  const Dense owned(interface.owned, 1);
  interface.collect(shares, owned);
  const Dense sums = interface.spread(owned);
  std::vector<double> borrowed(sums.rows, 0);
  for (int j = 0; j < length(interface.boundaries); ++j) {
    const Subdomain& subdomain = decomposition.subdomains[j];
    for (int b = 0; b < subdomain.boundary(); ++b) {
      const int t = interface.boundaries[j][b];
      if (subdomain.matrices.mass[subdomain.interior + b].size() > 0) borrowed[t] = roots[t] * sums(t, 0);
    }
  }
  return borrowed;
}

void forwardOnInterface(const Interface& interface, const InterfaceFactor<double>& factor,
                        const std::vector<Dense>& loads, const View& touched) {
  for (int j = 0; j < length(loads); ++j) addToRows(loads[j], interface.boundaries[j], touched);
  const int condensed = interface.condensed();
  factor.local().forward(touched.rowRange(0, condensed), touched.rowRange(condensed, touched.rows - condensed));
}

}  // namespace

Flexibility::Flexibility(const SplitPencil& whole, const SplitShiftedFactor& factor, double valueUnit)
    : pencil(whole),
      shift(factor.inertia.shift),
      unit(valueUnit),
      borrowedMass(massToBorrow(whole.decomposition)),
      factor_(factor.blocks) {
  const Decomposition& decomposition = pencil.decomposition;
  for (int j = 0; j < length(decomposition.subdomains); ++j) roots_.push_back(factor_.interior(j).inversePivots());
  roots_.push_back(factor_.interface().local().inversePivots());
  roots_.back().resize(decomposition.interface.touched(), 1);
  for (std::vector<double>& roots : roots_) {
    for (double& root : roots) root = std::sqrt(root);
    inverseRoots_.push_back(mapped(roots, [](double root) { return 1 / root; }));
  }
}

Coordinates Flexibility::noise(int width, Random& random) const {
  const Decomposition& decomposition = pencil.decomposition;
  const auto loadOn = [&](int first, int rows) {
    constexpr double variance = 1.0 / 3;  // Of the random numbers.
    const auto masses = decomposition.rowScales.mass.begin() + first;
    Dense load = random.block(rows, width);
    scaleRows(load, mapped(std::vector<double>(masses, masses + rows),
                           [&](double mass) { return std::sqrt(unit * std::max(mass, 0.0) / variance); }));
    return load;
  };
  Coordinates z{{}, zeros(decomposition.interface.touched(), width)};
  std::vector<Dense> loads;
  for (const Subdomain& subdomain : decomposition.subdomains) {
    z.interiors.push_back(loadOn(subdomain.firstRow, subdomain.interior));
    loads.push_back(zeros(subdomain.boundary(), width));
  }
  copy(loadOn(decomposition.interiorRows, decomposition.interface.owned), z.interface);
  parallelFor("RFDDES::Multilevel::noise", length(loads), [&](int j) {
    factor_.interior(j).forward(z.interiors[j], loads[j]);
    scaleRows(z.interiors[j], roots_[j]);
  });
  forwardOnInterface(decomposition.interface, factor_.interface(), loads, z.interface);
  scaleRows(z.interface, roots_.back());
  return z;
}

Dense Flexibility::combineWhole(int subdomain, const Weights& weights, const View& z, const View& w,
                                const View& boundary, const View& sum) const {
  // Both sweeps follow each other, so the factor comes from memory once.
  const SparsePair& matrices = pencil.decomposition.subdomains[subdomain].matrices;
  const Dense x = clone(z);
  extendToInterior(subdomain, x, boundary);
  Dense load(boundary.rows, x.columns);
  matrices.apply({0, unit}, x, boundary, 0, sum);
  matrices.apply({0, unit}, x, boundary, x.rows, load);
  factor_.interior(subdomain).forward(sum, load);
  finishSum(weights, roots_[subdomain].data(), z, w, sum);
  return load;
}

Dense Flexibility::combineReduced(int subdomain, const Weights& weights, const View& z, const View& w,
                                  const View& boundary, const View& sum) const {
  const ReducedSubdomain& part = reduced_[subdomain];
  const Dense amplitudes = product(part.onBoundary, boundary);
  multiply(1, part.onBasis, Op::plain, z, Op::plain, 1, amplitudes);
  multiply(weights.image, part.onBasis, Op::transpose, amplitudes, Op::plain, 0, sum);
  add(weights.same, z, sum);
  add(weights.other, w, sum);
  return innerProducts(part.onBoundary, amplitudes);
}

Dense Flexibility::interfaceLoads(const View& traces) const {
  const Interface& interface = pencil.decomposition.interface;
  Dense loads(traces.rows, traces.columns);
  interface.matrices.apply({0, unit}, traces, loads);
  if (reduced_.empty()) return loads;
  std::vector<double> lent(traces.rows, 0);
  for (const std::vector<int>& boundary : interface.boundaries) {
    for (const int t : boundary) lent[t] += unit * borrowedMass[t];
  }
  for (int t = 0; t < traces.rows; ++t) {
    for (int j = 0; j < traces.columns; ++j) loads(t, j) -= lent[t] * traces(t, j);
  }
  return loads;
}

Coordinates Flexibility::combine(const Weights& weights, const Coordinates& z, const Coordinates& w,
                                 Passage& passage) const {
  const Interface& interface = pencil.decomposition.interface;
  const int count = length(z.interiors);
  Coordinates sum{std::vector<Dense>(count), interfaceLoads(passage.traces)};
  passage.loads.resize(count);
  const auto combineInterior = reduced_.empty() ? &Flexibility::combineWhole : &Flexibility::combineReduced;
  parallelFor("RFDDES::Multilevel::apply", count, [&](int j) {
    sum.interiors[j] = Dense(z.interiors[j].rows, z.interiors[j].columns);
    passage.loads[j] = (this->*combineInterior)(j, weights, z.interiors[j], w.interiors[j],
                                                selectRows(passage.traces, interface.boundaries[j]), sum.interiors[j]);
  });
  forwardOnInterface(interface, factor_.interface(), passage.loads, sum.interface);
  finishSum(weights, roots_.back().data(), z.interface, w.interface, sum.interface);
  return sum;
}

Dense Flexibility::tracesOf(const Coordinates& z) const {
  Dense traces = clone(z.interface);
  factor_.interface().solveShared(traces);
  extendToInterface(traces);
  return traces;
}

void Flexibility::extendToInterface(const View& touched) const {
  const int condensed = pencil.decomposition.interface.condensed();
  scaleRows(touched, inverseRoots_.back());
  const View shared = touched.rowRange(condensed, touched.rows - condensed);
  factor_.interface().local().backward(touched.rowRange(0, condensed),
                                       largestMagnitude(shared) > 0 ? shared : shared.rowRange(0, 0));
}

void Flexibility::extendToInterior(int subdomain, const View& interior, const View& boundary) const {
  scaleRows(interior, inverseRoots_[subdomain]);
  factor_.interior(subdomain).backward(interior, boundary);
}

}  // namespace RFDDES
