#include "kernels/Route.hpp"

#include <Tpetra_Distributor.hpp>
#include <numeric>
#include <utility>

#include "support/Compatibility.hpp"
#include "support/IndexRange.hpp"
#include "support/Lists.hpp"

namespace RFDDES {
namespace {

template <class Word>
using Words = Kokkos::View<Word*, Kokkos::HostSpace>;

/// Counts one message to each rank that gets items. wordsOf(first, end) is the size of a range of the items.
template <class Size>
void countMessages(const Teuchos::ArrayView<const std::size_t>& items, const Size& wordsOf) {
  std::size_t first = 0;
  for (int k = 0; k < items.size(); first += items[k++]) {
    const auto words = static_cast<long long>(wordsOf(first, first + items[k]));
    checkIndexRange<int>(words, "words of one message", "Tpetra", "Use more ranks.");
    ++traffic().messages;
    traffic().bytes += words * static_cast<long long>(sizeof(int));
  }
}

}  // namespace

struct Route::Plan : Tpetra::Distributor {
  using Distributor::Distributor;
};

Route::Route(Comm comm, const std::vector<int>& targets) : comm_(std::move(comm)), departures_(length(targets)) {
  if (comm_.size() == 1) return;
  comm_.callLibrary([&] {
    plan_ = std::make_shared<Plan>(teuchosComm(comm_));
    arrivals_ = static_cast<int>(plan_->createFromSends(Teuchos::arrayViewFromVector(targets)));
  });
  const auto sources = plan_->getProcsFrom();
  for (int k = 0; k < sources.size() && sources[k] < comm_.rank(); ++k) {
    fromBelow_ += static_cast<int>(plan_->getLengthsFrom()[k]);
  }
}

void Route::move(const void* source, std::size_t words, void* target, bool back) const {
  if (!plan_) return comm_.rollCall();
  const Words<const int> outgoing(static_cast<const int*>(source), words * (back ? arrivals_ : departures_));
  const Words<int> incoming(static_cast<int*>(target), words * (back ? departures_ : arrivals_));
  countMessages(back ? plan_->getLengthsFrom() : plan_->getLengthsTo(),
                [&](std::size_t first, std::size_t end) { return words * (end - first); });
  comm_.callLibrary([&] {
    if (words == 0) return;
    back ? plan_->doReversePostsAndWaits(outgoing, words, incoming) : plan_->doPostsAndWaits(outgoing, words, incoming);
  });
}

void Route::moveLists(const void* source, const std::vector<int>& lengths, void* target,
                      const std::vector<int>& arrivingLengths, std::size_t words) const {
  if (!plan_) return comm_.rollCall();
  const auto inWords = [words](int entries) { return words * entries; };
  const std::vector<std::size_t> leaving = mapped(lengths, inWords);
  const std::vector<std::size_t> arriving = mapped(arrivingLengths, inWords);
  const auto total = [](const std::size_t* first, const std::size_t* end) {
    return std::accumulate(first, end, std::size_t{0});
  };
  const Words<const int> outgoing(static_cast<const int*>(source), total(leaving.data(), leaving.data() + departures_));
  const Words<int> incoming(static_cast<int*>(target), total(arriving.data(), arriving.data() + arrivals_));
  countMessages(plan_->getLengthsTo(), [&](std::size_t first, std::size_t end) {
    return total(leaving.data() + first, leaving.data() + end);
  });
  comm_.callLibrary([&] {
    plan_->doPostsAndWaits(outgoing, Teuchos::arrayViewFromVector(leaving), incoming,
                           Teuchos::arrayViewFromVector(arriving));
  });
}

}  // namespace RFDDES
