// Teuchos parses the XML, but the values are converted here: its own conversion reads "1,5" and "1D-8" as 1.
#include "io/read/ParameterText.hpp"

#include <Teuchos_StringInputSource.hpp>
#include <Teuchos_XMLObject.hpp>
#include <algorithm>
#include <array>
#include <limits>
#include <string_view>
#include <utility>
#include <vector>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/Limits.hpp"
#include "io/read/LineReader.hpp"

namespace RFDDES {
namespace {

/// Overwrites the comment, declaration or processing instruction at `at`, if there is one, keeping its line breaks.
/// Teuchos accepts these only in some places, and only in ASCII. False if it is not closed.
bool blankOutRemark(std::string& text, std::size_t at) {
  using Delimiters = std::pair<std::string_view, std::string_view>;
  for (const auto& [open, close] : std::array<Delimiters, 3>{{{"<!--", "-->"}, {"<?", "?>"}, {"<!DOCTYPE", ">"}}}) {
    if (text.compare(at, open.size(), open) != 0) continue;
    const std::size_t end = text.find(close, at + open.size());
    if (end == std::string::npos) return false;
    std::replace_if(
        &text[at], &text[end + close.size()], [](char c) { return c != '\n'; }, ' ');
    break;
  }
  return true;
}

/// Leaves only elements in `text`, and returns the line on which each starts.
std::vector<long long> locateElements(std::string& text, const std::string& name) {
  std::vector<long long> lines;
  long long line = 1;
  for (std::size_t at = 0; at < text.size(); ++at) {
    if (text[at] == '<' && !blankOutRemark(text, at)) failAtLine(name, line, "a comment or declaration is not closed.");
    if (text[at] == '\n') ++line;
    if (text[at] == '\0') failAtLine(name, line, "the text holds a zero byte.");
    if (text[at] == '<' && text[at + 1] != '/') lines.push_back(line);
    if (lines.size() > Limits::parameterFileElements) {
      failAtLine(name, line, "there are more elements than the limit of " + std::to_string(lines.size() - 1) + ".");
    }
  }
  if (lines.empty()) throw InputError(name + ": the file holds no <ParameterList> element.");
  return lines;
}

/// Teuchos ends its message, after its own source location, with "XML parse error at line N: cause".
[[noreturn]] void failOnSyntax(std::string_view message, const std::string& name) {
  constexpr std::string_view marker = "XML parse error at line ";
  const std::size_t found = message.find(marker);
  if (found == std::string_view::npos) {
    message = trimmed(message);
    throw InputError(name + ": the XML is not well-formed: " + excerpt(message.substr(message.rfind('\n') + 1)) + ".");
  }
  message.remove_prefix(found + marker.size());
  const std::size_t colon = message.find(':');
  failAtLine(name, parseInteger(message.substr(0, colon)).value_or(1),
             "the XML is not well-formed: " + std::string(trimmed(message.substr(colon + 1))) + ".");
}

Teuchos::XMLObject parseXml(const std::string& text, const std::string& name) {
  try {
    return Teuchos::StringInputSource(text).getObject();
  } catch (const std::runtime_error& error) {
    failOnSyntax(error.what(), name);
  } catch (const std::logic_error& error) {
    failOnSyntax(error.what(), name);
  }
}

std::string attribute(const Teuchos::XMLObject& element, const std::string& name) {
  if (!element.hasAttribute(name)) throw InputError("<" + element.getTag() + "> lacks the attribute '" + name + "'.");
  return std::string(trimmed(element.getAttribute(name)));
}

void setValue(Teuchos::ParameterList& list, const std::string& name, const std::string& type, const std::string& text) {
  const std::string subject = "the value of " + excerpt(name) + ", ";
  if (type == "string") {
    list.set(name, text);
  } else if (type == "double" || type == "float") {
    const std::optional<double> value = parseReal(text);
    if (!value) throw InputError(subject + whyNotANumber(text));
    list.set(name, *value);
  } else if (type == "int") {
    const std::optional<long long> value = parseInteger(text);
    if (!value || *value < std::numeric_limits<int>::min() || *value > std::numeric_limits<int>::max()) {
      throw InputError(subject + excerpt(text) + " is not a whole number that fits an int.");
    }
    list.set(name, static_cast<int>(*value));
  } else if (type == "bool") {
    const std::string word = lowerCase(text);
    const bool value = word == "true" || word == "yes" || word == "1";
    if (!value && word != "false" && word != "no" && word != "0") {
      throw InputError(subject + excerpt(text) + " is neither true nor false.");
    }
    list.set(name, value);
  } else {
    throw InputError("the type of " + excerpt(name) + " is " + excerpt(type) + ", not double, int, bool or string.");
  }
}

void addParameter(const Teuchos::XMLObject& element, const ParameterCheck& check, Teuchos::ParameterList& list) {
  // Teuchos writes this element, empty or not, at the end of every list.
  if (element.getTag() == "Validators") return;
  if (element.getTag() != "Parameter" || element.numChildren() > 0) {
    throw InputError("found " + excerpt(element.getTag()) +
                     " where <Parameter name=\"...\" type=\"...\" value=\"...\"/> is expected; there are no sublists.");
  }
  const std::string name = attribute(element, "name");
  if (list.isParameter(name)) throw InputError(excerpt(name) + " is set twice.");
  Teuchos::ParameterList alone;
  setValue(alone, name, lowerCase(attribute(element, "type")), attribute(element, "value"));
  if (check) check(alone);
  list.setParameters(alone);
}

std::size_t countElements(const Teuchos::XMLObject& element) {
  std::size_t count = 1;
  for (int i = 0; i < element.numChildren(); ++i) count += countElements(element.getChild(i));
  return count;
}

}  // namespace

std::string readParameterText(DecodedText text) {
  LineReader lines(std::move(text));
  std::string result;
  while (lines.next()) {
    result.append(lines.line()).append("\n");
    if (result.size() > Limits::parameterFileBytes) {
      lines.fail("the file is larger than the limit of " + std::to_string(Limits::parameterFileBytes) + " bytes.");
    }
  }
  return result;
}

Teuchos::ParameterList parseParameterText(std::string text, const std::string& name, const ParameterCheck& check) {
  const std::vector<long long> lines = locateElements(text, name);
  const Teuchos::XMLObject root = parseXml(text, name);
  if (root.isEmpty() || root.getTag() != "ParameterList") {
    failAtLine(name, lines[0], "the outermost element must be <ParameterList>.");
  }
  Teuchos::ParameterList list;
  std::size_t element = 1;
  for (int i = 0; i < root.numChildren(); ++i) {
    try {
      addParameter(root.getChild(i), check, list);
    } catch (const InputError& error) {
      failAtLine(name, lines.at(element), error.what());
    }
    element += countElements(root.getChild(i));
  }
  return list;
}

}  // namespace RFDDES
