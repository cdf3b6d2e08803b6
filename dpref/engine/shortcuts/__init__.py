"""Identical answers sooner. Nothing else in dpref needs this folder but for speed.

One property test holds every shortcut to the literal run.
"""

from typing import cast

from dpref.engine.families.family import Deterministic, SomeOptima
from dpref.engine.meter import Meter
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.markov import Markov
from dpref.models.yearly import AfterEffect, MultiYear


def shortcut(problem: Deterministic, meter: Meter) -> SomeOptima | None:
    """The quickest way to a problem's Z*, or None if that is the equations themselves."""
    found: object = None
    if isinstance(problem, MultiYear) and _is_convex(problem):
        from dpref.engine.shortcuts.corners import Corners

        found = Corners(problem, meter)
    elif isinstance(problem, MultiYear | AfterEffect):
        from dpref.engine.shortcuts.years import in_whole_numbers

        found = in_whole_numbers(problem, meter)
    elif isinstance(problem, Allocation | Chain) and not why_no_shortcut(problem):
        from dpref.engine.shortcuts.one_budget import WholeAllocation, WholeChain

        if isinstance(problem, Allocation):
            found = WholeAllocation(problem, meter)
        else:
            found = WholeChain(problem, meter)
    return cast(SomeOptima | None, found)


def _is_convex(problem: MultiYear) -> bool:
    from dpref.engine.continuous.shapes import not_convex

    return problem.method == "discrete" and not not_convex(problem, 1, problem.budget)


def why_no_shortcut(problem: object) -> str | None:
    if isinstance(problem, Allocation | Chain):
        functions = any(callable(e.income) for e in problem.enterprises)
        return "it needs incomes as tables, not as functions" if functions else None
    if isinstance(problem, MultiYear) and problem.method == "continuous":
        return "the continuous method has no shortcut"
    if isinstance(problem, Markov) and problem.horizon == "infinite":
        return None
    return None if isinstance(problem, MultiYear | AfterEffect) else "this model has no shortcut"
