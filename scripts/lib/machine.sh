# shellcheck shell=bash
# What this machine, or the container on it, has to offer.

# Hardware threads that this process may use.
usable_threads() {
  local threads quota period
  # nproc would answer with the OpenMP settings.
  threads=$(env -u OMP_NUM_THREADS -u OMP_THREAD_LIMIT nproc)
  if [[ -r /sys/fs/cgroup/cpu.max ]] && read -r quota period </sys/fs/cgroup/cpu.max && [[ $quota != max ]]; then
    quota=$(((quota + period - 1) / period))
    threads=$((quota < threads ? quota : threads))
  fi
  echo "$threads"
}

# Cores that this process may use. Two ranks on one core would share its floating-point units.
usable_cores() {
  local threads cores
  threads=$(usable_threads)
  cores=$(sort -u /sys/devices/system/cpu/cpu*/topology/thread_siblings_list 2>/dev/null | wc -l) || cores=0
  echo $((cores > 0 && cores < threads ? cores : threads))
}

available_mebibytes() {
  local available limit
  available=$(awk '/^MemAvailable:/ { print int($2 / 1024) }' /proc/meminfo)
  if [[ -r /sys/fs/cgroup/memory.max ]] && read -r limit </sys/fs/cgroup/memory.max && [[ $limit != max ]]; then
    limit=$((limit / 1024 / 1024))
    available=$((limit < available ? limit : available))
  fi
  echo "$available"
}

# How many compilers can run at once. One that reads Zoltan2 or Tpetra needs up to 2 GiB.
compile_jobs() {
  local threads fitting
  threads=$(usable_threads)
  fitting=$(($(available_mebibytes) / 2048))
  echo $((fitting < 1 ? 1 : fitting < threads ? fitting : threads))
}

# The OpenBLAS kernels for this processor; empty if it predates AVX2 or is no x86.
openblas_core_type() {
  if has_processor_flags avx512f avx512bw avx512dq avx512vl; then
    echo SkylakeX
  elif has_processor_flags avx2 fma; then
    echo Haswell
  fi
}

has_processor_flags() {
  local flag
  for flag in "$@"; do
    grep -qE "^flags.* $flag( |\$)" /proc/cpuinfo || return 1
  done
}
