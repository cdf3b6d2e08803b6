"""The largest tables that a program takes."""

from bisect import bisect_left
from collections.abc import Callable
from typing import Literal, NamedTuple, TypeAlias

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.membership import sizes_of
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.vectors import Vector, vector_of
from dpref.oracle.probe.limits import Limit, Tester, is_broken
from dpref.oracle.probe.samples import Reading, fitted, rising_row, within
from dpref.oracle.run.outcomes import Result

Axis: TypeAlias = Literal["enterprises", "budget"]


class Sizes(NamedTuple):
    """Of a table, or the bounds of many."""

    enterprises: int
    budget: int

    def along(self, axis: Axis) -> int:
        """One of the two."""
        return self.enterprises if axis == "enterprises" else self.budget

    def capped(self, bounds: "Sizes") -> "Sizes":
        """These sizes, cut down to the bounds."""
        return Sizes(min(self.enterprises, bounds.enterprises), min(self.budget, bounds.budget))

    def fit(self, bounds: "Sizes") -> bool:
        """Whether neither is over its bound."""
        return self.capped(bounds) == self


TINY = Sizes(3, 3)  # a program that fails even here has a fault, not a limit
TEXTBOOK = Sizes(4, 5)  # up to here, a wrong answer is always a fault
ROOMY = Sizes(8, 15)  # and up to here, unless it is close to a sharp limit
USUAL = Sizes(20, 40)  # for the full run, where no limit was found
FURTHEST = Sizes(128, 512)  # one size at a time
SLOW = 0.7  # seconds beyond its start, for a size of which many cases are to be sent

_RUNGS = (4, 5, 6, 8, 12, 16, 32, 64, 128, 256, 512)
_DIAGONAL = (TEXTBOOK, Sizes(5, 8), Sizes(6, 10), Sizes(8, 12), Sizes(10, 16), Sizes(12, 24), USUAL)


def sizes_in(result: Result) -> Sizes:
    """Those of a case."""
    sizes = sizes_of(result.vector.problem)
    return Sizes(int(sizes["enterprises"]), int(sizes["budget"]))


def limit_name(axis: Axis, bound: int) -> str:
    """The words for the sizes beyond a bound."""
    return f"a budget over {bound}" if axis == "budget" else f"over {bound} enterprises"


class SizeSearch:
    """Tries ever larger tables. A size that the user gave is kept."""

    def __init__(self, tester: Tester, reading: Reading, given: Domain, is_faulty: bool) -> None:
        self.tester, self.reading, self.given = tester, reading, given
        self.is_faulty = is_faulty  # then its wrong answers say nothing about sizes
        self.tried: dict[Sizes, list[Result]] = {}
        self.limits: dict[Axis | Literal["both"], Limit] = {}

    def largest(self) -> Sizes:
        """The sizes up to which the program is to be tested."""
        given, least = self.given, self.reading.least
        few = within(given.enterprises, 2)
        budget = given.budget[1] if given.budget else self._most("budget", lambda b: Sizes(few, b))

        def with_enterprises(n: int) -> Sizes:
            needed = within(given.budget, max(TINY.budget, n * least))
            return Sizes(n, min(needed, budget))

        n = (
            given.enterprises[1]
            if given.enterprises
            else self._most("enterprises", with_enterprises)
        )
        bounds = Sizes(n, budget)
        if self.is_faulty or (given.enterprises and given.budget):
            return bounds
        return self._both_at_once(bounds)

    def _most(self, axis: Axis, sizes_at: Callable[[int], Sizes]) -> int:
        """Climb until it fails, and then bisect."""

        def fails(size: int) -> bool:
            return self._fails(sizes_at(size))

        good = quick = TINY.along(axis)
        for rung in (rung for rung in _RUNGS if rung <= FURTHEST.along(axis)):
            results = self._results(sizes_at(rung))
            if any(result.outcome == "timed-out" for result in results):  # too slow to bisect
                self.limits[axis] = Limit(limit_name(axis, quick), results)
                return quick
            if fails(rung):
                bad = bisect_left(range(rung), True, good + 1, key=fails)
                self.limits[axis] = Limit(limit_name(axis, bad - 1), self._results(sizes_at(bad)))
                return bad - 1
            good = rung
            if self._is_quick(sizes_at(rung)):
                quick = rung
        return min(quick, USUAL.along(axis))

    def _both_at_once(self, bounds: Sizes) -> Sizes:
        """Work may explode, or an array overflow, only when both sizes are large."""

        def allowed(step: Sizes) -> Sizes:
            n, budget = step.capped(bounds)
            return Sizes(
                bounds.enterprises if self.given.enterprises else n,
                bounds.budget if self.given.budget else budget,
            )

        good, steps = allowed(TINY), [*_DIAGONAL]
        for eighths in (6, 7):  # a bound that was found may lie past the end of an array
            nearly = Sizes(bounds.enterprises * eighths // 8, bounds.budget * eighths // 8)
            if USUAL.fit(nearly):
                steps.append(nearly)
        for sizes in map(allowed, (*steps, bounds)):
            if self._fails(sizes):
                name = f"{sizes.enterprises} enterprises with a budget of {sizes.budget}"
                self.limits["both"] = Limit(name, self._results(sizes))
                break
            if self._is_quick(sizes):
                good = sizes
        return good

    def _fails(self, sizes: Sizes) -> bool:
        """A limit is sharp. A wrong answer now and then is left for the full run to weigh."""
        results = self._results(sizes)
        wrong = 0 if self.is_faulty else sum(result.outcome == "wrong" for result in results)
        return any(map(is_broken, results)) or 2 * wrong >= len(results)

    def _is_quick(self, sizes: Sizes) -> bool:
        slowest = max(result.seconds for result in self._results(sizes))
        return slowest <= SLOW + 2 * self.tester.start_seconds

    def _results(self, sizes: Sizes) -> list[Result]:
        n, budget = sizes
        if self.reading.least:  # no more enterprises than the budget can serve
            n = max(1, min(n, budget // self.reading.least))
        sizes = Sizes(n, max(budget, self.reading.least))
        if sizes not in self.tried:
            vectors = [self._case(sizes, number) for number in range(4 if max(sizes) < 64 else 2)]
            self.tried[sizes] = self.tester.send(vectors, f"{n} enterprises, budget {budget}")
        return self.tried[sizes]

    def _case(self, sizes: Sizes, number: int) -> Vector:
        """Every unit counts, and in every other case the last enterprise is the best."""
        n, budget = sizes
        rng = RandomSource(f"size-{n}-{budget}-{number}")
        rows = [rising_row(rng, budget, "uneven", (3, 9)) for _ in range(n)]
        if number % 2 == 0:
            rises = (8, 12) if self.reading.goal == "max" else (1, 3)
            rows[-1] = rising_row(rng, budget, "uneven", rises)
        return vector_of(self.reading.problem(fitted(rows, self.given)))
