// A solver that lasts: what it keeps from one pencil to the next, and that none of it can mislead.
#include <gtest/gtest.h>

#include <cmath>

#include "common/Kinds.hpp"
#include "common/Reference.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES::Test {
namespace {

/// A step of a design loop: each unknown gets up to `change` stiffer.
Posed design(Posed posed, double change) {
  const int copies = posed.complex ? 2 : 1;
  const auto factor = [&](int row) { return 1 + change * evenlySpread(row / copies) / 2; };
  for (Entry& e : posed.model.stiffness) e.value *= e.row == e.column ? square(factor(e.row)) : 1;
  return posed;
}

std::vector<double> lowest(const Posed& posed, int count) {
  std::vector<double> spectrum = denseSpectrum(posed);
  spectrum.resize(count);
  return spectrum;
}

const Posed sheet{membrane(15, 12, false)};

TEST(Series, ALaterSolveOfTheLowestPairsTakesOneCount) {
  const std::vector<double> gaps = lowest(sheet, 14);
  const std::vector<std::function<const Report&(Solver&)>> requests{
      [](Solver & solver) -> auto& {return solver.solveSmallest(13);
}
, [](Solver& solver) -> auto& {
  return solver.solveNearest(0, 13);
}
, [](Solver& solver) -> auto& {
  return solver.solveAbove(0, 13);
}
, [](Solver& solver) -> auto& {
  return solver.solve();
}
};  // namespace
for (const auto& request : requests) {
  PosedJob job(sheet, interval(0, (gaps[12] + gaps[13]) / 2));
  EXPECT_EQ(job.outcome(request(job.solver)).statistic("Start Vectors"), 0);
  for (const double change : {1e-4, 3e-4}) {
    job.pose(design(sheet, change));
    const Outcome outcome = job.outcome(request(job.solver));
    EXPECT_EQ(faultOf(design(sheet, change), lowest(design(sheet, change), 13), outcome), "");
    EXPECT_EQ(outcome.statistic("Start Vectors"), 13);
    EXPECT_EQ(outcome.statistic("Counting Factorisations"), 1);
    EXPECT_EQ(outcome.statistic("Most Factors Alive"), 1);
    EXPECT_TRUE(outcome.flag("Reused Analysis"));
  }
}
}  // namespace RFDDES::Test

TEST(Series, SoDoesOneOfAComplexOrABucklingOrAnIndefiniteProblem) {
  Posed buckling{grid({15, 13}), true};
  buckling.model.mass = membrane(15, 13, false).mass;
  Posed indefinite{grid({15, 13})};
  for (int i = 0; i < indefinite.model.size; ++i) indefinite.model.stiffness.push_back({i, i, -1});
  const std::vector<Complex> units = mapped(sequence(sheet.model.size), [](int i) { return std::polar(1.0, 0.7 * i); });
  for (const auto& [real, complex] : {std::pair{sheet, true}, {buckling, false}, {indefinite, false}}) {
    const auto posed = [&, isComplex = complex](const Posed& p) { return isComplex ? inComplexUnits(p, units) : p; };
    PosedJob job(posed(real), {});
    job.solveSmallest(7);
    job.pose(posed(design(real, 1e-3)));
    const Outcome outcome = job.solveSmallest(7);
    EXPECT_EQ(faultOf(posed(design(real, 1e-3)), lowest(design(real, 1e-3), 7), outcome), "");
    EXPECT_EQ(outcome.statistic("Counting Factorisations"), 1);
  }
}

TEST(Series, ModesThatEnterFromOutsideAreFoundThoughOrthogonalToTheStart) {
  const auto withPart = [](double stiffness) {
    Model part = grid({5, 4});
    for (Entry& e : part.stiffness) e.value *= stiffness;
    return Posed{joined(grid({18, 17}), part)};
  };
  for (const bool byNumber : {true, false}) {
    PosedJob job(withPart(50), interval(0.01, 0.5));
    // One enters at the top, then more in between, then one under the lowest and one under the interval; and all leave.
    for (const double stiffness : {50.0, 0.7, 0.3, 50.0, 0.05, 50.0, 0.01, 50.0}) {
      const Posed posed = withPart(stiffness);
      job.pose(posed);
      const std::vector<double> expected = byNumber ? lowest(posed, 10) : within(denseSpectrum(posed), 0.01, 0.5);
      EXPECT_EQ(faultOf(posed, expected, byNumber ? job.solveSmallest(10) : job.solve()), "") << stiffness;
    }
  }
}

TEST(Series, WithoutWarmStartsTheAnswerIsThatOfANewSolver) {
  PosedJob job(sheet, Parameters().set("Warm Start", false));
  job.solveSmallest(9);
  job.pose(design(sheet, 0.01));
  const Outcome later = job.solveSmallest(9);
  EXPECT_EQ(later.statistic("Start Vectors"), 0);
  EXPECT_EQ(difference(later.vectors, PosedJob(design(sheet, 0.01), {}).solveSmallest(9).vectors), 0);
}

TEST(Series, AMassThatHasBecomeIndefiniteIsRefused) {
  PosedJob job(sheet, {});
  job.solveSmallest(3);
  Posed spoilt = sheet;
  addSymmetric(spoilt.model.mass, 100, 101, 1);
  job.pose(spoilt);
  EXPECT_THROW(job.solveSmallest(3), InputError);
}

/// A chain whose ends are joined by a spring, which is stored even if it is 0.
Teuchos::RCP<Tpetra::CrsMatrix<double>> ring(int size, double spring) {
  const auto map = Teuchos::rcp(new Map(size, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(MPI_COMM_WORLD))));
  auto matrix = Teuchos::rcp(new Tpetra::CrsMatrix<double>(map, 3));
  for (int k = 0; k < localSize(*map); ++k) {
    const GlobalOrdinal i = map->getGlobalElement(k);
    const std::vector<GlobalOrdinal> columns{(i + size - 1) % size, i, (i + 1) % size};
    const std::vector<double> values{i == 0 ? -spring : -1, 2, i == size - 1 ? -spring : -1};
    matrix->insertGlobalValues(i, 3, values.data(), columns.data());
  }
  matrix->fillComplete();
  return matrix;
}

TEST(Pattern, AStoredZeroBelongsToIt) {
  constexpr int size = 200;
  Job job(diagonal({1}), Parameters().set("Subdomains", 6));
  for (const double spring : {0.0, 0.5, 0.0}) {
    job.solver.setMatrices(ring(size, spring), Teuchos::null);
    Posed posed{grid({size})};
    addSymmetric(posed.model.stiffness, 0, size - 1, -spring);
    const bool isFirst = job.solver.report().eigenvalues.empty();
    const Outcome outcome = job.solveSmallest(4);
    EXPECT_EQ(faultOf(posed, lowest(posed, 4), outcome), "");
    EXPECT_EQ(outcome.flag("Reused Analysis"), !isFirst);
  }
}

TEST(Pattern, FewerEntriesKeepTheAnalysisAndAnyNewOneIsHeeded) {
  PosedJob job(sheet, Parameters().set("Subdomains", 6));
  job.solveSmallest(5);
  job.pose({grid({15, 12})});
  const Outcome fewer = job.solveSmallest(5);
  EXPECT_EQ(faultOf(Posed{grid({15, 12})}, lowest({grid({15, 12})}, 5), fewer), "");
  EXPECT_TRUE(fewer.flag("Reused Analysis"));

  // Within a front, within a subdomain, and across separators.
  int kept = 0;
  constexpr int links = 24;
  for (int k = 0; k < links; ++k) {
    Posed linked = sheet;
    const int first = 37 * k % 130;
    addSpring(linked.model.stiffness, first, k % 2 == 0 ? first + 2 + k : 179 - first / 3, 0.8);
    job.pose(linked);
    const Outcome outcome = job.solveSmallest(5);
    EXPECT_EQ(faultOf(linked, lowest(linked, 5), outcome), "") << k;
    kept += outcome.flag("Reused Analysis") ? 1 : 0;
  }
  EXPECT_GT(kept, 0);
  EXPECT_LT(kept, links);
}

TEST(Pattern, ValuesThatChangeInPlaceAreSeen) {
  const auto matrix = ring(50, 0);
  Solver solver(matrix, Teuchos::null, {});
  const double before = solver.solveSmallest(1).eigenvalues.at(0);
  matrix->resumeFill();
  matrix->scale(3);
  matrix->fillComplete();
  EXPECT_NEAR(solver.solveSmallest(1).eigenvalues.at(0), 3 * before, 1e-9 * before);
}

}  // namespace
}  // namespace RFDDES::Test
