#include "amesos2/AssembledLu.hpp"

#include <Amesos2_SolverCore_def.hpp>
#include <algorithm>
#include <array>
#include <stdexcept>

#include "amesos2/ComplexColumns.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

LuLibrary libraryNamed(const std::string& name) {
  for (const LuLibrary& library : luLibraries()) {
    if (library.name == name) return library;
  }
  throw std::invalid_argument("There is no library " + name + " for LU.");
}

}  // namespace

template <class Matrix, class Vector>
AssembledLu<Matrix, Vector>::AssembledLu(const Teuchos::RCP<const Matrix>& real)
    : Core(real, Teuchos::null, Teuchos::null), comm_(ranksOf(*this->getComm())) {}

template <class Matrix, class Vector>
void AssembledLu<Matrix, Vector>::setImaginaryPart(const Teuchos::RCP<const Matrix>& imaginary) {
  imaginary_ = Amesos2::createConstMatrixAdapter<Matrix>(imaginary);
}

template <class Matrix, class Vector>
bool AssembledLu<Matrix, Vector>::loadA_impl(Amesos2::EPhase /*phase*/) {
  const Teuchos::TimeMonitor timer(this->timers_.mtxConvTime_);
  if (imaginary_.is_null()) throw std::logic_error("Call setImaginaryPart() first.");
  comm_.together([&] { loaded_ = readRows(comm_, *this->matrixA_, imaginary_.get()); });
  return true;
}

template <class Matrix, class Vector>
int AssembledLu<Matrix, Vector>::preOrdering_impl() {
  const Teuchos::TimeMonitor timer(this->timers_.preOrderTime_);
  // The libraries expect rows on every rank, so a small matrix goes to fewer ranks.
  constexpr int fewestRows = 16;
  const auto size = static_cast<int>(this->globalNumRows_);
  const int working = std::clamp(size / fewestRows, 1, comm_.size());
  comm_.together([&] {
    firstRows_ = mapped(sequence(comm_.size() + 1),
                        [&](int rank) { return static_cast<int>(Offset{size} * std::min(rank, working) / working); });
    workers_ = comm_.split(comm_.rank() < working ? 0 : 1);
    comm_.callLibrary(
        [&] { map_ = contiguousMap(this->getComm(), firstRows_[comm_.rank() + 1] - firstRows_[comm_.rank()]); });
  });
  return 0;
}

template <class Matrix, class Vector>
template <class Item>
auto AssembledLu<Matrix, Vector>::spreadEntries(const Item& item) const {
  const Teuchos::TimeMonitor timer(this->timers_.mtxRedistTime_);
  const int first = comm_.offsets(loaded_.rows())[comm_.rank()];
  std::vector<std::vector<decltype(item(0, 0, 0))>> outgoing(comm_.size());
  for (int i = 0; i < loaded_.rows(); ++i) {
    for (Offset k = loaded_.start[i]; k < loaded_.start[i + 1]; ++k) {
      const int row = first + i;
      const int column = loaded_.index[k];
      outgoing[ownerOf(firstRows_, row)].push_back(item(row, column, k));
      // NOLINTNEXTLINE(readability-suspicious-call-argument): this is the mirror image.
      if (row != column) outgoing[ownerOf(firstRows_, column)].push_back(item(column, row, k));
    }
  }
  return joined(comm_.exchange(std::move(outgoing)));
}

template <class Matrix, class Vector>
int AssembledLu<Matrix, Vector>::symbolicFactorization_impl() {
  const Teuchos::TimeMonitor timer(this->timers_.symFactTime_);
  comm_.together([&] {
    const auto places = spreadEntries([](int row, int column, Offset /*k*/) { return std::array{row, column}; });
    sorted_ = orderBy(length(places), [&](int k) { return places[k]; });
    LuPattern pattern;
    pattern.size = firstRows_.back();
    pattern.first = firstRows_[comm_.rank()];
    for (auto k = sorted_.begin(); pattern.rows() < localSize(*map_); pattern.endRow()) {
      for (; k != sorted_.end() && places[*k][0] == pattern.first + pattern.rows(); ++k) {
        pattern.index.push_back(places[*k][1]);
      }
    }
    comm_.inGroups(workers_, [&] {
      if (pattern.rows() > 0) lu_ = libraryNamed(library_).analyse(library_, workers_, std::move(pattern));
    });
  });
  return 0;
}

template <class Matrix, class Vector>
int AssembledLu<Matrix, Vector>::numericFactorization_impl() {
  const Teuchos::TimeMonitor timer(this->timers_.numFactTime_);
  comm_.together([&] {
    const auto entry = [&](int /*row*/, int /*column*/, Offset k) {
      return Complex(loaded_.real[k], loaded_.imaginary[k]);
    };
    std::vector<Complex> values = picked(spreadEntries(entry), sorted_);
    loaded_ = {};
    comm_.inGroups(workers_, [&] {
      if (lu_) lu_->factor(std::move(values));
    });
  });
  return 0;
}

template <class Matrix, class Vector>
int AssembledLu<Matrix, Vector>::solve_impl(const Teuchos::Ptr<Amesos2::MultiVecAdapter<Vector>>& x,
                                            const Teuchos::Ptr<const Amesos2::MultiVecAdapter<Vector>>& b) const {
  comm_.together([&] {
    solveOnMap(comm_, *map_, *x, *b, true, this->timers_, [&](const View& vectors) {
      std::vector<Complex> columns = toColumns<Complex>(vectors);
      comm_.inGroups(workers_, [&] {
        if (lu_) lu_->solve(columns.data(), vectors.rows / 2);
      });
      fromColumns(columns, vectors);
    });
  });
  return 0;
}

template <class Matrix, class Vector>
void AssembledLu<Matrix, Vector>::setParameters_impl(const Teuchos::RCP<Teuchos::ParameterList>& parameters) {
  library_ = parameters->get("Library", library_);
}

template <class Matrix, class Vector>
Teuchos::RCP<const Teuchos::ParameterList> AssembledLu<Matrix, Vector>::getValidParameters_impl() const {
  const auto list = Teuchos::parameterList();
  list->set("Library", "", "SuperLU_DIST, or a solver in the Amesos2 of a host with complex scalars.");
  return list;
}

}  // namespace RFDDES

template class Amesos2::SolverCore<RFDDES::AssembledLu, RFDDES::RealMatrix, RFDDES::RealVectors>;
template class RFDDES::AssembledLu<>;
