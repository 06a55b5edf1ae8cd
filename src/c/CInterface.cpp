#include <algorithm>
#include <memory>
#include <string>

#include "api/Lifetime.hpp"
#include "c/Libraries.hpp"
#include "c/Session.hpp"
#include "c/Status.hpp"
#include "c/rfddes.h"

struct rfddes_solver {
  std::shared_ptr<RFDDES::Session> session;
  std::string message;
};

namespace {

using RFDDES::failed;
using RFDDES::InputError;
using RFDDES::Session;
using RFDDES::Solver;
using RFDDES::statusOf;

thread_local std::string messageWithoutSolver;

template <class Work>
int call(rfddes_solver* solver, const Work& work) noexcept {
  if (solver == nullptr) return failed(messageWithoutSolver, RFDDES_BAD_INPUT, "The solver is null.");
  return statusOf(solver->message, [&] {
    if (RFDDES::mpiHasEnded()) throw std::runtime_error("MPI has been finalised.");
    work(*solver->session);
  });
}

template <class T>
T* required(T* pointer, const char* what) {
  if (pointer == nullptr) throw InputError(std::string(what) + " is null.");
  return pointer;
}

int create(rfddes_solver** solver, std::optional<int> comm) {
  return statusOf(messageWithoutSolver, [&] {
    *required(solver, "The place for the solver") = nullptr;
    *solver = new rfddes_solver{std::make_shared<Session>(comm), {}};
  });
}

template <class T>
void set(Session& session, const char* name, const T& value) {
  session.setParameters(Teuchos::ParameterList().set(required(name, "The name of the parameter"), value));
}

template <class Work>
int solve(rfddes_solver* solver, const Work& work, const Session::Interval& interval = std::nullopt) {
  const int status = call(solver, [&](Session& session) { session.solve(work, interval); });
  if (status != RFDDES_SUCCESS) return status;
  const RFDDES::Report& report = *solver->session->report();
  return report.converged ? status : failed(solver->message, RFDDES_UNCONVERGED, report.reason.c_str());
}

const RFDDES::Report& answerOf(const Session& session) {
  if (session.report() == nullptr) throw InputError("There is no answer: the last solve failed, or there was none.");
  return *session.report();
}

int copyList(rfddes_solver* solver, std::vector<double> RFDDES::Report::*member, double* target) {
  return call(solver, [&](const Session& session) {
    const std::vector<double>& list = answerOf(session).*member;
    if (!list.empty()) std::copy(list.begin(), list.end(), required(target, "The array"));
  });
}

}  // namespace

int rfddes_create(rfddes_solver** solver) {
  return create(solver, std::nullopt);
}

int rfddes_create_distributed(rfddes_solver** solver, int comm) {
  return create(solver, comm);
}

void rfddes_destroy(rfddes_solver* solver) {
  if (solver == nullptr) return;
  statusOf(messageWithoutSolver, [&] { RFDDES::releaseIfSafe(std::move(solver->session)); });
  delete solver;
}

const char* rfddes_message(const rfddes_solver* solver) {
  return (solver == nullptr ? messageWithoutSolver : solver->message).c_str();
}

int rfddes_set_matrix(rfddes_solver* solver, int which, int size, int count, const int* starts, const int* indices,
                      const double* values, int layout) {
  return call(solver, [&](Session& session) {
    session.setMatrix(which, {size, count, starts, indices, values, layout});
  });
}

int rfddes_set_auxiliary(rfddes_solver* solver, int count, const double* vectors, int layout) {
  return call(solver, [&](Session& session) { session.setAuxiliary(count, vectors, layout); });
}

int rfddes_set_start(rfddes_solver* solver, int count, const double* vectors, int layout) {
  return call(solver, [&](Session& session) { session.setStart(count, vectors, layout); });
}

int rfddes_set_rows(rfddes_solver* solver, int count, const int* rows, int layout) {
  return call(solver, [&](Session& session) { session.setRows(count, rows, layout); });
}

int rfddes_release_matrices(rfddes_solver* solver) {
  return call(solver, [](Session& session) { session.releaseMatrices(); });
}

int rfddes_set_real(rfddes_solver* solver, const char* name, double value) {
  return call(solver, [&](Session& session) { set(session, name, value); });
}

int rfddes_set_integer(rfddes_solver* solver, const char* name, int value) {
  return call(solver, [&](Session& session) {
    const bool isFlag = name != nullptr && RFDDES::validParameters()->isType<bool>(name);
    isFlag ? set(session, name, value != 0) : set(session, name, value);
  });
}

int rfddes_set_string(rfddes_solver* solver, const char* name, const char* value) {
  return call(solver, [&](Session& session) { set(session, name, std::string(required(value, "The value"))); });
}

int rfddes_reset_parameters(rfddes_solver* solver) {
  return call(solver, [](Session& session) { session.resetParameters(); });
}

int rfddes_set_progress(rfddes_solver* solver, rfddes_progress progress, void* context) {
  return call(solver, [&](Session& session) { session.setProgress(progress, context); });
}

int rfddes_solve(rfddes_solver* solver, double lower, double upper) {
  return solve(
      solver, [](Solver& own) { own.solve(); }, std::array{lower, upper});
}

int rfddes_solve_smallest(rfddes_solver* solver, int count) {
  return solve(solver, [=](Solver& own) { own.solveSmallest(count); });
}

int rfddes_solve_nearest(rfddes_solver* solver, double target, int count) {
  return solve(solver, [=](Solver& own) { own.solveNearest(target, count); });
}

int rfddes_solve_above(rfddes_solver* solver, double shift, int count) {
  return solve(solver, [=](Solver& own) { own.solveAbove(shift, count); });
}

int rfddes_solve_below(rfddes_solver* solver, double shift, int count) {
  return solve(solver, [=](Solver& own) { own.solveBelow(shift, count); });
}

int rfddes_solve_which(rfddes_solver* solver, int count) {
  return solve(solver, [=](Solver& own) { own.solveWhich(count); });
}

int rfddes_count(rfddes_solver* solver, double lower, double upper, int* count) {
  return call(solver, [&](Session& session) {
    const long long counted = session.count(lower, upper);
    *required(count, "The place for the count") = static_cast<int>(counted);
  });
}

int rfddes_count_below(rfddes_solver* solver, int count, const double* shifts, int* counts) {
  return call(solver, [&](Session& session) { session.countBelow(count, shifts, counts); });
}

int rfddes_solve_shifted(rfddes_solver* solver, double shift, int count, const double* loads, double* solutions,
                         int layout) {
  return call(solver, [&](Session& session) { session.solveShifted(shift, count, loads, solutions, layout); });
}

int rfddes_pairs(const rfddes_solver* solver) {
  const RFDDES::Report* report = solver == nullptr ? nullptr : solver->session->report();
  return report == nullptr ? 0 : static_cast<int>(report->eigenvalues.size());
}

int rfddes_get_values(rfddes_solver* solver, double* values) {
  return copyList(solver, &RFDDES::Report::eigenvalues, values);
}

int rfddes_get_residuals(rfddes_solver* solver, double* residuals) {
  return copyList(solver, &RFDDES::Report::residuals, residuals);
}

int rfddes_get_vectors(rfddes_solver* solver, double* vectors) {
  return call(solver, [&](const Session& session) {
    if (!answerOf(session).eigenvalues.empty()) session.copyVectors(vectors);
  });
}

int rfddes_take_vectors(rfddes_solver* solver, double* vectors) {
  return call(solver, [&](Session& session) {
    if (!answerOf(session).eigenvalues.empty()) session.takeVectors(vectors);
  });
}

const char* rfddes_report(const rfddes_solver* solver) {
  return solver == nullptr ? "" : solver->session->json().c_str();
}
