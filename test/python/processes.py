"""Finds the processes that the module has started for a test."""

import os
import tempfile
import time
import unittest
from contextlib import suppress
from pathlib import Path
from unittest import mock


class WithFolder(unittest.TestCase):
    """The module's temporary files go to a folder of the test's own, which the commands of its processes name."""

    def setUp(self) -> None:
        self.folder = self.enterContext(tempfile.TemporaryDirectory())
        self.enterContext(mock.patch.object(tempfile, "tempdir", self.folder))

    def processes(self) -> dict[int, list[str]]:
        found = {}
        for path in Path("/proc").glob("[0-9]*/cmdline"):
            with suppress(OSError):
                words = os.fsdecode(path.read_bytes()).split("\0")
                if any(word.startswith(f"{self.folder}/rfddes-") for word in words):
                    found[int(path.parent.name)] = words
        return found

    def workers(self) -> list[int]:
        return sorted(number for number, words in self.processes().items() if words[1:3] == ["-m", "rfddes._worker"])

    def leftovers(self) -> list[object]:
        return [*self.processes().values(), *os.listdir(self.folder)]

    def assert_nothing_stays(self) -> None:
        deadline = time.monotonic() + 30
        while self.leftovers() and time.monotonic() < deadline:
            time.sleep(0.05)
        self.assertEqual(self.leftovers(), [])
