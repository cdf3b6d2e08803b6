"""Lower bounds on the work and the memory of the years to come, to refuse exploding states early.

Fix the amounts of all enterprises but one, and let that one *carry* the rest of the funds. If
what it adds to the funds rises with its amount, different states lead to different states. So
each state has a descendant of its own in every later year, which must be stored and whose splits
must all be tried. To know their funds, a few *cohorts* of states are followed, each as an interval.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Collection, Iterator
from fractions import Fraction
from functools import lru_cache, partial
from itertools import pairwise
from math import ceil, floor
from typing import TypeAlias

from attrs import frozen

from dpref.engine.meter import SPLIT, Meter, kept_bytes
from dpref.engine.shortcuts.moves import Whole, first_alike
from dpref.engine.split_counts import least_splits
from dpref.functions import Function, PastPolynomial, Polynomial, Span, Table, is_within
from dpref.models.yearly import Yearly, bounds, in_year

Cohort: TypeAlias = tuple[Fraction, Fraction]  # bounds on the funds of some states
Known: TypeAlias = Polynomial | Table  # a function of the amount alone, whose slope can be found
Terms: TypeAlias = list[tuple[Fraction, Known]]  # a sum of functions, each with its weight

FEW = 300  # states in a year, which are not worth a look ahead
COHORTS = 4
FINE = 2**64  # a cohort's bounds are rounded outwards to multiples of 1/FINE
ZERO, ONE = Fraction(0), Fraction(1)


class Foresight:
    """What the states of a year are sure to cost. `lasting` says whether to look further on."""

    def __init__(self, problem: Yearly, meter: Meter, lasting: bool) -> None:
        self._problem, self._meter, self._lasting = problem, meter, lasting
        self._step = problem.step.as_integer_ratio()
        self._spans = lru_cache(4)(partial(bounds, problem))
        self._work = lru_cache(10_000)(self._work_at)
        self._alike = first_alike(problem)
        self._due = FEW

    def least_work(self, k: int, state: Whole) -> int:
        """A lower bound on the work of trying the splits of one state of year k."""
        above, below = self._step
        steps, odd = divmod(state[0] * below, state[-1] * above)
        return self._work(self._alike(k), steps, odd > 0)

    def look(self, k: int, states: Collection[Whole]) -> None:
        """Refuse if these states of year k lead past a limit. It looks when they have grown."""
        if len(states) <= self._due:
            return
        self._due = len(states) * 5 // 4
        state_bytes = kept_bytes(next(iter(states)))
        if k > self._problem.years:
            self._meter.expect(0, len(states) * state_bytes)
            return
        solved_bytes = state_bytes + kept_bytes(None)
        work = sum(self.least_work(k, state) for state in states)
        memory = len(states) * solved_bytes
        self._meter.expect(work, memory)
        if not self._lasting:
            return
        each, cohorts = _cohorts(states)
        for year in range(k + 1, self._problem.years + 1):
            cohorts = _carried(self._problem, year - 1, cohorts)
            if not cohorts:
                return
            work += each * sum(self._cohort_work(year, cohort) for cohort in cohorts)
            memory += each * len(cohorts) * solved_bytes
            self._meter.expect(work, memory)

    def _work_at(self, k: int, steps: int, odd: bool) -> int:
        problem, idle = self._problem, self._problem.spend == "at-most"
        splits = least_splits(problem.step, self._spans(k), idle, steps, odd)
        return SPLIT * len(problem.enterprises) * splits

    def _cohort_work(self, k: int, cohort: Cohort) -> int:
        """For any one of its states. As funds grow, splits grow more and then, under tables,
        fewer, so they are fewest at one end of an interval."""
        ends = [funds // self._problem.step for funds in cohort]
        return min(
            self._work(self._alike(k), steps, odd) for steps in ends for odd in (False, True)
        )


def _cohorts(states: Collection[Whole]) -> tuple[int, list[Cohort]]:
    """The states by rising funds in equal parts: how many each holds, and their bounds."""
    ranked = sorted(state[0] * FINE // state[-1] for state in states)
    count = min(COHORTS, len(ranked))
    each = len(ranked) // count
    parts = [ranked[i * each : (i + 1) * each] for i in range(count)]
    return each, [(Fraction(part[0], FINE), Fraction(part[-1] + 1, FINE)) for part in parts]


@frozen
class _Carrier:
    """A way to split: the others are `given` fixed amounts, from which `returned` comes back,
    and one enterprise takes the rest within its `span`. Its `terms` add to the funds."""

    given: Fraction
    returned: Fraction
    span: Span
    terms: Terms

    def after(self, funds: Fraction) -> Fraction:
        return self.returned + _value(self.terms, funds - self.given)

    def takes(self, cohort: Cohort) -> bool:
        return all(is_within(funds - self.given, self.span) for funds in cohort)

    def rises(self, low: Fraction, high: Fraction) -> bool:
        amounts = low - self.given, high - self.given
        return sum(weight * _least_slope(f, *amounts) for weight, f in self.terms) > 0


def _carried(problem: Yearly, k: int, cohorts: list[Cohort]) -> list[Cohort]:
    """Where the cohorts are after year k, under the carrier that takes the most of them furthest.

    Those that it cannot take are dropped.
    """
    found = []
    for carrier in _carriers(problem, k):
        taken = [cohort for cohort in cohorts if carrier.takes(cohort) and cohort[1] < FINE]
        if taken and carrier.rises(taken[0][0], taken[-1][1]):
            found.append(((len(taken), carrier.after(taken[-1][0])), carrier, taken))
    if not found:
        return []
    _, best, taken = max(found, key=lambda entry: entry[0])
    after = [(best.after(low) * FINE, best.after(high) * FINE) for low, high in taken]
    return [(Fraction(floor(low), FINE), Fraction(ceil(high), FINE)) for low, high in after]


def _carriers(problem: Yearly, k: int) -> Iterator[_Carrier]:
    """Each enterprise, and idleness, with the others at their least amounts or their greatest."""
    step, spans = problem.step, bounds(problem, k)
    terms = _added_to_funds(problem, k)
    least = tuple(ceil(low / step) * step for low, _ in spans)
    if terms is None or not all(map(is_within, least, spans)):
        return
    greatest = tuple(
        x if high is None else high // step * step
        for x, (_, high) in zip(least, spans, strict=True)
    )
    for amounts in {least, greatest}:
        returns = list(map(_value, terms, amounts))
        given, returned = sum(amounts, ZERO), sum(returns, ZERO)
        for i, span in enumerate(spans):
            yield _Carrier(given - amounts[i], returned - returns[i], span, terms[i])
        if problem.spend == "at-most":
            yield _Carrier(given, returned, (ZERO, None), [(ONE, Polynomial([0, 1]))])


def _added_to_funds(problem: Yearly, k: int) -> list[Terms] | None:
    """For each enterprise, its return and its reinvested income; None if any is not `Known`."""
    share = in_year(problem.reinvest, k)
    found = []
    for enterprise in problem.enterprises:
        terms: Terms = []
        for weight, functions in ((ONE, enterprise.returned), (share, enterprise.income)):
            if weight:
                known = _known(in_year(functions, k))
                if known is None:
                    return None
                terms.append((weight, known))
        found.append(terms)
    return found


def _known(f: Function) -> Known | None:
    if isinstance(f, PastPolynomial) and not any(any(row[1:]) for row in f.coefficients):
        return Polynomial([row[0] for row in f.coefficients])
    return f if isinstance(f, Polynomial | Table) else None


def _value(terms: Terms, x: Fraction) -> Fraction:
    return sum((weight * f(x) for weight, f in terms), ZERO)


def _least_slope(f: Known, low: Fraction, high: Fraction) -> Fraction:
    """A lower bound on a function's slope between two amounts that are not negative."""
    if isinstance(f, Table):
        points = f.points[bisect_right(f.amounts, low) - 1 : bisect_left(f.amounts, high) + 1]
        return min(((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)), default=ZERO)
    slopes = (
        power * min(c * low ** (power - 1), c * high ** (power - 1))
        for power, c in enumerate(f.coefficients[1:], 1)
    )
    return sum(slopes, ZERO)
