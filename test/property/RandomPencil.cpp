#include "property/RandomPencil.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "common/Reference.hpp"
#include "factor/SchurSolver.hpp"
#include "support/Numbers.hpp"
#include "support/Random.hpp"

namespace RFDDES::Test {
namespace {

/// Builds a well-scaled pencil that LAPACK solves accurately, and then disguises it in ways that move its eigenvalues
/// by known amounts.
class Generator {
 public:
  explicit Generator(int seed) : random_(seed, 77) {}

  RandomProblem generate() {
    buildGraph();
    buildMass();
    constrain();
    repeat();
    chooseRequest();
    rescale();
    chooseSettings();
    return std::move(problem_);
  }

 private:
  double uniform() { return (random_.next() + 1) / 2; }
  int below(int count) { return std::min(count - 1, static_cast<int>(uniform() * count)); }
  bool chance(double probability) { return uniform() < probability; }
  template <class... Parts>
  void say(const Parts&... parts) {
    problem_.description += text(parts..., "; ");
  }

  void buildGraph() {
    const int size = chance(0.1) ? 1 + below(8) : 8 + below(chance(0.15) ? 320 : 110);
    const int kind = below(7);
    const bool equalSprings = chance(0.4);
    const int width = 1 + static_cast<int>(std::sqrt(size));
    model_.size = size;
    const auto link = [&](int i, int j) {
      if (j >= 0 && j < i) addSpring(model_.stiffness, i, j, equalSprings ? 1 : 0.25 + below(16) / 8.0);
    };
    for (int i = 0; i < size; ++i) {
      if (kind == 0 || kind == 3 || (kind == 1 && i % width > 0)) link(i, i - 1);  // Chain, or grid rows.
      if (kind == 1) link(i, i - width);
      if (kind == 2 && i > 0) link(i, below(i));                      // Tree.
      if (kind == 3) link(i, 0);                                      // Dense row.
      if (kind == 4 && i > 0) link(i, 0);                             // Star.
      for (int k = 0; kind == 5 && k < 4; ++k) link(i, below(size));  // Expander; kind 6 is diagonal.
    }
    free_ = kind != 6 && chance(0.3);
    loose_ = kind == 5;
    for (int i = 0; i < size; ++i)
      model_.stiffness.push_back({i, i, free_ ? 0 : equalSprings && kind != 6 ? 0.125 : 0.05 + below(20) / 16.0});
    say("graph ", kind, " of ", size, equalSprings ? " equal" : "", free_ ? " free" : "");
  }

  void buildMass() {
    const int kind = below(free_ ? 3 : 5);
    const int size = model_.size;
    if (kind == 0) model_ = model_.withMass();
    for (int i = 0; kind > 0 && i < size; ++i) {
      if (kind <= 2 || (kind == 3 && (i == 0 || chance(0.5)))) model_.mass.push_back({i, i, 0.5 + below(8) / 4.0});
      // Elements of rank one: with kind 4, the null space of M is not along the axes.
      if ((kind == 2 || (kind == 4 && i % 2 == 1)) && i > 0) {
        model_.mass.insert(model_.mass.end(), {{i, i, 1}, {i - 1, i - 1, 0.25}, {i, i - 1, 0.5}, {i - 1, i, 0.5}});
      }
    }
    if (model_.mass.empty()) model_.mass.push_back({0, 0, 1});
    say("mass ", kind);
    if (!free_ && chance(0.25)) {
      const double shift = below(32) / 8.0;
      for (const Entry& entry : model_.mass)
        model_.stiffness.push_back({entry.row, entry.column, -shift * entry.value});
      say("shifted by ", shift);
    }
    spectrum_ = finiteEigenpairs(model_).values;
    // Zero eigenvalues are exact: the springs and the shift are multiples of 1/8.
    for (double& value : spectrum_) value = std::abs(value) < 1e-13 ? 0 : value;
  }

  /// Adds unknowns that are coupled to the pencil but held at zero, by multipliers or by penalties.
  void constrain() {
    if (!chance(0.25)) return;
    // A penalty moves the eigenvalue of a loose unknown from zero by more than rounding.
    penalised_ = chance(0.5) && !(free_ && (model_.size == 1 || loose_));
    const int size = model_.size;
    for (int count = 1 + below(6); count > 0; --count) {
      const int held = model_.size++;
      addSymmetric(model_.stiffness, held, below(size), -0.5);
      model_.stiffness.push_back({held, held, penalised_ ? 1e22 : 2});
      model_.mass.push_back({held, held, 1});
      if (!penalised_) addSymmetric(model_.stiffness, held, model_.size++, 1);
    }
    say(penalised_ ? "penalties" : "multipliers");
  }

  /// Uncoupled copies, exact or stiffer by a hair.
  void repeat() {
    if (!chance(0.35)) return;
    const int copies = 2 + below(std::clamp(500 / model_.size, 1, 45));
    const double spread = chance(0.6) ? 0 : std::ldexp(1.0, -20 - below(22));
    const Model single = model_;
    const std::vector<double> values = spectrum_;
    for (int copy = 1; copy < copies; ++copy) {
      Model stiffer = single;
      for (Entry& entry : stiffer.stiffness) entry.value *= 1 + copy * spread;
      model_ = joined(model_, stiffer);
      for (const double value : values) spectrum_.push_back(value * (1 + copy * spread));
    }
    std::sort(spectrum_.begin(), spectrum_.end());
    say(copies, " copies, spread ", spread);
  }

  /// An endpoint with `count` eigenvalues below it, or a few more if a cluster is in the way. It is in a gap or on the
  /// eigenvalue at `side` of the gap, so that the reference's own errors cannot change what is inside.
  double endpoint(int& count, int side) {
    const int size = length(spectrum_);
    const auto gapBelow = [&](int k) { return k == 0 || k == size ? infinity : spectrum_[k] - spectrum_[k - 1]; };
    while (gapBelow(count) < 1e-7) ++count;
    const int inside = side > 0 ? count : count - 1;
    if (inside >= 0 && inside < size && chance(0.3)) return spectrum_[inside];
    if (count > 0 && count < size) return spectrum_[count] - gapBelow(count) * (0.05 + 0.9 * uniform());
    const double distance = chance(0.3) ? (penalised_ ? 1e9 : infinity) : std::pow(10.0, 6 * uniform() - 2);
    if (count == 0 && side > 0 && spectrum_[0] >= 0 && chance(0.5)) return 0;
    const double value = count == 0 ? spectrum_.front() - distance : spectrum_.back() + distance;
    return std::isinf(value) && (count == 0) != (side > 0) ? std::copysign(1e6, value) : value;
  }

  /// The reference does not resolve the eigenvalues of penalties, and a tie in magnitude has two right answers.
  void chooseByCount(int count) {
    std::string which = std::array{"SR", "SM", "LR", "LM"}[below(penalised_ ? 2 : 4)];
    std::vector<double> values = byPreference(spectrum_, which);
    const double last = values[count - 1];
    const auto opposes = [&](double value) { return value * last < 0 && std::abs(value + last) < 1e-7; };
    const bool cutsTie = count < length(values) && std::abs(std::abs(values[count]) - std::abs(last)) < 1e-7;
    if (cutsTie && std::any_of(values.begin(), values.end(), opposes)) values = byPreference(spectrum_, which = "SR");
    problem_.count = count;
    problem_.expected.assign(values.begin(), values.begin() + count);
    std::sort(problem_.expected.begin(), problem_.expected.end());
    problem_.parameters.set("Which", which);
    say(count, " by ", which);
  }

  void chooseRequest() {
    const int size = length(spectrum_);
    int first = chance(0.5) ? 0 : below(size + 1);
    int last = std::min(size, first + (chance(0.1) ? size : below(std::min(size + 1, 70))));
    if (chance(0.2)) return chooseByCount(1 + below(std::min(size, 60)));
    lower_ = endpoint(first, 1);
    last = std::max(first, last);
    upper_ = endpoint(last, -1);
    if (first == last)
      lower_ = upper_ = first > 0 && first < size ? (spectrum_[first - 1] + spectrum_[first]) / 2 : spectrum_[0] - 1;
    say("pairs ", first, " to ", last, " of ", size, " in [", lower_, ", ", upper_, "]");
    problem_.expected.assign(spectrum_.begin() + first, spectrum_.begin() + last);
  }

  /// Shuffles the unknowns and changes their units, by powers of two so that nothing is rounded.
  void rescale() {
    const int range = chance(0.4) ? 1 + below(20) : 0;
    const double stiffnessUnit = std::ldexp(1.0, chance(0.5) ? below(200) - 100 : 0);
    const double massUnit = std::ldexp(1.0, chance(0.5) ? below(200) - 100 : 0);
    std::vector<int> place = sequence(model_.size);
    std::vector<double> unit(model_.size);
    for (int i = 0; i < model_.size; ++i) {
      std::swap(place[i], place[below(i + 1)]);
      unit[i] = std::ldexp(1.0, below(2 * range + 1) - range);
    }
    for (const auto& [entries, factor] : {std::pair{&model_.stiffness, stiffnessUnit}, {&model_.mass, massUnit}}) {
      for (Entry& e : *entries) e = {place[e.row], place[e.column], e.value * unit[e.row] * unit[e.column] * factor};
    }
    const double valueUnit = stiffnessUnit / massUnit;
    for (double& value : problem_.expected) value *= valueUnit;
    if (problem_.count == 0) problem_.parameters = interval(lower_ * valueUnit, upper_ * valueUnit);
    say("units 2^", range, ", values times ", valueUnit);
  }

  void chooseSettings() {
    const std::string method = chance(0.65) ? "rf-ddes" : chance(0.7) ? "auto" : chance(0.5) ? "rf-krylov" : "amls";
    const int subdomains = chance(0.3) ? 0 : 1 + below(9);
    const int slices = chance(0.1) ? 2 + below(3) : 0;
    problem_.parameters.set("Method", method)
        .set("Subdomains", subdomains)
        .set("Slices", slices)
        .set("Seed", below(100));
    const std::string solver = schurSolverNames()[chance(0.7) ? 0 : below(length(schurSolverNames()))];
    problem_.parameters.set("Schur Solver", solver);
    say(method, ", ", subdomains, " subdomains, ", slices, " slices, ", solver);
  }

  Random random_;
  RandomProblem problem_;
  Model& model_ = problem_.model;
  std::vector<double> spectrum_;
  bool free_ = false;
  bool loose_ = false;  ///< Some unknowns may have no spring.
  bool penalised_ = false;
  double lower_ = 0;
  double upper_ = 0;
};

}  // namespace

RandomProblem randomProblem(int seed) {
  return Generator(seed).generate();
}

}  // namespace RFDDES::Test
