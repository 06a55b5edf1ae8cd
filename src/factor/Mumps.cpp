#include "factor/Mumps.hpp"

#include <dmumps_c.h>
#include <zmumps_c.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "support/Failure.hpp"
#include "support/HostState.hpp"
#include "support/Numbers.hpp"
#include "support/Work.hpp"

namespace RFDDES {
namespace {

enum Job { start = -1, finish = -2, analysis = 1, factorisation = 2, solution = 3 };

/// Indices into ICNTL and INFOG, numbered from 1 as in the MUMPS manual.
enum Control {
  errorStream = 1,
  warningStream = 2,
  statisticsStream = 3,
  printLevel = 4,
  columnPermutation = 6,
  ordering = 7,
  scaling = 8,
  sequentialRoot = 13,
  workspacePercent = 14,
  inputDistribution = 18,
  findsNullPivots = 24,
  columnsAtOnce = 27,
};
enum Information { status = 1, statusDetail = 2, negativePivots = 12, nullPivotCount = 28 };

constexpr int generalSymmetric = 2;
constexpr int orderingGiven = 1;
constexpr int entriesDistributed = 3;
constexpr int structurallySingular = -6;
constexpr int numericallySingular = -10;

bool isOutOfMemory(int code) {
  return code == -5 || code == -7 || code == -13;
}

bool needsMoreWorkspace(int code) {
  constexpr std::array codes{-8, -9, -11, -12, -14, -15, -17, -20};
  return std::find(codes.begin(), codes.end(), code) != codes.end();
}

}  // namespace

template <class T>
struct Mumps<T>::Instance {
  using Scalar = std::conditional_t<isComplex<T>, ZMUMPS_COMPLEX, double>;
  std::conditional_t<isComplex<T>, ZMUMPS_STRUC_C, DMUMPS_STRUC_C> data{};

  MUMPS_INT& control(Control index) { return data.icntl[index - 1]; }
  [[nodiscard]] int information(Information index) const { return data.infog[index - 1]; }

  int run(Job job, const Comm& comm) {
    comm.rollCall();
    return call(job);
  }

  int call(Job job) {
    const HostStateGuard host;
    data.job = job;
    if constexpr (isComplex<T>) {
      zmumps_c(&data);
    } else {
      dmumps_c(&data);
    }
    return information(status);
  }

  /// Repeats the job with more workspace, and after `prepare`, until it has enough. Returns the number of repeats.
  template <class Prepare>
  int runWithEnoughWorkspace(Job job, const Comm& comm, const Prepare& prepare) {
    constexpr int mostRepeats = 12;
    constexpr int mostPercent = 1 << 20;  // Twelve repeats stay below it, and those of many calls must not overflow.
    int repeats = 0;
    for (; needsMoreWorkspace(run(job, comm)) && repeats < mostRepeats; ++repeats) {
      control(workspacePercent) = std::min(mostPercent, 2 * control(workspacePercent) + 50);
      prepare();
    }
    return repeats;
  }

  void check(const char* step) const {
    const int code = information(status);
    if (code >= 0) return;
    const std::string where = text(" in its ", step, " of a matrix of order ", data.n, ": INFOG(1) = ", code,
                                   ", INFOG(2) = ", information(statusDetail), ".");
    if (isOutOfMemory(code)) throw OutOfMemory("MUMPS ran out of memory" + where + " Use more nodes.");
    throw std::runtime_error("MUMPS failed" + where);
  }
};

template <class T>
Mumps<T>::Mumps(Comm comm, int relaxation) : comm_(std::move(comm)), instance_(std::make_unique<Instance>()) {
  Instance& mumps = *instance_;
  mumps.data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(comm_.raw()));
  mumps.data.par = 1;
  mumps.data.sym = generalSymmetric;
  mumps.run(start, comm_);
  mumps.check("start");
  for (const Control stream : {errorStream, warningStream, statisticsStream, printLevel}) mumps.control(stream) = 0;
  mumps.control(columnPermutation) = 0;
  mumps.control(ordering) = orderingGiven;
  mumps.control(scaling) = 0;                            // The caller scales.
  mumps.control(sequentialRoot) = isComplex<T> ? 0 : 1;  // ScaLAPACK does not count negative pivots.
  mumps.control(workspacePercent) = relaxation;
  mumps.control(inputDistribution) = entriesDistributed;
}

template <class T>
Mumps<T>::~Mumps() {
  // Ending an instance is collective only in that the ranks compare their job and their status; each frees its own
  // memory. MUMPS takes the communicator anew at every call, so this rank compares with itself, and waits for no other.
  instance_->data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(MPI_COMM_SELF));
  instance_->call(finish);
}

template <class T>
void Mumps<T>::analyse(int size, std::vector<int> rows, std::vector<int> columns, std::vector<int> positions) {
  rows_ = std::move(rows);
  columns_ = std::move(columns);
  auto& data = instance_->data;
  data.n = size;
  data.nnz_loc = static_cast<MUMPS_INT8>(rows_.size());
  data.irn_loc = rows_.data();
  data.jcn_loc = columns_.data();
  data.perm_in = positions.data();
  instance_->run(analysis, comm_);
  data.perm_in = nullptr;
  instance_->check("analysis");
}

template <class T>
bool Mumps<T>::factor(std::vector<T> values) {
  auto& data = instance_->data;
  data.a_loc = reinterpret_cast<typename Instance::Scalar*>(values.data());
  retries_ += instance_->runWithEnoughWorkspace(factorisation, comm_, [] {});
  data.a_loc = nullptr;
  const int code = instance_->information(status);
  if (code == numericallySingular || code == structurallySingular) return false;
  instance_->check("factorisation");
  constexpr int localEliminationFlops = 3;
  countFlops((isComplex<T> ? 4 : 1) * data.rinfo[localEliminationFlops - 1]);
  return true;
}

template <class T>
std::vector<int> Mumps<T>::nullPivots(std::vector<T> values, double threshold) {
  constexpr int nullThreshold = 3;  // Into CNTL. A negative one is absolute.
  auto& data = instance_->data;
  instance_->control(findsNullPivots) = 1;
  data.cntl[nullThreshold - 1] = -threshold;
  if (!factor(std::move(values)) || comm_.rank() > 0) return {};
  return {data.pivnul_list, data.pivnul_list + instance_->information(nullPivotCount)};
}

template <class T>
void Mumps<T>::solve(T* rightHandSides, int count) {
  auto& data = instance_->data;
  data.rhs = reinterpret_cast<typename Instance::Scalar*>(rightHandSides);
  data.nrhs = count;
  data.lrhs = data.n;
  // A failed attempt may have overwritten some columns. Part of the workspace was fixed by the factorisation, so a
  // repeat also takes fewer columns at once, which need less.
  const std::size_t entries = comm_.rank() == 0 ? static_cast<std::size_t>(data.n) * count : 0;
  const std::vector<T> intact(rightHandSides, rightHandSides + entries);
  int columns = count;
  retries_ += instance_->runWithEnoughWorkspace(solution, comm_, [&] {
    std::copy(intact.begin(), intact.end(), rightHandSides);
    columns = std::max(1, columns / 2);
    instance_->control(columnsAtOnce) = columns;
  });
  instance_->check("solution");
}

template <class T>
int Mumps<T>::negatives() const {
  return instance_->information(negativePivots);
}

template class Mumps<double>;
template class Mumps<Complex>;

}  // namespace RFDDES
