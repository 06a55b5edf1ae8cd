#include "io/Collective.hpp"

#include "support/Failure.hpp"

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
  const Verdict verdict = callTheRoll(comm, failureOf(work));
  if (verdict.error) std::rethrow_exception(verdict.error);
}

void runOnFirstRank(MPI_Comm comm, const std::function<void()>& work) {
  runTogether(comm, [&] {
    if (rankIn(comm) == 0) work();
  });
}

}  // namespace RFDDES
