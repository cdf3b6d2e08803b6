"""Tie the knot of a recursion over steps: remember its values, and keep the call stack short.

An equation here is a pure function of (z, k, state) that asks only z(k + 1). Within DEPTH steps
of the end it simply recurses. Further back, Python's stack would overflow, so the equation is
first rehearsed with a stand-in for z that answers None and notes what it was asked. Those states
are then solved last step first, and the real call finds everything that it needs in the memo.
"""

from collections.abc import Callable, Iterable, Iterator, Sized
from functools import partial
from typing import Any, Generic, TypeAlias, TypeVar

from attrs import evolve

from dpref.bellman import Control, Process, State, bellman
from dpref.exact import Number
from dpref.limits import Meter

Value = TypeVar("Value")
Recursion: TypeAlias = Callable[[int], Callable[[State], Value | None]]

DEPTH = 60


class _Row(dict[Any, Any]):
    """The values of one step. Unlike functools.cache it can say which states it holds."""

    def __init__(self, compute: Callable[[Any], Any]) -> None:
        self.compute = compute

    def __missing__(self, state: Any) -> Any:
        value = self[state] = self.compute(state)
        return value


class Memo(Generic[State, Value]):
    """The function z that solves z(k)(state) = equation(z, k, state). It belongs to one solve."""

    def __init__(
        self,
        equation: Callable[[Recursion[State, Value], int, State], Value | None],
        steps: int,
        meter: Meter,
    ) -> None:
        self._equation, self._steps, self._meter = equation, steps, meter
        self._rows = _Row(lambda k: _Row(partial(self._solve, k)))

    def __call__(self, k: int) -> Callable[[State], Value | None]:
        row: dict[State, Value | None] = self._rows[k]
        return row.__getitem__

    def states(self, k: int) -> list[State]:
        """The states before step k that have been asked about so far."""
        return list(self._rows[k])

    def _solve(self, k: int, state: State) -> Value | None:
        self._meter.keep(state)
        if k < self._steps - DEPTH:
            for i, states in reversed(list(self._rehearse(k, state))):
                self._rows[i].update((later, self._evaluate(i, later)) for later in states)
        return self._evaluate(k, state)

    def _evaluate(self, k: int, state: State) -> Value | None:
        value = self._equation(self, k, state)
        self._meter.keep(value)
        return value

    def _rehearse(self, k: int, state: State) -> Iterator[tuple[int, list[State]]]:
        """For each later step that is far from the end, the unsolved states that will be needed."""
        states = [state]
        while states and k < self._steps - DEPTH:
            states = self._asked(k, states)
            k += 1
            yield k, states

    def _asked(self, k: int, states: list[State]) -> list[State]:
        asked, known = _Row(self._meter.keep), self._rows[k + 1]

        def stand_in(later: State) -> None:
            if later not in known:
                asked[later]

        for state in states:
            self._equation(lambda _: stand_in, k, state)
        return list(asked)


def metered(process: Process[State, Control], meter: Meter, cost: int) -> Process[State, Control]:
    """The same process, in which every control tried costs `cost` units of work."""

    def one_by_one(controls: Iterable[Control]) -> Iterator[Control]:
        for u in controls:
            meter.spend(cost)
            yield u

    def controls(k: int, state: State) -> Iterable[Control]:
        found = process.controls(k, state)
        if isinstance(found, Sized):
            meter.spend(cost * len(found) + 20)
            return found
        return one_by_one(found)

    return evolve(process, controls=controls)


def conditional_optima(process: Process[State, Control], meter: Meter) -> Memo[State, Number]:
    """Z* of a process: equation 1.5, memoised. Nothing is computed until it is asked for."""
    return Memo(partial(bellman, process), process.steps, meter)
