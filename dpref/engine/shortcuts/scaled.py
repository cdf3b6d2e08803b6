"""For speed only: `allocation` and `chain` restated in whole numbers.

Funds are counted in steps, and incomes in units of their common denominator. Equation 1.5 then
runs unchanged on ints, which Python adds some twenty times as fast as fractions.
"""

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import takewhile
from math import lcm
from typing import Any, NamedTuple

from dpref.bellman import Process
from dpref.exact import Number
from dpref.models import allocation, chain
from dpref.models.allocation import Budgeted, Row

HUGE_BITS = 2048  # past this, scaled incomes would be longer than the fractions they replace


class Scaled(NamedTuple):
    """A process in whole numbers, whose incomes are `scale` times the true ones."""

    process: Process[Any, int]
    scale: int | None  # None if the incomes were left as fractions
    rows: Sequence[Sequence[Any]] = ()  # for an allocation, the scaled incomes

    def true_value(self, k: int, value: Number | None) -> Fraction | None:
        """Z*(k, ·) in the problem's own units."""
        factors = self.process.steps - k + 1 if self.process.combine == "product" else 1
        return None if value is None else Fraction(value, (self.scale or 1) ** factors)


def in_steps(problem: Budgeted, funds: Fraction) -> int:
    """Funds as a number of steps. Less than a step can never be spent, so it is dropped under
    "at-most"; under "all" it leaves no plan, just as −1 step does."""
    steps, rest = divmod(funds, problem.step)
    return -1 if steps < 0 or (rest and problem.spend == "all") else steps


def common_denominator(problem: Budgeted, n: int, rows: Iterable[Row]) -> int | None:
    """The common denominator, or None where it is so huge that fractions do better."""
    scale, factors = 1, n if problem.combine == "product" else 1
    for denominator in {c.denominator for row in rows for c in row if c is not None}:
        scale = lcm(scale, denominator)
        if scale.bit_length() * factors > HUGE_BITS:
            return None
    return scale


def _times(scale: int | None, row: Row) -> Sequence[Any]:
    if scale is None:
        return row
    return [None if c is None else c.numerator * (scale // c.denominator) for c in row]


def _allowed(row: Sequence[object]) -> list[int]:
    return [j for j, c in enumerate(row) if c is not None]


def scaled_allocation(problem: Budgeted, table: Sequence[Row]) -> Scaled:
    scale = common_denominator(problem, len(table), table)
    rows = [(), *(_times(scale, row) for row in table)]  # padded, so that row k is enterprise k
    allowed = [_allowed(row) for row in rows]
    process = Process[int, int](
        steps=len(table),
        starts=(in_steps(problem, problem.budget),),
        controls=lambda k, funds: allowed[k][: bisect_right(allowed[k], funds)],
        next_state=allocation.funds_left,
        gain=lambda k, funds, x: rows[k][x],
        accepts=lambda funds: allocation.spent_enough(problem, funds),
        goal=problem.goal,
        combine=problem.combine,
    )
    return Scaled(process, scale, rows[1:])


def scaled_chain(problem: Budgeted, tables: Sequence[Sequence[Row]]) -> Scaled:
    scale = common_denominator(problem, len(tables), (row for table in tables for row in table))
    rows = [[], *([_times(scale, row) for row in table] for table in tables)]
    allowed = [[_allowed(row) for row in table] for table in rows]

    def controls(k: int, state: tuple[int, int]) -> list[int]:
        funds, given = state
        listed = allowed[k][given] if 0 <= given < len(allowed[k]) else []
        return listed[: bisect_right(listed, funds)]

    process = Process[tuple[int, int], int](
        steps=len(tables),
        starts=((in_steps(problem, problem.budget), 0),),
        controls=controls,
        next_state=chain.next_state,
        gain=lambda k, state, x: rows[k][state[1]][x],
        accepts=lambda state: allocation.spent_enough(problem, state[0]),
        goal=problem.goal,
        combine=problem.combine,
    )
    return Scaled(process, scale)


def least_work(budget: int, table: Sequence[Row]) -> int:
    """A lower bound on the controls that an allocation tries, from its unbroken runs of amounts."""
    work, states = 0, 1
    for row in table:
        run = min(budget + 1, sum(1 for _ in takewhile(lambda c: c is not None, row)))
        if run <= 0:
            break
        work += states * run // 2
        states = min(budget + 1, states + run - 1)
    return work
