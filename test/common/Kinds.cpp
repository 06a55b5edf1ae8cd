#include "common/Kinds.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "common/Reference.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES::Test {
namespace {

using Columns = std::vector<std::vector<double>>;

void addComplex(Entries& entries, int i, int j, Complex value) {
  entries.insert(entries.end(), {{2 * i, 2 * j, value.real()},
                                 {2 * i + 1, 2 * j + 1, value.real()},
                                 {2 * i + 1, 2 * j, value.imag()},
                                 {2 * i, 2 * j + 1, -value.imag()}});
}

Model partOf(const Model& embedded, int part) {
  Model result{embedded.size / 2, {}, {}};
  for (const auto member : {&Model::stiffness, &Model::mass}) {
    for (const Entry& e : embedded.*member) {
      if (e.row % 2 == part && e.column % 2 == 0) (result.*member).push_back({e.row / 2, e.column / 2, e.value});
    }
  }
  return result;
}

/// Each complex vector, given as two columns, becomes itself and i times itself on the rows of an embedded model.
Dense embedded(const View& parts) {
  Dense result(2 * parts.rows, parts.columns);
  for (int i = 0; i < parts.rows; ++i) {
    for (int j = 0; j < parts.columns; j += 2) {
      result(2 * i, j) = result(2 * i + 1, j + 1) = parts(i, j);
      result(2 * i + 1, j) = parts(i, j + 1);
      result(2 * i, j + 1) = -parts(i, j + 1);
    }
  }
  return result;
}

/// The auxiliary vectors as the solver takes them.
Columns auxiliaryColumns(const Posed& posed) {
  if (!posed.complex) return posed.auxiliary;
  Columns parts(2 * posed.auxiliary.size());
  for (std::size_t j = 0; j < posed.auxiliary.size(); ++j) {
    for (int i = 0; i < posed.model.size; ++i) parts[2 * j + i % 2].push_back(posed.auxiliary[j][i]);
  }
  return parts;
}

Dense denseOf(const Columns& columns, int rows) {
  Dense result(rows, length(columns));
  for (int j = 0; j < result.columns; ++j) {
    for (int i = 0; i < rows; ++i) result(i, j) = columns[j][i];
  }
  return result;
}

/// With the definite matrix as the mass. The eigenvalues of a buckling problem become 1 / lambda.
Model withMetricAsMass(const Posed& posed) {
  Model model = posed.model.withMass();
  model.entryError = posed.model.entryError;
  if (posed.buckling) std::swap(model.stiffness, model.mass);
  return model;
}

}  // namespace

void addHermitian(Entries& entries, int i, int j, Complex value) {
  addComplex(entries, i, j, value);
  if (i != j) addComplex(entries, j, i, std::conj(value));
}

Posed inComplexUnits(const Posed& real, const std::vector<Complex>& units) {
  const Model model = real.model.withMass();
  Posed result{{2 * model.size, {}, {}, real.model.entryError}, real.buckling, true};
  for (const auto member : {&Model::stiffness, &Model::mass}) {
    for (const Entry& e : model.*member) {
      addComplex(result.model.*member, e.row, e.column, std::conj(units[e.row]) * units[e.column] * e.value);
    }
  }
  for (const std::vector<double>& vector : real.auxiliary) {
    std::vector<double>& turned = result.auxiliary.emplace_back();
    for (int i = 0; i < model.size; ++i)
      turned.insert(turned.end(), {(vector[i] / units[i]).real(), (vector[i] / units[i]).imag()});
  }
  return result;
}

Teuchos::RCP<MultiVector> tpetraVectors(const Columns& columns, MPI_Comm comm) {
  const auto map = Teuchos::rcp(new Map(columns[0].size(), 0, Teuchos::rcp(new Teuchos::MpiComm<int>(comm))));
  auto vectors = Teuchos::rcp(new MultiVector(map, columns.size()));
  for (std::size_t j = 0; j < columns.size(); ++j) {
    const Teuchos::ArrayRCP<double> column = vectors->getDataNonConst(j);
    for (int i = 0; i < localSize(*map); ++i) column[i] = columns[j][map->getGlobalElement(i)];
  }
  return vectors;
}

PosedJob::PosedJob(const Posed& posed, const Parameters& parameters, MPI_Comm comm, bool repeats)
    : Job(diagonal({1}), parameters, comm), comm_(comm) {
  pose(posed, repeats);
}

Teuchos::RCP<MultiVector> PosedJob::spread(const View& vectors) const {
  const Dense rows = transposed(vectors);
  return tpetraVectors(mapped(sequence(rows.rows), [&](int j) { return std::vector(rows.row(j), rows.row(j + 1)); }),
                       comm_);
}

void PosedJob::pose(const Posed& posed, bool repeats) {
  MPI_Comm comm = comm_;
  const Model real = posed.complex ? partOf(posed.model, 0) : posed.model;
  solver.setMatrices(tpetraMatrix(real.stiffness, real.size, comm), tpetraMatrix(real.mass, real.size, comm));
  solver.setAuxiliaryVectors(Teuchos::null);
  solver.setParameters(Parameters().set("Problem Type", posed.buckling ? "buckling" : "plain"));
  if (posed.complex) {
    const Model imaginary = partOf(posed.model, 1);
    solver.setImaginaryParts(tpetraMatrix(imaginary.stiffness, imaginary.size, comm),
                             tpetraMatrix(imaginary.mass, imaginary.size, comm));
  }
  if (posed.auxiliary.empty()) return;
  Posed passed{{posed.model.size, {}, {}}, false, posed.complex, posed.auxiliary};
  if (repeats) {
    passed.auxiliary.resize(posed.auxiliary.size() + 2, std::vector<double>(posed.model.size, 0.0));
    std::vector<double>& sum = passed.auxiliary.back();
    for (const auto& vector : posed.auxiliary)
      std::transform(sum.begin(), sum.end(), vector.begin(), sum.begin(), std::plus<>());
  }
  solver.setAuxiliaryVectors(tpetraVectors(auxiliaryColumns(passed), comm));
}

std::string faultOf(const Posed& posed, const std::vector<double>& expected, const Outcome& outcome, double tolerance) {
  const Report& report = outcome.report;
  if (!report.converged) return "unconverged: " + report.reason;
  if (report.certifiedCount != length(expected))
    return text("certified ", report.certifiedCount, ", not ", expected.size());
  if (!std::is_sorted(report.eigenvalues.begin(), report.eigenvalues.end())) return "the values do not ascend";
  const int copies = posed.complex ? 2 : 1;
  if (outcome.vectors.columns != copies * length(report.eigenvalues)) return text(outcome.vectors.columns, " columns");
  if (report.eigenvalues.empty()) return expected.empty() ? "" : "no values";

  const auto asInModel = [&](const std::vector<double>& given) {
    std::vector<double> result;
    for (const double value : given) result.insert(result.end(), copies, posed.buckling ? 1 / value : value);
    return result;
  };
  const std::vector<double> values = asInModel(report.eigenvalues);
  std::vector<double> wanted = asInModel(expected);
  std::sort(wanted.begin(), wanted.end());
  const std::vector<int> order = orderBy(length(values), [&](int j) { return values[j]; });
  const Dense vectors = selectColumns(posed.complex ? embedded(outcome.vectors) : clone(outcome.vectors), order);

  const Model model = withMetricAsMass(posed);
  Dense auxiliary = denseOf(auxiliaryColumns(posed), model.size / copies);
  if (posed.complex) auxiliary = embedded(auxiliary);
  const Dense reactions = times(model.mass, auxiliary);
  if (!posed.auxiliary.empty()) {
    const Dense overlaps = innerProducts(vectors, reactions);
    scaleColumns(overlaps,
                 mapped(columnDots(auxiliary, reactions), [](double squared) { return 1 / std::sqrt(squared); }));
    if (!(largestMagnitude(overlaps) < tolerance / 10))
      return text("overlap with the auxiliary vectors ", largestMagnitude(overlaps));
  }
  return faultOf(model, wanted, picked(values, order), vectors, tolerance, reactions);
}

namespace {

/// The eigenvectors of `model` on the complement of the auxiliary vectors.
Dense denseVectors(const Posed& posed, const Model& model) {
  const int count = length(posed.auxiliary);
  Dense basis = identity(model.size);
  if (count > 0) {
    // The eigenvectors of M Y (Y' M Y)^-1 Y' M for the eigenvalue 0 span the complement; the others have 1.
    const Dense auxiliary = denseOf(posed.auxiliary, model.size);
    const Dense reactions = times(model.mass, auxiliary);
    const Dense projector = product(reactions, denseSolve(innerProducts(auxiliary, reactions), transposed(reactions)));
    basis = clone(
        denseEigenpairs(projector, Test::denseOf(model.mass, model.size)).vectors.columnRange(0, model.size - count));
  }
  const Reference pairs = denseEigenpairs(innerProducts(basis, times(model.stiffness, basis)),
                                          innerProducts(basis, times(model.mass, basis)));
  return product(basis, pairs.vectors);
}

/// The largest rounding level of the eigenvalues of `model`, as far as its stiffness sets it.
double largestLevel(Model model, const View& vectors) {
  for (Entry& entry : model.stiffness) entry.value = std::abs(entry.value);
  const Dense sizes = clone(vectors);
  std::transform(sizes.data, sizes.row(sizes.rows), sizes.data, [](double x) { return std::abs(x); });
  const std::vector<double> energies = columnDots(sizes, times(model.stiffness, sizes));
  return 10 * epsilon * *std::max_element(energies.begin(), energies.end());
}

}  // namespace

std::vector<double> denseSpectrum(const Posed& posed) {
  const Model model = withMetricAsMass(posed);
  const Dense vectors = denseVectors(posed, model);
  // Vectors that G maps to 0 are left with the square of their own rounding.
  const double zero = std::max(largestLevel(model, vectors) / 100, 1e-24);
  std::vector<double> spectrum;
  for (const double value : rayleighQuotients(model, vectors)) {
    if (!posed.buckling || std::abs(value) > zero) spectrum.push_back(posed.buckling ? 1 / value : value);
  }
  std::sort(spectrum.begin(), spectrum.end());
  return spectrum;
}

double lastSureLoad(const Posed& posed) {
  const Model model = withMetricAsMass(posed);
  return 1 / (100 * largestLevel(model, denseVectors(posed, model)));
}

}  // namespace RFDDES::Test
