"""Running the continuous method: which of its cases a problem is, and Z* in each."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property, partial
from itertools import accumulate, islice
from math import gcd

from attrs import evolve

from dpref.bellman import Control, Process, bellman
from dpref.engine.continuous import cells
from dpref.engine.continuous.segments import Curve, touching, value_at
from dpref.engine.continuous.shapes import most_after, not_convex, rates, shape_of
from dpref.engine.memo import Memo
from dpref.engine.meter import SPLIT, Meter, attempt, kept_bytes, metered
from dpref.engine.plans import Plan
from dpref.engine.value_function import ValueFunction
from dpref.errors import InputError
from dpref.exact import Number
from dpref.models import continuous, multi_year
from dpref.models.yearly import MultiYear, Split

CURVES = 2_000_000  # the units of work that whole curves get, where vertices would do as well


class Continuous(ValueFunction[Fraction, Control]):
    """Ties may be infinitely many, so there is one plan and no count."""

    def plans(self) -> Iterator[Plan[Fraction, Control]]:
        return islice(super().plans(), 1)

    def count(self) -> None:
        return None


class Linear(Continuous[Control]):
    """Z*(k, ξ) = c_k·ξ, from a process whose controls are the vertices."""

    def __init__(self, at_vertices: Process[Fraction, Control], meter: Meter) -> None:
        self.process, self.meter = at_vertices, meter
        self.memo = Memo(partial(continuous.coefficient, at_vertices), at_vertices.steps, meter)

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        return continuous.proportional(self.memo, k)

    def reached(self, k: int) -> Sequence[Fraction]:
        """One amount of funds stands for all."""
        return self.process.starts


class Convex(Continuous[Control]):
    """Z* at the funds that vertices lead to, from a process whose controls are the vertices.

    Past the funds that plans reach, the incomes may bend the other way. Z* then comes from
    `elsewhere`, or is not known.
    """

    def __init__(
        self,
        problem: MultiYear,
        at_vertices: Process[Fraction, Control],
        meter: Meter,
        elsewhere: ValueFunction[Fraction, Control] | None = None,
    ) -> None:
        self.problem, self.process, self.meter = problem, at_vertices, meter
        self._elsewhere = elsewhere
        self.memo = Memo(partial(bellman, at_vertices), problem.years, meter, self._following)

    def covers(self, k: int, funds: Fraction) -> bool:
        """Whether Z*(k, ·) is convex up to these funds."""
        if self.memo.knows(k, funds) or funds <= self._tops[k - 1]:
            return True
        return not not_convex(self.problem, k, funds)

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        def at(funds: Fraction) -> Number | None:
            if self.covers(k, funds):
                return self.memo(k)(funds)
            if self._elsewhere:
                return self._elsewhere.z(k)(funds)
            fault = not_convex(self.problem, k, funds)
            assert fault
            raise InputError(f"{fault.cause}, so Z* is not known there", *fault.path)

        return at

    def optimal_controls(self, k: int, state: Fraction) -> Iterator[Control]:
        if self._elsewhere and not self.covers(k, state):
            return self._elsewhere.optimal_controls(k, state)
        return super().optimal_controls(k, state)

    @cached_property
    def _tops(self) -> list[Fraction]:
        """For each year and for the end, the funds up to which Z* is known to be convex."""
        growths = (rates(self.problem, k) for k in range(1, self.problem.years + 1))
        return list(accumulate(growths, most_after, initial=self.problem.budget))

    @cached_property
    def _years_ahead(self) -> list[int]:
        """For each year, how many years in a row from there on return anything at all."""
        found = [0] * (self.problem.years + 2)
        for k in range(self.problem.years, 0, -1):
            if any(rates(self.problem, k)):
                found[k] = found[k + 1] + 1
        return found

    def _following(self, k: int, states: list[Fraction]) -> Iterator[Fraction]:
        """The funds that the vertices of these states lead to, once each.

        While anything is returned, different funds lead to different funds. So the years ahead
        have as many states again, and too many are refused here.
        """
        growth = {rate.as_integer_ratio() for rate in rates(self.problem, k)}
        found: set[tuple[int, int]] = set()
        for funds in states:
            a, b = funds.as_integer_ratio()
            for p, q in growth if a >= 0 else ():
                common = gcd(a, q) * gcd(b, p)
                found.add((a * p // common, b * q // common))
            if len(found) > 1:
                self._expect((len(found) - 1) * self._years_ahead[k + 1])
        return (Fraction(a, b) for a, b in found)

    def _expect(self, states: int) -> None:
        size = len(self.problem.enterprises)
        self.meter.expect(states * SPLIT * size * size, states * 2 * kept_bytes(Fraction(1)))


class Piecewise(Continuous[Split]):
    """Z*(k, ·) as a whole curve, for two enterprises whose functions are piecewise linear."""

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
        return self._curves(k)(max([funds, *self._curves.reached(k)])) or ()

    def z(self, k: int) -> Callable[[Fraction], Number | None]:
        return lambda funds: value_at(self.problem.goal, self.curve(k, funds), funds)

    def reached(self, k: int) -> Sequence[Fraction]:
        """The breakpoints stand for all."""
        ends = {funds for segment in self.curve(k) for funds in (segment.start, segment.stop)}
        return self.process.starts if k == 1 else sorted(ends)

    def _turning_points(self, k: int, funds: Fraction) -> list[Split]:
        """The splits that can be best, which are the controls of the process."""
        later = self.curve(k + 1, cells.reach(self.problem, k, funds))

        def breakpoints(low: Fraction, high: Fraction) -> Iterator[Fraction]:
            return (t for s in touching(later, low, high) for t in (s.start, s.stop))

        return continuous.turning_points(self.problem, breakpoints, k, funds)


def continuous_value_function(problem: MultiYear, meter: Meter) -> Continuous[Split]:
    """Z* by the case that the problem is. Convex tables are two cases at once: whole curves say
    more, but the vertices take over if the tables are long."""
    shape = shape_of(problem)
    if shape == "linear":
        return Linear(_at_vertices(problem, meter), meter)
    if shape == "convex":
        return Convex(problem, _at_vertices(problem, meter), meter)
    curves = Piecewise(problem, meter)
    if not_convex(problem, 1, problem.budget) or attempt(meter, CURVES, curves.solve) is not None:
        return curves
    return Convex(problem, _at_vertices(problem, meter), meter, Piecewise(problem, meter))


def _at_vertices(problem: MultiYear, meter: Meter) -> Process[Fraction, Split]:
    cost = SPLIT * len(problem.enterprises)
    meter.expect(cost * len(problem.enterprises) * problem.years)
    return metered(continuous.at_vertices(problem), meter, cost)
