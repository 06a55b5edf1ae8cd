#include "support/OneThread.hpp"

#include "support/Exported.hpp"

namespace RFDDES {

OneThread::OneThread(const ThreadControl& control) : set_(exported<void(int)>(control.set)) {
  const auto get = exported<int()>(control.get);
  if (get != nullptr && set_ != nullptr) before_ = get();
  if (before_ > 1) set_(1);
}

OneThread::~OneThread() {
  if (before_ > 1) set_(before_);
}

bool isOpenBlasOnOpenMp() {
  constexpr int onOpenMp = 2;
  const auto threading = exported<int()>("openblas_get_parallel");
  return threading != nullptr && threading() == onOpenMp;
}

OneBlasThread::OneBlasThread() {
  const auto isSet = [](const char* flag) {
    const int* value = exported<int>(flag);
    return value != nullptr && *value != 0;
  };
  if (isOpenBlasOnOpenMp()) openMp_.emplace(openMpThreads);
  // Once it is told a number, such an OpenBLAS stops following OpenMP for good, and hangs wherever OpenMP gives it
  // fewer threads. So it is told one only if the application has done that already. The flag has had two names.
  if (!openMp_ || isSet("blas_is_num_threads_set_explicitly") || isSet("blas_num_threads_set")) {
    openBlas_.emplace(openBlasThreads);
  }
}

}  // namespace RFDDES
