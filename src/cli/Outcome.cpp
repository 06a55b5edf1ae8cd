#include "cli/Outcome.hpp"

#include <chrono>
#include <exception>
#include <new>
#include <string>
#include <thread>

#include "RFDDES_Errors.hpp"
#include "cli/Console.hpp"
#include "io/Collective.hpp"
#include "support/Failure.hpp"

namespace RFDDES {
namespace {

struct Outcome {
  ExitStatus status;
  bool threw;
  std::string message;
};

Outcome attempt(const std::function<ExitStatus()>& work) {
  try {
    return {work(), false, {}};
  } catch (const InputError& error) {
    return {ExitStatus::badInput, true, error.what()};
  } catch (const UncertainCount& error) {
    return {ExitStatus::unconverged, true, error.what()};
  } catch (const OutOfMemory& error) {
    return {ExitStatus::failed, true, error.what()};
  } catch (const std::bad_alloc&) {
    return {ExitStatus::failed, true, "Out of memory. Use more machines, a narrower interval, or --stream-vectors."};
  } catch (const std::exception& error) {
    return {ExitStatus::failed, true, error.what()};
  } catch (...) {
    return {ExitStatus::failed, true, "An exception of unknown type was thrown."};
  }
}

bool completesWithin(double seconds, MPI_Request& request) {
  for (const Stopwatch stopwatch; stopwatch.seconds() < seconds;) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    std::this_thread::sleep_for(std::chrono::microseconds(200));
  }
  return false;
}

}  // namespace

ExitStatus runToCommonEnd(MPI_Comm comm, double patienceSeconds, const std::function<ExitStatus()>& work) {
  // On a communicator of its own, the vote cannot be matched with an operation that other ranks are stuck in.
  MPI_Comm ballot = MPI_COMM_NULL;
  MPI_Comm_dup(comm, &ballot);
  const int rank = rankIn(comm);
  const int ranks = ranksIn(comm);
  const Outcome outcome = attempt(work);

  struct {
    int precedence;
    int status;
  } vote{outcome.threw ? rank : ranks + rank, static_cast<int>(outcome.status)};
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &vote, 1, MPI_2INT, MPI_MINLOC, ballot, &request);
  // Higher ranks wait longer, so that usually only one of several that failed speaks.
  if (outcome.threw && !completesWithin(patienceSeconds * (1 + static_cast<double>(rank) / ranks), request)) {
    printMessage("error on rank " + std::to_string(rank) + ": " + outcome.message);
    MPI_Abort(comm, static_cast<int>(outcome.status));
  }
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  if (vote.precedence == rank) printMessage("error: " + outcome.message);
  // The launcher may kill all ranks as soon as one exits with an error, so none leaves before the message is out.
  MPI_Barrier(ballot);
  MPI_Comm_free(&ballot);
  return static_cast<ExitStatus>(vote.status);
}

}  // namespace RFDDES
