#include "projection/ReducedPencil.hpp"

#include <algorithm>
#include <cmath>

#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {

/// At the shift sigma + theta the interior block is D - theta, and its coupling is -theta G.
class ReducedPencil::Factor : public ShiftedFactor {
 public:
  Factor(const ReducedPencil& pencil, double shift)
      : pencil_(pencil),
        shift_(shift),
        inverses_(pencil.interiors_.size()),
        interface_(pencil.full_.decomposition, {1, -shift, nullptr, std::nullopt, true},
                   [this](int j) { return contribution(j); }, {pencil.full_.store}) {
    long long negatives = 0;
    for (const std::vector<double>& inverses : inverses_) {
      negatives += std::count_if(inverses.begin(), inverses.end(), [](double value) { return value < 0; });
    }
    inertia = {shift, interface_.negatives() + pencil.comm.total(negatives), {}};
  }

  [[nodiscard]] bool regular() const { return interface_.regular(); }

  void solveVisiting(const View& x, const SubdomainVisits& visits) const override {
    const auto condense = [&](int j, const View& boundary) {
      const View coordinates = pencil_.rowsOf(j, x);
      scaleRows(coordinates, inverses_[j]);
      multiply(theta(j), pencil_.interiors_[j].coupling, Op::transpose, coordinates, Op::plain, 1, boundary);
    };
    const auto expand = [&](int j, const View& boundary) {
      const Dense response = product(pencil_.interiors_[j].coupling, boundary);
      scaleRows(response, inverses_[j]);
      add(theta(j), response, pencil_.rowsOf(j, x));
    };
    solveBySubdomains(pencil_.full_.decomposition.interface, interface_, pencil_.interfaceRows(x), condense, expand,
                      visits);
  }

 private:
  [[nodiscard]] double theta(int subdomain) const { return shift_ - pencil_.condensations_[subdomain].shift; }

  Triangle<double> contribution(int j) {
    const ReducedInterior& interior = pencil_.interiors_[j];
    for (const double value : interior.values) inverses_[j].push_back(1 / (value - theta(j)));
    const int order = interior.coupling.columns;
    Triangle<double> result(order);
    const View block{result.entries.data(), order, order, order};
    copy(pencil_.condensations_[j].stiffness, block);
    add(-theta(j), pencil_.condensations_[j].mass, block);
    const Dense response = clone(interior.coupling);
    scaleRows(response, inverses_[j]);
    scale(response, -square(theta(j)));
    addUpperProducts(interior.coupling, response, block);
    return result;
  }

  const ReducedPencil& pencil_;
  double shift_;
  std::vector<std::vector<double>> inverses_;
  InterfaceFactor<double> interface_;
};

ReducedPencil::ReducedPencil(const SplitPencil& full, const std::vector<Condensation>& condensations,
                             std::vector<ReducedInterior> interiors)
    : full_(full), condensations_(condensations), interiors_(std::move(interiors)) {
  const Interface& interface = full.decomposition.interface;
  const Dense diagonal = zeros(interface.touched(), 1);
  std::copy_n(full.massDiagonal.begin() + full.decomposition.interiorRows, interface.owned, diagonal.data);
  for (int j = 0; j < length(interiors_); ++j) {
    firstRows_.push_back(firstRows_.back() + length(interiors_[j].values));
    const View& mass = condensations[j].mass;
    factorFlops += 2 * square(mass.rows) * length(interiors_[j].values);
    // Lanczos also multiplies by M, which is as dear here as the solve.
    solveFlops += (8.0 * length(interiors_[j].values) + 2 * mass.rows) * mass.rows;
    addToRows({mass.data, mass.rows, 1, mass.stride + 1}, interface.boundaries[j], diagonal);
  }
  comm = full.comm;
  scales = full.scales;
  massDiagonal.assign(interiorRows() + interface.owned, 1.0);
  interface.collect(diagonal, {massDiagonal.data() + interiorRows(), interface.owned, 1, 1});
  for (double& entry : massDiagonal) entry = std::abs(entry);
  size = comm.total(rows());
  factorFlops = comm.sum(factorFlops + interface.tree->flops()) + full.decomposition.sharedFlops;
  solveFlops = comm.sum(solveFlops + 2 * interface.tree->sweepFlops()) + 4 * full.decomposition.sharedEntries;
}

View ReducedPencil::rowsOf(int subdomain, const View& x) const {
  return x.rowRange(firstRows_[subdomain], firstRows_[subdomain + 1] - firstRows_[subdomain]);
}

View ReducedPencil::interfaceRows(const View& x) const {
  return x.rowRange(interiorRows(), x.rows - interiorRows());
}

void ReducedPencil::apply(const Mix& mix, const View& x, const View& y) const {
  const auto applyLocally = [&](int j, const View& boundary, const View& contribution) {
    const ReducedInterior& interior = interiors_[j];
    const double mass = mix.mass + condensations_[j].shift * mix.stiffness;
    std::vector<double> diagonal = interior.values;
    for (double& entry : diagonal) entry = mix.stiffness * entry + mass;
    copy(rowsOf(j, x), rowsOf(j, y));
    scaleRows(rowsOf(j, y), diagonal);
    fill(contribution, 0);
    if (mass != 0) {
      multiply(mass, interior.coupling, Op::plain, boundary, Op::plain, 1, rowsOf(j, y));
      multiply(mass, interior.coupling, Op::transpose, rowsOf(j, x), Op::plain, 1, contribution);
      multiply(mass, condensations_[j].mass, Op::plain, boundary, Op::plain, 1, contribution);
    }
    if (mix.stiffness != 0)
      multiply(mix.stiffness, condensations_[j].stiffness, Op::plain, boundary, Op::plain, 1, contribution);
  };
  applyBySubdomains(full_.decomposition.interface, mix, interfaceRows(x), interfaceRows(y), applyLocally);
}

Pencil::Attempt ReducedPencil::tryFactor(double shift) const {
  auto factor = std::make_shared<Factor>(*this, shift);
  if (!factor->regular()) return {nullptr, true};
  return {factor};
}

void ReducedPencil::extend(int subdomain, const View& boundary, const View& coordinates, const View& interior) const {
  fill(interior, 0);
  condensations_[subdomain].factor().backward(interior, boundary);
  multiply(1, interiors_[subdomain].basis, Op::plain, coordinates, Op::plain, 1, interior);
}

void ReducedPencil::extendSmoothed(int subdomain, const View& boundary, const View& coordinates,
                                   std::vector<double> values, const View& interior) const {
  for (double& value : values) value -= condensations_[subdomain].shift;
  // The load is theta M x, but with the coordinates theta q replaced by D q - theta G y. For an exact Ritz pair they
  // are the same; for a computed one, this keeps its error from changing q.
  const Dense scaledBoundary = clone(boundary);
  scaleColumns(scaledBoundary, values);
  const Dense scaled = clone(coordinates);
  scaleRows(scaled, interiors_[subdomain].values);
  multiply(-1, interiors_[subdomain].coupling, Op::plain, scaledBoundary, Op::plain, 1, scaled);
  const Dense work(interior.rows, interior.columns);
  extend(subdomain, scaledBoundary, scaled, work);
  full_.decomposition.subdomains[subdomain].matrices.apply(massOnly, work, scaledBoundary, 0, interior);
  const PartialFactor<double>& factor = condensations_[subdomain].factor();
  factor.forward(interior, boundary.rowRange(0, 0));
  factor.backward(interior, boundary);
}

Modes ReducedPencil::expand(Modes modes, bool smoothed) const {
  const Decomposition& decomposition = full_.decomposition;
  // Close pairs in one block are the cheapest to check against each other, and ascending ones to deliver.
  modes.vectors = modes.vectors.inFullPanels(modes.ascending(sequence(modes.size())));
  std::sort(modes.values.begin(), modes.values.end());
  const std::vector<Pinned> reduced = mapped(modes.vectors.blocks(), [](const Block& block) { return block.read(); });
  Panels result(decomposition.rows());
  comm.together([&] {
    for (const View& block : reduced) result.append(Dense(decomposition.rows(), block.columns));
  });
  std::vector<Dense> touched;
  for (int b = 0; b < length(reduced); ++b) {
    copy(interfaceRows(reduced[b]), decomposition.interfaceRows(result.blocks()[b].write()));
    touched.push_back(decomposition.interface.spread(interfaceRows(reduced[b])));
  }

  // One subdomain at a time, so that its basis and its factor stay in the cache.
  parallelFor("RFDDES::Projection::expand", length(interiors_), [&](int j) {
    auto value = modes.values.begin();
    for (int b = 0; b < length(reduced); value += reduced[b++].columns) {
      const Dense boundary = selectRows(touched[b], decomposition.interface.boundaries[j]);
      const View interior = decomposition.subdomains[j].rowsOf(result.blocks()[b].write());
      if (smoothed) {
        extendSmoothed(j, boundary, rowsOf(j, reduced[b]), {value, value + interior.columns}, interior);
      } else {
        extend(j, boundary, rowsOf(j, reduced[b]), interior);
      }
    }
  });
  return {std::move(modes.values), std::move(result)};
}

}  // namespace RFDDES
