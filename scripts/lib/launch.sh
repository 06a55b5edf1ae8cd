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
