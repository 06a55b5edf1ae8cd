#include "interface/Gmres.hpp"

#include <BelosBlockGmresSolMgr.hpp>
#include <BelosOperator.hpp>
#include <Teuchos_oblackholestream.hpp>

#include "interface/KrylovVectors.hpp"

namespace RFDDES {
namespace {

using Vectors = Belos::MultiVec<double>;
using Operator = Belos::Operator<double>;
using Local = KrylovVectors::Local;

class BlockOperator : public Operator {
 public:
  explicit BlockOperator(const BlockMap& action) : action_(action) {}

  /// Belos asks only for the plain product. Its vectors may be scattered columns, so they are copied.
  void Apply(const Vectors& x, Vectors& y, Belos::ETrans /*mode*/) const override {
    Local contiguous(KrylovVectors::localOf(x), Teuchos::Copy);
    const Dense in(localSize(*contiguous.getMap()), x.GetNumberVecs());
    const Dense out(in.rows, in.columns);
    copyFromTpetra(contiguous, in);
    action_(in, out);
    copyToTpetra(out, contiguous);
    Tpetra::deep_copy(KrylovVectors::localOf(y), contiguous);
  }

 private:
  const BlockMap& action_;
};

}  // namespace

GmresOutcome gmres(const Comm& comm, const BlockMap& matrix, const BlockMap& preconditioner, const View& x,
                   double tolerance) {
  KrylovVectors::Space space{comm, comm.total(x.rows), Random(0, comm.rank())};
  const auto map = contiguousMap(thisRankAlone(), x.rows);
  const auto load = Teuchos::rcp(new Local(map, x.columns, false));
  const auto solution = Teuchos::rcp(new Local(map, x.columns));
  copyToTpetra(x, *load);
  const auto problem = Teuchos::rcp(new Belos::LinearProblem<double, Vectors, Operator>(
      Teuchos::rcp(new BlockOperator(matrix)), Teuchos::rcp(new KrylovVectors(space, solution)),
      Teuchos::rcp(new KrylovVectors(space, load))));
  problem->setRightPrec(Teuchos::rcp(new BlockOperator(preconditioner)));
  problem->setProblem();

  // A block finds the eigenvectors near the interval for all right-hand sides at once, if the space has room for it.
  constexpr int restartLength = 40;
  constexpr int mostRestarts = 10;
  const auto size = static_cast<int>(space.size);
  const int blockSize = std::clamp(size / (restartLength + 1), 1, x.columns);
  const auto parameters = Teuchos::parameterList();
  parameters->set("Convergence Tolerance", tolerance).set("Verbosity", 0).set("Block Size", blockSize);
  parameters->set("Num Blocks", std::min(restartLength, size - 1));
  parameters->set("Maximum Restarts", mostRestarts).set("Maximum Iterations", restartLength * mostRestarts);
  // It tells of a breakdown or an exception whatever its verbosity. The caller learns of both anyway.
  parameters->set("Output Stream", Teuchos::RCP<std::ostream>(new Teuchos::oblackholestream));
  Belos::BlockGmresSolMgr<double, Vectors, Operator> manager(problem, parameters);
  const bool converged = manager.solve() == Belos::Converged;
  copyFromTpetra(*solution, x);
  return {manager.getNumIters(), converged};
}

}  // namespace RFDDES
