#include "common/Harness.hpp"

#include <gtest/gtest.h>

#include <algorithm>
#include <cmath>

#include "kernels/TpetraBlocks.hpp"
#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

template <class T>
T lookUp(const std::vector<std::pair<std::string, Report::Value>>& list, const std::string& name) {
  const auto found = std::find_if(list.begin(), list.end(), [&](const auto& item) { return item.first == name; });
  if (found != list.end()) return std::get<T>(found->second);
  ADD_FAILURE() << "The report has no \"" << name << "\".";
  return T{};
}

Entries magnitudes(const Entries& entries, int size) {
  Sparse summed = fromEntries(size, entries);
  canonicalise(summed);
  Entries result;
  for (int i = 0; i < size; ++i) {
    for (Offset k = summed.start[i]; k < summed.start[i + 1]; ++k) {
      result.push_back({i, summed.index[k], std::abs(summed.value[k])});
    }
  }
  return result;
}

/// The smallest ratio of doc/guarantees.md, as far as the rows with mass show it, from the magnitudes of the entries.
double smallestRatio(const Entries& stiffness, const Entries& mass, int size) {
  const auto diagonalOf = [size](const Entries& entries) {
    std::vector<double> result(size, 0.0);
    for (const Entry& e : entries) result[e.row] += e.row == e.column ? e.value : 0;
    return result;
  };
  const std::vector<double> diagonal = diagonalOf(stiffness);
  const std::vector<double> masses = diagonalOf(mass);
  std::vector<double> ratios(size, 0.0);
  for (const auto& [i, j, entry] : stiffness) {
    if (masses[i] == 0 || masses[j] == 0) continue;
    const double eliminated = diagonal[j] > 0 ? entry * (entry / diagonal[j]) : infinity;
    ratios[i] = std::max(ratios[i], std::min(eliminated, entry * std::sqrt(masses[i] / masses[j])) / masses[i]);
  }
  ratios.erase(std::remove(ratios.begin(), ratios.end(), 0.0), ratios.end());
  return ratios.empty() ? 0 : *std::min_element(ratios.begin(), ratios.end());
}

/// Leaves the residuals of a least-squares fit by independent columns.
void removeSpan(const View& columns, const View& target) {
  const Dense basis = clone(columns);
  const auto removeFirst = [&](int count, const View& x) {
    const View first = basis.columnRange(0, count);
    for (int pass = 0; pass < 3 && count > 0; ++pass) add(-1, product(first, innerProducts(first, x)), x);
  };
  for (int j = 0; j < basis.columns; ++j) {
    const View column = basis.columnRange(j, 1);
    removeFirst(j, column);
    scale(column, 1 / std::sqrt(columnDots(column, column)[0]));
  }
  removeFirst(basis.columns, target);
}

/// Each value has a rounding level of its own, so two that are within rounding of each other may come in either order.
/// Every expected value takes, of those that it agrees with, the one that reaches least far up.
std::string faultOfValues(const std::vector<double>& expected, const std::vector<double>& values,
                          const std::vector<double>& rounding, double relativeError) {
  std::vector<int> open = sequence(length(values));
  std::sort(open.begin(), open.end(), [&](int a, int b) { return values[a] + rounding[a] < values[b] + rounding[b]; });
  for (int k = 0; k < length(expected); ++k) {
    const auto match = std::find_if(open.begin(), open.end(), [&](int j) {
      return std::abs(values[j] - expected[k]) <= relativeError * std::abs(expected[k]) + rounding[j];
    });
    if (match == open.end()) return text("value ", k, " is ", values[k], ", which is off by ", values[k] - expected[k]);
    open.erase(match);
  }
  return {};
}

}  // namespace

Parameters interval(double lower, double upper, const std::string& method) {
  Parameters parameters;
  parameters.set("Interval Lower", lower).set("Interval Upper", upper).set("Method", method);
  return parameters;
}

Teuchos::RCP<const Matrix> tpetraMatrix(const Entries& entries, int size, MPI_Comm comm) {
  if (entries.empty()) return Teuchos::null;
  const auto map = Teuchos::rcp(new Map(size, 0, Teuchos::rcp(new Teuchos::MpiComm<int>(comm))));
  Sparse rows = fromEntries(size, entries);
  canonicalise(rows);
  std::vector<std::size_t> lengths(localSize(*map));
  for (int i = 0; i < length(lengths); ++i) lengths[i] = rows[static_cast<int>(map->getGlobalElement(i))].size();
  const auto matrix =
      Teuchos::rcp(new Tpetra::CrsMatrix<double>(map, Teuchos::arrayViewFromVector(lengths).getConst()));
  for (int i = 0; i < length(lengths); ++i) {
    const auto row = static_cast<int>(map->getGlobalElement(i));
    const std::vector<GlobalOrdinal> columns(rows[row].begin(), rows[row].end());
    matrix->insertGlobalValues(row, length(columns), rows.value.data() + rows.start[row], columns.data());
  }
  matrix->fillComplete();
  return matrix;
}

Dense gathered(const MultiVector& vectors) {
  const Map& map = *vectors.getMap();
  const Dense local(localSize(map), static_cast<int>(vectors.getNumVectors()));
  copyFromTpetra(vectors, local);
  Dense all = zeros(static_cast<int>(map.getGlobalNumElements()), local.columns);
  for (int i = 0; i < local.rows; ++i)
    std::copy_n(local.row(i), local.columns, all.row(static_cast<int>(map.getGlobalElement(i))));
  MPI_Allreduce(MPI_IN_PLACE, all.data, all.rows * all.columns, MPI_DOUBLE, MPI_SUM,
                Teuchos::getRawMpiComm(*map.getComm()));
  return all;
}

long long Outcome::parameter(const std::string& name) const {
  return lookUp<long long>(report.parameters, name);
}

long long Outcome::statistic(const std::string& name) const {
  return lookUp<long long>(report.statistics, name);
}

double Outcome::measure(const std::string& name) const {
  return lookUp<double>(report.statistics, name);
}

bool Outcome::flag(const std::string& name) const {
  return lookUp<bool>(report.statistics, name);
}

bool Outcome::hasNote(const std::string& words) const {
  return std::any_of(report.notes.begin(), report.notes.end(),
                     [&](const std::string& note) { return note.find(words) != std::string::npos; });
}

Job::Job(const Model& model, const Parameters& parameters, MPI_Comm comm)
    : solver(tpetraMatrix(model.stiffness, model.size, comm), tpetraMatrix(model.mass, model.size, comm), parameters) {}

Outcome Job::outcome(const Report& report) const {
  return {report, solver.eigenvectors().is_null() ? Dense() : gathered(*solver.eigenvectors())};
}

std::string faultOf(const Model& model, const std::vector<double>& expected, const std::vector<double>& values,
                    const View& vectors, double tolerance, const View& reactions) {
  if (values.size() != expected.size()) return text(values.size(), " eigenvalues instead of ", expected.size());
  if (vectors.columns != length(values)) return text(vectors.columns, " vectors for ", values.size(), " values");
  if (values.empty()) return {};
  if (!std::is_sorted(values.begin(), values.end())) return "the values do not ascend";
  const Model pencil = model.withMass();
  const Entries absoluteStiffness = magnitudes(pencil.stiffness, model.size);
  const Entries absoluteMass = magnitudes(pencil.mass, model.size);
  const Dense ones(model.size, 1);
  fill(ones, 1);
  const double stiffnessNorm = largestMagnitude(times(absoluteStiffness, ones));
  const double massNorm = largestMagnitude(times(absoluteMass, ones));

  const Dense weighted = times(pencil.mass, vectors);
  const Dense gram = innerProducts(vectors, weighted);
  add(-1, identity(gram.rows), gram);
  if (largestMagnitude(gram) > std::max(tolerance / 10, 1e-12)) return text("orthogonality ", largestMagnitude(gram));

  const Dense residual = times(pencil.stiffness, vectors);
  scaleColumns(weighted, values);
  add(-1, weighted, residual);
  removeSpan(reactions, residual);
  const Dense sizes = clone(vectors);
  std::transform(sizes.data, sizes.row(sizes.rows), sizes.data, [](double x) { return std::abs(x); });
  const std::vector<double> stiffnessSpread = columnDots(sizes, times(absoluteStiffness, sizes));
  const std::vector<double> massSpread = columnDots(sizes, times(absoluteMass, sizes));
  const std::vector<double> residuals = columnDots(residual, residual);
  const std::vector<double> lengths = columnDots(vectors, vectors);
  const double leastRounding = epsilon * smallestRatio(absoluteStiffness, absoluteMass, model.size);
  std::vector<double> rounding;
  for (int j = 0; j < length(values); ++j) {
    const double backward = std::sqrt(residuals[j] / lengths[j]);
    if (!(backward <= (tolerance + 10 * model.entryError) * (stiffnessNorm + std::abs(values[j]) * massNorm))) {
      return text("pair ", j, " has the residual ", backward);
    }
    const double size = stiffnessSpread[j] + std::abs(values[j]) * massSpread[j];
    rounding.push_back(std::max(10 * (epsilon + model.entryError) * size, leastRounding));
  }
  return faultOfValues(expected, values, rounding, tolerance / 10);
}

std::string faultOf(const Model& model, const std::vector<double>& expected, const Outcome& outcome, double tolerance) {
  const Report& report = outcome.report;
  if (!report.converged) return "unconverged: " + report.reason;
  if (report.certifiedCount != length(expected))
    return text("certified ", report.certifiedCount, ", not ", expected.size());
  return faultOf(model, expected, report.eigenvalues, outcome.vectors, tolerance);
}

std::string faultOfSolving(const Model& model, const std::vector<double>& spectrum, const Parameters& parameters) {
  const std::vector<double> expected =
      within(spectrum, parameters.get<double>("Interval Lower"), parameters.get<double>("Interval Upper"));
  return faultOf(model, expected, Job(model, parameters).solve(),
                 Parameters(parameters).get("Convergence Tolerance", 1e-8));
}

std::string refusalOf(const Model& model, const Parameters& parameters) {
  try {
    Job(model, parameters).solve();
  } catch (const InputError& error) {
    return error.what();
  }
  return "no refusal";
}

int worldSize() {
  int size = 0;
  MPI_Comm_size(MPI_COMM_WORLD, &size);
  return size;
}

}  // namespace RFDDES::Test
