#include "common/Models.hpp"

#include <algorithm>
#include <cmath>
#include <iomanip>

#include "support/Numbers.hpp"

namespace RFDDES::Test {
namespace {

const double pi = std::acos(-1.0);

Entries identityOf(int size) {
  Entries entries;
  for (int i = 0; i < size; ++i) entries.push_back({i, i, 1});
  return entries;
}

Entries tridiagonal(int size, double middle, double side, double end) {
  Entries entries;
  for (int i = 0; i < size; ++i) {
    entries.push_back({i, i, i == 0 || i == size - 1 ? end : middle});
    if (i > 0) addSymmetric(entries, i, i - 1, side);
  }
  return entries;
}

void addKronecker(Entries& sum, const Entries& outer, const Entries& inner, int innerSize) {
  for (const Entry& a : outer) {
    for (const Entry& b : inner) {
      sum.push_back({a.row * innerSize + b.row, a.column * innerSize + b.column, a.value * b.value});
    }
  }
}

Model tensorProduct(const Model& a, const Model& b) {
  Model result{a.size * b.size, {}, {}};
  addKronecker(result.stiffness, a.stiffness, b.withMass().mass, b.size);
  addKronecker(result.stiffness, a.withMass().mass, b.stiffness, b.size);
  if (!a.mass.empty()) addKronecker(result.mass, a.mass, b.mass, b.size);
  return result;
}

std::vector<double> allSums(const std::vector<double>& a, const std::vector<double>& b) {
  std::vector<double> sums;
  for (const double x : a) {
    for (const double y : b) sums.push_back(x + y);
  }
  std::sort(sums.begin(), sums.end());
  return sums;
}

Entries summed(const Entries& entries, int size) {
  Sparse matrix = fromEntries(size, entries);
  canonicalise(matrix);
  Entries result;
  for (int i = 0; i < size; ++i) {
    for (Offset k = matrix.start[i]; k < matrix.start[i + 1]; ++k)
      result.push_back({i, matrix.index[k], matrix.value[k]});
  }
  return result;
}

}  // namespace

Model Model::withMass() const {
  return {size, stiffness, mass.empty() ? identityOf(size) : mass};
}

void addSymmetric(Entries& entries, int i, int j, double value) {
  entries.push_back({i, j, value});
  if (i != j) entries.push_back({j, i, value});
}

void addSpring(Entries& entries, int i, int j, double value) {
  entries.insert(entries.end(), {{i, i, value}, {j, j, value}, {i, j, -value}, {j, i, -value}});
}

Dense denseOf(const Entries& entries, int size) {
  Dense matrix = zeros(size, size);
  for (const Entry& entry : entries) matrix(entry.row, entry.column) += entry.value;
  return matrix;
}

Dense times(const Entries& entries, const View& x) {
  Dense y = zeros(x.rows, x.columns);
  for (const Entry& entry : entries) {
    for (int j = 0; j < x.columns; ++j) y(entry.row, j) += entry.value * x(entry.column, j);
  }
  return y;
}

Model diagonal(const std::vector<double>& values) {
  Model model{length(values), {}, {}};
  for (int i = 0; i < model.size; ++i) model.stiffness.push_back({i, i, values[i]});
  return model;
}

Model grid(const std::vector<int>& sizes) {
  Model model{1, {}, {}};
  for (const int size : sizes) model = tensorProduct(model, {size, tridiagonal(size, 2, -1, 2), {}});
  return model;
}

std::vector<double> gridSpectrum(const std::vector<int>& sizes) {
  std::vector<double> spectrum{0};
  for (const int size : sizes) {
    std::vector<double> line(size);
    for (int k = 0; k < size; ++k) line[k] = 4 * square(std::sin(pi * (k + 1) / (2 * size + 2)));
    spectrum = allSums(spectrum, line);
  }
  return spectrum;
}

Model pinnedBeam(int size) {
  Model beam{size, {}, {}};
  for (int i = 0; i < size; ++i) {
    beam.stiffness.push_back({i, i, i == 0 || i == size - 1 ? 5.0 : 6.0});
    if (i > 0) addSymmetric(beam.stiffness, i, i - 1, -4);
    if (i > 1) addSymmetric(beam.stiffness, i, i - 2, 1);
  }
  return beam;
}

Model membrane(int nx, int ny, bool free) {
  const auto line = [free](int size) {
    return Model{size, tridiagonal(size, 2, -1, free ? 1 : 2),
                 tridiagonal(size, 4.0 / 6, 1.0 / 6, (free ? 2.0 : 4.0) / 6)};
  };
  return tensorProduct(line(nx), line(ny));
}

std::vector<double> membraneSpectrum(int nx, int ny, bool free) {
  const auto line = [free](int size) {
    std::vector<double> values(size);
    for (int k = 0; k < size; ++k) {
      const double angle = free ? pi * k / (size - 1) : pi * (k + 1) / (size + 1);
      values[k] = 12 * square(std::sin(angle / 2)) / (2 + std::cos(angle));
    }
    return values;
  };
  return allSums(line(nx), line(ny));
}

Model box(const std::vector<int>& elements, int degree) {
  const std::vector<double> slopes =
      degree == 1 ? std::vector<double>{3, -3, -3, 3} : std::vector<double>{7, -8, 1, -8, 16, -8, 1, -8, 7};
  const std::vector<double> values =
      degree == 1 ? std::vector<double>{10, 5, 5, 10} : std::vector<double>{4, 2, -1, 2, 16, 2, -1, 2, 4};
  Model model{1, {{0, 0, 1e-3}}, {{0, 0, 1}}};
  for (const int count : elements) {
    const int nodes = degree * count + 1;
    const auto extend = [&](const Entries& entries, const std::vector<double>& element, double divisor,
                            Entries& result) {
      Entries line;
      for (int first = 0; first + 1 < nodes; first += degree) {
        for (int k = 0; k < length(element); ++k)
          line.push_back({first + k / (degree + 1), first + k % (degree + 1), element[k] / divisor});
      }
      for (const Entry& a : entries) {
        for (const Entry& b : line)
          result.push_back({a.row * nodes + b.row, a.column * nodes + b.column, a.value * b.value});
      }
    };
    Model next{model.size * nodes, {}, {}};
    extend(model.stiffness, values, 30, next.stiffness);
    extend(model.mass, slopes, 3, next.stiffness);
    extend(model.mass, values, 30, next.mass);
    model = {next.size, summed(next.stiffness, next.size), summed(next.mass, next.size)};
  }
  return model;
}

Model withDirections(const Model& scalar, int directions) {
  Model model{scalar.size * directions, {}, {}};
  const Entries mass = scalar.withMass().mass;
  for (int a = 0; a < directions; ++a) {
    for (const Entry& e : mass) model.mass.push_back({e.row * directions + a, e.column * directions + a, e.value});
    for (int b = 0; b < directions; ++b) {
      for (const Entry& e : scalar.stiffness) {
        model.stiffness.push_back({e.row * directions + a, e.column * directions + b, (a == b ? 2 : 1) * e.value});
      }
    }
  }
  return model;
}

Model joined(const Model& first, const Model& second) {
  Model result = first.withMass();
  const Model tail = second.withMass();
  for (const Entry& e : tail.stiffness)
    result.stiffness.push_back({e.row + first.size, e.column + first.size, e.value});
  for (const Entry& e : tail.mass) result.mass.push_back({e.row + first.size, e.column + first.size, e.value});
  result.size += second.size;
  return result;
}

Entries rounded(const Entries& entries, int size, int digits) {
  Sparse summed = fromEntries(size, entries);
  canonicalise(summed);
  Entries result;
  for (int i = 0; i < size; ++i) {
    for (Offset k = summed.start[i]; k < summed.start[i + 1] && summed.index[k] <= i; ++k) {
      const double value = std::stod(text(std::setprecision(digits), summed.value[k]));
      result.push_back({i, summed.index[k], value});
      if (summed.index[k] < i) result.push_back({summed.index[k], i, value});
    }
  }
  return result;
}

void splitUnknown(Model& model, int i, double weight) {
  const int added = model.size++;
  for (Entries* entries : {&model.stiffness, &model.mass}) {
    for (const Entry& e : Entries(*entries)) {
      if (e.row == i) entries->push_back({added, e.column, weight * e.value});
      if (e.column == i) entries->push_back({e.row, added, weight * e.value});
      if (e.row == i && e.column == i) entries->push_back({added, added, weight * weight * e.value});
    }
  }
}

std::vector<double> byPreference(std::vector<double> values, const std::string& which) {
  const auto key = [&](double value) {
    return (which[0] == 'S' ? 1 : -1) * (which[1] == 'M' ? std::abs(value) : value);
  };
  std::sort(values.begin(), values.end(), [&](double a, double b) { return key(a) < key(b); });
  return values;
}

std::vector<double> within(const std::vector<double>& ascending, double lower, double upper) {
  return {std::lower_bound(ascending.begin(), ascending.end(), lower - 10 * epsilon * std::abs(lower)),
          std::upper_bound(ascending.begin(), ascending.end(), upper + 10 * epsilon * std::abs(upper))};
}

}  // namespace RFDDES::Test
