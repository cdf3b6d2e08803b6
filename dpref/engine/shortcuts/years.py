"""The models over years in whole numbers, one year at a time.

It is the recursion of the equations, with the states and the values of `moves`. All the states of
a year are found before any is solved, so a problem whose states explode is refused early.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import cast

from dpref.bellman import State
from dpref.engine.families import family_of
from dpref.engine.families.years import YearsFamily
from dpref.engine.interpolation import Interpolated
from dpref.engine.look_ahead import LookAhead
from dpref.engine.memo import Memo, Recursion
from dpref.engine.meter import SPLIT, Meter
from dpref.engine.shortcuts.moves import Ratio, SplitBatch, YearMoves
from dpref.engine.value_function import ValueFunction
from dpref.engine.whole_numbers import Whole, lowest, whole
from dpref.exact import Number
from dpref.models.yearly import AfterEffect, MultiYear, Split, final, may_end


class WholeYears(ValueFunction[State, Split]):
    """The discrete method. `process` is the model's own, for questions about a single state."""

    def __init__(self, problem: MultiYear | AfterEffect, meter: Meter) -> None:
        self.problem, self.meter = problem, meter
        self._family = cast(YearsFamily, family_of(problem, meter))
        self.process = self._family.metered_process()
        self._moves = YearMoves(problem)
        self._look_ahead = LookAhead(problem, meter)
        self._memo = Memo[Whole, Ratio](self._equation, problem.years, meter, self._following)

    def solve(self) -> Number | None:
        value = self._value(1, self.process.starts[0])
        self._memo.mark_reached()
        return value

    def z(self, k: int) -> Callable[[State], Number | None]:
        return partial(self._value, k)

    def reached(self, k: int) -> list[State]:
        last = self.problem.years
        if k <= last:
            found = self._memo.reached(k)
        else:  # the memo has no row for the end
            found = list(self._following(last, self._memo.reached(last)))
        parts = (tuple(Fraction(x, state[-1]) for x in state[:-1]) for state in found)
        return cast(list[State], [self._family.state_of(each) for each in parts])

    def _value(self, k: int, state: State) -> Fraction | None:
        found = self._memo(k)(whole(state))
        return Fraction(*found) if found else None

    def _counted(self, k: int, state: Whole) -> Iterator[SplitBatch]:
        """The splits of a state, counted as work. Each state passes here once."""
        self.meter.expect(self._look_ahead.least_work(k, state))
        cost = SPLIT * len(self.problem.enterprises)
        for batch in self._moves.batches(k, state):
            self.meter.spend(cost * len(batch.splits))
            yield batch

    def _following(self, k: int, states: list[Whole]) -> set[Whole]:
        """The states of the next year that these need."""
        self._run_ahead(k, states)
        found: set[Whole] = set()
        for state in states:
            for batch in self._counted(k, state):
                found.update(self._needed(k + 1, batch))
                self._look_ahead.look(k + 1, found)
        return found

    def _run_ahead(self, k: int, states: list[Whole]) -> None:
        self._look_ahead.run_ahead(k, states)

    def _needed(self, k: int, batch: SplitBatch) -> list[Whole]:
        """The states of year k at which these splits ask for Z*."""
        return [lowest(*state) for state in batch.next_states()]

    def _equation(self, z: Recursion[Whole, Ratio], k: int, state: Whole) -> Ratio | None:
        """Equation 1.5. A minimum is the greatest of the negated totals."""
        last = self.problem.years
        if k > last:
            return self._at_the_end(state)
        later: Callable[[Whole], Ratio | None]
        if k == last:
            batches, later = self._counted(k, state), self._at_the_end
        else:
            batches, later = self._moves.batches(k, state), self._reading(z(k + 1))
        sign = 1 if self.problem.goal == "max" else -1
        d, e = self.problem.discount.as_integer_ratio()
        best, best_denominator = 0, 0  # which is 0 until a plan is found
        for batch in batches:
            for (p, q), rest in zip(batch.incomes(), map(later, batch.next_states()), strict=True):
                if rest:
                    r, s = rest
                    # The total is p/q + (d/e)·(r/s).
                    total, denominator = sign * (p * s * e + d * r * q), q * s * e
                    if not best_denominator or total * best_denominator > best * denominator:
                        best, best_denominator = total, denominator
        return cast(Ratio, lowest(sign * best, best_denominator)) if best_denominator else None

    def _reading(self, row: Callable[[Whole], Ratio | None]) -> Callable[[Whole], Ratio | None]:
        """Z* at a state that a split leads to, from that year's row of the memo."""
        return lambda state: row(lowest(*state))

    def _at_the_end(self, state: Whole) -> Ratio | None:
        problem, keep = self.problem, self.problem.keep
        if problem.final:
            funds = Fraction(state[0], state[-1])
            return final(problem, funds).as_integer_ratio() if may_end(problem, funds) else None
        enough = state[0] * keep.denominator >= keep.numerator * state[-1]
        return (0, 1) if enough else None


class OnNodes(Interpolated, WholeYears[Fraction]):
    """The interpolated method, in which the memo holds Z* at the nodes alone."""

    def __init__(self, problem: MultiYear, meter: Meter) -> None:
        WholeYears.__init__(self, problem, meter)
        self.step = problem.step

    def table(self, k: int) -> Callable[[Fraction], Number | None]:
        return partial(self._value, k)

    def _nodes(self, a: int, b: int) -> tuple[Whole, Whole, int, int]:
        """The nodes on either side of the funds a/b, and how far it is between them: part/of."""
        h, unit = self.step.as_integer_ratio()
        j, part = divmod(a * unit, b * h)
        below = lowest(j * h, unit)
        above = lowest((j + 1) * h, unit) if part else below
        return below, above, part, b * h

    def _run_ahead(self, k: int, states: list[Whole]) -> None:
        """Nothing: the nodes are too few to explode."""

    def _needed(self, k: int, batch: SplitBatch) -> list[Whole]:
        if k > self.problem.years:  # after the last year, Z* is known at any funds
            return super()._needed(k, batch)
        return [node for funds in batch.next_states() for node in self._nodes(*funds)[:2]]

    def _reading(self, row: Callable[[Whole], Ratio | None]) -> Callable[[Whole], Ratio | None]:
        def interpolated(funds: Whole) -> Ratio | None:
            below, above, part, of = self._nodes(*funds)
            left, right = row(below), row(above)
            if not left or not right:
                return None
            (p, q), (r, s) = left, right
            return p * s * (of - part) + r * q * part, q * s * of

        return interpolated
