"""Whether a table or a polynomial is convex on an interval, decided exactly."""

from fractions import Fraction
from itertools import pairwise
from math import comb, lcm
from operator import add

from dpref import limits
from dpref.fields import Goal
from dpref.functions import Function, Polynomial, Table

HALVINGS = 12  # after which a polynomial that may still dip below 0 is taken to do so


class Convexity:
    """The test for convex functions under "max", and for concave ones under "min".

    A table is looked through once, however many years it serves.

    >>> bends_down_at_1 = Polynomial([0, 0, 3, -1])
    >>> [Convexity("max").holds(bends_down_at_1, Fraction(top)) for top in (1, 2)]
    [True, False]
    """

    def __init__(self, goal: Goal) -> None:
        self._sign = 1 if goal == "max" else -1
        self._reach: dict[int, Fraction] = {}  # by identity, as hashing a table reads all of it

    def holds(self, f: Function, top: Fraction) -> bool:
        """Whether the function is known to bend the right way from 0 to `top`."""
        if isinstance(f, Polynomial):
            return self._holds_for_polynomial(f, top)
        if not isinstance(f, Table) or f.amounts[0] > 0:
            return False
        if id(f) not in self._reach:
            self._reach[id(f)] = self._first_wrong_bend(f)
        return top <= self._reach[id(f)]

    def _first_wrong_bend(self, table: Table) -> Fraction:
        """The amount at which a table first bends the wrong way, or else its last amount."""
        slopes = (
            self._sign * (y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(table.points)
        )
        for i, (before, after) in enumerate(pairwise(slopes), 1):
            if after < before:
                return table.amounts[i]
        return table.amounts[-1]

    def _holds_for_polynomial(self, f: Polynomial, top: Fraction) -> bool:
        curved = enumerate(f.coefficients[2:], 2)
        bends = {i - 2: self._sign * i * (i - 1) * c for i, c in curved if c}  # those of f″
        if min(bends.values(), default=0) >= 0:
            return True
        limits.check_length(limits.bits(top) * max(bends))
        return _never_negative(_bernstein(bends, top), HALVINGS)


def _bernstein(terms: dict[int, Fraction], top: Fraction) -> list[int]:
    """A positive multiple of the Bernstein coefficients, from 0 to `top`, of the polynomial that
    has these coefficients for these powers."""
    degree = max(terms)
    numerator, denominator = top.as_integer_ratio()
    scale = lcm(*(c.denominator * comb(degree, j) for j, c in terms.items()))
    first = [0] * (degree + 1)
    for j, c in terms.items():
        share = c.numerator * scale // (c.denominator * comb(degree, j))
        first[j] = share * numerator**j * denominator ** (degree - j)
    return [row[0] for row in _triangle(first)]


def _triangle(first: list[int]) -> list[list[int]]:
    """Rows in which each number is the sum of the two above it."""
    rows = [first]
    while len(rows[-1]) > 1:
        rows.append(list(map(add, rows[-1], rows[-1][1:])))
    return rows


def _never_negative(bernstein: list[int], halvings: int) -> bool:
    """On an interval, a polynomial is a mean of its Bernstein coefficients, and equals the first
    and the last at the ends. De Casteljau's triangle gives those of the interval's halves."""
    if min(bernstein) >= 0:
        return True
    if bernstein[0] < 0 or bernstein[-1] < 0 or not halvings:
        return False
    rows = _triangle(bernstein)
    # De Casteljau takes means, not sums. Doubling the earlier rows instead keeps whole numbers.
    left = [row[0] << len(row) for row in rows]
    right = [row[-1] << len(row) for row in rows]
    return _never_negative(left, halvings - 1) and _never_negative(right, halvings - 1)
