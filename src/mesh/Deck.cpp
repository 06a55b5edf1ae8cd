#include "mesh/Deck.hpp"

#include <numeric>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Labels.hpp"
#include "io/Words.hpp"
#include "mesh/NamedSets.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Where the last of each number stands, by ascending number. A later definition replaces an earlier one.
std::vector<int> lastOfEach(const std::vector<long long>& numbers) {
  std::vector<int> last;
  for (const int k : orderBy(length(numbers), [&](int j) { return numbers[j]; })) {
    if (!last.empty() && numbers[last.back()] == numbers[k]) last.pop_back();
    last.push_back(k);
  }
  return last;
}

/// Fills in the mesh, and returns the numbers of its cells.
std::vector<long long> assemble(const Listing& listing, Deck& deck) {
  if (listing.nodes.empty()) throw InputError(deck.name + ": the file has no *NODE, so it is no deck with a mesh.");
  if (listing.elements.empty()) throw InputError(deck.name + ": the deck has no *ELEMENT.");
  const std::vector<int> nodes = lastOfEach(listing.nodes);
  deck.mesh.numbers = picked(listing.nodes, nodes);
  deck.mesh.points = picked(listing.points, nodes);
  std::vector<std::size_t> starts{0};
  for (const ElementType& type : listing.types) starts.push_back(starts.back() + type.nodes);
  const std::vector<int> elements = lastOfEach(listing.elements);
  deck.types = picked(listing.types, elements);
  for (const int k : elements) {
    std::vector<int> own;
    for (std::size_t j = starts[k]; j < starts[k + 1]; ++j) {
      if (own.emplace_back(indexIn(deck.mesh.numbers, listing.elementNodes[j])) >= 0) continue;
      throw InputError(text(deck.name, ": the element ", listing.elements[k], " has the node ", listing.elementNodes[j],
                            ", which no *NODE defines."));
    }
    listing.types[k].reorder(own);
    deck.mesh.addCell(listing.types[k].shape, own);
  }
  deck.sectionOf.assign(elements.size(), -1);
  deck.held.resize(nodes.size());
  if (const std::size_t twice = listing.nodes.size() + listing.elements.size() - nodes.size() - elements.size())
    deck.notes.push_back(text(deck.name, ": ", twice, " nodes or elements are defined again. The last ones count."));
  return picked(listing.elements, elements);
}

/// A direction at right angles to one of length 1.
Point anyAcross(const Point& direction) {
  return globalAxes[std::abs(direction[0]) < 0.5 ? 0 : 1].across(direction).unit();
}

/// Under a rotation w, the points turn about an axis through their centre by the mean angle w . result.
Point meanAngleAxis(const std::vector<Point>& points, const Point& axis) {
  const Point centre = 1.0 / length(points) * std::accumulate(points.begin(), points.end(), Point());
  Point sum;
  for (const Point& point : points) {
    const Point tangent = cross(axis, point - centre);
    if (tangent.unit().norm() > 0) sum = sum + 1 / tangent.norm() * cross(point - centre, tangent.unit());
  }
  return 1.0 / length(points) * sum;
}

/// Gives the cards their meaning.
class CardReader {
 public:
  using Reading = void (CardReader::*)(const Card&);

  CardReader(Deck& deck, const Listing& listing, std::vector<long long> elements)
      : deck_(deck),
        nodes_("node", deck.mesh.numbers, listing.nodeSets),
        elements_("element", std::move(elements), listing.elementSets),
        lastNumber_(deck.mesh.numbers.back()) {}

  static bool reads(const std::string& name) { return name == "NSET" || name == "ELSET" || readings().count(name) > 0; }

  void read(const std::vector<Card>& cards) && {
    for (const Card& card : cards) {
      if (card.name == "ELSET") elements_.extend(card.required("ELSET"), card);
    }
    for (const Card& card : cards) {
      if (card.name == "NSET") readNodeSet(card);
    }
    for (const Card& card : cards) {
      if (const auto found = readings().find(card.name); found != readings().end()) (this->*found->second)(card);
      if (hasExported_ && card.name == "ENDSTEP") break;
    }
    if (const long long count = nodes_.strangers() + elements_.strangers())
      deck_.notes.push_back(
          text(deck_.name, ": ", count, " listed nodes or elements are not defined, and are left out."));
    deck_.nodeSets = std::move(nodes_).take();
  }

 private:
  static const std::map<std::string, Reading>& readings() {
    static const std::map<std::string, Reading> all{{"BOUNDARY", &CardReader::readBoundary},
                                                    {"TRANSFORM", &CardReader::readTransform},
                                                    {"RIGIDBODY", &CardReader::readRigidBody},
                                                    {"EQUATION", &CardReader::readEquations},
                                                    {"SHELLSECTION", &CardReader::readShellSection},
                                                    {"BEAMSECTION", &CardReader::readBeamSection},
                                                    {"BEAMGENERALSECTION", &CardReader::readBeamSection},
                                                    {"NODALTHICKNESS", &CardReader::readNodalSizes},
                                                    {"MPC", &CardReader::readMpc},
                                                    {"PRE-TENSIONSECTION", &CardReader::readPretension},
                                                    {"FREQUENCY", &CardReader::readProcedure},
                                                    {"BUCKLE", &CardReader::readProcedure},
                                                    {"MATRIXGENERATE", &CardReader::readProcedure},
                                                    {"ENDSTEP", &CardReader::endStep},
                                                    {"TIE", &CardReader::noteTie},
                                                    {"COUPLING", &CardReader::noteTie},
                                                    {"KINEMATICCOUPLING", &CardReader::noteTie},
                                                    {"DISTRIBUTINGCOUPLING", &CardReader::noteTie},
                                                    {"SHELLTOSOLIDCOUPLING", &CardReader::noteTie},
                                                    {"EMBEDDEDELEMENT", &CardReader::noteTie},
                                                    {"CONTACTPAIR", &CardReader::noteTie},
                                                    {"MODELCHANGE", &CardReader::noteTie}};
    return all;
  }

  std::vector<int> nodesOfElements(const Card& card) {
    std::vector<int> nodes;
    for (const int cell : elements_.members(card.line, card.required("ELSET")))
      nodes.insert(nodes.end(), deck_.mesh.cell(cell).begin(), deck_.mesh.cell(cell).end());
    sortUnique(nodes);
    nodes_.spend(card.line, nodes.size());
    return nodes;
  }

  void readNodeSet(const Card& card) {
    nodes_.extend(card.required("NSET"), card);
    if (card.has("ELSET")) nodes_.extend(card.value("NSET"), nodesOfElements(card));
  }

  void noteTie(const Card& card) { deck_.ties.insert(card.title()); }

  void readProcedure(const Card& card) {
    if (card.name != "MATRIXGENERATE" && card.value("SOLVER") != "MATRIXSTORAGE") return;
    hasExported_ = true;
    deck_.isOfCalculix = card.name != "MATRIXGENERATE";
    deck_.exportsLocalAxes = card.value("GLOBAL") == "NO";
  }

  void endStep(const Card& /*card*/) { hasRenewedSupports_ = false; }

  static std::bitset<3> heldBy(const DeckLine& line, const std::vector<std::string_view>& fields) {
    static const std::map<std::string, int> named{{"ENCASTRE", 7}, {"PINNED", 7}, {"XSYMM", 1},  {"YSYMM", 2},
                                                  {"ZSYMM", 4},    {"XASYMM", 6}, {"YASYMM", 5}, {"ZASYMM", 3}};
    if (fields.size() < 2) line.fail("*BOUNDARY needs a node or a set, and then a direction.");
    if (const auto found = named.find(upperCase(fields[1])); found != named.end()) return found->second;
    const long long first = line.whole(fields[1], "a direction");
    const long long last = fields.size() > 2 && !fields[2].empty() ? line.whole(fields[2], "a direction") : first;
    std::bitset<3> held;
    for (int axis = 0; axis < 3; ++axis) held[axis] = first <= axis + 1 && axis + 1 <= last;
    return held;
  }

  void readBoundary(const Card& card) {
    if (card.value("OP") == "NEW" && !std::exchange(hasRenewedSupports_, true)) {
      nodes_.spend(card.line, deck_.held.size());
      deck_.held.assign(deck_.held.size(), {});
    }
    for (const DeckLine& line : card.data) {
      const std::vector<std::string_view> fields = line.fields();
      if (fields.empty()) continue;
      const std::bitset<3> held = heldBy(line, fields);
      for (const int node : nodes_.members(line, fields[0])) deck_.held[node] |= held;
    }
  }

  /// Two points give the first axis and the plane of the first two, or the axis of a cylinder.
  void readTransform(const Card& card) {
    const std::string type = card.value("TYPE", "R");
    if (type != "R" && type != "C") card.line.fail("*TRANSFORM with TYPE=" + excerpt(type) + " is not supported.");
    const Point a = card.firstData().point(0);
    const Point b = card.firstData().point(3);
    const Point third = (type == "R" ? cross(a, b) : b - a).unit();
    if (third.norm() == 0) card.firstData().fail("these two points do not fix the axes of *TRANSFORM.");
    for (const int node : nodes_.members(card.line, card.required("NSET"))) {
      Point first = (type == "R" ? a : deck_.mesh.points[node] - a).across(third).unit();
      if (first.norm() == 0) first = anyAcross(third);
      deck_.localAxes[node] = {first, cross(third, first), third};
    }
  }

  void readRigidBody(const Card& card) {
    if (!card.has("REFNODE") && deck_.ties.count("*COUPLING") > 0)
      card.line.fail("*RIGID BODY without REF NODE is not supported after *COUPLING. Name its reference node.");
    const auto numberOf = [&](const std::string& parameter) {
      return card.has(parameter) ? deck_.mesh.numbers[nodes_.member(card.line, card.value(parameter))] : ++lastNumber_;
    };
    Deck::RigidBody body;
    body.reference = numberOf("REFNODE");
    body.rotation = numberOf("ROTNODE");
    if (card.has("ROTNODE")) deck_.gauges[indexIn(deck_.mesh.numbers, body.rotation)] = globalAxes;
    if (card.has("ELSET")) body.members = nodesOfElements(card);
    for (const char* parameter : {"NSET", "PINNSET", "TIENSET"}) {
      if (card.has(parameter))
        body.members = joined<int>({std::move(body.members), nodes_.members(card.line, card.value(parameter))});
    }
    deck_.rigidBodies.push_back(std::move(body));
  }

  void readEquations(const Card& card) {
    if (card.has("REMOVE") || card.has("REMOVEALL")) card.line.fail("*EQUATION, REMOVE is not supported.");
    for (auto line = card.data.begin(); line != card.data.end();) {
      const DeckLine& head = *line++;
      if (head.fields().empty()) continue;
      std::vector<Deck::Equation> equations;
      for (long long left = head.label(head.fields()[0], "the number of terms"); left > 0; ++line) {
        if (line == card.data.end()) head.fail(text("the equation lacks ", left, " of its terms."));
        const std::vector<std::string_view> fields = line->fields();
        if (fields.size() % 3 != 0) line->fail("each term of an equation is a node, a direction and a factor.");
        for (std::size_t k = 0; k < fields.size() && left > 0; k += 3, --left) addTerm(*line, &fields[k], equations);
      }
      for (Deck::Equation& equation : equations) {
        if (equation[0].factor == 0) head.fail("the first term of the equation has the factor 0.");
        deck_.equations.push_back(std::move(equation));
      }
    }
  }

  /// In Abaqus, a set in the first term makes one equation for each of its nodes.
  void addTerm(const DeckLine& line, const std::string_view* fields, std::vector<Deck::Equation>& equations) {
    const std::vector<int> nodes = nodes_.members(line, fields[0]);
    if (nodes.empty()) line.fail("the deck has no node " + excerpt(fields[0]) + ".");
    if (equations.empty()) equations.resize(nodes.size());
    if (nodes.size() > 1 && nodes.size() != equations.size()) line.fail("the sets of an equation differ in size.");
    nodes_.spend(line, equations.size());
    const long long direction = line.whole(fields[1], "a direction");
    if (direction < 0 || direction >= Label::directions) line.fail("there is no direction " + excerpt(fields[1]) + ".");
    for (std::size_t k = 0; k < equations.size(); ++k)
      equations[k].push_back({nodes[k % nodes.size()], static_cast<int>(direction) - 1, line.real(fields[2])});
  }

  void assign(const Card& card, const Deck::Section& section) {
    for (const int cell : elements_.members(card.line, card.required("ELSET")))
      deck_.sectionOf[cell] = length(deck_.sections);
    deck_.sections.push_back(section);
  }

  void readShellSection(const Card& card) {
    Deck::Section section;
    const std::size_t layers = card.has("COMPOSITE") || card.data.empty() ? card.data.size() : 1;
    for (std::size_t k = 0; k < layers; ++k) section.sizes[0] += card.data[k].reals(0, 1)[0];
    const std::string offset = card.value("OFFSET");
    section.offsets[0] = offset == "SPOS" ? 0.5 : offset == "SNEG" ? -0.5 : card.line.real(offset);
    assign(card, section);
  }

  /// Only CalculiX needs the outline, so the other sections of Abaqus are of no concern.
  void readBeamSection(const Card& card) {
    const std::string outline = card.value("SECTION");
    if (outline != "RECT" && outline != "CIRC" && outline != "PIPE" && outline != "BOX") return;
    const std::vector<double> sizes = card.firstData().reals(0, 2);
    Deck::Section section;
    section.sizes = {sizes[0], sizes[1]};
    if (outline == "PIPE") section.sizes = {2 * sizes[0], 2 * sizes[0]};
    section.offsets = {card.line.real(card.value("OFFSET1")), card.line.real(card.value("OFFSET2"))};
    if (card.data.size() > 1 && card.data[1].point(0).norm() > 0) section.firstAxis = card.data[1].point(0);
    section.isRound = outline == "CIRC";
    assign(card, section);
  }

  void readNodalSizes(const Card& card) {
    if (card.has("GENERATE")) return;  // Only Abaqus has that, and it expands no shell.
    for (const DeckLine& line : card.data) {
      if (line.fields().empty()) continue;
      const std::vector<double> sizes = line.reals(1, 2);
      for (const int node : nodes_.members(line, line.fields()[0])) deck_.nodalSizes[node] = {sizes[0], sizes[1]};
    }
  }

  /// The last node of two of CalculiX's constraints holds a distance, or the mean angle of the others about the
  /// direction that its coordinates give.
  void readMpc(const Card& card) {
    noteTie(card);
    if (card.firstData().fields().empty()) return;
    const std::string kind = upperCase(card.firstData().fields()[0]);
    if (kind != "MEANROT" && kind != "DIST") return;
    std::vector<int> nodes;
    for (const DeckLine& line : card.data) {
      for (const std::string_view field : line.fields()) {
        if (!field.empty() && upperCase(field) != kind) nodes.push_back(nodes_.member(line, field));
      }
    }
    if (nodes.size() < 2) card.line.fail("the constraint lacks its nodes.");
    const int pilot = nodes.back();
    nodes.pop_back();
    sortUnique(nodes);
    const Point axis = kind == "DIST" ? Point() : deck_.mesh.points[pilot].unit();
    deck_.gauges[pilot] = {meanAngleAxis(picked(deck_.mesh.points, nodes), axis), Point(), Point()};
  }

  void readPretension(const Card& card) {
    noteTie(card);
    deck_.gauges[nodes_.member(card.line, card.required("NODE"))] = {};
  }

  Deck& deck_;
  NamedSets nodes_;
  NamedSets elements_;
  long long lastNumber_;  ///< Of the nodes, with those that CalculiX has added so far.
  bool hasExported_ = false;
  bool hasRenewedSupports_ = false;
};

}  // namespace

Deck readDeck(LineReader& lines, const FileOpener& open) {
  Deck deck;
  deck.name = lines.text().name;
  if (lines.text().petsc) throw InputError(deck.name + ": it is a binary file of PETSc, and no deck.");
  const Listing listing = readListing(lines, open, CardReader::reads);
  std::vector<long long> elements = assemble(listing, deck);
  CardReader(deck, listing, std::move(elements)).read(listing.cards);
  return deck;
}

}  // namespace RFDDES
