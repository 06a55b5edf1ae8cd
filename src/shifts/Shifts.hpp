// The one owner of the real factorisations of a pencil. Counting, the methods and refinement ask it, and never factor.
//
// It remembers the outcome at every shift, so no count is made twice. Of the factors it holds the newest, and on
// request one more; the others live only as long as whoever asked for them keeps them. Where a factor is large or
// memory is short, a count stores none, and only one is held.
#pragma once

#include <map>
#include <memory>
#include <utility>
#include <vector>

#include "shifts/Counter.hpp"
#include "shifts/Subinterval.hpp"

namespace RFDDES {

/// What an owner has spent.
struct Tally {
  long long factorisations = 0;
  long long mostAlive = 0;  ///< At one time.
};

/// Every call is collective.
class Shifts : public Counter {
 public:
  using Factor = std::shared_ptr<ShiftedFactor>;
  /// What a factorisation is for. An iteration from below the spectrum can do with a rounded factor.
  enum class Use { count, iteration, solve };

  /// The pencil must outlive it.
  explicit Shifts(const Pencil& owned, const Tally& spent = {})
      : Counter(owned.scales, owned.size), pencil(owned), tally(spent) {}

  std::optional<long long> countWithLeeway(double shift, double side) override;
  /// The factor behind countNear().
  Factor factorNear(double shift, double step, Use use = Use::solve);
  /// The factor at that shift, or null if none is alive there.
  [[nodiscard]] Factor aliveAt(double shift, Use use = Use::iteration) const;
  /// The factor from which to measure and correct the pairs with the values `targets`, where a subinterval has the
  /// values `all`. It is one that is alive, unless a new one would be better by the factor `gain`.
  Factor factorAmong(const Subinterval& subinterval, std::vector<double> all, std::vector<double> targets, double gain);
  /// Runs `work`, whose counts all leave their factors, for that use.
  template <class Work>
  auto withFactors(Use use, const Work& work) {
    const Wish wish(use_, use);
    return work();
  }
  /// Makes room for a factor of a special form, which `make` returns.
  template <class Make>
  auto adopt(const Make& make) {
    release();
    auto factor = (enter(), make());
    alive_.push_back(newest_ = factor);
    return factor;
  }

  /// Holds the factor at that shift, if it is alive, through further counts and until a factor is asked for.
  void keep(double shift) { kept_ = aliveAt(shift); }
  void release() { newest_ = kept_ = nullptr; }
  /// What a method has built on its factors, for a later solve. It is new unless the last call had the same key.
  template <class Work>
  Work& lastingWork(const std::vector<double>& key) {
    if (std::exchange(workKey_, key) != key || !work_) work_ = std::make_shared<Work>();
    return *std::static_pointer_cast<Work>(work_);
  }
  void dropLastingWork() { work_.reset(); }

  const Pencil& pencil;
  Tally tally;
  bool rounds = false;  ///< Whether rounded factors may be made and handed out.

 private:
  /// Sets the use while it lives.
  struct Wish {
    Wish(Use& present, Use wanted) : use(present), before(std::exchange(present, wanted)) {}
    Wish(const Wish&) = delete;
    Wish& operator=(const Wish&) = delete;
    ~Wish() { use = before; }
    Use& use;
    Use before;
  };

  Attempt attempt(double shift) override;
  /// Before each factorisation that is stored.
  void enter();

  std::map<double, Attempt> attempts_;
  std::map<std::pair<double, double>, std::optional<long long>> leewayCounts_;
  std::vector<std::weak_ptr<ShiftedFactor>> alive_;
  Use use_ = Use::count;
  int passages_ = 0;  ///< The counts in passing that have succeeded, less those that had to be made again.
  Factor newest_;
  Factor kept_;
  std::vector<double> workKey_;
  std::shared_ptr<void> work_;
};

}  // namespace RFDDES
