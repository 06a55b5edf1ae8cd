"""The table of doc/performance.md on models of industrial size. Each case fills its own row."""

import argparse
import json
import os
import re
import subprocess
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import Any, Iterator

import numpy as np

import page
from large_models import Structure, barrel, block
from solvers import BUILD, mpiexec

HEADER = ["Case", "Unknowns", "Pairs", "Seconds", "Peak GiB", "Planned GiB", "GiB written", "GiB read"]
# The factor has about 3.4e9 entries, and the eigenvalue after the last wanted one is 3% higher.
BLOCK_CELLS, BLOCK_LENGTHS, BLOCK_MODES = (210, 168, 18), (2.1, 1.68, 0.18), 50
BARREL_CELLS, BARREL_LENGTHS, BARREL_MODES = (500, 400), (5.0, 4.0), 3000
KEPT_NODES = 100
DROP_SECONDS = 0.2  # Between two rounds of dropping pages.

Report = dict[str, Any]


def descendants(root: int) -> Iterator[int]:
    for listing in Path(f"/proc/{root}/task").glob("*/children"):
        for child in map(int, listing.read_text().split()):
            yield child
            yield from descendants(child)


def drop_cached_pages(launcher: int, scratch: Path) -> None:
    """Of the files without a name that the ranks under this launcher have open in the scratch folder."""
    for rank in descendants(launcher):
        for link in Path(f"/proc/{rank}/fd").iterdir():
            with suppress(FileNotFoundError):  # It has been closed meanwhile.
                target = os.readlink(link)
                if target.endswith(" (deleted)") and Path(target).is_relative_to(scratch):
                    with open(link, "rb") as file:
                        os.fdatasync(file.fileno())
                        os.posix_fadvise(file.fileno(), 0, 0, os.POSIX_FADV_DONTNEED)


def solve(words: list[Any], options: argparse.Namespace, is_measured: bool = True) -> Report:
    """The report of the program, with the seconds of the whole process as `wall`."""
    with tempfile.TemporaryDirectory(dir=options.folder) as name:
        report, scratch = Path(name, "report.json"), Path(name, "scratch").resolve()
        scratch.mkdir()
        command = [*mpiexec(options.ranks, bind=False), BUILD / "bin/rfddes"]
        command += ["solve", *words, "--scratch", scratch, "--report", report, "--values", Path(name, "values")]
        command += ["--vectors", Path(name, "vectors.npy")] if is_measured else ["--values-only", "--quiet"]
        command += ["--memory", options.memory] if is_measured and options.memory else []
        start = time.perf_counter()
        with subprocess.Popen(list(map(str, command)), stdin=subprocess.DEVNULL) as run:
            while is_measured and options.uncached and run.poll() is None:
                with suppress(FileNotFoundError, ProcessLookupError, PermissionError):  # A rank is ending.
                    drop_cached_pages(run.pid, scratch)
                time.sleep(DROP_SECONDS)
        if run.returncode != 0:
            raise SystemExit(f"rfddes ended with status {run.returncode}.")
        return {**json.loads(report.read_text()), "wall": time.perf_counter() - start}


def scaled(cells: tuple[int, ...], scale: float) -> tuple[int, ...]:
    return tuple(max(2, round(count * scale)) for count in cells)


def upper_end(options: argparse.Namespace) -> float:
    """The middle of the gap after the wanted modes of the block, from two coarse meshes and an error of order h²."""
    scales = (options.scale,) if options.scale <= 1 / 3 else (1 / 6, 1 / 3)
    spectra = []
    for scale in scales:
        files = block(scaled(BLOCK_CELLS, scale), BLOCK_LENGTHS).files(options.folder)
        spectra.append(np.array(solve([*files, "--smallest", BLOCK_MODES + 1], options, False)["eigenvalues"]))
    expected = spectra[-1]
    if len(scales) == 2:
        coarse, fine, wanted = np.array([*scales, options.scale]) ** -2.0
        expected = expected + (spectra[1] - spectra[0]) * (wanted - fine) / (fine - coarse)
    print(f"The gap after mode {BLOCK_MODES} should be from {expected[-2]:.5g} to {expected[-1]:.5g}.", flush=True)
    return float(expected[-2:].mean())


def solid(options: argparse.Namespace) -> tuple[str, Report]:
    upper = upper_end(options)
    files = block(scaled(BLOCK_CELLS, options.scale), BLOCK_LENGTHS).files(options.folder)
    return "Steel block, lowest modes", solve([*files, "--interval", 0, upper], options)


def node_list(structure: Structure, folder: Path) -> Path:
    path = folder / f"{structure.name}-{structure.nodes}.nodes"
    chosen = np.random.default_rng(0).choice(structure.nodes, min(KEPT_NODES, structure.nodes), replace=False)
    np.savetxt(path, chosen + 1, "%d")
    return path


def shell(options: argparse.Namespace) -> tuple[str, Report]:
    structure = barrel(scaled(BARREL_CELLS, options.scale), BARREL_LENGTHS, radius=2.0, thickness=0.005)
    words = [*structure.files(options.folder), "--smallest", max(1, round(BARREL_MODES * options.scale**2))]
    words += ["--tol", 1e-3, "--nodes", node_list(structure, options.folder)]
    return f"Cylindrical shell, `--tol 1e-3`, at {KEPT_NODES} nodes", solve(words, options)


def given(options: argparse.Namespace) -> tuple[str, Report]:
    return options.name or Path(options.words[0]).stem, solve(options.words, options)


def row_of(name: str, report: Report, options: argparse.Namespace) -> list[Any]:
    name += f", `--memory {options.memory:g}`" if options.memory else ""
    name += ", file cache dropped" if options.uncached else ""
    figures = map(report["statistics"].get, ("Planned Memory", "Scratch Bytes Written", "Scratch Bytes Read"))
    gibs = ["" if size is None else f"{size / 2**30:.2f}" for size in (report["peak_memory_bytes"], *figures)]
    return [name, f"{report['size']:,}", f"{report['count']:,}", f"{report['wall']:.0f}", *gibs]


def record(row: list[Any]) -> None:
    """Replaces the row of that name, or adds it."""
    path = page.DOC / "performance.md"
    text = path.read_text()
    section = re.search("<!-- large -->\n(.*?)<!-- /large -->", text, re.DOTALL)
    if section is None:
        raise SystemExit("doc/performance.md has lost the comments around its section large.")
    earlier = [[cell.strip() for cell in line.split("|")[1:-1]] for line in section[1].strip().splitlines()[2:]]
    rows = {cells[0]: cells for cells in (*earlier, row)}
    path.write_text(f"{text[:section.start(1)]}\n{page.table(HEADER, rows.values())}\n\n{text[section.end(1):]}")


def parse() -> argparse.Namespace:
    parser = argparse.ArgumentParser(prog="benchmark/run large", allow_abbrev=False, description=__doc__)
    parser.epilog = "After the case files come the arguments of rfddes solve, as in: files K M --interval 0 1e9"
    parser.add_argument("case", choices=["solid", "shell", "files"])
    parser.add_argument("--scale", type=float, default=1.0, help="of the cells along each edge; below 1 for a trial")
    parser.add_argument("--folder", type=Path, default=BUILD / "large", help="on a disk, for the matrices and scratch")
    parser.add_argument("--ranks", type=int, default=2)
    parser.add_argument("--memory", type=float, help="GiB for each rank")
    parser.add_argument("--uncached", action="store_true", help="keep dropping the scratch files from the file cache")
    parser.add_argument("--name", help="of the row for files; without one, the table is left alone")
    options, words = parser.parse_known_args()
    if (options.case == "files") != bool(words):
        parser.error(f"unexpected {words[0]}" if words else "files needs the arguments of rfddes solve")
    if not options.scale > 0:
        parser.error("--scale must be positive")
    options.words = words
    return options


def main() -> None:
    options = parse()
    options.folder.mkdir(parents=True, exist_ok=True)
    name, report = {"solid": solid, "shell": shell, "files": given}[options.case](options)
    row = row_of(name, report, options)
    print(page.table(HEADER, [row]), flush=True)
    if options.name if options.case == "files" else options.scale >= 1:
        record(row)


if __name__ == "__main__":
    main()
