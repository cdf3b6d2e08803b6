"""A formula such as "3x - 0.1x^2", multiplied out into the coefficients of its polynomial."""

import ast
from collections import defaultdict
from fractions import Fraction
from typing import TypeAlias

from dpref import limits
from dpref.errors import InputError
from dpref.files.function_syntax import function_formula
from dpref.formulas.syntax import reading

Terms: TypeAlias = dict[tuple[int, int], Fraction]  # (power of x, power of past) → coefficient


class NotPolynomial(InputError):
    """A sound formula that has to be rounded."""


def coefficients(text: str, with_past: bool) -> list[list[Fraction]]:
    """The entry [i][j] multiplies x^i · past^j."""
    with reading(text):
        formula = function_formula(text, ("x", "past") if with_past else ("x",))
        names = {name: _tidy({(0, 0): c}) for name, c in formula.numbers.items()}
        names["x"] = {(1, 0): Fraction(1)}
        names["past"] = {(0, 1): Fraction(1)}
        terms = _terms(formula.tree, names)
    degree = max((i for i, _ in terms), default=0)
    return [_in_past(terms, i) for i in range(degree + 1)]


def _in_past(terms: Terms, power_of_x: int) -> list[Fraction]:
    """The polynomial in `past` that multiplies this power of x."""
    degree = max((j for i, j in terms if i == power_of_x), default=0)
    return [terms.get((power_of_x, j), Fraction(0)) for j in range(degree + 1)]


def _terms(node: ast.expr, names: dict[str, Terms]) -> Terms:
    match node:
        case ast.Name(id=name) if name in names:
            return names[name]
        case ast.Call(func=ast.Name(id=name)):
            raise NotPolynomial(f"is not a polynomial: it uses {name!r}")
        case ast.UnaryOp(op=ast.Invert()):
            raise NotPolynomial("is not a polynomial: it takes a root")
        case ast.UnaryOp(op=op, operand=operand):
            return _combined({}, op, _terms(operand, names))
        case ast.BinOp(left=left, op=op, right=right):
            return _combined(_terms(left, names), op, _terms(right, names))
    raise SyntaxError


def _combined(left: Terms, op: ast.operator | ast.unaryop, right: Terms) -> Terms:
    match op:
        case ast.Mult():
            return _product(left, right)
        case ast.Div():
            return _quotient(left, _constant(right))
        case ast.Pow():
            return _power(left, _constant(right))
    sign = -1 if isinstance(op, ast.Sub | ast.USub) else 1
    zero = Fraction(0)
    return _tidy({p: left.get(p, zero) + sign * right.get(p, zero) for p in left | right})


def _constant(terms: Terms) -> Fraction | None:
    """The polynomial's value, if it has no variable."""
    if any(powers != (0, 0) for powers in terms):
        return None
    return terms.get((0, 0), Fraction(0))


def _quotient(terms: Terms, divisor: Fraction | None) -> Terms:
    if divisor is None:
        raise NotPolynomial("is not a polynomial: it divides by a variable")
    if divisor == 0:
        raise InputError("divides by 0")
    return _product(terms, {(0, 0): 1 / divisor})


def _power(base: Terms, exponent: Fraction | None) -> Terms:
    if exponent is None or exponent not in range(limits.DEGREE + 1):
        cause = f"a power must be a whole number from 0 to {limits.DEGREE}"
        raise NotPolynomial(f"is not a polynomial: {cause}")
    power = {(0, 0): Fraction(1)}
    for _ in range(int(exponent)):
        power = _product(power, base)
    return power


def _product(left: Terms, right: Terms) -> Terms:
    found: Terms = defaultdict(Fraction)
    for (i, j), a in left.items():
        for (p, q), b in right.items():
            found[i + p, j + q] += a * b
    return _tidy(found)


def _tidy(terms: Terms) -> Terms:
    """Drop the zeros, and refuse what has grown too large."""
    if len(terms) > limits.TERMS or any(max(powers) > limits.DEGREE for powers in terms):
        raise InputError(f"has a degree over {limits.DEGREE}, or over {limits.TERMS} terms")
    if limits.bits(tuple(terms.values())) > limits.INPUT_DIGITS * 10 // 3:
        raise InputError(f"has over {limits.INPUT_DIGITS:,} digits in its coefficients")
    return {powers: c for powers, c in terms.items() if c}
