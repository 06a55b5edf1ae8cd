"""Usage: python -m rfddes._worker FOLDER RANKS

One rank of a solve that _launch.py has started. It prints the progress, and leaves its outcome in the folder.
"""

import os
import pickle
import sys
from dataclasses import replace
from pathlib import Path

import numpy as np

from ._jobs import perform
from ._launch import NO_MEMORY, NO_STORAGE, PROGRESS
from ._native import WORLD


def main(folder: Path, ranks: int) -> None:
    rank = int(os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK", 0))) if ranks > 1 else 0
    job, problem = pickle.loads((folder / f"job{rank}").read_bytes())
    outcome = perform(job, problem, WORLD, lambda line: print(PROGRESS + line, flush=True))
    try:
        if outcome.vectors is not None:
            np.save(folder / f"vectors{rank}.npy", outcome.vectors)
        if rank == 0:
            (folder / "outcome").write_bytes(pickle.dumps(replace(outcome, vectors=None)))
    except OSError:
        sys.exit(NO_STORAGE)


if __name__ == "__main__":
    try:
        main(Path(sys.argv[1]), int(sys.argv[2]))
    except MemoryError:
        sys.exit(NO_MEMORY)
