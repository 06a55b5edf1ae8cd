"""Runs calls in processes that stay from one to the next, and are started again if they are lost."""

import copy
from dataclasses import replace
from typing import Any, Optional

from ._jobs import Call, Errand
from ._launch import Crew
from ._machine import ranks_for
from ._parcel import Parcel, joined
from ._petsc import is_distributed
from ._problem import Problem, Progress, problem_of
from ._result import Error, InputError


class Workers:
    def __init__(self, ranks: Optional[int]) -> None:
        self._chosen_ranks = ranks
        self._ranks = self._size = 0
        self._crew: Optional[Crew] = None
        self._is_loaded = False
        # New matrices go beside the current ones, which stay if those are refused or the copy is interrupted.
        self._matrices, self._spare, self._order = Parcel(), Parcel(), Parcel()

    def load(self, a: Any, m: Any) -> None:
        if is_distributed(a) or is_distributed(m):
            raise InputError(
                "A PETSc matrix on several ranks is solved on those ranks. Leave out ranks, and make the Solver with "
                "such a matrix as A."
            )
        problem = problem_of(a, m)
        problem.check_square()
        self._spare.pack(problem)
        self._muster(self._ranks_for(problem))
        self._is_loaded = False
        self._ask(self._spare, None)
        self._matrices, self._spare, self._size = self._spare, self._matrices, problem.a.size
        self._is_loaded = True

    def run(self, call: Call, progress: Progress) -> Any:
        call = call.checked(self._size, self._size)
        self._muster(self._ranks)
        if not self._is_loaded:
            self._ask(self._matrices, None)
            self._is_loaded = True
        if call.is_last:
            self._matrices.close()
        return self._ask(self._order.pack(call), progress)

    def run_errand(self, errand: Errand) -> Any:
        self._muster(1)
        return self._ask(self._order.pack(errand), None)

    def close(self) -> None:
        self._dismiss()
        for parcel in (self._matrices, self._spare, self._order):
            parcel.close()

    def _ranks_for(self, problem: Problem) -> int:
        """New ranks know nothing of the last answer, so a few more are not worth it."""
        wanted = self._chosen_ranks or ranks_for(problem)
        return wanted if wanted >= 2 * self._ranks else self._ranks

    def _muster(self, ranks: int) -> None:
        """Leaves so many ranks that are alive."""
        if self._crew is not None and ranks == self._ranks:
            try:
                return self._check_pulse()
            except Error:  # One has died since the last call, which is no fault of this one.
                pass
        self._dismiss()
        self._ranks = ranks
        try:
            self._crew = Crew(ranks)
            self._crew.start()
        except BaseException:
            self._dismiss()
            raise

    def _check_pulse(self) -> None:
        self._ask(self._order.pack(None), None)

    def _ask(self, order: Parcel, progress: Progress) -> Any:
        assert self._crew is not None
        try:
            outcomes = self._crew.ask(order, progress)
        except BaseException:
            self._dismiss()
            raise
        outcome = next((outcome for outcome in outcomes if outcome.error), outcomes[0])
        blocks = [own.vectors for own in outcomes if own.vectors is not None]
        return replace(outcome, value=copy.deepcopy(outcome.value)).deliver(joined(blocks) if blocks else None)

    def _dismiss(self) -> None:
        self._is_loaded = False
        crew, self._crew = self._crew, None
        if crew is not None:
            crew.end()
