"""Drafts like a user's own problem: the same shape and options, and other incomes of its sort."""

from fractions import Fraction
from math import lcm

from dpref.fields import Row
from dpref.models.catalogue import Problem
from dpref.oracle.cases import incomes
from dpref.oracle.cases.drafts.drawing import Drawing
from dpref.oracle.cases.traits import traits_of


def lookalike(d: Drawing, own: Problem) -> Problem:
    """The problem with other incomes, which rise, and start from 0, if its own do."""
    rows = incomes.rows(own)
    every = [cell for row in rows for cell in incomes.cells(row)] or [Fraction(0)]
    unit = Fraction(1, min(lcm(*(cell.denominator for cell in every)), 10**6))
    low, high = min(0, int(min(every) / unit)), int(max(every) / unit)
    are_factors = getattr(own, "combine", "sum") == "product" and high > 0
    if not are_factors:  # which may be probabilities, and then must not pass 1
        high = max(high, low + 9)
    narrow = min(high, max(low, 0) + 3)  # which brings ties
    high = d.one(high, high, narrow)
    rising, from_zero = not incomes.fall(own), any(any(row[:1]) for row in rows)
    dice = d.for_cells(len(every))

    def row(old: Row) -> Row:
        drawn = [dice.roll(low, high) * unit for _ in incomes.cells(old)]
        if old and old[0] == 0 and not from_zero:
            drawn[0] = Fraction(0)
            if rising:
                drawn = [abs(income) for income in drawn]
        fresh = iter(sorted(drawn) if rising else drawn)
        return tuple(None if cell is None else next(fresh) for cell in old)

    def coefficient(old: Fraction) -> Fraction:
        """Of the same sign, and as whole."""
        size = abs(old.numerator)
        return old and old / size * dice.roll(1, size + max(size // 2, 8))

    def same_signs(old: Row) -> Row:
        """With other signs, a loop would gain, and the problem would be refused."""
        return tuple(None if cell is None else coefficient(cell) for cell in old)

    return incomes.changed(own, same_signs if traits_of(own).has_loops() else row, coefficient)
