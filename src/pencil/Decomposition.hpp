// The pencil redistributed by subdomains:
//
//     A = | B   E |    M = | M_B   M_E |    with B and M_B block diagonal.
//         | E'  C |        | M_E'  M_C |
//
// On each rank a vector lists the interior of each subdomain in turn, then the interface unknowns that the rank owns.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "ldlt/SharedFactor.hpp"
#include "pencil/Analysis.hpp"

namespace RFDDES {

struct Subdomain {
  int number = 0;    ///< Over all ranks.
  int firstRow = 0;  ///< In this rank's vectors.
  int interior = 0;  ///< d_j
  /// [B_j E_j; E_j' 0] on the interior and then the boundary, in the order of elimination.
  SparsePair matrices;
  const FrontTree* tree = nullptr;

  [[nodiscard]] int boundary() const { return tree->kept(); }
  template <class T>
  [[nodiscard]] ViewOf<T> rowsOf(const ViewOf<T>& x) const {
    return x.rowRange(firstRow, interior);
  }
};

/// The interface unknowns that one rank touches: those that only it touches, those that it owns and shares, and last
/// the ghosts that other ranks own. The first kind is condensed locally; the ranks eliminate the rest together.
struct Interface {
  int size = 0;  ///< s, over all ranks.
  int owned = 0;
  SparsePair matrices;                       ///< This rank's share of C and M_C; the shares add up.
  std::vector<std::vector<int>> boundaries;  ///< The unknowns next to each subdomain, ascending.
  Exchange halo;                             ///< Of the ghosts.
  RowScales scales;
  const FrontTree* tree = nullptr;
  std::vector<Position> positions;  ///< Of the condensed unknowns.
  /// The global numbers of the touched unknowns that are not condensed, and how many such the ranks have in all.
  std::vector<int> sharedNumbers;
  int sharedSize = 0;

  [[nodiscard]] int touched() const { return tree->size(); }
  [[nodiscard]] int condensed() const { return tree->eliminated(); }
  /// Collective. The values on all touched unknowns.
  template <class T = double>
  [[nodiscard]] DenseOf<T> spread(const ViewOf<T>& ownedRows) const {
    DenseOf<T> result(touched(), ownedRows.columns);
    copy(ownedRows, result);
    halo.fetch(ownedRows, result.rowRange(owned, touched() - owned));
    return result;
  }
  /// Collective. Sums the ranks' contributions to the touched unknowns.
  template <class T = double>
  void collect(const ViewOf<T>& touchedRows, const ViewOf<T>& ownedRows) const {
    copy(touchedRows.rowRange(0, owned), ownedRows);
    halo.addBack(touchedRows.rowRange(owned, touched() - owned), ownedRows);
  }
};

struct Decomposition {
  /// Collective. Completes the analysis, which needs only its tree, unless an earlier pencil has done so.
  Decomposition(const RowPencil& pencil, std::shared_ptr<Analysis> sharedAnalysis);

  [[nodiscard]] int parts() const { return analysis->tree.parts; }
  [[nodiscard]] int rows() const { return interiorRows + interface.owned; }
  template <class T>
  [[nodiscard]] ViewOf<T> interfaceRows(const ViewOf<T>& x) const {
    return x.rowRange(interiorRows, interface.owned);
  }

  Comm comm;
  std::shared_ptr<Analysis> analysis;
  std::shared_ptr<Store> store;  ///< For its factors. Without one, they stay in memory.
  bool fits = true;              ///< If not, the analysis has no room for some entries, and the rest is of no use.
  std::vector<Subdomain> subdomains;
  Interface interface;
  int interiorRows = 0;
  RowScales rowScales;
  double factorFlops = 0;    ///< Of one factorisation at a real shift, over all ranks.
  double factorEntries = 0;  ///< The same for the real numbers that it stores.
  double sharedFlops = 0;    ///< The parts of these on the shared unknowns.
  double sharedEntries = 0;
  Exchange toInput;  ///< Fetches the rows of the RowPencil.
  /// What the Schur solver keeps from one shift or pole to the next, with subdomains and without.
  mutable std::shared_ptr<const SharedTop> sharedTop;
  mutable std::optional<SchurPattern> wholePattern;
};

/// Collective. The global number in the input of each row of this rank.
std::vector<int> inputNumbers(const RowPencil& input, const Decomposition& decomposition);

}  // namespace RFDDES
