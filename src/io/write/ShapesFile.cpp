#include "io/write/ShapesFile.hpp"

#include <array>

#include "io/Words.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

std::string textCell(const std::string& word) {
  const char first = lowerCase(word + " ")[0];
  std::string cell = first >= 'a' && first <= 'z' ? "\"" : "\"'";
  for (const char c : word) cell.append(c == '"' ? 2 : 1, c);
  return cell + '"';
}

ShapesFile::ShapesFile(GrowingFile& file, const Labels& labels, bool complex)
    : file_(file),
      labels_(labels),
      directions_(mapped(labels.rows, [](const Label& label) { return label.direction; })) {
  sortUnique(directions_);
  directions_.shrink_to_fit();
  constexpr std::array<const char*, 7> usual{"scalar", "ux", "uy", "uz", "rx", "ry", "rz"};
  std::string line = "mode,node";
  for (const int direction : directions_) {
    const auto own = labels_.names.find(direction);
    for (int part = 0; part < (complex ? 2 : 1); ++part) {
      const char* ending = !complex ? "" : part == 0 ? "_real" : "_imaginary";
      line += ',';
      line += own != labels_.names.end()  ? textCell(own->second + ending)
              : direction < length(usual) ? text(usual[direction], ending)
                                          : text("direction_", direction, ending);
    }
  }
  file_.append(line + '\n');
}

void ShapesFile::append(const std::vector<std::vector<double>>& parts) {
  const std::string mode = std::to_string(++modes_) + ',';
  const std::vector<Label>& rows = labels_.rows;
  std::string line;
  for (std::size_t row = 0; row < rows.size();) {
    const long long node = rows[row].node;
    line.assign(mode).append(std::to_string(node));
    for (const int direction : directions_) {
      const bool present = row < rows.size() && rows[row].key() == Label{node, direction}.key();
      for (const std::vector<double>& part : parts) line.append(",").append(present ? shortestText(part[row]) : "");
      if (present) ++row;
    }
    file_.append(line.append("\n"));
  }
}

}  // namespace RFDDES
