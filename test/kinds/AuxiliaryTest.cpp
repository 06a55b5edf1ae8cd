#include <gtest/gtest.h>

#include <Tpetra_MultiVector.hpp>
#include <cmath>

#include "common/Kinds.hpp"

namespace RFDDES::Test {
namespace {

std::vector<double> wave(int size, double frequency) {
  return mapped(sequence(size), [frequency](int i) { return std::cos(frequency * i * i); });
}

TEST(Auxiliary, EveryMethodSolvesInTheComplementOfAnyVectors) {
  const Model sheet = membrane(15, 12, false);
  const Posed posed{sheet, false, false, {wave(sheet.size, 0), wave(sheet.size, 1e-3), wave(sheet.size, 0.7)}};
  const std::vector<double> expected = within(denseSpectrum(posed), 0, 2);
  for (const char* method : {"auto", "rf-ddes", "rf-krylov", "amls"}) {
    PosedJob job(posed, interval(0, 2, method), MPI_COMM_WORLD, true);
    const Outcome outcome = job.solve();
    EXPECT_EQ(faultOf(posed, expected, outcome), "") << method;
    EXPECT_EQ(outcome.statistic("Constraints"), 3);
    EXPECT_EQ(job.solver.count(), length(expected));
  }
  PosedJob grouped(posed, interval(0, 2).set("Slices", 3).set("Slice Groups", worldSize()));
  EXPECT_EQ(faultOf(posed, expected, grouped.solve()), "");
}

TEST(Auxiliary, ARigidModeIsLeftOut) {
  const Posed posed{membrane(14, 11, true), false, false, {wave(14 * 11, 0)}};
  const std::vector<double> spectrum = membraneSpectrum(14, 11, true);
  EXPECT_EQ(faultOf(posed, {spectrum.begin() + 1, spectrum.begin() + 7}, PosedJob(posed, {}).solveSmallest(6)), "");
}

TEST(Auxiliary, TheyMayComeOnAnotherMap) {
  const Posed posed{grid({9, 8}), false, false, {wave(72, 0.1)}};
  Job job(posed.model, interval(0, 1));
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  std::vector<Tpetra::Map<>::global_ordinal_type> rows;
  for (int i = 71 - rank; i >= 0; i -= worldSize()) rows.push_back(i);
  const auto comm = tpetraVectors(posed.auxiliary)->getMap()->getComm();
  const auto vectors =
      Teuchos::rcp(new MultiVector(Teuchos::rcp(new Tpetra::Map<>(72, rows.data(), length(rows), 0, comm)), 1));
  for (const auto row : rows) vectors->replaceGlobalValue(row, 0, posed.auxiliary[0][row]);
  job.solver.setAuxiliaryVectors(vectors);
  EXPECT_EQ(faultOf(posed, within(denseSpectrum(posed), 0, 1), job.solve()), "");
}

TEST(Auxiliary, BadOnesAreRefusedAndAFullSetLeavesNothing) {
  Job job(grid({3}), interval(0, 10));
  job.solver.setAuxiliaryVectors(tpetraVectors({{1, 2}}));
  EXPECT_THROW(job.solve(), InputError);
  job.solver.setAuxiliaryVectors(tpetraVectors({{1, infinity, 0}}));
  EXPECT_THROW(job.solve(), InputError);
  job.solver.setAuxiliaryVectors(tpetraVectors({{1, 0, 0}, {1, 1, 0}, {1, 1, 1}}));
  EXPECT_EQ(faultOf(grid({3}), {}, job.solve()), "");
}

}  // namespace
}  // namespace RFDDES::Test
