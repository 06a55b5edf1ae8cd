#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "common/Kinds.hpp"
#include "support/Comm.hpp"

namespace RFDDES::Test {
namespace {

constexpr int side = 14;

/// A periodic lattice whose couplings turn by an angle, so that no change of units makes it real. Equal angles in the
/// two directions make most eigenvalues double.
Posed torus(double angle) {
  Posed posed{{2 * side * side, {}, {}}, false, true};
  for (int i = 0; i < side * side; ++i) {
    addHermitian(posed.model.stiffness, i, i, 4);
    addHermitian(posed.model.mass, i, i, 1);
    for (const int next : {i - i % side + (i + 1) % side, (i + side) % (side * side)}) {
      addHermitian(posed.model.stiffness, i, next, -std::polar(1.0, angle));
      addHermitian(posed.model.mass, i, next, std::polar(0.1, angle));
    }
  }
  return posed;
}

std::vector<double> torusSpectrum(double angle) {
  const auto wave = [angle](int k) { return 2 * std::cos(angle + 2 * std::acos(-1.0) * k / side); };
  std::vector<double> values = mapped(sequence(side * side), [&](int k) {
    const double sum = wave(k % side) + wave(k / side);
    return (4 - sum) / (1 + 0.1 * sum);
  });
  std::sort(values.begin(), values.end());
  return values;
}

TEST(Complex, EveryMethodGivesEachEigenvalueOnceWithOrthonormalVectors) {
  const Posed posed = torus(0.1);
  for (const char* method : {"auto", "rf-ddes", "rf-krylov", "amls"}) {
    EXPECT_EQ(faultOf(posed, within(torusSpectrum(0.1), 0, 2), PosedJob(posed, interval(0, 2, method)).solve()), "")
        << method;
  }
}

TEST(Complex, LanczosNeedsNoMoreComplexVectorsThanARealPencilNeedsRealOnes) {
  const Posed real{membrane(30, 28, false)};
  const Posed posed =
      inComplexUnits(real, mapped(sequence(real.model.size), [](int i) { return std::polar(1.0, 1.0 * i * i); }));
  const Parameters parameters = interval(0, 0.9, "shift-invert");
  const Outcome outcome = PosedJob(posed, parameters).solve();
  EXPECT_EQ(faultOf(posed, within(membraneSpectrum(30, 28, false), 0, 0.9), outcome), "");
  EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
  // The statistic counts a complex vector twice. Two steps more are allowed.
  EXPECT_LE(outcome.statistic("Lanczos Vectors") / 2,
            PosedJob(real, parameters).solve().statistic("Lanczos Vectors") + 32);
}

TEST(Complex, TheLowestPairsCanBeFoundInSinglePrecision) {
  const Posed real{membrane(40, 37, false)};
  const Posed posed =
      inComplexUnits(real, mapped(sequence(real.model.size), [](int i) { return std::polar(1.0, 1.0 * i * i); }));
  std::vector<double> expected = membraneSpectrum(40, 37, false);
  expected.resize(12);
  const Parameters parameters = Parameters().set("Precision", "single").set("Convergence Tolerance", 1e-7);
  const Outcome outcome = PosedJob(posed, Parameters(parameters).set("Method", "shift-invert")).solveSmallest(12);
  EXPECT_EQ(faultOf(posed, expected, outcome, 1e-7), "");
  EXPECT_GT(outcome.statistic("Single Precision Vectors"), 0);
  EXPECT_EQ(outcome.statistic("Pairs Left to Lanczos"), 0);
  // Doubled, the factor would have four times the numbers.
  EXPECT_LT(outcome.measure("Factor Entries"),
            3 * PosedJob(real, parameters).solveSmallest(12).measure("Factor Entries"));
}

TEST(Complex, LanczosStaysComplexWhereOnlyAFewEntriesAre) {
  // A Bloch cell. As a real pencil it is two rings that are joined at the ends, and a cut between them is the thinnest.
  constexpr int length = 200;
  Posed posed{{2 * length, {}, {}}, false, true};
  for (int i = 0; i < length; ++i) {
    addHermitian(posed.model.stiffness, i, i, 2);
    addHermitian(posed.model.stiffness, i, (i + 1) % length, -std::polar(1.0, i + 1 == length ? 0.7 : 0));
  }
  PosedJob job(posed, interval(0, 0.3, "shift-invert"));
  std::string progress;
  job.solver.setProgressHandler([&](const std::string& line) { progress += line; });
  const Report report = job.solver.solve();
  EXPECT_TRUE(report.converged);
  if (Comm(MPI_COMM_WORLD).rank() > 0) return;
  const auto count = report.eigenvalues.size();
  EXPECT_NE(progress.find(text("Found ", count, " of ", count, " eigenpairs.")), std::string::npos) << progress;
}

TEST(Complex, SlicesAreOrthogonalAsComplexVectors) {
  const Posed posed = torus(0.1);
  for (const int groups : {1, worldSize()}) {
    PosedJob job(posed, interval(1, 5, "rf-ddes").set("Slices", 4).set("Slice Groups", groups));
    EXPECT_EQ(faultOf(posed, within(torusSpectrum(0.1), 1, 5), job.solve()), "");
  }
}

TEST(Complex, ACountMayEndInsideAMultipleEigenvalue) {
  const Posed posed = torus(0);
  const std::vector<double> spectrum = torusSpectrum(0);
  PosedJob job(posed, {});
  EXPECT_EQ(faultOf(posed, {spectrum.begin(), spectrum.begin() + 3}, job.solveSmallest(3)), "");
  job.solver.setParameters(interval(-1, 1).set("Compute Vectors", false));
  EXPECT_EQ(job.solver.count(), length(within(spectrum, -1, 1)));
  EXPECT_EQ(job.solver.solve().eigenvalues.size(), within(spectrum, -1, 1).size());
}

TEST(Complex, RefusalsSpeakOfTheComplexMatrix) {
  const auto refuses = [](const Entries& imaginary, int size, long long count, const std::string& words) {
    Job job(grid({4}), {});
    job.solver.setImaginaryParts(tpetraMatrix(imaginary, size), Teuchos::null);
    try {
      job.solveSmallest(count);
      ADD_FAILURE() << "no refusal: " << words;
    } catch (const InputError& error) {
      EXPECT_NE(std::string(error.what()).find(words), std::string::npos) << error.what();
    }
  };
  refuses({{0, 1, 0.5}, {1, 0, 0.5}}, 4, 1,
          "complex symmetric, but not Hermitian: the imaginary part of entry (1, 2) is 0.5 but that of entry (2, 1) is "
          "0.5");
  refuses({{2, 2, -1}}, 4, 1, "the imaginary part of entry (3, 3) is -1, not 0");
  refuses({{0, 1, 0.5}, {1, 0, -0.25}}, 4, 1, "A is not Hermitian");
  refuses({{0, 1, 0.5}, {1, 0, -0.5}}, 4, 5, "5 eigenvalues were asked for, but the pencil has only 4");
  refuses({{0, 0, 0}}, 3, 1, "the imaginary part of A has 3");
}

}  // namespace
}  // namespace RFDDES::Test
