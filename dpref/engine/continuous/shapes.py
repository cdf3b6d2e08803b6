"""Recognise the problems over years that can be solved for any amounts."""

from collections.abc import Iterator
from fractions import Fraction
from math import ceil
from typing import Literal, TypeAlias

from dpref import limits
from dpref.engine.continuous.convexity import Convexity
from dpref.errors import WrongMethod
from dpref.exact import written
from dpref.functions import Function, Table, is_affine, is_proportional, value_of
from dpref.models.yearly import MultiYear, each_year, functions, in_year

Shape: TypeAlias = Literal["linear", "piecewise", "convex"]

ONE = Fraction(1)


def shape_of(problem: MultiYear) -> Shape:
    """Which case of the continuous method a problem is. If none, the error says why."""
    if is_linear(problem):
        return "linear"
    all_piecewise = all(isinstance(f, Table) or is_affine(f) for f in _every_function(problem))
    if all_piecewise and len(problem.enterprises) == 2 and problem.spend == "all":
        return "piecewise"
    fault = not_convex(problem, 1, problem.budget)
    if not fault:
        return "convex"
    other = "two enterprises that spend all" if all_piecewise else "linear functions or tables"
    shape = "convex incomes" if problem.goal == "max" else "concave costs"
    cause = f"{fault.cause}; the continuous method needs {other}, or else {shape} and returns c·x"
    raise WrongMethod(cause, *fault.path)


def _every_function(problem: MultiYear) -> Iterator[Function]:
    for _, value in functions(problem):
        yield from each_year(value)
    if problem.final:
        yield problem.final


def is_linear(problem: MultiYear) -> bool:
    """Whether every function is c·x and no funds are kept, so that Z* is c·ξ."""
    return not problem.keep and all(map(is_proportional, _every_function(problem)))


def rates(problem: MultiYear, k: int) -> list[Fraction]:
    """What a unit of funds becomes in year k at each enterprise, and last, if it may lie idle."""
    share = in_year(problem.reinvest, k)
    found = []
    for enterprise in problem.enterprises:
        rate = value_of(in_year(enterprise.returned, k), ONE)
        if share:
            rate += share * value_of(in_year(enterprise.income, k), ONE)
        found.append(rate)
    if problem.spend == "at-most":
        found.append(ONE)
    return found


def most_after(top: Fraction, growth: list[Fraction]) -> Fraction:
    """A bound on the funds after a year with these rates, if they are at most `top` before it."""
    most = top * max(growth)
    if limits.bits(most) > 256:  # any greater bound will do, and a short one is quicker
        return Fraction(ceil(most * 2**32), 2**32)
    return most


def not_convex(problem: MultiYear, first: int, top: Fraction) -> WrongMethod | None:
    """Why Z*(first, ·) may not be convex up to the funds `top`; for a minimum, concave."""
    if problem.keep:
        return WrongMethod("funds must be kept", "keep")
    convexity = Convexity(problem.goal)
    for k in range(first, problem.years + 1):
        for i, enterprise in enumerate(problem.enterprises):
            income = in_year(enterprise.income, k)
            if not is_proportional(in_year(enterprise.returned, k)):
                return WrongMethod("this is not of the form c·x", "enterprises", i, "returned")
            if in_year(problem.reinvest, k) and not is_proportional(income):
                return WrongMethod("reinvested income is not of the form c·x", "reinvest")
            if not convexity.holds(income, top):
                return _wrongly_bent(problem, top, "enterprises", i, "income")
        growth = rates(problem, k)
        if min(growth) < 0:
            return WrongMethod(f"in year {k} the funds can turn negative", "enterprises")
        top = most_after(top, growth)
    if problem.final and not convexity.holds(problem.final, top):
        return _wrongly_bent(problem, top, "final")
    return None


def _wrongly_bent(problem: MultiYear, top: Fraction, *path: str | int) -> WrongMethod:
    shape = "convex" if problem.goal == "max" else "concave"
    return WrongMethod(f"this is not known to be {shape} from 0 to {written(top)}", *path)
