#include "factor/SchurSolver.hpp"

#include "factor/AssembledLu.hpp"
#include "factor/SymmetricMumps.hpp"

namespace RFDDES {
namespace {

using CrsGraph = Tpetra::CrsGraph<>;
using CrsMatrix = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;

/// A Kokkos view of entry(0), ..., entry(count - 1).
template <class Target, class Function>
Target tabulate(const char* label, std::size_t count, const Function& entry) {
  Target view(Kokkos::view_alloc(std::string(label), Kokkos::WithoutInitializing), count);
  const auto host = Kokkos::create_mirror_view(view);
  for (std::size_t k = 0; k < count; ++k) host(k) = entry(k);
  Kokkos::deep_copy(view, host);
  return view;
}

template <class Function>
Teuchos::RCP<const CrsMatrix> makeMatrix(const Teuchos::RCP<const CrsGraph>& graph, std::size_t entries,
                                         const Function& entry) {
  using Values = CrsMatrix::local_matrix_device_type::values_type;
  auto matrix = Teuchos::rcp(new CrsMatrix(graph, tabulate<Values>("RFDDES::Schur::values", entries, entry)));
  matrix->fillComplete(graph->getDomainMap(), graph->getRangeMap());
  return matrix;
}

std::vector<LuLibrary> luLibraries() {
  std::vector<LuLibrary> libraries = superLuLibraries();
  for (LuLibrary& library : hostLibraries()) libraries.push_back(std::move(library));
  return libraries;
}

LuLibrary luLibraryNamed(const std::string& name) {
  for (const LuLibrary& library : luLibraries()) {
    if (library.name == name) return library;
  }
  throw std::logic_error("There is no Schur solver " + name + ".");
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
  int owned;
  std::shared_ptr<const SchurOrder> ordering;
  Teuchos::RCP<const CrsGraph> graph;
};

SchurPattern::SchurPattern(const Comm& comm, const std::vector<int>& numbers, int owned, const Graph& graph,
                           std::shared_ptr<const SchurOrder> ordering) {
  using Local = CrsGraph::local_graph_device_type;
  const std::vector<GlobalOrdinal> ordinals(numbers.begin(), numbers.end());
  const auto localMap = Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(),
                                             Teuchos::arrayViewFromVector(ordinals), 0, thisRankAlone()));
  const auto start = tabulate<Local::row_map_type::non_const_type>("RFDDES::Schur::start", graph.start.size(),
                                                                   [&](std::size_t k) { return graph.start[k]; });
  const auto index = tabulate<Local::entries_type::non_const_type>("RFDDES::Schur::index", graph.index.size(),
                                                                   [&](std::size_t k) { return graph.index[k]; });
  data_ = std::make_shared<Data>(
      Data{comm, owned, std::move(ordering),
           Teuchos::rcp(new CrsGraph(Local(index, start), localMap, localMap, localMap, localMap))});
}

template <class T>
struct SchurSolver<T>::Data {
  SchurPattern pattern;
  std::unique_ptr<Amesos2::Solver<CrsMatrix, Vectors>> solver;
  bool regular = true;
  int negatives = 0;
};

template <class T>
SchurSolver<T>::SchurSolver(const SchurPattern& pattern, std::vector<T> values, const std::string& name)
    : data_(new Data{pattern, nullptr}) {
  const auto& graph = pattern.data_->graph;
  const auto real = makeMatrix(graph, values.size(), [&](std::size_t k) { return std::real(values[k]); });
  const auto imaginary = isComplex<T>
                             ? makeMatrix(graph, values.size(), [&](std::size_t k) { return std::imag(values[k]); })
                             : Teuchos::null;
  values = std::vector<T>();
  const Comm& comm = pattern.data_->comm;
  const int owned = pattern.data_->owned;
  if (isComplex<T> && name != mumpsName) {
    data_->solver =
        std::make_unique<AssembledLu<CrsMatrix, Vectors>>(real, imaginary, owned, comm, luLibraryNamed(name));
    data_->solver->symbolicFactorization().numericFactorization();
    return;
  }
  auto mumps =
      std::make_unique<SymmetricMumps<CrsMatrix, Vectors>>(real, imaginary, owned, comm, pattern.data_->ordering);
  mumps->symbolicFactorization().numericFactorization();
  data_->regular = mumps->regular();
  data_->negatives = mumps->negatives();
  data_->solver = std::move(mumps);
}

template <class T>
SchurSolver<T>::~SchurSolver() = default;

template <class T>
bool SchurSolver<T>::regular() const {
  return data_->regular;
}

template <class T>
int SchurSolver<T>::negatives() const {
  return data_->negatives;
}

template <class T>
void SchurSolver<T>::solve(const View& owned) const {
  if (owned.columns == 0) return;
  const auto vectors = Teuchos::rcp(new Vectors(data_->pattern.data_->graph->getDomainMap(), owned.columns, false));
  copyToTpetra(owned, *vectors);
  data_->solver->setB(vectors);
  data_->solver->setX(vectors);
  data_->solver->solve();
  copyFromTpetra(*vectors, owned);
}

template class SchurSolver<double>;
template class SchurSolver<Complex>;

}  // namespace RFDDES
