"""Faults that amount to solving another problem."""

from collections.abc import Callable
from fractions import Fraction
from functools import lru_cache
from typing import Literal

from attrs import evolve

from dpref.fields import IncomeRow
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults.mutants import Mutant

ZERO = Fraction(0)
LONGEST_ROW = 500  # to which a short one is filled up


def option(mutant: Mutant, **keys: object) -> Mutant:
    """It takes these options for granted."""
    if all(getattr(mutant.problem, key, value) == value for key, value in keys.items()):
        return mutant
    return evolve(mutant, problem=incomes.replaced(mutant.problem, **keys))


def budget_one_short(mutant: Mutant, may_leave: bool) -> Mutant | None:
    """It spends one step less than the budget; or at most that, if it `may_leave` funds."""
    problem = mutant.problem
    if not isinstance(problem, Allocation | Chain) or problem.budget % problem.step:
        return None
    spend = "at-most" if may_leave else problem.spend
    return option(mutant, budget=problem.budget - problem.step, spend=spend)


def _with_rows(mutant: Mutant, change: Callable[[IncomeRow], IncomeRow]) -> Mutant:
    problem = mutant.problem
    if not isinstance(problem, Allocation | Chain):
        return mutant
    if all(change(row) == row for row in incomes.rows(problem)):
        return mutant
    return evolve(mutant, problem=incomes.changed(problem, change))


def nothing_earns_nothing(mutant: Mutant, even_null: bool) -> Mutant | None:
    """The amount 0 earns 0; perhaps even where it is forbidden."""

    def from_zero(row: IncomeRow) -> IncomeRow:
        return (ZERO, *row[1:]) if row and (row[0] or even_null) else row

    if getattr(mutant.problem, "combine", "sum") != "sum":
        return None
    return _with_rows(mutant, from_zero)


def null_is_zero(mutant: Mutant, past_the_end: bool) -> Mutant:
    """A forbidden amount earns 0; perhaps also one that lies past the end of its row."""
    problem, length = mutant.problem, 0
    if past_the_end and isinstance(problem, Allocation):
        length = min(problem.budget // problem.step + 1, LONGEST_ROW)

    def filled(row: IncomeRow) -> IncomeRow:
        return (*(cell or ZERO for cell in row), *[ZERO] * (length - len(row)))

    return _with_rows(mutant, filled)


def _with_end(
    mutant: Mutant, last: bool, change: Callable[[IncomeRow], IncomeRow] | None, copies: int = 1
) -> Mutant | None:
    """The first or the last enterprise has its rows changed, and occurs so many times."""
    problem = mutant.problem
    if not isinstance(problem, Allocation | Chain):
        return None
    listed: list[object] = list(problem.enterprises)
    place = len(listed) - 1 if last else 0
    alone = incomes.replaced(problem, enterprises=[listed[place]])
    changed = incomes.changed(alone, change) if change else alone
    assert isinstance(changed, Allocation | Chain)
    listed[place : place + 1] = changed.enterprises * copies
    return evolve(mutant, problem=incomes.replaced(problem, enterprises=listed))


def repeated(mutant: Mutant, last: bool, doubled: bool) -> Mutant | None:
    """The first or the `last` enterprise is funded twice, or its incomes are `doubled`."""
    if doubled:
        return _with_end(mutant, last, lambda row: tuple(cell and 2 * cell for cell in row))
    return _with_end(mutant, last, None, copies=2)


def reused(mutant: Mutant) -> Mutant | None:
    """Each enterprise may take its funds in several parts, and earns from every one."""
    problem = mutant.problem
    if not isinstance(problem, Allocation) or (problem.combine, problem.goal) != ("sum", "max"):
        return None
    rows, size = incomes.rows(problem), problem.budget // problem.step + 1
    if any(len(row) < size or None in row or row[0] for row in rows):
        return None

    return _with_rows(mutant, lambda row: _in_parts(row[:size]))


@lru_cache(maxsize=256)  # the same row is asked for by many hypotheses
def _in_parts(row: IncomeRow) -> IncomeRow:
    best = incomes.cells(row)
    for j in range(2, len(best)):
        best[j] = max(best[j - x] + best[x] for x in range(j // 2 + 1))
    return tuple(best)


def skipped(
    mutant: Mutant, last: bool, way: Literal["gone", "earns nothing", "gets nothing"]
) -> Mutant | None:
    """The first or the `last` enterprise plays no part."""
    if way == "earns nothing":
        return _with_end(mutant, last, lambda row: tuple(cell and ZERO for cell in row))
    if way == "gets nothing":
        return _with_end(mutant, last, lambda row: row[:1])
    return _with_end(mutant, last, None, copies=0)
