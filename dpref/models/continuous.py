"""§2.2, Problems 2 and 3: any amounts. Equation 2.7 is (1.5) over the few splits that can be best.

Convex and piecewise linear functions are our extension; the source has only linear ones.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial
from itertools import pairwise, product

from attrs import evolve

from dpref.bellman import Control, Optimum, Process, bellman
from dpref.exact import Number
from dpref.functions import between, is_within, knots
from dpref.models import multi_year
from dpref.models.yearly import MultiYear, Split, bounds, in_year

ZERO, ONE = Fraction(0), Fraction(1)


def all_to_one(problem: MultiYear, funds: Fraction) -> list[Split]:
    """The splits that give all the funds to one enterprise or, under "at-most", to none."""
    nothing = (ZERO,) * len(problem.enterprises)
    found = [(*nothing[:i], funds, *nothing[i + 1 :]) for i in range(len(nothing))]
    if problem.spend == "at-most":
        found.append(nothing)
    return found


def vertices(problem: MultiYear, k: int, funds: Fraction) -> list[Split]:
    """The vertices of the admissible splits. Usually these are the splits of `all_to_one`.

    One of those that leaves negative funds is not admissible. It is replaced by its mix with each
    one that leaves positive funds, in the proportion that leaves exactly 0.
    """
    if funds < 0:
        return []
    choices = all_to_one(problem, funds)
    ends = [(multi_year.next_funds(problem, k, funds, split), split) for split in choices]
    found = {split for left, split in ends if left >= 0}
    for (debt, one), (surplus, other) in product(ends, ends):
        if debt < 0 < surplus:
            pairs = zip(one, other, strict=True)
            found.add(tuple(between((debt, x), (surplus, y), ZERO) for x, y in pairs))
    return sorted(found)


def at_vertices(problem: MultiYear) -> Process[Fraction, Split]:
    """Equation 2.7 for convex functions, linear ones included: (1.5) over the vertices alone."""
    return evolve(multi_year.process(problem), controls=partial(vertices, problem))


def proportional(c: Optimum[Fraction], k: int) -> Callable[[Fraction], Number | None]:
    """Z*(k, ξ) = c_k·ξ, where c_k is Z*(k, 1). With no funds there is always the empty plan."""
    c_k = c(k)(ONE)

    def z(funds: Fraction) -> Number | None:
        if funds == 0:
            return 0
        if funds < 0 or c_k is None:
            return None
        return c_k * funds

    return z


def coefficient(
    process: Process[Fraction, Control], c: Optimum[Fraction], k: int, unit: Fraction
) -> Number | None:
    """Equation 2.7 for functions c·x: c_k, from (1.5) over the vertices for one unit of funds."""
    return bellman(process, partial(proportional, c), k, unit)


def turning_points(
    problem: MultiYear,
    breakpoints: Callable[[Fraction, Fraction], Iterable[Fraction]],
    k: int,
    funds: Fraction,
) -> list[Split]:
    """Equation 2.7 for piecewise linear functions: (1.5) over these splits, at which x, ξ − x or
    the next funds meet a breakpoint. `breakpoints` gives those of Z*(k+1, ·) in an interval."""
    first, second = (
        knots(in_year(e.income, k), in_year(e.returned, k)) for e in problem.enterprises
    )
    first_span, second_span = bounds(problem, k)
    candidates = {ZERO, funds, *first, *(funds - y for y in second)}
    xs = {x for x in candidates if is_within(x, first_span) and is_within(funds - x, second_span)}
    # Between two neighbouring amounts, the next funds are linear in x.
    path = [(multi_year.next_funds(problem, k, funds, (x, funds - x)), x) for x in sorted(xs)]
    for neighbours in pairwise(path):
        low, high = sorted(neighbours)
        passed = [t for t in breakpoints(low[0], high[0]) if low[0] < t < high[0]]
        xs.update(between(low, high, t) for t in passed)
    return [(x, funds - x) for x in sorted(xs)]
