#include "io/read/ParameterFile.hpp"

#include <memory>
#include <utility>

#include "io/Collective.hpp"

namespace RFDDES {

Teuchos::ParameterList readParameterFile(const std::string& path, MPI_Comm comm, const ParameterCheck& check) {
  std::string text;
  runOnFirstRank(comm, [&] { text = readParameterText(decodeText(std::make_unique<FileSource>(path), path)); });
  broadcastText(comm, text);
  return parseParameterText(std::move(text), path, check);
}

}  // namespace RFDDES
