/** @file
 * The C interface of RFDDES. Link `rfddes_c`; no header of Trilinos or MPI is needed.
 *
 * Every function that can fail returns a status, and rfddes_message() then says why. None throws or exits, and the
 * solver can be used again. On a distributed solver, rfddes_set_matrix(), rfddes_set_auxiliary(), rfddes_set_start(),
 * the solves and the counts are collective, and return the same status on all ranks. Call RFDDES from one thread at a
 * time.
 *
 * The first solver starts MPI and Kokkos unless you have, and what it started is finalised when the process exits.
 */
#ifndef RFDDES_H
#define RFDDES_H

#ifdef __cplusplus
extern "C" {
#endif

/** The statuses. The first four are the exit statuses of the program. */
enum {
  RFDDES_SUCCESS = 0,     /**< For a solve: certified, complete and accurate. */
  RFDDES_FAILURE = 1,     /**< Any other failure. */
  RFDDES_BAD_INPUT = 2,   /**< A matrix, a parameter or an argument is not acceptable. */
  RFDDES_UNCONVERGED = 3, /**< The pairs that were found can be read all the same. */
  RFDDES_NO_MEMORY = 4,   /**< An allocation failed, or the job was refused as too large. */
  RFDDES_STOPPED = 5      /**< The progress function asked for it. */
};

/** The two matrices of A x = lambda M x. For buckling they are K and G. */
enum { RFDDES_A = 0, RFDDES_M = 1 };

/** How arrays are laid out: a sum of these. 0 is real compressed rows, indexed from 0, with both triangles. */
enum {
  RFDDES_COLUMNS = 1,      /**< Compressed columns. */
  RFDDES_FROM_ONE = 2,     /**< Both the starts and the indices count from 1. */
  RFDDES_ONE_TRIANGLE = 4, /**< The upper or the lower one; the other is its conjugate. */
  RFDDES_COMPLEX = 8       /**< Each value is two doubles: the real part, then the imaginary part. */
};

/** Stands for MPI_COMM_WORLD, also before MPI has started. */
enum { RFDDES_WORLD = -1 };

/** A pencil, its parameters, and the last answer. */
typedef struct rfddes_solver rfddes_solver; /* NOLINT(modernize-use-using) */

/** Gets a line of progress, on rank 0, at least every few seconds. Any result but 0 stops the solve on all ranks. */
typedef int (*rfddes_progress)(const char* line, void* context); /* NOLINT(modernize-use-using) */

/** Makes a solver for this process alone. On failure `*solver` is null, and rfddes_message(NULL) says why. */
int rfddes_create(rfddes_solver** solver);
/** Collective. `comm` is a Fortran handle, as from MPI_Comm_c2f(), or RFDDES_WORLD. */
int rfddes_create_distributed(rfddes_solver** solver, int comm);
/** Frees a solver, or does nothing with null. */
void rfddes_destroy(rfddes_solver* solver);
/** Why the last call that returns a status failed; empty if it did not. Valid until the next such call. */
const char* rfddes_message(const rfddes_solver* solver);

/** Copies RFDDES_A or RFDDES_M, of order `size`. Without M, or with a `size` of 0 for it, M is the identity.
 *
 * This process gives `count` rows or columns, which follow those of the rank before; alone, it gives all. `starts` has
 * `count` + 1 entries. The indices are global and in any order, and repeated entries are summed. Both triangles
 * with ascending indices are the fastest. A zero that is stored stays part of the pattern. */
int rfddes_set_matrix(rfddes_solver* solver, int which, int size, int count, const int* starts, const int* indices,
                      const double* values, int layout);
/** Copies `count` vectors to which the solution must be M-orthogonal; 0 removes them. Set A first. They are laid out as
 * rfddes_get_vectors() has it, and `layout` is 0 or RFDDES_COMPLEX, as the problem is. */
int rfddes_set_auxiliary(rfddes_solver* solver, int count, const double* vectors, int layout);
/** Copies `count` vectors for the next solve to start from; 0 removes them. They may be any, and change only its time.
 * Set A first. They are laid out as auxiliary vectors are, but may be real or complex whatever the problem is. A solve
 * also starts from the last answer, unless the parameter "Warm Start" is false. */
int rfddes_set_start(rfddes_solver* solver, int count, const double* vectors, int layout);
/** Makes later solves keep only `count` rows of the vectors, so that memory does not grow with their number; 0 keeps
 * all again. The indices are global, in any order, and the same on all ranks. `layout` is 0 or RFDDES_FROM_ONE. */
int rfddes_set_rows(rfddes_solver* solver, int count, const int* rows, int layout);
/** Makes the next solve or count free the copies of A and M as soon as it has them in a form of its own. Any solve or
 * count after that one needs both to be set again. */
int rfddes_release_matrices(rfddes_solver* solver);

/** Sets an entry of the parameter list, such as "Convergence Tolerance". */
int rfddes_set_real(rfddes_solver* solver, const char* name, double value);
/** The same, also for a parameter that is true or false. */
int rfddes_set_integer(rfddes_solver* solver, const char* name, int value);
/** The same for one such as "Method". */
int rfddes_set_string(rfddes_solver* solver, const char* name, const char* value);
/** Gives every parameter its default again. */
int rfddes_reset_parameters(rfddes_solver* solver);
/** Sets the progress function, or with null removes it. */
int rfddes_set_progress(rfddes_solver* solver, rfddes_progress progress, void* context);

/** Computes every eigenpair in the closed interval, whose ends may be infinite. */
int rfddes_solve(rfddes_solver* solver, double lower, double upper);
/** Computes the `count` smallest; for buckling, the smallest positive ones. */
int rfddes_solve_smallest(rfddes_solver* solver, int count);
/** Computes the `count` nearest to the target. */
int rfddes_solve_nearest(rfddes_solver* solver, double target, int count);
/** Computes the `count` next ones above the shift, which may be infinite. One on the shift is left out. */
int rfddes_solve_above(rfddes_solver* solver, double shift, int count);
/** The same below the shift. */
int rfddes_solve_below(rfddes_solver* solver, double shift, int count);
/** Computes the `count` that the parameter "Which" selects. */
int rfddes_solve_which(rfddes_solver* solver, int count);
/** Counts the eigenvalues in the closed interval, without computing them. It discards the last answer. If rounding
 * leaves their number open, it sets no count and returns RFDDES_UNCONVERGED, with the range in the message. */
int rfddes_count(rfddes_solver* solver, double lower, double upper, int* count);
/** Counts the eigenvalues strictly below each of `count` shifts, which may be infinite and in any order. It discards
 * the last answer. If rounding leaves a number open, it sets no count and returns RFDDES_UNCONVERGED. */
int rfddes_count_below(rfddes_solver* solver, int count, const double* shifts, int* counts);
/** Solves (A - shift M) X = B for `count` loads, and keeps the factor for the next call. It discards the last answer,
 * and ignores auxiliary vectors. Both arrays are laid out as rfddes_get_vectors() has it, and may be the same. `layout`
 * is 0 or RFDDES_COMPLEX, and must be the latter for a complex problem. A shift on an eigenvalue is bad input. */
int rfddes_solve_shifted(rfddes_solver* solver, double shift, int count, const double* loads, double* solutions,
                         int layout);

/** How many pairs the last solve has returned; 0 if it failed. */
int rfddes_pairs(const rfddes_solver* solver);
/** Copies the eigenvalues, which ascend. */
int rfddes_get_values(rfddes_solver* solver, double* values);
/** Copies the backward error of each pair. */
int rfddes_get_residuals(rfddes_solver* solver, double* residuals);
/** Copies this process's rows of the vectors, one vector after the other. They are as many rows as it gave of A; after
 * rfddes_set_rows(), every process gets those rows, in their order. If A or M is complex, each entry is two doubles. */
int rfddes_get_vectors(rfddes_solver* solver, double* vectors);
/** The same, but moves them, so that they never exist twice. The solver then has no answer, and keeps nothing that it
 * has computed, so read the rest first. On a distributed solver, all ranks call it or none. */
int rfddes_take_vectors(rfddes_solver* solver, double* vectors);
/** The report of the last solve or count as JSON; empty if there is none, as after rfddes_count_below() and
 * rfddes_solve_shifted(). Valid until the next solve or count. */
const char* rfddes_report(const rfddes_solver* solver);

#ifdef __cplusplus
}
#endif

#endif
