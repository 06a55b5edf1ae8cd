#include "multilevel/Samples.hpp"

#include <algorithm>
#include <cmath>

#include "kernels/Lapack.hpp"
#include "kernels/Panels.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// f(mu) = mu^p times the first q + 1 terms of the series of mu^-p about 1. It rises from a zero of order p to a level
/// top. Every degree costs a solve for the whole block; a steeper filter would spare fewer samples than that.
constexpr int zeroOrder = 5;
constexpr int flatOrder = 3;

Coordinates filtered(const Flexibility& flexibility, const Coordinates& noise, double lowestWanted) {
  std::vector<double> terms{1};
  double atLowest = 1;
  for (int j = 1; j <= flatOrder; ++j) {
    terms.push_back(terms.back() * (zeroOrder + j - 1) / j);
    atLowest += terms.back() * std::pow(1 - lowestWanted, j);
  }
  atLowest *= std::pow(lowestWanted, zeroOrder + 0.5);  // The noise has met half a power.
  for (double& term : terms) term /= atLowest;

  const auto step = [&](const Flexibility::Weights& weights, const Coordinates& z) {
    Flexibility::Passage passage{flexibility.tracesOf(z), {}};
    return flexibility.combine(weights, z, noise, passage);
  };
  Coordinates z = step({-terms[flatOrder], terms[flatOrder], terms[flatOrder - 1]}, noise);
  for (int j = flatOrder - 2; j >= 0; --j) z = step({-1, 1, terms[j]}, z);
  for (int j = 0; j < zeroOrder; ++j) z = step({1, 0, 0}, z);
  return z;
}

/// Borders a symmetric matrix with its last columns.
void border(Dense& gram, const View& columns) {
  Dense larger(columns.rows, columns.rows);
  copy(gram, larger);
  copyTransposed(columns, larger.rowRange(gram.rows, columns.columns));
  copy(columns, larger.columnRange(gram.rows, columns.columns));
  gram = std::move(larger);
}

/// The listed rows of some blocks, side by side.
Dense sideBySide(const std::vector<View>& blocks, const std::vector<int>& rows) {
  Dense result(length(rows), columnCount({blocks.begin(), blocks.end()}));
  int first = 0;
  for (const View& block : blocks) {
    copy(selectRows(block, rows), result.columnRange(first, block.columns));
    first += block.columns;
  }
  return result;
}

}  // namespace

Samples::Samples(const Flexibility& flexibility, const std::vector<Branch>& branches, double lowestWanted,
                 double margin, Random& random)
    : flexibility_(flexibility),
      branches_(branches),
      lowestWanted_(lowestWanted),
      slope_(4 / (1 + margin)),
      interiorGrams_(flexibility.pencil.decomposition.subdomains.size()),
      separatorGrams_(branches.size()) {
  keep(filtered(flexibility, flexibility.noise(panelWidth, random), lowestWanted));
}

void Samples::addBlock() {
  // With z_(-1) = -z_0 the polynomials grow towards mu = 1, where the smallest eigenvalues need the most digits.
  const bool first = blocks_.size() == 1;
  keep(flexibility_.combine({slope_, 2 - slope_, first ? 1.0 : -1.0}, blocks_.back(), blocks_.end()[first ? -1 : -2],
                            passages_.back()));
}

bool Samples::diverges() const {
  const auto energyOfBlock = [&](int block) {
    const int width = blocks_[0].interface.columns;
    double sum = 0;
    for (const auto* grams : {&interiorGrams_, &separatorGrams_}) {
      for (const Dense& gram : *grams) {
        for (int k = block * width; k < (block + 1) * width; ++k) sum += gram(k, k);
      }
    }
    return flexibility_.pencil.comm.sum(sum);
  };
  const int last = length(blocks_) - 1;
  const double first = energyOfBlock(0);
  // Within their range the polynomials stay under 2 j + 1. The factor leaves room for rounding.
  return !(energyOfBlock(last) <= 2 * square(2 * last + 1) * first);
}

void Samples::keep(Coordinates block) {
  passages_.push_back({flexibility_.tracesOf(block), {}});
  blocks_.push_back(std::move(block));
  parallelFor("RFDDES::Multilevel::gram", length(interiorGrams_), [&](int j) {
    const std::vector<View> rows = mapped(blocks_, [j](const Coordinates& z) -> View { return z.interiors[j]; });
    border(interiorGrams_[j], innerProducts(std::vector<Block>(rows.begin(), rows.end()), rows.back()));
  });
  parallelFor("RFDDES::Multilevel::gram", length(branches_), [&](int b) {
    // On the root, that is x times its load.
    const std::vector<int>& rows = branches_[b].separators;
    border(separatorGrams_[b], innerProducts(onInterface(rows), selectRows(blocks_.back().interface, rows)));
  });
}

Dense Samples::gramOfBranch(int branch) const {
  Dense gram = clone(separatorGrams_[branch]);
  for (const int j : branches_[branch].subdomains) add(1, interiorGrams_[j], gram);
  if (branches_[branch].parent < 0) flexibility_.pencil.comm.sum(gram.data, static_cast<std::size_t>(size()) * size());
  return gram;
}

Dense Samples::onInterface(const std::vector<int>& rows) const {
  const bool shared = !rows.empty() && rows[0] >= flexibility_.pencil.decomposition.interface.condensed();
  return sideBySide(shared ? mapped(passages_, [](const Flexibility::Passage& p) -> View { return p.traces; })
                           : mapped(blocks_, [](const Coordinates& z) -> View { return z.interface; }),
                    rows);
}

Dense Samples::onInterior(int subdomain) const {
  return sideBySide(mapped(blocks_, [&](const Coordinates& z) -> View { return z.interiors[subdomain]; }),
                    sequence(blocks_[0].interiors[subdomain].rows));
}

Dense Samples::reduceInterior(int subdomain, const Fit& basis) {
  Dense& gram = interiorGrams_[subdomain];
  const Dense coordinates = innerProducts(basis.combinations, selectRows(gram, basis.chosen));
  gram = innerProducts(coordinates, coordinates);
  Panels whole(blocks_[0].interiors[subdomain].rows);
  for (Coordinates& z : blocks_) {
    Dense reduced = clone(coordinates.columnRange(whole.columns(), z.interface.columns));
    whole.append(std::exchange(z.interiors[subdomain], std::move(reduced)));
  }
  return whole.select(basis.chosen);
}

Trial Samples::trial(int skipped) const {
  constexpr int heldOut = 2;
  const int width = blocks_[0].interface.columns;
  const int degrees = length(blocks_) - skipped;
  Trial result{{}, zeros(degrees * width, 2 * heldOut)};
  for (int k = 0; k < result.probes.rows; ++k) {
    if (k % width >= heldOut) result.training.push_back(k);
  }
  // The polynomials are sin((j + 1/2) angle) / sin(angle / 2), for 1 - mu = (1 + margin) sin(angle / 2)^2. These
  // coefficients sum them to a bell at the end of the subinterval, and to one just inside it.
  constexpr double deviations = 3;  // Of the coefficients, at the last degree.
  const double spread = deviations / degrees;
  const double end = 2 * std::acos(std::sqrt(1 - slope_ * (1 - lowestWanted_) / 4));
  for (int p = 0; p < result.probes.columns; ++p) {
    const double centre = p < heldOut ? end : std::max(end / 2, end - spread);
    for (int j = 0; j < degrees; ++j) {
      result.probes(j * width + p % heldOut, p) =
          std::sin((j + 0.5) * centre) * std::exp(-square((j + 0.5) * spread) / 2);
    }
  }
  std::vector<double> lengths(result.probes.columns, 0);
  for (const auto* grams : {&interiorGrams_, &separatorGrams_}) {
    for (const Dense& gram : *grams) {
      const View leading = gram.rowRange(0, result.probes.rows).columnRange(0, result.probes.rows);
      const std::vector<double> part = columnDots(result.probes, product(leading, result.probes));
      std::transform(part.begin(), part.end(), lengths.begin(), lengths.begin(), std::plus<>());
    }
  }
  flexibility_.pencil.comm.sum(lengths);
  scaleColumns(result.probes, mapped(lengths, [&](double squared) {
                 return squared > 0 ? 1 / std::sqrt(squared * result.probes.columns) : 0;
               }));
  return result;
}

SampledMass Samples::massOf(int subdomain) const {
  const std::vector<int>& boundary = flexibility_.pencil.decomposition.interface.boundaries[subdomain];
  const int width = blocks_[0].interface.columns;
  const int known = size() - width;

  // The recurrence, solved for C z_j.
  const Dense& gram = interiorGrams_[subdomain];
  Dense onSamples = zeros(known, size());
  add(1 / slope_, gram.rowRange(width, known), onSamples);
  add(1 - 2 / slope_, gram.rowRange(0, known), onSamples);
  add(1 / slope_, gram.rowRange(0, known - width), onSamples.rowRange(width, known - width));
  add(-1 / slope_, gram.rowRange(0, width), onSamples.rowRange(0, width));

  const Dense traces(length(boundary), known);
  for (int first = 0; first < known; first += width) {
    copy(selectRows(passages_[first / width].traces, boundary), traces.columnRange(first, width));
  }
  const Dense loads = clone(traces);
  scaleRows(loads, picked(flexibility_.borrowedMass, boundary));
  scale(loads, flexibility_.unit);
  for (int first = 0; first < known; first += width) {
    add(1, passages_[first / width].loads[subdomain], loads.columnRange(first, width));
  }
  Dense masses = clone(onSamples.columnRange(0, known));
  multiply(1, loads, Op::transpose, traces, Op::plain, 1, masses);
  return {std::move(onSamples), transposed(loads), std::move(masses)};
}

}  // namespace RFDDES
