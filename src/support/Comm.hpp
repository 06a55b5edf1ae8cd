// The collective operations that the solver needs, over MPI.
#pragma once

#include <mpi.h>

#include <cstddef>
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

  [[nodiscard]] MPI_Comm raw() const { return handle_ ? *handle_ : MPI_COMM_SELF; }
  [[nodiscard]] int rank() const { return rank_; }
  [[nodiscard]] int size() const { return size_; }

  void sum(double* values, std::size_t count) const { reduce(values, count, MPI_DOUBLE, MPI_SUM); }
  void sum(std::vector<double>& values) const { sum(values.data(), values.size()); }
  [[nodiscard]] double sum(double value) const { return reduced(value, MPI_DOUBLE, MPI_SUM); }
  [[nodiscard]] double max(double value) const { return reduced(value, MPI_DOUBLE, MPI_MAX); }
  [[nodiscard]] double min(double value) const { return reduced(value, MPI_DOUBLE, MPI_MIN); }
  [[nodiscard]] long long total(long long value) const { return reduced(value, MPI_LONG_LONG, MPI_SUM); }
  [[nodiscard]] bool any(bool value) const { return total(value ? 1 : 0) > 0; }

  /// The running sums of one count per rank, from 0 to the total.
  [[nodiscard]] std::vector<int> offsets(int length) const;
  /// The element-wise sum of `counts` over the ranks below this one.
  [[nodiscard]] std::vector<int> sumBelow(const std::vector<int>& counts) const;

  void broadcastBytes(void* data, std::size_t bytes, int root) const;
  template <class Container>
  void broadcast(Container& values, int root) const {
    std::size_t count = values.size();
    broadcastBytes(&count, sizeof count, root);
    values.resize(count);
    broadcastBytes(values.data(), count * sizeof(values[0]), root);
  }

  /// Sends outgoing[r] to rank r, and returns what each rank sent here.
  template <class T>
  [[nodiscard]] std::vector<std::vector<T>> exchange(std::vector<std::vector<T>> outgoing) const {
    std::vector<long long> counts(size_);
    for (int r = 0; r < size_; ++r) counts[r] = static_cast<long long>(outgoing[r].size());
    counts = transposed(counts);
    std::vector<std::vector<T>> incoming(size_);
    std::vector<MPI_Request> requests;
    for (int r = 0; r < size_; ++r) {
      if (r == rank_) continue;
      incoming[r].resize(counts[r]);
      receive(incoming[r].data(), incoming[r].size() * sizeof(T), r, requests);
      send(outgoing[r].data(), outgoing[r].size() * sizeof(T), r, requests);
    }
    incoming[rank_] = std::move(outgoing[rank_]);
    wait(requests);
    return incoming;
  }

  void send(const void* data, std::size_t bytes, int target, std::vector<MPI_Request>& requests) const;
  void receive(void* data, std::size_t bytes, int source, std::vector<MPI_Request>& requests) const;
  static void wait(std::vector<MPI_Request>& requests);

  /// Runs work that does not communicate, or only within groups whose ranks fail together. If it throws on any rank,
  /// every rank throws the first such error.
  void together(const std::function<void()>& work) const;
  /// The message of the rank with the largest score, or nothing if no score is positive.
  [[nodiscard]] std::string worst(double score, std::string message) const;

 private:
  void adopt(MPI_Comm communicator);
  void reduce(void* values, std::size_t length, MPI_Datatype type, MPI_Op operation) const;
  template <class T>
  [[nodiscard]] T reduced(T value, MPI_Datatype type, MPI_Op operation) const {
    reduce(&value, 1, type, operation);
    return value;
  }
  [[nodiscard]] std::vector<long long> transposed(std::vector<long long> counts) const;

  std::shared_ptr<MPI_Comm> handle_;
  int rank_ = 0;
  int size_ = 1;
};

/// The rank whose range in `offsets` holds `index`.
int ownerOf(const std::vector<int>& offsets, int index);

}  // namespace RFDDES
