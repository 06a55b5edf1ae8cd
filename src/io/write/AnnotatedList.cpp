#include "io/write/AnnotatedList.hpp"

#include "io/Words.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {
namespace {

std::string comment(std::string_view words) {
  constexpr std::size_t width = 100;
  std::string result;
  std::string line = "  <!--";
  for (std::string_view word; !(word = takeWord(words)).empty(); line.append(" ").append(word)) {
    if (line.size() + word.size() < width) continue;
    result += line + "\n";
    line = "      ";
  }
  return result + line + " -->\n";
}

std::string typeAndValue(const Teuchos::ParameterEntry& entry) {
  const auto attributes = [](const char* type, const auto& value) {
    return text(R"(type=")", type, R"(" value=")", std::boolalpha, value, '"');
  };
  if (entry.isType<double>()) return attributes("double", shortestText(Teuchos::getValue<double>(entry)));
  if (entry.isType<int>()) return attributes("int", Teuchos::getValue<int>(entry));
  if (entry.isType<bool>()) return attributes("bool", Teuchos::getValue<bool>(entry));
  return attributes("string", Teuchos::getValue<std::string>(entry));
}

}  // namespace

std::string annotatedList(const Teuchos::ParameterList& list) {
  std::string xml = text(R"(<ParameterList name=")", list.name(), "\">\n");
  for (auto item = list.begin(); item != list.end(); ++item) {
    const Teuchos::ParameterEntry& entry = list.entry(item);
    xml += text('\n', comment(entry.docString()), R"(  <Parameter name=")", list.name(item), "\" ", typeAndValue(entry),
                "/>\n");
  }
  return xml + "\n</ParameterList>\n";
}

}  // namespace RFDDES
