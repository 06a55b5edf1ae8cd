#include <memory>

#include "Fixtures.hpp"
#include "io/read/NodeList.hpp"

namespace RFDDES::Testing {
namespace {

std::vector<long long> nodesOf(const std::string& bytes) {
  return readNodeList(decodeText(std::make_unique<MemorySource>(bytes), "input"), {-2, 1, 7, 30});
}

TEST(NodeList, IsReadAsUsersSaveIt) {
  const std::string lines = "7\r\n30\r\n";
  for (const std::string& text : std::vector<std::string>{
           lines, "30 7 7", "7,30,\n", "7;30", "\"7\"\t\"30\"\r", "[7, 30]", "7.000e+00\n3.0e+01\n",
           "\xEF\xBB\xBF" + lines, widen(lines, 2, false, true), widen(lines, 2, true, false), gzip(lines),
           "Node Label,\n" + lines, "# 1\n7 ! 1\n\n$ 1\n30 % 1\n// 1\n", "** 1\n*Nset, nset=TIP1\n 7, 30\n"}) {
    EXPECT_EQ(nodesOf(text), (std::vector{7LL, 30LL})) << text;
  }
  EXPECT_EQ(nodesOf("-2"), std::vector{-2LL});
}

TEST(NodeList, FaultsAreNamed) {
  const std::vector<std::pair<std::string, std::string>> faults{
      {"# none\n", "input: the file lists no node"},        {"node\n", "lists no node"},
      {"7\n8\n", "line 2: the node '8' has no row"},        {"7.5", "'7.5' is not the number of a node"},
      {"100-2", "'100-2' is not the number of a node"},     {"7\nend\n", "line 2: 'end' is not the number"},
      {"node 7\n30\n", "'node' is not the number"},         {"node,direction\n7,1\n", "several columns"},
      {"node x y z\n7 1 1 1\n", "several columns"},         {"*NSET, NSET=A, GENERATE\n1, 7, 1\n", "without GENERATE"},
      {"*NODE\n7, 1, 1, 1\n", "does not head a plain list"}};
  for (const auto& fault : faults) EXPECT_TRUE(refuses([&] { nodesOf(fault.first); }, fault.second));
}

}  // namespace
}  // namespace RFDDES::Testing
