"""Faults in the recursion, and in reading off the plan."""

from collections.abc import Hashable
from typing import Literal

from attrs import evolve

from dpref.bellman import best_of
from dpref.exact import Number, exact
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.oracle.diagnose.faults.mutants import Cell, Choice, Mutant, ReadOff
from dpref.oracle.diagnose.faults.recursion import Move, Recursion


def _with_cell(mutant: Mutant, cell: Cell) -> Mutant:
    return evolve(mutant, cells=(*mutant.cells, cell))


def _with_choice(mutant: Mutant, choice: Choice) -> Mutant | None:
    """The choices here are of amounts, so they say nothing of other models."""
    if not isinstance(mutant.problem, Allocation | Chain):
        return None
    return evolve(mutant, choices=(*mutant.choices, choice))


def _starting_at(first: Number, last: bool, dead_ends: bool) -> Cell:
    """The `last` step may be a plain copy of its incomes. A state with no plan may keep `first`."""

    def cell(process: Recursion, k: int, _: Hashable, best: Number | None) -> Number | None:
        if k == process.steps and not last:
            return best
        if best is None:
            return first if dead_ends else None
        return best_of(process.goal, (best, first))

    return cell


def floored(mutant: Mutant, last: bool, dead_ends: bool, minima: bool) -> Mutant | None:
    """Each search for the best starts at 0; perhaps that for `minima` too."""
    if mutant.problem.goal == "min" and not minima:
        return None
    return _with_cell(mutant, _starting_at(0, last, dead_ends))


def floored_at_the_end(mutant: Mutant, minima: bool) -> Mutant | None:
    """Only the search for the answer starts at 0."""
    if mutant.problem.goal == "max":
        return evolve(mutant, value=lambda best: max(best, 0))
    return evolve(mutant, value=lambda best: min(best, 0)) if minima else None


def small_infinity(
    mutant: Mutant, size: int, use: Literal["start", "start-late", "added", "skipped"]
) -> Mutant | None:
    """-size stands for minus infinity in a maximum, and size for infinity in a minimum.

    It is the start of each search, or of each but the last step's. It may also fill the states
    with no plan, which are then added like any other, or else skipped.
    """
    problem = mutant.problem
    if getattr(problem, "combine", None) != "sum":
        return None
    marker = -size if problem.goal == "max" else size

    def unless_marked(_: Recursion, k: int, state: Hashable, best: Number | None) -> Number | None:
        return None if best == marker and k > 1 else best

    started = _with_cell(mutant, _starting_at(marker, use != "start-late", dead_ends=True))
    if use == "added":
        return evolve(started, bad_end=marker)
    return _with_cell(started, unless_marked) if use == "skipped" else started


def no_funds_no_income(mutant: Mutant, last: bool) -> Mutant | None:
    """The cell for no funds stays 0; perhaps not at the `last` step."""

    def cell(process: Recursion, k: int, funds: Hashable, best: Number | None) -> Number | None:
        return 0 if funds == 0 and (last or k < process.steps) else best

    if not isinstance(mutant.problem, Allocation | Chain):
        return mutant
    return _with_cell(mutant, cell) if mutant.problem.combine == "sum" else None


def never_nothing(mutant: Mutant, last: bool, broke: bool) -> Mutant | None:
    """Perhaps not at the `last` step, which takes what is left, nor once it is `broke`."""

    def choice(process: Recursion, k: int, funds: Hashable, moves: list[Move]) -> list[Move]:
        applies = (last or k < process.steps) and (broke or funds != 0)
        return [move for move in moves if move[0] != 0 or not applies]

    return _with_choice(mutant, choice)


def never_all_that_is_left(mutant: Mutant, broke: bool) -> Mutant | None:
    """The last step takes what is left. With no funds it tries the amount 0, unless `broke`."""

    def choice(process: Recursion, k: int, funds: Hashable, moves: list[Move]) -> list[Move]:
        applies = k < process.steps and (broke or funds != 0)
        return [move for move in moves if move[0] != funds or not applies]

    return _with_choice(mutant, choice)


def never_the_whole_budget(mutant: Mutant, last: bool) -> Mutant | None:
    """The loop over amounts ends below the budget; perhaps not at the `last` step."""

    def choice(process: Recursion, k: int, _: Hashable, moves: list[Move]) -> list[Move]:
        applies = last or k < process.steps
        return [move for move in moves if move[0] != process.starts[-1] or not applies]

    return _with_choice(mutant, choice)


def plan_reversed(mutant: Mutant) -> Mutant | None:
    """The plan runs from the last enterprise to the first."""
    if not isinstance(mutant.problem, Allocation | Chain):
        return None
    return evolve(mutant, plan=lambda plan: plan[::-1])


def plan_in_steps(mutant: Mutant) -> Mutant | None:
    """The plan is not multiplied by the step."""
    problem = mutant.problem
    if not isinstance(problem, Allocation | Chain):
        return None
    return evolve(mutant, plan=lambda plan: [exact(x) * problem.step for x in plan])


def plan_keeps_funds(mutant: Mutant, read_off: ReadOff) -> Mutant | None:
    """Each amount of the plan is the best for the whole budget."""
    return evolve(mutant, read_off=read_off) if isinstance(mutant.problem, Allocation) else None
