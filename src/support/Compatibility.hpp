// The differences between versions of Trilinos.
#pragma once

#include <Trilinos_version.h>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>

#include "support/Comm.hpp"
#include "support/Dense.hpp"

namespace RFDDES {

using Map = Tpetra::Map<>;
using GlobalOrdinal = Map::global_ordinal_type;

inline int localSize(const Map& map) {
#if TRILINOS_MAJOR_MINOR_VERSION >= 130400
  return static_cast<int>(map.getLocalNumElements());
#else
  return static_cast<int>(map.getNodeNumElements());
#endif
}

/// The result must not outlive `comm`.
inline Teuchos::RCP<const Teuchos::Comm<int>> teuchosComm(const Comm& comm) {
  return Teuchos::rcp(new Teuchos::MpiComm<int>(comm.raw()));
}

/// Collective. Consecutive global numbers from 0, `rows` of them on this rank.
inline Teuchos::RCP<const Map> contiguousMap(const Teuchos::RCP<const Teuchos::Comm<int>>& comm, int rows) {
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), rows, 0, comm));
}

/// The host view of a multivector as the row-major block that it is: one row for each vector.
template <class HostView>
View vectorsAsRows(const HostView& view) {
  const int rows = static_cast<int>(view.extent(0));
  return {const_cast<double*>(view.data()), static_cast<int>(view.extent(1)), rows,
          std::max(rows, static_cast<int>(view.stride(1)))};
}

inline void copyToTpetra(const View& block, Tpetra::MultiVector<double>& target) {
  copyTransposed(block, vectorsAsRows(target.getLocalViewHost(Tpetra::Access::OverwriteAll)));
}

inline void copyFromTpetra(const Tpetra::MultiVector<double>& source, const View& block) {
  copyTransposed(vectorsAsRows(source.getLocalViewHost(Tpetra::Access::ReadOnly)), block);
}

}  // namespace RFDDES
