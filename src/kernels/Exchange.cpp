#include "kernels/Exchange.hpp"

#include <algorithm>

#include "support/Numbers.hpp"

namespace RFDDES {

Exchange::Exchange(Comm comm, const std::vector<int>& offsets, const std::vector<int>& wanted)
    : comm_(std::move(comm)), wantedCount_(length(wanted)) {
  std::vector<std::vector<int>> positions(comm_.size());
  std::vector<std::vector<int>> requests(comm_.size());
  for (int i = 0; i < wantedCount_; ++i) {
    const int owner = ownerOf(offsets, wanted[i]);
    positions[owner].push_back(i);
    requests[owner].push_back(wanted[i] - offsets[owner]);
  }
  requests = comm_.exchange(std::move(requests));
  for (int r = 0; r < comm_.size(); ++r) {
    if (!positions[r].empty()) owners_.push_back({r, std::move(positions[r])});
    if (!requests[r].empty()) clients_.push_back({r, std::move(requests[r])});
  }
}

std::vector<int> Exchange::sharedRows() const {
  std::vector<int> rows;
  for (const Link& client : clients_) {
    if (client.rank != comm_.rank()) rows.insert(rows.end(), client.rows.begin(), client.rows.end());
  }
  return rows;
}

void Exchange::renumberOwned(const std::vector<int>& position) {
  for (Link& client : clients_) {
    for (int& row : client.rows) row = position[row];
  }
}

void Exchange::fetch(const View& owned, const View& wanted) const {
  move(owned, clients_, wanted, owners_, false);
}

void Exchange::addBack(const View& wanted, const View& owned) const {
  move(wanted, owners_, owned, clients_, true);
}

void Exchange::move(const View& source, const std::vector<Link>& outgoing, const View& target,
                    const std::vector<Link>& incoming, bool accumulate) const {
  const int width = source.columns;
  const auto bytes = [width](const Link& link) { return sizeof(double) * link.rows.size() * width; };
  const auto store = [&](const double* row, int position) {
    double* out = target.row(position);
    for (int j = 0; j < width; ++j) out[j] = accumulate ? out[j] + row[j] : row[j];
  };

  std::vector<Comm::Message> receives;
  std::vector<Dense> received;
  for (const Link& link : incoming) {
    const bool own = link.rank == comm_.rank();
    received.emplace_back(own ? 0 : length(link.rows), width);
    if (!own) receives.push_back({link.rank, received.back().data, bytes(link)});
  }
  std::vector<Comm::Message> sends;
  std::vector<Dense> sent;
  const Link* toSelf = nullptr;
  for (const Link& link : outgoing) {
    if (link.rank == comm_.rank()) {
      toSelf = &link;
      continue;
    }
    sent.push_back(selectRows(source, link.rows));
    sends.push_back({link.rank, sent.back().data, bytes(link)});
  }
  comm_.transfer(receives, sends);

  for (int k = 0; k < length(incoming); ++k) {
    const Link& link = incoming[k];
    const bool own = toSelf != nullptr && link.rank == toSelf->rank;
    // A row that is added to may be listed twice, so only copies are cut into strips.
    Strips(length(link.rows), accumulate ? 0 : width).forEach([&](int first, int height) {
      for (int i = first; i < first + height; ++i) {
        store(own ? source.row(toSelf->rows[i]) : received[k].row(i), link.rows[i]);
      }
    });
  }
}

}  // namespace RFDDES
