// A count that stores no factor or a rounded one, and is certified all the same.
//
// The computed factors are those of K + E, for K = A - shift M. That has the inertia of K if ||E|| ||(K + E)^-1|| < 1.
// For independent random vectors g and h of unit variance, the mean of (g' X h)^2 is the squared Frobenius norm of X,
// which bounds its 2-norm. Both norms are sampled so, from forms B' (K + E)^-1 B, which need only the forward solve:
//
//     g' (K + E)^-1 h,    and    (K g)' (K + E)^-1 (K h) - g' K h = -g' E h + g' E (K + E)^-1 E h.
//
// All is in the units where each row of K has the size 1.
//
// Block low-rank fronts would have to be right to about 1e-10 to pass this check. At that tolerance they spare MUMPS
// 5.8 only 3% of its time on a solid of 200,000 unknowns. They may gain more on larger ones.
#include <cmath>

#include "kernels/Random.hpp"
#include "pencil/SplitPencil.hpp"

namespace RFDDES {
namespace {

constexpr int samples = 8;

/// Off the diagonal.
double rootMeanSquare(const View& products) {
  double sum = 0;
  for (int i = 0; i < samples; ++i) {
    for (int j = 0; j < samples; ++j) sum += i != j ? square(products(i, j)) : 0;
  }
  return std::sqrt(sum / (samples * (samples - 1)));
}

/// The mean of such products of three samples is the sum of the cubes of the eigenvalues.
double sumOverTriangles(const View& products) {
  double sum = 0;
  for (int i = 0; i < samples; ++i) {
    for (int j = 0; j < i; ++j) {
      for (int k = 0; k < j; ++k) sum += products(i, j) * products(j, k) * products(k, i);
    }
  }
  return sum;
}

std::shared_ptr<ShiftedFactor> factorInPassing(const SplitPencil& pencil, double shift,
                                               SplitFactor<double>::Keep keep) {
  if (pencil.decomposition.parts() == 0 || pencil.feelsMassNoise(shift)) return nullptr;
  const Comm& comm = pencil.comm;
  enum Kind { inverse, error, nearest, kinds };
  const Dense loads(pencil.rows(), loadsInPassing);
  static_assert(kinds * samples == loadsInPassing);
  const auto loadsFor = [&](Kind kind) { return loads.columnRange(kind * samples, samples); };
  Random random(3, comm.rank());
  const auto noise = [&](const std::vector<double>& sizes) {
    Dense block(pencil.rows(), samples);
    random.fillStandard(block);
    scaleRows(block, sizes);
    return block;
  };
  const std::vector<double> weights = pencil.weightsAt(shift);
  copy(noise(weights), loadsFor(inverse));
  pencil.apply(massOnly,
               noise(mapped(pencil.massDiagonal, [](double mass) { return mass > 0 ? 1 / std::sqrt(mass) : 0; })),
               loadsFor(nearest));
  const Dense exact = [&] {
    const Dense g = noise(mapped(weights, [](double weight) { return 1 / weight; }));
    pencil.apply(Mix::shifted(shift), g, loadsFor(error));
    return globalInnerProducts(comm, g, loadsFor(error));
  }();

  const Tenant workspace(pencil.store, sizeof(double) * static_cast<double>(pencil.rows()) * loads.columns);
  const auto factor = std::make_shared<SplitShiftedFactor>(pencil, shift, nullptr, keep, loads);
  if (!factor->blocks.regular()) return nullptr;
  const auto productsFor = [&](Kind kind) {
    return factor->blocks.loadProducts().rowRange(kind * samples, samples).columnRange(kind * samples, samples);
  };
  add(-1, exact, productsFor(error));
  // If one direction outweighs all others, the samples fall short of a norm by this factor once in a million times.
  constexpr double margin = 30;
  const double distance = 1 / (margin * rootMeanSquare(productsFor(inverse)));
  const bool isSure = distance > pencil.scales.leastDistance && distance > rootMeanSquare(productsFor(error));
  factor->inertia.nearest =
      std::copysign(1 / rootMeanSquare(productsFor(nearest)), sumOverTriangles(productsFor(nearest)));
  return comm.any(!isSure) ? nullptr : factor;
}

}  // namespace

std::optional<Inertia> SplitPencil::countInPassing(double shift) const {
  const std::shared_ptr<ShiftedFactor> factor = factorInPassing(*this, shift, SplitFactor<double>::Keep::nothing);
  return factor ? std::optional(factor->inertia) : std::nullopt;
}

std::shared_ptr<ShiftedFactor> SplitPencil::tryRounded(double shift) const {
  return factorInPassing(*this, shift, SplitFactor<double>::Keep::rounded);
}

}  // namespace RFDDES
