#include "io/write/ShapesFile.hpp"

#include <array>

#include "io/Collective.hpp"
#include "io/Share.hpp"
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

ShapesFile::ShapesFile(const Destination& destination, const Labels& labels, bool complex, MPI_Comm comm)
    : labels_(labels), parts_(complex ? 2 : 1), comm_(comm) {
  runOnFirstRank(comm_, [&] {
    order_ = orderBy(length(labels.rows), [&](int row) { return labels.rows[row].key(); });
    directions_ = mapped(labels.rows, [](const Label& label) { return label.direction; });
    sortUnique(directions_);
    directions_.shrink_to_fit();
    file_.emplace(destination, MPI_COMM_SELF);
    std::string line = heading();
    write(line);
  });
}

std::string ShapesFile::heading() const {
  constexpr std::array<const char*, 7> usual{"scalar", "ux", "uy", "uz", "rx", "ry", "rz"};
  std::string line = "mode,node";
  for (const int direction : directions_) {
    const auto own = labels_.names.find(direction);
    for (int part = 0; part < parts_; ++part) {
      const char* ending = parts_ == 1 ? "" : part == 0 ? "_real" : "_imaginary";
      line += ',';
      line += own != labels_.names.end()  ? textCell(own->second + ending)
              : direction < length(usual) ? text(usual[direction], ending)
                                          : text("direction_", direction, ending);
    }
  }
  return line + '\n';
}

void ShapesFile::append(const std::vector<const double*>& columns) {
  const int size = length(labels_.rows);
  const int ranks = ranksIn(comm_);
  const std::vector<int> firsts = mapped(sequence(ranks), [&](int rank) {
    return Share{rank, ranks}.rows(size).begin;
  });
  const std::vector<int> counts = mapped(sequence(ranks), [&](int rank) {
    return Share{rank, ranks}.rows(size).size();
  });
  std::vector<double> vector;
  runOnFirstRank(comm_, [&] { vector.resize(static_cast<std::size_t>(parts_) * size); });
  for (int j = 0; j < length(columns); ++j) {
    double* target = vector.data() + j % parts_ * (vector.size() / parts_);
    MPI_Gatherv(columns[j], counts[rankIn(comm_)], MPI_DOUBLE, target, counts.data(), firsts.data(), MPI_DOUBLE, 0,
                comm_);
    if ((j + 1) % parts_ == 0) runOnFirstRank(comm_, [&] { writeMode(vector); });
  }
}

void ShapesFile::writeMode(const std::vector<double>& vector) {
  constexpr std::size_t chunk = 1 << 20;
  const std::string mode = std::to_string(++modes_) + ',';
  std::string lines;
  for (auto row = order_.begin(); row != order_.end();) {
    const long long node = labels_.rows[*row].node;
    lines.append(mode).append(std::to_string(node));
    for (const int direction : directions_) {
      const bool present = row != order_.end() && labels_.rows[*row].key() == Label{node, direction}.key();
      for (std::size_t first = 0; first < vector.size(); first += order_.size()) {
        lines.append(",").append(present ? shortestText(vector[first + *row]) : "");
      }
      if (present) ++row;
    }
    lines += '\n';
    if (lines.size() > chunk) write(lines);
  }
  write(lines);
}

void ShapesFile::write(std::string& text) {
  file_.value().writeAt(written_, text);
  written_ += text.size();
  text.clear();
}

void ShapesFile::finishWriting() {
  runOnFirstRank(comm_, [&] { file_.value().finishWriting(); });
}

void ShapesFile::commit() {
  runOnFirstRank(comm_, [&] { file_.value().commit(); });
}

}  // namespace RFDDES
