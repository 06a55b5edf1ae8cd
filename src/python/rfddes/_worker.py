"""Usage: python -m rfddes._worker FOLDER RANKS ADDRESS

One rank that _launch.py has started. It says which rank it is, and then answers each order with lines of progress and
an Outcome, until the caller hangs up. None only asks whether it is alive. An Error says that it cannot go on.
"""

import os
import socket
import sys
from contextlib import closing, suppress
from dataclasses import replace

from ._jobs import Call, Outcome, perform
from ._native import WORLD, Engine, library
from ._parcel import Parcel, is_own, receive
from ._result import Error, TooLargeError


def check_launcher() -> None:
    """Under the launcher of another MPI, each rank would take itself for the only one."""
    if hasattr(library(), "ompi_mpi_comm_world") != ("OMPI_COMM_WORLD_RANK" in os.environ):
        raise Error(
            "The launcher belongs to another MPI than the one that RFDDES was built on. Put the right mpirun first on "
            "PATH, or pass ranks=1."
        )


def serve(line: socket.socket, parcel: Parcel, rank: int, ranks: int) -> None:
    def answer(engine: Engine) -> Outcome:
        if (order := receive(line)) is None:
            return Outcome()
        outcome = perform(order.share(rank, ranks), engine, lambda text: parcel.pack(text).send(line))
        if rank == 0:
            return outcome
        has_own_rows = not isinstance(order, Call) or order.rows is None
        return replace(outcome, value=None, vectors=outcome.vectors if has_own_rows else None)

    if ranks > 1:
        check_launcher()
    with closing(Engine(WORLD)) as engine:
        while True:
            parcel.pack(answer(engine), is_spent=True).send(line)


def main(ranks: int, address: str) -> None:
    rank = int(os.environ.get("OMPI_COMM_WORLD_RANK", os.environ.get("PMI_RANK", 0))) if ranks > 1 else 0
    with socket.socket(socket.AF_UNIX) as line, closing(Parcel()) as parcel, suppress(ConnectionError):
        line.connect("\0" + address)
        if not is_own(line):
            sys.exit("The caller has gone, and another user has its address.")
        parcel.pack(rank).send(line)
        try:
            serve(line, parcel, rank, ranks)
        except Error as error:
            parcel.pack(error).send(line)
        except MemoryError:
            parcel.pack(TooLargeError("The solver's process ran out of memory.")).send(line)


if __name__ == "__main__":
    main(int(sys.argv[2]), sys.argv[3])
