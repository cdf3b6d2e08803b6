"""The answers of the equations, sooner. `--literal` runs without this folder.

A problem that is too large for the equations may still fit here. Where both finish, property
tests hold each shortcut to the equations' value, plans, ties and count. `shortcut` chooses:

- `one_budget` runs `allocation` and `chain` in the whole numbers of `scaled`. For sums it attempts
  `pruned` and then `packed`, with the work that `sums` says the plain recursion would take.
- `years` runs the models over years on the whole-number `moves` and `splits`.
- `vertices` takes `multi-year` where Z* is convex, and `faces` finds its ties.
- `columns` runs `general`, with each formula evaluated for many moves at once; `expectations`
  does the same where the answer is a policy.

The folder `markov`, and `lifted` for its linear equations, are called from `engine.markov`.
"""

from collections.abc import Callable
from typing import Any

from dpref.engine.families.family import Deterministic, SomeValueFunction
from dpref.engine.meter import Meter
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.models.yearly import AfterEffect, MultiYear

# Each of these imports its own module, so that a problem pays for no other's.


def _allocation(problem: Allocation, meter: Meter) -> SomeValueFunction:
    from dpref.engine.shortcuts.one_budget import WholeAllocation

    return WholeAllocation(problem, meter)


def _chain(problem: Chain, meter: Meter) -> SomeValueFunction:
    from dpref.engine.shortcuts.one_budget import WholeChain

    return WholeChain(problem, meter)


def _after_effect(problem: AfterEffect, meter: Meter) -> SomeValueFunction:
    from dpref.engine.shortcuts.years import WholeYears

    return WholeYears(problem, meter)


def _multi_year(problem: MultiYear, meter: Meter) -> SomeValueFunction:
    from dpref.engine.continuous.shapes import not_convex
    from dpref.engine.shortcuts.years import OnNodes, WholeYears

    if problem.method == "interpolated":
        return OnNodes(problem, meter)
    if not_convex(problem, 1, problem.budget):
        return WholeYears(problem, meter)
    from dpref.engine.shortcuts.vertices import Vertices

    return Vertices(problem, meter)


def _general(problem: General, meter: Meter) -> SomeValueFunction:
    from dpref.engine.families.general import GeneralFamily
    from dpref.engine.shortcuts.columns import ByColumns

    return ByColumns(GeneralFamily(problem, meter))


SHORTCUTS: dict[type, Callable[[Any, Meter], SomeValueFunction]] = {
    Allocation: _allocation,
    Chain: _chain,
    AfterEffect: _after_effect,
    MultiYear: _multi_year,
    General: _general,
}


def shortcut(problem: Deterministic, meter: Meter) -> SomeValueFunction | None:
    """The quickest way to a problem's Z*, or None if that is the equations themselves."""
    if why_no_shortcut(problem):
        return None
    make = next(make for record, make in SHORTCUTS.items() if isinstance(problem, record))
    return make(problem, meter)


def why_no_shortcut(problem: object) -> str | None:
    """Why only the equations can solve a problem, or None if it has a shortcut."""
    match problem:
        case Allocation() | Chain() if any(callable(e.income) for e in problem.enterprises):
            return "it needs incomes as tables, not as functions"
        case MultiYear(method="continuous"):
            return "the continuous method has no shortcut"
        case Markov(horizon="infinite"):
            return None
    return None if isinstance(problem, tuple(SHORTCUTS)) else "this model has no shortcut"
