"""The choice between the equations and a shortcut, and between one shortcut and the next.

There is one mechanism, `attempt`: a way of solving that may not pay gets an allowance of work,
and gives up when that is spent or the memory runs out. The equations are attempted first. A
shortcut that can lose to the plain recursion is attempted with no more than that would take.
"""

from collections.abc import Callable
from typing import Literal, TypeAlias, TypeVar

from dpref.engine.families.family import Deterministic, Family, SomeOptima
from dpref.engine.meter import Meter
from dpref.errors import LimitError
from dpref.exact import Number

T = TypeVar("T")
Route = Literal["literal", "either", "fast"]
Solved: TypeAlias = tuple[SomeOptima, Number | None]

QUICK = 60_000  # the units of work that the equations get, before a shortcut takes over


def attempt(meter: Meter, allowance: int, way: Callable[[], T]) -> T | None:
    """What `way` gives, or None if it needs more work than the allowance, or too much memory.

    If it is stopped with less than the allowance left to the whole question, nothing is learnt
    about it, so the refusal stands.

    >>> meter = Meter()
    >>> attempt(meter, 100, lambda: meter.spend(60) or "done")
    'done'
    >>> attempt(meter, 100, lambda: meter.spend(600) or "done") is None
    True
    """
    had_its_chance = meter.work + allowance <= meter.most_work
    held = meter.memory
    try:
        with meter.at_most(allowance):
            return way()
    except LimitError:
        if not had_its_chance:
            raise
    meter.memory = held
    return None


def solved_by(route: Route, problem: Deterministic, family: Family) -> Solved:
    """Z* and the optimum. Which code finds them depends on the route and the problem alone."""
    if route == "literal":
        return _solved(family.literal())
    if route == "either":
        quickly = attempt(family.meter, QUICK, lambda: _solved(family.literal()))
        if quickly:
            return quickly
    from dpref.engine.shortcuts import shortcut  # small problems do not pay for this import

    return _solved(shortcut(problem, family.meter) or family.literal())


def _solved(optima: SomeOptima) -> Solved:
    return optima, optima.solve()
