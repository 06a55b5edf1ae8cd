// The collective operations that the solver needs, over MPI.
//
// An exception on one rank reaches all by one rule: every communication starts with a roll call. A rank that has thrown
// unwinds to the nearest together(), and from there answers the roll call at which the others are waiting, wherever
// that is. For this to hold, nothing may throw between a roll call and the end of the communication that it opens, and
// no destructor may communicate.
#pragma once

#include <mpi.h>

#include <cstddef>
#include <exception>
#include <functional>
#include <memory>
#include <string>
#include <vector>

namespace RFDDES {

/// What this rank has sent to others, for the cost model.
struct Traffic {
  long long messages = 0;
  long long bytes = 0;
};
Traffic& traffic();

/// A private communicator. On one rank no operation calls MPI, so threads may use a default-constructed Comm.
class Comm {
 public:
  Comm() = default;
  /// Collective: duplicates the communicator, so that no message can meet one of the application's.
  explicit Comm(MPI_Comm parent);
  /// Collective: the ranks that pass the same colour, in order.
  [[nodiscard]] Comm split(int colour) const;

  [[nodiscard]] MPI_Comm raw() const;
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }
  /// Whether `other` has the same ranks in the same order.
  [[nodiscard]] bool hasRanksOf(MPI_Comm other) const;

  void sum(double* values, std::size_t count) const { reduce(values, count, MPI_DOUBLE, MPI_SUM); }
  void sum(std::vector<double>& values) const { sum(values.data(), values.size()); }
  [[nodiscard]] double sum(double value) const { return reduced(value, MPI_DOUBLE, MPI_SUM); }
  [[nodiscard]] double max(double value) const { return reduced(value, MPI_DOUBLE, MPI_MAX); }
  [[nodiscard]] double min(double value) const { return reduced(value, MPI_DOUBLE, MPI_MIN); }
  [[nodiscard]] long long total(long long value) const { return reduced(value, MPI_LONG_LONG, MPI_SUM); }
  [[nodiscard]] bool any(bool value) const { return total(value ? 1 : 0) > 0; }

  /// The running sums of one count per rank, from 0 to the total.
  [[nodiscard]] std::vector<int> offsets(int length) const;

  void broadcastBytes(void* data, std::size_t bytes, int root) const;
  template <class Container>
  void broadcast(Container& values, int root) const {
    std::size_t count = values.size();
    broadcastBytes(&count, sizeof count, root);
    values.resize(count);
    broadcastBytes(values.data(), count * sizeof(values[0]), root);
  }

  /// Collective, also for the ranks that are not listed. From the first `member` to the others, or the sum over all to
  /// the first, along a binary tree. The sum leaves the others' values undefined.
  void broadcastAmong(const std::vector<int>& members, double* values, std::size_t length) const;
  void sumAmong(const std::vector<int>& members, double* values, std::size_t length) const;

  /// Sends outgoing[r] to rank r, and returns what each rank sent here.
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> exchange(std::vector<std::vector<T>> outgoing) const {
    std::vector<long long> counts(size_);
    for (int r = 0; r < size_; ++r) counts[r] = static_cast<long long>(outgoing[r].size());
    counts = transposed(counts);
    std::vector<std::vector<T>> incoming(size_);
    std::vector<Message> receives;
    std::vector<Message> sends;
    for (int r = 0; r < size_; ++r) {
      if (r == rank_) continue;
      incoming[r].resize(counts[r]);
      receives.push_back({r, incoming[r]});
      sends.push_back({r, outgoing[r]});
    }
    transfer(receives, sends);
    incoming[rank_] = std::move(outgoing[rank_]);
    return incoming;
  }

  /// Returns on rank 0 the list of each rank, and elsewhere empty ones.
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> gather(std::vector<T> list) const {
    std::vector<std::vector<T>> outgoing(size_);
    outgoing[0] = std::move(list);
    return exchange(std::move(outgoing));
  }

  struct Message {
    Message(int peer, void* start, std::size_t size) : rank(peer), data(start), bytes(size) {}
    template <class T>
    Message(int peer, std::vector<T>& list) : Message(peer, list.data(), list.size() * sizeof(T)) {}

    int rank;
    void* data;
    std::size_t bytes;
  };
  /// Collective, also on a rank without messages. Returns when all of this rank's have arrived and left.
  void transfer(const std::vector<Message>& receives, const std::vector<Message>& sends) const;

  /// Runs work, which may communicate on this Comm. If it throws on any rank it throws on all, as Failure.hpp says.
  /// The work of an enclosing together() can catch that and go on only if every rank had thrown the same class by
  /// itself. Otherwise the ranks are out of step, and every communication throws again until the outermost one ends.
  void together(const std::function<void()>& work) const;
  /// The same for work that communicates on `group`, which is this rank's part of a split(), and not on this Comm.
  void inGroups(const Comm& group, const std::function<void()>& work) const;
  /// Throws if another rank has. Call it last before anything else communicates on behalf of all ranks.
  void rollCall() const;
  /// Runs a collective call of a library that can throw on one rank between its own messages, and so leave the others
  /// waiting inside it. If they have not come out after `patienceSeconds`, that rank throws alone, so that the
  /// application can abort. The Comm is then of no more use.
  void callLibrary(const std::function<void()>& work, double patienceSeconds = 30) const;
  /// The message of the rank with the largest score, or nothing if no score is positive.
  [[nodiscard]] std::string worst(double score, std::string message) const;

 private:
  struct Shared;
  void adopt(MPI_Comm communicator);
  void answerRoll(const std::exception_ptr& own) const;
  void reduce(void* values, std::size_t length, MPI_Datatype type, MPI_Op operation) const;
  template <class T>
  [[nodiscard]] T reduced(T value, MPI_Datatype type, MPI_Op operation) const {
    reduce(&value, 1, type, operation);
    return value;
  }
  [[nodiscard]] std::vector<long long> transposed(std::vector<long long> counts) const;

  std::shared_ptr<Shared> shared_;
  int rank_ = 0;
  int size_ = 1;
};

/// The rank whose range in `offsets` holds `index`.
int ownerOf(const std::vector<int>& offsets, int index);

}  // namespace RFDDES
