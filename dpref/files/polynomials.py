"""Formulas such as "3x - 0.1x^2", and their polynomials. They are parsed, and never executed."""

import ast
import re
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction
from typing import TypeAlias

from attrs import frozen

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.exact import exact

Terms: TypeAlias = dict[tuple[int, int], Fraction]  # (power of x, power of past) → coefficient

FUNCTIONS = ("sqrt", "exp", "ln", "min", "max")
_INSTEAD = {"e": "exp(...)", "log": "ln(...)", "lg": "ln(...)/ln(10)"}
_TOKEN = re.compile(r"((?:[0-9]+\.?[0-9]*|\.[0-9]+)(?:[eE][-+]?[0-9]+)?)|([^\W\d]\w*)|(\*\*|\S)")
# The Cyrillic х looks the same as x.
_SIGNS = str.maketrans({"−": "-", "–": "-", "·": "*", "×": "*", "²": "^2 ", "³": "^3 ", "х": "x"})
_IN_PYTHON = {"^": "**", "√": "~"} | {sign: sign for sign in ("+", "-", "*", "/", "**", *"(),")}


class NotPolynomial(InputError):
    """A sound formula that has to be rounded."""


@frozen
class Formula:
    """A syntax tree in which a name stands for each number, and ~ for the sign √."""

    tree: ast.expr
    numbers: dict[str, Fraction]


@contextmanager
def reading(text: str) -> Iterator[None]:
    """An error in the block is the end of a sentence about this formula."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"the formula {quoted(text)} {error.cause}") from None
    except SyntaxError:
        raise InputError(f"the formula {quoted(text)} has a misplaced sign or bracket") from None
    except (RecursionError, MemoryError):
        raise InputError(f"the formula {quoted(text)} is nested too deeply") from None


def coefficients(text: str, with_past: bool) -> list[list[Fraction]]:
    """The entry [i][j] multiplies x^i · past^j."""
    with reading(text):
        formula = parsed(text, ("x", "past")[: 1 + with_past])
        names = {name: _tidy({(0, 0): c}) for name, c in formula.numbers.items()}
        variables = {"x": {(1, 0): Fraction(1)}, "past": {(0, 1): Fraction(1)}}
        terms = _terms(formula.tree, names | variables)
    return [
        [
            terms.get((i, j), Fraction(0))
            for j in range(1 + max([0, *(q for p, q in terms if p == i)]))
        ]
        for i in range(1 + max([0, *(p for p, _ in terms)]))
    ]


def parsed(text: str, variables: tuple[str, ...]) -> Formula:
    """By way of Python's spelling, in which every product is written out."""
    tokens: list[str] = []
    numbers: dict[str, Fraction] = {}
    for match in _TOKEN.finditer(text.translate(_SIGNS)):
        number, name, sign = match.groups()
        if len(tokens) > limits.TOKENS:
            raise InputError(f"has over {limits.TOKENS:,} parts")
        if name and name not in (*variables, *FUNCTIONS):
            hint = f"; write {_INSTEAD[name]}" if name in _INSTEAD else ""
            raise InputError(f"is not in {' and '.join(variables)}: it uses {quoted(name)}{hint}")
        if sign == "," and not re.search("min|max", text):
            raise InputError("uses ','; write decimals with a point")
        if sign and sign not in _IN_PYTHON:
            raise InputError(f"uses {quoted(sign)}, which is not a sign of arithmetic")
        last = tokens[-1] if tokens else ""
        if last in FUNCTIONS and sign != "(":
            raise InputError(f"needs brackets after {last}, as in {last}(x)")
        if (last == ")" or last.isalnum()) and last not in FUNCTIONS and sign in (None, *"(√"):
            if number:
                raise InputError(f"has no sign before the number {quoted(number)}")
            if tokens[-2:-1] == ["~"]:
                raise InputError("does not show where its √ ends; write sqrt(...)")
            tokens.append("*")
        if number:
            name = f"n{len(numbers)}"
            numbers[name] = _constant(number)
        tokens.append(name or _IN_PYTHON[sign])
    tree = ast.parse(" ".join(tokens), mode="eval").body
    for node in ast.walk(tree):
        _check(node)
    return Formula(tree, numbers)


def _check(node: ast.AST) -> None:
    match node:
        case ast.Call(func=ast.Name(id=name), args=args):
            if (len(args) > 1) != (name in ("min", "max")) or not args:
                raise InputError(f"gives {name} the wrong number of arguments")
        case ast.Tuple() | ast.Starred() | ast.keyword():
            raise SyntaxError


def _constant(number: str) -> Fraction:
    try:
        return exact(number)
    except InputError as error:
        raise InputError(f"cannot be read: {error.cause}") from None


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
    constant = right.get((0, 0), Fraction(0)) if set(right) <= {(0, 0)} else None
    if isinstance(op, ast.Mult):
        return _product(left, right)
    if isinstance(op, ast.Div):
        if constant is None:
            raise NotPolynomial("is not a polynomial: it divides by a variable")
        if not constant:
            raise InputError("divides by 0")
        return _product(left, {(0, 0): 1 / constant})
    if isinstance(op, ast.Pow):
        if constant is None or constant not in range(limits.DEGREE + 1):
            cause = f"a power must be a whole number from 0 to {limits.DEGREE}"
            raise NotPolynomial(f"is not a polynomial: {cause}")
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
