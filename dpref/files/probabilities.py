"""Probabilities that a program worked out in floating point, made exact."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from math import isfinite, lcm
from typing import TypeAlias

from dpref.exact import exact

Ratio: TypeAlias = tuple[int, int]

ROUNDING = Fraction(1, 10**12)  # by how much a row of doubles may miss 1, and still be rescaled
SIMPLE = 100_000  # the largest denominator of a simple fraction
LAST_PLACES = Fraction(1, 2**51)  # the error of a sum or two of doubles below 1


def ratio_of(number: object) -> Ratio:
    """`exact`, as a numerator and a denominator. A large array is read sooner this way."""
    if type(number) is float and isfinite(number):
        return Decimal(repr(number)).as_integer_ratio()
    return exact(number).as_integer_ratio()


def rescaled(row: Mapping[str, Ratio], rounding: Fraction) -> dict[str, Fraction]:
    """The row as fractions, divided by its sum if that misses 1 by no more than `rounding`."""
    unit = lcm(*{below for _, below in row.values()})
    shares = {state: above * (unit // below) for state, (above, below) in row.items()}
    whole = sum(shares.values())
    if whole != unit and abs(whole - unit) > rounding * unit:
        whole = unit
    return {state: Fraction(share, whole) for state, share in shares.items()}


@lru_cache(4096)
def as_meant(probability: float) -> Fraction:
    """The simple fraction of which this is the double, or else the decimal that it spells.

    >>> as_meant(0.33333333333333337), as_meant(0.09999999999999998), as_meant(1e-20) * 10**20
    (Fraction(1, 3), Fraction(1, 10), Fraction(1, 1))
    """
    spelt = exact(probability)
    simple = spelt.limit_denominator(SIMPLE)
    return simple if 0 < simple < 1 and abs(simple - spelt) <= LAST_PLACES else spelt
