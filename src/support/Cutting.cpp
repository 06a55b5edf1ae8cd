#include "support/Cutting.hpp"

#include <utility>

namespace RFDDES {
namespace {

thread_local bool isCutting = true;

}  // namespace

bool sumsAreCut() {
  return isCutting;
}

Cutting::Cutting(bool cuts) : before_(std::exchange(isCutting, cuts)) {}

Cutting::~Cutting() {
  isCutting = before_;
}

}  // namespace RFDDES
