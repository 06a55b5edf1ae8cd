! A chain of unit masses and springs, held at both ends, in one process that knows nothing of MPI. It is driven at one
! frequency. One solver gives the density of its modes, the resonances on either side of the drive, and the response.
! All are known in closed form, so the program checks itself.
!
!     gfortran rfddes.f90 springs.f90 -lrfddes_c && ./a.out
program springs
  use rfddes
  implicit none
  integer, parameter :: n = 200
  real(c_double), parameter :: pi = acos(-1.0_c_double), drive = 0.5_c_double  ! The square of the angular frequency.
  real(c_double), parameter :: edges(4) = [0.7_c_double, 1.7_c_double, 2.7_c_double, 3.7_c_double]
  type(c_ptr) :: solver
  integer(c_int) :: counts(size(edges))
  real(c_double) :: exact(n), above(2), below(2), modes(n, 2), sensors(2, 2), load(n), response(n), wave
  integer :: i, lower

  exact = [(2 - 2 * cos(i * pi / (n + 1)), i = 1, n)]
  lower = count(exact < drive)
  call check(c_null_ptr, rfddes_create(solver))
  call set_stiffness(1.0_c_double)

  call check(solver, rfddes_count_below(solver, size(edges), edges, counts))
  print '(a, 4i5)', "Modes below each edge: ", counts
  call require(all(counts == [(count(exact < edges(i)), i = 1, size(edges))]), "A count")

  call check(solver, rfddes_solve_below(solver, drive, 2))
  call check(solver, rfddes_get_values(solver, below))
  call check(solver, rfddes_solve_above(solver, drive, 2))
  call check(solver, rfddes_get_values(solver, above))
  call check(solver, rfddes_get_vectors(solver, modes))
  print '(a, 4f14.10)', "Resonances around the drive: ", below, above
  call require(all(abs([below, above] / exact(lower - 1:lower + 2) - 1) < 1e-9), "A resonance")

  ! A force on the last mass sets up a standing wave.
  load = 0
  load(n) = 1
  call check(solver, rfddes_solve_shifted(solver, drive, 1, load, response, 0))
  wave = acos(1 - drive / 2)
  call require(all(abs(response - [(sin(i * wave) / sin((n + 1) * wave), i = 1, n)]) < 1e-9), "The response")
  call rfddes_destroy(solver)

  ! A solver starts from its own last answer by itself. Another one can be given those modes.
  call check(c_null_ptr, rfddes_create(solver))
  call set_stiffness(1.001_c_double)
  call check(solver, rfddes_set_start(solver, 2, modes, 0))
  call check(solver, rfddes_solve_above(solver, 1.001_c_double * drive, 2))
  call check(solver, rfddes_get_values(solver, above))
  call require(all(abs(above / exact(lower + 1:lower + 2) - 1.001_c_double) < 1e-9), "A resonance of the stiffer chain")

  ! The least memory: only the rows of two sensors are kept, and neither the matrix nor the modes exist twice.
  call check(solver, rfddes_set_rows(solver, 2, [n, 7], RFDDES_FROM_ONE))
  call check(solver, rfddes_release_matrices(solver))
  call check(solver, rfddes_solve_above(solver, 1.001_c_double * drive, 2))
  call check(solver, rfddes_take_vectors(solver, sensors))
  call require(all(abs(abs(sensors) - abs(modes([n, 7], :))) < 1e-6), "A mode at the sensors")
  call rfddes_destroy(solver)

contains

  ! The upper triangle. The last row has only its diagonal.
  subroutine set_stiffness(spring)
    real(c_double), intent(in) :: spring
    integer :: row
    call check(solver, rfddes_set_matrix(solver, RFDDES_A, n, n, [(2 * row - 1, row = 1, n), 2 * n], &
                                         [(row, row + 1, row = 1, n - 1), n], &
                                         [(2 * spring, -spring, row = 1, n - 1), 2 * spring], &
                                         RFDDES_FROM_ONE + RFDDES_ONE_TRIANGLE))
  end subroutine

  subroutine check(speaker, status)
    type(c_ptr), intent(in) :: speaker
    integer(c_int), intent(in) :: status
    if (status /= RFDDES_SUCCESS) error stop rfddes_message(speaker)
  end subroutine

  subroutine require(right, what)
    logical, intent(in) :: right
    character(*), intent(in) :: what
    if (.not. right) error stop what // " is wrong."
  end subroutine

end program
