"""A problem on its way through the engine, and the choice between the equations and a shortcut."""

from collections.abc import Hashable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cached_property
from typing import Literal, cast

from dpref.coordinates import numbers
from dpref.engine.literal import Deterministic, SomeOptima, literal, metered_splits, process_of
from dpref.engine.meter import Meter
from dpref.engine.words import state_of, words_of
from dpref.errors import LimitError
from dpref.exact import Number
from dpref.models import multi_year
from dpref.models.allocation import Allocation, Budgeted
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import Method, MultiYear, Yearly

Route = Literal["literal", "either", "fast"]

QUICK = 60_000  # the units of work that the equations get, before a shortcut takes over

# Up to these many steps of funds the working lists every state, as textbooks do, and not only the
# states that a plan can reach.
FULL_GRID = 100
FULL_CHAIN_GRID = 10


class Formulation:
    """A problem with its process and its words. Nothing is solved until Z* is asked for."""

    def __init__(
        self, problem: Deterministic, meter: Meter | None = None, route: Route = "either"
    ) -> None:
        self.problem, self.meter, self.route = problem, meter or Meter(), route
        self.process = process_of(problem, self.meter)
        self.words = words_of(problem)
        self.method: Method = problem.method if isinstance(problem, MultiYear) else "discrete"
        if isinstance(problem, MultiYear) and self.method == "continuous":
            from dpref.engine.continuous.shapes import shape_of

            shape_of(problem)

    @property
    def grid(self) -> Fraction | None:
        """The step between amounts, if there is one."""
        funded = self.problem if isinstance(self.problem, Budgeted | Yearly) else None
        return funded.step if funded and self.method != "continuous" else None

    @property
    def optima(self) -> SomeOptima:
        return self._solved[0]

    @property
    def value(self) -> Fraction | None:
        return None if (value := self._solved[1]) is None else Fraction(value)

    @cached_property
    def _solved(self) -> tuple[SomeOptima, Number | None]:
        """The equations run if they finish within QUICK, which depends on the problem alone."""
        problem, meter, optima = self.problem, self.meter, None
        funded = isinstance(problem, Budgeted | Yearly)
        if funded and self.route != "literal" and self.method != "continuous":
            if self.route == "either":
                with suppress(LimitError), meter.at_most(QUICK):
                    optima = self._literal()
                    return optima, optima.solve()
            from dpref.engine.shortcuts import shortcut

            optima = shortcut(problem, meter)
        optima = optima or self._literal()
        return optima, optima.solve()

    def _literal(self) -> SomeOptima:
        problem, meter = self.problem, self.meter
        if not isinstance(problem, MultiYear) or self.method == "discrete":
            return literal(problem, self.process, meter)
        if self.method == "continuous":
            from dpref.engine.continuous.optima import continuous_optima

            return cast(SomeOptima, continuous_optima(problem, meter))
        from dpref.engine.interpolation import Interpolated

        process = metered_splits(problem, multi_year.process(problem), meter)
        return cast(SomeOptima, Interpolated(process, problem.step, meter))

    def states(self, k: int) -> Sequence[Hashable]:
        """The states that the working lists at step k, in order."""
        problem = self.problem
        if isinstance(problem, Staged):
            return sorted({t.source for t in problem.steps[k - 1]})
        if k == 1:
            return self.process.starts
        if isinstance(problem, Allocation | Chain):
            (budget, odd), step = divmod(problem.budget, problem.step), problem.step
            tables = not any(callable(e.income) for e in problem.enterprises)
            if tables and isinstance(problem, Allocation) and budget <= FULL_GRID:
                return [f * step + odd for f in range(budget + 1)]
            if tables and isinstance(problem, Chain) and budget <= FULL_CHAIN_GRID:
                pairs = ((f, g) for f in range(budget + 1) for g in range(budget + 1 - f))
                return [state_of(problem, (f * step + odd, g * step)) for f, g in pairs]
        if not self.words.numeric:
            return self.optima.reached(k)
        reached = sorted(self.optima.reached(k), key=numbers)
        if isinstance(problem, MultiYear) and self.method == "interpolated" and reached:
            # As in the source, a table runs from 0 up to the most that the funds can reach.
            top = numbers(reached[-1])[0] // problem.step
            return reached if top > FULL_GRID else [j * problem.step for j in range(top + 1)]
        return reached
