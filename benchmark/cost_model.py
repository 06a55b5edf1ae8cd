"""The cost model of doc/performance.md, beside what the solver counts."""

from typing import Any

import page
from pencils import grid
from solvers import Solvers


def modelled(report: dict[str, Any]) -> tuple[float, float, float, float]:
    """The flops, bytes of memory, messages and bytes sent of one rank, in the symbols of the page."""
    statistics, parameters = report["statistics"], report["parameters"]
    n, k, ranks = report["size"], report["count"], report["ranks"]
    p, nodes = parameters["Subdomains"], parameters["Quadrature Nodes"]
    factor_flops, factor_entries = statistics["Factor Flops"], statistics["Factor Entries"]
    m, g = statistics["Projected Size"], statistics["Schur Solver Size"]
    d = (m - statistics["Interface Size"]) / p

    flops = (3 + 4 * nodes) * factor_flops + 14 * n * (100 + 8 * k / p) ** 2
    flops += 45 * m * k * min(k, 300) + k * (2 * n * d + 8 * factor_entries)
    memory = 0.16e9 + 8 * (n * k + n * d + 4 * factor_entries) / ranks
    messages = 7 * k / 32 * (10 + 8 * min(ranks - 1, 6) + ranks - 1)
    sent = 8 * n * k * (ranks - 1) / ranks**2 + 8 * g * (3 * k + 192 * nodes) + 288 * k * min(k, 300)
    return flops / ranks, memory, messages, sent


def counted(report: dict[str, Any]) -> tuple[float, float, float, float]:
    statistics = report["statistics"]
    flops = sum(report["flops"].values())
    return flops, report["peak_memory_bytes"], statistics["Most Messages Sent"], statistics["Most Bytes Sent"]


def cost_model(solvers: Solvers) -> str:
    rows = []
    for side, count, all_ranks in ((500, 300, (2, 4, 8, 16)), (707, 150, (2, 8))):
        for ranks in all_ranks:
            case = grid("grid", (side, side), count)
            report = solvers.rfddes(case, {"Method": "rf-ddes", "Slice Groups": 1}, ranks).report
            pairs = zip(counted(report), modelled(report), (1e9, 1e6, 1, 1e6))
            cells = [f"{actual / unit:.0f} ({model / unit:.0f})" for actual, model, unit in pairs]
            rows.append([f"{side}² grid, {report['count']}", ranks, report["statistics"]["Schur Solver Size"], *cells])
    return page.table(["Case", "P", "g", "GFlop", "Memory, MB", "Messages", "MB sent"], rows)
