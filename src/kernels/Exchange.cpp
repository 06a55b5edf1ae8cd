#include "kernels/Exchange.hpp"

#include <algorithm>

#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Row sources[k] of `source` is copied or added to row targets[k] of `target`. Without sources, it is row k.
template <class T>
void moveRows(const ViewOf<T>& source, const int* sources, const ViewOf<T>& target, const int* targets, int count,
              bool adds) {
  // A row that is added to may be listed twice, so only copies are cut into strips.
  Strips(count, adds ? 0 : source.columns).forEach([&](int first, int height) {
    for (int k = first; k < first + height; ++k) {
      const T* in = source.row(sources != nullptr ? sources[k] : k);
      T* out = target.row(targets[k]);
      for (int j = 0; j < source.columns; ++j) out[j] = adds ? out[j] + in[j] : in[j];
    }
  });
}

}  // namespace

Exchange::Exchange(Comm comm, const std::vector<int>& offsets, const std::vector<int>& wanted) {
  const std::vector<int> owners = mapped(wanted, [&](int row) { return ownerOf(offsets, row); });
  std::vector<int> requests;
  for (const int i : orderBy(length(wanted), [&](int k) { return owners[k]; })) {
    const bool own = owners[i] == comm.rank();
    (own ? wantedHere_ : wantedElsewhere_).push_back(i);
    (own ? ownedForHere_ : requests).push_back(wanted[i] - offsets[owners[i]]);
  }
  toOwners_ = Route(std::move(comm), picked(owners, wantedElsewhere_));
  ownedForOthers_ = toOwners_.sent(requests);
}

void Exchange::renumberOwned(const std::vector<int>& position) {
  ownedForHere_ = picked(position, ownedForHere_);
  ownedForOthers_ = picked(position, ownedForOthers_);
}

template <class T>
void Exchange::fetch(const ViewOf<T>& owned, const ViewOf<T>& wanted) const {
  const DenseOf<T> arrived(length(wantedElsewhere_), owned.columns);
  toOwners_.sendBack(selectRows(owned, ownedForOthers_).data, owned.columns, arrived.data);
  moveRows(arrived, nullptr, wanted, wantedElsewhere_.data(), arrived.rows, false);
  moveRows(owned, ownedForHere_.data(), wanted, wantedHere_.data(), length(wantedHere_), false);
}

template <class T>
void Exchange::addBack(const ViewOf<T>& wanted, const ViewOf<T>& owned) const {
  const DenseOf<T> arrived(length(ownedForOthers_), wanted.columns);
  toOwners_.send(selectRows(wanted, wantedElsewhere_).data, wanted.columns, arrived.data);
  moveRows(wanted, wantedHere_.data(), owned, ownedForHere_.data(), length(wantedHere_), true);
  moveRows(arrived, nullptr, owned, ownedForOthers_.data(), arrived.rows, true);
}

template void Exchange::fetch(const ViewOf<float>&, const ViewOf<float>&) const;
template void Exchange::fetch(const View&, const View&) const;
template void Exchange::addBack(const ViewOf<float>&, const ViewOf<float>&) const;
template void Exchange::addBack(const View&, const View&) const;

}  // namespace RFDDES
