#include <array>
#include <cmath>
#include <vector>

#include "cli/DemoModel.hpp"

namespace RFDDES {
namespace {

constexpr std::array<int, 3> elements{48, 24, 2};
constexpr std::array<double, 3> metres{1.2, 0.6, 0.05};
constexpr double youngsModulus = 210e9;
constexpr double poissonsRatio = 0.3;
constexpr double density = 7850;

constexpr int corners = 8;
constexpr int elementUnknowns = 3 * corners;
constexpr int nodesPerSection = (elements[1] + 1) * (elements[2] + 1);
constexpr int unknowns = 3 * elements[0] * nodesPerSection;

using ElementMatrix = std::array<std::array<double, elementUnknowns>, elementUnknowns>;

/// Whether a corner lies at the near (0) or the far (1) end of an axis.
int side(int corner, int axis) {
  return corner >> axis & 1;
}

constexpr int noDerivative = -1;

/// The shape function of a corner, or its derivative along an axis, at the Gauss point next to another corner.
double shape(int corner, int derivative, int gaussPoint) {
  double product = 1;
  for (int axis = 0; axis < 3; ++axis) {
    const double slope = (side(corner, axis) == 1 ? 1 : -1) * elements[axis] / metres[axis];
    const double value = (1 + (side(corner, axis) == side(gaussPoint, axis) ? 1 : -1) / std::sqrt(3.0)) / 2;
    product *= axis == derivative ? slope : value;
  }
  return product;
}

/// The integral over one element of the product of two shape functions or derivatives.
double integral(int corner, int derivative, int otherCorner, int otherDerivative) {
  double sum = 0;
  for (int point = 0; point < corners; ++point) {
    sum += shape(corner, derivative, point) * shape(otherCorner, otherDerivative, point);
  }
  for (int axis = 0; axis < 3; ++axis) sum *= metres[axis] / elements[axis] / 2;
  return sum;
}

/// The coupling of displacement i at corner a with displacement j at corner b, in isotropic linear elasticity.
double stiffnessEntry(int a, int i, int b, int j) {
  constexpr double shear = youngsModulus / (2 * (1 + poissonsRatio));
  constexpr double lame = 2 * shear * poissonsRatio / (1 - 2 * poissonsRatio);
  const double laplacian = integral(a, 0, b, 0) + integral(a, 1, b, 1) + integral(a, 2, b, 2);
  return lame * integral(a, i, b, j) + shear * integral(a, j, b, i) + (i == j ? shear * laplacian : 0);
}

double massEntry(int a, int i, int b, int j) {
  return i == j ? density * integral(a, noDerivative, b, noDerivative) : 0;
}

/// The global number of each unknown of an element; negative on the clamped face.
std::array<int, elementUnknowns> unknownsOf(int element) {
  const int x = element / (elements[1] * elements[2]);
  const int y = element / elements[2] % elements[1];
  const int z = element % elements[2];
  std::array<int, elementUnknowns> numbers{};
  for (int k = 0; k < elementUnknowns; ++k) {
    const int corner = k / 3;
    const int inSection = (y + side(corner, 1)) * (elements[2] + 1) + z + side(corner, 2);
    numbers[k] = 3 * ((x + side(corner, 0) - 1) * nodesPerSection + inSection) + k % 3;
  }
  return numbers;
}

LocalRows assemble(double (*entryOf)(int, int, int, int), Share share) {
  ElementMatrix local{};
  for (int r = 0; r < elementUnknowns; ++r) {
    for (int c = 0; c < elementUnknowns; ++c) local[r][c] = entryOf(r / 3, r % 3, c / 3, c % 3);
  }
  StoredMatrix lowerTriangle(unknowns, Storage{true}, share.rows(unknowns));
  for (int element = 0; element < elements[0] * elements[1] * elements[2]; ++element) {
    const std::array<int, elementUnknowns> numbers = unknownsOf(element);
    for (int r = 0; r < elementUnknowns; ++r) {
      for (int c = 0; c < elementUnknowns; ++c) {
        const StoredEntry entry{numbers[r], numbers[c], local[r][c]};
        if (entry.column >= 0 && entry.column <= entry.row && entry.value != 0) lowerTriangle.add(entry, 0);
      }
    }
  }
  return compressRows(lowerTriangle, "demo");
}

}  // namespace

const DemoModel demoPlate{[](Share share) { return assemble(stiffnessEntry, share); },
                          [](Share share) { return assemble(massEntry, share); }, 5000,
                          "a steel plate of 1.2 m x 0.6 m x 5 cm, clamped along a short edge; 48 x 24 x 2 hexahedra"};

}  // namespace RFDDES
