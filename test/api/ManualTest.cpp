// Holds the manual to the code.
#include <gtest/gtest.h>

#include <fstream>
#include <map>
#include <regex>
#include <sstream>

#include "RFDDES_Parameters.hpp"

namespace RFDDES::Test {
namespace {

struct Row {
  std::string type;
  std::string initial;
};

std::map<std::string, Row> documentedRows() {
  const std::regex pattern(R"(\| `([^`]+)` \| ([a-z]+) \| (?:chosen \(|`)?([^`)|]*)[`)]? \|)");
  std::ifstream manual(RFDDES_SOURCE_DIR "/doc/parameters.md");
  std::map<std::string, Row> rows;
  std::smatch match;
  for (std::string line; std::getline(manual, line);) {
    if (std::regex_search(line, match, pattern)) rows[match[1]] = {match[2], match[3]};
  }
  return rows;
}

void expectToDescribe(const Row& row, const Teuchos::ParameterEntry& entry) {
  EXPECT_EQ(row.type, entry.getAny().typeName());
  if (entry.isType<double>()) {
    EXPECT_EQ(std::stod(row.initial), Teuchos::getValue<double>(entry));
  } else if (entry.isType<int>()) {
    EXPECT_EQ(std::stoi(row.initial), Teuchos::getValue<int>(entry));
  } else if (entry.isType<bool>()) {
    EXPECT_EQ(row.initial, Teuchos::getValue<bool>(entry) ? "true" : "false");
  } else {
    EXPECT_EQ(row.initial, Teuchos::getValue<std::string>(entry));
  }
}

TEST(Manual, ListsEveryParameterWithItsTypeAndDefaultAndNoOther) {
  const auto defaults = validParameters();
  const std::map<std::string, Row> rows = documentedRows();
  EXPECT_EQ(rows.size(), defaults->numParams());
  for (auto item = defaults->begin(); item != defaults->end(); ++item) {
    SCOPED_TRACE(defaults->name(item));
    ASSERT_EQ(rows.count(defaults->name(item)), 1U);
    expectToDescribe(rows.at(defaults->name(item)), defaults->entry(item));
    EXPECT_NE(defaults->entry(item).docString(), "");
  }
}

/// Every line of C++ or XML on the page must stand in one of the files, which ctest runs.
void expectExcerptsOf(const std::string& page, const std::vector<std::string>& examples) {
  std::ostringstream source;
  for (const std::string& name : examples) source << std::ifstream(RFDDES_SOURCE_DIR "/example/" + name).rdbuf();
  std::ifstream manual(RFDDES_SOURCE_DIR "/doc/" + page);
  int quoted = 0;
  bool quoting = false;
  for (std::string line; std::getline(manual, line);) {
    if (line.rfind("```", 0) == 0) {
      quoting = line == "```cpp" || line == "```xml";
    } else if (quoting) {
      EXPECT_NE(source.str().find(line + "\n"), std::string::npos) << page << ": " << line;
      ++quoted;
    }
  }
  EXPECT_GT(quoted, 0) << page;
}

TEST(Manual, QuotesTheExamplesAsTheyAre) {
  expectExcerptsOf("tutorial.md", {"free_beam.cpp"});
  expectExcerptsOf("migration.md", {"any_solver.cpp", "any_solver.xml"});
}

}  // namespace
}  // namespace RFDDES::Test
