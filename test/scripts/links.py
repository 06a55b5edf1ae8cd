"""Usage: links.py <source folder>. Every link in the README and doc/ leads to a file, and to a heading in it."""

import re
import sys
from pathlib import Path


def prose(page):
    return re.sub(r"^```.*?^```", "", page.read_text(), flags=re.DOTALL | re.MULTILINE)


def anchors(page):
    headings = re.findall(r"^#+ (.*)", prose(page), re.MULTILINE)
    return {re.sub(r"[^\w -]", "", heading.lower()).replace(" ", "-") for heading in headings}


def faults(root):
    pages = sorted(root.glob("doc/*.md"))
    index = (root / "README.md").read_text()
    yield from (f"README.md does not list {page.name}" for page in pages if f"(doc/{page.name})" not in index)
    for page in [root / "README.md", *pages]:
        for link in re.findall(r"\]\(([^)]+)\)", prose(page)):
            name, _, anchor = link.partition("#")
            target = page.parent / name if name else page
            if not target.exists() or (anchor and anchor not in anchors(target)):
                yield f"{page.name}: {link} leads nowhere"


sys.exit("\n".join(faults(Path(sys.argv[1]))) or None)
