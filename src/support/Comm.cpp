#include "support/Comm.hpp"

#include <algorithm>
#include <chrono>
#include <numeric>
#include <thread>

#include "support/Failure.hpp"
#include "support/Numbers.hpp"
#include "support/Pulse.hpp"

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

bool completesWithin(double seconds, MPI_Request& request) {
  using Clock = std::chrono::steady_clock;
  for (const auto end = Clock::now() + std::chrono::duration<double>(seconds); Clock::now() < end;) {
    int done = 0;
    MPI_Test(&request, &done, MPI_STATUS_IGNORE);
    if (done != 0) return true;
    std::this_thread::yield();
  }
  return false;
}

}  // namespace

struct Comm::Shared {
  explicit Shared(MPI_Comm communicator) : messages(communicator) { MPI_Comm_dup(messages, &rolls); }
  Shared(const Shared&) = delete;
  Shared& operator=(const Shared&) = delete;
  /// Freeing a communicator is collective in name only: it waits for no other rank.
  ~Shared() {
    int finalized = 0;
    MPI_Finalized(&finalized);
    if (finalized != 0) return;
    MPI_Comm_free(&rolls);
    MPI_Comm_free(&messages);
  }

  /// Throws what the ranks have agreed on, if anything, and remembers it for the enclosing calls of together().
  void enforce(const Verdict& agreed) {
    if (!agreed.error) return;
    if (depth > 0) verdict = agreed;
    std::rethrow_exception(agreed.error);
  }

  MPI_Comm messages;
  MPI_Comm rolls = MPI_COMM_NULL;  ///< Apart, so that a roll call cannot meet an operation of a library.
  int depth = 0;                   ///< Of the calls of together() that are running.
  Verdict verdict;
  int answer = noFailure;             ///< To the roll call after a library.
  std::shared_ptr<Shared> abandoned;  ///< Itself, if that roll call never ended: MPI may still write the answer.
};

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
  rollCall();
  MPI_Comm_split(raw(), colour, rank_, &part);
  Comm result;
  result.adopt(part);
  return result;
}

void Comm::adopt(MPI_Comm communicator) {
  shared_ = std::make_shared<Shared>(communicator);
  MPI_Comm_rank(communicator, &rank_);
  MPI_Comm_size(communicator, &size_);
}

MPI_Comm Comm::raw() const {
  return shared_ ? shared_->messages : MPI_COMM_SELF;
}

bool Comm::hasRanksOf(MPI_Comm other) const {
  int relation = MPI_UNEQUAL;
  MPI_Comm_compare(raw(), other, &relation);
  return relation == MPI_IDENT || relation == MPI_CONGRUENT;
}

void Comm::reduce(void* values, std::size_t length, MPI_Datatype type, MPI_Op operation) const {
  if (length == 0) return;
  rollCall();
  if (size_ == 1) return;
  count(length * sizeof(double));
  MPI_Allreduce(MPI_IN_PLACE, values, static_cast<int>(length), type, operation, raw());
}

std::vector<int> Comm::offsets(int length) const {
  std::vector<int> result(size_ + 1, 0);
  result[1] = length;
  rollCall();
  if (size_ > 1) MPI_Allgather(&length, 1, MPI_INT, &result[1], 1, MPI_INT, raw());
  std::partial_sum(result.begin(), result.end(), result.begin());
  return result;
}

std::vector<long long> Comm::transposed(std::vector<long long> counts) const {
  rollCall();
  if (size_ > 1) MPI_Alltoall(MPI_IN_PLACE, 1, MPI_LONG_LONG, counts.data(), 1, MPI_LONG_LONG, raw());
  return counts;
}

void Comm::broadcastBytes(void* data, std::size_t bytes, int root) const {
  rollCall();
  for (std::size_t done = 0; size_ > 1 && done < bytes; done += largestMessage) {
    count(piece(bytes, done));
    MPI_Bcast(static_cast<char*>(data) + done, piece(bytes, done), MPI_BYTE, root, raw());
  }
}

void Comm::broadcastAmong(const std::vector<int>& members, double* values, std::size_t length) const {
  const int size = static_cast<int>(members.size());
  if (size < 2) return;
  const auto own = static_cast<int>(std::find(members.begin(), members.end(), rank_) - members.begin());
  rollCall();
  for (int informed = 1; own < size && informed < size; informed *= 2) {
    if (own < informed && own + informed < size) {
      count(length * sizeof(double));
      MPI_Send(values, static_cast<int>(length), MPI_DOUBLE, members[own + informed], 0, raw());
    } else if (own >= informed && own < 2 * informed) {
      MPI_Recv(values, static_cast<int>(length), MPI_DOUBLE, members[own - informed], 0, raw(), MPI_STATUS_IGNORE);
    }
  }
}

void Comm::sumAmong(const std::vector<int>& members, double* values, std::size_t length) const {
  const int size = static_cast<int>(members.size());
  if (size < 2) return;
  const auto own = static_cast<int>(std::find(members.begin(), members.end(), rank_) - members.begin());
  std::vector<double> term(own + 1 < size && own % 2 == 0 ? length : 0);
  rollCall();
  for (int apart = 1; own < size && apart < size; apart *= 2) {
    if (own % (2 * apart) != 0) {
      count(length * sizeof(double));
      MPI_Send(values, static_cast<int>(length), MPI_DOUBLE, members[own - apart], 0, raw());
      return;
    }
    if (own + apart >= size) continue;
    MPI_Recv(term.data(), static_cast<int>(length), MPI_DOUBLE, members[own + apart], 0, raw(), MPI_STATUS_IGNORE);
    for (std::size_t k = 0; k < length; ++k) values[k] += term[k];
  }
}

void Comm::transfer(const std::vector<Message>& receives, const std::vector<Message>& sends) const {
  const auto addPieces = [](std::size_t sum, const Message& message) {
    return sum + 1 + message.bytes / largestMessage;
  };
  std::vector<MPI_Request> requests;
  requests.reserve(std::accumulate(receives.begin(), receives.end(), std::size_t{0}, addPieces) +
                   std::accumulate(sends.begin(), sends.end(), std::size_t{0}, addPieces));
  rollCall();
  for (const auto& [source, data, bytes] : receives) {
    for (std::size_t done = 0; done < bytes; done += largestMessage) {
      MPI_Irecv(static_cast<char*>(data) + done, piece(bytes, done), MPI_BYTE, source, 0, raw(),
                &requests.emplace_back());
    }
  }
  for (const auto& [target, data, bytes] : sends) {
    for (std::size_t done = 0; done < bytes; done += largestMessage) {
      count(piece(bytes, done));
      MPI_Isend(static_cast<char*>(data) + done, piece(bytes, done), MPI_BYTE, target, 0, raw(),
                &requests.emplace_back());
    }
  }
  if (!requests.empty()) MPI_Waitall(length(requests), requests.data(), MPI_STATUSES_IGNORE);
}

std::string Comm::worst(double score, std::string message) const {
  const double largest = max(score);
  if (!(largest > 0)) return {};
  broadcast(message, static_cast<int>(min(score == largest ? rank_ : size_)));
  return message;
}

void Comm::answerRoll(const std::exception_ptr& own) const {
  const Verdict& verdict = shared_->verdict;
  if (verdict.error && (!verdict.unanimous || own == verdict.error)) std::rethrow_exception(verdict.error);
  shared_->enforce(callTheRoll(shared_->rolls, own));
}

void Comm::rollCall() const {
  pulse();
  if (size_ > 1) answerRoll(nullptr);
}

void Comm::together(const std::function<void()>& work) const {
  if (size_ == 1) return work();
  ++shared_->depth;
  const std::exception_ptr agreed = failureOf([&] { answerRoll(failureOf(work)); });
  if (--shared_->depth == 0 && !shared_->abandoned) shared_->verdict = {};
  if (agreed) std::rethrow_exception(agreed);
}

void Comm::inGroups(const Comm& group, const std::function<void()>& work) const {
  together([&] {
    rollCall();  // A rank that failed earlier would never come to the roll calls of its group.
    group.together(work);
  });
}

void Comm::callLibrary(const std::function<void()>& work, double patienceSeconds) const {
  rollCall();
  const std::exception_ptr own = failureOf(work);
  if (size_ == 1) return own ? std::rethrow_exception(own) : void();
  shared_->answer = own ? rank_ : noFailure;
  MPI_Request request = MPI_REQUEST_NULL;
  MPI_Iallreduce(MPI_IN_PLACE, &shared_->answer, 1, MPI_INT, MPI_MIN, shared_->rolls, &request);
  if (own && !completesWithin(patienceSeconds, request)) {
    shared_->abandoned = shared_;
    shared_->verdict = {own, false};
    std::rethrow_exception(own);
  }
  MPI_Wait(&request, MPI_STATUS_IGNORE);
  if (shared_->answer != noFailure) shared_->enforce(shareFailure(shared_->rolls, shared_->answer, own));
}

int ownerOf(const std::vector<int>& offsets, int index) {
  return static_cast<int>(std::upper_bound(offsets.begin(), offsets.end(), index) - offsets.begin()) - 1;
}

}  // namespace RFDDES
