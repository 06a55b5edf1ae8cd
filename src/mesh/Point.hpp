// Points and directions in space.
#pragma once

#include <array>
#include <cmath>

namespace RFDDES {

struct Point {
  std::array<double, 3> components{};

  double& operator[](int axis) { return components[axis]; }
  double operator[](int axis) const { return components[axis]; }

  friend Point operator+(const Point& a, const Point& b) { return {{a[0] + b[0], a[1] + b[1], a[2] + b[2]}}; }
  friend Point operator*(double factor, const Point& a) { return {{factor * a[0], factor * a[1], factor * a[2]}}; }
  friend Point operator-(const Point& a, const Point& b) { return a + -1.0 * b; }
  friend double dot(const Point& a, const Point& b) { return a[0] * b[0] + a[1] * b[1] + a[2] * b[2]; }
  friend Point cross(const Point& a, const Point& b) {
    return {{a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]}};
  }

  [[nodiscard]] double norm() const { return std::sqrt(dot(*this, *this)); }
  /// Of length 1; or zero, if it has no direction.
  [[nodiscard]] Point unit() const { return std::isnormal(norm()) ? 1 / norm() * *this : Point(); }
  /// What is left without the part along a direction of length 1.
  [[nodiscard]] Point across(const Point& direction) const { return *this - dot(*this, direction) * direction; }
};

/// Three directions, in global coordinates.
using Axes = std::array<Point, 3>;

constexpr Axes globalAxes{{{{1, 0, 0}}, {{0, 1, 0}}, {{0, 0, 1}}}};

}  // namespace RFDDES
