// A matrix from a file that need not say its size or its symmetry, and may call its rows by labels.
#pragma once

#include <functional>
#include <limits>
#include <optional>
#include <string>
#include <unordered_map>
#include <vector>

#include "io/Labels.hpp"
#include "io/read/StoredMatrix.hpp"

namespace RFDDES {

/// A row goes by a key: its index as the file has it, or Label::key().
struct LooseEntry {
  long long row;
  long long column;
  double real;
  double imaginary;
};

/// Every rank sees all entries. Which rows it will own is not yet known, so it keeps an even sample instead, in which
/// an entry stays with its repetitions and its mirror image.
class LooseMatrix {
 public:
  static constexpr long long noKey = std::numeric_limits<long long>::min();

  LooseMatrix(std::string fileName, bool hasLabels, Share share)
      : name(std::move(fileName)), labelled(hasLabels), share_(share) {}

  void add(const LooseEntry& entry);
  /// The same for one that stands before all others in the file.
  void addFirst(const LooseEntry& entry);
  /// Empties the sample. `rowOf` gives the row of a key.
  Piece takeSample(int rows, Storage storage, const std::function<int(long long)>& rowOf);
  /// Visits the entries of the sample in the order of the file.
  template <class Visit>
  void forEachSampled(const Visit& visit) const {
    for (const Chunk& chunk : sample_) {
      for (std::size_t k = 0; k < chunk.real.size(); ++k) visit(entryOf(chunk, k));
    }
  }
  /// Throws InputError if an entry overflows.
  void scale(double factor);
  /// How a message calls a position.
  [[nodiscard]] std::string position(const LooseEntry& entry) const;
  /// Says that it has fewer rows than were announced.
  [[nodiscard]] std::string shortfall() const;

  struct Mirroring {
    std::optional<LooseEntry> paired;  ///< An entry of the sample whose mirror image is stored too.
    std::optional<LooseEntry> lone;    ///< One without, that is too large to have been lost to rounding.
  };
  [[nodiscard]] Mirroring mirroring() const;

  /// Each is true of the matrix if it is true of any rank's sample.
  struct Symmetry {
    bool paired = false;   ///< An entry is stored with its mirror image.
    bool unequal = false;  ///< An entry off the diagonal is not the conjugate of that image, which may be missing.
    bool imaginaryDiagonal = false;
  };
  [[nodiscard]] Symmetry symmetry() const;

  std::string name;
  bool labelled;
  bool complex = false;
  std::optional<bool> symmetric;  ///< If the file says whether it holds one triangle.
  std::optional<long long> size;  ///< If it says that.
  std::optional<int> base;        ///< Or its first index.
  bool mayBeCut = false;          ///< Nothing in it shows where it should end.
  long long announced = 0;        ///< Its rows according to a header, if it ends its file with fewer.

  std::vector<long long> keys;  ///< All that occur, each once, if they are labels.
  long long entries = 0;
  long long leastKey = std::numeric_limits<long long>::max();
  long long largestKey = noKey;
  long long lastDiagonal = noKey;
  bool hasNonzeroDiagonal = false;

 private:
  /// The sample grows by chunks, so it is never copied. An entry takes 16 bytes there: a label goes by its place in
  /// `keys`, and an index by itself.
  struct Chunk {
    std::vector<StoredEntry> real;
    std::vector<double> imaginary;  ///< Up to the last that is not 0.
  };

  int codeOf(long long key);
  [[nodiscard]] long long keyOf(int code) const { return labelled ? keys[code] : code; }
  [[nodiscard]] LooseEntry entryOf(const Chunk& chunk, std::size_t k) const {
    const auto& [row, column, real] = chunk.real[k];
    return {keyOf(row), keyOf(column), real, k < chunk.imaginary.size() ? chunk.imaginary[k] : 0};
  }

  std::vector<Chunk> sample_;
  std::unordered_map<long long, int> codes_;
  Share share_;
  double largest_ = 0;
  bool below_ = false;
  bool above_ = false;
};

/// Reads a node and a direction from words of the current line. A blank direction is 0, that of a scalar point.
Label readLabel(const LineReader& lines, std::string_view node, std::string_view direction);

}  // namespace RFDDES
