"""How many processes a problem gets, and the environment that they need."""

import os
import sys
from pathlib import Path

from ._problem import Problem

# A launcher sets these, and a process that inherits them would try to join its job.
LAUNCHER_VARIABLES = ("OMPI_", "PMIX_", "PMI_", "PRTE_", "HYDRA_")
# With these, mpirun would start the ranks through srun, on any node of the allocation.
SLURM_VARIABLES = ("SLURM_",)
# With fewer entries for each, another rank costs more to start and to talk to than it saves.
ENTRIES_FOR_ONE_RANK = 40_000


def read(path: str) -> str:
    try:
        return Path(path).read_text()
    except OSError:
        return ""


def is_launched() -> bool:
    return any(name in os.environ for name in ("OMPI_COMM_WORLD_SIZE", "PMIX_RANK", "PMI_RANK"))


def usable_cores() -> int:
    """The physical cores within the affinity mask and the container's quota."""
    topology = "/sys/devices/system/cpu/cpu{}/topology/thread_siblings_list"
    cores = len({read(topology.format(cpu)) or cpu for cpu in os.sched_getaffinity(0)})
    quota, period = read("/sys/fs/cgroup/cpu.max").split() or ("max", "")
    return cores if quota == "max" else min(cores, -(-int(quota) // int(period)))


def ranks_for(problem: Problem) -> int:
    """Under a launcher the other cores have ranks of their own."""
    return 1 if is_launched() else max(1, min(usable_cores(), len(problem.a.values) // ENTRIES_FOR_ONE_RANK))


def environment(folder: Path, ranks: int) -> dict[str, str]:
    """What the user has set stays as it is."""
    flags = set(read("/proc/cpuinfo").split())
    is_crowded = ranks > usable_cores()
    defaults = {
        # The ranks fill the cores, and share one machine.
        "OPENBLAS_NUM_THREADS": "1",
        "OMP_NUM_THREADS": "1",
        "OMP_PROC_BIND": "false",
        "KOKKOS_DISABLE_WARNINGS": "TRUE",
        "OMPI_MCA_pml": "ob1",
        "OMPI_MCA_btl": "self,vader",
        "UCX_TLS": "self,sysv",
        "OMPI_MCA_mpi_yield_when_idle": str(int(is_crowded)),
        "MPIR_CVAR_ENABLE_HEAVY_YIELD": str(int(is_crowded)),
        "MPIR_CVAR_DEVICE_COLLECTIVES": "none" if is_crowded else "percoll",
        # Open MPI, before version 5 and since, would bind the ranks of all solvers to the same cores, and refuse more
        # ranks than cores. The launchers of other MPIs do neither, and have no such options.
        "OMPI_MCA_hwloc_base_binding_policy": "none",
        "OMPI_MCA_rmaps_base_oversubscribe": "1",
        "PRTE_MCA_hwloc_default_binding_policy": "none",
        "PRTE_MCA_rmaps_default_mapping_policy": ":oversubscribe",
        "PMIX_MCA_mca_base_suppress_deprecated_warning": "1",
        "OMPI_MCA_odls_base_sigkill_timeout": "0",
        # mpirun would keep megabytes of its own in the folder.
        "PMIX_MCA_gds": "hash",
        # Containers run as root, and commonly forbid one process to read the memory of another.
        "OMPI_ALLOW_RUN_AS_ROOT": "1",
        "OMPI_ALLOW_RUN_AS_ROOT_CONFIRM": "1",
        "OMPI_MCA_btl_vader_single_copy_mechanism": "none",
        # Page faults would take a large part of a solve.
        "GLIBC_TUNABLES": "glibc.malloc.hugetlb=1:glibc.malloc.mmap_threshold=33554432"
        ":glibc.malloc.trim_threshold=1073741824",
    }
    # OpenBLAS 0.3.21 runs SSE3 kernels on processors newer than itself.
    if {"avx512f", "avx512bw", "avx512dq", "avx512vl"} <= flags:
        defaults["OPENBLAS_CORETYPE"] = "SkylakeX"
    elif {"avx2", "fma"} <= flags:
        defaults["OPENBLAS_CORETYPE"] = "Haswell"
    dropped = SLURM_VARIABLES + (LAUNCHER_VARIABLES if is_launched() else ())
    own = {name: value for name, value in os.environ.items() if not name.startswith(dropped)}
    # Launchers that share a session directory race to create and to remove it.
    own["TMPDIR"] = own["OMPI_MCA_orte_tmpdir_base"] = str(folder)
    # The ranks start in another folder.
    paths = [*sys.path, str(Path(__file__).parent.parent)]
    own["PYTHONPATH"] = os.pathsep.join(os.path.abspath(path) for path in paths)
    if os.sep in own.get("RFDDES_C_LIBRARY", ""):
        own["RFDDES_C_LIBRARY"] = os.path.abspath(own["RFDDES_C_LIBRARY"])
    return {**defaults, **own}
