// The sparse matrices of the pencil.
#pragma once

#include <string>
#include <vector>

#include "Dense.hpp"

namespace Peer {

/// Compressed rows, with ascending columns that are counted from 0.
struct Sparse {
  std::vector<int> starts{0};
  std::vector<int> columns;
  std::vector<double> values;

  [[nodiscard]] int size() const { return static_cast<int>(starts.size()) - 1; }
};

struct Pencil {
  /// The upper triangle of A, with stored zeros on the diagonal and wherever only M has an entry.
  Sparse stiffness;
  /// Both triangles of M. It has size 0 if M is the identity.
  Sparse mass;

  [[nodiscard]] int size() const { return stiffness.size(); }
  [[nodiscard]] bool hasMass() const { return mass.size() > 0; }

  /// Writes the values of A - shift M on the pattern of `stiffness`.
  void writeShifted(double shift, double* values) const;

  /// Y = A X.
  void applyStiffness(View x, View y) const;

  /// Y = M X.
  void applyMass(View x, View y) const;

 private:
  mutable std::vector<double> byRows_;
};

/// The file holds `stiffness` and then `mass`. Each is its size, its starts and its columns as 32-bit integers, and its
/// values as doubles.
Pencil readPencil(const std::string& path);

}  // namespace Peer
