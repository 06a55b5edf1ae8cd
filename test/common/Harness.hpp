// Runs the public solver on a model, and judges its answer by the promises in the README.
#pragma once

#include <mpi.h>

#include <Teuchos_ParameterList.hpp>
#include <string>
#include <vector>

#include "RFDDES_Solver.hpp"
#include "common/Models.hpp"

namespace RFDDES::Test {

using Parameters = Teuchos::ParameterList;

Parameters interval(double lower, double upper, const std::string& method = "auto");

/// Null if there are no entries. The rows are spread evenly.
Teuchos::RCP<const Matrix> tpetraMatrix(const Entries& entries, int size, MPI_Comm comm = MPI_COMM_WORLD);
/// All rows, on every rank.
Dense gathered(const MultiVector& vectors);

struct Outcome {
  Report report;
  Dense vectors;

  /// These fail the test if the report lacks the name.
  [[nodiscard]] long long parameter(const std::string& name) const;
  [[nodiscard]] long long statistic(const std::string& name) const;
  [[nodiscard]] double measure(const std::string& name) const;
  [[nodiscard]] bool flag(const std::string& name) const;
  [[nodiscard]] bool hasNote(const std::string& words) const;
};

/// A solver on a model.
class Job {
 public:
  Job(const Model& model, const Parameters& parameters, MPI_Comm comm = MPI_COMM_WORLD);
  Outcome solve() { return outcome(solver.solve()); }
  Outcome solveSmallest(long long count) { return outcome(solver.solveSmallest(count)); }
  Outcome solveWhich(long long count) { return outcome(solver.solveWhich(count)); }
  /// Adds the vectors to the report of the last solve.
  [[nodiscard]] Outcome outcome(const Report& report) const;

  Solver solver;
};

/// Empty if the values are the expected ones and the vectors belong to them; otherwise the first fault. A residual
/// may have any part along the columns of `reactions`.
std::string faultOf(const Model& model, const std::vector<double>& expected, const std::vector<double>& values,
                    const View& vectors, double tolerance = 1e-8, const View& reactions = {});
/// The same, and the report must say so.
std::string faultOf(const Model& model, const std::vector<double>& expected, const Outcome& outcome,
                    double tolerance = 1e-8);
/// Solves for an interval, and judges the answer against the part of `spectrum` in it.
std::string faultOfSolving(const Model& model, const std::vector<double>& spectrum, const Parameters& parameters);

/// The message of the InputError that solving throws.
std::string refusalOf(const Model& model, const Parameters& parameters);

int worldSize();

}  // namespace RFDDES::Test
