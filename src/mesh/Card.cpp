#include "mesh/Card.hpp"

#include "io/Labels.hpp"
#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

std::vector<std::string_view> DeckLine::fields() const {
  std::vector<std::string_view> all;
  for (std::string_view rest = line_; !rest.empty();) all.push_back(unquoted(takeItem(rest)));
  while (!all.empty() && all.back().empty()) all.pop_back();
  return all;
}

long long DeckLine::whole(std::string_view field, const char* what) const {
  const std::optional<long long> number = parseInteger(field);
  if (!number) fail(text("expected ", what, ", but found ", excerpt(field), ". Commas part the fields of a deck."));
  return *number;
}

long long DeckLine::label(std::string_view field, const char* what) const {
  const long long number = whole(field, what);
  if (number < 1 || number > Label::largestNode)
    fail(text(what, " must be from 1 to ", Label::largestNode, ", unlike ", excerpt(field), "."));
  return number;
}

double DeckLine::real(std::string_view field) const {
  // Products of a few such numbers stay finite.
  constexpr double largest = 1e50;
  const std::optional<double> number = field.empty() ? 0 : parseReal(field);
  if (!number) fail(whyNotANumber(field));
  if (!(std::abs(*number) <= largest))
    fail(text("the value ", excerpt(field), " is not a number up to ", largest, "."));
  return *number;
}

std::vector<double> DeckLine::reals(std::size_t first, std::size_t count) const {
  const std::vector<std::string_view> all = fields();
  std::vector<double> numbers(count);
  for (std::size_t k = 0; k < count && first + k < all.size(); ++k) numbers[k] = real(all[first + k]);
  return numbers;
}

Point DeckLine::point(std::size_t first) const {
  const std::vector<double> numbers = reals(first, 3);
  return {{numbers[0], numbers[1], numbers[2]}};
}

void DeckLine::fail(const std::string& cause) const {
  failAtLine(*file_, number_, cause);
}

std::string Card::title() const {
  return upperCase(line.fields().at(0));
}

std::string Card::value(const std::string& parameter, const std::string& otherwise) const {
  return has(parameter) ? upperCase(parameters.at(parameter)) : otherwise;
}

std::string Card::required(const std::string& parameter) const {
  if (value(parameter).empty()) line.fail(text(title(), " needs the parameter ", parameter, "."));
  return value(parameter);
}

const DeckLine& Card::firstData() const {
  if (data.empty()) line.fail(text(title(), " needs a line of data."));
  return data.front();
}

}  // namespace RFDDES
