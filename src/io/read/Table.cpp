// All readings take each row, and one drops out at the first row that it cannot read. In an ordinary list, one is left
// after a few rows.
#include "io/read/Table.hpp"

#include <algorithm>
#include <list>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/AbaqusKeyword.hpp"
#include "io/read/MatrixMarket.hpp"
#include "io/read/Octave.hpp"
#include "io/read/Triplets.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// One reading of the table, under way.
class Attempt {
 public:
  /// `columns` says where the fields of an entry are, if not in their order.
  Attempt(TableForm form, std::vector<std::size_t> columns, const TableLayout& layout, const std::string& name,
          Share share)
      : form_(form), columns_(std::move(columns)), layout_(layout), list_(name, share), dense_(name, false, share) {}

  [[nodiscard]] TableForm form() const { return form_; }

  void add(const LineReader& lines, const Cells& cells) {
    if (form_.skipsFirstRow && lines.lineNumber() == layout_.firstLine) return;
    if (form_.skipsFirstColumn && !namesIndex(layout_.heading)) checkIndex(lines, cells[0]);
    ++rows_;
    const std::size_t skipped = form_.skipsFirstColumn ? 1 : 0;
    if ((form_.dense || !columns_.empty()) && cells.size() != layout_.width) {
      lines.fail(text("there are ", cells.size(), " fields, where the table has ", layout_.width, "."));
    }
    fields_.assign(cells.begin() + static_cast<std::ptrdiff_t>(skipped), cells.end());
    for (std::size_t k = 0; k < columns_.size(); ++k) fields_[k] = cells[skipped + columns_[k]];
    form_.dense ? addDenseRow(lines) : list_.add(lines, fields_);
  }

  /// Whether the current line was taken as a plain entry, for which the cells must be the fields of a list.
  bool addIfPlain(const LineReader& lines) {
    if (form_.dense || form_.skipsFirstColumn || !columns_.empty() || !list_.addIfPlain(lines)) return false;
    ++rows_;
    return true;
  }

  TableReading finish(const LineReader& lines, const ReadAs& readAs) {
    std::vector<std::string> notes;
    if (rows_ == 0) lines.fail("the table has no rows.");
    if (form_.dense) {
      if (rows_ < length(fields_)) failOnShape(lines);
      dense_.size = rows_;
      dense_.base = 1;
      dense_.symmetric = false;
      return {form_, std::move(dense_), notes};
    }
    LooseMatrix matrix = list_.finish(readAs, notes);
    // The rows of a diagonal matrix count too.
    if (form_.skipsFirstColumn && !namesIndex(layout_.heading) && !matrix.hasNonzeroDiagonal) {
      lines.fail("if the first column is an index, the matrix has no diagonal.");
    }
    return {form_, std::move(matrix), notes};
  }

 private:
  void checkIndex(const LineReader& lines, std::string_view cell) {
    const std::optional<long long> index = parseInteger(cell);
    if (rows_ == 0 && index == 1 && !layout_.heading.empty()) firstIndex_ = 1;
    if (index != firstIndex_ + rows_) {
      lines.fail("the table has a column too many, and " + excerpt(cell) +
                 " shows that the first does not count rows.");
    }
  }

  void addDenseRow(const LineReader& lines) {
    if (rows_ > length(fields_)) failOnShape(lines);
    for (int k = 0; k < length(fields_); ++k) dense_.add({rows_, k + 1, readFiniteValue(lines, fields_[k]), 0});
  }

  [[noreturn]] void failOnShape(const LineReader& lines) const {
    lines.fail(text("a table of ", fields_.size(), " columns must be a dense matrix of as many rows, but this is row ",
                    rows_, ". A list of entries has 3, 4 or 5 columns."));
  }

  TableForm form_;
  std::vector<std::size_t> columns_;
  const TableLayout& layout_;
  TripletList list_;
  LooseMatrix dense_;
  Cells fields_;
  long long rows_ = 0;
  long long firstIndex_ = 0;
};

/// The readings that the start of the table allows, the most usual first.
std::list<Attempt> attemptsAt(const TableLayout& layout, const std::string& name, Share share) {
  std::list<Attempt> attempts;
  for (const bool index : {false, true}) {
    if (!index && namesIndex(layout.heading)) continue;
    const std::size_t width = layout.width - (index ? 1 : 0);
    const std::vector<std::string> names(layout.heading.begin() + (index && !layout.heading.empty() ? 1 : 0),
                                         layout.heading.end());
    // The column of the rows may count them too.
    if (namesPositions(layout.heading) && !namesPositions(names)) continue;
    const bool isList = width >= realTriplet && width <= labelledTriplet;
    const std::vector<std::size_t> columns =
        isList && !names.empty() ? fieldColumns(names) : std::vector<std::size_t>();
    for (const bool heading : {false, true}) {
      if (heading && (index || !layout.mayBeHeading)) continue;
      if (isList && columns.size() == names.size()) {
        attempts.emplace_back(TableForm{false, heading, index}, columns, layout, name, share);
      }
      if (width > 1 && !namesPositions(layout.heading)) {
        attempts.emplace_back(TableForm{true, heading, index}, std::vector<std::size_t>(), layout, name, share);
      }
    }
  }
  return attempts;
}

class Reader {
 public:
  Reader(LineReader& lines, const TableLayout& layout, const ReadRequest& request)
      : lines_(lines),
        layout_(layout),
        request_(request),
        mark_(request.readAs),
        attempts_(attemptsAt(layout, lines.text().name, request.share)) {
    const bool hasList = std::any_of(attempts_.begin(), attempts_.end(), [&](const Attempt& attempt) {
      return !attempt.form().dense && attempt.form().skipsFirstColumn == namesIndex(layout.heading);
    });
    if (!attempts_.empty() && (hasList || layout.heading.empty() || layout.width > labelledTriplet)) return;
    table_.fault = text(lines.text().name, ", line ", layout.firstLine, ": the heading above is not that of one list, ",
                        "like 'row,column,value' or 'row,column,real,imaginary'.");
    failedAtOnce_ = true;
    if (attempts_.empty()) throw InputError(table_.fault);
  }

  TableReadings run() {
    learnMark();
    const bool isBare = layout_.margin == 0 && layout_.remarks.empty();
    while (lines_.next()) {
      if (isBare && attempts_.size() == 1 && mark_.isPoint() && attempts_.front().addIfPlain(lines_)) continue;
      if (isTableComment(lines_.line())) {
        checkComment();
      } else if (lines_.lineNumber() >= layout_.firstLine) {
        addRow();
      }
    }
    mark_.refuseDoubt(lines_.text().name);
    forEachAttempt([&](Attempt& attempt) { table_.readings.push_back(attempt.finish(lines_, request_.readAs)); });
    table_.narrow(request_.readAs);
    return std::move(table_);
  }

 private:
  void learnMark() {
    for (LineReader ahead = lines_.preview(); ahead.next();) {
      if (ahead.lineNumber() < layout_.firstLine || isTableComment(ahead.line())) continue;
      splitCells(ahead.line(), cells_);
      if (mark_.learn(cells_)) return;
    }
  }

  /// Other formats start a matrix, or change one, with what looks like a comment here.
  void checkComment() {
    const std::string_view line = lines_.line();
    const bool isInside = lines_.lineNumber() > layout_.firstLine;
    if (isWholeBanner(line) || (isInside && octaveField(line, "name")) || isAbaqusInput(line)) {
      lines_.fail(excerpt(trimmed(line)) + " starts or changes a matrix, but the file does not begin in that format. " +
                  "Put each matrix in a file of its own.");
    }
    if (isInside && looksLikeKeyword(line)) keyword_ = excerpt(trimmed(line));
  }

  void addRow() {
    const char separator = splitCells(lines_.line(), cells_);
    if (cells_.empty()) return;
    // The data of Abaqus have commas.
    if (!keyword_.empty() && separator == ',') lines_.fail(unknownKeywordAbove(keyword_));
    for (std::size_t k = 0; k < layout_.margin; ++k) {
      if (!cells_[0].empty()) lines_.fail("the first row lacks a cell that this one has: " + excerpt(cells_[0]) + ".");
      cells_.erase(cells_.begin());
    }
    for (; !layout_.remarks.empty() && cells_.size() > layout_.width; cells_.pop_back()) {
      if (isNumber(cells_.back())) lines_.fail("the number " + excerpt(cells_.back()) + " stands among the remarks.");
    }
    if (!layout_.heading.empty() && std::none_of(cells_.begin(), cells_.end(), isNumber)) {
      lines_.fail(excerpt(trimmed(lines_.line())) + " is text among the rows. If it heads a second matrix, " +
                  "put that in a file of its own.");
    }
    mark_.respell(lines_, separator, cells_);
    forEachAttempt([&](Attempt& attempt) { attempt.add(lines_, cells_); });
  }

  /// Drops those that throw. If none is left, the fault is that of the most usual, and if that could not even start,
  /// also that of the last.
  template <class Step>
  void forEachAttempt(const Step& step) {
    for (auto attempt = attempts_.begin(); attempt != attempts_.end();) {
      try {
        step(*attempt);
        ++attempt;
      } catch (const InputError& error) {
        if (attempt == attempts_.begin() && table_.fault.empty()) {
          table_.fault = error.what();
          failedAtOnce_ = lines_.lineNumber() == layout_.firstLine;
        } else if (attempts_.size() == 1 && failedAtOnce_ &&
                   (lines_.lineNumber() > layout_.firstLine || !layout_.heading.empty())) {
          table_.fault += text(" Nor is it ", describe(attempt->form()), ": ", error.what());
        }
        attempt = attempts_.erase(attempt);
      }
    }
    if (attempts_.empty()) throw InputError(table_.fault);
  }

  LineReader& lines_;
  const TableLayout& layout_;
  const ReadRequest& request_;
  DecimalMark mark_;
  std::list<Attempt> attempts_;
  TableReadings table_;
  bool failedAtOnce_ = false;
  Cells cells_;
  std::string keyword_;  ///< One of Abaqus, perhaps, that stands among the rows.
};

}  // namespace

Contents readTable(LineReader& lines, const TableLayout& layout, const ReadRequest& request) {
  Contents contents;
  contents.table = Reader(lines, layout, request).run();
  if (!layout.title.empty()) contents.notes.push_back("The text " + excerpt(layout.title) + " was taken for a title.");
  if (!layout.remarks.empty()) {
    contents.notes.push_back("The columns from " + excerpt(layout.remarks) + " on were taken for remarks.");
  }
  return contents;
}

}  // namespace RFDDES
