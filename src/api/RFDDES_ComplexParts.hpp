// Between complex Tpetra objects and the real ones that Solver takes. These are templates, so the library itself needs
// no complex Tpetra.
#pragma once

#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <algorithm>
#include <array>
#include <cstddef>
#include <string>
#include <vector>

#include "RFDDES_Solver.hpp"

namespace RFDDES::ComplexParts {

/// Collective. The real and the imaginary part, on the maps of the matrix; both null for a null one.
template <class Scalar>
std::array<Teuchos::RCP<const Matrix>, 2> split(const Teuchos::RCP<const Tpetra::RowMatrix<Scalar>>& matrix,
                                                const std::string& name) {
  if (matrix.is_null()) return {};
  if (!matrix->isFillComplete()) throw InputError("Call fillComplete() on " + name + " before solving.");
  if (matrix->getRowMap()->getGlobalNumElements() < matrix->getRangeMap()->getGlobalNumElements()) {
    throw InputError("The complex matrix " + name + " is stored in blocks, or lacks rows. Pass a Tpetra::CrsMatrix.");
  }
  const int rows = matrix->getRowMap()->getMaxLocalIndex() + 1;
  std::vector<std::size_t> lengths(rows);
  for (int i = 0; i < rows; ++i) lengths[i] = matrix->getNumEntriesInLocalRow(i);
  const std::size_t longest = rows > 0 ? *std::max_element(lengths.begin(), lengths.end()) : 0;
  typename Tpetra::RowMatrix<Scalar>::nonconst_local_inds_host_view_type index("RFDDES::Input::index", longest);
  typename Tpetra::RowMatrix<Scalar>::nonconst_values_host_view_type value("RFDDES::Input::value", longest);
  std::vector<double> entries(longest);

  std::array<Teuchos::RCP<const Matrix>, 2> parts;
  for (const int part : {0, 1}) {
    const auto real = Teuchos::rcp(new Tpetra::CrsMatrix<double>(matrix->getRowMap(), matrix->getColMap(),
                                                                 Teuchos::arrayViewFromVector(lengths).getConst()));
    for (int i = 0; i < rows; ++i) {
      std::size_t count = 0;
      matrix->getLocalRowCopy(i, index, value, count);
      for (std::size_t k = 0; k < count; ++k) entries[k] = part == 0 ? value(k).real() : value(k).imag();
      real->insertLocalValues(i, static_cast<int>(count), entries.data(), index.data());
    }
    real->fillComplete(matrix->getDomainMap(), matrix->getRangeMap());
    parts[part] = real;
  }
  return parts;
}

/// Two columns for each vector: its real part, and then its imaginary part.
template <class Scalar>
Teuchos::RCP<MultiVector> split(const Tpetra::MultiVector<Scalar>& vectors) {
  auto parts = Teuchos::rcp(new MultiVector(vectors.getMap(), 2 * vectors.getNumVectors(), false));
  for (std::size_t j = 0; j < parts->getNumVectors(); ++j) {
    const Teuchos::ArrayRCP<const Scalar> source = vectors.getData(j / 2);
    const Teuchos::ArrayRCP<double> target = parts->getDataNonConst(j);
    for (int i = 0; i < source.size(); ++i) target[i] = j % 2 == 0 ? source[i].real() : source[i].imag();
  }
  return parts;
}

/// The reverse.
template <class Scalar>
Teuchos::RCP<Tpetra::MultiVector<Scalar>> join(const MultiVector& parts) {
  auto vectors = Teuchos::rcp(new Tpetra::MultiVector<Scalar>(parts.getMap(), parts.getNumVectors() / 2, false));
  for (std::size_t j = 0; j < vectors->getNumVectors(); ++j) {
    const Teuchos::ArrayRCP<const double> real = parts.getData(2 * j);
    const Teuchos::ArrayRCP<const double> imaginary = parts.getData(2 * j + 1);
    const Teuchos::ArrayRCP<Scalar> target = vectors->getDataNonConst(j);
    for (int i = 0; i < real.size(); ++i) target[i] = Scalar(real[i], imaginary[i]);
  }
  return vectors;
}

}  // namespace RFDDES::ComplexParts
