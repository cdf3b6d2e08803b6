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
from dpref.engine.meter import Meter
from dpref.exact import Number
from dpref.fields import IncomeRow
from dpref.models.allocation import Budgeted

HUGE_BITS = 2048  # past this, scaled incomes would be longer than the fractions they replace
MOST_BYTES = 100_000_000  # that scaling may add to the incomes' digits

Incomes: TypeAlias = dict[int, Number]  # from each allowed amount, in steps and in order


def in_steps(problem: Budgeted, funds: Fraction) -> int:
    """Funds as a number of steps. Less than a step can never be spent, so it is dropped under
    "at-most"; under "all" it leaves no plan, just as −1 step does."""
    steps, rest = divmod(funds, problem.step)
    return -1 if steps < 0 or (rest and problem.spend == "all") else steps


def scaled(
    rows: Sequence[IncomeRow], factors: int, meter: Meter
) -> tuple[list[Incomes], int | None]:
    """The incomes times their common denominator, and that; or as they are, if it is huge.

    A total multiplies so many `factors`, each of which brings the denominator in again.
    """
    cells = sum(map(len, rows))
    most_bits = min(HUGE_BITS // factors, 8 * MOST_BYTES // (cells + 1))
    scale = 1
    table: list[Incomes] = []
    scales = []
    for row in rows:
        amounts, incomes = _allowed(row)
        ratios = list(map(Fraction.as_integer_ratio, incomes))
        for denominator in set(map(itemgetter(1), ratios)):
            scale = lcm(scale, denominator)
            if scale.bit_length() > most_bits:
                return [dict(zip(*_allowed(each), strict=True)) for each in rows], None
        table.append(dict(zip(amounts, [p * (scale // q) for p, q in ratios], strict=True)))
        scales.append(scale)
    for i, own in enumerate(scales):  # the earlier rows may have met only some of the denominators
        if own != scale:
            table[i] = {j: c * (scale // own) for j, c in table[i].items()}
    meter.hold(cells * scale.bit_length() // 8)
    return table, scale


def _allowed(row: IncomeRow) -> tuple[Sequence[int], Sequence[Fraction]]:
    """The amounts that a row allows, in steps, and their incomes."""
    if NoneType not in set(map(type, row)):  # `None in row` would compare every fraction
        return range(len(row)), cast(Sequence[Fraction], row)
    amounts = [j for j, income in enumerate(row) if income is not None]
    return amounts, [income for income in row if income is not None]


def allocation_process(
    problem: Budgeted, table: Sequence[Incomes], start: int
) -> Process[int, int]:
    """`allocation`, in which the state is the steps of funds that are left."""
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
    """`chain`, in which the state is the steps that are left and the steps that were given."""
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
