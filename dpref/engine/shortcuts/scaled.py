"""`allocation` and `chain` restated in whole numbers.

Funds are counted in steps, and incomes in units of their common denominator. Equation 1.5 then
runs unchanged on ints, which Python adds some twenty times as fast as fractions.
"""

from bisect import bisect_right
from collections.abc import Sequence
from fractions import Fraction
from math import lcm
from operator import itemgetter
from types import NoneType
from typing import TypeAlias, cast

from dpref.bellman import Process
from dpref.exact import Number
from dpref.fields import Row
from dpref.models.allocation import Budgeted

HUGE_BITS = 2048  # past this, scaled incomes would be longer than the fractions they replace

Incomes: TypeAlias = dict[int, Number]  # from each allowed amount, in steps and in order


def in_steps(problem: Budgeted, funds: Fraction) -> int:
    """Funds as a number of steps. Less than a step can never be spent, so it is dropped under
    "at-most"; under "all" it leaves no plan, just as −1 step does."""
    steps, rest = divmod(funds, problem.step)
    return -1 if steps < 0 or (rest and problem.spend == "all") else steps


def scaled(rows: Sequence[Row], factors: int) -> tuple[list[Incomes], int | None]:
    """The incomes times their common denominator, and that; or as they are, if it is huge."""
    scale, table = 1, list[Incomes]()
    units: list[int] = []
    for row in rows:
        full = NoneType not in set(map(type, row))
        amounts = range(len(row)) if full else [j for j, c in enumerate(row) if c is not None]
        cells = cast(Sequence[Fraction], row if full else [row[j] for j in amounts])
        ratios = list(map(Fraction.as_integer_ratio, cells))
        for denominator in set(map(itemgetter(1), ratios)):
            scale = lcm(scale, denominator)
            if scale.bit_length() * factors > HUGE_BITS:
                return [{j: c for j, c in enumerate(r) if c is not None} for r in rows], None
        table.append(dict(zip(amounts, [p * (scale // q) for p, q in ratios], strict=True)))
        units.append(scale)
    for i, unit in enumerate(units):  # the earlier rows may have met only some of the denominators
        if unit != scale:
            table[i] = {j: c * (scale // unit) for j, c in table[i].items()}
    return table, scale


def allocation_process(
    problem: Budgeted, table: Sequence[Incomes], start: int
) -> Process[int, int]:
    rows = [{}, *table]  # padded, so that row k is enterprise k
    allowed = [list(row) for row in rows]
    return Process(
        steps=len(table),
        starts=(start,),
        controls=lambda k, funds: allowed[k][: bisect_right(allowed[k], funds)],
        next_state=lambda k, funds, x: funds - x,
        gain=lambda k, funds, x: rows[k][x],
        accepts=lambda funds: funds == 0 if problem.spend == "all" else funds >= 0,
        goal=problem.goal,
        combine=problem.combine,
    )


def chain_process(
    problem: Budgeted, tables: Sequence[Sequence[Incomes]], start: int
) -> Process[tuple[int, int], int]:
    rows = [(), *tables]
    allowed = [[list(row) for row in table] for table in rows]

    def controls(k: int, state: tuple[int, int]) -> list[int]:
        funds, given = state
        listed = allowed[k][given] if 0 <= given < len(allowed[k]) else []
        return listed[: bisect_right(listed, funds)]

    return Process(
        steps=len(tables),
        starts=((start, 0),),
        controls=controls,
        next_state=lambda k, state, x: (state[0] - x, state[1] + x),
        gain=lambda k, state, x: rows[k][state[1]][x],
        accepts=lambda state: state[0] == 0 if problem.spend == "all" else state[0] >= 0,
        goal=problem.goal,
        combine=problem.combine,
    )
