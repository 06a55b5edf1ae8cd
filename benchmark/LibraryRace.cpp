// Times pieces of this package against the Trilinos libraries that could replace them, on the subdomains of a pencil.
//
//     library_race A [M]
//
// It prints JSON: for each piece our seconds and the library's, on the slowest rank. Blocks have 16 vectors.
#include <Tpetra_Core.hpp>
#include <Tpetra_Import.hpp>
#include <algorithm>
#include <cstdio>
#include <functional>
#include <memory>
#include <numeric>
#include <string>
#include <vector>
// It does not include what it needs itself, so it comes after Tpetra.
#include <KokkosSparse_spmv.hpp>
#ifdef RFDDES_HAVE_TACHO
#include <Tacho_Solver.hpp>
#endif

#include "api/TpetraInput.hpp"
#include "io/read/PencilFiles.hpp"
#include "io/read/TpetraBridge.hpp"
#include "kernels/Random.hpp"
#include "kernels/TpetraBlocks.hpp"
#include "support/OneThread.hpp"
#include "tuning/Layout.hpp"

namespace {

using namespace RFDDES;
using CrsMatrix = Tpetra::CrsMatrix<double>;
using Vectors = Tpetra::MultiVector<double>;

constexpr int width = 16;

double seconds(const Comm& comm, const std::function<void()>& work) {
  double best = infinity;
  for (int run = 0; run < 5; ++run) {
    comm.rollCall();
    const double start = MPI_Wtime();
    work();
    best = std::min(best, comm.max(MPI_Wtime() - start));
  }
  return best;
}

std::string result(const char* piece, double own, double library) {
  return text('"', piece, "\": [", own, ", ", library, ']');
}

/// Returning a block to the rows of the caller, which is the largest Exchange.
std::string raceExchange(const RowPencil& input, const Decomposition& decomposition) {
  const std::vector<int> numbers = inputNumbers(input, decomposition);
  const std::vector<GlobalOrdinal> indices(numbers.begin(), numbers.end());
  const auto target = contiguousMap(teuchosComm(input.comm), input.rows());
  const auto source = Teuchos::rcp(new Map(input.size(), Teuchos::arrayViewFromVector(indices), 0, target->getComm()));
  const Tpetra::Import<> import(source, target);
  Vectors from(source, width);
  Vectors to(target, width);
  const Dense x = Random(0, 0).block(decomposition.rows(), width);
  const Dense y(input.rows(), width);
  const double own = seconds(input.comm, [&] { decomposition.toInput.fetch(x, y); });
  return result("exchange", own, seconds(input.comm, [&] {
                  copyToTpetra(x, from);
                  to.doImport(from, import, Tpetra::INSERT);
                  copyFromTpetra(to, y);
                }));
}

/// The leading block of a matrix, on this rank alone.
Teuchos::RCP<const CrsMatrix> leadingBlock(const Sparse& matrix, int size) {
  const auto map = contiguousMap(thisRankAlone(), size);
  const std::vector<std::size_t> lengths = mapped(sequence(size), [&](int i) { return matrix[i].size(); });
  const auto block = Teuchos::rcp(new CrsMatrix(map, map, Teuchos::arrayViewFromVector(lengths)));
  for (int i = 0; i < size; ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k) {
      if (matrix.index[k] < size) block->insertLocalValues(i, 1, &matrix.value[k], &matrix.index[k]);
    }
  }
  block->fillComplete();
  return block;
}

/// Kokkos Kernels gets the blocks by rows or by columns, whichever suits it better.
std::string raceProduct(const Decomposition& decomposition, bool mass) {
  const std::vector<Subdomain>& subdomains = decomposition.subdomains;
  const auto blocks = mapped(subdomains, [&](const Subdomain& subdomain) {
    return leadingBlock(mass ? subdomain.matrices.mass : subdomain.matrices.stiffness, subdomain.interior);
  });
  const Dense x = Random(0, 0).block(decomposition.rows(), width);
  const Dense y = clone(x);
  const auto withLayout = [&](auto layout) {
    using Block = Kokkos::View<double**, decltype(layout), CrsMatrix::device_type, Kokkos::MemoryUnmanaged>;
    return seconds(decomposition.comm, [&] {
      for (int j = 0; j < length(subdomains); ++j) {
        const auto blockOf = [&](const Dense& all) {
          return Block(subdomains[j].rowsOf(all).data, subdomains[j].interior, width);
        };
        KokkosSparse::spmv("N", 1.0, blocks[j]->getLocalMatrixDevice(), blockOf(x), 0.0, blockOf(y));
      }
    });
  };
  const double own = seconds(decomposition.comm, [&] {
    for (const Subdomain& part : subdomains)
      part.matrices.apply(mass ? massOnly : stiffnessOnly, part.rowsOf(x), part.rowsOf(y));
  });
  return result(mass ? "mass" : "stiffness", own,
                std::min(withLayout(Kokkos::LayoutRight()), withLayout(Kokkos::LayoutLeft())));
}

#ifdef RFDDES_HAVE_TACHO
/// Tacho on one block, in the order that the block has. Amesos2's wrapper in Trilinos 13.2 fails to initialise it.
class TachoFactor {
 public:
  explicit TachoFactor(const CrsMatrix& block)
      : size_(localSize(*block.getRowMap())),
        x_("x", size_, width),
        b_("b", size_, width),
        work_("work", size_, width) {
    const auto local = block.getLocalMatrixHost();
    const Solver::size_type_array start("start", size_ + 1);
    const Solver::ordinal_type_array columns("columns", local.nnz());
    const Solver::ordinal_type_array order("order", size_);
    values_ = Solver::value_type_array("values", local.nnz());
    std::copy_n(local.graph.row_map.data(), start.size(), start.data());
    std::copy_n(local.graph.entries.data(), columns.size(), columns.data());
    std::copy_n(local.values.data(), values_.size(), values_.data());
    std::iota(order.data(), order.data() + size_, 0);
    solver_.analyze(size_, start, columns, order, order, true);
    solver_.initialize();
  }

  void factor() { solver_.factorize(values_); }
  void solve() { solver_.solve(x_, b_, work_); }

 private:
  using Solver = Tacho::Solver<double, Kokkos::Device<Kokkos::DefaultHostExecutionSpace, Kokkos::HostSpace>>;

  int size_;
  Solver::value_type_matrix x_;
  Solver::value_type_matrix b_;
  Solver::value_type_matrix work_;
  Solver::value_type_array values_;
  Solver solver_;
};

/// Tacho factors only the interior block of A, which must be definite. Ours also forms the Schur complement, and its
/// solves go through the boundary.
std::string raceFactor(const Decomposition& decomposition) {
  const std::vector<Subdomain>& subdomains = decomposition.subdomains;
  const auto timed = [&](const std::function<void(int)>& work) {
    return seconds(decomposition.comm, [&] {
      for (int j = 0; j < length(subdomains); ++j) work(j);
    });
  };
  std::vector<PartialFactor<double>> factors(subdomains.size());
  const double ownFactor = timed([&](int j) {
    Triangle<double> schur;
    factors[j] = PartialFactor<double>(*subdomains[j].tree, {subdomains[j].matrices, 1, 0}, schur);
  });
  const Dense x = zeros(decomposition.rows(), width);
  const double ownSolve = timed([&](int j) {
    const Dense boundary = zeros(subdomains[j].boundary(), width);
    factors[j].forward(subdomains[j].rowsOf(x), boundary);
    factors[j].backward(subdomains[j].rowsOf(x), boundary);
  });

  const auto solvers = mapped(subdomains, [](const Subdomain& subdomain) {
    return std::make_unique<TachoFactor>(*leadingBlock(subdomain.matrices.stiffness, subdomain.interior));
  });
  const double factor = timed([&](int j) { solvers[j]->factor(); });
  return result("factor", ownFactor, factor) + ", " +
         result("solve", ownSolve, timed([&](int j) { solvers[j]->solve(); }));
}
#else
std::string raceFactor(const Decomposition& /*decomposition*/) {
  throw std::runtime_error("This Trilinos has no Tacho. Install libtrilinos-shylu-dev.");
}
#endif

void race(const std::vector<std::string>& paths) {
  if (paths.empty() || paths.size() > 2) throw std::invalid_argument("Usage: library_race A [M]");
  const Comm comm(MPI_COMM_WORLD);
  const auto matrices = mapped(paths, [](const std::string& path) {
    return makeTpetraMatrix(readMatrixFile(path, MPI_COMM_WORLD), MPI_COMM_WORLD);
  });
  TpetraProblem problem{matrices[0], paths.size() == 2 ? matrices[1] : Teuchos::null, {}, {}, {}};
  const RowPencil input = readPencil(problem, false, *matrices[0]->getRowMap(), comm);
  const auto analysis = std::make_shared<Analysis>();
  analysis->tree = separate(input, chooseSubdomains(input, {}));
  const Decomposition decomposition(input, analysis);
  std::string results = raceExchange(input, decomposition);
  for (const bool mass : {false, true}) results += ", " + raceProduct(decomposition, mass);
  results += ", " + raceFactor(decomposition);
  if (comm.rank() == 0) std::printf("{%s}\n", results.c_str());
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard scope(&argc, &argv);
  try {
    const OneBlasThread blas;
    race({argv + 1, argv + argc});
  } catch (const std::exception& error) {
    std::fprintf(stderr, "%s\n", error.what());
    MPI_Abort(MPI_COMM_WORLD, 1);
  }
}
