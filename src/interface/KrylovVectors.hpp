// The vectors that Belos works on.
#pragma once

#include <BelosMultiVec.hpp>
#include <BelosTpetraAdapter.hpp>
#include <cmath>
#include <stdexcept>
#include <vector>

#include "kernels/Random.hpp"
#include "kernels/TpetraBlocks.hpp"

namespace RFDDES {

/// Tpetra does the arithmetic on the rows of this rank, and Comm the sums over the ranks. Were Tpetra to do those too,
/// a rank on which Belos cannot allocate its basis would leave the others waiting in them.
class KrylovVectors : public Belos::MultiVec<double> {
 public:
  using Base = Belos::MultiVec<double>;
  using Local = Tpetra::MultiVector<double>;
  using Small = Teuchos::SerialDenseMatrix<int, double>;

  /// What the vectors of one solve share.
  struct Space {
    const Comm& comm;
    long long size;
    Random random;
  };

  KrylovVectors(Space& space, const Teuchos::RCP<Local>& local) : space_(space), local_(local) {}

  static Local& localOf(const Base& vectors) { return *dynamic_cast<const KrylovVectors&>(vectors).local_; }

  [[nodiscard]] Base* Clone(int count) const override { return around(Traits::Clone(*local_, count)); }
  [[nodiscard]] Base* CloneCopy() const override { return around(Traits::CloneCopy(*local_)); }
  [[nodiscard]] Base* CloneCopy(const std::vector<int>& index) const override {
    return around(Traits::CloneCopy(*local_, index));
  }
  Base* CloneViewNonConst(const std::vector<int>& index) override {
    return around(Traits::CloneViewNonConst(*local_, index));
  }
  [[nodiscard]] const Base* CloneView(const std::vector<int>& index) const override {
    return around(Traits::CloneViewNonConst(*local_, index));
  }

  [[nodiscard]] std::ptrdiff_t GetGlobalLength() const override { return space_.size; }
  [[nodiscard]] int GetNumberVecs() const override { return Traits::GetNumberVecs(*local_); }

  void MvTimesMatAddMv(double alpha, const Base& a, const Small& b, double beta) override {
    if (hasRows()) Traits::MvTimesMatAddMv(alpha, localOf(a), b, beta, *local_);
  }
  void MvAddMv(double alpha, const Base& a, double beta, const Base& b) override {
    Traits::MvAddMv(alpha, localOf(a), beta, localOf(b), *local_);
  }
  void MvScale(double alpha) override { Traits::MvScale(*local_, alpha); }
  void MvScale(const std::vector<double>& alpha) override { Traits::MvScale(*local_, alpha); }
  void SetBlock(const Base& a, const std::vector<int>& index) override { Traits::SetBlock(localOf(a), index, *local_); }
  void MvInit(double alpha) override { Traits::MvInit(*local_, alpha); }
  void MvPrint(std::ostream& out) const override { Traits::MvPrint(*local_, out); }

  void MvRandom() override {
    Local drawn(local_->getMap(), local_->getNumVectors(), false);
    copyToTpetra(space_.random.block(localSize(*drawn.getMap()), GetNumberVecs()), drawn);
    Tpetra::deep_copy(*local_, drawn);
  }

  void MvTransMv(double alpha, const Base& a, Small& result) const override {
    Small sums(result.numRows(), result.numCols());  // The result may have gaps between its columns.
    if (hasRows()) Traits::MvTransMv(alpha, localOf(a), *local_, sums);
    space_.comm.sum(sums.values(), static_cast<std::size_t>(sums.numRows()) * sums.numCols());
    result.assign(sums);
  }

  void MvDot(const Base& a, std::vector<double>& result) const override {
    Traits::MvDot(localOf(a), *local_, result);
    space_.comm.sum(result.data(), GetNumberVecs());
  }

  void MvNorm(std::vector<double>& result, Belos::NormType type) const override {
    if (type != Belos::TwoNorm) throw std::logic_error("GMRES was set up with the Euclidean norm only.");
    MvDot(*this, result);
    for (int j = 0; j < GetNumberVecs(); ++j) result[j] = std::sqrt(result[j]);
  }

 private:
  using Traits = Belos::MultiVecTraits<double, Local>;

  [[nodiscard]] bool hasRows() const { return local_->getLocalLength() > 0; }
  [[nodiscard]] Base* around(const Teuchos::RCP<Local>& local) const { return new KrylovVectors(space_, local); }

  Space& space_;
  Teuchos::RCP<Local> local_;
};

}  // namespace RFDDES
