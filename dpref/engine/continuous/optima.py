"""Running the continuous method: which of its cases a problem is, and Z* in each."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import islice

from attrs import evolve

from dpref.bellman import Process
from dpref.engine.continuous import cells
from dpref.engine.continuous.segments import Curve, touching, value_at
from dpref.engine.continuous.shapes import not_convex, shape_of
from dpref.engine.memo import Memo
from dpref.engine.meter import SPLIT, Meter, metered
from dpref.engine.optima import Optima
from dpref.engine.plans import Plan
from dpref.errors import InputError
from dpref.exact import Number
from dpref.models import continuous, multi_year
from dpref.models.yearly import MultiYear, Split


class Continuous(Optima[Fraction, Split]):
    """Ties may be infinitely many, so there is one plan and no count."""

    def plans(self) -> Iterator[Plan[Fraction, Split]]:
        return islice(super().plans(), 1)

    def count(self) -> None:
        return None


def _at_corners(problem: MultiYear, meter: Meter) -> Process[Fraction, Split]:
    cost = SPLIT * len(problem.enterprises)
    meter.expect(cost * len(problem.enterprises) * problem.years)
    return metered(continuous.at_corners(problem), meter, cost)


class Convex(Continuous):
    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        super().__init__(_at_corners(problem, meter), meter)
        self.problem = problem

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        def at(funds: Fraction) -> Number | None:
            """Beyond the funds that plans reach, the incomes may bend the other way."""
            if not self.memo.knows(k, funds) and (fault := not_convex(self.problem, k, funds)):
                raise InputError(f"{fault.cause}, so Z* is not known there", *fault.path)
            return self.memo(k)(funds)

        return at


class Linear(Continuous):
    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        self.process, self.meter = _at_corners(problem, meter), meter
        self.memo = Memo(partial(continuous.coefficient, self.process), problem.years, meter)

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        return continuous.proportional(self.memo, k)

    def reached(self, k: int) -> Sequence[Fraction]:
        """One amount of funds stands for all."""
        return self.process.starts


class Piecewise(Continuous):
    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        self.problem, self.meter = problem, meter
        self.process = evolve(multi_year.process(problem), controls=self._turning_points)
        self._curves = Memo(partial(cells.optimum_curve, problem, meter), problem.years, meter)

    def solve(self) -> Number | None:
        self._curves(1)(self.problem.budget)
        self._curves.mark_reached()
        return self.z(1)(self.problem.budget)

    def curve(self, k: int, funds: Fraction = Fraction(0)) -> Curve:
        """Z*(k, ·) as far as plans reach, or as far as these funds if they are more."""
        return self._curves(k)(max(funds, *self._curves.reached(k))) or ()

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        return lambda funds: value_at(self.problem.goal, self.curve(k, funds), funds)

    def reached(self, k: int) -> Sequence[Fraction]:
        """The breakpoints stand for all."""
        ends = {funds for segment in self.curve(k) for funds in (segment.start, segment.stop)}
        return self.process.starts if k == 1 else sorted(ends)

    def _turning_points(self, k: int, funds: Fraction) -> list[Split]:
        later = self.curve(k + 1, cells.reach(self.problem, k, funds))

        def breakpoints(low: Fraction, high: Fraction) -> Iterator[Fraction]:
            return (t for s in touching(later, low, high) for t in (s.start, s.stop))

        return continuous.turning_points(self.problem, breakpoints, k, funds)


def continuous_optima(problem: MultiYear, meter: Meter) -> Continuous:
    cases = {"linear": Linear, "piecewise": Piecewise, "convex": Convex}
    return cases[shape_of(problem)](problem, meter)
