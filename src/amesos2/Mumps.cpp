#include "amesos2/Mumps.hpp"

#include <dmumps_c.h>
#include <zmumps_c.h>

#include <algorithm>
#include <array>
#include <stdexcept>

#include "amesos2/ComplexColumns.hpp"
#include "kernels/Exchange.hpp"
#include "support/Failure.hpp"
#include "support/HostState.hpp"
#include "support/Lists.hpp"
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
  analysesBlocks = 15,
  inputDistribution = 18,
  loadDistribution = 20,
  solutionDistribution = 21,
  findsNullPivots = 24,
  columnsAtOnce = 27,
};
enum Information { status = 1, statusDetail = 2, negativePivots = 12, nullPivotCount = 28, allFactorEntries = 29 };
/// Into INFO, which is of one rank.
enum LocalInformation { ownFactorEntries = 9, ownPivots = 23 };

constexpr int generalSymmetric = 2;
constexpr int orderingGiven = 1;
constexpr int entriesDistributed = 3;
constexpr int loadsDistributed = 10;
constexpr int structurallySingular = -6;
constexpr int numericallySingular = -10;

/// MUMPS gives large counts as negative numbers of millions.
double counted(int code) {
  return code < 0 ? -1e6 * code : code;
}

std::vector<int> fromOne(std::vector<int> numbers) {
  for (int& number : numbers) ++number;
  return numbers;
}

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
    int repeats = 0;
    for (; needsMoreWorkspace(run(job, comm)) && repeats < mostRepeats; ++repeats) {
      control(workspacePercent) = std::min(mostWorkspacePercent, 2 * control(workspacePercent) + 50);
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
Mumps<T>::Mumps(Comm comm, int percent) : comm_(std::move(comm)), instance_(std::make_unique<Instance>()) {
  Instance& mumps = *instance_;
  mumps.data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(comm_.raw()));
  mumps.data.par = 1;
  mumps.data.sym = generalSymmetric;
  mumps.run(start, comm_);
  mumps.check("start");
  for (const Control stream : {errorStream, warningStream, statisticsStream, printLevel}) mumps.control(stream) = 0;
  mumps.control(columnPermutation) = 0;
  mumps.control(scaling) = 0;                            // The caller scales.
  mumps.control(sequentialRoot) = isComplex<T> ? 0 : 1;  // ScaLAPACK does not count negative pivots.
  mumps.control(workspacePercent) = percent;
  mumps.control(inputDistribution) = entriesDistributed;
  mumps.control(loadDistribution) = loadsDistributed;
  mumps.control(solutionDistribution) = 1;
  // MUMPS has no control for this. By itself it leaves a front below order 800 to one rank.
  constexpr int leastForScalapack = 37;  // Into KEEP.
  mumps.data.keep[leastForScalapack - 1] = smallestSpreadFront;
}

template <class T>
Mumps<T>::~Mumps() {
  // Ending an instance is collective only in that the ranks compare their job and their status; each frees its own
  // memory. MUMPS takes the communicator anew at every call, so this rank compares with itself, and waits for no other.
  instance_->data.comm_fortran = static_cast<MUMPS_INT>(MPI_Comm_c2f(MPI_COMM_SELF));
  instance_->call(finish);
}

template <class T>
void Mumps<T>::analyse(int size, std::vector<int> rows, std::vector<int> columns, const std::vector<int>* order) {
  rows_ = fromOne(std::move(rows));
  columns_ = fromOne(std::move(columns));
  // MUMPS gives ScaLAPACK a front only if it has a few children. So some more unknowns hang on the first, by zeros:
  // enough that a few are left when version 5.9 has merged them.
  constexpr int children = 32;
  const bool spreads = comm_.size() > 1 && goesToScalapack(order == nullptr, isComplex<T>, size);
  size_ = size;
  ownEntries_ = rows_.size();
  // Told that the rows are one block, each rank shrinks its own entries to those of a tiny graph.
  std::vector<MUMPS_INT> blocks = spreads ? std::vector{1, 2, size + 1} : std::vector{1, size + 1};
  for (int child = size + 1; spreads && child <= size + children; ++child) {
    blocks.push_back(child + 1);
    if (comm_.rank() > 0) continue;
    rows_.insert(rows_.end(), {child, child});
    columns_.insert(columns_.end(), {1, child});
  }
  auto& data = instance_->data;
  data.n = blocks.back() - 1;
  data.nnz_loc = static_cast<MUMPS_INT8>(rows_.size());
  data.irn_loc = rows_.data();
  data.jcn_loc = columns_.data();
  std::vector<int> positions = order != nullptr ? fromOne(inverse(*order)) : std::vector<int>();
  instance_->control(ordering) = order != nullptr ? orderingGiven : 0;
  instance_->control(analysesBlocks) = order != nullptr ? 0 : 1;
  data.perm_in = order != nullptr ? positions.data() : nullptr;
  data.nblk = order != nullptr ? 0 : length(blocks) - 1;
  data.blkptr = order != nullptr ? nullptr : blocks.data();
  instance_->run(analysis, comm_);
  data.perm_in = data.blkptr = nullptr;
  instance_->check("analysis");
}

template <class T>
bool Mumps<T>::hasPattern(const std::vector<int>& rows, const std::vector<int>& columns) const {
  const auto same = [](int given, int kept) { return given + 1 == kept; };
  return rows.size() == ownEntries_ && std::equal(rows.begin(), rows.end(), rows_.begin(), same) &&
         std::equal(columns.begin(), columns.end(), columns_.begin(), same);
}

template <class T>
bool Mumps<T>::factor(std::vector<T> values, double pivotThreshold) {
  constexpr int relativeThreshold = 1;  // Into CNTL.
  auto& data = instance_->data;
  data.cntl[relativeThreshold - 1] = pivotThreshold;
  while (values.size() < rows_.size()) values.insert(values.end(), {0, 1});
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
  return mapped(sequence(instance_->information(nullPivotCount)), [&](int k) { return data.pivnul_list[k] - 1; });
}

template <class T>
void Mumps<T>::solve(const View& vectors) {
  using Scalar = typename Instance::Scalar;
  auto& data = instance_->data;
  const int count = vectors.rows / (isComplex<T> ? 2 : 1);
  const int pivots = data.info[ownPivots - 1];
  const std::vector<int> offsets = comm_.offsets(vectors.columns);
  // MUMPS wants arrays also from a rank that has no rows.
  std::vector<T> loads = toColumns<T>(vectors);
  loads.resize(std::max<std::size_t>(loads.size(), count));
  std::vector<int> loadRows =
      mapped(sequence(vectors.columns + 1), [&](int i) { return offsets[comm_.rank()] + i + 1; });
  std::vector<T> solutions(static_cast<std::size_t>(std::max(1, pivots)) * count);
  std::vector<int> solutionRows(pivots + 1);
  data.nrhs = count;
  data.nloc_rhs = vectors.columns;
  data.lrhs_loc = std::max(1, vectors.columns);
  data.irhs_loc = loadRows.data();
  data.rhs_loc = reinterpret_cast<Scalar*>(loads.data());
  data.lsol_loc = std::max(1, pivots);
  data.isol_loc = solutionRows.data();
  data.sol_loc = reinterpret_cast<Scalar*>(solutions.data());
  // Part of the workspace was fixed by the factorisation, so a repeat also takes fewer columns at once, which need
  // less.
  int columns = count;
  retries_ += instance_->runWithEnoughWorkspace(solution, comm_, [&] {
    columns = std::max(1, columns / 2);
    instance_->control(columnsAtOnce) = columns;
  });
  data.irhs_loc = data.isol_loc = nullptr;
  data.rhs_loc = data.sol_loc = nullptr;
  instance_->check("solution");
  const int sweeps = data.n > size_ ? 1 : 2;  // ScaLAPACK stores both triangles.
  countFlops((isComplex<T> ? 8 : 2) * sweeps * counted(data.info[ownFactorEntries - 1]) * count);

  // Each rank has the solution where it has the pivots.
  const Dense found(vectors.rows, pivots);
  fromColumns(solutions, found);
  std::vector<int> given;
  for (int k = 0; k < pivots; ++k) {
    if (solutionRows[k] <= size_) given.push_back(k);
  }
  const Dense own = zeros(vectors.columns, vectors.rows);
  const Exchange toOwners(comm_, offsets, mapped(given, [&](int k) { return solutionRows[k] - 1; }));
  toOwners.addBack(selectRows(transposed(found), given), own);
  copyTransposed(own, vectors);
}

template <class T>
double Mumps<T>::factorEntries() const {
  return counted(instance_->information(allFactorEntries));
}

template <class T>
int Mumps<T>::negatives() const {
  return instance_->information(negativePivots);
}

template class Mumps<double>;
template class Mumps<Complex>;

}  // namespace RFDDES
