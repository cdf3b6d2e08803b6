"""A lower bound on the work of the years to come, so that states which explode are refused early.

Where every return is c·x, giving all the funds to the enterprise with the largest c leads
different states to different states. So each state has a descendant of its own in every later
year, whose funds are known, and whose splits must all be tried.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import cache
from math import floor

from dpref.engine.meter import SPLIT, count_splits
from dpref.functions import Function, PastPolynomial, Polynomial, is_proportional
from dpref.models.yearly import Yearly, bounds, in_year

YEARS = 60  # that are looked ahead


def work_after(problem: Yearly, k: int) -> Callable[[int], int]:
    """For a state of year k with so many whole steps of funds: that of its descendants."""
    size, idle = len(problem.enterprises), problem.spend == "at-most"
    shares = cache(lambda: list(_shares(problem, k)))

    @cache
    def work(steps: int) -> int:
        return SPLIT * size * sum(count_splits(size, idle, floor(c * steps), 0) for c in shares())

    return work


def _shares(problem: Yearly, first: int) -> Iterator[Fraction]:
    """The descendant's funds in each later year, for a unit of funds, as far as that is sure."""
    share = Fraction(1)
    for k in range(first, min(problem.years, first + YEARS)):
        rates = [_rate(in_year(e.returned, k)) for e in problem.enterprises]
        spans = (*bounds(problem, k), *bounds(problem, k + 1))
        bounded = any(low or high is not None for low, high in spans)
        if None in rates or bounded or in_year(problem.reinvest, k):
            return
        if (share := share * max(filter(None, rates), default=0)) <= 0:
            return
        yield share


def _rate(f: Function) -> Fraction | None:
    if isinstance(f, PastPolynomial) and not any(any(row[1:]) for row in f.coefficients):
        f = Polynomial([row[0] if row else 0 for row in f.coefficients])
    return f(Fraction(1)) if isinstance(f, Polynomial) and is_proportional(f) else None
