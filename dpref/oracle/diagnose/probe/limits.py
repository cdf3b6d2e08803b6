"""The sizes, and the kinds of table beyond plain ones, that a program takes."""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from fractions import Fraction
from itertools import islice
from math import ceil
from typing import TypeAlias

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.oracle.cases.dice import Dice
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import Vector, vector_of
from dpref.oracle.diagnose.probe.samples import Reading, fitted, rising_row, within
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Pool

Sizes: TypeAlias = tuple[int, int]  # a number of enterprises and a budget

# Each kind is a tag. The words are for "It fails on ...".
KINDS = {
    "falling": "incomes that fall",
    "negative": "negative incomes",
    "decimals": "decimals",
    "income-at-zero": "an income at the amount 0",
    "big": "numbers of a million or more",
    "holes": "amounts that are not listed",
    "single": "a single enterprise",
    "zero-budget": "a budget of 0",
    "short": "lists that end before the budget",
    "tiny": "totals below a millionth",
    "close": "plans that differ by less than a millionth",
}
FURTHEST = (128, 512)  # one size at a time
USUAL = (20, 40)  # both at once, where no limit was found
_RUNGS = (3, 4, 5, 6, 8, 12, 16, 32, 64, 128, 256, 512)
_DIAGONAL = ((4, 5), (5, 8), (6, 10), (8, 12), (10, 16), (12, 24))
PATIENCE, SLOW = 3, 0.7  # seconds beyond its start: for any case; for one of which many are sent
MOST_HANGS = 2
SHORT_LINE, SHORT_REPLY = 1000, 10**6  # so that a program which floods on a small case ends soon


@frozen
class Limit:
    """A kind of problem that the program fails, and the cases that show it."""

    name: str  # a tag, or words such as "over 12 enterprises"
    results: Sequence[Result]

    @property
    def failures(self) -> list[Result]:
        """The smallest first."""
        return sorted((r for r in self.results if r.failed), key=lambda result: result.size)


def is_broken(result: Result) -> bool:
    """Whether there is no answer to judge."""
    return result.failed and result.outcome != "wrong"


class Tester:
    """Sends cases to a program that is understood."""

    def __init__(
        self, solver: Solver, pool: Pool, start_seconds: float, show: Callable[[str], None]
    ) -> None:
        self.solver, self.pool, self.show = solver, pool, show
        self.start_seconds = start_seconds
        self.timeout = solver.timeout or Fraction(ceil(PATIENCE + 3 * start_seconds))

    def send(
        self, vectors: Sequence[Vector], doing: str, solver: Solver | None = None
    ) -> list[Result]:
        """The results of the cases, or of the first of them if the program keeps hanging."""
        solver = solver or evolve(self.solver, timeout=self.timeout)
        if all(len(vector.line) < SHORT_LINE for vector in vectors):
            solver = evolve(solver, most_output=SHORT_REPLY)
        results: list[Result] = []
        while len(results) < len(vectors):
            self.show(f"{doing}: {len(results)} of {len(vectors)} cases")
            count = min(max(4, len(results)), 32)
            results += self.pool.results(solver, vectors[len(results) :][:count])
            if sum(result.outcome == "timed-out" for result in results) >= MOST_HANGS:
                break
        return results


def cases_of_kind(tag: str, plain: Domain, given: Domain, count: int) -> list[Vector]:
    """Cases that are plain but for this tag; none, if the user's flags leave none."""
    freed = {"negative": ("negative", "falling"), "big": ("big", "close")}.get(tag, (tag,))
    skip = [other for other in plain.skip if other not in freed or other in given.skip]
    sizes = {"single": {"enterprises": (1, 1)}, "zero-budget": {"budget": (0, 0)}}.get(tag, {})
    incomes = given.incomes
    if tag == "negative" and not incomes and plain.incomes:
        incomes = -plain.incomes[1], plain.incomes[1]
    if not _may_occur(tag, given):
        return []
    try:
        domain = replaced(plain, tags=(*plain.tags, tag), skip=skip, incomes=incomes, **sizes)
    except InputError:
        return []
    return list(islice(seeded(domain), 3 if tag == "zero-budget" else count))


def _may_occur(tag: str, given: Domain) -> bool:
    low, high = given.incomes or (-(10**9), 10**9)
    possible = {
        "negative": low < 0 and "falling" not in given.skip,
        "big": high >= 10**6,
        "single": within(given.enterprises, 1) == 1,
        "zero-budget": within(given.budget, 0) == 0 and not given.least,
        "income-at-zero": not given.least,
        "holes": given.gaps,
    }
    return possible.get(tag, True)


class SizeSearch:
    """Finds the largest tables that a program takes. A size that the user gave is kept."""

    def __init__(self, tester: Tester, reading: Reading, given: Domain, is_faulty: bool) -> None:
        self.tester, self.reading, self.given = tester, reading, given
        self.is_faulty = is_faulty  # then its wrong answers say nothing about sizes
        self.tried: dict[Sizes, list[Result]] = {}
        self.limits: dict[int, Limit] = {}  # for the enterprises, the budget, and both at once

    def largest(self) -> Sizes:
        """The sizes up to which it is tested."""
        given, least = self.given, self.reading.least
        few = within(given.enterprises, 2)
        budget = given.budget[1] if given.budget else self._most(1, lambda size: (few, size))
        room = budget // least if least else FURTHEST[0]

        def with_enterprises(n: int) -> Sizes:
            return min(n, room), within(given.budget, max(3, min(n, room) * least))

        n = given.enterprises[1] if given.enterprises else self._most(0, with_enterprises)
        return (n, budget) if self.is_faulty else self._both_at_once((n, budget))

    def _results(self, sizes: Sizes) -> list[Result]:
        if sizes not in self.tried:
            vectors = [self._case(sizes, number) for number in range(4 if max(sizes) < 64 else 2)]
            self.tried[sizes] = self.tester.send(
                vectors, f"{sizes[0]} enterprises, budget {sizes[1]}"
            )
        return self.tried[sizes]

    def _case(self, sizes: Sizes, number: int) -> Vector:
        """Every unit counts, and in every other case the last enterprise is the best."""
        n, budget = sizes[0], max(sizes[1], sizes[0] * self.reading.least)
        dice = Dice(f"size-{n}-{budget}-{number}")
        rows = [rising_row(dice, budget, "uneven", (3, 9)) for _ in range(n)]
        if number % 2 == 0:
            rises = (8, 12) if self.reading.goal == "max" else (1, 3)
            rows[-1] = rising_row(dice, budget, "uneven", rises)
        return vector_of(self.reading.problem(fitted(rows, self.given)), "allocation/sized")

    def _fails(self, sizes: Sizes) -> bool:
        """A limit is sharp. A wrong answer now and then is a fault, which the full run finds."""
        results = self._results(sizes)
        wrong = 0 if self.is_faulty else sum(result.outcome == "wrong" for result in results)
        return any(map(is_broken, results)) or 2 * wrong >= len(results)

    def _hangs(self, sizes: Sizes) -> bool:
        return any(result.outcome == "timed-out" for result in self._results(sizes))

    def _is_quick(self, sizes: Sizes) -> bool:
        slowest = max(result.seconds for result in self._results(sizes))
        return slowest <= SLOW + 2 * self.tester.start_seconds

    def _most(self, axis: int, sizes_at: Callable[[int], Sizes]) -> int:
        """The most enterprises (axis 0) or the largest budget (axis 1), by bisection."""
        good = quick = _RUNGS[0]
        for rung in (rung for rung in _RUNGS[1:] if rung <= FURTHEST[axis]):
            if self._hangs(sizes_at(rung)):  # each step of a bisection would hang too
                return self._limited(axis, quick, sizes_at(rung))
            if self._fails(sizes_at(rung)):
                bad = bisect_left(
                    range(rung), True, good + 1, key=lambda n: self._fails(sizes_at(n))
                )
                return self._limited(axis, bad - 1, sizes_at(bad))
            good = rung
            if self._is_quick(sizes_at(rung)):
                quick = rung
        return min(quick, USUAL[axis])

    def _limited(self, axis: int, bound: int, beyond: Sizes) -> int:
        self.limits[axis] = Limit(size_name(axis, bound), self._results(beyond))
        return bound

    def _both_at_once(self, bounds: Sizes) -> Sizes:
        """Work may explode, or an array overflow, only when both sizes are large."""
        given = self.given
        if given.enterprises and given.budget:
            return bounds
        good = (min(bounds[0], 3), min(bounds[1], 3))
        for step in (*_DIAGONAL, bounds):
            budget = bounds[1] if given.budget else min(step[1], bounds[1])
            sizes = bounds[0] if given.enterprises else min(step[0], bounds[0]), budget
            fitting = (
                min(
                    sizes[0],
                    budget // (self.reading.least or 1) if self.reading.least else sizes[0],
                ),
                budget,
            )
            if self._fails(fitting):
                name = f"{size_name(0, good[0])} with {size_name(1, good[1])}"
                self.limits[2] = Limit(name, self._results(fitting))
                break
            if self._is_quick(fitting):
                good = sizes
        return good


def size_name(axis: int, bound: int) -> str:
    """The name of a limit on the enterprises (axis 0) or on the budget (axis 1)."""
    return f"a budget over {bound}" if axis else f"over {bound} enterprises"
