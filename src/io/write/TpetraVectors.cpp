#include "io/write/TpetraVectors.hpp"

#include <Tpetra_MultiVector.hpp>

namespace RFDDES {

void withColumns(const Tpetra::MultiVector<double>& vectors,
                 const std::function<void(const std::vector<const double*>&)>& use) {
  std::vector<Teuchos::ArrayRCP<const double>> views;
  std::vector<const double*> columns;
  for (std::size_t j = 0; j < vectors.getNumVectors(); ++j) {
    columns.push_back(views.emplace_back(vectors.getData(j)).getRawPtr());
  }
  use(columns);
}

}  // namespace RFDDES
