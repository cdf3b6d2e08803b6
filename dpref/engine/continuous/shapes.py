"""Recognise the problems over years that can be solved for any amounts."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil, comb
from typing import Literal, TypeAlias

from dpref import limits
from dpref.errors import WrongMethod
from dpref.exact import written
from dpref.functions import Function, Polynomial, Table, is_proportional, is_straight, value_of
from dpref.models.yearly import MultiYear, each_year, functions, in_year

Shape: TypeAlias = Literal["linear", "piecewise", "convex"]

ONE = Fraction(1)
HALVINGS = 12  # after which a polynomial that may still dip below 0 is taken to do so


def shape_of(problem: MultiYear) -> Shape:
    """Which case of the continuous method a problem is. If none, the error says why."""
    if is_linear(problem):
        return "linear"
    broken = all(isinstance(f, Table) or is_straight(f) for f in _every_function(problem))
    if broken and len(problem.enterprises) == 2 and problem.spend == "all":
        return "piecewise"
    if not (fault := not_convex(problem, 1, problem.budget)):
        return "convex"
    other = "two enterprises that spend all" if broken else "linear functions or tables"
    shape = "convex incomes" if problem.goal == "max" else "concave costs"
    cause = f"{fault.cause}; the continuous method needs {other}, or else {shape} and returns c·x"
    raise WrongMethod(cause, *fault.path)


def _every_function(problem: MultiYear) -> Iterator[Function]:
    yield from (f for _, value in functions(problem) for f in each_year(value))
    yield from [problem.final] if problem.final else []


def is_linear(problem: MultiYear) -> bool:
    return not problem.keep and all(map(is_proportional, _every_function(problem)))


def rates(problem: MultiYear, k: int) -> list[Fraction]:
    """What a unit of funds becomes in year k at each enterprise, and last, if it may lie idle."""
    share = in_year(problem.reinvest, k)
    return [
        value_of(in_year(e.returned, k), ONE)
        + (share and share * value_of(in_year(e.income, k), ONE))
        for e in problem.enterprises
    ] + [ONE] * (problem.spend == "at-most")


def not_convex(problem: MultiYear, first: int, top: Fraction) -> WrongMethod | None:
    """Why Z*(first, ·) may not be convex up to the funds `top`; for a minimum, concave."""
    sign, shape = (1, "convex") if problem.goal == "max" else (-1, "concave")

    def bent(f: Function, *path: str | int) -> WrongMethod | None:
        if _is_convex(f, sign, top):
            return None
        return WrongMethod(f"this is not known to be {shape} from 0 to {written(top)}", *path)

    if problem.keep:
        return WrongMethod("funds must be kept", "keep")
    for k in range(first, problem.years + 1):
        for i, e in enumerate(problem.enterprises):
            if not is_proportional(in_year(e.returned, k)):
                return WrongMethod("this is not of the form c·x", "enterprises", i, "returned")
            if in_year(problem.reinvest, k) and not is_proportional(in_year(e.income, k)):
                return WrongMethod("reinvested income is not of the form c·x", "reinvest")
            if fault := bent(in_year(e.income, k), "enterprises", i, "income"):
                return fault
        if min(growth := rates(problem, k)) < 0:
            return WrongMethod(f"in year {k} the funds can turn negative", "enterprises")
        top *= max(growth)
        if limits.bits(top) > 256:  # any greater bound will do, and a short one is quicker
            top = Fraction(ceil(top * 2**32), 2**32)
    return bent(problem.final, "final") if problem.final else None


def _is_convex(f: Function, sign: int, top: Fraction) -> bool:
    if isinstance(f, Table):
        points = [p for i, p in enumerate(f.points) if not i or f.amounts[i - 1] < top]
        slopes = [sign * (y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(points)]
        return f.amounts[0] <= 0 and top <= f.amounts[-1] and slopes == sorted(slopes)
    if not isinstance(f, Polynomial):
        return False
    second = [sign * i * (i - 1) * c for i, c in enumerate(f.coefficients)][2:]
    if min(second, default=0) >= 0:
        return True
    n = len(second) - 1
    limits.check_length(limits.bits(top) * n)
    terms = [c * top**j / comb(n, j) for j, c in enumerate(second)]
    return _never_negative([sum(comb(i, j) * t for j, t in enumerate(terms)) for i in range(n + 1)])


def _never_negative(bernstein: Sequence[Fraction | int], halvings: int = HALVINGS) -> bool:
    """On an interval, a polynomial is a mean of its Bernstein coefficients, and equals the first
    and the last at the ends. De Casteljau's triangle gives those of the interval's halves."""
    if min(bernstein) >= 0:
        return True
    if bernstein[0] < 0 or bernstein[-1] < 0 or not halvings:
        return False
    rows = [bernstein]
    while len(rows[-1]) > 1:
        rows.append([Fraction(a + b, 2) for a, b in pairwise(rows[-1])])
    return all(_never_negative([row[end] for row in rows], halvings - 1) for end in (0, -1))
