"""Usage: tidy_together.py BUILD JOBS SOURCE...

Runs clang-tidy on the sources, with the compile commands in the folder BUILD. It spends most of its time in the headers
of the libraries, so the sources of a folder are read as one unit wherever they compile together.
"""

import json
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

# The checks for unused declarations of these kinds look at the main file only.
NEEDS_MAIN_FILE = re.compile(r"^\s*(using (?!namespace)[\w:]+::\w+;|namespace \w+ =)", re.MULTILINE)
# Compiling is all that is wanted, but clang-tidy refuses to run without a check.
CHEAPEST_CHECK = "--checks=-*,misc-unused-alias-decls"


def tidy(build: Path, unit: list[Path], *options: str) -> subprocess.CompletedProcess[str]:
    *included, main = unit
    with tempfile.NamedTemporaryFile("w", suffix=".h") as others:
        others.writelines(f'#include "{source}"  // NOLINT(bugprone-suspicious-include)\n' for source in included)
        others.flush()
        command = ["clang-tidy", "-p", str(build), "--quiet", *options, str(main)]
        command += [f"--extra-arg={word}" for word in ("-w", "-include", others.name)]
        return subprocess.run(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True)


def alike(build: Path, sources: list[Path]) -> list[list[Path]]:
    """Sources of one folder have the same checks. They must also have the same flags."""
    entries = json.loads((build / "compile_commands.json").read_text())
    flags = {Path(entry["file"]).resolve(): entry["command"].partition(" -o ")[0] for entry in entries}
    groups: dict[object, list[Path]] = defaultdict(list)
    for source in sources:
        is_alone = source not in flags or NEEDS_MAIN_FILE.search(source.read_text())
        groups[source if is_alone else (source.parent, flags[source])].append(source)
    return list(groups.values())


def units_of(build: Path, group: list[Path]) -> list[list[Path]]:
    """Sources whose private names clash with those of an earlier one go to another unit."""
    if len(group) == 1 or (trial := tidy(build, group, CHEAPEST_CHECK, "--extra-arg=-ferror-limit=0")).returncode == 0:
        return [group]
    blamed = {Path(name).resolve() for name in re.findall(r"^(.+?):\d+:\d+: error: ", trial.stdout, re.MULTILINE)}
    moved = [source for source in group[1:] if source in blamed] or group[len(group) // 2:]
    return units_of(build, [source for source in group if source not in moved]) + units_of(build, moved)


def passes(build: Path, group: list[Path]) -> bool:
    failures = [run.stdout for unit in units_of(build, group) if (run := tidy(build, unit)).returncode != 0]
    print(*failures, sep="", end="", flush=True)
    return not failures


def main(build: Path, jobs: int, sources: list[Path]) -> int:
    largest_first = sorted(alike(build, sources), key=len, reverse=True)
    with ThreadPoolExecutor(jobs) as pool:
        outcomes = list(pool.map(lambda group: passes(build, group), largest_first))
    return 0 if all(outcomes) else 1


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1]), int(sys.argv[2]), [Path(name).resolve() for name in sys.argv[3:]]))
