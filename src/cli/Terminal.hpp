// The terminal at which the user watches standard error.
#pragma once

#include <memory>
#include <string>

namespace RFDDES {

class Terminal {
 public:
  /// Null if standard error leads to none that can redraw a line. Under a launcher it is the launcher's terminal,
  /// and is written to directly: the launcher would not keep what it forwards in order with the results.
  static std::unique_ptr<Terminal> behindStandardError();

  /// Takes over an open file.
  explicit Terminal(int descriptor) : descriptor_(descriptor) {}
  Terminal(const Terminal&) = delete;
  Terminal& operator=(const Terminal&) = delete;
  ~Terminal();

  /// Replaces the last line, by as much of this one as fits.
  void redraw(std::string line);
  /// Replaces it by a line that stays.
  void print(const std::string& line);
  void clear();

 private:
  void write(const std::string& bytes) const;

  int descriptor_;
  bool isDrawn_ = false;
};

}  // namespace RFDDES
