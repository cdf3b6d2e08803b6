"""The correctly rounded values of a formula that is not a polynomial.

A value is enclosed between two fractions. They are equal wherever the result is rational and that
is plain. Otherwise they come from `decimal`, whose exp and ln are correctly rounded, widened by one
unit in the last place. The precision doubles until both ends round to the same number.
"""

import ast
from collections.abc import Iterator
from decimal import ROUND_CEILING, ROUND_FLOOR, Context, Decimal
from fractions import Fraction
from itertools import product
from typing import TypeAlias

from attrs import frozen

from dpref import limits
from dpref.errors import InputError
from dpref.exact import written
from dpref.files.function_syntax import function_formula
from dpref.formulas.syntax import Formula, reading

Interval: TypeAlias = tuple[Fraction, Fraction]

HALF, ONE = Fraction(1, 2), Fraction(1)
MOST_PRECISION = 2000
_MOST_BITS = limits.INPUT_DIGITS * 10 // 3
_LEAST_LOG = Fraction(-limits.INPUT_DIGITS)  # exp of anything less is enclosed from 0


class _Undecided(Exception):
    """An interval is too wide to show whether an operation is defined on it."""


def rounded_values(text: str, digits: int, step: Fraction, count: int) -> Iterator[Fraction]:
    """The values at `count` multiples of the step from 0. An exact half goes to the even digit."""
    with reading(text):
        formula = function_formula(text, ("x",))
        for j in range(count):
            try:
                yield _rounded(formula, j * step, digits)
            except InputError as error:
                raise InputError(f"has no value at x = {written(j * step)}: {error}") from None


def _rounded(formula: Formula, x: Fraction, digits: int) -> Fraction:
    precision = digits + 16
    while precision <= MOST_PRECISION:
        try:
            low, high = _Evaluation(formula.numbers | {"x": x}, precision).of(formula.tree)
            if round(low, digits) == round(high, digits):
                return round(low, digits)
        except _Undecided:
            pass
        precision *= 2
    raise InputError(f"{MOST_PRECISION:,} digits do not settle it; simplify the formula")


@frozen
class _Evaluation:
    names: dict[str, Fraction]
    precision: int

    def of(self, node: ast.expr) -> Interval:
        match node:
            case ast.Name(id=name) if name in self.names:
                return self.names[name], self.names[name]
            case ast.UnaryOp(op=ast.Invert(), operand=a) | ast.Call(ast.Name("sqrt"), [a]):
                return self._power(self.of(a), (HALF, HALF))
            case ast.UnaryOp(op=op, operand=a):
                return self._binary((Fraction(0),) * 2, op, self.of(a))
            case ast.BinOp(left=a, op=op, right=b):
                found = self._binary(self.of(a), op, self.of(b))
                _check_size(limits.bits(found) // 4)
                return found
            case ast.Call(ast.Name("exp" | "ln" as name), [a]):
                return (self._exp if name == "exp" else self._ln)(self.of(a))
            case ast.Call(ast.Name(name), args):
                lows, highs = zip(*map(self.of, args), strict=True)
                return (min(lows), min(highs)) if name == "min" else (max(lows), max(highs))
        raise SyntaxError

    def _binary(self, a: Interval, op: ast.operator | ast.unaryop, b: Interval) -> Interval:
        match op:
            case ast.Add() | ast.UAdd():
                return a[0] + b[0], a[1] + b[1]
            case ast.Sub() | ast.USub():
                return a[0] - b[1], a[1] - b[0]
            case ast.Pow():
                return self._power(a, b)
        return _times(a, _inverse(b) if isinstance(op, ast.Div) else b)

    def _power(self, base: Interval, power: Interval) -> Interval:
        low, high = base
        p, q = power[0].as_integer_ratio()
        is_fixed = power[0] == power[1]
        is_short = limits.bits(base) * abs(p) < _MOST_BITS
        if is_fixed and q == 1 and (is_short or low < 0):
            return _whole_power(base, p)
        if high < 0:
            raise InputError("it takes a root of a negative number")
        if low == high == 0 and power[0] * power[1] > 0:
            return base if power[0] > 0 else _inverse(base)
        if low <= 0:
            raise _Undecided
        root = _root(low, q) if is_fixed and q > 1 and low == high else None
        if root:
            return self._power((root, root), (Fraction(p), Fraction(p)))
        return self._exp(_times(power, self._ln(base)))

    def _exp(self, a: Interval) -> Interval:
        if not any(a):
            return ONE, ONE
        _check_size(a[1] * 3 // 2)
        low, high = self._enclosed("exp", (max(a[0], _LEAST_LOG), max(a[1], _LEAST_LOG)))
        if a[0] <= _LEAST_LOG:
            low = Fraction(0)
        return low, high

    def _ln(self, a: Interval) -> Interval:
        if a[1] <= 0:
            raise InputError("it takes the logarithm of a number that is not above 0")
        if a[0] <= 0:
            raise _Undecided
        return self._enclosed("ln", a)

    def _enclosed(self, name: str, a: Interval) -> Interval:
        """A rising function of `decimal`, rounded outwards. It gives 0 only for ln 1, exactly."""
        down, up = (Context(self.precision, way) for way in (ROUND_FLOOR, ROUND_CEILING))
        low, high = (
            getattr(way, name)(way.divide(Decimal(end.numerator), Decimal(end.denominator)))
            for way, end in zip((down, up), a, strict=True)
        )
        return Fraction(low and down.next_minus(low)), Fraction(high and up.next_plus(high))


def _times(a: Interval, b: Interval) -> Interval:
    ends = [x * y for x, y in product(set(a), set(b))]
    return min(ends), max(ends)


def _whole_power(base: Interval, p: int) -> Interval:
    _check_size(limits.bits(base) * abs(p) // 4)
    low, high = base
    ends = [low ** abs(p), high ** abs(p)]
    if low < 0 < high and p != 0:
        ends.append(Fraction(0))
    found = min(ends), max(ends)
    return found if p >= 0 else _inverse(found)


def _inverse(a: Interval) -> Interval:
    if not any(a):
        raise InputError("it divides by 0")
    if a[0] <= 0 <= a[1]:
        raise _Undecided
    return 1 / a[1], 1 / a[0]


def _root(x: Fraction, q: int) -> Fraction | None:
    """The q-th root of a positive number, if it is rational."""
    parts = []
    for n in x.as_integer_ratio():
        root = 0
        for bit in reversed(range(n.bit_length() // q + 1)):
            if (root + 2**bit) ** q <= n:
                root += 2**bit
        if root**q != n:
            return None
        parts.append(root)
    return Fraction(*parts)


def _check_size(bits: int) -> None:
    if bits > _MOST_BITS:
        raise InputError(f"a number in it has over {limits.INPUT_DIGITS:,} digits")
