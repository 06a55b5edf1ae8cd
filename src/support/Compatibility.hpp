// The differences between versions of Trilinos.
#pragma once

#include <Trilinos_version.h>

#include <Teuchos_DefaultMpiComm.hpp>
#include <Teuchos_DefaultSerialComm.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <Tpetra_MultiVector.hpp>
#include <string_view>
#include <typeinfo>

#include "support/Comm.hpp"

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

/// Kokkos reports a failed allocation as a plain std::runtime_error, in words that differ between its versions.
inline bool isKokkosOutOfMemory(const std::exception& error) {
  const std::string_view message = error.what();
  return typeid(error) == typeid(std::runtime_error) && message.rfind("Kokkos", 0) == 0 &&
         message.find("failed to allocate") != std::string_view::npos;
}

/// For Tpetra objects of one rank. They send no messages, so they can fail without leaving another rank waiting.
inline Teuchos::RCP<const Teuchos::Comm<int>> thisRankAlone() {
  return Teuchos::rcp(new Teuchos::SerialComm<int>());
}

/// Collective. The result must not outlive `comm`.
inline Teuchos::RCP<const Teuchos::Comm<int>> teuchosComm(const Comm& comm) {
  return Teuchos::rcp(new Teuchos::MpiComm<int>(comm.raw()));
}

/// Collective. A private communicator with the same ranks.
inline Comm ranksOf(const Teuchos::Comm<int>& comm) {
  return comm.getSize() > 1 ? Comm(Teuchos::getRawMpiComm(comm)) : Comm();
}

/// Collective. Consecutive global numbers from 0, `rows` of them on this rank.
inline Teuchos::RCP<const Map> contiguousMap(const Teuchos::RCP<const Teuchos::Comm<int>>& comm, int rows) {
  return Teuchos::rcp(new Map(Teuchos::OrdinalTraits<Tpetra::global_size_t>::invalid(), rows, 0, comm));
}

}  // namespace RFDDES
