// The commercial kind of peer: shift-invert block Lanczos on MKL's PARDISO, after Grimes, Lewis and Simon (1994).
//
//     pardiso_lanczos LOWER UPPER COUNT PENCIL
//
// It is told how many eigenvalues the interval holds, which spares it a factorisation at the upper end. It prints them
// and its time as JSON. Pencil.hpp describes the file.
#include <chrono>
#include <cmath>
#include <cstdio>
#include <exception>
#include <random>
#include <stdexcept>
#include <string>
#include <utility>

#include "Dense.hpp"
#include "Pencil.hpp"
#include "ShiftedFactor.hpp"
#include "Slicing.hpp"

namespace {

using namespace Peer;

/// The norm of x - y over that of y.
double deviation(View x, View y) {
  double difference = 0;
  double whole = 0;
  for (int i = 0; i < x.rows; ++i) {
    difference += std::pow(x(i, 0) - y(i, 0), 2);
    whole += std::pow(y(i, 0), 2);
  }
  return whole > 0 ? std::sqrt(difference / whole) : 0;
}

/// Tests A X = M X Lambda and X^T M X = I on one random combination of the eigenvectors.
void printErrors(const Pencil& pencil, const Eigenpairs& pairs) {
  const int count = pairs.vectors.columns;
  std::mt19937_64 generator;
  const Matrix weights(count, 2);
  randomise(weights, generator);
  for (int k = 0; k < count; ++k) weights(k, 1) = weights(k, 0) * pairs.values[k];
  const Matrix x(pencil.size(), 2);
  const Matrix mx(pencil.size(), 2);
  const Matrix ax(pencil.size(), 1);
  combine(1, pairs.vectors, weights, 0, x);
  pencil.applyMass(x, mx);
  pencil.applyStiffness(x.part(0, 1), ax);
  std::printf(R"("residual": %g, "overlap": %g, )", deviation(ax, mx.part(1, 1)),
              deviation(innerProducts(pairs.vectors, mx.part(0, 1)), weights));
}

void run(double lower, double upper, int count, const Pencil& pencil) {
  if (!(lower < upper) || count < 0) throw std::invalid_argument("The interval is empty, or the count negative.");
  const auto start = std::chrono::steady_clock::now();
  ShiftedFactor factor(pencil);
  const Eigenpairs pairs = solveInterval(pencil, factor, lower, upper, count);
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;

  std::printf(R"({"seconds": %g, "factorisations": %d, "solves": %d, )", seconds.count(), factor.factorisations(),
              factor.solvedVectors());
  printErrors(pencil, pairs);
  std::printf(R"("eigenvalues": [)");
  const char* separator = "";
  for (const double value : pairs.values) std::printf("%s%.17g", std::exchange(separator, ", "), value);
  std::printf("]}\n");
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc != 5) throw std::invalid_argument("Usage: pardiso_lanczos LOWER UPPER COUNT PENCIL");
    run(std::stod(argv[1]), std::stod(argv[2]), std::stoi(argv[3]), readPencil(argv[4]));
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    return 1;
  }
}
