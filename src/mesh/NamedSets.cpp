#include "mesh/NamedSets.hpp"

#include <utility>

#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

const std::vector<int>& NamedSets::Set::sorted() {
  if (!std::exchange(isSorted, true)) sortUnique(members);
  return members;
}

NamedSets::NamedSets(std::string noun, std::vector<long long> numbers, const Listing::Sets& listed)
    : noun_(std::move(noun)), numbers_(std::move(numbers)) {
  for (const auto& [name, own] : listed) extend(name, mapped(own, [&](long long n) { return indexIn(numbers_, n); }));
}

void NamedSets::extend(const std::string& name, const std::vector<int>& members) {
  Set& set = sets_[name];
  set.members.insert(set.members.end(), members.begin(), members.end());
  set.isSorted = false;
}

void NamedSets::extend(const std::string& name, const Card& card) {
  std::vector<std::vector<int>> lists;
  for (const DeckLine& line : card.data) {
    if (card.has("GENERATE")) {
      lists.push_back(generated(line));
      continue;
    }
    for (const std::string_view field : line.fields()) {
      if (!field.empty()) lists.push_back(members(line, field));
    }
  }
  extend(name, joined(std::move(lists)));
}

std::vector<int> NamedSets::generated(const DeckLine& line) {
  const std::vector<std::string_view> fields = line.fields();
  if (fields.size() < 2) line.fail("GENERATE needs the first and the last number.");
  const long long first = line.label(fields[0], "the first number");
  const long long last = line.label(fields[1], "the last number");
  const long long step = fields.size() > 2 ? line.label(fields[2], "the step") : 1;
  if (last < first) line.fail("the last number of GENERATE is below the first.");
  const auto begin = std::lower_bound(numbers_.begin(), numbers_.end(), first);
  const auto end = std::upper_bound(begin, numbers_.end(), last);
  // Whichever is shorter is gone through: the range, or the numbers that lie in it.
  const long long steps = (last - first) / step + 1;
  spend(line, std::min<long long>(steps, end - begin));
  std::vector<int> found;
  for (long long k = 0; k < std::min<long long>(steps, end - begin); ++k) {
    const long long number = steps < end - begin ? first + k * step : begin[k];
    const int index = (number - first) % step == 0 ? indexIn(numbers_, number) : -1;
    if (index >= 0) found.push_back(index);
  }
  return found;
}

std::vector<int> NamedSets::members(const DeckLine& line, std::string_view field) {
  // A name such as 1E2 or 10-1 could pass for a number.
  const auto found = sets_.find(upperCase(field));
  if (found != sets_.end() && !std::all_of(field.begin(), field.end(), isDigit)) {
    spend(line, found->second.members.size());
    return found->second.sorted();
  }
  const std::optional<long long> number = parseInteger(field);
  if (!number) line.fail(text("there is no ", noun_, " set ", excerpt(field), "."));
  const int index = indexIn(numbers_, *number);
  if (index >= 0) return {index};
  ++strangers_;
  return {};
}

int NamedSets::member(const DeckLine& line, std::string_view field) const {
  const std::optional<long long> number = parseInteger(field);
  if (const int index = number ? indexIn(numbers_, *number) : -1; index >= 0) return index;
  const auto found = sets_.find(upperCase(field));
  if (found == sets_.end() || found->second.members.size() != 1)
    line.fail(text(excerpt(field), " is no ", noun_, " of the deck, nor a set of one."));
  return found->second.members[0];
}

void NamedSets::spend(const DeckLine& line, std::size_t count) {
  if ((spent_ += count) > Limits::setMembers)
    line.fail(text("the limit is ", Limits::setMembers, " members in all sets and their uses."));
}

std::map<std::string, std::vector<int>> NamedSets::take() && {
  std::map<std::string, std::vector<int>> all;
  for (auto& [name, set] : sets_) all[name] = set.sorted();
  return all;
}

}  // namespace RFDDES
