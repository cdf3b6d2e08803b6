"""The discrete method where Z* is convex, as §2.2 proves it is for convex incomes.

A corner gives all the funds to one *member*: an enterprise, or idleness. It is an admissible split
on any grid, so Z* is that of the continuous method. What remains is to find the ties.

Order the members by their rates of return. A convex total that is greatest anywhere inside a face
of the splits is greatest all over it. So two optimal corners whose midpoint is optimal span a
*face* of ties, with the members between them that tie in the same way. Every optimal split lies
in exactly one face whose first and last members both get something.

Over the funds that such a face leads to, Z* is linear, and the same faces are optimal at all of
them. So one amount can *stand for* them, and only the number of splits on the grid differs.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import cache, cached_property, partial
from heapq import merge
from itertools import groupby
from typing import TypeAlias

from dpref.bellman import join
from dpref.engine.continuous.optima import Convex, Linear
from dpref.engine.continuous.shapes import is_linear, not_convex, rates
from dpref.engine.memo import Memo, Recursion
from dpref.engine.meter import SPLIT, Meter, count_splits
from dpref.engine.optima import Optima
from dpref.engine.plans import Plan, walks
from dpref.engine.shortcuts.splits import splits
from dpref.engine.shortcuts.years import Discrete, WholeYears
from dpref.errors import LimitError
from dpref.exact import Number, total
from dpref.models import multi_year
from dpref.models.yearly import MultiYear, Split

Face: TypeAlias = tuple[int, ...]

ZERO = Fraction(0)
TABLES = 100_000_000  # the units of work that listing every state for the working may take


class Corners(Optima[Fraction, Split]):
    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        self.problem, self.meter, self.size = problem, meter, len(problem.enterprises)
        self.linear = is_linear(problem)
        self.convex = (Linear if self.linear else Convex)(problem, meter)
        self.general = Discrete(WholeYears(problem, meter), multi_year.process(problem))
        self.process = self.general.process
        self._rates, self._faces = cache(partial(rates, problem)), cache(self._faces_at)
        self._steady = Memo(self._is_steady, problem.years, meter)

    def solve(self) -> Number | None:
        return self.convex.solve()

    def _applies(self, k: int, funds: Fraction) -> bool:
        known = self.linear or self.convex.memo.knows(k, funds)
        return funds >= 0 and (known or not not_convex(self.problem, k, funds))

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        return lambda funds: (self.convex if self._applies(k, funds) else self.general).z(k)(funds)

    @cached_property
    def has_tables(self) -> bool:  # type: ignore[override]
        with suppress(LimitError), self.meter.at_most(TABLES):
            return self._listed.solve() is not None
        return False

    @cached_property
    def _listed(self) -> Optima[Fraction, Split]:
        """Apart from `general`, in which earlier questions may have left states."""
        return Discrete(WholeYears(self.problem, self.meter), multi_year.process(self.problem))

    def reached(self, k: int) -> Sequence[Fraction]:
        return (self._listed if self.has_tables else self.convex).reached(k)

    def _standing_for(self, funds: Fraction) -> Fraction:
        return Fraction(funds > 0) if self.linear else funds

    def _after(self, k: int, face: Face, funds: Fraction) -> Fraction:
        """The next funds from the middle of a face."""
        return funds * (self._rates(k)[face[0]] + self._rates(k)[face[-1]]) / 2

    def _faces_at(self, k: int, funds: Fraction) -> list[Face]:
        z = self.convex.z if self.linear else self.convex.memo

        def ties(i: int, j: int) -> bool:
            self.meter.spend(SPLIT * self.size)
            split = tuple(funds * ((m == i) + (m == j)) / 2 for m in range(self.size))
            rest = z(k + 1)(self._after(k, (i, j), funds)) or 0
            return join(self.process)(self.process.gain(k, funds, split), rest) == z(k)(funds)

        order = sorted(range(len(self._rates(k))), key=self._rates(k).__getitem__)
        best = [i for i in order if ties(i, i)] if funds else [0]
        spans = ([i, *filter(partial(ties, i), best[at + 1 :])] for at, i in enumerate(best))
        return [tuple(span[: last + 1]) for span in spans for last in range(len(span))]

    def _splits(self, face: Face, funds: Fraction) -> Iterator[Split]:
        """In order and lazily, so only those that are taken count as work."""
        spans = [(ZERO, None if i in face else ZERO) for i in range(self.size)]
        for split in splits(self.problem.step, spans, self.size in face, funds, _Unmetered()):
            self.meter.spend(SPLIT * self.size)
            yield split

    def optimal_controls(self, k: int, state: Fraction) -> Iterator[Split]:
        if not self._applies(k, state):
            return self.general.optimal_controls(k, state)
        faces = self._faces(k, self._standing_for(state))
        return (split for split, _ in groupby(merge(*(self._splits(f, state) for f in faces))))

    def plans(self) -> Iterator[Plan[Fraction, Split]]:
        def onward(k: int, funds: Fraction) -> Iterator[tuple[Split, Fraction]]:
            self.meter.keep(funds)
            after = partial(self.process.next_state, k, funds)
            return ((split, after(split)) for split in self.optimal_controls(k, funds))

        budget = self.problem.budget
        return (Plan(budget, found) for found in walks(budget, onward, self.problem.years))

    def _is_steady(self, steady: Recursion[Fraction, bool], k: int, funds: Fraction) -> bool:
        """Whether only corners are optimal from here on, so that the grid does not matter."""
        faces = self._faces(k, funds) if k <= self.problem.years else []
        if any(len(face) > 1 for face in faces):
            return False
        later = [steady(k + 1)(self._standing_for(self._after(k, face, funds))) for face in faces]
        return all(later)

    def _spread(self, face: Face, funds: Fraction) -> int:
        """How many splits of the face give something to its first member and to its last."""
        if len(face) == 1:
            return 1
        steps, odd = divmod(funds, self.problem.step)

        def among(members: Face) -> int:
            idle = self.size in members
            return count_splits(len(members) - idle, idle, steps, odd, exactly=True)

        return among(face) - among(face[1:]) - among(face[:-1]) + among(face[1:-1])

    def count(self) -> int:
        """Year by year: in how many ways plans reach any funds, under what stands for those."""
        budget = self.problem.budget
        ways = {self._standing_for(budget): Counter([budget])}
        for k in range(1, self.problem.years + 1):
            before, ways = ways, defaultdict(Counter)
            for typical, reached in before.items():
                for face in self._faces(k, typical):
                    after = self._standing_for(self._after(k, face, typical))
                    lumped = after if self._steady(k + 1)(after) else None
                    for funds, times in self._through(k, face, reached, lumped):
                        ways[after][funds] += times
        return sum(reached.total() for reached in ways.values())

    def _through(
        self, k: int, face: Face, reached: Counter[Fraction], lumped: Fraction | None
    ) -> Iterator[tuple[Fraction, int]]:
        """The next funds by way of a face, each with a number of ways; or all as `lumped`."""
        self.meter.spend(SPLIT * len(reached))
        spreads = {funds: self._spread(face, funds) for funds in reached}
        rate = self._rates(k)
        if lumped is not None:
            yield lumped, sum(reached[funds] * spread for funds, spread in spreads.items())
        elif rate[face[0]] == rate[face[-1]]:
            for funds, spread in spreads.items():
                self.meter.keep(funds)
                yield funds * rate[face[0]], reached[funds] * spread
        else:
            self.meter.expect(3 * SPLIT * self.size * sum(spreads.values()))
            for funds, times in reached.items():
                for split in self._splits(face, funds):
                    given = (*split, funds - total(split))
                    if given[face[0]] and given[face[-1]]:
                        yield total(rate[i] * given[i] for i in face), times


class _Unmetered(Meter):
    def spend(self, work: int) -> None:
        pass
