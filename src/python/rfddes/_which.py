"""The eigenvalues that ARPACK's `which` and `sigma` mean, as jobs.

With a shift, `which` refers to a transformed value w'. Each transformation is monotonic on the line of the eigenvalues
w, closed at infinity and cut at the shift. So the wanted ones follow the shift or the zero of w', on one side of it or
on both, and may go on through infinity.
"""

from dataclasses import dataclass
from functools import partial
from typing import Callable, Optional

import numpy as np
from numpy.typing import NDArray

from ._native import Engine
from ._result import InputError, Result

Values = NDArray[np.float64]
# A run of eigenpairs, and the call that computes so many from its start.
Run = tuple[Result, Callable[[int], Result]]
# Two eigenvalues are equal if they differ by this share of their size: a tenth of the finest accuracy of eigsh().
EQUAL = 1e-12
CLUSTER = 1e-6  # They are well apart if they differ by this share of the largest one.
SCORES: dict[str, Callable[[Values], Values]] = {
    "LM": np.abs,
    "SM": lambda values: -np.abs(values),
    "LA": np.positive,
    "SA": np.negative,
}


def joined(first: Result, second: Result) -> Result:
    values = np.concatenate([first.eigenvalues, second.eigenvalues])
    blocks = [block for block in (first.eigenvectors, second.eigenvectors) if block is not None]
    residuals = np.concatenate([first.residuals, second.residuals])
    both = Result(values, np.hstack(blocks) if blocks else None, residuals, second.report)
    return both.select(np.argsort(values, kind="stable"))


def both_ends(engine: Engine, low: int, high: int) -> Result:
    """Together they are no more than all."""
    if low == 0 or high == 0:
        return engine.smallest(low) if low else engine.which("LR", high)
    bottom, top = engine.smallest(low), engine.which("LR", high)
    if bottom.eigenvectors is None:
        return joined(bottom, top)
    # Two solves give orthogonal vectors only for eigenvalues that are well apart. If both ends reach into one multiple
    # eigenvalue, any of its vectors will do, so one solve gives them all.
    scale = max(-bottom.eigenvalues[0], top.eigenvalues[-1])
    shared = int(np.sum(top.eigenvalues - bottom.eigenvalues[-1] <= EQUAL * abs(bottom.eigenvalues[-1])))
    if shared > 0:
        bottom, top, high = engine.smallest(low + shared), top.select(np.arange(shared, high)), high - shared
    if high > 0 and top.eigenvalues[0] - bottom.eigenvalues[-1] <= CLUSTER * scale:
        assert bottom.eigenvectors is not None
        engine.set_auxiliary(bottom.eigenvectors)
        top = engine.which("LR", high)
    return joined(bottom, top)


def unshifted(which: str, k: int, engine: Engine) -> Result:
    if which == "BE":
        return both_ends(engine, k // 2, k - k // 2)
    return engine.which({"LA": "LR", "SA": "SR"}.get(which, which), k)


def chosen_unshifted(which: str, k: int, values: Values) -> NDArray[np.intp]:
    """The places of the wanted ones among all eigenvalues, which ascend."""
    if which == "BE":
        return np.concatenate([np.arange(k // 2), np.arange(len(values) - (k - k // 2), len(values))])
    return np.sort(np.argsort(-SCORES[which](values), kind="stable")[:k])


def values_of(runs: list[Run]) -> Values:
    return np.concatenate([np.empty(0), *(found.eigenvalues for found, _ in runs)])


def runs_from(
    engine: Engine, start: float, sides: list[int], k: int, suffice: Callable[[Values], bool]
) -> Optional[list[Run]]:
    """The k next eigenvalues on each side, and up to k on the start. None if the sides would meet.

    A side that has fewer goes on from the other end of the spectrum, unless those found so far `suffice`.
    """
    on_start = engine.count(start, start)
    calls, beyond = [(partial(engine.nearest, start), min(on_start, k))], []
    runs: list[Run] = []
    for side in sides:
        solve = engine.above if side > 0 else engine.below
        try:
            runs.append((solve(start, k), partial(solve, start)))
        except InputError:  # There are fewer. Any other cause comes up again.
            there = engine.count(*sorted((start, side * np.inf))) - on_start
            calls.append((partial(solve, start), there))
            beyond.append((partial(solve, -side * np.inf), k - there))
    runs = [(call(count), call) for call, count in calls if count > 0] + runs
    if not beyond or suffice(values_of(runs)):
        return runs
    if engine.count(-np.inf, np.inf) - on_start < k * len(sides):
        return None
    return runs + [(call(count), call) for call, count in beyond]


def chosen_of(engine: Engine, runs: list[Run], choose: Callable[[Values], NDArray[np.intp]]) -> Result:
    """Separate solves give no orthogonal vectors, so each further run is solved again in the complement."""
    chosen = choose(values_of(runs))
    owners = np.repeat(np.arange(len(runs)), [len(found.eigenvalues) for found, _ in runs])

    def share(run: int) -> Result:
        return runs[run][0].select(chosen[owners[chosen] == run] - np.searchsorted(owners, run))

    first, *others = np.unique(owners[chosen])
    result = share(first)
    for run in others:
        part = share(run)
        if result.eigenvectors is not None:
            engine.set_auxiliary(result.eigenvectors)
            part = runs[run][1](len(part.eigenvalues))
        result = joined(result, part)
    return result


@dataclass(frozen=True)
class Shifted:
    which: str
    k: int
    sigma: float
    mode: str

    def __call__(self, engine: Engine) -> Result:
        if self.mode == "normal" and self.which == "LM":
            return engine.nearest(self.sigma, self.k)
        size = engine.size
        if self.mode == "normal" and self.which == "SM":  # The farthest from the shift.
            found = both_ends(engine, self.k, min(self.k, size - self.k))
            return found.select(self.chosen(found.eigenvalues))
        centre = self.sigma if self.which != "SM" else 0.0 if self.mode == "buckling" else -self.sigma
        rising = 1 if self.mode == "normal" or self.sigma > 0 else -1  # The side of the shift where w' is largest.
        sides = {"LA": [rising], "SA": [-rising]}.get(self.which, [1, -1])
        if len(sides) == 2 and (around := self._around(engine, centre)):
            return around
        if runs := runs_from(engine, centre, sides, self.k, self._beat_infinity):
            return chosen_of(engine, runs, self.chosen)
        found = engine.interval(-np.inf, np.inf)
        if len(found.eigenvalues) < self.k:
            raise InputError(f"k is {self.k}, but the pencil has only {len(found.eigenvalues)} finite eigenvalues.")
        return found.select(self.chosen(found.eigenvalues))

    def _around(self, engine: Engine, centre: float) -> Optional[Result]:
        """One solve has them all if the two sides are about even."""
        try:
            found = engine.nearest(centre, 2 * self.k)
        except InputError:  # There are fewer finite ones. Any other cause comes up again.
            return None
        return found.select(self.chosen(found.eigenvalues)) if self._is_complete(found.eigenvalues, centre) else None

    def _scores(self, which: str, values: Values) -> Values:
        numerator = {"normal": np.ones_like(values), "buckling": values, "cayley": values + self.sigma}[self.mode]
        with np.errstate(divide="ignore", invalid="ignore"):
            return SCORES[which](numerator / (values - self.sigma))

    def _best(self, values: Values) -> list[tuple[str, NDArray[np.intp]]]:
        shares = {"SA": self.k // 2, "LA": self.k - self.k // 2} if self.which == "BE" else {self.which: self.k}
        best = []
        rest = np.arange(len(values))
        for which, share in shares.items():
            order = rest[np.argsort(-self._scores(which, values[rest]), kind="stable")]
            best.append((which, order[:share]))
            rest = order[share:]
        return best

    def chosen(self, values: Values) -> NDArray[np.intp]:
        """The places of the wanted ones among these eigenvalues."""
        return np.sort(np.concatenate([pairs for _, pairs in self._best(values)]))

    def _is_complete(self, values: Values, centre: float) -> bool:
        radius = np.abs(values - centre).max()
        ends = np.array([centre - radius, centre + radius])
        return self._beat(values, lambda which: self._scores(which, ends))

    def _beat_infinity(self, values: Values) -> bool:
        """Along a side the score falls, so nothing that lies beyond infinity scores more than infinity does."""
        limit = np.array([0.0 if self.mode == "normal" else 1.0])
        return len(values) >= self.k and self._beat(values, lambda which: SCORES[which](limit))

    def _beat(self, values: Values, bar: Callable[[str], Values]) -> bool:
        best = self._best(values)
        return all(np.all(self._scores(which, values[pairs]) >= bar(which).max()) for which, pairs in best)
