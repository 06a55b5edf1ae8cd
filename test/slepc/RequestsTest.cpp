// What the settings of an EPS select, and in which order.
#include <algorithm>
#include <fstream>
#include <regex>
#include <set>

#include "Fixture.hpp"

namespace {

Values scaled(Values values, double factor) {
  for (double& value : values) value *= factor;
  return values;
}

TEST_F(Eps, EachWhichHasItsOrder) {
  const Grid indefinite{8, 9, 3.7};
  const Values all = indefinite.spectrum();
  const Values byMagnitude = nearest(all, 0, all.size());
  const std::pair<const char*, Values> cases[] = {
      {"", {byMagnitude.rbegin(), byMagnitude.rend()}},
      {"-eps_smallest_magnitude", byMagnitude},
      {"-eps_smallest_real", all},
      {"-eps_largest_real", {all.rbegin(), all.rend()}},
      {"-eps_target 1.1", nearest(all, 1.1, 5)},
      {"-eps_target -2 -eps_target_real", nearest(all, -2, 5)},
      {"-st_type sinvert", byMagnitude},
      {"-st_type sinvert -st_shift 1 -eps_target 1.1", nearest(all, 1.1, 5)},
  };
  Mat a = matrixOf(indefinite);
  for (const auto& [options, expected] : cases) {
    SCOPED_TRACE(options);
    start(a, nullptr, std::string("-eps_hermitian -eps_nev 5 ") + options);
    expectPairs(firstOf(expected, 5));
  }
}

TEST_F(Eps, AnIntervalMayBeOpenOrEmpty) {
  const Grid indefinite{8, 9, 3.7};
  const Values all = indefinite.spectrum();
  start(matrixOf(indefinite), nullptr, "-eps_hermitian -eps_interval -1,0.5");
  const Values inside(std::lower_bound(all.begin(), all.end(), -1), std::lower_bound(all.begin(), all.end(), 0.5));
  expectPairs(inside);
  PetscInt count = 0;
  EXPECT_OK(EPSGetDimensions(eps, &count, nullptr, nullptr));
  EXPECT_EQ(count, static_cast<PetscInt>(inside.size()));
  EXPECT_OK(EPSSetInterval(eps, 10, 11));
  expectPairs({});
  EXPECT_OK(EPSSetInterval(eps, PETSC_MIN_REAL, (all[2] + all[3]) / 2));
  expectPairs(firstOf(all, 3));
}

TEST_F(Eps, TheProblemTypeDecidesTheNormOfTheVectors) {
  Mat a = matrixOf({});
  for (const std::string type : {"", "-eps_gen_hermitian", "-eps_pos_gen_non_hermitian"}) {
    start(a, diagonalLike(a, 4), "-eps_smallest_real -eps_nev 3 " + type);
    expectPairs(scaled(firstOf(Grid{}.spectrum(), 3), 0.25));
  }
}

TEST_F(Eps, ASemidefiniteBGivesWhatKrylovSchurDoes) {
  Mat a = matrixOf({8, 9, 0, true, MATAIJ, 1, PETSC_COMM_SELF});
  Mat b = diagonalLike(a, 2, 11);
  start(a, b, "-eps_gen_hermitian -st_type sinvert -eps_nev 4");
  EXPECT_OK(EPSSetType(eps, EPSKRYLOVSCHUR));
  const Values theirs = firstOf(solve(), 4);
  EXPECT_OK(EPSSetType(eps, "rfddes"));
  expectPairs(theirs);
  EXPECT_OK(EPSSetType(eps, EPSKRYLOVSCHUR));
  EXPECT_NEAR(firstOf(solve(), 4)[3], theirs[3], 1e-8);
}

TEST_F(Eps, TheTransformationNeitherFactorsNorChangesA) {
  Mat a = matrixOf({});
  Mat before = matrixOf({});
  for (const std::string st : {"shift", "sinvert", "cayley", "precond", "sinvert -st_matmode inplace"}) {
    SCOPED_TRACE(st);
    start(a, diagonalLike(a, 1), "-eps_gen_hermitian -eps_target 0.7 -eps_nev 2 -st_pc_type lu -st_type " + st);
    expectPairs(nearest(Grid{}.spectrum(), 0.7, 2));
    ST transformation = nullptr;
    KSP ksp = nullptr;
    PetscBool flag = PETSC_TRUE;
    EXPECT_OK(EPSGetST(eps, &transformation));
    EXPECT_OK(STGetKSP(transformation, &ksp));
    EXPECT_OK(KSPGetOperatorsSet(ksp, &flag, nullptr));
    EXPECT_FALSE(flag);
    EXPECT_OK(MatEqual(a, before, &flag));
    EXPECT_TRUE(flag);
  }
}

TEST_F(Eps, AnOperatorThatTheProgramHasFormedIsNotFactored) {
  start(matrixOf({}), nullptr, "-eps_hermitian -eps_target 4 -eps_nev 2 -st_type sinvert -st_pc_type lu");
  ST transformation = nullptr;
  EXPECT_OK(EPSGetST(eps, &transformation));
  EXPECT_OK(STGetOperator(transformation, nullptr));  // Its diagonal is zero, so PETSc's LU would fail.
  EXPECT_OK(EPSSetTarget(eps, 0.7));
  expectPairs(nearest(Grid{}.spectrum(), 0.7, 2));
}

TEST_F(Eps, TheToleranceIsRelativeToTheEigenvalue) {
  const Grid grid{40, 41};
  Mat a = matrixOf(grid);
  for (const std::string tolerance : {"1e-5", "1e-10", "1e-16"}) {
    start(a, nullptr, "-eps_hermitian -eps_smallest_real -eps_nev 4 -eps_tol " + tolerance);
    expectPairs(firstOf(grid.spectrum(), 4));
  }
}

TEST_F(Eps, AnEigenvalueOfZeroConverges) {
  const Grid singular{8, 9, Grid{}.spectrum()[0]};
  start(matrixOf(singular), nullptr, "-eps_hermitian -st_type sinvert -eps_nev 2");
  const Values values = firstOf(solve(), 2);
  EXPECT_NEAR(values[0], 0, 1e-12);
  EXPECT_NEAR(values[1], singular.spectrum()[1], 1e-9);
}

TEST_F(Eps, OptionsReachTheSolverAndTheView) {
  const Grid grid{40, 41};
  start(matrixOf(grid), nullptr,
        "-eps_hermitian -eps_interval 0,0.3 -eps_rfddes_method amls -eps_rfddes_refine 0 -eps_rfddes_subdomains 6 "
        "-eps_rfddes_memory_limit 2.5 -eps_rfddes_warm_start");
  EXPECT_OK(EPSSolve(eps));
  EPSConvergedReason reason = EPS_CONVERGED_ITERATING;
  EXPECT_OK(EPSGetConvergedReason(eps, &reason));
  EXPECT_EQ(reason, EPS_DIVERGED_BREAKDOWN);
  const std::string text = viewed();
  for (const char* line : {"type: rfddes", "Method: amls", "Memory Limit: 2.5", "Warm Start: true", "last solve: "})
    EXPECT_NE(text.find(line), std::string::npos) << text;
  EXPECT_EQ(text.find("certified"), std::string::npos) << text;
  setOptions("-eps_rfddes_refine 1");
  const Values all = grid.spectrum();
  expectPairs({all.begin(), std::lower_bound(all.begin(), all.end(), 0.3)});
  EXPECT_NE(viewed().find("certified"), std::string::npos);
}

TEST_F(Eps, EachParameterOfTheManualIsAnOption) {
  const std::set<std::string> ofTheEps{"Interval Lower",  "Interval Upper",   "Which",
                                       "Target",          "Problem Type",     "Convergence Tolerance",
                                       "Compute Vectors", "Relative Residual"};
  std::ifstream page(RFDDES_SOURCE_DIR "/doc/parameters.md");
  const std::regex row(R"(^\| `([A-Za-z ]+)` \| (double|int|bool|string) \|)");
  start(matrixOf({}), nullptr, "");
  int rows = 0;
  for (std::string line; std::getline(page, line);) {
    std::smatch match;
    if (!std::regex_search(line, match, row) || ofTheEps.count(match[1]) > 0) continue;
    setOptions("-eps_rfddes_" + std::regex_replace(match.str(1), std::regex(" "), "_") + " 1");
    EXPECT_NE(viewed().find("  " + match.str(1) + ": 1"), std::string::npos) << match[1];
    ++rows;
  }
  EXPECT_GT(rows, 20);
}

}  // namespace
