"""§2.2, Problems 2 and 3: any amounts. Equation 2.7 is (1.5) over the few splits that can be best.

Convex and piecewise linear functions are our extension; the source has only linear ones.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import pairwise, product

from attrs import evolve

from dpref.bellman import Optimum, Process, bellman
from dpref.exact import Number
from dpref.functions import between, knots
from dpref.models import multi_year
from dpref.models.yearly import MultiYear, Split, bounds, in_year

ONE = Fraction(1)


def corners(problem: MultiYear, k: int, funds: Fraction) -> list[Split]:
    """All to one enterprise, or all idle. Should such a choice leave negative funds, its mixes
    with the others that leave exactly nothing are corners instead."""
    size = len(problem.enterprises)
    choices = range(size + (problem.spend == "at-most"))  # the extra one gives to nobody
    pure = [tuple(funds * (i == j) for j in range(size)) for i in choices if funds >= 0]
    left = {split: multi_year.next_funds(problem, k, funds, split) for split in pure}
    mixes = [
        tuple((x * left[b] - y * left[a]) / (left[b] - left[a]) for x, y in zip(a, b, strict=True))
        for a, b in product([a for a in pure if left[a] < 0], [b for b in pure if left[b] > 0])
    ]
    return sorted({*(split for split in pure if left[split] >= 0), *mixes})


def at_corners(problem: MultiYear) -> Process[Fraction, Split]:
    """Equation 2.7 for convex functions, linear ones included: (1.5) over the corners alone."""
    return evolve(multi_year.process(problem), controls=partial(corners, problem))


def proportional(c: Optimum[Fraction], k: int) -> Callable[[Fraction], Number | None]:
    """Z*(k, ξ) = c_k·ξ, where c_k is Z*(k, 1). With no funds there is always the empty plan."""
    c_k = c(k)(ONE)
    return lambda funds: 0 if funds == 0 else None if c_k is None or funds < 0 else c_k * funds


def coefficient(
    process: Process[Fraction, Split], c: Optimum[Fraction], k: int, unit: Fraction
) -> Number | None:
    """Equation 2.7 for functions c·x: c_k, from (1.5) over the corners for one unit of funds."""
    return bellman(process, partial(proportional, c), k, unit)


def turning_points(
    problem: MultiYear,
    breakpoints: Callable[[Fraction, Fraction], Iterable[Fraction]],
    k: int,
    funds: Fraction,
) -> list[Split]:
    """Equation 2.7 for piecewise linear functions: (1.5) over these splits, at which x, ξ − x or
    the next funds meet a breakpoint. `breakpoints` gives those of Z*(k+1, ·) in an interval."""
    one, two = (knots(in_year(e.income, k), in_year(e.returned, k)) for e in problem.enterprises)
    (low, high), (least, most) = bounds(problem, k)
    low = low if most is None else max(low, funds - most)
    high = funds - least if high is None else min(high, funds - least)
    xs = sorted({x for x in (low, high, *one, *(funds - y for y in two)) if low <= x <= high})
    path = [(multi_year.next_funds(problem, k, funds, (x, funds - x)), x) for x in xs]
    for a, b in (sorted(ends) for ends in pairwise(path)):
        xs += [between(a, b, t) for t in breakpoints(a[0], b[0]) if a[0] < t < b[0]]
    return [(x, funds - x) for x in sorted(set(xs))]
