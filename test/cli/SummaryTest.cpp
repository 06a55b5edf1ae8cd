#include <gtest/gtest.h>

#include "cli/Summary.hpp"

namespace RFDDES {
namespace {

TEST(Summary, MentionsTheDiskOnlyIfItWasUsed) {
  Report report;
  report.statistics = {{"Scratch Bytes Written", 0LL}, {"Scratch Bytes Read", 0.0}};
  EXPECT_EQ(summaryText(report, {}, {}).find("Disk"), std::string::npos);
  report.statistics = {{"Scratch Bytes Written", 3LL << 20}, {"Scratch Bytes Read", 0x1.8p30}};
  EXPECT_NE(summaryText(report, {}, {}).find("Disk: 3.0 MiB written to the scratch folder, and 1.5 GiB read.\n"),
            std::string::npos);
}

}  // namespace
}  // namespace RFDDES
