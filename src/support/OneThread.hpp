// Keeps the libraries underneath from starting threads of their own: ranks and Kokkos threads already fill the cores.
#pragma once

#include <optional>

namespace RFDDES {

/// The names of the functions that read and set a library's number of threads.
struct ThreadControl {
  const char* get;
  const char* set;
};
constexpr ThreadControl openBlasThreads{"openblas_get_num_threads", "openblas_set_num_threads"};
constexpr ThreadControl openMpThreads{"omp_get_max_threads", "omp_set_num_threads"};

/// Holds a library to one thread while it lives. It does nothing if the library is not loaded.
class OneThread {
 public:
  explicit OneThread(const ThreadControl& control);
  OneThread(const OneThread&) = delete;
  OneThread& operator=(const OneThread&) = delete;
  ~OneThread();

 private:
  void (*set_)(int);
  int before_ = 1;
};

bool isOpenBlasOnOpenMp();

/// Holds OpenBLAS to one thread. One that is built on OpenMP takes the default number of OpenMP at every call, so that
/// is held instead. Kokkos names its own number for each parallel region.
class OneBlasThread {
 public:
  OneBlasThread();

 private:
  std::optional<OneThread> openMp_;
  std::optional<OneThread> openBlas_;
};

}  // namespace RFDDES
