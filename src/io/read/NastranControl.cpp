#include "io/read/NastranControl.hpp"

#include <algorithm>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Cells.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

bool isElementOrConstraint(const std::string& card) {
  const auto starts = [&](const char* prefix) { return card.rfind(prefix, 0) == 0; };
  return (starts("C") && !starts("CORD") && !starts("CEND")) || starts("SPC") || starts("MPC") || starts("RB");
}

}  // namespace

void NastranControl::take(const LineReader& lines, const NastranLine& line) {
  const std::string& word = line.word;
  if (word == "K2GG" || word == "M2GG" || word == "K2PP" || word == "M2PP") {
    const std::string_view after = trimmed(trimmed(line.text).substr(word.size()));
    selections_[word[0]].insert(upperCase(trimmed(after.substr(after.substr(0, 1) == "=" ? 1 : 0))));
  } else if (word == "PARAM") {
    takeParameter(lines, line);
  } else if (modelCard_.empty() && isElementOrConstraint(word)) {
    modelCard_ = word;
  }
}

// Above BEGIN BULK, blanks may part the fields too.
void NastranControl::takeParameter(const LineReader& lines, const NastranLine& line) {
  std::string fields = upperCase(line.text);
  std::replace_if(
      fields.begin(), fields.end(), [](char c) { return c == ',' || c == '*' || c == '='; }, ' ');
  Cells cells;
  splitCells(fields, ' ', cells);
  const bool isFixed = upperCase(line.head).find_first_not_of("PARM* ") == std::string::npos &&
                       parseReal(line.groups[0][1]) && line.groups[0][0].find(' ') == std::string_view::npos;
  const std::string name = isFixed ? upperCase(line.groups[0][0]) : cells.size() > 1 ? std::string(cells[1]) : "";
  if (name != "CK2" && name != "CK3" && name != "CM2" && name != "WTMASS") return;
  const std::string_view word = isFixed ? line.groups[0][1] : cells.size() > 2 ? cells[2] : "";
  if (name == "WTMASS") {
    parameters_[name] = parseReal(word).value_or(0);
    return;
  }
  const double value = readFiniteValue(lines, word);
  const std::string_view imaginary = isFixed ? line.groups[0][2] : cells.size() > 3 ? cells[3] : "";
  if (parseReal(imaginary).value_or(0) != 0) lines.fail("a complex " + name + " would leave the matrix not Hermitian.");
  if (parameters_.emplace(name, value).first->second != value) lines.fail(name + " has another value already.");
}

Role NastranControl::roleOf(char letter, const std::string& name, Contents& contents) const {
  Role role{letter + std::string("AAX")};
  double factor = 1;
  if (const auto selected = selections_.find(letter); selected != selections_.end()) {
    const std::string_view selection = *selected->second.begin();
    const std::size_t star = selection.find('*');
    const std::optional<double> given =
        star == std::string_view::npos ? 1 : parseReal(trimmed(selection.substr(0, star)));
    role = {std::string(trimmed(selection.substr(star + 1))), true};
    if (selected->second.size() > 1 || !given || role.name.find_first_of(", *") != std::string::npos) {
      role.refusal = text(name, ": ", letter, "2GG or ", letter, "2PP combines matrices, as ", excerpt(selection),
                          ", which is not done here. Export the result, or choose one as FILE:NAME.");
      return role;
    }
    factor = *given;
  }
  for (const auto& [parameter, value] : parameters_) factor *= parameter[1] == letter ? value : 1;
  if (factor == 1) return role;
  const auto matrix = contents.loose.find(role.name);
  if (matrix == contents.loose.end()) {
    throw InputError(text(name, ": the deck has a factor for ", excerpt(role.name), ", but no such square matrix."));
  }
  matrix->second.scale(factor);
  contents.notes.push_back(
      text(excerpt(role.name), " was multiplied by ", shortestText(factor), ", as the deck says."));
  return role;
}

void NastranControl::apply(const std::string& name, const std::set<std::string>& unread, Contents& contents) const {
  contents.stiffness = roleOf('K', name, contents);
  contents.mass = roleOf('M', name, contents);
  for (Role* role : {&contents.stiffness, &contents.mass}) {
    if (unread.count(role->name) == 0 || contents.loose.count(role->name) > 0) continue;
    role->refusal = text(name, ": ", excerpt(role->name), " is not read, since it is no DMIG matrix of form 1 or 6.");
  }
  if (const auto weight = parameters_.find("WTMASS"); weight != parameters_.end() && weight->second != 1) {
    contents.notes.emplace_back("PARAM,WTMASS was not applied, since Nastran does not apply it to DMIG matrices.");
  }
  if (!modelCard_.empty()) {
    contents.notes.push_back("Only its DMIG matrices were read, without elements and constraints such as " +
                             excerpt(modelCard_) + ".");
  }
}

}  // namespace RFDDES
