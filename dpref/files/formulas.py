"""Formulas such as "3x - 0.1x^2", read into polynomials. They are parsed, and never executed."""

import ast
import re
from collections import defaultdict
from fractions import Fraction
from typing import TypeAlias

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.exact import exact

Terms: TypeAlias = dict[tuple[int, int], Fraction]  # (power of x, power of past) → coefficient

_TOKEN = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|([^\W\d]\w*)|(\*\*|\S)")
# The Cyrillic х looks the same as x.
_SIGNS = str.maketrans({"−": "-", "–": "-", "·": "*", "×": "*", "²": "^2 ", "³": "^3 ", "х": "x"})


def coefficients(text: str, with_past: bool) -> list[list[Fraction]]:
    """The entry [i][j] multiplies x^i · past^j."""
    variables = {"x": {(1, 0): Fraction(1)}} | (
        {"past": {(0, 1): Fraction(1)}} if with_past else {}
    )
    try:
        source, numbers = _as_python(text, variables)
        terms = _terms(ast.parse(source, mode="eval").body, variables | numbers)
    except InputError as error:
        raise InputError(f"the formula {quoted(text)} {error.cause}") from None
    except SyntaxError:
        raise InputError(f"the formula {quoted(text)} has a misplaced sign or bracket") from None
    except (RecursionError, MemoryError):
        raise InputError(f"the formula {quoted(text)} is nested too deeply") from None
    return [
        [
            terms.get((i, j), Fraction(0))
            for j in range(1 + max([0, *(q for p, q in terms if p == i)]))
        ]
        for i in range(1 + max([0, *(p for p, _ in terms)]))
    ]


def _as_python(text: str, variables: dict[str, Terms]) -> tuple[str, dict[str, Terms]]:
    """Python's spelling: every product written out, and a name in place of each number."""
    tokens: list[str] = []
    numbers: dict[str, Terms] = {}
    for match in _TOKEN.finditer(text.translate(_SIGNS)):
        number, name, sign = match.groups()
        if len(tokens) > limits.TOKENS:
            raise InputError(f"has over {limits.TOKENS:,} parts")
        if name and name not in variables:
            allowed = " and ".join(variables)
            raise InputError(f"is not a polynomial in {allowed}: it uses {quoted(name)}")
        if sign and sign not in ("+", "-", "*", "/", "^", "**", "(", ")"):
            hint = "; write decimals with a point" if sign == "," else ""
            raise InputError(f"is not a polynomial: it uses {quoted(sign)}{hint}")
        if tokens and (tokens[-1] == ")" or tokens[-1].isalnum()) and sign in (None, "("):
            if number:
                raise InputError(f"has no sign before the number {quoted(number)}")
            tokens.append("*")
        if number:
            name = f"n{len(numbers)}"
            numbers[name] = _constant(number)
        tokens.append(name or ("**" if sign == "^" else sign))
    return " ".join(tokens), numbers


def _constant(number: str) -> Terms:
    try:
        return _tidy({(0, 0): exact(number)})
    except InputError as error:
        raise InputError(f"cannot be read: {error.cause}") from None


def _terms(node: ast.expr, names: dict[str, Terms]) -> Terms:
    match node:
        case ast.Name(id=name):
            return names[name]
        case ast.UnaryOp(op=op, operand=operand):
            return _combined({}, op, _terms(operand, names))
        case ast.BinOp(left=left, op=op, right=right):
            return _combined(_terms(left, names), op, _terms(right, names))
    raise SyntaxError


def _combined(left: Terms, op: ast.operator | ast.unaryop, right: Terms) -> Terms:
    constant = right.get((0, 0), Fraction(0)) if set(right) <= {(0, 0)} else None
    if isinstance(op, ast.Mult):
        return _product(left, right)
    if isinstance(op, ast.Div):
        if not constant:
            raise InputError(f"is not a polynomial: it divides by {'a variable' if right else '0'}")
        return _product(left, {(0, 0): 1 / constant})
    if isinstance(op, ast.Pow):
        if constant is None or constant not in range(limits.DEGREE + 1):
            cause = f"a power must be a whole number from 0 to {limits.DEGREE}"
            raise InputError(f"is not a polynomial: {cause}")
        power = {(0, 0): Fraction(1)}
        for _ in range(int(constant)):
            power = _product(power, left)
        return power
    sign = -1 if isinstance(op, ast.Sub | ast.USub) else 1
    zero = Fraction(0)
    return _tidy({p: left.get(p, zero) + sign * right.get(p, zero) for p in left | right})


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
