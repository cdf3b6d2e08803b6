"""The discrete method where Z* is convex, as §2.2 proves it is for convex incomes.

A vertex is an admissible split on any grid, so Z* is that of the continuous method. What remains
is to list and to count the ties, which `faces` finds.

Over the funds that a face's own splits lead to, Z* is linear, and the same faces are optimal at
all of them. So one *typical* amount can stand for them, and only the number of splits on the grid
differs. Where all functions are linear, 1 is typical of all funds but 0.
"""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache, partial
from heapq import merge
from itertools import groupby
from operator import mul
from typing import TypeAlias

from dpref.bellman import Process
from dpref.engine import plans
from dpref.engine.continuous.shapes import is_linear
from dpref.engine.continuous.value_functions import Convex, Linear
from dpref.engine.memo import Memo, Recursion, Remembered
from dpref.engine.meter import SPLIT, Meter, attempt, kept_bytes, metered
from dpref.engine.plans import Plan
from dpref.engine.shortcuts.faces import Face, Members, on_the_grid, tied_faces, vertex
from dpref.engine.shortcuts.years import WholeYears
from dpref.engine.value_function import ValueFunction
from dpref.exact import Number
from dpref.models.yearly import MultiYear, Split, final, first_alike

Ways: TypeAlias = Counter[Fraction]  # from funds to the number of ways to reach them
Year: TypeAlias = dict[Fraction, Ways]  # those of one year, under their typical funds

TABLES = 100_000_000  # the units of work that listing every state for the working may take


class Vertices(ValueFunction[Fraction, Split]):
    """Z* from the vertices alone. At funds where the incomes are not convex, from the grid."""

    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        self.problem, self.meter = problem, meter
        self._split_work = SPLIT * len(problem.enterprises)
        self._alike = first_alike(problem)
        self._members_in = lru_cache(100)(partial(Members, problem))
        self._on_grid = WholeYears[Fraction](problem, meter)
        self.process = self._on_grid.process
        self._vertices: Linear[int] | Convex[int]
        if is_linear(problem):
            self._vertices = Linear(self._choosing_a_member(SPLIT), meter)
        else:
            self._vertices = Convex(problem, self._choosing_a_member(self._split_work), meter)
        self._faces = Remembered(self._faces_at)
        self._only_vertices = Memo(self._has_only_vertices, problem.years, meter)

    def _members(self, k: int) -> Members:
        return self._members_in(self._alike(k))

    def _choosing_a_member(self, cost: int) -> Process[Fraction, int]:
        """The process in which a control is the member that gets all the funds."""
        problem, members = self.problem, self._members
        process = Process[Fraction, int](
            steps=problem.years,
            starts=(problem.budget,),
            controls=lambda k, funds: range(len(members(k).rates) if funds else 1),
            next_state=lambda k, funds, i: funds * members(k).rates[i],
            gain=lambda k, funds, i: members(k).income(i, funds),
            goal=problem.goal,
            discount=problem.discount,
            final=partial(final, problem),
        )
        return metered(process, self.meter, cost)

    def solve(self) -> Number | None:
        return self._vertices.solve()

    def _applies(self, k: int, funds: Fraction) -> bool:
        return funds >= 0 and (
            isinstance(self._vertices, Linear) or self._vertices.covers(k, funds)
        )

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        def at(funds: Fraction) -> Number | None:
            value_function = self._vertices if self._applies(k, funds) else self._on_grid
            return value_function.z(k)(funds)

        return at

    # The working

    @cached_property
    def _listed(self) -> WholeYears[Fraction] | None:
        """Every state that the grid reaches, if they are few enough."""
        fresh = WholeYears[Fraction](self.problem, self.meter)  # with no states from questions
        return None if attempt(self.meter, TABLES, fresh.solve) is None else fresh

    @property
    def has_tables(self) -> bool:
        return self._listed is not None

    def reached(self, k: int) -> Sequence[Fraction]:
        return (self._listed or self._vertices).reached(k)

    # The ties

    def _typical(self, funds: Fraction) -> Fraction:
        if isinstance(self._vertices, Linear) and funds:
            return Fraction(1)
        return funds

    def _next_typical(self, face: Face, typical: Fraction) -> Fraction:
        return self._typical(face.middle(typical))

    def _faces_at(self, place: tuple[int, Fraction, bool]) -> list[Face]:
        """The optimal faces in a year at typical funds. Unless those are `divisible`, that is,
        more than one step, the grid has no split but the vertices."""
        k, funds, divisible = place
        members = self._members(k)
        best = list(self._vertices.optimal_controls(k, funds))
        self.meter.hold(kept_bytes(funds) * (1 + len(best)))
        if divisible and len(best) > 1:
            return tied_faces(members, best, funds, self._vertices.z(k + 1))
        return [vertex(members, i) for i in best]

    def _splits(self, face: Face, funds: Fraction) -> Iterator[Split]:
        """A face's splits, in order and lazily, so that only those taken count as work."""
        if funds % self.problem.step:  # each member's first split is found at once
            self.meter.spend(SPLIT * len(face.members) ** 2)
        for split in face.splits(self.problem, funds):
            self.meter.spend(self._split_work // 10)
            yield split

    def optimal_controls(self, k: int, state: Fraction) -> Iterator[Split]:
        if not self._applies(k, state):
            return self._on_grid.optimal_controls(k, state)
        faces = self._faces[k, self._typical(state), state > self.problem.step]
        in_order = merge(*(self._splits(face, state) for face in faces))
        return (split for split, _ in groupby(in_order))  # neighbouring faces share some

    def plans(self) -> Iterator[Plan[Fraction, Split]]:
        def onward(k: int, funds: Fraction) -> Iterator[tuple[Split, Fraction]]:
            self.meter.keep(funds)
            for split in self.optimal_controls(k, funds):
                yield split, self.process.next_state(k, funds, split)

        budget = self.problem.budget
        return (Plan(budget, found) for found in plans.walks(budget, onward, self.problem.years))

    def count(self) -> int:
        """How many plans are optimal, from the number of ways to each year's funds."""
        budget = self.problem.budget
        ways = {self._typical(budget): Counter([budget])}
        for k in range(1, self.problem.years + 1):
            before, ways = ways, defaultdict(Counter)
            for typical, reached in before.items():
                for face in self._faces[k, typical, max(reached) > self.problem.step]:
                    self._count_through(k, face, self._next_typical(face, typical), reached, ways)
        return sum(reached.total() for reached in ways.values())

    def _count_through(
        self, k: int, face: Face, after: Fraction, reached: Ways, ways: Year
    ) -> None:
        """Add the ways that go on by a face's own splits, to funds of which `after` is typical."""
        self.meter.spend(SPLIT * len(reached))
        step = self.problem.step
        count_own = cache(partial(face.count_own, self.problem))
        own = [count_own(*on_the_grid(funds, step)) for funds in reached]
        if not any(own):
            return
        may_spread = len(reached) > 1 or not face.is_flat
        if may_spread and self._only_vertices(k + 1)(after):  # the very funds will not matter again
            ways[after][after] += sum(map(mul, reached.values(), own))
        elif face.is_flat:
            for (funds, times), splits in zip(reached.items(), own, strict=True):
                self.meter.keep(funds)
                ways[after][face.middle(funds)] += times * splits
        else:
            self.meter.spend(self._split_work * sum(own))
            self._list_through(k, face, after, reached, ways[after])

    def _list_through(self, k: int, face: Face, after: Fraction, reached: Ways, ways: Ways) -> None:
        """Add those ways split by split. It refuses as soon as next year's splits are too many."""
        to_list = [
            later
            for later in self._faces[k + 1, after, True]
            if not later.is_flat
            and not self._only_vertices(k + 2)(self._next_typical(later, after))
        ]

        @cache
        def later_work(steps: int, odd: bool) -> int:
            return self._split_work * sum(f.count_own(self.problem, steps, odd) for f in to_list)

        work_ahead = 0
        for funds, times in reached.items():
            for next_funds in face.own_next_funds(self.problem, funds):
                known = len(ways)
                ways[next_funds] += times
                if len(ways) > known:
                    self.meter.keep(next_funds)
                    work_ahead += later_work(*on_the_grid(next_funds, self.problem.step))
                    self.meter.expect(work_ahead)

    def _has_only_vertices(
        self, only_vertices: Recursion[Fraction, bool], k: int, funds: Fraction
    ) -> bool:
        """Whether only vertices are optimal from here on, so that the grid does not matter."""
        if k > self.problem.years:
            return True
        faces = self._faces[k, funds, True]
        if any(len(face.members) > 1 for face in faces):
            return False
        later = [only_vertices(k + 1)(self._next_typical(face, funds)) for face in faces]
        return all(later)
