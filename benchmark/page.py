"""Rewrites the measured parts of a page in doc/, each of which stands between two comments with its name."""

import argparse
import re
import tempfile
from pathlib import Path
from typing import Any, Callable, Iterable, Mapping

import matplotlib
from matplotlib.figure import Figure

from solvers import Solvers

DOC = Path(__file__).resolve().parent.parent / "doc"
Section = Callable[[Solvers], str]


def table(header: Iterable[Any], rows: Iterable[Iterable[Any]]) -> str:
    lines = [list(header)]
    lines += [["---"] * len(lines[0]), *map(list, rows)]
    return "\n".join("| " + " | ".join(map(str, line)) + " |" for line in lines)


def picture(figure: Figure, name: str, description: str) -> str:
    """Saves the figure, and returns the Markdown that shows it."""
    (DOC / "figures").mkdir(exist_ok=True)
    with matplotlib.rc_context({"svg.fonttype": "none", "svg.hashsalt": name}):
        figure.savefig(DOC / "figures" / f"{name}.svg", metadata={"Date": None, "Creator": None})
    return f"![{description}](figures/{name}.svg)"


def parser(sections: Iterable[str]) -> argparse.ArgumentParser:
    result = argparse.ArgumentParser(prog="benchmark/run PAGE")
    result.add_argument("sections", nargs="*", help=f"any of: {', '.join(sections)}; by default all")
    return result


def update(page: str, sections: Mapping[str, Section], chosen: list[str]) -> None:
    if unknown := set(chosen) - set(sections):
        raise SystemExit(f"There is no section {unknown.pop()}. Choose from: {', '.join(sections)}.")
    # In memory, so that writing eigenvectors does not measure the disk.
    with tempfile.TemporaryDirectory(dir="/dev/shm") as scratch:
        solvers = Solvers(Path(scratch))
        for name in chosen or sections:
            print(name, flush=True)
            content = sections[name](solvers)
            print(content, flush=True)
            pattern = re.compile(f"(<!-- {name} -->\n).*?(<!-- /{name} -->)", re.DOTALL)
            text, found = pattern.subn(lambda match: f"{match[1]}\n{content}\n\n{match[2]}", (DOC / page).read_text())
            if found != 1:
                raise SystemExit(f"doc/{page} has lost the comments around its section {name}.")
            (DOC / page).write_text(text)
