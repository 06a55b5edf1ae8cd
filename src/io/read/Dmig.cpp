// A card is a list of fields, in groups of four: a line of 16 columns for each field has one group, and a line of 8 has
// two. A header is NAME 0 FORM TYPE, TOUT POLAR - COLUMNS. A column is NAME GRID COMPONENT, and then one group for each
// entry: GRID COMPONENT REAL IMAGINARY.
#include "io/read/Dmig.hpp"

#include <algorithm>
#include <array>
#include <complex>

#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

using Group = std::array<std::string_view, 4>;

constexpr std::size_t narrow = 8;

/// One line of a card.
struct Fields {
  explicit Fields(std::string_view raw) {
    for (const char c : raw.substr(0, raw.find('$')))
      text.append(c == '\t' ? narrow - text.size() % narrow : 1, c == '\t' ? ' ' : c);
    std::string_view rest = text;
    // A comma further on would be a decimal one, in a fixed field.
    const bool free = rest.substr(0, narrow + 2).find(',') != std::string_view::npos;
    const auto take = [&](std::size_t width) {
      const std::string_view field = rest.substr(0, free ? rest.find(',') : width);
      rest.remove_prefix(std::min(rest.size(), field.size() + (free ? 1 : 0)));
      return trimmed(field);
    };
    head = take(narrow);
    const bool wide = head.find('*') != std::string_view::npos;
    count = wide ? 1 : 2;
    for (int g = 0; g < count; ++g) {
      for (std::string_view& field : groups[g]) field = take(wide ? 2 * narrow : narrow);
    }
    take(narrow);  // The mark of the next line.
    overflows = free && !trimmed(rest).empty();
  }
  Fields(const Fields&) = delete;
  Fields& operator=(const Fields&) = delete;

  [[nodiscard]] bool continues() const { return head.empty() || head[0] == '*' || head[0] == '+'; }
  [[nodiscard]] bool startsDmig() const { return upperCase(trimmed(head.substr(0, head.find('*')))) == "DMIG"; }

  std::string text;
  std::string_view head;
  std::array<Group, 2> groups;
  int count = 0;
  bool overflows = false;
};

class Reader {
 public:
  Reader(LineReader& lines, Share share) : lines_(lines), share_(share) {}

  std::map<std::string, LooseMatrix> run() {
    while (lines_.next()) {
      const Fields line(lines_.line());
      if (trimmed(line.text).empty()) continue;
      if (!line.continues()) {
        expected_ = line.startsDmig() ? Expected::name : Expected::nothing;
        current_ = nullptr;
      }
      if (expected_ != Expected::nothing && line.overflows) lines_.fail("the line has more than ten fields.");
      for (int g = 0; g < line.count; ++g) take(line.groups[g]);
    }
    // Nastran gives the order in the header. Empty rows are left out, so only the last matrix can be suspected.
    if (current_ != nullptr && current_->columns > length(current_->loose.keys)) {
      current_->loose.mayBeCut = true;
      current_->loose.announced = current_->columns;
    }
    std::map<std::string, LooseMatrix> square;
    for (auto& [name, matrix] : matrices_) {
      if (matrix.loose.symmetric) square.emplace(name, std::move(matrix.loose));
    }
    return square;
  }

 private:
  enum class Expected { nothing, name, restOfHeader, entry };
  struct Matrix {
    LooseMatrix loose;
    bool polar = false;
    long long columns = 0;
  };

  void take(const Group& group) {
    switch (expected_) {
      case Expected::name:
        return parseInteger(group[1]) == 0 ? takeHeader(group) : takeColumn(group);
      case Expected::restOfHeader:
        current_->polar = parseInteger(group[1]).value_or(0) > 0;
        current_->columns = parseInteger(group[3]).value_or(0);
        expected_ = Expected::nothing;
        return;
      case Expected::entry:
        return takeEntry(group);
      case Expected::nothing:
        return;
    }
  }

  void takeHeader(const Group& group) {
    const std::string name = upperCase(group[0]);
    const auto [place, isNew] = matrices_.emplace(name, Matrix{{lines_.text().name + ":" + name, true, share_}});
    if (!isNew) lines_.fail("the matrix " + excerpt(name) + " has a second header.");
    current_ = &place->second;
    const long long form = readCount(lines_, group[2], "the form");
    const long long type = readCount(lines_, group[3], "the type");
    if (type < 1 || type > 4) lines_.fail("the type of a matrix must be from 1 to 4, not " + excerpt(group[3]) + ".");
    constexpr int square = 1;
    constexpr int symmetric = 6;
    if (form == square || form == symmetric) current_->loose.symmetric = form == symmetric;
    current_->loose.complex = type > 2;
    expected_ = Expected::restOfHeader;
  }

  void takeColumn(const Group& group) {
    const auto place = matrices_.find(upperCase(group[0]));
    if (place == matrices_.end()) lines_.fail("a column of " + excerpt(group[0]) + " comes before its header.");
    current_ = &place->second;
    expected_ = current_->loose.symmetric ? Expected::entry : Expected::nothing;
    if (expected_ == Expected::entry) column_ = readLabel(lines_, group[1], group[2]).key();
  }

  void takeEntry(const Group& group) {
    if (std::all_of(group.begin(), group.end(), [](std::string_view field) { return field.empty(); })) return;
    const long long row = readLabel(lines_, group[0], group[1]).key();
    Complex value(readFiniteValue(lines_, group[2]), group[3].empty() ? 0 : readFiniteValue(lines_, group[3]));
    if (value.imag() != 0 && !current_->loose.complex) {
      lines_.fail("unexpected " + excerpt(group[3]) +
                  " after the value, in a matrix whose header says that it is real.");
    }
    constexpr double radiansPerDegree = 0.017453292519943295;
    if (current_->polar) value = value.real() * std::polar(1.0, radiansPerDegree * value.imag());
    current_->loose.add({row, column_, value.real(), value.imag()});
  }

  LineReader& lines_;
  Share share_;
  std::map<std::string, Matrix> matrices_;
  Matrix* current_ = nullptr;
  long long column_ = 0;
  Expected expected_ = Expected::nothing;
};

}  // namespace

bool isDmigCard(std::string_view line) {
  return Fields(line).startsDmig();
}

std::map<std::string, LooseMatrix> readDmig(LineReader& lines, Share share) {
  return Reader(lines, share).run();
}

}  // namespace RFDDES
