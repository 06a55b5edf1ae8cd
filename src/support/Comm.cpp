#include "support/Comm.hpp"

#include <algorithm>
#include <new>
#include <numeric>
#include <stdexcept>

#include "RFDDES_Errors.hpp"

namespace RFDDES {
namespace {

/// MPI counts are ints, so longer messages go in pieces.
constexpr std::size_t largestMessage = std::size_t{1} << 30U;

int piece(std::size_t bytes, std::size_t done) {
  return static_cast<int>(std::min(largestMessage, bytes - done));
}

void count(std::size_t bytes) {
  ++traffic().messages;
  traffic().bytes += static_cast<long long>(bytes);
}

}  // namespace

Traffic& traffic() {
  static Traffic counted;
  return counted;
}

Comm::Comm(MPI_Comm parent) {
  MPI_Comm copy = MPI_COMM_NULL;
  MPI_Comm_dup(parent, &copy);
  adopt(copy);
}

Comm Comm::split(int colour) const {
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(raw(), colour, rank_, &part);
  Comm result;
  result.adopt(part);
  return result;
}

void Comm::adopt(MPI_Comm communicator) {
  handle_.reset(new MPI_Comm(communicator), [](MPI_Comm* handle) {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized == 0) MPI_Comm_free(handle);
    delete handle;
  });
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &size_);
}

void Comm::reduce(void* values, std::size_t length, MPI_Datatype type, MPI_Op operation) const {
  if (size_ == 1 || length == 0) return;
  count(length * sizeof(double));
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(length), type, operation, raw());
}

std::vector<int> Comm::offsets(int length) const {
  std::vector<int> result(size_ + 1, 0);
  result[1] = length;
  if (size_ > 1) MPI_Allgather(&length, 1, MPI_INT, &result[1], 1, MPI_INT, raw());
  std::partial_sum(result.begin(), result.end(), result.begin());
  return result;
}

std::vector<int> Comm::sumBelow(const std::vector<int>& counts) const {
  std::vector<int> result(counts.size(), 0);
  if (size_ > 1) MPI_Exscan(counts.data(), result.data(), static_cast<int>(counts.size()), MPI_INT, MPI_SUM, raw());
  if (rank_ == 0) std::fill(result.begin(), result.end(), 0);
  return result;
}

std::vector<long long> Comm::transposed(std::vector<long long> counts) const {
  if (size_ > 1) MPI_Alltoall(MPI_IN_PLACE, 1, MPI_LONG_LONG, counts.data(), 1, MPI_LONG_LONG, raw());
  return counts;
}

void Comm::broadcastBytes(void* data, std::size_t bytes, int root) const {
  for (std::size_t done = 0; size_ > 1 && done < bytes; done += largestMessage) {
    count(piece(bytes, done));
    MPI_Bcast(static_cast<char*>(data) + done, piece(bytes, done), MPI_BYTE, root, raw());
  }
}

void Comm::send(const void* data, std::size_t bytes, int target, std::vector<MPI_Request>& requests) const {
  for (std::size_t done = 0; done < bytes; done += largestMessage) {
    count(piece(bytes, done));
    MPI_Isend(static_cast<const char*>(data) + done, piece(bytes, done), MPI_BYTE, target, 0, raw(),
              &requests.emplace_back());
  }
}

void Comm::receive(void* data, std::size_t bytes, int source, std::vector<MPI_Request>& requests) const {
  for (std::size_t done = 0; done < bytes; done += largestMessage) {
    MPI_Irecv(static_cast<char*>(data) + done, piece(bytes, done), MPI_BYTE, source, 0, raw(),
              &requests.emplace_back());
  }
}

void Comm::wait(std::vector<MPI_Request>& requests) {
  if (!requests.empty()) MPI_Waitall(static_cast<int>(requests.size()), requests.data(), MPI_STATUSES_IGNORE);
  requests.clear();
}

std::string Comm::worst(double score, std::string message) const {
  const double largest = max(score);
  if (!(largest > 0)) return {};
  broadcast(message, static_cast<int>(min(score == largest ? rank_ : size_)));
  return message;
}

void Comm::together(const std::function<void()>& work) const {
  constexpr char input = 'i';
  constexpr char other = 'o';
  std::string failure;  // Its first letter is the kind.
  try {
    work();
  } catch (const InputError& error) {
    failure = input + std::string(error.what());
  } catch (const std::bad_alloc&) {
    failure = other + ("Rank " + std::to_string(rank_) + " ran out of memory. Use more nodes, or a shorter interval.");
  } catch (const std::exception& error) {
    failure = other + std::string(error.what());
  }
  failure = worst(failure.empty() ? 0 : 1, failure);
  if (failure.empty()) return;
  if (failure[0] == input) throw InputError(failure.substr(1));
  throw std::runtime_error(failure.substr(1));
}

int ownerOf(const std::vector<int>& offsets, int index) {
  return static_cast<int>(std::upper_bound(offsets.begin(), offsets.end(), index) - offsets.begin()) - 1;
}

}  // namespace RFDDES
