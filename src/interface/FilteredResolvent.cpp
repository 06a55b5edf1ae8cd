#include "interface/FilteredResolvent.hpp"

#include "problem/Replica.hpp"

namespace RFDDES {
namespace {

/// The global number in the input of each row that a block has on this rank.
std::vector<int> inputNumbers(const RowPencil& input, const Decomposition& decomposition, FilterRows rows) {
  const std::vector<int> numbers = inputNumbers(input, decomposition);
  return {numbers.begin() + (rows == FilterRows::all ? 0 : decomposition.interiorRows), numbers.end()};
}

}  // namespace

FilterOperator sumOverPoles(const std::vector<RationalFilter::Node>& nodes,
                            const std::function<PoleSolver(Complex)>& prepare) {
  std::vector<PoleSolver> solvers;
  solvers.reserve(nodes.size());
  for (const RationalFilter::Node& node : nodes) solvers.push_back(prepare(node.pole));
  return [nodes, solvers](const View& x) {
    Dense result = zeros(x.rows, x.columns);
    const Dense work(x.rows, 2 * x.columns);
    const View real = work.columnRange(0, x.columns);
    const View imaginary = work.columnRange(x.columns, x.columns);
    for (std::size_t l = 0; l < nodes.size(); ++l) {
      copy(x, real);
      fill(imaginary, 0);
      solvers[l](work);
      add(2 * nodes[l].weight.real(), real, result);
      add(-2 * nodes[l].weight.imag(), imaginary, result);
    }
    return result;
  };
}

FilterOperator factoredFilter(const SplitPencil& pencil, const std::vector<RationalFilter::Node>& nodes,
                              FilterRows rows, const std::string& solver) {
  using Factor = SplitFactor<Complex>;
  return sumOverPoles(nodes, [&](Complex pole) -> PoleSolver {
    const auto keep = rows == FilterRows::all ? Factor::Keep::factors : Factor::Keep::interfaceOnly;
    const auto factor = std::make_shared<Factor>(pencil.decomposition, Combination<Complex>{1.0, -pole}, keep, solver);
    if (!factor->regular()) throw UnstableDecomposition();
    if (rows == FilterRows::all) return [factor](const View& x) { factor->solve(x); };
    return [factor](const View& y) { factor->solveInterface(y); };
  });
}

FilterOperator groupedFilter(const RowPencil& input, const SplitPencil& pencil,
                             const std::vector<RationalFilter::Node>& nodes, FilterRows rows, const std::string& solver,
                             int groups) {
  struct Group {
    std::unique_ptr<SplitPencil> pencil;
    FilterOperator filter;
    Exchange whole;  ///< Blocks pass between the two distributions through that of the input.
    Exchange copy;
    int inputRows = 0;
    int copyRows = 0;
  };
  const Replica replica(input, groups);
  const RowPencil copy = replica.pencil();
  const SeparatorTree& tree = pencil.decomposition.analysis->tree;
  auto analysis = std::make_shared<Analysis>();
  analysis->tree = {tree.parts, replica.copied(tree.positions), replica.copied(tree.hosts)};
  std::vector<RationalFilter::Node> own;
  for (std::size_t l = replica.group(); l < nodes.size(); l += groups) own.push_back(nodes[l]);

  const auto group = std::make_shared<Group>();
  bool unstable = false;
  std::vector<int> copyNumbers;
  input.comm.inGroups(replica.comm(), [&] {
    group->pencil = std::make_unique<SplitPencil>(Decomposition(copy, analysis), pencil.scales);
    copyNumbers = inputNumbers(copy, group->pencil->decomposition, rows);
    try {
      group->filter = factoredFilter(*group->pencil, own, rows, solver);
    } catch (const UnstableDecomposition&) {
      unstable = true;
    }
  });
  if (input.comm.any(unstable)) throw UnstableDecomposition();
  group->whole = Exchange(input.comm, input.offsets, inputNumbers(input, pencil.decomposition, rows));
  group->copy = Exchange(input.comm, input.offsets, copyNumbers);
  group->inputRows = input.rows();
  group->copyRows = length(copyNumbers);

  return [group, all = input.comm](const View& x) {
    const Dense passing = zeros(group->inputRows, x.columns);
    group->whole.addBack(x, passing);
    const Dense load(group->copyRows, x.columns);
    group->copy.fetch(passing, load);
    fill(passing, 0);
    Dense filtered;
    all.inGroups(group->pencil->comm, [&] { filtered = group->filter(load); });
    group->copy.addBack(filtered, passing);
    Dense result(x.rows, x.columns);
    group->whole.fetch(passing, result);
    return result;
  };
}

}  // namespace RFDDES
