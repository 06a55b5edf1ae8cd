// Files and matrices for the tests of io/.
#pragma once

#include <gtest/gtest.h>

#include <functional>
#include <string>
#include <vector>

#include "io/read/LocalRows.hpp"

namespace RFDDES::Testing {

using DenseRows = std::vector<std::vector<double>>;

DenseRows dense(const LocalRows& rows);
/// The whole matrix that the bytes of a file called "input" hold.
DenseRows parse(const std::string& bytes);

std::string gzip(const std::string& bytes);
/// `text` is ASCII.
std::string widen(const std::string& text, int unitBytes, bool bigEndian, bool withMark);
std::string replaceAll(std::string text, const std::string& from, const std::string& to);

/// Whether `work` throws an InputError whose message holds `words`.
testing::AssertionResult refuses(const std::function<void()>& work, const std::string& words);
testing::AssertionResult refusesText(const std::string& bytes, const std::string& words);

/// A new folder that all ranks share. All members but path() are collective.
class Folder {
 public:
  Folder();
  Folder(const Folder&) = delete;
  Folder& operator=(const Folder&) = delete;
  ~Folder();

  [[nodiscard]] std::string path(const std::string& name) const { return path_ + "/" + name; }
  /// Returns the path.
  std::string write(const std::string& name, const std::string& bytes) const;
  [[nodiscard]] std::string read(const std::string& name) const;
  /// Sorted, hidden ones included.
  [[nodiscard]] std::vector<std::string> names() const;

 private:
  std::string path_;
};

}  // namespace RFDDES::Testing
