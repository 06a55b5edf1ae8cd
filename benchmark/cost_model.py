"""The weak-scaling table of doc/performance.md: what the solver counts, beside the cost model."""

from math import log2, sqrt
from typing import Any

import page
from pencils import grid
from solvers import Solvers

# Ranks, unknowns on each, and pairs. The last two runs test how the model depends on those.
RUNS = [*((2**level, 20000, 100) for level in range(1, 7)), (8, 20000, 300), (8, 100000, 100)]


def modelled(n: int, k: int, ranks: int, subdomains: int) -> tuple[float, float, float, float]:
    """The flops, bytes of memory, messages and bytes sent of the busiest rank, in the symbols of the page."""
    b, v = n / ranks, 1.5 * k + 140
    flops = 10 * b * (100 + 8 * k / subdomains) ** 2 + 320 * n**1.5 / ranks + 42 * k * b * log2(n) + 35 * v**3
    memory = 6e7 + 1.3e7 * sqrt(ranks) + 10.5 * b * k + 80 * b * log2(n)
    messages = (k + 220) * (3.9 * sqrt(ranks) - 2.8)
    sent = 4 * b * k * (1 - 1 / ranks) + 1000 * b * (sqrt(ranks) - 1) + 100 * v * sqrt(b) * log2(ranks)
    return flops, memory, messages, sent


def row(report: dict[str, Any]) -> list[Any]:
    statistics = report["statistics"]
    n, k, ranks = report["size"], report["count"], report["ranks"]
    flops, memory = statistics["Most Flops"], report["peak_memory_bytes"]
    counted = flops, memory, statistics["Most Messages Sent"], statistics["Most Bytes Sent"]
    model = modelled(n, k, ranks, report["parameters"]["Subdomains"])
    formats = (1e9, ".1f"), (1e6, ".0f"), (1, ".0f"), (1e6, ".0f")
    cells = [f"{a / unit:{form}} ({b / unit:{form}})" for a, b, (unit, form) in zip(counted, model, formats)]
    balance = flops / statistics["Median Flops"]
    return [ranks, f"{n:,}", k, f"{statistics['Schur Solver Size']:,}", f"{balance:.2f}", *cells]


def cost_model(solvers: Solvers) -> str:
    rows = []
    for ranks, each, count in RUNS:
        side = round(sqrt(ranks * each))
        case = grid("grid", (side, side), count)
        rows.append(row(solvers.rfddes(case, {"Method": "rf-ddes", "Slice Groups": 1}, ranks).report))
    header = ["P", "n", "k", "Between ranks", "Balance", "GFlop", "Memory, MB", "Messages", "MB sent"]
    return page.table(header, rows)
