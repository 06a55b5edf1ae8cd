#!/usr/bin/env bash
# The number of threads changes no bit of an answer, which a race would.
# shellcheck source-path=SCRIPTDIR
source "$(dirname "$0")/harness.sh"

tridiagonal 5 2 -1 >small.mtx
OMP_NUM_THREADS=3 expect 0 solve small.mtx --smallest 1 --report report.json
if grep -qE '"Threads": *1\b' report.json; then skip "This Kokkos has no threads."; fi

awk -v nx=150 -v ny=140 'BEGIN {
  print "%%MatrixMarket matrix coordinate real symmetric"
  print nx * ny, nx * ny, 3 * nx * ny - nx - ny
  for (i = 1; i <= nx * ny; i++) {
    print i, i, 4
    if (i % nx > 0) print i + 1, i, -1
    if (i + nx <= nx * ny) print i + nx, i, -1
  }
}' >grid.mtx
echo '<ParameterList><Parameter name="Subdomains" type="int" value="12"/></ParameterList>' >parts.xml

for method in rf-ddes shift-invert; do
  for threads in 1 3; do
    OMP_NUM_THREADS=$threads expect 0 solve grid.mtx --interval 0 0.03 --method $method --params parts.xml \
      --values values$threads --vectors x$threads.npy
  done
  cmp values1 values3 || fail "the values of $method depend on the threads"
  cmp x1.npy x3.npy || fail "the vectors of $method depend on the threads"
done
