// Graphs beyond the integers of the libraries. They only claim their entries, which a refusal must not touch.
#include <gtest/gtest.h>
#include <metis.h>

#include "RFDDES_Errors.hpp"
#include "amesos2/ComplexLu.hpp"
#include "symbolic/Ordering.hpp"
#include "symbolic/Zoltan.hpp"

namespace RFDDES::Test {
namespace {

constexpr Offset beyond32Bits = Offset{1} << 31U;

template <class Work>
void expectRefusedFor(const std::string& library, const Work& work) {
  try {
    work();
    ADD_FAILURE() << "Nothing was refused.";
  } catch (const TooLargeError& error) {
    const std::string message = error.what();
    EXPECT_EQ(message.rfind(library, 0), 0U) << message;
    EXPECT_NE(message.find("2147483647"), std::string::npos) << message;
  }
}

TEST(IndexRange, OfTheOrderings) {
  expectRefusedFor("CAMD", [] { subdomainOrder({{0, beyond32Bits * 9 / 10}, {}}, 1); });
  if (sizeof(idx_t) > 4) GTEST_SKIP() << "This METIS has 64-bit integers.";
  expectRefusedFor("METIS", [] { nestedDissection({{0, beyond32Bits}, {}}, 1); });
}

TEST(IndexRange, OfTheLibrariesThatSumOverAllRanks) {
  const Comm comm(MPI_COMM_WORLD);
  const Graph share{{0, beyond32Bits / comm.size() + 1}, {}};
  for (const Partitioner partitioner : partitioners()) {
    expectRefusedFor(partitioner == Partitioner::scotch ? "Scotch" : "Zoltan", [&] {
      zoltanHalves(comm, {share, {}}, {1}, 0.5, partitioner);
    });
  }
  for (const LuLibrary& library : superLuLibraries()) {
    expectRefusedFor(library.name, [&] { library.analyse(library.name, comm, {share, comm.size(), comm.rank()}); });
  }
}

}  // namespace
}  // namespace RFDDES::Test
