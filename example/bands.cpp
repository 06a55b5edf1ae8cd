// The bands of a supercell of graphene near the Fermi level, in the tight-binding model, along a line of wave vectors.
// They are those of the primitive cell folded back, which are known in closed form, so the program checks itself. The
// Hamiltonian is passed as its real and imaginary parts, so Trilinos needs no complex scalars.
//
//     mpirun -np 2 bands
#include <RFDDES_Solver.hpp>
#include <Tpetra_Core.hpp>
#include <Tpetra_CrsMatrix.hpp>
#include <algorithm>
#include <array>
#include <cmath>
#include <complex>
#include <cstdio>
#include <cstdlib>
#include <stdexcept>
#include <vector>

namespace {

using CrsMatrix = Tpetra::CrsMatrix<double>;
using Map = Tpetra::Map<>;
using Index = Map::global_ordinal_type;
using Phases = std::array<double, 2>;  // That a wave gains across the supercell, along its two sides.

constexpr Index cells = 20;      // Along each side. A cell has two atoms.
constexpr double hopping = 2.7;  // eV
constexpr double reach = 1;      // eV on each side of the Fermi level
constexpr double fullTurn = 6.283185307179586;

std::array<Teuchos::RCP<CrsMatrix>, 2> hamiltonian(const Teuchos::RCP<const Map>& map, const Phases& phases) {
  std::array parts{Teuchos::rcp(new CrsMatrix(map, 3)), Teuchos::rcp(new CrsMatrix(map, 3))};
  for (Index row = map->getMinGlobalIndex(); row <= map->getMaxGlobalIndex(); ++row) {
    // An atom has its neighbours in its own cell and in two more: before it for the first atom, after it for the
    // second.
    const Index step = row % 2 == 0 ? -1 : 1;
    for (int side = -1; side < 2; ++side) {
      std::array<Index, 2> cell{row / 2 % cells, row / 2 / cells};
      double phase = 0;
      if (side >= 0) {
        cell[side] += step;
        if (cell[side] < 0 || cell[side] == cells) phase = static_cast<double>(step) * phases[side];
        cell[side] = (cell[side] + cells) % cells;
      }
      const Index column = 2 * (cell[1] * cells + cell[0]) + 1 - row % 2;
      const std::array<double, 2> value{-hopping * std::cos(phase), -hopping * std::sin(phase)};
      for (const int part : {0, 1}) parts[part]->insertGlobalValues(row, 1, &value[part], &column);
    }
  }
  for (const auto& part : parts) part->fillComplete();
  return parts;
}

std::vector<double> exactEnergies(const Phases& phases) {
  std::vector<double> energies;
  for (int i = 0; i < cells; ++i) {
    for (int j = 0; j < cells; ++j) {
      const double energy = hopping * std::abs(1.0 + std::polar(1.0, (phases[0] + fullTurn * i) / cells) +
                                               std::polar(1.0, (phases[1] + fullTurn * j) / cells));
      if (energy <= reach) energies.insert(energies.end(), {-energy, energy});
    }
  }
  std::sort(energies.begin(), energies.end());
  return energies;
}

void computeBands(bool print) {
  const auto map = Teuchos::rcp(new Map(2 * cells * cells, 0, Tpetra::getDefaultComm()));
  Teuchos::ParameterList parameters;
  parameters.set("Interval Lower", -reach).set("Interval Upper", reach);
  // One solver serves all wave vectors, and keeps its analysis for as long as the pattern stays.
  RFDDES::Solver solver(hamiltonian(map, {0, 0})[0], Teuchos::null, parameters);
  constexpr int points = 8;
  for (int k = 0; k < points; ++k) {
    const Phases phases{fullTurn * k / (2 * points), -fullTurn * k / (2 * points)};
    const auto [real, imaginary] = hamiltonian(map, phases);
    solver.setMatrices(real, Teuchos::null);
    solver.setImaginaryParts(imaginary, Teuchos::null);
    const RFDDES::Report& report = solver.solve();
    if (!report.converged) throw std::runtime_error(report.reason);

    // Columns 2 j and 2 j + 1 of solver.eigenvectors() are the real and the imaginary part of state j.
    const std::vector<double> exact = exactEnergies(phases);
    if (report.eigenvalues.size() != exact.size()) throw std::runtime_error("The number of bands is wrong.");
    if (print) std::printf("%6.4f", phases[0] / fullTurn);
    for (std::size_t j = 0; j < exact.size(); ++j) {
      if (print) std::printf(" %7.4f", report.eigenvalues[j]);
      if (!(std::abs(report.eigenvalues[j] / exact[j] - 1) <= 1e-9)) throw std::runtime_error("An energy is wrong.");
    }
    if (print) std::printf("\n");
  }
}

}  // namespace

int main(int argc, char** argv) {
  const Tpetra::ScopeGuard mpiAndKokkos(&argc, &argv);
  const bool print = Tpetra::getDefaultComm()->getRank() == 0;
  try {
    computeBands(print);
  } catch (const std::exception& error) {
    if (print) std::fprintf(stderr, "%s\n", error.what());
    return EXIT_FAILURE;
  }
  return EXIT_SUCCESS;
}
