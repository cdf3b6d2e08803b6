"""Faults in the recursion, in its arithmetic, and in writing out the plan."""

from collections.abc import Hashable
from fractions import Fraction
from math import prod

from attrs import evolve

from dpref.exact import Number, exact
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.oracle.cases import incomes
from dpref.oracle.diagnose.faults.attempts import Attempt, Move, Recursion


def _from_zero(goal: str, best: Number) -> Number:
    return max(best, 0) if goal == "max" else min(best, 0)


def floored(attempt: Attempt, last: bool, dead_ends: bool, minima: bool) -> Attempt | None:
    """The `last` step may be a plain copy of its incomes. A state with no plan may stay at 0."""

    def cell(process: Recursion, k: int, _: Hashable, best: Number | None) -> Number | None:
        if (k == process.steps and not last) or (best is None and not dead_ends):
            return best
        return _from_zero(process.goal, best or 0)

    known = minima or attempt.problem.goal == "max"
    return evolve(attempt, cells=(*attempt.cells, cell)) if known else None


def floored_at_the_end(attempt: Attempt, minima: bool) -> Attempt | None:
    goal = attempt.problem.goal
    return (
        evolve(attempt, value=lambda best: _from_zero(goal, best))
        if minima or goal == "max"
        else None
    )


def no_funds_no_income(attempt: Attempt, last: bool) -> Attempt | None:
    def cell(process: Recursion, k: int, funds: Hashable, best: Number | None) -> Number | None:
        return 0 if funds == 0 and (last or k < process.steps) else best

    if not isinstance(attempt.problem, Allocation | Chain):
        return attempt
    return (
        evolve(attempt, cells=(*attempt.cells, cell)) if attempt.problem.combine == "sum" else None
    )


def never_nothing(attempt: Attempt, last: bool, broke: bool) -> Attempt | None:
    """Perhaps not at the `last` step, which takes what is left, nor once it is `broke`."""

    def choice(process: Recursion, k: int, funds: Hashable, moves: list[Move]) -> list[Move]:
        applies = (last or k < process.steps) and (broke or funds != 0)
        return [move for move in moves if move[0] != 0 or not applies]

    if not isinstance(attempt.problem, Allocation | Chain):
        return None
    return evolve(attempt, choices=(*attempt.choices, choice))


def plan_reversed(attempt: Attempt) -> Attempt | None:
    known = isinstance(attempt.problem, Allocation | Chain)
    return evolve(attempt, plan=lambda plan: plan[::-1]) if known else None


def plan_in_steps(attempt: Attempt) -> Attempt | None:
    problem = attempt.problem
    if not isinstance(problem, Allocation | Chain):
        return None
    return evolve(attempt, plan=lambda plan: [exact(x) * problem.step for x in plan])


def _single(number: Number) -> Number:
    """The nearest number of 24 significant bits."""
    above, below = abs(number.numerator), number.denominator
    if below == 1 and above <= 2**24:
        return number
    place = Fraction(2) ** (above.bit_length() - below.bit_length() - 23)
    place /= 2 if abs(Fraction(number)) < place * 2**23 else 1
    return round(number / place) * place


def _sizes(attempt: Attempt) -> list[Fraction]:
    return [
        max(map(abs, incomes.cells(row)), default=Fraction(0))
        for row in incomes.rows(attempt.problem)
    ]


def single_precision(attempt: Attempt) -> Attempt | None:
    """The order of the additions decides which single, near the optimum, comes out."""

    def also(claim: Fraction, typical: Fraction) -> bool:
        near = abs(claim - typical) * 2**20 <= max(sum(_sizes(attempt)), abs(typical))
        return near and abs(claim - _single(claim)) * 10**8 <= abs(claim)

    in_range = all(not size or 2**120 > size > Fraction(1, 2**120) for size in _sizes(attempt))
    return evolve(attempt, value=_single, also=also) if in_range else None


def overflowing(attempt: Attempt) -> Attempt | None:
    """Once a total can pass 2³¹, any 32-bit number may come out."""
    rows = [incomes.cells(row) for row in incomes.rows(attempt.problem)]
    whole = all(cell.denominator == 1 for row in rows for cell in row)
    if not (whole and incomes.are_listed(attempt.problem)):
        return None
    sizes = _sizes(attempt)
    multiply = getattr(attempt.problem, "combine", "sum") == "product"
    if (prod(filter(None, sizes)) if multiply else sum(sizes)) < 2**31:
        return attempt
    return evolve(
        attempt,
        value=lambda best: (best + 2**31) % 2**32 - 2**31,
        also=lambda claim, _: claim.denominator == 1 and -(2**31) <= claim < 2**31,
    )
