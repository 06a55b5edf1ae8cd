"""Usage: changed_sources.py COMMIT FILE...

Prints those sources among the C and C++ files that clang-tidy must read to see every change since the commit: each
changed source, and for each changed header one source that includes it. It runs at the top of the repository.
"""

import re
import subprocess
import sys
from pathlib import Path


def git(*arguments: str) -> list[Path]:
    output = subprocess.run(["git", *arguments], check=True, capture_output=True, text=True).stdout
    return [Path(name) for name in output.split("\0") if name]


def changed_since(commit: str) -> set[Path]:
    tracked = git("diff", "--name-only", "--no-renames", "--relative", "-z", commit, "--")
    return {*tracked, *git("ls-files", "--others", "--exclude-standard", "-z")}


def included_by(file: Path, headers: list[Path]) -> set[Path]:
    """An include under a condition may not be compiled, so it does not count."""
    found: set[Path] = set()
    depth = 0
    for directive, name in re.findall(r'^#(if|endif|include)(?: ["<](.+)[">])?', file.read_text(), re.MULTILINE):
        depth += {"if": 1, "endif": -1}.get(directive, 0)
        if directive == "include" and depth == 0:
            matches = [header for header in headers if f"/{header}".endswith(f"/{name}")]
            found.update([header for header in matches if header == file.parent / name] or matches)
    return found


def seen_through(source: Path, includes: dict[Path, set[Path]]) -> set[Path]:
    seen: set[Path] = set()
    fresh = {source}
    while fresh:
        seen |= fresh
        fresh = {header for file in fresh for header in includes[file]} - seen
    return seen


def choose(commit: str, sources: list[Path], headers: list[Path]) -> list[Path]:
    try:
        changed = changed_since(commit)
    except (OSError, subprocess.CalledProcessError):
        print(f"clang-tidy reads every source, since git cannot compare with the commit {commit}.", file=sys.stderr)
        return sources
    if any(file.name == ".clang-tidy" for file in changed):
        print(f"clang-tidy reads every source, since its checks have changed since {commit}.", file=sys.stderr)
        return sources
    includes = {file: included_by(file, headers) for file in sources + headers}
    views = {source: seen_through(source, includes) for source in sources}
    chosen = [source for source in sources if source in changed]
    for header in sorted(changed.intersection(headers)):
        includers = [source for source in sources if header in views[source]]
        if not includers:
            print(f"clang-tidy reads every source, since none is known to include {header}.", file=sys.stderr)
            return sources
        if not set(includers).intersection(chosen):
            # Its own source instantiates its templates; and the fewer headers a source has, the sooner it is read.
            chosen.append(min(includers, key=lambda source: (source.stem != header.stem, len(views[source]))))
    print(f"clang-tidy reads {len(chosen)} of {len(sources)} sources, for the changes since {commit}.", file=sys.stderr)
    return chosen


if __name__ == "__main__":
    files = [Path(name) for name in sys.argv[2:]]
    is_header = {file: file.suffix in (".h", ".hpp") for file in files}
    for path in choose(sys.argv[1], [f for f in files if not is_header[f]], [f for f in files if is_header[f]]):
        print(path)
