! The Fortran binding of rfddes.h, which describes each function. Compile it with your program, and link rfddes_c.
!
! A solver is a type(c_ptr), and a communicator is MPI's integer handle. Values and vectors are arrays of
! real(c_double) or of complex(c_double_complex). rfddes_set() takes a parameter of any type, and the
! functions rfddes_raw_* are the C ones behind those that take or return text.
module rfddes
  use, intrinsic :: iso_c_binding
  implicit none
  private :: from_c
  private :: set_real, set_integer, set_logical, set_string

  integer(c_int), parameter :: RFDDES_SUCCESS = 0, RFDDES_FAILURE = 1, RFDDES_BAD_INPUT = 2, RFDDES_UNCONVERGED = 3
  integer(c_int), parameter :: RFDDES_NO_MEMORY = 4, RFDDES_STOPPED = 5
  integer(c_int), parameter :: RFDDES_A = 0, RFDDES_M = 1, RFDDES_WORLD = -1
  integer(c_int), parameter :: RFDDES_COLUMNS = 1, RFDDES_FROM_ONE = 2, RFDDES_ONE_TRIANGLE = 4, RFDDES_COMPLEX = 8

  interface rfddes_set
    module procedure set_real, set_integer, set_logical, set_string
  end interface

  interface
    integer(c_int) function rfddes_create(solver) bind(c)
      import
      type(c_ptr), intent(out) :: solver
    end function

    integer(c_int) function rfddes_create_distributed(solver, comm) bind(c)
      import
      type(c_ptr), intent(out) :: solver
      integer(c_int), value :: comm
    end function

    subroutine rfddes_destroy(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end subroutine

    integer(c_int) function rfddes_set_matrix(solver, which, size, count, starts, indices, values, layout) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: which, size, count
      integer(c_int), intent(in) :: starts(*), indices(*)
      type(*), intent(in) :: values(*)
      integer(c_int), value :: layout
    end function

    integer(c_int) function rfddes_set_auxiliary(solver, count, vectors, layout) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      type(*), intent(in) :: vectors(*)
      integer(c_int), value :: layout
    end function

    integer(c_int) function rfddes_set_start(solver, count, vectors, layout) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      type(*), intent(in) :: vectors(*)
      integer(c_int), value :: layout
    end function

    integer(c_int) function rfddes_set_rows(solver, count, rows, layout) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      integer(c_int), intent(in) :: rows(*)
      integer(c_int), value :: layout
    end function

    integer(c_int) function rfddes_release_matrices(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int) function rfddes_reset_parameters(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int) function rfddes_set_progress(solver, progress, context) bind(c)
      import
      type(c_ptr), value :: solver
      type(c_funptr), value :: progress
      type(c_ptr), value :: context
    end function

    integer(c_int) function rfddes_solve(solver, lower, upper) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: lower, upper
    end function

    integer(c_int) function rfddes_solve_smallest(solver, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
    end function

    integer(c_int) function rfddes_solve_nearest(solver, target, count) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: target
      integer(c_int), value :: count
    end function

    integer(c_int) function rfddes_solve_above(solver, shift, count) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: shift
      integer(c_int), value :: count
    end function

    integer(c_int) function rfddes_solve_below(solver, shift, count) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: shift
      integer(c_int), value :: count
    end function

    integer(c_int) function rfddes_solve_which(solver, count) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
    end function

    integer(c_int) function rfddes_count(solver, lower, upper, count) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: lower, upper
      integer(c_int), intent(out) :: count
    end function

    integer(c_int) function rfddes_count_below(solver, count, shifts, counts) bind(c)
      import
      type(c_ptr), value :: solver
      integer(c_int), value :: count
      real(c_double), intent(in) :: shifts(*)
      integer(c_int), intent(out) :: counts(*)
    end function

    integer(c_int) function rfddes_solve_shifted(solver, shift, count, loads, solutions, layout) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), value :: shift
      integer(c_int), value :: count
      type(*), intent(in) :: loads(*)
      type(*) :: solutions(*)
      integer(c_int), value :: layout
    end function

    integer(c_int) function rfddes_pairs(solver) bind(c)
      import
      type(c_ptr), value :: solver
    end function

    integer(c_int) function rfddes_get_values(solver, values) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: values(*)
    end function

    integer(c_int) function rfddes_get_residuals(solver, residuals) bind(c)
      import
      type(c_ptr), value :: solver
      real(c_double), intent(out) :: residuals(*)
    end function

    integer(c_int) function rfddes_get_vectors(solver, vectors) bind(c)
      import
      type(c_ptr), value :: solver
      type(*) :: vectors(*)
    end function

    integer(c_int) function rfddes_take_vectors(solver, vectors) bind(c)
      import
      type(c_ptr), value :: solver
      type(*) :: vectors(*)
    end function

    integer(c_int) function rfddes_raw_set_real(solver, name, value) bind(c, name="rfddes_set_real")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      real(c_double), value :: value
    end function

    integer(c_int) function rfddes_raw_set_integer(solver, name, value) bind(c, name="rfddes_set_integer")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*)
      integer(c_int), value :: value
    end function

    integer(c_int) function rfddes_raw_set_string(solver, name, value) bind(c, name="rfddes_set_string")
      import
      type(c_ptr), value :: solver
      character(kind=c_char), intent(in) :: name(*), value(*)
    end function

    type(c_ptr) function rfddes_raw_message(solver) bind(c, name="rfddes_message")
      import
      type(c_ptr), value :: solver
    end function

    type(c_ptr) function rfddes_raw_report(solver) bind(c, name="rfddes_report")
      import
      type(c_ptr), value :: solver
    end function

    integer(c_size_t) function rfddes_raw_length(text) bind(c, name="strlen")
      import
      type(c_ptr), value :: text
    end function
  end interface

contains

  integer(c_int) function set_real(solver, name, value)
    type(c_ptr), intent(in) :: solver
    character(*), intent(in) :: name
    real(c_double), intent(in) :: value
    set_real = rfddes_raw_set_real(solver, trim(name) // c_null_char, value)
  end function

  integer(c_int) function set_integer(solver, name, value)
    type(c_ptr), intent(in) :: solver
    character(*), intent(in) :: name
    integer(c_int), intent(in) :: value
    set_integer = rfddes_raw_set_integer(solver, trim(name) // c_null_char, value)
  end function

  integer(c_int) function set_logical(solver, name, value)
    type(c_ptr), intent(in) :: solver
    character(*), intent(in) :: name
    logical, intent(in) :: value
    set_logical = rfddes_raw_set_integer(solver, trim(name) // c_null_char, merge(1_c_int, 0_c_int, value))
  end function

  integer(c_int) function set_string(solver, name, value)
    type(c_ptr), intent(in) :: solver
    character(*), intent(in) :: name
    character(*), intent(in) :: value
    set_string = rfddes_raw_set_string(solver, trim(name) // c_null_char, trim(value) // c_null_char)
  end function

  function rfddes_message(solver) result(text)
    type(c_ptr), intent(in) :: solver
    character(:), allocatable :: text
    text = from_c(rfddes_raw_message(solver))
  end function

  function rfddes_report(solver) result(text)
    type(c_ptr), intent(in) :: solver
    character(:), allocatable :: text
    text = from_c(rfddes_raw_report(solver))
  end function

  function from_c(address) result(text)
    type(c_ptr), intent(in) :: address
    character(:), allocatable :: text
    character(kind=c_char), pointer :: letters(:)
    call c_f_pointer(address, letters, [rfddes_raw_length(address)])
    allocate(character(size(letters)) :: text)
    text = transfer(letters, text)
  end function

end module
