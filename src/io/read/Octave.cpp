#include "io/read/Octave.hpp"

#include <algorithm>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "io/read/MatrixMarket.hpp"
#include "io/read/TableLayout.hpp"
#include "io/read/Triplets.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// One variable, from the line after its name on.
class Variable {
 public:
  Variable(std::string fullName, Share share) : matrix_(std::move(fullName), false, share) {}

  void takeComment(const LineReader& lines) {
    const std::string_view line = lines.line();
    if (const auto type = octaveField(line, "type")) type_ = *type;
    if (const auto rows = octaveField(line, "rows")) rows_ = readCount(lines, *rows, "rows");
    if (const auto columns = octaveField(line, "columns")) columns_ = readCount(lines, *columns, "columns");
    if (const auto entries = octaveField(line, "nnz")) entries_ = readCount(lines, *entries, "entries");
  }

  void takeData(const LineReader& lines) {
    if (!isSquareMatrix()) return;
    if (!rows_ && !is("sparse")) {
      lines.fail("a variable of the type " + excerpt(type_) + " without '# rows:' is not read. Save it as sparse.");
    }
    if (is("permutation")) lines.fail("a permutation matrix is not read. Save it as sparse.");
    matrix_.complex = is("complex");
    // A complex value is written (1,2).
    line_ = lines.line();
    std::replace_if(
        line_.begin(), line_.end(), [&](char c) { return matrix_.complex && (c == '(' || c == ',' || c == ')'); }, ' ');
    splitCells(line_, ' ', cells_);
    ++lines_;
    is("sparse") ? takeEntry(lines) : takeRow(lines);
  }

  /// Nothing for a scalar, a vector, a text and the like.
  std::optional<LooseMatrix> finish() {
    if (!isSquareMatrix()) return std::nullopt;
    if (const long long announced = (is("sparse") ? entries_ : rows_).value_or(lines_); announced != lines_) {
      throw InputError(
          text(matrix_.name, ": there are ", lines_, " lines of values, but its comments announce ", announced, "."));
    }
    matrix_.size = rows_;
    matrix_.base = 1;
    matrix_.mayBeCut = is("sparse") && !entries_;
    if (!is("sparse")) matrix_.symmetric = false;
    return std::move(matrix_);
  }

  /// Whether it has the shape of a list of entries, as spconvert takes it.
  [[nodiscard]] bool mayBeList() const {
    return type_ == "matrix" && columns_ >= static_cast<long long>(realTriplet) &&
           columns_ <= static_cast<long long>(labelledTriplet);
  }

 private:
  [[nodiscard]] bool is(const char* word) const { return type_.find(word) != std::string::npos; }
  [[nodiscard]] bool isSquareMatrix() const {
    return (is("matrix") || is("sparse")) && rows_ == columns_ && rows_ != 0;
  }

  void takeEntry(const LineReader& lines) {
    const LooseEntry entry = readTriplet(lines, cells_, matrix_.complex ? complexTriplet : realTriplet);
    if (entry.row == 0 || entry.column == 0) lines.fail("an index is 0, but Octave counts from 1.");
    matrix_.add(entry);
  }

  void takeRow(const LineReader& lines) {
    const int parts = matrix_.complex ? 2 : 1;
    const long long values = is("diagonal") ? 1 : std::min(rows_.value_or(0), Limits::rows);
    if (length(cells_) != parts * values) lines.fail(text("expected ", values, " values in this row."));
    for (int k = 0; k < values; ++k) {
      matrix_.add({lines_, is("diagonal") ? lines_ : k + 1, readFiniteValue(lines, cells_[parts * k]),
                   matrix_.complex ? readFiniteValue(lines, cells_[parts * k + 1]) : 0});
    }
  }

  LooseMatrix matrix_;
  std::string type_;
  std::optional<long long> rows_;
  std::optional<long long> columns_;
  std::optional<long long> entries_;
  long long lines_ = 0;
  std::string line_;
  Cells cells_;
};

}  // namespace

std::optional<std::string_view> octaveField(std::string_view line, std::string_view key) {
  line = trimmed(line);
  if (line.empty() || (line[0] != '#' && line[0] != '%')) return std::nullopt;
  line = trimmed(line.substr(1));
  if (line.substr(0, key.size()) != key || line.substr(key.size(), 1) != ":") return std::nullopt;
  return trimmed(line.substr(key.size() + 1));
}

bool isOctaveList(LineReader lines) {
  Variable variable("", {});
  int names = 0;
  while (lines.next()) {
    names += octaveField(lines.line(), "name") ? 1 : 0;
    variable.takeComment(lines);
  }
  return names == 1 && variable.mayBeList();
}

Contents readOctave(LineReader& lines, Share share) {
  Contents contents;
  std::optional<Variable> variable;
  std::string name;
  const auto finishVariable = [&] {
    std::optional<LooseMatrix> matrix = variable ? variable->finish() : std::nullopt;
    if (variable && !matrix && variable->mayBeList()) {
      contents.stiffness.refusal = contents.mass.refusal =
          text(lines.text().name, ": the variable ", excerpt(name), " may be a list of entries. Save it alone or as ",
               "sparse, or choose another as FILE:NAME.");
    }
    if (matrix && !contents.loose.emplace(upperCase(name), std::move(*matrix)).second) {
      throw InputError(lines.text().name + ": two matrices are called " + excerpt(name) + ", if case is ignored.");
    }
  };
  while (lines.next()) {
    if (const auto next = octaveField(lines.line(), "name")) {
      finishVariable();
      name = *next;
      if (name.empty()) lines.fail("the variable has no name.");
      variable.emplace(lines.text().name + ":" + name, share);
    } else if (isWholeBanner(lines.line())) {
      lines.fail("a Matrix Market file starts here. Put each matrix in a file of its own.");
    } else if (variable) {
      isTableComment(lines.line()) ? variable->takeComment(lines) : variable->takeData(lines);
    }
  }
  finishVariable();
  if (contents.loose.empty() && !contents.stiffness.refusal.empty()) throw InputError(contents.stiffness.refusal);
  if (contents.loose.empty()) throw InputError(lines.text().name + ": none of Octave's variables is a square matrix.");
  return contents;
}

}  // namespace RFDDES
