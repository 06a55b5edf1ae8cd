#include "modal/FittedDeck.hpp"

#include <algorithm>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "modal/Outlines.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Family = ElementType::Family;
using Kind = RowRole::Kind;
/// The nodes beyond the last of the deck, with the directions in which they have rows.
using AddedNodes = std::map<long long, std::bitset<3>>;

[[noreturn]] void refuseDeck(const Deck& deck, const std::string& cause) {
  throw InputError(deck.name + " does not fit the matrices: " + cause);
}

/// For each node, whether one of its elements has that property.
template <class Property>
std::vector<bool> nodesWhere(const Deck& deck, const Property& property) {
  std::vector<bool> found(deck.mesh.numbers.size());
  for (int k = 0; k < length(deck.types); ++k) {
    if (!property(deck.types[k])) continue;
    for (const int node : deck.mesh.cell(k)) found[node] = true;
  }
  return found;
}

std::vector<bool> planeNodes(const Deck& deck) {
  const auto isFlat = [](const ElementType& type) {
    return type.family == Family::plane || type.family == Family::axisymmetric;
  };
  std::vector<bool> isPlane = nodesWhere(deck, isFlat);
  const std::vector<bool> isInSpace =
      nodesWhere(deck, [&](const ElementType& type) { return !isFlat(type) && type.family != Family::discrete; });
  for (int node = 0; node < length(isPlane); ++node) isPlane[node] = isPlane[node] && !isInSpace[node];
  return isPlane;
}

/// Refuses the rows of a node that the deck lacks unless it can be internal, and the same label twice unless its node
/// can have been expanded.
AddedNodes checkRows(const FittedDeck& deck, const Labels& labels, const std::vector<bool>& isExpanded) {
  AddedNodes added;
  std::vector<std::bitset<3>> seen(isExpanded.size());
  for (int row = 0; row < length(labels.rows); ++row) {
    const auto [number, direction] = labels.rows[row];
    const int node = deck.roles[row].node;
    if (node < 0 && number <= 0) continue;
    if (node < 0 && number < deck.mesh.numbers.back())
      refuseDeck(deck, text("row ", row + 1, " belongs to the node ", number, ", which the deck lacks."));
    std::bitset<3>& directions = node < 0 ? added[number] : seen[node];
    if (direction < 1 || direction > 3) continue;
    if (directions[direction - 1] && (node < 0 || !isExpanded[node])) {
      refuseDeck(deck, text("several rows have the label ", number, '.', direction,
                            ", but the deck has no shell or beam at that node."));
    }
    directions[direction - 1] = true;
  }
  return added;
}

/// Each node of an element has a row, unless the deck says why not.
void checkNodes(FittedDeck& deck) {
  std::vector<bool> lacksRows =
      nodesWhere(deck, [](const ElementType& type) { return type.family != Family::discrete; });
  const auto all = std::count(lacksRows.begin(), lacksRows.end(), true);
  for (const RowRole& role : deck.roles) {
    if (role.node >= 0) lacksRows[role.node] = false;
  }
  for (const Deck::RigidBody& body : deck.rigidBodies) {
    for (const int node : body.members) lacksRows[node] = false;
  }
  for (const Deck::Equation& equation : deck.equations) lacksRows[equation[0].node] = false;
  bool hasSupports = false;
  for (int node = 0; node < length(deck.held); ++node) {
    if (deck.held[node].none()) continue;
    lacksRows[node] = false;
    hasSupports = true;
  }
  const auto count = std::count(lacksRows.begin(), lacksRows.end(), true);
  if (count == 0 || !deck.ties.empty()) return;
  const long long first = deck.mesh.numbers[std::find(lacksRows.begin(), lacksRows.end(), true) - lacksRows.begin()];
  const std::string which = text(count, " of the ", all, " nodes of its elements have no row, such as ", first);
  // A mesh may come without the file that holds it.
  if (hasSupports || 2 * count > all) refuseDeck(deck, which + ", though the deck neither holds nor ties them.");
  deck.notes.push_back(deck.name + " has no *BOUNDARY, and " + which + ". They are taken to be held.");
}

/// Of the nodes that CalculiX adds, those of rigid bodies come first and the incompatible modes last. In between are
/// the rotations of couplings and of knots, and right after each knot's its dilatation.
std::map<long long, Kind> kindsOfAdded(const Deck& deck, const AddedNodes& added, long long incompatibleNodes) {
  std::map<long long, Kind> kinds;
  for (auto node = added.rbegin(); node != added.rend() && length(kinds) < incompatibleNodes; ++node) {
    if (node->second.all()) kinds[node->first] = Kind::internal;
  }
  for (const Deck::RigidBody& body : deck.rigidBodies) {
    kinds.emplace(body.reference, Kind::origin);
    kinds.emplace(body.rotation, Kind::rotation);
  }
  long long lastRotation = -1;
  for (const auto& [number, directions] : added) {
    // A node with the first direction alone is a dilatation, or the angle under a moment.
    const bool turns = number != lastRotation + 1 && directions != 1;
    if (kinds.emplace(number, turns ? Kind::rotation : Kind::internal).second && turns) lastRotation = number;
  }
  return kinds;
}

/// Places the rows from `first` to `last`, which are those of the copies of one node.
void placeCopies(FittedDeck& deck, const Labels& labels, int first, int last, const Outline& outline) {
  // A constraint eliminates rows of the first copies, so they are counted from the last.
  int copy = outline.copies - 1;
  for (int row = last - 1; row >= first; --row) {
    deck.roles[row].kind = Kind::copy;
    if (copy >= 0) deck.roles[row].offset = outline.offsetOf(copy);
    if (row > first && labels.rows[row].direction <= labels.rows[row - 1].direction) --copy;
  }
}

void placeExpanded(FittedDeck& deck, const Labels& labels, const std::vector<bool>& isExpanded) {
  const std::vector<Outline> outlines = outlinesOf(deck);
  const std::vector<Label>& rows = labels.rows;
  const auto descends = [](const Label& a, const Label& b) { return b.key() <= a.key(); };
  const auto lastOwn = std::adjacent_find(rows.begin(), rows.end(), descends) - rows.begin();
  for (int first = 0, last = 0; first < length(rows); first = last) {
    while (last < length(rows) && rows[last].node == rows[first].node) ++last;
    const int node = deck.roles[first].node;
    if (node < 0 || !isExpanded[node]) continue;
    if (last - 1 > lastOwn) placeCopies(deck, labels, first, last, outlines[node]);
    for (int direction = 1; direction <= 3; ++direction) {
      const auto isIt = [&](const Label& label) { return label.direction == direction; };
      const bool isHeld = deck.held[node][direction - 1] && deck.localAxes.count(node) == 0 &&
                          std::count_if(rows.begin() + first, rows.begin() + last, isIt) != outlines[node].copies;
      if (!isHeld && !(direction == 3 && deck.isPlane[node])) continue;
      for (int row = first; row < last; ++row) {
        if (isIt(rows[row])) deck.roles[row].kind = Kind::held;
      }
    }
  }
}

}  // namespace

FittedDeck::FittedDeck(Deck deck, const Labels& labels) : Deck(std::move(deck)), isPlane(planeNodes(*this)) {
  const auto isRotation = [](const Label& label) { return label.direction > 3; };
  isOfCalculix |= labels.areOfCalculix && std::none_of(labels.rows.begin(), labels.rows.end(), isRotation);
  for (const Label& label : labels.rows) {
    const int node = indexIn(mesh.numbers, label.node);
    roles.push_back({node < 0 ? Kind::internal : Kind::own, node});
  }
  const std::vector<bool> isExpanded =
      nodesWhere(*this, [&](const ElementType& type) { return isOfCalculix && type.isExpanded(); });
  const AddedNodes added = checkRows(*this, labels, isExpanded);
  const long long incompatibleNodes =
      3 * std::count_if(types.begin(), types.end(), [](const ElementType& type) { return type.hasIncompatibleModes; });
  // An expanded node may get a knot and three moments.
  const long long expanded = std::count(isExpanded.begin(), isExpanded.end(), true);
  if (length(added) > incompatibleNodes + 5 * expanded + 2LL * (length(rigidBodies) + length(ties))) {
    refuseDeck(*this, text("they have ", added.size(), " nodes beyond the deck's last one, ", mesh.numbers.back(),
                           ", which is more than its elements can have inside."));
  }
  checkNodes(*this);
  isAxisymmetric = std::any_of(types.begin(), types.end(),
                               [](const ElementType& type) { return type.family == Family::axisymmetric; });
  if (isAxisymmetric) {
    notes.push_back(name +
                    " has axisymmetric elements, whose modes move mass only along y. CalculiX exports a sector of " +
                    "2 degrees, which has a 180th of that mass.");
  }
  if (!isOfCalculix) return;

  const std::map<long long, Kind> kinds = kindsOfAdded(*this, added, incompatibleNodes);
  for (int row = 0; row < length(roles); ++row) {
    if (added.count(labels.rows[row].node) > 0) roles[row].kind = kinds.at(labels.rows[row].node);
  }
  if (expanded > 0) placeExpanded(*this, labels, isExpanded);
}

}  // namespace RFDDES
