// What this package's Amesos2 solvers read and write through Amesos2's adapters. Packaged Trilinos has no complex
// Tpetra, so a complex matrix comes as two real ones, and complex vectors as twice as many real ones.
#pragma once

#include <Amesos2_MatrixAdapter.hpp>
#include <Amesos2_MultiVecAdapter.hpp>
#include <Amesos2_Timers.hpp>
#include <functional>
#include <vector>

#include "kernels/Dense.hpp"
#include "kernels/Sparse.hpp"
#include "support/Compatibility.hpp"

namespace RFDDES {

using RealMatrix = Tpetra::CrsMatrix<double>;
using RealVectors = Tpetra::MultiVector<double>;
using MatrixAdapter = Amesos2::MatrixAdapter<RealMatrix>;
using VectorsAdapter = Amesos2::MultiVecAdapter<RealVectors>;

/// This rank's rows of a square matrix. The columns count the rows of the row map rank by rank from 0.
struct AdaptedRows : Graph {
  std::vector<double> real;
  std::vector<double> imaginary;  ///< Empty for a real matrix.
};

/// Collective. `imaginary` may be null. Throws InputError if its graph differs, or if a column is no row.
AdaptedRows readRows(const Comm& comm, const MatrixAdapter& real, const MatrixAdapter* imaginary);

/// Collective. Sets X to what solve() makes of B, which it gets on `map` with one row for each vector. Throws
/// InputError if their shapes do not fit.
void solveOnMap(const Comm& comm, const Map& map, VectorsAdapter& x, const VectorsAdapter& b, bool complex,
                Amesos2::Timers& timers, const std::function<void(const View&)>& solve);

}  // namespace RFDDES
