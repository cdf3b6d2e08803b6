"""Running error analysis: exact numbers that carry a bound on how far their doubles may be off.

A number that a double holds, such as 7 or 0.25, has no error. Nor has a result that a double holds,
if its operands had none. Any other number is rounded once, and an operation hands on the errors of
its operands, each times the slope of the result in that operand.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import reduce
from math import ceil

from attrs import field, frozen

from dpref.exact import Number

WHOLE = 2**53  # a double holds every whole number below this
HUGE = 2**1020  # well inside the range of doubles
TINY = Fraction(1, 2**1022)  # a smaller double has fewer digits, and is rounded as coarsely as this
BITS_KEPT = 40  # of a bound


def is_double(number: Number) -> bool:
    """Whether a double holds this number exactly."""
    numerator, denominator = abs(number.numerator), number.denominator
    if not numerator:
        return True
    lowest_bit = numerator & -numerator
    fits = numerator // lowest_bit < WHOLE and max(numerator, denominator) < HUGE
    return fits and denominator.bit_count() == 1


def magnitude(number: Number) -> Number:
    """`abs`, with a type that the checker can follow."""
    return -number if number < 0 else number


def shortened(bound: Number) -> Fraction:
    """A bound rounded up to a few digits, so that a long process does not make it long."""
    exponent = bound.numerator.bit_length() - bound.denominator.bit_length()
    last_bit = Fraction(2) ** (max(exponent, -4 * HUGE.bit_length()) - BITS_KEPT)
    return min(ceil(bound / last_bit) * last_bit, Fraction(HUGE))


@frozen
class Rounded:
    """An exact value, and the error that a solver in doubles may have in it.

    What it owes to each error in the state is kept apart, with its sign. So the error of
    `stock - 0.1*stock` is 0.9 times that of the stock, and not 1.1 times.
    """

    value: Number
    own: Number = 0
    inherited: Mapping[int, Number] = field(factory=dict)  # by the number of the state's error

    @property
    def error(self) -> Number:
        return self.own + sum(map(magnitude, self.inherited.values()))


@frozen
class Arithmetic:
    """Operations on rounded numbers. One rounding may change a number by `unit` times its size."""

    unit: Fraction

    def number(self, value: Number) -> Rounded:
        """A number of the problem, as a solver reads it."""
        return self.result(value)

    def result(self, value: Number, *slopes: tuple[Number, Rounded], extra: Number = 0) -> Rounded:
        """The result of an operation, given its slope in each operand and any `extra` error."""
        own, inherited = extra, defaultdict[int, Number](int)
        for slope, operand in slopes:
            own += magnitude(slope) * operand.own
            for source, error in operand.inherited.items():
                inherited[source] += slope * error
        if own or any(inherited.values()) or not is_double(value):
            size = max(magnitude(value), TINY) if value else 0
            own = shortened(own + self.unit * size)
        return Rounded(value, own, inherited)

    def plus(self, a: Rounded, b: Rounded) -> Rounded:
        return self.result(a.value + b.value, (1, a), (1, b))

    def minus(self, a: Rounded, b: Rounded) -> Rounded:
        return self.result(a.value - b.value, (1, a), (-1, b))

    def total(self, terms: Iterable[Rounded]) -> Rounded:
        return reduce(self.plus, terms)

    def times(self, a: Rounded, b: Rounded) -> Rounded:
        return self.result(a.value * b.value, (b.value, a), (a.value, b), extra=a.error * b.error)

    def quotient(self, a: Rounded, b: Rounded) -> Rounded:
        value = Fraction(a.value, b.value)
        return self.result(value, (Fraction(1, b.value), a), (-value / b.value, b))

    def remainder(self, a: Rounded, b: Rounded) -> Rounded:
        return self.result(a.value % b.value, (1, a), (-(a.value // b.value), b))

    def power(self, base: Rounded, exponent: Rounded) -> Rounded:
        """A whole power, by repeated squaring."""
        found = Rounded(1)
        for bit in f"{abs(int(exponent.value)):b}":
            found = self.times(found, found)
            if bit == "1":
                found = self.times(found, base)
        return found if exponent.value >= 0 else self.quotient(Rounded(1), found)

    def negated(self, a: Rounded) -> Rounded:
        return self.result(-a.value, (-1, a))

    def larger(self, a: Rounded, b: Rounded) -> Rounded:
        """The smaller operand matters only by as much as its error may lift it above the other."""
        low, high = sorted((a, b), key=lambda operand: operand.value)
        overlap = max(0, low.error - (high.value - low.value))
        return Rounded(high.value, high.own + overlap, high.inherited)

    def smaller(self, a: Rounded, b: Rounded) -> Rounded:
        return self.negated(self.larger(self.negated(a), self.negated(b)))

    def absolute(self, a: Rounded) -> Rounded:
        return self.larger(a, self.negated(a))
