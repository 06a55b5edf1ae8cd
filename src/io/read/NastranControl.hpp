// What a Nastran deck says of its DMIG matrices outside their cards: which are the stiffness and the mass, and their
// factors.
#pragma once

#include <map>
#include <set>
#include <string>

#include "io/read/Contents.hpp"
#include "io/read/NastranLine.hpp"

namespace RFDDES {

class NastranControl {
 public:
  /// Takes the first line of any card or command but DMIG.
  void take(const LineReader& lines, const NastranLine& line);
  /// Gives the matrices of the deck `name` their roles and factors. `unread` are the names of its other matrices.
  void apply(const std::string& name, const std::set<std::string>& unread, Contents& contents) const;

 private:
  void takeParameter(const LineReader& lines, const NastranLine& line);
  [[nodiscard]] Role roleOf(char letter, const std::string& name, Contents& contents) const;

  std::map<char, std::set<std::string>> selections_;  ///< What follows K2GG= and the like, by their first letter.
  std::map<std::string, double> parameters_;
  std::string modelCard_;  ///< The first element or constraint.
};

}  // namespace RFDDES
