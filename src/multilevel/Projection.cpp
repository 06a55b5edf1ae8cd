#include "multilevel/Projection.hpp"

#include <algorithm>

#include "support/Lists.hpp"

namespace RFDDES {
namespace {

/// Values on the touched unknowns for every basis vector. Branches of one depth have no unknown under both, so they
/// share the columns of one set of panels.
using ByDepth = std::vector<std::vector<Dense>>;

ByDepth tracesOfBases(const Flexibility& flexibility, const std::vector<Branch>& branches, const Bases& bases) {
  ByDepth traces;
  for (int b = length(branches) - 1; b >= 0; --b) {
    traces.resize(std::max(length(traces), branches[b].depth + 1));
    std::vector<Dense>& panels = traces[branches[b].depth];
    const Dense& basis = bases.separators[b];
    for (int first = 0, k = 0; first < basis.columns; first += panelWidth, ++k) {
      if (k == length(panels))
        panels.push_back(zeros(flexibility.pencil.decomposition.interface.touched(), panelWidth));
      addToRows(basis.columnRange(first, std::min(panelWidth, basis.columns - first)), branches[b].separators,
                panels[k]);
    }
  }
  for (const std::vector<Dense>& panels : traces) {
    for (const Dense& panel : panels) flexibility.extendToInterface(panel);
  }
  return traces;
}

int pathWidth(const std::vector<Branch>& branches, const Bases& bases, int branch) {
  return branch < 0 ? 0 : bases.separators[branch].columns + pathWidth(branches, bases, branches[branch].parent);
}

/// The listed rows, for the basis of a branch and then for that of each above it.
Dense alongPath(const std::vector<Branch>& branches, const Bases& bases, int branch, const ByDepth& values,
                const std::vector<int>& rows) {
  Dense result(length(rows), pathWidth(branches, bases, branch));
  for (int i = 0; i < result.rows; ++i) {
    double* next = result.row(i);
    for (int b = branch; b >= 0; b = branches[b].parent) {
      for (int left = bases.separators[b].columns, k = 0; left > 0; left -= panelWidth, ++k) {
        next = std::copy_n(values[branches[b].depth][k].row(rows[i]), std::min(panelWidth, left), next);
      }
    }
  }
  return result;
}

}  // namespace

std::vector<Dense> projectOnBranches(const Flexibility& flexibility, const std::vector<Branch>& branches,
                                     const Bases& bases) {
  const Interface& interface = flexibility.pencil.decomposition.interface;
  const ByDepth traces = tracesOfBases(flexibility, branches, bases);
  const ByDepth loads = mapped(traces, [&](const std::vector<Dense>& panels) {
    return mapped(panels, [&](const Dense& panel) { return flexibility.interfaceLoads(panel); });
  });

  // Each branch adds to its own rows and to those above it, and passes the latter on.
  std::vector<Dense> sums(branches.size());
  const auto sumOf = [&](int b) -> Dense& {
    const int order = pathWidth(branches, bases, b);
    if (sums[b].rows != order) sums[b] = zeros(order, order);
    return sums[b];
  };
  for (int b = 0; b < length(branches); ++b) {
    const Branch& branch = branches[b];
    const auto rowsOf = [&](const ByDepth& values, const std::vector<int>& rows) {
      return alongPath(branches, bases, b, values, rows);
    };
    const int own = bases.separators[b].columns;
    Dense& sum = sumOf(b);
    for (const int j : branch.subdomains) {
      const ReducedSubdomain& subdomain = flexibility.reduced(j);
      const Dense amplitudes = product(subdomain.onBoundary, rowsOf(traces, interface.boundaries[j]));
      multiply(1, subdomain.onBasis, Op::plain, bases.interiors[j], Op::plain, 1, amplitudes.columnRange(0, own));
      addUpperProducts(amplitudes, amplitudes, sum);
    }
    addUpperProducts(rowsOf(traces, branch.separators), rowsOf(loads, branch.separators), sum);
    const int above = sum.rows - own;
    if (branch.parent >= 0) add(1, sum.rowRange(own, above).columnRange(own, above), sumOf(branch.parent));
    sum = clone(sum.rowRange(0, own));
  }
  return sums;
}

Panels expandFromBranches(Flexibility& flexibility, const std::vector<Branch>& branches, const Bases& bases,
                          const View& g) {
  const Decomposition& decomposition = flexibility.pencil.decomposition;
  const Interface& interface = decomposition.interface;
  std::vector<View> rowsOfBranch;
  std::vector<View> rowsOfSubdomain(bases.interiors.size());
  for (int b = 0, top = 0; b < length(branches); top += bases.separators[b++].columns) {
    rowsOfBranch.push_back(g.rowRange(top, bases.separators[b].columns));
    for (const int j : branches[b].subdomains) rowsOfSubdomain[j] = rowsOfBranch.back();
  }

  Panels result(decomposition.rows());
  decomposition.comm.together([&] {
    std::vector<Dense> traces;
    for (int first = 0; first < g.columns; first += panelWidth) {
      const Dense& touched = traces.emplace_back(zeros(interface.touched(), std::min(panelWidth, g.columns - first)));
      for (int b = 0; b < length(branches); ++b) {
        addToRows(product(bases.separators[b], rowsOfBranch[b].columnRange(first, touched.columns)),
                  branches[b].separators, touched);
      }
      flexibility.extendToInterface(touched);
      result.append(Dense(decomposition.rows(), touched.columns));
      copy(touched.rowRange(0, interface.owned), decomposition.interfaceRows(result.blocks().back().write()));
    }
    // One subdomain at a time, so that its vectors and its factor stay in the cache.
    parallelFor("RFDDES::Projection::expand", length(bases.interiors), [&](int j) {
      const ReducedSubdomain subdomain = flexibility.takeReduced(j);
      const Dense weights = product(subdomain.orthonormaliser, product(bases.interiors[j], rowsOfSubdomain[j]));
      for (int k = 0; k < length(traces); ++k) {
        const View rows = decomposition.subdomains[j].rowsOf(result.blocks()[k].write());
        multiply(1, subdomain.vectors, Op::plain, weights.columnRange(k * panelWidth, rows.columns), Op::plain, 0,
                 rows);
        flexibility.extendToInterior(j, rows, selectRows(traces[k], interface.boundaries[j]));
      }
    });
  });
  return result;
}

}  // namespace RFDDES
