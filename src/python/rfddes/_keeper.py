"""Usage: python _keeper.py FOLDER CALLER

Waits for the end of the process CALLER, its parent, which may be killed before it can clean up. Then it ends the
process groups whose numbers have come on standard input, and removes the folder.
"""

import os
import select
import shutil
import signal
import sys
import time
from contextlib import suppress

PATIENCE = 5  # Seconds for the launcher to end its ranks.
GLANCE = 0.1  # Seconds between two looks at a process.


def heard_until_end_of(caller: int) -> bytes:
    """A process that the caller has forked may keep the pipe open."""
    heard = b""
    while True:
        if select.select([0], [], [], GLANCE)[0]:
            more = os.read(0, 4096)
            if not more:
                return heard
            heard += more
        elif os.getppid() != caller:
            return heard


def main(folder: str, caller: int) -> None:
    # A batch system sends these to all processes of a job at once.
    for number in (signal.SIGHUP, signal.SIGINT, signal.SIGTERM):
        signal.signal(number, signal.SIG_IGN)
    for group in map(int, heard_until_end_of(caller).split()):
        with suppress(ProcessLookupError):
            os.killpg(group, signal.SIGTERM)
            shutil.rmtree(folder, ignore_errors=True)
            for _ in range(round(PATIENCE / GLANCE)):
                time.sleep(GLANCE)
                os.killpg(group, 0)
            os.killpg(group, signal.SIGKILL)
    shutil.rmtree(folder, ignore_errors=True)


if __name__ == "__main__":
    main(sys.argv[1], int(sys.argv[2]))
