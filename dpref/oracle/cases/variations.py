"""Variations on a user's own problem: the same shape and options, and other incomes of its sort."""

from collections.abc import Callable
from fractions import Fraction
from math import lcm

from dpref.fields import IncomeRow
from dpref.models.catalogue import Problem
from dpref.oracle.cases import incomes
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.models import features_of


def variation(gen: Generator, own: Problem) -> Problem:
    """The problem with other incomes."""
    every = [cell for row in incomes.rows(own) for cell in incomes.cells(row)] or [Fraction(0)]
    unit, low, high = _span(gen, own, every)
    rng = gen.for_cells(len(every))

    def same_sign(old: Fraction) -> Fraction:
        """A number of the same sign, and as whole."""
        size = abs(old.numerator)
        return old and old / size * rng.randint(1, size + max(size // 2, 8))

    def same_signs(old: IncomeRow) -> IncomeRow:
        return tuple(None if cell is None else same_sign(cell) for cell in old)

    if features_of(own).has_loops():  # with other signs a loop would gain, and be refused
        return incomes.changed(own, same_signs, same_sign)
    return incomes.changed(own, _rows_like(own, lambda: rng.randint(low, high) * unit), same_sign)


def _span(gen: Generator, own: Problem, every: list[Fraction]) -> tuple[Fraction, int, int]:
    """The unit of the new incomes, and the least and the greatest in that unit."""
    unit = Fraction(1, min(lcm(*(cell.denominator for cell in every)), 10**6))
    low, high = min(0, int(min(every) / unit)), int(max(every) / unit)
    are_factors = getattr(own, "combine", "sum") == "product" and high > 0
    if not are_factors:  # which may be probabilities, and then must not pass 1
        high = max(high, low + 9)
    narrow = min(high, max(low, 0) + 3)  # which brings ties
    return unit, low, gen.choice(high, high, narrow)


def _rows_like(own: Problem, income: Callable[[], Fraction]) -> Callable[[IncomeRow], IncomeRow]:
    """New rows with the same holes. They rise, and start from 0, if all the problem's own do."""
    rising = not incomes.fall(own)
    earns_from_nothing = any(any(row[:1]) for row in incomes.rows(own))

    def redrawn(old: IncomeRow) -> IncomeRow:
        drawn = [income() for _ in incomes.cells(old)]
        if old and old[0] == 0 and not earns_from_nothing:
            drawn[0] = Fraction(0)
            if rising:
                drawn = list(map(abs, drawn))
        fresh = iter(sorted(drawn) if rising else drawn)
        return tuple(None if cell is None else next(fresh) for cell in old)

    return redrawn
