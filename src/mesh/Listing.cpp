#include "mesh/Listing.hpp"

#include <optional>
#include <utility>

#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Refuses the keywords that make, move or renumber nodes by rules of their own.
void refuseIfUnsupported(const Card& card) {
  const std::string flatten = "Write the deck with every node and element listed";
  const std::string parts = "A deck of parts and their instances (*PART, *INSTANCE) numbers its nodes anew in each. " +
                            flatten + ": in Abaqus/CAE, choose not to use parts and assemblies in input files.";
  static const std::map<std::string, std::string> advice{
      {"PART", parts},
      {"ASSEMBLY", parts},
      {"INSTANCE", parts},
      {"NGEN", flatten + '.'},
      {"NFILL", flatten + '.'},
      {"NCOPY", flatten + '.'},
      {"NMAP", flatten + '.'},
      {"ELGEN", flatten + '.'},
      {"ELCOPY", flatten + '.'},
      {"IMPORT", flatten + '.'},
      {"IMPERFECTION", flatten + '.'},
      {"SYMMETRICMODELGENERATION", flatten + '.'},
      {"SELECTCYCLICSYMMETRYMODES", "The modes of a sector with cyclic symmetry are no motions of that sector alone."}};
  if (const auto found = advice.find(card.name); found != advice.end())
    card.line.fail(text(card.title(), " is not supported. ", found->second));
  if (card.name == "RESTART" && card.has("READ"))
    card.line.fail("*RESTART, READ is not supported. Name the deck that has the mesh.");
}

/// After a comma at the end of a keyword, the name of a set starts the data.
bool isParameter(std::string_view line) {
  return line.find('=') != std::string_view::npos || upperCase(takeItem(line)) == "GENERATE";
}

class ListingReader {
 public:
  ListingReader(LineReader& top, const FileOpener& open, const std::function<bool(const std::string&)>& keeps)
      : lines_(top, open), keeps_(keeps) {}

  Listing read() && {
    while (lines_.next()) {
      const std::string_view line = trimmed(lines_.file().line());
      if (line.empty() || line.substr(0, 2) == "**") continue;
      if (line[0] == '*') {
        readKeyword();
      } else if (takeData_) {
        takeData_(here(line));
      }
    }
    endCard();
    return std::move(listing_);
  }

 private:
  DeckLine here(std::string_view line) {
    if (!file_ || *file_ != lines_.file().text().name) file_ = std::make_shared<std::string>(lines_.file().text().name);
    return {file_, lines_.file().lineNumber(), line};
  }

  void readKeyword() {
    DeckLine line = here(lines_.file().line());
    Card card{readAbaqusKeyword(lines_.file(), isParameter), std::move(line)};
    if (card.name != "INCLUDE") {
      endCard();
      refuseIfUnsupported(card);
      start(card);
      if (!takeData_ || !card.has("INPUT")) return;
    }
    static_cast<void>(card.required("INPUT"));
    lines_.include(card.parameters.at("INPUT"), NestedLines::Search::alsoBesideTop);
  }

  void start(const Card& card) {
    if (card.name == "NODE") return startNodes(card);
    if (card.name == "ELEMENT") return startElements(card);
    if (card.name == "SYSTEM") {
      takeData_ = [this](const DeckLine& line) { system_.value().data.push_back(line); };
      system_ = card;
    } else if (keeps_(card.name)) {
      listing_.cards.push_back(card);
      takeData_ = [this](const DeckLine& line) { listing_.cards.back().data.push_back(line); };
    }
  }

  void endCard() {
    if (unfinished_) unfinished_->fail(text("the element lacks ", missingNodes_, " of its nodes."));
    if (system_) placeSystem(*system_);
    system_.reset();
    takeData_ = nullptr;
  }

  /// The origin, a point on the first axis, and one in the plane of the first two. The later ones may be left out.
  void placeSystem(const Card& card) {
    origin_ = card.data.empty() ? Point() : card.data[0].point(0);
    axes_ = globalAxes;
    if (card.data.empty() || card.data[0].fields().size() <= 3) return;
    const Point first = card.data[0].point(3) - origin_;
    axes_[2] = card.data.size() > 1 ? cross(first, card.data[1].point(0) - origin_).unit() : globalAxes[2];
    axes_[0] = first.across(axes_[2]).unit();
    axes_[1] = cross(axes_[2], axes_[0]);
    if (axes_[1].norm() == 0) card.data[0].fail("the points of *SYSTEM lie on one line.");
  }

  /// The set that a parameter names, if it does.
  static std::vector<long long>* setOf(const Card& card, const std::string& parameter, Listing::Sets& sets) {
    return card.has(parameter) ? &sets[card.required(parameter)] : nullptr;
  }

  void startNodes(const Card& card) {
    const std::string system = card.value("SYSTEM", "R");
    if (system != "R" && system != "C") card.line.fail("*NODE with SYSTEM=" + excerpt(system) + " is not supported.");
    takeData_ = [this, isCylindrical = system == "C", set = setOf(card, "NSET", listing_.nodeSets)](const auto& line) {
      const std::vector<std::string_view> fields = line.fields();
      if (fields.empty()) return;
      if (length(listing_.nodes) == Limits::meshItems) line.fail(text("the limit is ", Limits::meshItems, " nodes."));
      listing_.nodes.push_back(line.label(fields[0], "the number of a node"));
      if (set != nullptr) set->push_back(listing_.nodes.back());
      Point given = line.point(1);
      constexpr double radiansPerDegree = 0.017453292519943295;
      const double angle = radiansPerDegree * given[1];
      if (isCylindrical) given = {{given[0] * std::cos(angle), given[0] * std::sin(angle), given[2]}};
      listing_.points.push_back(origin_ + given[0] * axes_[0] + given[1] * axes_[1] + given[2] * axes_[2]);
    };
  }

  void startElements(const Card& card) {
    const std::optional<ElementType> type = elementTypeNamed(card.required("TYPE"));
    if (!type) card.line.fail("the element type " + excerpt(card.value("TYPE")) + " is not supported.");
    takeData_ = [this, type = *type, set = setOf(card, "ELSET", listing_.elementSets)](const DeckLine& line) {
      const std::vector<std::string_view> fields = line.fields();
      auto field = fields.begin();
      if (field != fields.end() && !unfinished_) {
        if (length(listing_.elements) == Limits::meshItems)
          line.fail(text("the limit is ", Limits::meshItems, " elements."));
        listing_.elements.push_back(line.label(*field++, "the number of an element"));
        listing_.types.push_back(type);
        if (set != nullptr) set->push_back(listing_.elements.back());
        unfinished_ = line;
        missingNodes_ = type.nodes;
      }
      // As in CalculiX, the type says whether the next line goes on. Further nodes only orient a beam of Abaqus.
      for (; field != fields.end() && missingNodes_ > 0; --missingNodes_)
        listing_.elementNodes.push_back(line.label(*field++, "the number of a node"));
      if (missingNodes_ == 0) unfinished_.reset();
    };
  }

  NestedLines lines_;
  const std::function<bool(const std::string&)>& keeps_;
  Listing listing_;
  std::shared_ptr<const std::string> file_;
  std::function<void(const DeckLine&)> takeData_;  ///< Empty under a keyword that says nothing of the mesh.
  std::optional<DeckLine> unfinished_;             ///< The first line of an element that lacks nodes so far.
  int missingNodes_ = 0;
  std::optional<Card> system_;
  Point origin_;
  Axes axes_ = globalAxes;
};

}  // namespace

Listing readListing(LineReader& lines, const FileOpener& open, const std::function<bool(const std::string&)>& keeps) {
  return ListingReader(lines, open, keeps).read();
}

}  // namespace RFDDES
