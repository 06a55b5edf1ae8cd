#include <gtest/gtest.h>

#include "kernels/Bands.hpp"
#include "kernels/Field.hpp"
#include "kernels/Panels.hpp"
#include "kernels/Random.hpp"
#include "storage/Records.hpp"
#include "support/Lists.hpp"

namespace RFDDES::Test {
namespace {

double difference(const View& a, const View& b) {
  const Dense rest = clone(a);
  add(-1, b, rest);
  return largestMagnitude(rest);
}

TEST(ScratchFiles, UseTheirGapsAgain) {
  ScratchFile file("");
  const std::vector<std::size_t> offsets = mapped(std::vector{8, 16, 24, 8}, [&](int n) { return file.allocate(n); });
  EXPECT_EQ(offsets, (std::vector<std::size_t>{0, 8, 24, 48}));
  file.release(24, 24);
  file.release(0, 8);
  file.release(8, 16);
  EXPECT_EQ(file.allocate(40), 0U);
  EXPECT_EQ(file.allocate(16), 56U);
  file.release(48, 8);
  file.release(56, 16);
  EXPECT_EQ(file.allocate(64), 40U);
}

TEST(Checksums, NoticeEveryBitAndWordsThatChangePlaces) {
  const auto file = std::make_shared<ScratchFile>("");
  const std::vector<double> written{0, 1, -2.5, 0, 1e300, 3};
  const std::size_t bytes = sizeof(double) * written.size();
  Records records;
  records.append(file, written.data(), bytes);
  std::vector<double> read(written.size());
  const auto expectRefused = [&](const std::vector<double>& changed) {
    file->write(0, changed.data(), bytes);
    EXPECT_THROW(records.read(0, read.data()), std::runtime_error);
  };
  for (std::size_t bit = 0; bit < 8 * bytes; ++bit) {
    std::vector<double> changed = written;
    reinterpret_cast<unsigned char*>(changed.data())[bit / 8] ^= 1U << bit % 8;
    expectRefused(changed);
  }
  expectRefused({1, 0, -2.5, 0, 1e300, 3});
  expectRefused({0, -1, 2.5, 0, 1e300, 3});
  file->write(0, written.data(), bytes);
  records.read(0, read.data());
  EXPECT_EQ(read, written);
}

TEST(Stores, SendFactorsToDiskBeforeVectorsAndNothingThatIsInUse) {
  const auto store = std::make_shared<Store>();
  constexpr double bytes = 8 * 100 * 10;
  store->setRoom(2 * bytes, 0);
  const auto bytesReadFor = [&](const Block& block) {
    store->file()->bytesRead = 0;
    EXPECT_EQ(block.read()(99, 9), 0);
    return store->file()->bytesRead.load();
  };
  const Block first(zeros(100, 10), store);
  const Block factor(zeros(100, 10), store, Tenant::Kind::factor);
  const Block second(zeros(100, 10), store);
  EXPECT_EQ(bytesReadFor(factor), bytes);
  EXPECT_EQ(bytesReadFor(first), 0);
  {
    const Pinned inUse = first.write();
    const Tenant workspace(store, bytes);
    EXPECT_EQ(store->occupied(), 2 * bytes);
  }
  EXPECT_EQ(bytesReadFor(first), 0);
  EXPECT_EQ(bytesReadFor(second), bytes);
  EXPECT_EQ(store->occupied(), bytes);
}

TEST(Stores, ChangeNoBitOfWhatPanelsCompute) {
  constexpr int rows = 2 * Block::stripRows + 77;
  const auto store = std::make_shared<Store>();
  store->setRoom(0, 0);
  const auto compute = [](Panels panels) {
    Random random(0, 0);
    for (const int width : {16, 5, 32, 16, 16}) panels.append(random.block(rows, width));
    Dense x = random.block(rows, 7);
    addCombination(-1, panels.blocks(), innerProducts(panels.blocks(), x), x);
    panels.widen(60);
    transform(Field::real, panels, random.block(85, 60));
    scale(panels.blocks()[0].write(), 3);
    Panels some = panels.extract(mapped(sequence(60), [](int j) { return j % 3 == 0; }));
    some.append(std::move(x));
    panels.append(std::move(some));
    return panels.select(sequence(67));
  };
  EXPECT_EQ(difference(compute(Panels(rows, store)), compute(Panels(rows))), 0);
  EXPECT_GT(store->file()->bytesRead, 8 * rows * 85);
  EXPECT_EQ(store->occupied(), 0);
}

}  // namespace
}  // namespace RFDDES::Test
