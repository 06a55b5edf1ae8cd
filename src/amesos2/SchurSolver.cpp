#include "amesos2/SchurSolver.hpp"

#include <algorithm>

#include "RFDDES_SymmetricMumps.hpp"
#include "amesos2/AssembledLu.hpp"
#include "amesos2/Mumps.hpp"
#include "kernels/TpetraBlocks.hpp"
#include "support/Ghosts.hpp"

namespace RFDDES {
namespace {

using CrsGraph = Tpetra::CrsGraph<>;
using Solver = Amesos2::Solver<RealMatrix, RealVectors>;
using MatrixPointer = Teuchos::RCP<const RealMatrix>;

/// A Kokkos view of entry(0), ..., entry(count - 1).
template <class Target, class Function>
Target tabulate(const char* label, std::size_t count, const Function& entry) {
  Target view(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing), count);
  const auto host = Kokkos::create_mirror_view(view);
  for (std::size_t k = 0; k < count; ++k) host(k) = entry(k);
  Kokkos::deep_copy(view, host);
  return view;
}

/// One Amesos2 solver. It holds one factor, so there are as many as factors live at once.
struct Slot {
  std::string library;
  bool complex = false;
  bool taken = false;
  std::unique_ptr<Solver> solver;  ///< Null unless its symbolic phase is done.
};

std::unique_ptr<Solver> solverFor(const std::string& library, const MatrixPointer& real, const SchurOrder* ordering) {
  const auto parameters = Teuchos::parameterList("Amesos2");
  std::unique_ptr<Solver> solver;
  if (library == mumpsName) {
    auto mumps = std::make_unique<SymmetricMumps<>>(real);
    if (ordering != nullptr) mumps->setOrdering(ordering->order);
    // Shifts lie near eigenvalues on purpose, and the solver measures what a factor is worth.
    parameters->sublist(SymmetricMumps<>::name).set("Stored Entries", "once").set("Check Singularity", false);
    solver = std::move(mumps);
  } else {
    parameters->sublist(AssembledLu<>::name).set("Library", library);
    solver = std::make_unique<AssembledLu<>>(real);
  }
  solver->setParameters(parameters);
  return solver;
}

void setPivoting(Solver& solver, Pivoting pivoting) {
  const auto parameters = Teuchos::parameterList("Amesos2");
  parameters->sublist(SymmetricMumps<>::name)
      .set("Pivot Threshold", pivoting == Pivoting::strict ? strictPivotThreshold : usualPivotThreshold);
  solver.setParameters(parameters);
}

void setImaginaryPart(Solver& solver, const MatrixPointer& imaginary) {
  if (auto* mumps = dynamic_cast<SymmetricMumps<>*>(&solver)) return mumps->setImaginaryPart(imaginary);
  dynamic_cast<AssembledLu<>&>(solver).setImaginaryPart(imaginary);
}

}  // namespace

const std::vector<std::string>& schurSolverNames() {
  static const std::vector<std::string> names = [] {
    std::vector<std::string> all{mumpsName};
    for (const LuLibrary& library : luLibraries()) all.push_back(library.name);
    return all;
  }();
  return names;
}

struct SchurPattern::Data {
  Comm comm;
  std::shared_ptr<const SchurOrder> ordering;
  Teuchos::RCP<const CrsGraph> graph;
  std::vector<int> sources;  ///< Of each entry of the graph, among the values that a solver is given.
  std::vector<Slot> slots;

  /// Collective. A slot that is free on every rank, and if possible one that has analysed this kind of matrix.
  int freeSlot(const std::string& library, bool complex) {
    const auto fits = [&](const Slot& slot) {
      return slot.solver && slot.library == library && slot.complex == complex;
    };
    slots.resize(static_cast<std::size_t>(comm.max(length(slots))));
    const auto firstOnAllRanks = [&](const auto& test) {
      std::vector<double> doubts = mapped(slots, [&](const Slot& slot) { return test(slot) ? 0.0 : 1.0; });
      comm.sum(doubts);
      return static_cast<int>(std::find(doubts.begin(), doubts.end(), 0) - doubts.begin());
    };
    const int ready = firstOnAllRanks([&](const Slot& slot) { return !slot.taken && fits(slot); });
    if (ready < length(slots)) return ready;
    const int empty = firstOnAllRanks([](const Slot& slot) { return !slot.taken; });
    slots.resize(std::max(length(slots), empty + 1));
    slots[empty] = {library, complex, false, nullptr};
    return empty;
  }

  template <class Part>
  [[nodiscard]] auto valuesOf(const Part& part) const {
    using Values = RealMatrix::local_matrix_device_type::values_type;
    return tabulate<Values>("RFDDES::Schur::values", sources.size(), [&](std::size_t k) { return part(sources[k]); });
  }

  /// Collective, and to be run as a library.
  template <class Values>
  [[nodiscard]] MatrixPointer matrixOf(const Values& values) const {
    auto matrix = Teuchos::rcp(new RealMatrix(graph, values));
    matrix->fillComplete(graph->getDomainMap(), graph->getRangeMap());
    return matrix;
  }
};

SchurPattern::SchurPattern(const Comm& comm, const Graph& rows, std::shared_ptr<const SchurOrder> ordering)
    : data_(std::make_shared<Data>(Data{comm, std::move(ordering), {}, sequence(length(rows.index)), {}})) {
  const int first = comm.offsets(rows.rows())[comm.rank()];
  std::vector<int> columns = rows.index;
  const std::vector<int> ghosts = localiseColumns({&columns}, first, rows.rows());
  std::vector<GlobalOrdinal> indices = mapped(sequence(rows.rows()), [&](int i) { return GlobalOrdinal{first + i}; });
  indices.insert(indices.end(), ghosts.begin(), ghosts.end());
  std::vector<int>& sources = data_->sources;
  for (int i = 0; i < rows.rows(); ++i) {
    std::sort(sources.begin() + rows.start[i], sources.begin() + rows.start[i + 1],
              [&](int a, int b) { return columns[a] < columns[b]; });
  }
  using Local = CrsGraph::local_graph_device_type;
  const auto start = tabulate<Local::row_map_type::non_const_type>("RFDDES::Schur::start", rows.start.size(),
                                                                   [&](std::size_t k) { return rows.start[k]; });
  const auto index = tabulate<Local::entries_type::non_const_type>("RFDDES::Schur::index", sources.size(),
                                                                   [&](std::size_t k) { return columns[sources[k]]; });
  comm.callLibrary([&] {
    const auto rowMap = contiguousMap(teuchosComm(comm), rows.rows());
    const auto columnMap =
        Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                             Teuchos::arrayViewFromVector(std::as_const(indices)), 0, rowMap->getComm()));
    data_->graph = Teuchos::rcp(new CrsGraph(Local(index, start), rowMap, columnMap, rowMap, rowMap));
  });
}

template <class T>
SchurSolver<T>::SchurSolver(const SchurPattern& pattern, std::vector<T> values, const std::string& name,
                            Pivoting pivoting)
    : pattern_(pattern.data_), slot_(pattern_->freeSlot(isComplex<T> ? name : mumpsName, isComplex<T>)) {
  Slot& slot = pattern_->slots[slot_];
  const auto real = pattern_->valuesOf([&](int k) { return std::real(values[k]); });
  const auto imaginary = isComplex<T> ? pattern_->valuesOf([&](int k) { return std::imag(values[k]); }) : real;
  values = std::vector<T>();
  pattern_->comm.callLibrary([&] {
    const MatrixPointer matrix = pattern_->matrixOf(real);
    std::unique_ptr<Solver> solver = std::move(slot.solver);  // It goes back only if all goes well.
    if (solver) solver->setA(matrix, Amesos2::SYMBFACT);
    if (!solver) solver = solverFor(slot.library, matrix, pattern_->ordering.get());
    if (!isComplex<T>) setPivoting(*solver, pivoting);
    if (isComplex<T>) setImaginaryPart(*solver, pattern_->matrixOf(imaginary));
    try {
      solver->numericFactorization();
      regular_ = true;
      if (!isComplex<T>) negatives_ = dynamic_cast<SymmetricMumps<>&>(*solver).negativeEigenvalues();
    } catch (const SingularMatrixError&) {
      regular_ = false;
    }
    slot.solver = std::move(solver);
  });
  slot.taken = true;
}

template <class T>
SchurSolver<T>::~SchurSolver() {
  // MUMPS frees a factor only with its analysis. The poles come again all at once, but the shifts one after the other.
  std::vector<Slot>& slots = pattern_->slots;
  const auto isSpare = [](const Slot& slot) { return slot.solver && !slot.taken && !slot.complex; };
  if (!isComplex<T> && std::any_of(slots.begin(), slots.end(), isSpare)) slots[slot_] = {};
  slots[slot_].taken = false;
}

template <class T>
void SchurSolver<T>::solve(const View& rows) const {
  if (rows.columns == 0) return;
  RealVectors vectors(pattern_->graph->getDomainMap(), rows.columns, false);
  copyToTpetra(rows, vectors);
  pattern_->comm.callLibrary([&] { pattern_->slots[slot_].solver->solve(&vectors, &vectors); });
  copyFromTpetra(vectors, rows);
}

template class SchurSolver<double>;
template class SchurSolver<Complex>;

}  // namespace RFDDES
