"""States as whole numbers over one denominator, which Python handles far faster than fractions."""

from math import gcd, lcm
from typing import TypeAlias

from dpref.coordinates import numbers

Whole: TypeAlias = tuple[int, ...]


def whole(state: object) -> Whole:
    """A state's coordinates over their common denominator, and that.

    >>> from fractions import Fraction
    >>> whole((Fraction(1, 2), Fraction(2, 3)))
    (3, 4, 6)
    """
    parts = numbers(state)
    unit = lcm(*(x.denominator for x in parts))
    return *(x.numerator * (unit // x.denominator) for x in parts), unit


def lowest(*parts: int) -> Whole:
    """The same numbers in lowest terms.

    >>> lowest(6, 8, 12)
    (3, 4, 6)
    """
    common = gcd(*parts)
    if common == 1:
        return parts
    return tuple([part // common for part in parts])
