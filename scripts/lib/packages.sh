# shellcheck shell=bash
# The Debian packages that the project needs, and their installation.

install_build_packages() {
  # Zoltan2's headers include those of Xpetra and Zoltan, and Amesos2's those of Epetra, but Debian does not record it.
  install_packages g++ cmake ninja-build libopenmpi-dev openmpi-bin libopenblas-dev \
    libmumps-dev libmetis-dev libptscotch-dev libscotch-dev zlib1g-dev \
    libtrilinos-{amesos2,anasazi,belos,epetra,kokkos,kokkos-kernels,teuchos,tpetra,trilinosss,xpetra,zoltan,zoltan2}-dev "$@"
}

install_test_packages() {
  install_build_packages libgtest-dev "$@"
}

install_lint_packages() {
  install_test_packages clang clang-format clang-tidy mypy shellcheck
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
