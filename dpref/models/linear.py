"""§2.2, Problem 3: continuous amounts, with every function of the form c·x.

Z*(k, ξ) is then c_k·ξ. What (2.7) maximises is linear in the split, so it is best at a corner of
the admissible splits; the corners for funds ξ are ξ times the corners for funds 1.
"""

from collections.abc import Callable
from fractions import Fraction
from functools import partial
from itertools import product

from dpref.bellman import Optimum, Process, bellman
from dpref.engine.memo import Memo, metered
from dpref.engine.splits import COST, Split
from dpref.exact import Number
from dpref.limits import Meter
from dpref.models import multi_year
from dpref.models.yearly import MultiYear

ONE = Fraction(1)


def corners(problem: MultiYear, k: int, funds: Fraction) -> list[Split]:
    """All to one enterprise, or all idle. Should such a choice leave negative funds, its mixes
    with the others that leave exactly nothing are corners instead."""
    size = len(problem.enterprises)
    choices = range(size + (problem.spend == "at-most"))  # the extra one gives to nobody
    pure = [tuple(funds * (i == j) for j in range(size)) for i in choices]
    left = {split: multi_year.next_funds(problem, k, funds, split) for split in pure}
    mixes = [
        tuple((x * left[b] - y * left[a]) / (left[b] - left[a]) for x, y in zip(a, b, strict=True))
        for a, b in product([a for a in pure if left[a] < 0], [b for b in pure if left[b] > 0])
    ]
    return sorted({*(split for split in pure if left[split] >= 0), *mixes}) if funds >= 0 else []


def proportional(coefficients: Optimum[Fraction]) -> Optimum[Fraction]:
    """Z*(k, ξ) = c_k·ξ, where c_k is Z*(k, 1). With no funds there is always the empty plan."""

    def z(k: int) -> Callable[[Fraction], Number | None]:
        c = coefficients(k)(ONE)
        return lambda funds: 0 if funds == 0 else None if c is None or funds < 0 else c * funds

    return z


def coefficient(
    process: Process[Fraction, Split], coefficients: Optimum[Fraction], k: int, unit: Fraction
) -> Number | None:
    """Equation 2.7 for linear functions: c_k, from (1.5) over the corners for one unit of funds."""
    return bellman(process, proportional(coefficients), k, unit)


def solve(problem: MultiYear, meter: Meter) -> tuple[Process[Fraction, Split], Optimum[Fraction]]:
    process = multi_year.process(problem, partial(corners, problem))
    process = metered(process, meter, cost=COST * len(problem.enterprises))
    meter.expect(COST * len(problem.enterprises) ** 2 * problem.years)
    return process, proportional(Memo(partial(coefficient, process), problem.years, meter))
