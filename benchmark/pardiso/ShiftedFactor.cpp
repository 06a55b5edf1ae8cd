#include "ShiftedFactor.hpp"

#include <algorithm>
#include <stdexcept>
#include <string>

#include "Mkl.hpp"

namespace Peer {
namespace {

enum Phase { kRelease = -1, kAnalyse = 11, kFactor = 22, kSolve = 33 };

/// Places in PARDISO's array iparm.
enum Setting {
  kNoDefaults = 0,
  kOrdering = 1,
  kPivotExponent = 9,
  kPerturbedPivots = 13,
  kEntries = 17,
  kPivoting = 20,
  kNegativePivots = 22,
  kSchedule = 23,
  kCountFromZero = 34
};

}  // namespace

ShiftedFactor::ShiftedFactor(const Pencil& pencil) : pencil_(pencil), values_(pencil.stiffness.values) {
  settings_[kNoDefaults] = 1;
  settings_[kOrdering] = 3;  // METIS's nested dissection, on all threads.
  settings_[kPivoting] = 1;  // Bunch and Kaufman's.
  // A perturbed pivot spoils the inertia and the solves, so only one at the level of rounding is replaced.
  settings_[kPivotExponent] = 16;
  settings_[kSchedule] = 1;  // The two-level factorisation, whose solves are the faster with small supernodes.
  settings_[kEntries] = -1;  // Asks for this figure.
  settings_[kCountFromZero] = 1;
  run(kAnalyse);
}

ShiftedFactor::~ShiftedFactor() {
  call(kRelease);
}

int ShiftedFactor::moveTo(double shift) {
  shift_ = shift;
  pencil_.writeShifted(shift, values_.data());
  run(kFactor);
  ++factorisations_;
  if (settings_[kPerturbedPivots] > 0) throw std::runtime_error("PARDISO met a zero pivot at one of the shifts.");
  return settings_[kNegativePivots];
}

void ShiftedFactor::solve(View b, View x) {
  run(kSolve, b, x);
  solvedVectors_ += b.columns;
}

double ShiftedFactor::entries() const {
  return settings_[kEntries];
}

int ShiftedFactor::call(int phase, View b, View x) {
  const int one = 1;
  const int symmetricIndefinite = -2;
  const int silent = 0;
  const int size = pencil_.size();
  const int width = std::max(1, b.columns);
  int error = 0;
  pardiso(handle_.data(), &one, &one, &symmetricIndefinite, &phase, &size, values_.data(),
          pencil_.stiffness.starts.data(), pencil_.stiffness.columns.data(), nullptr, &width, settings_.data(), &silent,
          b.data, x.data, &error);
  return error;
}

void ShiftedFactor::run(int phase, View b, View x) {
  if (const int error = call(phase, b, x); error != 0) {
    throw std::runtime_error("PARDISO's phase " + std::to_string(phase) + " ended with error " + std::to_string(error));
  }
}

}  // namespace Peer
