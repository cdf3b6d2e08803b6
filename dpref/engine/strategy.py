"""The choice between the equations and a shortcut, and between one shortcut and the next.

There is one mechanism, `attempt`: a way of solving that may not pay gets a quota of work,
and gives up when that is spent or the memory runs out. The equations are attempted first. A
shortcut that can lose to the plain recursion is attempted with no more than that would take.
"""

from typing import Literal, TypeAlias

from dpref.engine.families.family import Deterministic, Family, SomeValueFunction
from dpref.engine.meter import attempt
from dpref.exact import Number

Strategy = Literal["literal", "either", "fast"]
Solved: TypeAlias = tuple[SomeValueFunction, Number | None]

QUICK = 60_000  # the units of work that the equations get, before a shortcut takes over


def solved_by(strategy: Strategy, problem: Deterministic, family: Family) -> Solved:
    """Z* and the optimum. Which code finds them depends on the strategy and the problem alone."""
    if strategy == "literal":
        return _solved(family.literal())
    if strategy == "either":
        quickly = attempt(family.meter, QUICK, lambda: _solved(family.literal()))
        if quickly:
            return quickly
    from dpref.engine.shortcuts import shortcut  # small problems do not pay for this import

    return _solved(shortcut(problem, family.meter) or family.literal())


def _solved(value_function: SomeValueFunction) -> Solved:
    return value_function, value_function.solve()
