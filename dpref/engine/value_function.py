"""A process with its Z*: the one interface of every method and every shortcut."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from typing import Generic

from dpref.bellman import Control, Process, State, bellman, optimal_value
from dpref.engine import plans
from dpref.engine.memo import Memo
from dpref.engine.meter import Meter
from dpref.engine.plans import Plan
from dpref.exact import Number


class ValueFunction(Generic[State, Control]):
    """Equation 1.5, memoised, and the plans that are read off it. A subclass replaces some part."""

    def __init__(self, process: Process[State, Control], meter: Meter) -> None:
        self.process, self.meter = process, meter
        self.memo: Memo[State, Number] = Memo(partial(bellman, process), process.steps, meter)

    def solve(self) -> Number | None:
        """The optimum. This is asked for once, and before anything else."""
        value = optimal_value(self.process, self.z)
        self.memo.mark_reached()
        return value

    def z(self, k: int) -> Callable[[State], Number | None]:
        """Z*(k, ·), at any state."""
        return self.memo(k)

    @property
    def has_tables(self) -> bool:
        """Whether its states and controls are few enough for the working to list."""
        return True

    def reached(self, k: int) -> Sequence[State]:
        """The states before step k that the start leads to."""
        return self.memo.reached(k)

    def optimal_controls(self, k: int, state: State) -> Iterator[Control]:
        """u*(k, ξ), in order."""
        return plans.optimal_controls(self.process, self.z, k, state)

    def plans(self) -> Iterator[Plan[State, Control]]:
        """The optimal plans in order, lazily."""
        return plans.optimal_plans(self.process, self.z)

    def count(self) -> int | None:
        """How many plans are optimal; None if they cannot be counted."""
        return plans.count_plans(self.process, self.z)
