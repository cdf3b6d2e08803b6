"""The exact operations of a formula that are not simply Python's. Whole results stay `int`."""

from collections.abc import Sequence
from fractions import Fraction
from math import ceil, floor

from dpref import limits
from dpref.exact import Number, simplest, written

_MOST_BITS = limits.INPUT_DIGITS * 10 // 3


class Undefined(ArithmeticError):
    """A formula has no value. The text says what it does, as in "takes a root"."""


def _of_modest_length(number: Number) -> Number:
    _check_length(limits.bits(number))
    return simplest(number)


def _check_length(bits: int) -> None:
    if bits > _MOST_BITS:
        raise Undefined(f"makes a number of over {limits.INPUT_DIGITS:,} digits")


def product(a: Number, b: Number) -> Number:
    return _of_modest_length(a * b)


def quotient(a: Number, b: Number) -> Number:
    return _of_modest_length(Fraction(a, b))


def power(base: Number, exponent: Number) -> Number:
    """A whole power. One that would be too long is refused before it is worked out."""
    if exponent.denominator != 1:
        raise Undefined(
            f"takes the power {written(exponent)}, which is not whole and so not exact,"
        )
    longest_part = max(abs(base.numerator), base.denominator)
    _check_length((longest_part.bit_length() - 1) * abs(exponent.numerator))
    if exponent >= 0:
        return _of_modest_length(base**exponent.numerator)
    return _of_modest_length(Fraction(base) ** exponent.numerator)


def factor(gain: Number) -> Number:
    """A negative factor turns best into worst, and Bellman's equation would no longer hold."""
    if gain < 0:
        raise Undefined(
            f"gives {written(gain)[:40]}, but a factor of a product cannot be negative,"
        )
    return gain


def entry(entries: Sequence[object], index: Number) -> object:
    """Lists count from 0, and unlike Python's never from the end."""
    if index.denominator == 1 and 0 <= index < len(entries):
        return entries[index.numerator]
    has = f"the indices 0 to {len(entries) - 1}" if entries else "no entries"
    raise Undefined(f"uses the index {written(index)[:40]} in a list that has {has},")


def whole_numbers(low: Number, high: Number) -> range:
    """What A..B stands for."""
    return range(ceil(low), floor(high) + 1)


def how_many(values: Sequence[object]) -> int:
    """The length of a list or of a range, which may be too vast for `len`."""
    if isinstance(values, range):
        return max(0, values.stop - values.start)
    return len(values)
