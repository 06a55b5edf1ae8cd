#include "partition/Decomposition.hpp"

#include <algorithm>
#include <array>
#include <iomanip>
#include <numeric>

#include "RFDDES_Errors.hpp"
#include "factor/Ordering.hpp"
#include "partition/Migration.hpp"
#include "support/Machine.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"

namespace RFDDES {
namespace {

constexpr std::array bothMatrices{&SparsePair::stiffness, &SparsePair::mass};

template <class T>
std::vector<T> picked(const std::vector<T>& values, const std::vector<int>& indices) {
  std::vector<T> result;
  result.reserve(indices.size());
  for (const int index : indices) result.push_back(values[index]);
  return result;
}

void sortUnique(std::vector<int>& values) {
  std::sort(values.begin(), values.end());
  values.erase(std::unique(values.begin(), values.end()), values.end());
}

Graph graphOf(const SparsePair& pair) {
  return adjacency(pair.stiffness, pair.mass, pair.stiffness.rows());
}

SparsePair permuted(const SparsePair& pair, const std::vector<int>& order) {
  return {permuted(pair.stiffness, order), permuted(pair.mass, order)};
}

/// The rows that one rank received.
struct Migrated {
  std::vector<int> offsets;
  Exchange wayBack;
  std::vector<int> part;
  std::vector<int> role;
  RowScales scales;
  /// With the new global numbers as columns. An interface row keeps only the lower triangle of C and M_C.
  SparsePair matrices;
};

Migrated migrate(const RowPencil& pencil, const Separator& separator) {
  const int ranks = pencil.comm.size();
  std::vector<int> targets(pencil.rows());
  for (int i = 0; i < pencil.rows(); ++i) {
    targets[i] = separator.parts > 0 ? rankOfPart(separator.part[i], ranks, separator.parts)
                                     : rankOfPart(pencil.offsets[pencil.comm.rank()] + i, ranks, pencil.size());
  }
  const Migration migration(pencil, std::move(targets));
  const std::vector<int> role = pencil.halo.extended(separator.role);
  const std::vector<int>& numbers = migration.numbers();
  const auto keep = [&](int i, int j) {
    return role[i] == Separator::interior || (role[j] != Separator::interior && numbers[j] <= numbers[i]);
  };
  return {migration.offsets(),
          migration.wayBack(),
          migration.move(separator.part),
          migration.move(separator.role),
          {migration.move(pencil.rowScales.stiffness), migration.move(pencil.rowScales.mass)},
          {migration.move(pencil.matrices.stiffness, keep), migration.move(pencil.matrices.mass, keep)}};
}

/// Sorts the rows that a rank received into subdomains and interface. An "unknown" here is a received row, or a ghost
/// numbered after them.
class Builder {
 public:
  Builder(Decomposition& result, Migrated rows)
      : result_(result), analysis_(*result.analysis), rows_(std::move(rows)), received_(length(rows_.part)) {
    const Comm& comm = result.comm;
    firstPart_ = firstPart(comm.rank(), comm.size(), result.parts());
    interiors_.resize(firstPart(comm.rank() + 1, comm.size(), result.parts()) - firstPart_);
    for (int i = 0; i < received_; ++i) {
      if (isInterior(i)) interiors_[rows_.part[i] - firstPart_].push_back(i);
    }
    findGhosts();
    findBoundaries();
  }

  void buildInterface() {
    Interface& interface = result_.interface;
    interface.halo = Exchange(result_.comm, rows_.offsets, ghosts_);
    const std::vector<bool> shared = findShared();
    for (int i = 0; i < received_; ++i) {
      if (!isInterior(i) && !shared[i]) touched_.push_back(i);
    }
    const int condensed = length(touched_);
    for (int i = 0; i < received_; ++i) {
      if (shared[i]) touched_.push_back(i);
    }
    interface.owned = length(touched_);
    for (int g = 0; g < length(ghosts_); ++g) touched_.push_back(received_ + g);

    const auto number = [&] {
      for (int t = 0; t < length(touched_); ++t) place_[touched_[t]] = t;
      interface.matrices = interfaceMatrices(interface.owned);
      interface.boundaries.clear();
      for (std::vector<int>& boundary : boundaries_) {
        std::sort(boundary.begin(), boundary.end(), [&](int a, int b) { return place_[a] < place_[b]; });
        interface.boundaries.push_back(picked(place_, boundary));
      }
    };
    Elimination& elimination = analysis_.interface;
    result_.comm.together([&] {
      if (!analysis_.complete) {
        number();
        elimination.order = interfaceOrder(graphOf(interface.matrices), interface.boundaries, condensed);
      }
      touched_ = picked(touched_, elimination.order);
      number();
      if (!analysis_.complete) {
        elimination.tree = FrontTree(withCliques(graphOf(interface.matrices), interface.boundaries), condensed);
      }
    });
    interface.tree = &elimination.tree;
    interface.halo.renumberOwned(place_);
    interface.size = result_.comm.offsets(interface.owned).back();
    touched_.resize(interface.owned);
    interface.scales = {interface.halo.extended(picked(rows_.scales.stiffness, touched_)),
                        interface.halo.extended(picked(rows_.scales.mass, touched_))};
  }

  void buildSubdomains() {
    result_.subdomains.resize(interiors_.size());
    analysis_.subdomains.resize(interiors_.size());
    result_.comm.together(
        [&] { parallelFor("RFDDES::Partition::order", length(interiors_), [&](int j) { buildSubdomain(j); }); });
    std::vector<int> layout;
    for (int j = 0; j < length(interiors_); ++j) {
      result_.subdomains[j].firstRow = length(layout);
      layout.insert(layout.end(), interiors_[j].begin(), interiors_[j].end());
    }
    result_.interiorRows = length(layout);
    layout.insert(layout.end(), touched_.begin(), touched_.end());
    result_.rowScales = {picked(rows_.scales.stiffness, layout), picked(rows_.scales.mass, layout)};
    result_.toInput = std::move(rows_.wayBack);
    result_.toInput.renumberOwned(inverse(layout));
  }

 private:
  [[nodiscard]] bool isInterior(int unknown) const {
    return unknown < received_ && rows_.role[unknown] == Separator::interior;
  }

  /// Turns the global column numbers into unknowns.
  void findGhosts() {
    const int first = rows_.offsets[result_.comm.rank()];
    const auto remote = [&](int column) { return column < first || column >= first + received_; };
    for (const auto member : bothMatrices) {
      const std::vector<int>& columns = (rows_.matrices.*member).index;
      std::copy_if(columns.begin(), columns.end(), std::back_inserter(ghosts_), remote);
    }
    sortUnique(ghosts_);
    for (const auto member : bothMatrices) {
      for (int& column : (rows_.matrices.*member).index) {
        const auto ghost = [&] { return std::lower_bound(ghosts_.begin(), ghosts_.end(), column) - ghosts_.begin(); };
        column = remote(column) ? received_ + static_cast<int>(ghost()) : column - first;
      }
    }
    place_.assign(received_ + ghosts_.size(), -1);
  }

  void findBoundaries() {
    for (const std::vector<int>& interior : interiors_) {
      std::vector<int>& boundary = boundaries_.emplace_back();
      for (const auto member : bothMatrices) {
        for (const int i : interior) {
          const Graph::Range row = (rows_.matrices.*member)[i];
          std::copy_if(row.begin(), row.end(), std::back_inserter(boundary), [&](int j) { return !isInterior(j); });
        }
      }
      sortUnique(boundary);
    }
  }

  /// The owned unknowns for the Schur solver. A single rank plays two, so that the last separator, where a shift near
  /// an eigenvalue shows, is always factored with pivoting.
  [[nodiscard]] std::vector<bool> findShared() const {
    std::vector<bool> shared(received_);
    for (int i = 0; i < received_; ++i) shared[i] = rows_.role[i] == Separator::pivoted;
    for (const int i : result_.interface.halo.sharedRows()) shared[i] = true;
    const int half = firstPart(1, 2, length(boundaries_));
    for (int j = 0; result_.comm.size() == 1 && j < half; ++j) {
      for (const int i : boundaries_[j]) shared[i] = shared[i] || rows_.part[i] >= half;
    }
    return shared;
  }

  [[nodiscard]] SparsePair interfaceMatrices(int owned) const {
    SparsePair pair;
    for (const auto member : bothMatrices) {
      const Sparse& matrix = rows_.matrices.*member;
      std::vector<Entry> entries;
      for (int t = 0; t < owned; ++t) {
        for (Offset k = matrix.start[touched_[t]]; k < matrix.start[touched_[t] + 1]; ++k) {
          const int u = place_[matrix.index[k]];
          entries.push_back({t, u, matrix.value[k]});
          if (u != t) entries.push_back({u, t, matrix.value[k]});
        }
      }
      pair.*member = fromEntries(length(touched_), entries);
    }
    return pair;
  }

  void buildSubdomain(int j) {
    std::vector<int>& interior = interiors_[j];
    const std::vector<int>& boundary = result_.interface.boundaries[j];
    const int size = length(interior);
    for (int i = 0; i < size; ++i) place_[interior[i]] = i;  // No other subdomain reads or writes these.
    SparsePair pair;
    for (const auto member : bothMatrices) {
      const Sparse& matrix = rows_.matrices.*member;
      Sparse& local = pair.*member;
      std::vector<Entry> mirrored;
      for (int i = 0; i < size; ++i) {
        for (Offset k = matrix.start[interior[i]]; k < matrix.start[interior[i] + 1]; ++k) {
          int column = place_[matrix.index[k]];
          if (!isInterior(matrix.index[k])) {
            column = static_cast<int>(std::lower_bound(boundary.begin(), boundary.end(), column) - boundary.begin());
            mirrored.push_back({column, i, matrix.value[k]});
            column += size;
          }
          local.push(column, matrix.value[k]);
        }
        local.endRow();
      }
      const Sparse lower = fromEntries(length(boundary), mirrored);
      for (int b = 0; b < lower.rows(); ++b) {
        for (Offset k = lower.start[b]; k < lower.start[b + 1]; ++k) local.push(lower.index[k], lower.value[k]);
        local.endRow();
      }
    }

    Elimination& elimination = analysis_.subdomains[j];
    if (!analysis_.complete) elimination.order = subdomainOrder(graphOf(pair), size);
    pair = permuted(pair, elimination.order);
    if (!analysis_.complete) elimination.tree = FrontTree(graphOf(pair), size);
    interior = picked(interior, {elimination.order.begin(), elimination.order.begin() + size});
    result_.subdomains[j] = {firstPart_ + j, 0, size, std::move(pair), &elimination.tree};
  }

  Decomposition& result_;
  Analysis& analysis_;
  Migrated rows_;
  int received_;
  int firstPart_ = 0;
  std::vector<int> ghosts_;
  std::vector<std::vector<int>> interiors_;
  std::vector<std::vector<int>> boundaries_;
  std::vector<int> touched_;
  std::vector<int> place_;  ///< Of each unknown, in its subdomain or among the touched ones.
};

/// Collective. For a pencil that is all interface, numbered rank by rank.
SchurOrder orderOfWhole(const Comm& comm, const Interface& interface) {
  std::vector<int> numbers(interface.owned);
  std::iota(numbers.begin(), numbers.end(), comm.offsets(interface.owned)[comm.rank()]);
  numbers = interface.halo.extended(numbers);
  const Graph graph = graphOf(interface.matrices);
  std::vector<int> rows;
  std::vector<int> columns;
  for (int i = 0; i < graph.rows(); ++i) {
    for (const int j : graph[i]) {
      if (j < i) continue;
      rows.push_back(numbers[i]);
      columns.push_back(numbers[j]);
    }
  }
  return schurOrder(comm, interface.size, rows, columns);
}

void checkWholeFactorFits(const Comm& comm, double entries) {
  const double bytes = sizeof(double) * entries / comm.size();
  if (bytes <= comm.memoryBudget()) return;
  throw TooLargeError(text(std::setprecision(3), "The pencil must be factored whole. That factor needs at least ",
                           bytes / gibibyte, " GiB of memory on each rank, and there are ",
                           comm.memoryBudget() / gibibyte, " GiB. Use more nodes."));
}

}  // namespace

Dense Interface::spread(const View& ownedRows) const {
  Dense result(touched(), ownedRows.columns);
  copy(ownedRows, result);
  halo.fetch(ownedRows, result.rowRange(owned, touched() - owned));
  return result;
}

void Interface::collect(const View& touchedRows, const View& ownedRows) const {
  copy(touchedRows.rowRange(0, owned), ownedRows);
  halo.addBack(touchedRows.rowRange(owned, touched() - owned), ownedRows);
}

Decomposition::Decomposition(const RowPencil& pencil, std::shared_ptr<Analysis> sharedAnalysis)
    : comm(pencil.comm), analysis(std::move(sharedAnalysis)) {
  Builder builder(*this, migrate(pencil, analysis->separator));
  builder.buildInterface();
  builder.buildSubdomains();
  if (parts() == 0 && !analysis->complete)
    analysis->whole = std::make_shared<SchurOrder>(orderOfWhole(comm, interface));
  analysis->complete = true;

  const auto addCost = [&](const FrontTree& tree) {
    factorFlops += tree.flops();
    factorEntries += static_cast<double>(tree.factorEntries()) + square(tree.kept());
  };
  for (const Subdomain& subdomain : subdomains) addCost(*subdomain.tree);
  if (parts() > 0) {
    addCost(*interface.tree);
    schurFlops = square(interface.tree->kept()) * (interface.owned - interface.condensed()) / 3;
  }
  schurFlops = comm.sum(schurFlops);
  factorFlops = comm.sum(factorFlops) + schurFlops;
  factorEntries = parts() > 0 ? comm.sum(factorEntries) : analysis->whole->factorEntries;
  if (parts() == 0) checkWholeFactorFits(comm, factorEntries);
}

std::vector<int> inputNumbers(const RowPencil& input, const Decomposition& decomposition) {
  const std::vector<int> own = input.globalNumbers();
  std::vector<double> numbers(own.begin(), own.end());
  const Dense moved = zeros(decomposition.rows(), 1);
  decomposition.toInput.addBack({numbers.data(), input.rows(), 1, 1}, moved);
  return {moved.data, moved.row(moved.rows)};
}

}  // namespace RFDDES
