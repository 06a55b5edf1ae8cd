#include "Fixtures.hpp"
#include "RFDDES_Errors.hpp"
#include "io/read/ParameterFile.hpp"

namespace RFDDES::Testing {
namespace {

const std::string clean = R"(<?xml version="1.0" encoding="UTF-16"?>
<ParameterList name="RFDDES">
  <!-- <Parameter name="Old" type="int" value="1"/> -->
  <Parameter name="Upper" type="double" value=" 1.5D+3 "/>
  <Parameter name="Parts" type="int" value="4"></Parameter>
  <Parameter docString="" id="2" isDefault="false" name="Refine" type="bool" value="False"/>
  <Parameter name='Method' type='string' value='a&amp;b'/>
  <Validators/>
</ParameterList>
<!-- end -->
)";

Teuchos::ParameterList read(const std::string& bytes, const ParameterCheck& check = {}) {
  const Folder folder;
  return readParameterFile(folder.write("p.xml", bytes), MPI_COMM_WORLD, check);
}

testing::AssertionResult refusesChange(const std::string& from, const std::string& to, const std::string& words) {
  return refuses([&] { read(replaceAll(clean, from, to)); }, words);
}

TEST(ParameterFile, EveryTypeInEveryEncoding) {
  for (const std::string& bytes : {clean, "\xEF\xBB\xBF\n" + replaceAll(clean, "\n", "\r\n"), gzip(clean),
                                   widen(clean, 2, true, true), replaceAll(clean, "end", "caf\xC3\xA9 -- \xE9")}) {
    const Teuchos::ParameterList list = read(bytes);
    EXPECT_EQ(list.numParams(), 4);
    EXPECT_EQ(list.get<double>("Upper"), 1500.0);
    EXPECT_EQ(list.get<int>("Parts"), 4);
    EXPECT_FALSE(list.get<bool>("Refine"));
    EXPECT_EQ(list.get<std::string>("Method"), "a&b");
  }
}

TEST(ParameterFile, NoValueIsReadInPart) {
  EXPECT_TRUE(refusesChange("1.5D+3", "1,5", "p.xml, line 4: the value of 'Upper', '1,5' is not a number"));
  EXPECT_TRUE(refusesChange("\"4\"", "\"4.5\"", "line 5: the value of 'Parts', '4.5' is not a whole number"));
  EXPECT_TRUE(refusesChange("\"4\"", "\"4294967300\"", "that fits an int"));
  EXPECT_TRUE(refusesChange("False", "maybe", "line 6: the value of 'Refine', 'maybe' is neither true nor false"));
}

TEST(ParameterFile, FaultsAreLocated) {
  EXPECT_TRUE(refusesChange("Parts", "Upper", "line 5: 'Upper' is set twice"));
  EXPECT_TRUE(refusesChange("type=\"bool\"", "", "line 6: <Parameter> lacks the attribute 'type'"));
  EXPECT_TRUE(refusesChange("'string'", "'text'", "line 7: the type of 'Method' is 'text'"));
  EXPECT_TRUE(refusesChange("<Validators/>", "<ParameterList/>", "line 8: found 'ParameterList' where"));
  EXPECT_TRUE(refusesChange("\"4\"", "4", "line 5: the XML is not well-formed"));
  EXPECT_TRUE(refusesChange("</ParameterList>", "", "the XML is not well-formed"));
  EXPECT_TRUE(refusesChange("end -->", "", "line 10: a comment or declaration is not closed"));
  EXPECT_TRUE(refusesChange("<!-- end -->", "<Parameter/>", "line 10: the XML is not well-formed"));
  EXPECT_TRUE(refusesChange("ParameterList", "List", "line 2: the outermost element must be <ParameterList>"));
  EXPECT_TRUE(refuses([] { read(""); }, "holds no <ParameterList>"));
}

TEST(ParameterFile, AnObjectionOfTheCallerGetsALine) {
  const auto check = [](const Teuchos::ParameterList& list) {
    if (list.isParameter("Refine")) throw InputError("no such name.");
  };
  EXPECT_TRUE(refuses([&] { read(clean, check); }, "p.xml, line 6: no such name."));
}

TEST(ParameterFile, SizeAndDepthAreLimited) {
  EXPECT_TRUE(refuses([] { read(replaceAll(std::string(5000, 'a'), "a", "<a>")); }, "more elements than the limit"));
  EXPECT_TRUE(refuses([] { read(gzip(std::string(2000000, '\n'))); }, "larger than the limit"));
}

}  // namespace
}  // namespace RFDDES::Testing
