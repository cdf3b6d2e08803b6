"""Faults that amount to solving another problem."""

from collections.abc import Callable
from fractions import Fraction

from attrs import evolve

from dpref.fields import Row
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults.attempts import Attempt

ZERO = Fraction(0)


def option(attempt: Attempt, **keys: object) -> Attempt:
    """It takes these options for granted."""
    if all(getattr(attempt.problem, key, value) == value for key, value in keys.items()):
        return attempt
    return evolve(attempt, problem=incomes.replaced(attempt.problem, **keys))


def _with_rows(attempt: Attempt, change: Callable[[Row], Row]) -> Attempt:
    problem = attempt.problem
    if not isinstance(problem, Allocation | Chain) or all(
        change(r) == r for r in incomes.rows(problem)
    ):
        return attempt
    return evolve(attempt, problem=incomes.changed(problem, change))


def nothing_earns_nothing(attempt: Attempt, even_null: bool) -> Attempt | None:
    if getattr(attempt.problem, "combine", "sum") != "sum":
        return None
    return _with_rows(attempt, lambda r: (ZERO, *r[1:]) if r and (r[0] or even_null) else r)


def null_is_zero(attempt: Attempt, past_the_end: bool) -> Attempt:
    problem = attempt.problem
    size = problem.budget // problem.step + 1 if isinstance(problem, Allocation) else 0

    def filled(row: Row) -> Row:
        return (
            *(cell or ZERO for cell in row),
            *[ZERO] * (min(size, 500) - len(row)) * past_the_end,
        )

    return _with_rows(attempt, filled)


def _with_end(
    attempt: Attempt, last: bool, change: Callable[[Row], Row] | None, copies: int = 1
) -> Attempt | None:
    """The first or the last enterprise has its rows changed, and occurs so many times."""
    problem = attempt.problem
    if not isinstance(problem, Allocation | Chain):
        return None
    end, *others = problem.enterprises[:: -1 if last else 1]
    if change:
        alone = incomes.changed(incomes.replaced(problem, enterprises=[end]), change)
        assert isinstance(alone, Allocation | Chain)
        (end,) = alone.enterprises
    listed = [*[end] * copies, *others][:: -1 if last else 1]
    return evolve(attempt, problem=incomes.replaced(problem, enterprises=listed))


def repeated(attempt: Attempt, last: bool, doubled: bool) -> Attempt | None:
    if doubled:
        return _with_end(attempt, last, lambda row: tuple(cell and 2 * cell for cell in row))
    return _with_end(attempt, last, None, copies=2)


def reused(attempt: Attempt) -> Attempt | None:
    """Each enterprise may take its funds in several parts, and earns from every one."""
    problem = attempt.problem
    if not isinstance(problem, Allocation) or (problem.combine, problem.goal) != ("sum", "max"):
        return None
    rows, size = incomes.rows(problem), problem.budget // problem.step + 1
    if any(len(row) < size or None in row or row[0] for row in rows):
        return None

    def in_parts(row: Row) -> Row:
        best = incomes.cells(row[:size])
        for j in range(2, size):
            best[j] = max(best[j - x] + best[x] for x in range(j // 2 + 1))
        return tuple(best)

    return _with_rows(attempt, in_parts)


def skipped(attempt: Attempt, last: bool, way: str) -> Attempt | None:
    if way == "earns nothing":
        return _with_end(attempt, last, lambda row: tuple(cell and ZERO for cell in row))
    if way == "gets nothing":
        return _with_end(attempt, last, lambda row: row[:1])
    return _with_end(attempt, last, None, copies=0)
