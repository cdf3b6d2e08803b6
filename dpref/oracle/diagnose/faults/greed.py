"""The usual ways of being greedy."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from typing import TypeAlias, TypeVar

from attrs import evolve

from dpref.exact import Number
from dpref.models.allocation import Allocation
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults.attempts import Attempt, Move, Recursion

T = TypeVar("T")
Rows: TypeAlias = Sequence[Sequence[Fraction]]


def _best(items: Iterable[T], key: Callable[[T], Number], last_tie: bool) -> T:
    return max(list(items)[:: -1 if last_tie else 1], key=key)


def best_income(attempt: Attempt, last_tie: bool) -> Attempt:
    """Each step takes its own best gain."""

    def choice(process: Recursion, k: int, state: Hashable, moves: list[Move]) -> list[Move]:
        sign = 1 if process.goal == "max" else -1
        return moves and [_best(moves, lambda move: sign * move[2], last_tie)]

    return evolve(attempt, choices=(*attempt.choices, choice))


def _planning(attempt: Attempt, plan: Callable[[Rows, int, bool], list[int]]) -> Attempt | None:
    """A solver that makes this plan for a full table, in which more is better."""
    problem = attempt.problem
    if (
        not isinstance(problem, Allocation)
        or problem.budget % problem.step
        or problem.combine != "sum"
    ):
        return None
    budget, sign = problem.budget // problem.step, 1 if problem.goal == "max" else -1
    rows = [[sign * c for c in incomes.cells(row[: budget + 1])] for row in incomes.rows(problem)]
    if any(len(row) <= budget for row in rows):
        return None
    xs = plan(rows, budget, problem.spend == "all")

    def choice(_: Recursion, k: int, funds: Hashable, moves: list[Move]) -> list[Move]:
        return [move for move in moves if move[0] == xs[k - 1]]

    return evolve(attempt, backwards=False, choices=(choice,))


def best_next_unit(attempt: Attempt, last_tie: bool) -> Attempt | None:
    def plan(rows: Rows, budget: int, spend_all: bool) -> list[int]:
        xs = [0] * len(rows)

        def rise(i: int) -> Fraction:
            return rows[i][xs[i] + 1] - rows[i][xs[i]]

        for _ in range(budget):
            i = _best(range(len(rows)), rise, last_tie)
            xs[i] += spend_all or rise(i) > 0
        return xs

    return _planning(attempt, plan)


def best_cell(attempt: Attempt, last_tie: bool, per_unit: bool) -> Attempt | None:
    """Again and again, the best cell that the funds cover, among the enterprises not yet served."""

    def plan(rows: Rows, budget: int, spend_all: bool) -> list[int]:
        xs: dict[int, int] = {}
        while waiting := [i for i in range(len(rows)) if i not in xs]:
            left = budget - sum(xs.values())
            least = left if spend_all and len(waiting) == 1 else min(left, per_unit)
            cells = ((i, x) for i in waiting for x in range(least, left + 1))
            i, x = _best(cells, lambda c: rows[c[0]][c[1]] / ((per_unit and c[1]) or 1), last_tie)
            xs[i] = x
        return [xs[i] for i in range(len(rows))]

    return _planning(attempt, plan)


def all_to_one(attempt: Attempt) -> Attempt | None:
    def plan(rows: Rows, budget: int, spend_all: bool) -> list[int]:
        best = _best(range(len(rows)), lambda i: rows[i][budget], last_tie=False)
        return [budget * (i == best) for i in range(len(rows))]

    return _planning(attempt, plan)
