#include <gtest/gtest.h>

#include <AnasaziTypes.hpp>

#include "RFDDES_SolverChoice.hpp"
#include "api/ParameterTable.hpp"
#include "common/Harness.hpp"

namespace RFDDES::Test {
namespace {

TEST(SolverChoice, KnowsAnasazisSpellings) {
  EXPECT_EQ(SolverChoice("BLOCK_KRYLOV_SCHUR", {}).anasaziName, "block krylov schur");
  EXPECT_EQ(SolverChoice("Trace Min", {}).anasaziName, "trace min");
  EXPECT_EQ(SolverChoice("rf-ddes", {}).anasaziName, "");
  EXPECT_THROW(SolverChoice("Block Krylov", {}), InputError);
  EXPECT_THROW(SolverChoice("LOBPCG", interval(0, 1)), InputError);
}

TEST(SolverChoice, DropsOnlyWhatTunesAnasazisIterations) {
  Parameters given;
  given.set("Which", "SM").set("Block Size", 4).set("Num Blocks", 9).set("Verbosity", Anasazi::Warnings);
  const SolverChoice choice("RFDDES", given);
  EXPECT_NO_THROW(validateParameters(choice.parameters));
  EXPECT_EQ(choice.parameters.get<std::string>("Which"), "SM");
  EXPECT_EQ(choice.parameters.get<int>("Verbosity"), 1);
  EXPECT_NE(choice.note.find(R"("Block Size", "Num Blocks")"), std::string::npos);
  EXPECT_THROW(validateParameters(SolverChoice("RFDDES", given.set("Blok Size", 4)).parameters), InputError);
}

TEST(Parameters, TakeAChoiceOfWordsInAnyCase) {
  Parameters capitals;
  capitals.set("Method", "RF-DDES").set("Which", "lr").set("Problem Type", "Buckling").set("Recursion", "NEVER");
  const Settings settings = readSettings(capitals.set("Quadrature Rule", "Gauss-Legendre"));
  EXPECT_EQ(settings.method, Method::rfDdes);
  EXPECT_EQ(settings.which, Which::largest);
  EXPECT_TRUE(settings.buckling);
  EXPECT_EQ(settings.recursion, false);
  EXPECT_EQ(settings.rule, QuadratureRule::gaussLegendre);
  EXPECT_NO_THROW(SolverChoice("LOBPCG", Parameters().set("Problem Type", "PLAIN").set("Target", 0)));
  EXPECT_THROW(SolverChoice("LOBPCG", Parameters().set("Problem Type", "BUCKLING")), InputError);
}

}  // namespace
}  // namespace RFDDES::Test
