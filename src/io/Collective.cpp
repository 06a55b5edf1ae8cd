#include "io/Collective.hpp"

#include <new>
#include <stdexcept>

#include "RFDDES_Errors.hpp"

namespace RFDDES {

int rankIn(MPI_Comm comm) {
  int rank = 0;
  MPI_Comm_rank(comm, &rank);
  return rank;
}

int ranksIn(MPI_Comm comm) {
  int ranks = 0;
  MPI_Comm_size(comm, &ranks);
  return ranks;
}

bool onEveryRank(MPI_Comm comm, bool condition) {
  int all = condition ? 1 : 0;
  MPI_Allreduce(MPI_IN_PLACE, &all, 1, MPI_INT, MPI_MIN, comm);
  return all == 1;
}

void broadcastText(MPI_Comm comm, std::string& text, int root) {
  int length = static_cast<int>(text.size());
  MPI_Bcast(&length, 1, MPI_INT, root, comm);
  text.resize(length);
  MPI_Bcast(text.data(), length, MPI_CHAR, root, comm);
}

void runTogether(MPI_Comm comm, const std::function<void()>& work) {
  int firstFailed = rankIn(comm);
  int isInputError = 0;
  std::string message;
  try {
    work();
    firstFailed = ranksIn(comm);
  } catch (const InputError& error) {
    isInputError = 1;
    message = error.what();
  } catch (const std::bad_alloc&) {
    message = "Rank " + std::to_string(firstFailed) + " ran out of memory.";
  } catch (const std::exception& error) {
    message = error.what();
  }
  MPI_Allreduce(MPI_IN_PLACE, &firstFailed, 1, MPI_INT, MPI_MIN, comm);
  if (firstFailed == ranksIn(comm)) return;
  MPI_Bcast(&isInputError, 1, MPI_INT, firstFailed, comm);
  broadcastText(comm, message, firstFailed);
  if (isInputError == 1) throw InputError(message);
  throw std::runtime_error(message);
}

void runOnFirstRank(MPI_Comm comm, const std::function<void()>& work) {
  runTogether(comm, [&] {
    if (rankIn(comm) == 0) work();
  });
}

}  // namespace RFDDES
