# shellcheck shell=bash
# The Debian packages that the project needs, and their installation.

# What Trilinos and RFDDES are built on.
install_library_packages() {
  install_packages g++ cmake ninja-build libopenmpi-dev openmpi-bin libopenblas-dev \
    libmumps-dev libsuperlu-dist-dev libmetis-dev libptscotch-dev libscotch-dev zlib1g-dev "$@"
}

install_build_packages() {
  # The headers of the first set include those of the second, but Debian does not record it.
  install_library_packages libtrilinos-{amesos2,anasazi,belos,kokkos,kokkos-kernels,teuchos,tpetra,trilinosss,zoltan2}-dev \
    libtrilinos-{epetra,epetraext,rtop,thyra,xpetra,zoltan}-dev "$@"
}

install_test_packages() {
  # cpack needs dpkg-dev and file. A benchmark races Tacho, which is part of ShyLU.
  install_build_packages libgtest-dev libtrilinos-shylu-dev git dpkg-dev file gfortran calculix-ccx doxygen \
    python3-scipy python3-mpi4py python3-vtk9 pkgconf {libslepc-{real,complex}-dev,python3-slepc4py-{real,complex}} "$@"
}

install_lint_packages() {
  install_test_packages clang clang-format clang-tidy flake8 mypy shellcheck
}

# The address and the suite of each of Debian's own archives that apt knows on this machine.
debian_mirrors() {
  local mirrors
  # shellcheck disable=SC2016 # apt expands them.
  mirrors=$(apt-get indextargets --format '$(REPO_URI) $(RELEASE)' 'Identifier: Packages' 'Label: Debian' | sort -u)
  if [[ -z $mirrors ]]; then
    echo "apt knows no Debian archive. On Debian, run apt-get update first." >&2
    return 1
  fi
  echo "$mirrors"
}

# Installs those of the named packages that are missing. Everything it prints goes to standard error.
install_packages() {
  if ! command -v dpkg-query >/dev/null; then
    echo "This is not Debian, so nothing is installed. The equivalents of these packages are needed: $*" >&2
    return
  fi

  local installed package missing=() as_root=()
  installed=$(dpkg-query --show --showformat='${db:Status-Status}:${Package} ')
  for package in "$@"; do
    [[ " $installed" == *" installed:$package "* ]] || missing+=("$package")
  done
  ((${#missing[@]} > 0)) || return 0

  if ((EUID != 0)); then
    if ! command -v sudo >/dev/null; then
      echo "Packages are missing, and there is no sudo. As root, run:" >&2
      echo "  apt-get update && apt-get install --no-install-recommends ${missing[*]}" >&2
      return 1
    fi
    as_root=(sudo)
  fi
  echo "Installing with apt-get: ${missing[*]}" >&2
  # One unreachable source fails the update, though the others may well have every package.
  "${as_root[@]}" apt-get -qq update </dev/null >&2 || echo "Going on with the package lists at hand." >&2
  "${as_root[@]}" env DEBIAN_FRONTEND=noninteractive \
    apt-get -q install --yes --no-install-recommends "${missing[@]}" </dev/null >&2
}
