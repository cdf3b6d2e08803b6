"""Showing that each of some states has a descendant of its own in every later year.

Fix the amounts of all enterprises but one, and let that one *carry* the rest of the funds. If
what it adds to the funds rises with its amount, different states lead to different states. The
descendants are not listed: the states are put in a few groups, each known by its interval of funds.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, floor
from typing import TypeAlias

from attrs import frozen

from dpref.engine.look_ahead.returns import Explicit, Terms
from dpref.functions import PastPolynomial, Polynomial, Span, Table, is_within, value_of
from dpref.models.yearly import Yearly

Interval: TypeAlias = tuple[Fraction, Fraction]  # bounds on the funds of some states

INTERVALS = 4
FINE = 2**64  # an interval's bounds are rounded outwards to multiples of 1/FINE
ZERO, ONE = Fraction(0), Fraction(1)


def intervals_of(funds: list[int], unit: int) -> tuple[int, list[Interval]]:
    """The size and the intervals of equal groups of these funds, which count 1/`unit`.

    >>> each, intervals = intervals_of([*range(9)], 2)
    >>> each, [f"{low} to {high}" for low, high in intervals]
    (2, ['0 to 1/2', '1 to 3/2', '2 to 5/2', '3 to 7/2'])
    """
    ranked = sorted(funds)
    each = len(ranked) // INTERVALS
    if not each:
        return 0, []
    ends = [(ranked[i * each], ranked[(i + 1) * each - 1]) for i in range(INTERVALS)]
    return each, [_widened(Fraction(low, unit), Fraction(high, unit)) for low, high in ends]


def _widened(low: Fraction, high: Fraction) -> Interval:
    return Fraction(floor(low * FINE), FINE), Fraction(ceil(high * FINE), FINE)


@frozen
class _Carrier:
    """A way to split: the others are `given` fixed amounts, from which `returned` comes back,
    and one enterprise takes the rest within its `span`. Its `terms` add to the funds."""

    given: Fraction
    returned: Fraction
    span: Span
    terms: Terms

    def after(self, funds: Fraction) -> Fraction:
        """The next year's funds."""
        return self.returned + _value(self.terms, funds - self.given)

    def takes(self, low: Fraction, high: Fraction) -> bool:
        """Whether it can split all the funds from low to high."""
        return all(is_within(funds - self.given, self.span) for funds in (low, high))

    def rises(self, low: Fraction, high: Fraction) -> bool:
        """Whether more funds are sure to lead to more, from low to high."""
        amounts = low - self.given, high - self.given
        return sum(weight * _least_slope(f, *amounts) for weight, f in self.terms) > 0


def carried(
    problem: Yearly, returns: list[Terms] | None, spans: Sequence[Span], intervals: list[Interval]
) -> list[Interval]:
    """The intervals after a year, under the carrier that takes the most of them furthest.

    Those that it cannot take are dropped.
    """
    if returns is None or any(isinstance(f, PastPolynomial) for own in returns for _, f in own):
        return []
    found = []
    for carrier in _carriers(problem, returns, spans):
        taken = [(low, high) for low, high in intervals if high < FINE and carrier.takes(low, high)]
        if taken and carrier.rises(taken[0][0], taken[-1][1]):
            found.append(((len(taken), carrier.after(taken[-1][0])), carrier, taken))
    if not found:
        return []
    _, best, taken = max(found, key=lambda entry: entry[0])
    return [_widened(best.after(low), best.after(high)) for low, high in taken]


def _carriers(problem: Yearly, terms: list[Terms], spans: Sequence[Span]) -> Iterator[_Carrier]:
    """Each enterprise, and idleness, with the others at their least amounts or their greatest."""
    step = problem.step
    least = tuple(ceil(low / step) * step for low, _ in spans)
    if not all(map(is_within, least, spans)):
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


def _value(terms: Terms, x: Fraction) -> Fraction:
    return sum((weight * value_of(f, x) for weight, f in terms), ZERO)


def _least_slope(f: Explicit, low: Fraction, high: Fraction) -> Fraction:
    """A lower bound on a function's slope between two amounts that are not negative."""
    if isinstance(f, Table):
        points = f.points[bisect_right(f.amounts, low) - 1 : bisect_left(f.amounts, high) + 1]
        return min(((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)), default=ZERO)
    assert isinstance(f, Polynomial)
    slopes = (
        power * min(c * low ** (power - 1), c * high ** (power - 1))
        for power, c in enumerate(f.coefficients[1:], 1)
    )
    return sum(slopes, ZERO)
