// Whether long sums are cut into strips, which changes how they round.
#pragma once

namespace RFDDES {

/// They are, except in the body of a parallelFor() of several steps.
bool sumsAreCut();

/// Sets that for this thread while it lives. A loop whose length depends on the threads must cut in its body, as it
/// does when it has one step; otherwise their number would change the results.
class Cutting {
 public:
  explicit Cutting(bool cuts);
  Cutting(const Cutting&) = delete;
  Cutting& operator=(const Cutting&) = delete;
  ~Cutting();

 private:
  bool before_;
};

}  // namespace RFDDES
