#include "cli/NodeChoice.hpp"

#include <filesystem>
#include <memory>

#include "RFDDES_Errors.hpp"
#include "io/Words.hpp"
#include "io/read/NodeList.hpp"
#include "support/Lists.hpp"
#include "support/Numbers.hpp"

namespace RFDDES {

bool namesFileOfNodes(const std::string& argument) {
  std::error_code unreadable;
  return std::filesystem::exists(argument, unreadable) && !std::filesystem::is_directory(argument, unreadable);
}

std::vector<long long> nodesOfSet(const std::string& name, const Deck* deck) {
  if (deck == nullptr)
    throw InputError(name + ": there is no such file of nodes. For a set, name its deck with --mesh.");
  const auto found = deck->nodeSets.find(upperCase(name));
  if (found == deck->nodeSets.end()) {
    constexpr int mostNames = 12;
    std::string names;
    auto set = deck->nodeSets.begin();
    for (int count = 0; set != deck->nodeSets.end() && count < mostNames; ++set, ++count)
      names.append(count == 0 ? " Its sets are " : ", ").append(excerpt(set->first));
    if (set != deck->nodeSets.end()) names += ", and more";
    throw InputError(text(name, ": there is no such file of nodes, and no such node set in ", deck->name, ".", names,
                          names.empty() ? "" : "."));
  }
  if (found->second.empty()) throw InputError(text(deck->name, ": the node set ", excerpt(name), " is empty."));
  return picked(deck->mesh.numbers, found->second);
}

std::vector<long long> chosenNodes(const std::string& argument, const Labels& labels, const Deck* deck,
                                   std::vector<std::string>& notes) {
  if (!namesFileOfNodes(argument)) return nodesOfSet(argument, deck);
  std::vector<long long> known = mapped(labels.rows, [](const Label& label) { return label.node; });
  if (deck != nullptr) {
    known.insert(known.end(), deck->mesh.numbers.begin(), deck->mesh.numbers.end());
    if (deck->nodeSets.count(upperCase(argument)) > 0)
      notes.push_back("The nodes are those of the file " + argument + ", not those of the set with that name.");
  }
  std::sort(known.begin(), known.end());
  return readNodeList(decodeText(std::make_unique<FileSource>(argument), argument), known);
}

}  // namespace RFDDES
