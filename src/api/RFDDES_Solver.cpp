#include "RFDDES_Solver.hpp"

#include <AnasaziTypes.hpp>
#include <iomanip>
#include <iostream>
#include <optional>

#include "api/KeptRows.hpp"
#include "api/Lifetime.hpp"
#include "api/ParameterTable.hpp"
#include "api/Starts.hpp"
#include "api/TpetraInput.hpp"
#include "api/TpetraVectors.hpp"
#include "kernels/TpetraBlocks.hpp"
#include "spectrum/Counts.hpp"
#include "spectrum/Driver.hpp"
#include "spectrum/Notes.hpp"
#include "spectrum/ShiftedSolve.hpp"
#include "support/BlasWorkspace.hpp"
#include "support/Failure.hpp"
#include "support/Hash.hpp"
#include "support/OneThread.hpp"
#include "support/Parallel.hpp"
#include "support/Pulse.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

Request oneSide(double shift, int side, long long count) {
  if (count < 1) throw InputError(text("The number of next eigenvalues is ", count, ", but must be at least 1."));
  if (std::isnan(shift)) throw InputError("The shift is not a number.");
  return {-infinity, infinity, count, Which::smallestMagnitude, shift, side};
}

long long certain(const Range& count) {
  if (count[0] < count[1]) throw UncertainCount(count[0], count[1]);
  return count[0];
}

}  // namespace

struct Solver::State {
  TpetraProblem given;
  bool releasesMatrices = false;
  Teuchos::RCP<const Teuchos::Comm<int>> ranks;  ///< Those of A.
  std::optional<std::vector<long long>> rowsToKeep;
  Teuchos::ParameterList parameters;
  Settings settings;
  ProgressHandler progressHandler;
  SliceHandler vectorHandler;
  Keeps handOver = Keeps::inMemory;
  std::vector<std::string> notes;
  std::shared_ptr<const void> eigenproblem;  ///< Anasazi's, if a solver manager owns this solver.
  Comm comm;  ///< One for all solves, so that what the problem has kept from earlier ones answers the same roll calls.
  std::optional<Problem> problem;
  std::optional<std::size_t> fingerprint;  ///< Of what the problem has loaded on this rank.
  Starts starts;
  Monitor monitor;
  Teuchos::RCP<const Map> map;
  Teuchos::RCP<MultiVector> eigenvectors;

  [[nodiscard]] bool onRoot() const { return ranks->getRank() == 0; }

  void print(Anasazi::MsgType kind, const std::string& line) const {
    if ((settings.verbosity & kind) != 0 && onRoot()) std::cout << "RFDDES: " << line << std::endl;
  }

  /// Runs a solve or a count, so that it ends alike on all ranks.
  void run(const std::function<void()>& work) {
    if (given.a.is_null()) throw InputError("The matrices were released. Call setMatrices() first.");
    const OneBlasThread blas;
    constexpr double longestSilence = 3;  // In seconds. A pulse comes only between two steps, so somewhat later.
    const Pulse signOfLife(longestSilence, [this] {
      const std::string& phase = monitor.runningPhase();
      monitor.progress(phase.empty() ? "Still working." : "Still in " + phase + ".");
    });
    if (MPI_Comm raw = Teuchos::getRawMpiComm(*ranks); !problem || !comm.hasRanksOf(raw)) {
      comm = Comm(raw);
      problem.emplace();
      fingerprint.reset();
      starts.last.reset();
    }
    try {
      comm.together(work);
    } catch (const std::exception& error) {
      forgetFailedWork();
      if (isKokkosOutOfMemory(error)) throw OutOfMemory(error.what());
      throw;
    } catch (...) {
      forgetFailedWork();
      throw;
    }
  }

  /// The ranks have stopped at different places, so what they have kept no longer fits together.
  void forgetFailedWork() {
    problem.reset();
    starts.given = Teuchos::null;
    eigenvectors = Teuchos::null;
    monitor.report().converged = false;
  }

  /// Loads the problem, unless it is the same as last time.
  void load(const MemoryDemand& demand, bool isConstrained) {
    TpetraProblem posed = given;
    if (!isConstrained) posed.auxiliary = Teuchos::null;
    if (std::exchange(releasesMatrices, false)) given.a = given.m = given.imaginaryA = given.imaginaryM = Teuchos::null;
    Fingerprint now;
    monitor.phase("RFDDES::Input::check", [&] {
      checkShapes(posed, settings.buckling, comm);
      map = eigenproblem && !vectorHandler ? posed.a->getDomainMap() : mapOfRows(*posed.a, comm);
      now.add(fingerprintOf(posed, *map));
      now.add(std::vector<int>{settings.buckling, settings.subdomains.value_or(0)});
    });
    if (comm.any(std::exchange(fingerprint, now.value) != now.value)) {
      problem->load(
          monitor.phase("RFDDES::Input::check", [&] { return readPencil(posed, settings.buckling, *map, comm); }),
          settings, monitor, demand);
    } else {
      problem->reopen(settings, monitor, demand);
    }
    noteHeldRows(problem->input(), monitor);
  }

  void start(const MemoryDemand& demand, bool isConstrained = true) {
    eigenvectors = Teuchos::null;
    const auto progress = [this](const std::string& line) {
      Pulse::heard();
      print(Anasazi::IterationDetails, line);
      if (progressHandler && onRoot()) progressHandler(line);
    };
    monitor = Monitor(progress, [this](const std::string& line) { print(Anasazi::Debug, line); });
    monitor.report().notes = notes;
    reserveBlasWorkspace(threadCount());
    load(demand, isConstrained);
  }

  [[nodiscard]] Request interval() const {
    if (!settings.lower && !settings.upper) {
      throw InputError(R"(No interval is set: give "Interval Lower" and "Interval Upper".)");
    }
    return {settings.lower.value_or(-infinity), settings.upper.value_or(infinity), std::nullopt};
  }

  void deliver(const std::vector<double>& values, const Delivery::Fill& fill, std::optional<KeptRows>& kept) {
    const auto vectors = Teuchos::rcp(new MultiVector(map, problem->input().form.copies() * values.size(), false));
    {
      const auto host = vectors->getLocalViewHost(Tpetra::Access::OverwriteAll);
      adviseHugePages(host.data(), host.span() * sizeof(double));
      fill(vectorsAsRows(host));
    }
    if (kept) kept->append(*vectors);
    if (!kept && !vectorHandler) eigenvectors = vectors;
    if (!vectorHandler) return;
    comm.rollCall();  // The handler may communicate, so all ranks must come to it or none.
    vectorHandler(values, *vectors);
  }

  /// Runs work that computes no eigenpairs.
  void query(bool isConstrained, const std::function<void()>& work) {
    run([&] {
      start({Keeps::noPairs}, isConstrained);
      work();
      describe(*problem, monitor);
    });
  }

  const Report& solve(const Request& request) {
    run([&] { solveAndReport(request); });
    return monitor.report();
  }

  void solveAndReport(const Request& request) {
    const Traffic before = traffic();
    const long long flopsBefore = flopCounter();
    const Keeps keeps = !settings.computeVectors ? Keeps::values : rowsToKeep ? Keeps::slices : handOver;
    start({keeps, request.count, request.wantsSmallest()});
    std::optional<KeptRows> kept;
    if (rowsToKeep && settings.computeVectors) kept.emplace(*rowsToKeep, *map, comm);
    if (!request.count && settings.which != Which::smallest) {
      monitor.note(R"("Which" was ignored: every eigenvalue in the interval is computed.)");
    }
    if (request.target != settings.target && request.which != Which::smallestMagnitude) {
      monitor.note(R"("Target" was ignored: it goes with a number of eigenvalues, and "Which" = SM.)");
    }
    const Delivery delivery{keeps, [&](const auto& values, const auto& fill) { deliver(values, fill, kept); },
                            kept.has_value()};
    // A second solve of the same problem repeats the first, unless that had a start.
    const bool mayReuse = settings.warmStart &&
                          comm.any(starts.last && (starts.last->hadStart || starts.last->fingerprint != fingerprint));
    Start first =
        monitor.phase("RFDDES::Input::start", [&] { return starts.take(request, *problem, *map, mayReuse, monitor); });
    LastAnswer answer{request, fingerprint.value(), {}, {}, false, !first.estimates.empty()};
    answer.request.form = problem->input().form;
    answer.isLowest = solveRequest(*problem, request, std::move(first), settings, delivery, monitor);
    answer.values = monitor.report().eigenvalues;
    answer.vectors = eigenvectors;
    if (kept) eigenvectors = kept->result();
    if (settings.warmStart) starts.last = std::move(answer);
    monitor.parameter("Convergence Tolerance", settings.tolerance);
    monitor.parameter("Refine", settings.refine);
    monitor.parameter("Schur Solver", settings.schurSolver);
    if (request.count) monitor.parameter("Which", std::string(nameOf(request.which)));
    if (request.count && request.which == Which::smallestMagnitude) monitor.parameter("Target", request.target);
    if (request.side != 0) monitor.parameter("Side", std::string(request.side > 0 ? "above" : "below"));
    monitor.parameter("Problem Type", std::string(settings.buckling ? "buckling" : "plain"));
    monitor.statistic("Complex", problem->input().form.complex);
    if (const Form& form = problem->input().form; !given.auxiliary.is_null()) {
      monitor.statistic("Constraints", static_cast<long long>(form.constraints / form.copies()));
    }
    monitor.statistic("Threads", static_cast<long long>(threadCount()));
    monitor.parameter("Seed", static_cast<long long>(settings.seed));
    const Traffic after = traffic();
    monitor.statistic("Most Messages Sent", comm.max(static_cast<double>(after.messages - before.messages)));
    monitor.statistic("Most Bytes Sent", comm.max(static_cast<double>(after.bytes - before.bytes)));
    describeBalance(static_cast<double>(flopCounter() - flopsBefore));
    summarise(monitor.report());
  }

  void describeBalance(double ownFlops) {
    std::vector<double> flops(comm.size(), 0);
    flops[comm.rank()] = ownFlops;
    comm.sum(flops);
    std::sort(flops.begin(), flops.end());
    monitor.statistic("Most Flops", flops.back());
    monitor.statistic("Median Flops", (flops[(flops.size() - 1) / 2] + flops[flops.size() / 2]) / 2);
  }

  void summarise(const Report& report) const {
    for (const std::string& note : report.notes) print(Anasazi::Warnings, note);
    if (!report.converged) print(Anasazi::Warnings, "Not converged. " + report.reason);
    print(Anasazi::FinalSummary, text(report.converged ? "Converged: " : "Unconverged: ", report.eigenvalues.size(),
                                      report.certifiedCount < 0 ? "" : text(" of ", report.certifiedCount),
                                      " eigenpairs, by ", report.method, "."));
    for (std::size_t j = 0; (settings.verbosity & Anasazi::FinalSummary) != 0 && j < report.eigenvalues.size(); ++j) {
      print(Anasazi::FinalSummary, text(std::scientific, std::setprecision(16), std::setw(24), report.eigenvalues[j],
                                        std::setprecision(1), "  residual ", report.residuals[j]));
    }
    print(Anasazi::OrthoDetails, text("Orthogonality ", report.orthogonality, "."));
    for (const auto& [label, seconds] : report.phases) print(Anasazi::TimingDetails, text(label, " ", seconds, " s"));
  }
};

Solver::Solver(Teuchos::RCP<const Matrix> a, Teuchos::RCP<const Matrix> m, const Teuchos::ParameterList& parameters)
    : state_(std::make_unique<State>()) {
  setMatrices(std::move(a), std::move(m));
  setParameters(parameters);
}

Solver::~Solver() {
  releaseIfSafe(std::move(state_));
}

void Solver::serveAnasazi(std::shared_ptr<const void> eigenproblem) {
  state_->eigenproblem = std::move(eigenproblem);
  state_->starts.givenMayBeUnfit = true;
}

void Solver::setMatrices(Teuchos::RCP<const Matrix> a, Teuchos::RCP<const Matrix> m) {
  if (a.is_null()) throw InputError("The matrix A is null.");
  state_->ranks = a->getComm();
  state_->given = {std::move(a), std::move(m), Teuchos::null, Teuchos::null, state_->given.auxiliary};
}

void Solver::setImaginaryParts(Teuchos::RCP<const Matrix> a, Teuchos::RCP<const Matrix> m) {
  state_->given.imaginaryA = std::move(a);
  state_->given.imaginaryM = std::move(m);
}

void Solver::setAuxiliaryVectors(Teuchos::RCP<const MultiVector> vectors) {
  state_->given.auxiliary = std::move(vectors);
}

void Solver::setStart(Teuchos::RCP<const MultiVector> vectors) {
  state_->starts.given = std::move(vectors);
}

void Solver::setParameters(const Teuchos::ParameterList& parameters) {
  Teuchos::ParameterList merged = state_->parameters;
  merged.setParameters(parameters);
  state_->settings = readSettings(merged);
  state_->parameters = merged;
}

void Solver::setProgressHandler(ProgressHandler handler) {
  state_->progressHandler = std::move(handler);
}

void Solver::setSliceHandler(SliceHandler handler) {
  state_->handOver = handler ? Keeps::slices : Keeps::inMemory;
  state_->vectorHandler = std::move(handler);
}

void Solver::setBatchHandler(SliceHandler handler) {
  state_->handOver = handler ? Keeps::batches : Keeps::inMemory;
  state_->vectorHandler = std::move(handler);
}

void Solver::setKeptRows(std::optional<std::vector<long long>> rows) {
  state_->rowsToKeep = std::move(rows);
}

void Solver::releaseMatricesOnceRead() {
  state_->releasesMatrices = true;
}

void Solver::addNote(std::string note) {
  state_->notes.push_back(std::move(note));
}

bool Solver::hasInterval() const {
  return state_->settings.lower || state_->settings.upper;
}

std::string Solver::which() const {
  return nameOf(state_->settings.which);
}

const Report& Solver::solve() {
  return state_->solve(state_->interval());
}

const Report& Solver::solveSmallest(long long count) {
  if (count < 1) throw InputError(text("The number of smallest eigenvalues is ", count, ", but must be at least 1."));
  return state_->solve({-infinity, infinity, count});
}

const Report& Solver::solveWhich(long long count) {
  if (count < 1) throw InputError(text("NEV is ", count, ", but must be at least 1."));
  const Settings& settings = state_->settings;
  if (settings.target != 0 && settings.which != Which::smallestMagnitude) {
    throw InputError(text(R"("Target" is set, so "Which" must be SM, not )", which(), "."));
  }
  return state_->solve({-infinity, infinity, count, settings.which, settings.target});
}

const Report& Solver::solveNearest(double target, long long count) {
  if (count < 1) throw InputError(text("The number of nearest eigenvalues is ", count, ", but must be at least 1."));
  if (!std::isfinite(target)) throw InputError(text("The target is ", target, ", but must be finite."));
  return state_->solve({-infinity, infinity, count, Which::smallestMagnitude, target});
}

const Report& Solver::solveAbove(double shift, long long count) {
  return state_->solve(oneSide(shift, 1, count));
}

const Report& Solver::solveBelow(double shift, long long count) {
  return state_->solve(oneSide(shift, -1, count));
}

long long Solver::count() {
  State& state = *state_;
  const Request request = state.interval();
  Range range{};
  state.query(true, [&] { range = countInterval(*state.problem, request.lower, request.upper, state.monitor); });
  return state.monitor.report().certifiedCount = certain(range);
}

std::vector<long long> Solver::countBelow(const std::vector<double>& shifts) {
  if (std::any_of(shifts.begin(), shifts.end(), [](double shift) { return std::isnan(shift); }))
    throw InputError("A shift is not a number.");
  State& state = *state_;
  std::vector<Range> ranges;
  state.query(true, [&] { ranges = RFDDES::countBelow(*state.problem, shifts, state.monitor); });
  return mapped(ranges, certain);
}

Teuchos::RCP<MultiVector> Solver::solveShifted(double shift, const MultiVector& loads) {
  if (!std::isfinite(shift)) throw InputError(text("The shift is ", shift, ", but must be finite."));
  State& state = *state_;
  Teuchos::RCP<MultiVector> solution;
  state.query(false, [&] {
    const TpetraVectors vectors(loads, "load", state.problem->input(), *state.map);
    solution = Teuchos::rcp(new MultiVector(loads.getMap(), loads.getNumVectors(), false));
    for (int first = 0; first < vectors.count(); first += panelWidth) {
      const Dense block = vectors.read(first, std::min(panelWidth, vectors.count() - first));
      RFDDES::solveShifted(*state.problem, shift, block, state.monitor);
      vectors.write(block, first, *solution);
    }
  });
  return solution;
}

double Solver::shareDone() const {
  return state_->monitor.shareDone();
}

const Report& Solver::report() const {
  return state_->monitor.report();
}

Teuchos::RCP<MultiVector> Solver::eigenvectors() const {
  return state_->eigenvectors;
}

Teuchos::Array<Teuchos::RCP<Teuchos::Time>> Solver::timers() const {
  return state_->monitor.timers();
}

}  // namespace RFDDES
