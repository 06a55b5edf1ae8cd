#include <gtest/gtest.h>
#include <slepcsys.h>

int main(int argc, char** argv) {
  testing::InitGoogleTest(&argc, argv);
  if (SlepcInitialize(&argc, &argv, nullptr, nullptr)) return 1;
  const int failed = RUN_ALL_TESTS();
  return SlepcFinalize() ? 1 : failed;
}
