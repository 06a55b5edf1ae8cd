#include "pencil/Distribution.hpp"

#include <algorithm>
#include <array>
#include <limits>
#include <tuple>
#include <utility>

#include "kernels/Migration.hpp"
#include "support/Ghosts.hpp"
#include "support/Numbers.hpp"
#include "support/Parallel.hpp"
#include "symbolic/Ordering.hpp"

namespace RFDDES {
namespace {

constexpr std::array bothMatrices{&SparsePair::stiffness, &SparsePair::mass};

/// The rows that one rank received.
struct Migrated {
  std::vector<int> offsets;
  Exchange wayBack;
  std::vector<Position> positions;
  RowScales scales;
  /// With the new global numbers as columns. An entry between two interface unknowns is kept once, by the one that is
  /// lower in the tree, so that no rank touches an unknown that another condenses.
  SparsePair matrices;
};

Migrated migrate(const RowPencil& pencil, const SeparatorTree& tree) {
  const int ranks = pencil.comm.size();
  const int copies = pencil.form.copies();
  std::vector<int> targets(pencil.rows());
  for (int i = 0; i < pencil.rows(); ++i) {
    targets[i] = tree.parts > 0 ? rankOfPart(tree.hosts[i], ranks, tree.parts)
                                : rankOfPart(pencil.globalNumber(i) / copies, ranks, pencil.size() / copies);
  }
  const Migration migration(pencil.comm, pencil.halo, targets);
  const std::vector<int> spans =
      pencil.halo.extended(mapped(tree.positions, [](const Position& p) { return p.span(); }));
  const std::vector<int>& numbers = migration.numbers();
  const auto keep = [&](int i, int j) {
    return spans[i] == 1 || spans[j] > spans[i] || (spans[j] == spans[i] && numbers[j] <= numbers[i]);
  };
  return {migration.offsets(),
          migration.wayBack(),
          migration.move(tree.positions),
          {migration.move(pencil.rowScales.stiffness), migration.move(pencil.rowScales.mass)},
          {migration.move(pencil.matrices.stiffness, keep), migration.move(pencil.matrices.mass, keep)}};
}

/// The `known` ghosts, and for a complex pencil both parts of every other unknown that the rows touch elsewhere.
std::vector<int> certainGhosts(const Migrated& rows, int first, Field field, std::vector<int> known) {
  if (field == Field::real) return known;
  for (const auto member : bothMatrices) {
    for (const int j : (rows.matrices.*member).index) {
      if (j < first || j - first >= length(rows.positions)) known.push_back(j ^ 1);
    }
  }
  return known;
}

/// The graph with each so many consecutive vertices as one.
Graph contracted(Graph graph, int size) {
  if (size == 1) return graph;
  Graph result;
  for (int v = 0; v < graph.rows(); v += size) {
    std::vector<int> row(graph[v].begin(), graph[v + size - 1].end());
    for (int& u : row) u /= size;
    sortUnique(row);
    result.index.insert(result.index.end(), row.begin(), row.end());
    result.endRow();
  }
  return result;
}

/// The weights count real or complex unknowns.
FrontTree frontsOf(Field field, const Graph& graph, int eliminated, const std::vector<int>& weights = {}) {
  return field == Field::real ? FrontTree(graph, eliminated, weights) : FrontTree::doubled(graph, eliminated, weights);
}

/// The tree of a subdomain whose interior rows have these places. It takes the unknowns of a node together.
FrontTree analyse(const SparsePair& pair, const std::vector<int>& places, Field field) {
  std::vector<int> vertexOf;
  std::vector<int> weights;
  for (int i = 0; i < pair.stiffness.rows(); ++i) {
    if (i % partsOf(field) == 0) {
      if (i == 0 || i >= length(places) || places[i] != places[i - 1]) weights.push_back(0);
      ++weights.back();
    }
    vertexOf.push_back(length(weights) - 1);
  }
  Graph graph;
  std::vector<int> seenBy(weights.size(), -1);
  for (int i = 0; i < length(places); ++i) {
    for (const auto member : bothMatrices) {
      const Graph::Range row = (pair.*member)[i];
      const bool followsTwin = i > 0 && places[i - 1] == places[i] &&
                               std::equal(row.begin(), row.end(), (pair.*member)[i - 1].begin(), row.begin());
      if (followsTwin) continue;
      for (const int j : row) {
        if (std::exchange(seenBy[vertexOf[j]], vertexOf[i]) != vertexOf[i]) graph.index.push_back(vertexOf[j]);
      }
    }
    if (i + 1 == length(places) || places[i + 1] != places[i]) graph.endRow();
  }
  const int eliminated = graph.rows();
  graph.start.resize(weights.size() + 1, graph.entries());
  return frontsOf(field, graph, eliminated, weights);
}

/// Sorts the rows that a rank received into subdomains and interface. An "unknown" here is a received row, or a ghost
/// numbered after them.
class Builder {
 public:
  Builder(Decomposition& result, Migrated rows)
      : result_(result),
        analysis_(*result.analysis),
        field_(analysis_.tree.field),
        rows_(std::move(rows)),
        received_(length(rows_.positions)),
        firstPart_(firstPart(result.comm.rank(), result.comm.size(), result.parts())),
        ghosts_(localiseColumns({&rows_.matrices.stiffness.index, &rows_.matrices.mass.index},
                                rows_.offsets[result.comm.rank()], received_,
                                certainGhosts(rows_, rows_.offsets[result.comm.rank()], field_, analysis_.ghosts))),
        interiors_(firstPart(result.comm.rank() + 1, result.comm.size(), result.parts()) - firstPart_),
        place_(received_ + ghosts_.size(), -1) {
    for (int i = 0; i < received_; ++i) {
      (rows_.positions[i].isInterior() ? interiors_[rows_.positions[i].first - firstPart_] : touched_).push_back(i);
    }
    for (std::vector<int>& interior : interiors_) {
      interior = picked(interior, orderBy(length(interior), [&](int k) { return rows_.positions[interior[k]].place; }));
    }
  }

  /// Collective. Whether the analysis knows all unknowns that the rows touch on other ranks.
  [[nodiscard]] bool knowsGhosts() const {
    return !result_.comm.any(analysis_.complete && ghosts_ != analysis_.ghosts);
  }

  /// Returns the positions of the shared unknowns that this rank owns.
  std::vector<Position> buildInterface() {
    Interface& interface = result_.interface;
    interface.halo = Exchange(result_.comm, rows_.offsets, ghosts_);
    interface.owned = length(touched_);
    if (!analysis_.complete) analyseInterface();
    touched_ = analysis_.touched;
    numberTouched();
    interface.boundaries = analysis_.boundaries;
    const int condensed = analysis_.interface.eliminated();
    interface.tree = &analysis_.interface;
    interface.halo.renumberOwned(place_);
    interface.size = result_.comm.offsets(interface.owned).back();
    touched_.resize(interface.owned);
    interface.positions = picked(rows_.positions, {touched_.begin(), touched_.begin() + condensed});
    interface.scales = {interface.halo.extended(picked(rows_.scales.stiffness, touched_)),
                        interface.halo.extended(picked(rows_.scales.mass, touched_))};
    return picked(rows_.positions, {touched_.begin() + condensed, touched_.end()});
  }

  void buildSubdomains() {
    result_.subdomains.resize(interiors_.size());
    analysis_.subdomains.resize(interiors_.size());
    std::vector<int> layout;
    for (int j = 0; j < length(interiors_); ++j) {
      result_.subdomains[j] = {firstPart_ + j, length(layout), length(interiors_[j]), {}, &analysis_.subdomains[j]};
      layout.insert(layout.end(), interiors_[j].begin(), interiors_[j].end());
    }
    for (int i = 0; i < length(layout); ++i) place_[layout[i]] = -1 - i;
    std::vector<int> misfits(interiors_.size(), 0);
    // Each matrix is freed once it is cut up, so that what follows can use its pages.
    for (const auto member : {&SparsePair::mass, &SparsePair::stiffness}) {
      parallelFor("RFDDES::Partition::analyse", length(interiors_), [&](int j) {
        if (!cutOut(j, rows_.matrices.*member, result_.subdomains[j].matrices.*member)) misfits[j] = 1;
      });
      rows_.matrices.*member = {};
    }
    parallelFor("RFDDES::Partition::analyse", length(interiors_), [&](int j) {
      const SparsePair& pair = result_.subdomains[j].matrices;
      if (!analysis_.complete) {
        analysis_.subdomains[j] =
            analyse(pair, mapped(interiors_[j], [&](int i) { return rows_.positions[i].place; }), field_);
      }
      if (misfits[j] == 0 && !holds(analysis_.subdomains[j], pair)) misfits[j] = 1;
    });
    result_.fits = !result_.comm.any(std::count(misfits.begin(), misfits.end(), 1) > 0 ||
                                     !holds(analysis_.interface, result_.interface.matrices));
    result_.interiorRows = length(layout);
    layout.insert(layout.end(), touched_.begin(), touched_.end());
    result_.rowScales = {picked(rows_.scales.stiffness, layout), picked(rows_.scales.mass, layout)};
    result_.toInput = std::move(rows_.wayBack);
    result_.toInput.renumberOwned(inverse(layout));
  }

 private:
  [[nodiscard]] bool holds(const FrontTree& tree, const SparsePair& pair) const {
    return !analysis_.complete || (tree.holds(pair.stiffness) && tree.holds(pair.mass));
  }

  void analyseInterface() {
    const std::vector<std::vector<int>> boundaries = findBoundaries();
    const auto isCondensed = [&](int i) { return !analysis_.tree.isShared(rows_.positions[i], result_.comm.size()); };
    const auto condensed =
        static_cast<int>(std::stable_partition(touched_.begin(), touched_.end(), isCondensed) - touched_.begin());
    for (int g = 0; g < length(ghosts_); ++g) touched_.push_back(received_ + g);
    const int parts = partsOf(field_);
    const auto graph = [&] {
      numberTouched();
      analysis_.boundaries =
          mapped(boundaries, [&](const std::vector<int>& boundary) { return picked(place_, boundary); });
      for (std::vector<int>& boundary : analysis_.boundaries) std::sort(boundary.begin(), boundary.end());
      const SparsePair& pair = result_.interface.matrices;
      return contracted(withCliques(adjacency(pair.stiffness, pair.mass, length(touched_)), analysis_.boundaries),
                        parts);
    };
    const std::vector<int> order = postordered(graph(), sequence(length(touched_) / parts), condensed / parts);
    touched_ =
        mapped(sequence(length(touched_)), [&](int t) { return touched_[parts * order[t / parts] + t % parts]; });
    analysis_.interface = frontsOf(field_, graph(), condensed / parts);
    analysis_.touched = touched_;
    analysis_.ghosts = ghosts_;
  }

  /// Also sorts the interface along the tree. Within a separator, unknowns go in the order in which the elimination
  /// meets them, so that the rows of an update land in long stretches.
  std::vector<std::vector<int>> findBoundaries() {
    std::vector<std::vector<int>> boundaries;
    constexpr int inside = std::numeric_limits<int>::max();
    std::vector<int> seenBy(place_.size(), -1);
    for (const std::vector<int>& interior : interiors_) {
      for (const int i : interior) seenBy[i] = inside;
    }
    std::vector<int> met(place_.size(), inside);
    int clock = 0;
    for (int j = 0; j < length(interiors_); ++j) {
      std::vector<int>& boundary = boundaries.emplace_back();
      for (const int i : interiors_[j]) {
        for (const auto member : bothMatrices) {
          for (const int u : (rows_.matrices.*member)[i]) {
            if (seenBy[u] >= j) continue;
            for (int part = 0, v = u - u % partsOf(field_); part < partsOf(field_); ++part, ++v) {
              seenBy[v] = j;
              met[v] = std::min(met[v], clock++);
              boundary.push_back(v);
            }
          }
        }
      }
    }
    const auto key = [&](int k) { return std::pair(rows_.positions[touched_[k]].turn(), met[touched_[k]]); };
    touched_ = picked(touched_, orderBy(length(touched_), key));
    return boundaries;
  }

  /// Gives the interface its matrices, for the order of `touched_`.
  void numberTouched() {
    Interface& interface = result_.interface;
    for (int t = 0; t < length(touched_); ++t) place_[touched_[t]] = t;
    for (const auto member : bothMatrices) {
      const Sparse& matrix = rows_.matrices.*member;
      std::vector<Entry> entries;
      for (int t = 0; t < interface.owned; ++t) {
        for (Offset k = matrix.start[touched_[t]]; k < matrix.start[touched_[t] + 1]; ++k) {
          const int u = place_[matrix.index[k]];
          entries.push_back({t, u, matrix.value[k]});
          if (u != t) entries.push_back({u, t, matrix.value[k]});
        }
      }
      interface.matrices.*member = fromEntries(length(touched_), entries);
    }
  }

  /// Gives subdomain j its part of a matrix. Returns false if the analysis has no room for some entry.
  bool cutOut(int j, const Sparse& matrix, Sparse& local) const {
    const std::vector<int>& interior = interiors_[j];
    const std::vector<int>& boundary = result_.interface.boundaries[j];
    const int size = length(interior);
    const int first = result_.subdomains[j].firstRow;
    std::vector<int> inBoundary(result_.interface.touched(), -1);
    for (int b = 0; b < length(boundary); ++b) inBoundary[boundary[b]] = size + b;

    const auto columnOf = [&](int place) {
      const int row = -1 - place - first;
      return place >= 0 ? inBoundary[place] : row < size ? row : -1;
    };

    local.start.reserve(size + boundary.size() + 1);
    for (const int i : interior) local.start.push_back(local.start.back() + length(matrix[i]));
    const Buffer<int> columns(local.entries());
    int* column = columns.data();
    Offset mirrored = 0;
    int least = 0;
    for (const int i : interior) {
      for (const int u : matrix[i]) {
        *column = columnOf(place_[u]);
        mirrored += *column >= size ? 1 : 0;
        least = std::min(least, *column++);
      }
    }
    if (least < 0) return false;
    local.index.reserve(local.entries() + mirrored);
    local.value.reserve(local.entries() + mirrored);
    local.index.assign(columns.data(), column);
    for (const int i : interior) {
      local.value.insert(local.value.end(), matrix.value.begin() + matrix.start[i],
                         matrix.value.begin() + matrix.start[i + 1]);
    }
    mirrorBorder(local, size + length(boundary));
    findKin(local, size);
    return true;
  }

  Decomposition& result_;
  Analysis& analysis_;
  Field field_;
  Migrated rows_;
  int received_;
  int firstPart_;
  std::vector<int> ghosts_;
  std::vector<std::vector<int>> interiors_;
  std::vector<int> touched_;
  std::vector<int>
      place_;  ///< Of each unknown among the touched ones, or counting down from -1 among the interior ones.
};

}  // namespace

std::vector<Position> distribute(const RowPencil& pencil, Decomposition& decomposition) {
  Builder builder(decomposition, migrate(pencil, decomposition.analysis->tree));
  decomposition.fits = builder.knowsGhosts();
  if (!decomposition.fits) return {};
  std::vector<Position> shared = builder.buildInterface();
  builder.buildSubdomains();
  return shared;
}

}  // namespace RFDDES
