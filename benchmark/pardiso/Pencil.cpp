#include "Pencil.hpp"

#include <algorithm>
#include <array>
#include <fstream>
#include <stdexcept>

namespace Peer {
namespace {

template <class T>
std::vector<T> readArray(std::istream& file, long count) {
  std::vector<T> array(std::max(0L, count));
  if (count < 0 || !file.read(reinterpret_cast<char*>(array.data()), count * sizeof(T))) {
    throw std::runtime_error("The file of the pencil is missing or incomplete.");
  }
  return array;
}

Sparse readSparse(std::istream& file) {
  Sparse matrix;
  matrix.starts = readArray<int>(file, std::max(0, readArray<int>(file, 1)[0]) + 1L);
  matrix.columns = readArray<int>(file, matrix.starts.back());
  matrix.values = readArray<double>(file, matrix.starts.back());
  return matrix;
}

/// Y = M X for `Width` columns. A copy of X by rows lets each entry of M meet all of them in one vector operation.
template <int Width>
void multiplyColumns(const Sparse& m, View x, View y, std::vector<double>& byRows) {
  byRows.resize(std::max(byRows.size(), std::size_t{Width} * x.rows));
#pragma omp parallel
  {
#pragma omp for
    for (int i = 0; i < x.rows; ++i) {
      for (int j = 0; j < Width; ++j) byRows[std::size_t{Width} * i + j] = x(i, j);
    }
#pragma omp for schedule(dynamic, 1024)
    for (int i = 0; i < x.rows; ++i) {
      std::array<double, Width> sums{};
      for (int k = m.starts[i]; k < m.starts[i + 1]; ++k) {
        const double* row = &byRows[std::size_t{Width} * m.columns[k]];
#pragma omp simd
        for (int j = 0; j < Width; ++j) sums[j] += m.values[k] * row[j];
      }
      for (int j = 0; j < Width; ++j) y(i, j) = sums[j];
    }
  }
}

}  // namespace

void Pencil::writeShifted(double shift, double* values) const {
  std::copy(stiffness.values.begin(), stiffness.values.end(), values);
#pragma omp parallel for
  for (int i = 0; i < size(); ++i) {
    int place = stiffness.starts[i];
    if (!hasMass()) {
      values[place] -= shift;
      continue;
    }
    for (int k = mass.starts[i]; k < mass.starts[i + 1]; ++k) {
      if (mass.columns[k] < i) continue;
      while (stiffness.columns[place] < mass.columns[k]) ++place;
      values[place] -= shift * mass.values[k];
    }
  }
}

void Pencil::applyStiffness(View x, View y) const {
  std::fill(y.data, &y(0, y.columns), 0.0);
  for (int j = 0; j < x.columns; ++j) {
    for (int i = 0; i < size(); ++i) {
      for (int k = stiffness.starts[i]; k < stiffness.starts[i + 1]; ++k) {
        const int column = stiffness.columns[k];
        y(i, j) += stiffness.values[k] * x(column, j);
        if (column != i) y(column, j) += stiffness.values[k] * x(i, j);
      }
    }
  }
}

void Pencil::applyMass(View x, View y) const {
  if (!hasMass()) return copy(x, y);
  int j = 0;
  for (; j + 16 <= x.columns; j += 16) multiplyColumns<16>(mass, x.part(j, 16), y.part(j, 16), byRows_);
  for (; j + 4 <= x.columns; j += 4) multiplyColumns<4>(mass, x.part(j, 4), y.part(j, 4), byRows_);
  for (; j < x.columns; ++j) multiplyColumns<1>(mass, x.part(j, 1), y.part(j, 1), byRows_);
}

Pencil readPencil(const std::string& path) {
  std::ifstream file(path, std::ios::binary);
  Pencil pencil;
  pencil.stiffness = readSparse(file);
  pencil.mass = readSparse(file);
  return pencil;
}

}  // namespace Peer
