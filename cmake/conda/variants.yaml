# The oldest C library on which the package runs. rattler-build reads this beside the recipe.
c_stdlib:
  - sysroot
c_stdlib_version:
  - "2.28"
