#include "interface/Gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosTpetraAdapter.hpp>

#include "support/Compatibility.hpp"

namespace RFDDES {
namespace {

using Vectors = Tpetra::MultiVector<double>;
using Operator = Tpetra::Operator<double>;

class BlockOperator : public Operator {
 public:
  BlockOperator(const Teuchos::RCP<const Map>& map, const BlockMap& action) : map_(map), action_(action) {}

  [[nodiscard]] Teuchos::RCP<const Map> getDomainMap() const override { return map_; }
  [[nodiscard]] Teuchos::RCP<const Map> getRangeMap() const override { return map_; }

  /// Belos asks only for the plain product. Its vectors may be scattered columns, so they are copied.
  void apply(const Vectors& x, Vectors& y, Teuchos::ETransp /*mode*/, double alpha, double beta) const override {
    Vectors contiguous(x, Teuchos::Copy);
    const Dense in(localSize(*map_), static_cast<int>(x.getNumVectors()));
    const Dense out(in.rows, in.columns);
    copyFromTpetra(contiguous, in);
    action_(in, out);
    copyToTpetra(out, contiguous);
    y.update(alpha, contiguous, beta);
  }

 private:
  Teuchos::RCP<const Map> map_;
  const BlockMap& action_;
};

}  // namespace

GmresOutcome gmres(const Comm& comm, const BlockMap& matrix, const BlockMap& preconditioner, const View& x,
                   double tolerance) {
  const auto map = contiguousMap(teuchosComm(comm), x.rows);
  const auto load = Teuchos::rcp(new Vectors(map, x.columns, false));
  const auto solution = Teuchos::rcp(new Vectors(map, x.columns));
  copyToTpetra(x, *load);
  const auto problem = Teuchos::rcp(new Belos::LinearProblem<double, Vectors, Operator>(
      Teuchos::rcp(new BlockOperator(map, matrix)), solution, load));
  problem->setRightPrec(Teuchos::rcp(new BlockOperator(map, preconditioner)));
  problem->setProblem();

  // A block finds the eigenvectors near the interval for all right-hand sides at once, if the space has room for it.
  constexpr int restartLength = 40;
  constexpr int mostRestarts = 10;
  const auto size = static_cast<int>(map->getGlobalNumElements());
  const int blockSize = std::clamp(size / (restartLength + 1), 1, x.columns);
  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", tolerance).set("Verbosity", 0).set("Block Size", blockSize);
  parameters->set("Num Blocks", std::min(restartLength, size - 1));
  parameters->set("Maximum Restarts", mostRestarts).set("Maximum Iterations", restartLength * mostRestarts);
  Belos::BlockGmresSolMgr<double, Vectors, Operator> manager(problem, parameters);
  const bool converged = manager.solve() == Belos::Converged;
  copyFromTpetra(*solution, x);
  return {manager.getNumIters(), converged};
}

}  // namespace RFDDES
