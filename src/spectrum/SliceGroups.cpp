#include "spectrum/SliceGroups.hpp"

#include "problem/Replica.hpp"

namespace RFDDES {
namespace {

/// The counts of the subinterval hold for any copy of the pencil, but those of its subdomains are the copy's own.
Subinterval forSubdomainsOf(const SplitPencil& pencil, const Subinterval& subinterval) {
  Subinterval result;
  result.lower = {subinterval.lower.shift, subinterval.lower.below,
                  interiorNegatives(pencil.decomposition, subinterval.lower.shift)};
  result.upper = {subinterval.upper.shift, subinterval.upper.below,
                  interiorNegatives(pencil.decomposition, subinterval.upper.shift)};
  result.share = subinterval.share;
  return result;
}

/// Gives every rank the slice of one group.
Slice share(const RowPencil& input, const Replica& replica, int source, Slice& own, int ownRows, bool withVectors) {
  const Comm& comm = input.comm;
  const int root = replica.firstRank(source);
  Slice slice = source == replica.group() ? std::move(own) : Slice{};
  comm.broadcast(slice.modes.values, root);
  comm.broadcast(slice.qualities, root);
  comm.broadcast(slice.wanted, root);
  comm.broadcast(slice.failure, root);
  comm.broadcastBytes(&slice.certified, sizeof slice.certified, root);
  comm.broadcastBytes(&slice.orthogonality, sizeof slice.orthogonality, root);
  comm.broadcastBytes(&slice.iterations, sizeof slice.iterations, root);

  std::vector<Block> blocks = std::exchange(slice.modes.vectors, Panels(input.rows())).release();
  if (!withVectors) return slice;
  std::vector<int> widths(blocks.size());
  std::transform(blocks.begin(), blocks.end(), widths.begin(), [](const Block& block) { return block.columns; });
  comm.broadcast(widths, root);
  const Exchange fromGroup = replica.fromGroup(source, ownRows);
  for (int b = 0; b < length(widths); ++b) {
    const Dense block = blocks.empty() ? Dense(0, widths[b]) : std::move(blocks[b]).take();
    Dense moved(input.rows(), widths[b]);
    fromGroup.fetch(block, moved);
    slice.modes.vectors.append(std::move(moved));
  }
  return slice;
}

}  // namespace

void solveInGroups(const RowPencil& input, const std::vector<Subinterval>& subintervals, int groups,
                   const Accuracy& accuracy, const Settings& settings, bool withVectors, Monitor& monitor,
                   const std::function<void(Slice)>& consume) {
  const Replica replica(input, groups);
  RowPencil copy = replica.pencil();
  Problem problem;
  input.comm.inGroups(replica.comm(), [&] { problem.load(std::move(copy), settings, monitor); });
  for (int first = 0; first < length(subintervals); first += groups) {
    Slice own;
    input.comm.inGroups(replica.comm(), [&] {
      if (first + replica.group() >= length(subintervals)) return;
      const Subinterval subinterval = forSubdomainsOf(problem.pencil(), subintervals[first + replica.group()]);
      own = solveSlice(problem, subinterval, {}, accuracy, settings, monitor);
      own.moveToInput(problem.input().rows());
    });
    for (int source = 0; source < std::min(groups, length(subintervals) - first); ++source) {
      consume(share(input, replica, source, own, problem.input().rows(), withVectors));
    }
  }
}

}  // namespace RFDDES
