// Reading must take little more memory than the matrices, and give the same rows when its entries travel in rounds.
#include <unistd.h>

#include <atomic>
#include <fstream>
#include <string>
#include <thread>

#include "Pencils.hpp"
#include "io/Collective.hpp"
#include "support/Buffer.hpp"

namespace RFDDES::Testing {
namespace {

constexpr int size = 60'000;
constexpr int reach = 50;
constexpr int entries = size * (reach + 1);

/// A band whose rows are shuffled, so that most entries belong to two ranks.
int shuffled(int row) {
  return static_cast<int>(7919LL * (row % size) % size);
}

double valueAt(int row, int column) {
  return 1.5 + (row + column) % 7;
}

void writeBand(const std::string& path, bool hasHeader) {
  std::ofstream file(path);
  if (hasHeader)
    file << "%%MatrixMarket matrix coordinate real symmetric\n" << size << ' ' << size << ' ' << entries << '\n';
  for (int k = 0; k < entries; ++k) {
    const int row = shuffled(k / (reach + 1));
    const int column = shuffled(k / (reach + 1) + k % (reach + 1));
    file << std::max(row, column) + 1 << ' ' << std::min(row, column) + 1 << ' ' << 1 + (row + column) % 7 << ".5\n";
  }
}

double residentBytes() {
  double pages = 0;
  std::ifstream("/proc/self/statm") >> pages >> pages;
  return pages * ::getpagesize();
}

/// The most by which the resident memory is seen to grow during the work. It may miss the peak, but never exceed it.
double growthDuring(const std::function<void()>& work) {
  returnFreePages();
  const double before = residentBytes();
  double most = before;
  std::atomic<bool> isDone = false;
  std::thread watcher([&] {
    for (; !isDone; std::this_thread::sleep_for(std::chrono::milliseconds(1))) most = std::max(most, residentBytes());
  });
  EXPECT_NO_THROW(work());
  isDone = true;
  watcher.join();
  return most - before;
}

TEST(ReadingMemory, IsAboutTwiceTheMatrix) {
  for (const bool hasHeader : {true, false}) {
    const Folder folder;
    runOnFirstRank(MPI_COMM_WORLD, [&] { writeBand(folder.path("a"), hasHeader); });
    PencilFiles files;
    [[maybe_unused]] const double growth =
        growthDuring([&] { files = readPencilFiles(folder.path("a"), "", MPI_COMM_WORLD); });
    const LocalRows& rows = files.a;
    int wrong = 0;
    for (int i = 0; i < rows.range.size(); ++i) {
      if (rows.starts[i + 1] - rows.starts[i] != 2 * reach + 1) ++wrong;
      for (std::size_t k = rows.starts[i]; k < rows.starts[i + 1]; ++k) {
        if (rows.values[k] != valueAt(rows.range.begin + i, rows.columns[k])) ++wrong;
      }
    }
    EXPECT_EQ(wrong, 0);
#ifndef __SANITIZE_ADDRESS__
    constexpr double buffers = 12 << 20;
    EXPECT_LT(growth, 2.2 * 12 * static_cast<double>(rows.values.size()) + buffers) << hasHeader;
#endif
  }
}

}  // namespace
}  // namespace RFDDES::Testing
