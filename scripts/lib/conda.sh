# shellcheck shell=bash
# Environments of conda-forge's packages. Everything printed goes to standard error.

# Prints the first of micromamba, mamba and conda that is installed. In a shell they are often functions, which leave
# the program's path in a variable.
conda_tool() {
  local tool
  for tool in micromamba "${MAMBA_EXE:-}" mamba "${CONDA_EXE:-}" conda; do
    if type -P "$tool"; then return; fi
  done
  return 1
}

advise_conda() {
  echo "RFDDES can take all that it needs from conda-forge, but none of micromamba, mamba and conda is on the PATH." \
    "Install one of them, for example with Miniforge." >&2
}

# in_conda <arguments>. Runs that tool without questions.
in_conda() {
  local tool
  tool=$(conda_tool) || { advise_conda && return 1; }
  CONDA_ALWAYS_YES=true MAMBA_ALWAYS_YES=true "$tool" "$@" </dev/null >&2
}

# make_environment <prefix> <file>. Keeps one that was made whole from the same file, and else starts anew.
make_environment() {
  if cmp --silent "$2" "$1/made-from.yml"; then return; fi
  echo "Installing from conda-forge into $1: the packages of $2" >&2
  rm -rf "$1"
  in_conda env create --prefix "$1" --file "$2" || return
  cp "$2" "$1/made-from.yml"
}

# activate_environment <prefix>. What each of the tools does, for this shell.
activate_environment() {
  local hook options=$-
  export CONDA_PREFIX=$1 PATH=$1/bin:$PATH
  # The hooks read variables that are not set, and run commands that may fail.
  set +eu
  for hook in "$1"/etc/conda/activate.d/*.sh; do
    # shellcheck source=/dev/null
    if [[ -f $hook ]]; then source "$hook" >&2 || true; fi
  done
  [[ $options != *e* ]] || set -e
  [[ $options != *u* ]] || set -u
}
