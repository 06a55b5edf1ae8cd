// A header is NAME 0 FORM TYPE, TOUT POLAR - COLUMNS. A column is NAME GRID COMPONENT, and then one group of fields for
// each entry: GRID COMPONENT REAL IMAGINARY.
#include "io/read/Dmig.hpp"

#include <algorithm>
#include <complex>
#include <set>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/NastranControl.hpp"
#include "io/read/NastranLine.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Group = NastranLine::Group;

bool isEmpty(const Group& group) {
  return std::all_of(group.begin(), group.end(), [](std::string_view field) { return field.empty(); });
}

/// What ties a line to the one that it continues; empty if that is simply the line before.
std::string markIn(std::string_view field) {
  return upperCase(trimmed(field.substr(std::min(field.find_first_not_of("+*"), field.size()))));
}

class Reader {
 public:
  Reader(LineReader& lines, const ReadRequest& request)
      : name_(lines.text().name), lines_(lines, request.open), share_(request.share) {}

  std::optional<Contents> run() {
    Contents contents;
    readLines(contents.notes);
    if (matrices_.empty()) return std::nullopt;
    for (auto& [name, matrix] : matrices_) {
      // Nastran gives the order in the header. Empty rows are left out, so only the last matrix of a file is suspect.
      if (matrix.endsFile && matrix.columns > length(matrix.loose.keys)) {
        matrix.loose.mayBeCut = true;
        matrix.loose.announced = matrix.columns;
      }
      if (matrix.loose.symmetric) {
        contents.loose.emplace(name, std::move(matrix.loose));
      } else {
        unread_.insert(name);
      }
    }
    if (contents.loose.empty()) throw InputError(name_ + ": no DMIG header is of a square matrix, of form 1 or 6.");
    control_.apply(name_, unread_, contents);
    return contents;
  }

 private:
  enum class Expected { anything, name, restOfHeader, endOfHeader, entry };
  struct Matrix {
    LooseMatrix loose;
    bool polar = false;
    long long columns = 0;
    bool endsFile = false;
  };

  LineReader& file() { return lines_.file(); }

  void readLines(std::vector<std::string>& notes) {
    for (std::size_t depth = 0; lines_.next(); depth = lines_.depth()) {
      if (current_ != nullptr && lines_.depth() < depth) current_->endsFile = true;
      const NastranLine line(file().line());
      if (line.word == "ENDDATA") {
        if (lines_.depth() > 0) notes.push_back("ENDDATA in " + file().text().name + " ends the whole deck.");
        // gzip's checksum comes last.
        while (file().next()) {
        }
        return;
      }
      if (line.word == "READFILE") file().fail("READFILE is not read. Write INCLUDE 'file' in its place.");
      if (line.word == "INCLUDE") {
        lines_.include(readIncludedPath(file()));
      } else if (!trimmed(line.text).empty()) {
        takeLine(line);
      }
    }
    if (current_ != nullptr) current_->endsFile = true;
  }

  void takeLine(const NastranLine& line) {
    followMarks(line);
    // Commands above BEGIN BULK may be indented, and then look like the rest of a card.
    const bool isInDmig = current_ != nullptr;
    if (!line.continues() || line.word == "DMIG" || (!isInDmig && line.head.empty())) startCard(line);
    if (expected_ == Expected::anything) return;
    if (line.overflows) file().fail("the line has more than ten fields.");
    // The tenth of the fields that commas part is a mark, so that a value there would be lost.
    if (line.tail.find('.') != std::string_view::npos && parseReal(line.tail)) {
      file().fail("the value " + excerpt(line.tail) + " stands in the last field, which only marks a continuation.");
    }
    for (int g = 0; g < line.count; ++g) take(line.groups[g]);
    mark_ = markIn(line.tail);
  }

  /// Nastran finds a marked continuation anywhere in the deck.
  void followMarks(const NastranLine& line) {
    const std::string own = markIn(line.head);
    const std::string awaited = std::exchange(mark_, "");
    if (line.continues() && (own.empty() || own == awaited)) return;
    const bool isStray = line.continues() && !awaited.empty();
    if (!awaited.empty()) openMarks_.insert(awaited);
    if (isStray || (line.word != "DMIG" && openMarks_.count(own) > 0)) {
      file().fail("the continuation " + excerpt(line.head) +
                  " does not follow its card. Put it there, and start it with +.");
    }
  }

  void startCard(const NastranLine& line) {
    const bool isDmig = line.word == "DMIG";
    if (isDmig && upperCase(trimmed(line.head.substr(0, line.head.find('*')))) != "DMIG") {
      file().fail("the fields of a DMIG card must be 8 or 16 columns wide, or be parted by commas.");
    }
    if (expected_ != Expected::anything && (line.word.empty() || !isLetter(line.word[0]))) {
      file().fail(excerpt(line.head) +
                  " after a DMIG card is neither a card nor a continuation, which starts with +, * " +
                  "or an empty field. Cards that repeat another with = are not read.");
    }
    expected_ = isDmig ? Expected::name : Expected::anything;
    current_ = nullptr;
    if (line.word == "DMI") unread_.insert(upperCase(line.groups[0][0]));
    if (!isDmig) control_.take(file(), line);
  }

  void take(const Group& group) {
    switch (expected_) {
      case Expected::name:
        return parseInteger(group[1]) == 0 ? takeHeader(group) : takeColumn(group);
      case Expected::restOfHeader:
        current_->polar = parseInteger(group[1]).value_or(0) > 0;
        current_->columns = parseInteger(group[3]).value_or(0);
        expected_ = Expected::endOfHeader;
        return;
      case Expected::endOfHeader:
        if (!isEmpty(group)) file().fail("this line continues a header. Entries belong to the card of their column.");
        return;
      case Expected::entry:
        return takeEntry(group);
      case Expected::anything:
        return;
    }
  }

  void takeHeader(const Group& group) {
    const std::string name = upperCase(group[0]);
    const auto [place, isNew] = matrices_.emplace(name, Matrix{{name_ + ":" + name, true, share_}});
    if (!isNew) file().fail("the matrix " + excerpt(name) + " has a second header.");
    current_ = &place->second;
    const long long form = readCount(file(), group[2], "the form");
    const long long type = readCount(file(), group[3], "the type");
    if (type < 1 || type > 4) file().fail("the type of a matrix must be from 1 to 4, not " + excerpt(group[3]) + ".");
    constexpr int square = 1;
    constexpr int symmetric = 6;
    if (form == square || form == symmetric) current_->loose.symmetric = form == symmetric;
    current_->loose.complex = type > 2;
    expected_ = Expected::restOfHeader;
  }

  void takeColumn(const Group& group) {
    const auto place = matrices_.find(upperCase(group[0]));
    if (place == matrices_.end()) file().fail("a column of " + excerpt(group[0]) + " comes before its header.");
    current_ = &place->second;
    expected_ = current_->loose.symmetric ? Expected::entry : Expected::anything;
    if (expected_ != Expected::entry) return;
    column_ = readLabel(file(), group[1], group[2]).key();
    if (!group[3].empty())
      file().fail("the field after the component of a column must be blank, not " + excerpt(group[3]) + ".");
  }

  void takeEntry(const Group& group) {
    if (isEmpty(group)) return;
    const long long row = readLabel(file(), group[0], group[1]).key();
    Complex value(readFiniteValue(file(), group[2]), group[3].empty() ? 0 : readFiniteValue(file(), group[3]));
    if (value.imag() != 0 && !current_->loose.complex) {
      file().fail("unexpected " + excerpt(group[3]) +
                  " after the value, in a matrix whose header says that it is real.");
    }
    constexpr double radiansPerDegree = 0.017453292519943295;
    if (current_->polar) value = value.real() * std::polar(1.0, radiansPerDegree * value.imag());
    current_->loose.add({row, column_, value.real(), value.imag()});
  }

  std::string name_;
  NestedLines lines_;
  Share share_;
  NastranControl control_;
  std::map<std::string, Matrix> matrices_;
  std::set<std::string> unread_;
  Matrix* current_ = nullptr;
  long long column_ = 0;
  Expected expected_ = Expected::anything;
  std::string mark_;                 ///< That of the line before, if it is of a DMIG card.
  std::set<std::string> openMarks_;  ///< Those that the next line did not take up.
};

}  // namespace

std::optional<Contents> readDmig(LineReader& lines, const ReadRequest& request) {
  return Reader(lines, request).run();
}

}  // namespace RFDDES
