"""Tie the knot of a recursion over steps: remember its values, and keep the call stack short.

An equation here is a pure function of (z, k, state) that asks only z(k + 1). Within DEPTH steps
of the end it simply recurses. Further back, Python's stack would overflow, so the states that it
will need are found first, step by step, and solved last step first. The real call then finds
everything in the memo. To find those states, the equation is run with a stand-in for z that
answers None and notes what it was asked.
"""

from collections.abc import Callable, Hashable, Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Generic, TypeAlias, TypeVar

from dpref.bellman import State
from dpref.engine.meter import GROWTH_SPAN, Meter, expect_growth

Key = TypeVar("Key", bound=Hashable)
Value = TypeVar("Value")
Recursion: TypeAlias = Callable[[int], Callable[[State], Value | None]]

DEPTH = 60


class Remembered(dict[Key, Value]):
    """A function's values. Unlike functools.cache it can say which arguments it has seen."""

    def __init__(self, compute: Callable[[Key], Value]) -> None:
        self.compute = compute

    def __missing__(self, key: Key) -> Value:
        value = self[key] = self.compute(key)
        return value


class Memo(Generic[State, Value]):
    """The function z that solves z(k)(state) = equation(z, k, state). It belongs to one solve.

    `ahead`, if given, replaces that search at every step: it yields the states that some states
    of step k will ask about.

    >>> def halvings(z, k, state):
    ...     return state if k > 1000 else z(k + 1)(state // 2)
    >>> Memo(halvings, 1000, Meter())(1)(3 * 2**1000)
    3
    """

    def __init__(
        self,
        equation: Callable[[Recursion[State, Value], int, State], Value | None],
        steps: int,
        meter: Meter,
        ahead: Callable[[int, list[State]], Iterable[State]] | None = None,
    ) -> None:
        self._equation, self._meter, self._ahead = equation, meter, ahead or self._asked_about
        self._recurses_from = steps if ahead else steps - DEPTH
        self._tables: Remembered[int, Remembered[State, Value | None]] = Remembered(
            lambda k: Remembered(partial(self._solve, k))
        )
        self._reached: dict[int, int] = {}

    def __call__(self, k: int) -> Callable[[State], Value | None]:
        return self._tables[k].__getitem__

    def knows(self, k: int, state: State) -> bool:
        """Whether z(k)(state) has been worked out."""
        return state in self._tables[k]

    def mark_reached(self) -> None:
        """The states so far are those that the start leads to; later ones are mere questions."""
        self._reached = {k: len(table) for k, table in self._tables.items()}

    def reached(self, k: int) -> list[State]:
        """The states of step k when `mark_reached` was called."""
        return list(islice(self._tables[k], self._reached.get(k, 0)))

    def _solve(self, k: int, state: State) -> Value | None:
        self._meter.keep(state)
        if k < self._recurses_from:
            needed = list(self._needed(k, state))
            for solved in range(len(needed)):
                i, states = needed.pop()
                self._tables[i].update((later, self._evaluate(i, later)) for later in states)
                if solved and solved % GROWTH_SPAN == 0:
                    now, then = self._tables[i].values(), self._tables[i + GROWTH_SPAN].values()
                    expect_growth(self._meter, now, then, (len(s) for _, s in reversed(needed)))
        return self._evaluate(k, state)

    def _evaluate(self, k: int, state: State) -> Value | None:
        value = self._equation(self, k, state)
        self._meter.keep(value)
        return value

    def _needed(self, k: int, state: State) -> Iterator[tuple[int, list[State]]]:
        """For each later step that does not simply recurse, the unsolved states that it needs."""
        states = [state]
        while states and k < self._recurses_from:
            known = self._tables[k + 1]
            new: dict[State, None] = {}
            for later in self._ahead(k, states):
                if later not in known and later not in new:
                    self._meter.keep(later)
                    new[later] = None
            k, states = k + 1, list(new)
            yield k, states

    def _asked_about(self, k: int, states: list[State]) -> Iterator[State]:
        """The states that the equation asks about, when every answer is None."""
        asked: list[State] = []
        for state in states:
            self._equation(lambda _: asked.append, k, state)
            yield from asked
            asked.clear()
