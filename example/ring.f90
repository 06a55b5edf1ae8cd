! An electron on a ring of sites around a magnetic flux: a complex Hermitian matrix, whose rows are spread over the ranks
! of a Fortran program that starts MPI itself. The energies are known in closed form, so the program checks itself.
!
!     mpifort rfddes.f90 ring.f90 -lrfddes_c && mpirun -np 2 ./a.out
program ring
  use mpi
  use rfddes
  implicit none
  integer, parameter :: sites = 300
  real(c_double), parameter :: pi = acos(-1.0_c_double), phase = 0.004_c_double, top = -1.9_c_double
  type(c_ptr) :: solver
  integer :: rank, ranks, first, rows, i, error
  integer(c_int), allocatable :: starts(:), columns(:)
  complex(c_double_complex), allocatable :: entries(:), states(:, :)
  real(c_double), allocatable :: energies(:)
  real(c_double) :: exact(sites)
  logical :: right

  call MPI_Init(error)
  call MPI_Comm_rank(MPI_COMM_WORLD, rank, error)
  call MPI_Comm_size(MPI_COMM_WORLD, ranks, error)
  first = rank * sites / ranks
  rows = (rank + 1) * sites / ranks - first

  ! Each site gives its bond to the next. The bond back is the conjugate.
  allocate(starts(rows + 1), columns(rows), entries(rows))
  starts = [(i, i = 1, rows + 1)]
  columns = [(modulo(first + i, sites) + 1, i = 1, rows)]
  entries = -cmplx(cos(phase), sin(phase), c_double_complex)

  call check(c_null_ptr, rfddes_create_distributed(solver, MPI_COMM_WORLD))
  call check(solver, rfddes_set_matrix(solver, RFDDES_A, sites, rows, starts, columns, entries, &
                                       RFDDES_FROM_ONE + RFDDES_ONE_TRIANGLE + RFDDES_COMPLEX))
  call check(solver, rfddes_set(solver, "Method", "shift-invert"))
  call check(solver, rfddes_solve(solver, -2.0_c_double, top))
  allocate(energies(rfddes_pairs(solver)), states(rows, rfddes_pairs(solver)))
  call check(solver, rfddes_get_values(solver, energies))
  call check(solver, rfddes_get_vectors(solver, states))
  right = index(rfddes_report(solver), '"converged": true') > 0
  call rfddes_destroy(solver)

  ! The states are plane waves, so they are spread evenly.
  exact = [(-2 * cos(phase + 2 * pi * i / sites), i = 1, sites)]
  right = right .and. size(energies) == count(exact <= top) .and. all(abs(abs(states)**2 * sites - 1) < 1e-4)
  do i = 1, size(energies)
    if (rank == 0) print '(2f18.12)', energies(i), minval(exact)
    right = right .and. abs(energies(i) - minval(exact)) < 1e-9
    exact(minloc(exact, 1)) = huge(exact)
  end do
  deallocate(starts, columns, entries, states, energies)
  call MPI_Finalize(error)
  if (.not. right) error stop "The answer is wrong."

contains

  subroutine check(speaker, status)
    type(c_ptr), intent(in) :: speaker
    integer(c_int), intent(in) :: status
    if (status /= RFDDES_SUCCESS) error stop rfddes_message(speaker)
  end subroutine

end program
