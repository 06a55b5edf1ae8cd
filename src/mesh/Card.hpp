// A keyword of a deck with its lines of data, and where they stand.
#pragma once

#include <memory>
#include <string>
#include <string_view>
#include <vector>

#include "io/read/AbaqusKeyword.hpp"
#include "mesh/Point.hpp"

namespace RFDDES {

/// A line of a deck. Whatever cannot be read in it throws InputError, with the file and the number of the line.
class DeckLine {
 public:
  DeckLine(std::shared_ptr<const std::string> file, long long number, std::string_view line)
      : file_(std::move(file)), number_(number), line_(line) {}

  /// Parted by commas, without blanks or quotes around them, and without empty ones at the end.
  [[nodiscard]] std::vector<std::string_view> fields() const;
  [[nodiscard]] long long whole(std::string_view field, const char* what) const;
  /// The number of a node or of an element.
  [[nodiscard]] long long label(std::string_view field, const char* what) const;
  /// An empty field is 0.
  [[nodiscard]] double real(std::string_view field) const;
  /// The fields from `first` on. Those that are missing are 0.
  [[nodiscard]] std::vector<double> reals(std::size_t first, std::size_t count) const;
  [[nodiscard]] Point point(std::size_t first) const;
  [[noreturn]] void fail(const std::string& cause) const;

 private:
  std::shared_ptr<const std::string> file_;
  long long number_;
  std::string line_;
};

struct Card : AbaqusKeyword {
  DeckLine line;
  std::vector<DeckLine> data = {};

  [[nodiscard]] bool has(const std::string& parameter) const { return parameters.count(parameter) > 0; }
  /// With its star and its blanks, for a message.
  [[nodiscard]] std::string title() const;
  /// In capitals.
  [[nodiscard]] std::string value(const std::string& parameter, const std::string& otherwise = "") const;
  [[nodiscard]] std::string required(const std::string& parameter) const;
  [[nodiscard]] const DeckLine& firstData() const;
};

}  // namespace RFDDES
