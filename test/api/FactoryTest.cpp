// What the factory refuses. The tests of example/any_solver run each solver through it.
#include <gtest/gtest.h>

#include "RFDDES_Factory.hpp"
#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

using Problem = Teuchos::RCP<Anasazi::Eigenproblem<double, MultiVector, Operator>>;

Problem sheetProblem() {
  const Model sheet = membrane(6, 5, false);
  return makeEigenproblem(tpetraMatrix(sheet.stiffness, sheet.size), tpetraMatrix(sheet.mass, sheet.size));
}

Parameters ours() {
  return interval(0, 1).set("Solver", "RFDDES");
}

testing::AssertionResult refuses(const Problem& problem, const Parameters& parameters, const std::string& cause) {
  try {
    Factory::create(problem, parameters);
  } catch (const InputError& error) {
    const std::string message = error.what();
    return testing::AssertionResult(message.find(cause) != std::string::npos) << message;
  }
  return testing::AssertionFailure() << "Nothing was refused.";
}

TEST(Factory, NeedsAProblemAndTheNameOfASolver) {
  EXPECT_TRUE(refuses(Teuchos::null, ours(), "is null"));
  EXPECT_TRUE(refuses(sheetProblem(), interval(0, 1), R"("Solver" must be a string)"));
  EXPECT_TRUE(refuses(sheetProblem(), interval(0, 1).set("Solver", 1), R"("Solver" must be a string)"));
}

TEST(Factory, RefusesWhatAnasazisSolversWouldIgnore) {
  EXPECT_TRUE(refuses(sheetProblem(), Parameters().set("Solver", "LOBPCG").set("Target", 1.0), R"("Target")"));
  EXPECT_TRUE(refuses(sheetProblem(), Parameters().set("Solver", "LOBPCG").set("Problem Type", "buckling"),
                      R"("Problem Type")"));
}

}  // namespace
}  // namespace RFDDES::Test
