/* The lowest modes of a string with fixed ends, by linear elements with a consistent mass, from plain C. It neither
 * starts MPI nor includes its header. The eigenvalues are known in closed form, so the program checks itself.
 *
 *     cc string.c -lrfddes_c -lm && ./a.out
 */
#include <math.h>
#include <rfddes.h>
#include <stdio.h>
#include <stdlib.h>

enum { size = 500, modes = 8 };

static void check(const rfddes_solver* solver, int status) {
  if (status == RFDDES_SUCCESS) return;
  fprintf(stderr, "%s\n", rfddes_message(solver));
  exit(EXIT_FAILURE);
}

/* The lower triangle of a tridiagonal matrix, by rows. */
static void setMatrix(rfddes_solver* solver, int which, double diagonal, double beside) {
  static int starts[size + 1];
  static int columns[2 * size];
  static double values[2 * size];
  int entries = 0;
  for (int row = 0; row < size; ++row) {
    for (int column = row > 0 ? row - 1 : 0; column <= row; ++column) {
      columns[entries] = column;
      values[entries++] = column == row ? diagonal : beside;
    }
    starts[row + 1] = entries;
  }
  check(solver, rfddes_set_matrix(solver, which, size, size, starts, columns, values, RFDDES_ONE_TRIANGLE));
}

int main(void) {
  const double spacing = 1.0 / (size + 1);
  static double values[modes];
  static double vectors[modes][size];
  rfddes_solver* solver = NULL;
  check(NULL, rfddes_create(&solver));
  setMatrix(solver, RFDDES_A, 2 / spacing, -1 / spacing);
  setMatrix(solver, RFDDES_M, 4 * spacing / 6, spacing / 6);
  check(solver, rfddes_set_real(solver, "Convergence Tolerance", 1e-9));
  check(solver, rfddes_solve_smallest(solver, modes));
  check(solver, rfddes_get_values(solver, values));
  check(solver, rfddes_get_vectors(solver, vectors[0]));
  rfddes_destroy(solver);

  int wrong = 0;
  for (int k = 0; k < modes; ++k) {
    const double angle = acos(-1.0) * (k + 1) * spacing;
    const double exact = 6 * (1 - cos(angle)) / ((2 + cos(angle)) * spacing * spacing);
    printf("%20.12f %20.12f\n", values[k], exact);
    wrong += !(fabs(values[k] / exact - 1) < 1e-9 && fabs(vectors[k][1] / vectors[k][0] - 2 * cos(angle)) < 1e-5);
  }
  return wrong == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
