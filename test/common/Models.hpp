// Model pencils, known in full on every rank, with their eigenvalues in closed form.
#pragma once

#include <string>
#include <vector>

#include "kernels/Sparse.hpp"

namespace RFDDES::Test {

/// Entries of both triangles; repeated ones add up.
using Entries = std::vector<Entry>;

struct Model {
  int size = 0;
  Entries stiffness;
  Entries mass;  ///< Empty for the identity.
  /// If the pencil stands for another whose entries were rounded, by how much, relatively.
  double entryError = 0;

  /// The same pencil with the identity written out.
  [[nodiscard]] Model withMass() const;
};

void addSymmetric(Entries& entries, int i, int j, double value);
/// A spring between two unknowns.
void addSpring(Entries& entries, int i, int j, double value);
Dense denseOf(const Entries& entries, int size);
/// y = entries x
Dense times(const Entries& entries, const View& x);

Model diagonal(const std::vector<double>& values);
/// Finite differences with unit spacing and fixed edges.
Model grid(const std::vector<int>& sizes);
std::vector<double> gridSpectrum(const std::vector<int>& sizes);
/// A pinned beam by finite differences: the square of grid({size}), with the same sines for modes.
Model pinnedBeam(int size);
/// Bilinear elements of unit size with a consistent mass, on so many nodes; fixed beyond them, or free.
Model membrane(int nx, int ny, bool free);
std::vector<double> membraneSpectrum(int nx, int ny, bool free);
/// Lagrange elements of degree 1 or 2 on a box of so many unit cubes, with a consistent mass and a spring on each node.
Model box(const std::vector<int>& elements, int degree);

/// So many unknowns at each node, all coupled in A and none in M, as in a solid. Each eigenvalue appears once times
/// 1 + directions, and directions - 1 times as it is.
Model withDirections(const Model& scalar, int directions);

/// Uncoupled, the second after the first.
Model joined(const Model& first, const Model& second);

/// The entries as a file with so many digits holds them.
Entries rounded(const Entries& entries, int size, int digits);
/// Replaces unknown i by the sum of itself and of a new one times `weight`, which adds a common null vector.
void splitUnknown(Model& model, int i, double weight);

/// The values with those first that Anasazi's "Which" prefers.
std::vector<double> byPreference(std::vector<double> values, const std::string& which);
/// The values in a closed interval, give or take rounding.
std::vector<double> within(const std::vector<double>& ascending, double lower, double upper);

}  // namespace RFDDES::Test
