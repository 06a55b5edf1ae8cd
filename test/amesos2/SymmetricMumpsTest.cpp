// The installed Amesos2 solver, through Amesos2's interface alone.
#include <gtest/gtest.h>

#include <Amesos2_KLU2.hpp>
#include <Tpetra_Core.hpp>
#include <cmath>
#include <numeric>
#include <sstream>

#include "RFDDES_Errors.hpp"
#include "RFDDES_SymmetricMumps.hpp"
#include "common/Harness.hpp"
#include "common/Reference.hpp"
#include "support/Compatibility.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

using Matrix = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;
using AnySolver = Amesos2::Solver<Matrix, Vectors>;
using Teuchos::RCP;
using Teuchos::rcp;

constexpr int across = 23;
constexpr int along = 19;
constexpr int size = across * along;

RCP<const Map> inBlocks(int rows = size) {
  return rcp(new Map(rows, 0, Tpetra::getDefaultComm()));
}

/// Row i has the index `spacing` * i + base, and the ranks get the rows in turn.
RCP<const Map> inTurn(int spacing = 1, int base = 0) {
  const auto comm = Tpetra::getDefaultComm();
  std::vector<GlobalOrdinal> indices;
  for (int i = size - 1 - comm->getRank(); i >= 0; i -= comm->getSize()) indices.push_back(spacing * i + base);
  return rcp(new Map(size, Teuchos::arrayViewFromVector(std::as_const(indices)), base, comm));
}

/// `weight` times the five-point Laplacian, less a shift.
RCP<Matrix> shiftedGrid(const RCP<const Map>& map, double shift, double weight = 1, bool upperOnly = false) {
  const GlobalOrdinal base = map->getIndexBase();
  const GlobalOrdinal spacing = (map->getMaxAllGlobalIndex() - base) / (size - 1);
  auto matrix = rcp(new Matrix(map, 5));
  for (int k = 0; k < localSize(*map); ++k) {
    const GlobalOrdinal row = map->getGlobalElement(k);
    const GlobalOrdinal i = (row - base) / spacing;
    const auto put = [&](bool present, int offset, double value) {
      const GlobalOrdinal column = row + spacing * offset;
      if (present && (offset >= 0 || !upperOnly)) matrix->insertGlobalValues(row, 1, &value, &column);
    };
    put(true, 0, 4 * weight - shift);
    put(i % across > 0, -1, -weight);
    put(i % across < across - 1, 1, -weight);
    put(i >= across, -across, -weight);
    put(i + across < size, across, -weight);
  }
  matrix->fillComplete();
  return matrix;
}

RCP<Vectors> randomVectors(const RCP<const Map>& map, int count) {
  auto vectors = rcp(new Vectors(map, count));
  vectors->randomize();
  return vectors;
}

double relativeDistance(const Vectors& a, const Vectors& b) {
  Vectors difference(a, Teuchos::Copy);
  difference.update(-1, b, 1);
  Teuchos::Array<double> errors(static_cast<int>(a.getNumVectors()));
  Teuchos::Array<double> norms(errors);
  difference.norm2(errors());
  b.norm2(norms());
  double worst = 0;
  for (int j = 0; j < errors.size(); ++j) worst = errors[j] / norms[j] <= worst ? worst : errors[j] / norms[j];
  return worst;
}

RCP<Vectors> onEachRank(const Vectors& vectors) {
  const auto everywhere = rcp(new Map(size, 0, vectors.getMap()->getComm(), Tpetra::LocallyReplicated));
  auto copies = rcp(new Vectors(everywhere, vectors.getNumVectors()));
  copies->doImport(vectors, Tpetra::Import<>(vectors.getMap(), everywhere), Tpetra::INSERT);
  copies->replaceMap(contiguousMap(thisRankAlone(), size));
  return copies;
}

/// Each rank solves alone: on several, the KLU2 of Trilinos 13.2 returns vectors that are no solutions.
RCP<Vectors> byKlu2(double shift, const RCP<Vectors>& b) {
  auto x = rcp(new Vectors(b->getMap(), b->getNumVectors()));
  Amesos2::KLU2<Matrix, Vectors>(shiftedGrid(b->getMap(), shift), x, b)
      .symbolicFactorization()
      .numericFactorization()
      .solve();
  return x;
}

template <class Value>
void set(AnySolver& solver, const char* name, const Value& value) {
  const auto list = Teuchos::parameterList("Amesos2");
  list->sublist("SymmetricMumps").set(name, value);
  solver.setParameters(list);
}

int below(double shift) {
  return length(within(gridSpectrum({across, along}), 0, shift));
}

/// With MUMPS on rank 0, and on all ranks.
class SymmetricMumpsOn : public testing::TestWithParam<int> {
 protected:
  static std::unique_ptr<SymmetricMumps<>> solverFor(const RCP<const Matrix>& matrix) {
    auto solver = std::make_unique<SymmetricMumps<>>(matrix);
    set(*solver, "Largest On One Rank", GetParam());
    return solver;
  }

  /// The negative eigenvalues of D A D, where D spreads over so many decades; or -1 if it is refused as singular.
  static int negativesOf(Entries entries, int order, double decades) {
    const auto scale = [&](int i) { return std::pow(10, decades * (evenlySpread(i) - 0.5)); };
    for (Entry& entry : entries) entry.value *= scale(entry.row) * scale(entry.column);
    const auto solver = solverFor(Teuchos::rcp_dynamic_cast<const Matrix>(tpetraMatrix(entries, order), true));
    try {
      solver->numericFactorization();
    } catch (const SingularMatrixError&) {
      return -1;
    }
    return solver->negativeEigenvalues();
  }
};

/// Adds the unknown `multiplier`, which ties two others.
void addTie(Entries& entries, int multiplier, int first, int second, double weight) {
  addSymmetric(entries, multiplier, first, 0.3 * weight);
  addSymmetric(entries, multiplier, second, -0.7 * weight);
}

TEST_P(SymmetricMumpsOn, RefusesWhatIsSingularToRoundingAtAnyScale) {
  const Model free = membrane(9, 7, true);
  Model beside = joined(grid({across}), free);
  beside.stiffness.push_back({0, 0, 1e36});
  Model tiedTwice = membrane(9, 7, false);
  for (const double weight : {1.0, 1.7}) addTie(tiedTwice.stiffness, tiedTwice.size++, 3, 40, weight);
  for (const double decades : {0, 6, 30}) {
    for (const Model& model : {free, beside, tiedTwice}) {
      EXPECT_EQ(negativesOf(model.stiffness, model.size, decades), -1) << model.size << " rows, " << decades;
    }
  }
  for (const int k : {0, 17, 100}) {
    const auto matrix = shiftedGrid(inTurn(), gridSpectrum({across, along})[k]);
    const auto solver = solverFor(matrix);
    EXPECT_THROW(solver->numericFactorization(), SingularMatrixError) << k;
    solver->setImaginaryPart(matrix);
    EXPECT_THROW(solver->symbolicFactorization().numericFactorization(), SingularMatrixError) << k;
    set(*solver, "Check Singularity", false);
    EXPECT_NO_THROW(solver->numericFactorization()) << k;
  }
}

TEST_P(SymmetricMumpsOn, TakesWhatIsRegularAtAnyScale) {
  Model held = membrane(9, 7, true);
  for (const int i : {0, 31}) held.stiffness.push_back({i, i, 1e36});
  Model tied = held;
  addTie(tied.stiffness, tied.size++, 3, 40, 1e20);
  addTie(tied.stiffness, tied.size++, 31, 41, 1e-9);
  Model nearlyFree = membrane(9, 7, true);
  nearlyFree.stiffness.push_back({5, 5, 1e-10});
  for (const double decades : {0, 6, 30}) {
    EXPECT_EQ(negativesOf(held.stiffness, held.size, decades), 0) << decades;
    EXPECT_EQ(negativesOf(tied.stiffness, tied.size, decades), 2) << decades;
    EXPECT_EQ(negativesOf(nearlyFree.stiffness, nearlyFree.size, decades), 0) << decades;
  }
  const auto solver = solverFor(shiftedGrid(inTurn(), gridSpectrum({across, along})[17] + 1e-12));
  solver->numericFactorization();
  EXPECT_EQ(solver->negativeEigenvalues(), 18);
}

TEST_P(SymmetricMumpsOn, AgreesWithKlu2ShiftAfterShiftOnOneAnalysis) {
  const auto map = inBlocks();
  const auto mumps = solverFor(shiftedGrid(map, 0));
  AnySolver& solver = *mumps;
  solver.symbolicFactorization();
  int solves = 0;
  for (const double shift : {0.0, 1.3, 4.01}) {
    const RCP<const Matrix> matrix = shiftedGrid(map, shift);
    solver.setA(matrix, Amesos2::SYMBFACT);
    solver.numericFactorization();
    EXPECT_EQ(mumps->negativeEigenvalues(), below(shift));

    const auto b = randomVectors(map, ++solves);
    Vectors x(map, solves);
    solver.solve(&x, b.get());
    EXPECT_LT(relativeDistance(*onEachRank(x), *byKlu2(shift, onEachRank(*b))), 1e-10);
    EXPECT_EQ(solver.getStatus().getNumPreOrder(), 1);
    EXPECT_EQ(solver.getStatus().getNumSymbolicFact(), 1);
    EXPECT_EQ(solver.getStatus().getNumSolve(), 1);
    EXPECT_GT(solver.getStatus().getNnzLU(), 3U * size);
  }
  std::ostringstream timers;
  solver.printTiming(*Teuchos::fancyOStream(Teuchos::rcpFromRef(timers)), Teuchos::VERB_HIGH);
  if (map->getComm()->getRank() == 0) {
    EXPECT_NE(timers.str().find("SymmetricMumps : Time for num fact"), std::string::npos);
    EXPECT_EQ(timers.str().find("Time for num fact = 0 "), std::string::npos);
  }
}

TEST_P(SymmetricMumpsOn, ALargerPivotThresholdGivesASmallerResidual) {
  const auto map = inBlocks();
  const auto matrix = shiftedGrid(map, 4 - 1e-6);
  const auto solver = solverFor(matrix);
  set(*solver, "Check Singularity", false);
  Vectors b(map, 1);
  matrix->apply(*randomVectors(map, 1), b);
  const auto residualWith = [&](double threshold) {
    set(*solver, "Pivot Threshold", threshold);
    solver->numericFactorization();
    Vectors x(map, 1);
    solver->solve(&x, &b);
    Vectors product(map, 1);
    matrix->apply(x, product);
    return relativeDistance(product, b);
  };
  EXPECT_GT(residualWith(1e-9), 1e-12);
  EXPECT_LT(residualWith(0.5), 1e-14);
  EXPECT_THROW(set(*solver, "Pivot Threshold", 0.6), Teuchos::Exceptions::InvalidParameterValue);
}

TEST_P(SymmetricMumpsOn, TakesAnyMapAndOneTriangle) {
  for (const auto& map : {inTurn(), inTurn(3, 1)}) {
    for (const bool upperOnly : {false, true}) {
      const auto solver = solverFor(shiftedGrid(map, 1.3, 1, upperOnly));
      if (upperOnly) set(*solver, "Stored Entries", std::string("Once"));
      const auto expected = randomVectors(map, 3);
      const auto x = rcp(new Vectors(map, 3));
      shiftedGrid(map, 1.3)->apply(*expected, *x);
      solver->setB(x);
      solver->setX(x);
      solver->solve();
      EXPECT_LT(relativeDistance(*x, *expected), 1e-10);
      EXPECT_EQ(solver->negativeEigenvalues(), below(1.3));
    }
  }
}

TEST_P(SymmetricMumpsOn, SolvesAComplexMatrixGivenAsTwoRealOnes) {
  const auto map = inTurn();
  const auto real = shiftedGrid(map, 1.3);
  const auto imaginary = shiftedGrid(map, -0.5, 0.1);
  const auto expected = randomVectors(map, 2);
  Vectors x(map, 2);
  real->apply(*expected, x);
  imaginary->apply(*expected->getVector(1), *x.getVectorNonConst(0), Teuchos::NO_TRANS, -1, 1);
  imaginary->apply(*expected->getVector(0), *x.getVectorNonConst(1), Teuchos::NO_TRANS, 1, 1);
  const auto solver = solverFor(real);
  solver->setImaginaryPart(imaginary);
  solver->solve(&x, &x);
  EXPECT_LT(relativeDistance(x, *expected), 1e-12);
  EXPECT_THROW(std::ignore = solver->negativeEigenvalues(), std::logic_error);
  EXPECT_THROW(solver->solve(x.getVectorNonConst(0).get(), x.getVector(0).get()), InputError);
}

TEST_P(SymmetricMumpsOn, RefusesOnEveryRankAndGoesOn) {
  const auto map = inBlocks();
  const auto solver = solverFor(shiftedGrid(map, 0, 0));
  EXPECT_THROW(solver->numericFactorization(), SingularMatrixError);
  solver->setA(shiftedGrid(map, NAN), Amesos2::SYMBFACT);
  EXPECT_THROW(solver->numericFactorization(), InputError);
  const auto empty = rcp(new Matrix(map, 1));
  empty->fillComplete();
  solver->setA(empty, Amesos2::SYMBFACT);
  EXPECT_THROW(solver->numericFactorization(), InputError);
  EXPECT_THROW(set(*solver, "Stored Entries", std::string("upper")), std::logic_error);
  EXPECT_THROW(set(*solver, "No Such Parameter", 1), std::logic_error);

  solver->setA(shiftedGrid(map, 1.3));
  solver->setOrdering({0, 0});
  EXPECT_THROW(solver->preOrdering(), InputError);
  std::vector<int> order(size);
  std::iota(order.rbegin(), order.rend(), 0);
  solver->setOrdering(order);
  solver->numericFactorization();
  EXPECT_EQ(solver->negativeEigenvalues(), below(1.3));
  Vectors tooShort(inBlocks(size - 1), 1);
  EXPECT_THROW(solver->solve(&tooShort, &tooShort), std::invalid_argument);
}

INSTANTIATE_TEST_SUITE_P(Ranks, SymmetricMumpsOn, testing::Values(size, 0));

}  // namespace
}  // namespace RFDDES::Test
