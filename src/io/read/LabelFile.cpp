#include "io/read/LabelFile.hpp"

#include <algorithm>
#include <array>
#include <filesystem>
#include <unordered_set>
#include <utility>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Cells.hpp"
#include "io/read/LooseMatrix.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

/// Words other than those of ANSYS for the translations and rotations get the highest numbers, from the top down.
int directionNamed(const LineReader& lines, std::string_view word, Labels& labels) {
  constexpr std::array<std::string_view, 6> known{"UX", "UY", "UZ", "ROTX", "ROTY", "ROTZ"};
  const auto* const found = std::find(known.begin(), known.end(), upperCase(word));
  if (found != known.end()) return 1 + static_cast<int>(found - known.begin());
  for (const auto& [direction, name] : labels.names) {
    if (name == word) return direction;
  }
  constexpr int mostNames = 32;
  if (length(labels.names) == mostNames) lines.fail(text("there are more than ", mostNames, " names of directions."));
  return labels.names.emplace(Label::directions - 1 - length(labels.names), word).first->first;
}

}  // namespace

Labels readLabels(DecodedText text, int size) {
  LineReader lines(std::move(text));
  Labels labels{std::vector<Label>(size, {0, -1}), {}};
  std::unordered_set<long long> seen;
  int count = 0;
  Cells fields;
  for (bool first = true; lines.nextFilled();) {
    splitCells(lines.line(), fields);
    if (fields.empty() || fields[0].substr(0, 1) == "#") continue;
    const bool isHeading = std::exchange(first, false) && !parseReal(fields[0]);
    if (isHeading) continue;
    const std::size_t point = fields[0].find('.');
    const bool isOfCalculix = fields.size() == 1 && point != std::string_view::npos;
    if (isOfCalculix) fields = {fields[0].substr(0, point), fields[0].substr(point + 1)};
    labels.areOfCalculix = isOfCalculix && (count == 0 || labels.areOfCalculix);
    if (fields.size() < 2 || fields.size() > 3 || fields.back().empty()) {
      lines.fail("expected 'node.direction', 'node direction' or 'row node direction'.");
    }
    if (count == size) lines.fail("there are more labels than the " + std::to_string(size) + " rows of the matrix.");
    const int row = fields.size() == 3 ? readIndex(lines, fields[0], size, "row") : count;
    const bool isNumber = parseReal(fields.back()).has_value();
    Label label = readLabel(lines, fields[fields.size() - 2], isNumber ? fields.back() : "");
    if (!isNumber) label.direction = directionNamed(lines, fields.back(), labels);
    if (labels.rows[row].direction >= 0) lines.fail("row " + std::to_string(row + 1) + " has a label already.");
    if (!labels.areOfCalculix && !seen.insert(label.key()).second)
      lines.fail("another row has this node and direction already.");
    labels.rows[row] = label;
    ++count;
  }
  if (count < size) {
    const bool isCyclic = labels.areOfCalculix && 2LL * count == size;
    throw InputError(
        lines.text().name + ": there are " + std::to_string(count) + " labels, but the matrix has " +
        std::to_string(size) + " rows." +
        (isCyclic ? " CalculiX exports cyclic symmetry so, whose modes have no shapes or masses here." : ""));
  }
  return labels;
}

std::string fileBeside(const std::string& matrixPath, std::initializer_list<const char*> endings) {
  if (matrixPath.empty()) return {};
  std::filesystem::path path = matrixPath;
  if (path.extension() == ".gz") path.replace_extension();
  for (const char* ending : endings) {
    std::error_code unreadable;
    const std::filesystem::path beside = std::filesystem::path(path).replace_extension(ending);
    if (beside != matrixPath && std::filesystem::is_regular_file(beside, unreadable)) return beside.string();
  }
  return {};
}

std::string labelFileBeside(const std::string& matrixPath) {
  return fileBeside(matrixPath, {".dof", ".dof.gz", ".mapping", ".mapping.gz"});
}

}  // namespace RFDDES
