"""Reading and writing exact numbers. No result of dpref ever passes through a float."""

import re
from collections.abc import Iterable
from decimal import Decimal, InvalidOperation, localcontext
from fractions import Fraction
from math import gcd
from numbers import Rational
from typing import TypeAlias

from dpref import limits
from dpref.errors import InputError, described, quoted

Number: TypeAlias = int | Fraction

LONG_FIGURE = 14  # characters

_DECIMAL = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_RATIO = re.compile(r"([-+]?[0-9]+) ?/ ?([0-9]+)")


def exact(value: object, digits: int = limits.INPUT_DIGITS) -> Fraction:
    """The number that a value spells: 0.1, "0.1" and "1/10" are all one tenth."""
    if type(value) is Fraction:
        return value
    if isinstance(value, Decimal):
        return _from_decimal(value, digits)
    if isinstance(value, str):
        return _from_text(value.strip(), digits)
    if isinstance(value, float):
        return _from_decimal(Decimal(float.__repr__(value)), digits)
    if isinstance(value, Rational) and not isinstance(value, bool):
        return Fraction(int(value.numerator), int(value.denominator))
    raise InputError(f"expected a number, found {described(value)}")


def computed(value: object) -> Fraction:
    """A number that a user's function returned. A float has lost its digits by now: refuse it."""
    if isinstance(value, float):
        raise InputError(
            f"a function returned the float {value!r}; compute with int or Fraction, "
            'as in Fraction("0.1") * x, so that the result is exact'
        )
    return exact(value)


def simplest(number: Number) -> Number:
    """The same number, as an `int` if it is whole."""
    return number.numerator if number.denominator == 1 else number


def decimal(text: str) -> Decimal:
    """The digits of a decimal literal, kept as they are and not yet expanded."""
    try:
        return Decimal(text)
    except InvalidOperation:
        raise InputError(f"the exponent of {quoted(text)} is beyond ±{limits.EXPONENT:,}") from None


def _from_text(text: str, digits: int) -> Fraction:
    if _DECIMAL.fullmatch(text):
        return _from_decimal(decimal(text), digits)
    ratio = _RATIO.fullmatch(text)
    if ratio:
        numerator, denominator = (_from_decimal(Decimal(part), digits) for part in ratio.groups())
        if not denominator:
            raise InputError(f"{quoted(text)} divides by zero")
        return numerator / denominator
    raise InputError(f'expected a number such as 15.1 or "1/3", found {quoted(text)}')


def _from_decimal(value: Decimal, digits: int) -> Fraction:
    if not value.is_finite():
        raise InputError(f"expected a finite number, found {value}")
    if len(str(value)) > digits + 20:  # the rest is sign, point and exponent
        raise InputError(f"a number has over {digits:,} digits")
    # An answer may be as small as it is long, so only a problem is held to the short exponent.
    reach = limits.EXPONENT if digits == limits.INPUT_DIGITS else digits
    _, figures, exponent = value.as_tuple()
    if not -reach - len(figures) < int(exponent) <= reach:
        raise InputError(f"the exponent of {quoted(str(value))} is beyond ±{reach:,}")
    return Fraction(*value.as_integer_ratio())


def written(number: Number) -> str:
    """A decimal where it ends, else p/q. Decimal prints the digits, as str refuses long ones."""
    numerator, denominator = number.numerator, number.denominator
    divides_a_power_of_ten = pow(10, denominator.bit_length(), denominator) == 0
    if not divides_a_power_of_ten:
        return f"{Decimal(numerator):f}/{Decimal(denominator):f}"
    digits = numerator.bit_length() + denominator.bit_length()
    with localcontext(prec=digits, Emax=10**8, Emin=-(10**8)):
        return f"{Decimal(numerator) / Decimal(denominator):f}"


def rounded(number: Number, digits: int = 10) -> str:
    """A short decimal near the number, for people to read and for nothing else."""
    with localcontext(prec=digits, Emax=10**8, Emin=-(10**8)):
        near = (Decimal(number.numerator) / Decimal(number.denominator)).normalize()
    return f"{near:f}" if -7 <= near.adjusted() < 15 else f"{near:e}"


def shown(number: Number) -> str:
    """A number for people to read. A fraction that is hard to read gets a decimal beside it, and
    a long one gives way to the decimal; only JSON then has every digit.

    >>> shown(Fraction(1, 4)), shown(Fraction(2920, 59)), shown(Fraction(2, 3) ** 60)
    ('0.25', '2920/59 (≈ 49.49152542)', '≈ 2.71972163893643e-11')
    """
    text, near = written(number), rounded(number)
    if len(text) > 40 and number.denominator != 1:
        return f"≈ {rounded(number, 15)}"
    hard = len(text) > 16 or ("/" in text and len(text) > 4)
    return f"{text} (≈ {near})" if hard and near != text else text


def figure(value: object, full: bool = True) -> str:
    """A number, a state or a control. Unless `full`, a long number is rounded, and marked ≈."""
    if isinstance(value, tuple):
        return "(" + ", ".join(figure(part, full) for part in value) + ")"
    if type(value) is int or isinstance(value, Fraction):
        text = written(value)
        return text if full or len(text) <= LONG_FIGURE else f"≈{rounded(value, 8)}"
    return "no plan" if value is None else str(value)


def total(numbers: Iterable[Number]) -> Fraction:
    """The sum. It reduces the fraction once, where `sum` would do so after every term."""
    numerator, denominator = 0, 1
    for number in numbers:
        p, q = number.as_integer_ratio()
        common = gcd(denominator, q)
        numerator = numerator * (q // common) + p * (denominator // common)
        denominator *= q // common
    return Fraction(numerator, denominator)
