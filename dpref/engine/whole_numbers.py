"""States as whole numbers over one denominator, which Python handles far faster than fractions."""

from collections.abc import Sequence
from math import gcd, lcm
from typing import TypeAlias

from dpref.coordinates import numbers
from dpref.exact import Number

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


def over_one_denominator(numbers: Sequence[Number]) -> tuple[list[int], int]:
    """The numerators, and the least denominator that will do for all."""
    if len(numbers) == 1:
        numerator, denominator = numbers[0].as_integer_ratio()
        return [numerator], denominator
    ratios = [number.as_integer_ratio() for number in numbers]
    common = lcm(*{denominator for _, denominator in ratios})
    return [numerator * (common // denominator) for numerator, denominator in ratios], common
