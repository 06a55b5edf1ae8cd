// Runs GoogleTest under MPI: rank 0 prints the usual log, the others their failures, and any failure fails the run.
// If every test has skipped itself, so has the run.
#include <gtest/gtest.h>
#include <mpi.h>

#include <Tpetra_Core.hpp>
#include <cstdlib>
#include <iostream>
#include <sstream>

#ifdef _OPENMP
#include <omp.h>
#endif

namespace {

class FailurePrinter : public testing::EmptyTestEventListener {
 public:
  explicit FailurePrinter(int rank) : rank_(rank) {}

  void OnTestStart(const testing::TestInfo& test) override { test_ = &test; }
  void OnTestEnd(const testing::TestInfo& /*test*/) override { test_ = nullptr; }

  // Failures are printed at once, because a rank that leaves a test early can leave the others waiting for ever.
  void OnTestPartResult(const testing::TestPartResult& result) override {
    if (!result.failed()) return;
    std::ostringstream text;
    text << "[ rank " << rank_ << " ] ";
    if (test_ != nullptr) text << test_->test_suite_name() << '.' << test_->name() << ": ";
    text << result;
    // One write, so that the lines of different ranks do not mix.
    std::cerr << text.str();
  }

 private:
  int rank_;
  const testing::TestInfo* test_ = nullptr;
};

void printOnlyFailures(int rank) {
  testing::TestEventListeners& listeners = testing::UnitTest::GetInstance()->listeners();
  delete listeners.Release(listeners.default_result_printer());
  delete listeners.Release(listeners.default_xml_generator());
  listeners.Append(new FailurePrinter(rank));
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
#ifdef _OPENMP
  // An OpenBLAS on OpenMP ignores OPENBLAS_NUM_THREADS, and its threads spin while they wait. Kokkos keeps its own.
  omp_set_num_threads(1);
#endif
  testing::InitGoogleTest(&argc, argv);
  int rank = 0;
  MPI_Comm_rank(MPI_COMM_WORLD, &rank);
  if (rank != 0) printOnlyFailures(rank);

  const int failedHere = RUN_ALL_TESTS() == 0 ? 0 : 1;
  int failedRanks = 0;
  MPI_Allreduce(&failedHere, &failedRanks, 1, MPI_INT, MPI_SUM, MPI_COMM_WORLD);
  if (rank == 0 && failedRanks > 0) std::cout << "[  FAILED  ] on " << failedRanks << " rank(s)\n";
  if (failedRanks > 0) return EXIT_FAILURE;
  constexpr int skipped = 77;  // As in cmake/MpiTests.cmake.
  const testing::UnitTest& tests = *testing::UnitTest::GetInstance();
  return tests.skipped_test_count() > 0 && tests.successful_test_count() == 0 ? skipped : EXIT_SUCCESS;
}
