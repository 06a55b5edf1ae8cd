#include "support/OneThread.hpp"

#include <dlfcn.h>

namespace RFDDES {

OneThread::OneThread(const ThreadControl& control)
    : set_(reinterpret_cast<void (*)(int)>(dlsym(RTLD_DEFAULT, control.set))) {
  const auto get = reinterpret_cast<int (*)()>(dlsym(RTLD_DEFAULT, control.get));
  if (get != nullptr && set_ != nullptr) before_ = get();
  if (before_ > 1) set_(1);
}

OneThread::~OneThread() {
  if (before_ > 1) set_(before_);
}

}  // namespace RFDDES
