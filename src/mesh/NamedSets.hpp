// The sets of nodes of a deck, or those of its elements.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "mesh/Listing.hpp"

namespace RFDDES {

/// Members are indices into the ascending numbers of all nodes or elements. Everything throws InputError.
class NamedSets {
 public:
  /// `noun` is "node" or "element".
  NamedSets(std::string noun, std::vector<long long> numbers, const Listing::Sets& listed);

  /// Adds to a set what the data of *NSET or *ELSET list.
  void extend(const std::string& name, const Card& card);
  void extend(const std::string& name, const std::vector<int>& members);
  /// The set of that name, or the one member with that number.
  std::vector<int> members(const DeckLine& line, std::string_view field);
  [[nodiscard]] int member(const DeckLine& line, std::string_view field) const;
  /// Counts work that is done for so many members, lest a short deck ask for an endless amount.
  void spend(const DeckLine& line, std::size_t count);

  /// How many of the listed numbers are not in the deck. Both codes pass over those.
  [[nodiscard]] long long strangers() const { return strangers_; }
  std::map<std::string, std::vector<int>> take() &&;

 private:
  struct Set {
    std::vector<int> members;
    bool isSorted = false;
    const std::vector<int>& sorted();
  };

  std::vector<int> generated(const DeckLine& line);

  std::string noun_;
  std::vector<long long> numbers_;
  std::map<std::string, Set> sets_;
  long long strangers_ = 0;
  std::size_t spent_ = 0;
};

}  // namespace RFDDES
