# shellcheck shell=bash
# The environment for MPI programs on this one machine. It needs machine.sh, and leaves alone what the user has set.

prepare_launch() {
  local core_type
  # OpenBLAS 0.3.21 runs SSE3 kernels, six times slower, on processors newer than itself.
  core_type=$(openblas_core_type)
  if [[ ! -v OPENBLAS_CORETYPE && -n $core_type ]]; then export OPENBLAS_CORETYPE=$core_type; fi
  # The ranks already fill the cores.
  export OPENBLAS_NUM_THREADS=${OPENBLAS_NUM_THREADS:-1}
  # All ranks share this machine, so probing for networks only delays the start.
  export OMPI_MCA_pml=${OMPI_MCA_pml:-ob1} OMPI_MCA_btl=${OMPI_MCA_btl:-self,vader}
  # Containers run as root, and commonly forbid one process to read the memory of another.
  export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  export OMPI_MCA_btl_vader_single_copy_mechanism=${OMPI_MCA_btl_vader_single_copy_mechanism:-none}
}

# share_cores <ranks>. Lets any MPI start so many ranks, unbound, with the cores that are left over as threads.
share_cores() {
  local cores
  cores=$(usable_cores)
  # The program would share them out by itself, but it knows neither a container's quota nor hyperthreads.
  export OMP_NUM_THREADS=${OMP_NUM_THREADS:-$(($1 < cores ? cores / $1 : 1))} OMP_PROC_BIND=${OMP_PROC_BIND:-false}
  # For Open MPI before version 5, and since. MPICH needs neither.
  export OMPI_MCA_rmaps_base_oversubscribe=1 OMPI_MCA_hwloc_base_binding_policy=none
  export PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe PRTE_MCA_hwloc_default_binding_policy=none
  export PMIX_MCA_mca_base_suppress_deprecated_warning=1
  # A rank that spins while it waits starves the one it shares a core with.
  if (($1 > cores)); then
    export OMPI_MCA_mpi_yield_when_idle=1 MPIR_CVAR_ENABLE_HEAVY_YIELD=1 MPIR_CVAR_DEVICE_COLLECTIVES=none
  fi
}
