#include "filter/RationalFilter.hpp"

#include <cmath>

#include "kernels/Lapack.hpp"

namespace RFDDES {
namespace {

struct Point {
  double position;  ///< In (0, 1).
  double weight;    ///< They add up to 1.
};

/// From the eigenpairs of the Jacobi matrix (Golub and Welsch, Math. Comp. 23, 1969).
std::vector<Point> gaussLegendre(int count) {
  const Dense jacobi = zeros(count, count);
  for (int k = 1; k < count; ++k) jacobi(k - 1, k) = k / std::sqrt(4.0 * k * k - 1);
  const DenseEigenpairs pairs = symmetricEigenpairs(jacobi);
  std::vector<Point> points(count);
  for (int k = 0; k < count; ++k) points[k] = {(pairs.values[k] + 1) / 2, square(pairs.vectors(0, k))};
  return points;
}

std::vector<Point> midpoints(int count) {
  std::vector<Point> points(count);
  for (int k = 0; k < count; ++k) points[k] = {(k + 0.5) / count, 1.0 / count};
  return points;
}

}  // namespace

RationalFilter::RationalFilter(QuadratureRule rule, int count, double centre, double radius) {
  const double pi = std::acos(-1.0);
  for (const Point& point : rule == QuadratureRule::midpoint ? midpoints(count) : gaussLegendre(count)) {
    const Complex spoke = std::polar(radius, pi * point.position);
    nodes.push_back({centre + spoke, -spoke * point.weight / 2.0});
  }
}

double RationalFilter::operator()(double x) const {
  double sum = 0;
  for (const Node& node : nodes) sum += 2 * std::real(node.weight / (x - node.pole));
  return sum;
}

}  // namespace RFDDES
