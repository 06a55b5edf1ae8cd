#include "projection/ReciprocalPencil.hpp"

namespace RFDDES {
namespace {

/// -unit M - shift (A - sigma M) is -shift times the plain pencil at sigma - unit / shift.
class ScaledFactor : public ShiftedFactor {
 public:
  ScaledFactor(std::shared_ptr<ShiftedFactor> plain, double shift) : plain_(std::move(plain)) {
    inertia = {shift, plain_->inertia.below, {}};
  }

  void solveVisiting(const View& x, const SubdomainVisits& visits) const override {
    plain_->solveVisiting(x, visits);
    scale(x, -1 / inertia.shift);
  }

 private:
  std::shared_ptr<ShiftedFactor> plain_;
};

}  // namespace

ReciprocalPencil::ReciprocalPencil(const Pencil& plain, double sigma, double unit, std::vector<double> energyDiagonal)
    : plain_(plain), sigma_(sigma), unit_(unit) {
  comm = plain.comm;
  size = plain.size;
  scales.stiffnessNorm = scales.massNorm = 1;
  scales.massDefinite = true;
  factorFlops = plain.factorFlops;
  solveFlops = plain.solveFlops;
  massDiagonal = std::move(energyDiagonal);
}

void ReciprocalPencil::apply(const Mix& mix, const View& x, const View& y) const {
  plain_.apply({mix.mass, -sigma_ * mix.mass - unit_ * mix.stiffness}, x, y);
}

Pencil::Attempt ReciprocalPencil::tryFactor(double shift) const {
  Attempt attempt = plain_.tryFactor(sigma_ - unit_ / shift);
  if (attempt.result) attempt.result = std::make_shared<ScaledFactor>(std::move(attempt.result), shift);
  return attempt;
}

}  // namespace RFDDES
