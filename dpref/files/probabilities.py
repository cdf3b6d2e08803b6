"""Probabilities that a program worked out in floating point, made exact."""

from collections.abc import Iterable, Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import isfinite, lcm
from typing import TypeAlias

from dpref.exact import exact

Ratio: TypeAlias = tuple[int, int]

ROUNDING = Fraction(1, 10**12)  # by how much a row of doubles may miss 1, and still be rescaled
ROUNDING_OF_FLOAT32 = Fraction(1, 10**5)
# The largest denominator of a simple fraction, and the error of a sum or two of numbers below 1.
_SIMPLE_DOUBLE = (100_000, Fraction(1, 2**51))
_SIMPLE_FLOAT32 = (1_000, Fraction(1, 2**23))


def margin_of(numbers: Iterable[object], dtype: object = None) -> Fraction:
    """By how much these probabilities may miss 1: not at all, if they are exact numbers."""
    kinds = {kind.__name__ for kind in set(map(type, numbers))} | {str(dtype)}
    if "float32" in kinds:
        return ROUNDING_OF_FLOAT32
    return ROUNDING if kinds & {"float", "float64"} else Fraction(0)


def ratio_of(number: object) -> Ratio:
    """`exact`, as a numerator and a denominator. A large array is read sooner this way."""
    if type(number) is float and isfinite(number):
        return Decimal(repr(number)).as_integer_ratio()
    return exact(number).as_integer_ratio()


def rescaled(row: Mapping[str, Ratio], margin: Fraction) -> dict[str, Fraction]:
    """The row as fractions, divided by its sum if that misses 1 by no more than the margin.

    A probability that lies within the margin below 0, as 1 - 0.9 - 0.1 does, is left out.
    """
    unit = lcm(*{denominator for _, denominator in row.values()})
    shares = {
        state: numerator * (unit // denominator)
        for state, (numerator, denominator) in row.items()
        if numerator >= 0 or -numerator > margin * denominator
    }
    whole = sum(shares.values())
    if whole != unit and abs(whole - unit) > margin * unit:
        whole = unit
    return {state: Fraction(share, whole) for state, share in shares.items()}


@lru_cache(4096)
def as_meant(probability: float, is_float32: bool = False) -> Fraction:
    """The simple fraction of which this is the rounding, or else the decimal that it spells.

    >>> as_meant(0.33333333333333337), as_meant(0.09999999999999998), as_meant(1e-20) * 10**20
    (Fraction(1, 3), Fraction(1, 10), Fraction(1, 1))
    """
    largest_denominator, error = _SIMPLE_FLOAT32 if is_float32 else _SIMPLE_DOUBLE
    spelt = exact(probability)
    simple = spelt.limit_denominator(largest_denominator)
    return simple if 0 < simple < 1 and abs(simple - spelt) <= error else spelt
