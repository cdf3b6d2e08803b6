"""The usual ways of being greedy."""

from collections.abc import Callable, Hashable, Iterable, Sequence
from fractions import Fraction
from itertools import product
from typing import TypeAlias, TypeVar

from attrs import evolve

from dpref.exact import Number
from dpref.models.allocation import Allocation
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults.mutants import Mutant
from dpref.oracle.diagnose.faults.recursion import Move, Recursion

T = TypeVar("T")
Rows: TypeAlias = Sequence[Sequence[Fraction]]


def _best(items: Iterable[T], key: Callable[[T], Number], last_tie: bool) -> T:
    return max(reversed(list(items)) if last_tie else items, key=key)


def best_income(mutant: Mutant, last_tie: bool) -> Mutant:
    """Each step takes its own best gain."""

    def choice(process: Recursion, k: int, state: Hashable, moves: list[Move]) -> list[Move]:
        sign = 1 if process.goal == "max" else -1
        return [_best(moves, lambda move: sign * move[2], last_tie)] if moves else []

    return evolve(mutant, choices=(*mutant.choices, choice))


def _planning(mutant: Mutant, plan: Callable[[Rows, int, bool], list[int]]) -> Mutant | None:
    """A solver that makes this plan for a full table, in which more is better."""
    problem = mutant.problem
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

    return evolve(mutant, backwards=False, choices=(choice,))


def best_next_unit(mutant: Mutant, last_tie: bool) -> Mutant | None:
    """Each unit of the budget goes where it adds the most."""

    def plan(rows: Rows, budget: int, spend_all: bool) -> list[int]:
        xs = [0] * len(rows)

        def rise(i: int) -> Fraction:
            return rows[i][xs[i] + 1] - rows[i][xs[i]]

        for _ in range(budget):
            i = _best(range(len(rows)), rise, last_tie)
            if spend_all or rise(i) > 0:
                xs[i] += 1
        return xs

    return _planning(mutant, plan)


def best_cell(mutant: Mutant, last_tie: bool, per_unit: bool) -> Mutant | None:
    """Again and again, the best cell that the funds cover, among the enterprises not yet served."""

    def plan(rows: Rows, budget: int, spend_all: bool) -> list[int]:
        def worth(cell: tuple[int, int]) -> Fraction:
            i, x = cell
            return rows[i][x] / max(x, 1) if per_unit else rows[i][x]

        xs: dict[int, int] = {}
        while len(xs) < len(rows):
            waiting = [i for i in range(len(rows)) if i not in xs]
            left = budget - sum(xs.values())
            least = min(left, 1) if per_unit else 0
            if spend_all and len(waiting) == 1:
                least = left
            i, x = _best(product(waiting, range(least, left + 1)), worth, last_tie)
            xs[i] = x
        return [xs[i] for i in range(len(rows))]

    return _planning(mutant, plan)


def all_to_one(mutant: Mutant) -> Mutant | None:
    """The whole budget goes to the enterprise that earns the most from it."""

    def plan(rows: Rows, budget: int, spend_all: bool) -> list[int]:
        best = _best(range(len(rows)), lambda i: rows[i][budget], last_tie=False)
        return [budget if i == best else 0 for i in range(len(rows))]

    return _planning(mutant, plan)
