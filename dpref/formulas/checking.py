"""A syntax tree → an expression. Only the nodes named here are accepted, and each part of a formula
must be of the sort that its place needs, so that little can go wrong while solving."""

import ast
import operator
from collections.abc import Callable, Iterable, Mapping
from functools import reduce
from itertools import pairwise
from math import ceil, floor
from typing import Literal

from attrs import evolve, frozen

from dpref.errors import InputError, quoted, suggestion
from dpref.exact import simplest
from dpref.formulas import operations
from dpref.formulas.expressions import Apply, Choice, Constant, Expression
from dpref.formulas.misprints import CHOICE
from dpref.formulas.syntax import Formula

Operation = Callable[..., object]

OF_ONE: dict[str, Operation] = {"abs": abs, "floor": floor, "ceil": ceil}
OF_SEVERAL: dict[str, Operation] = {"min": min, "max": max}
FUNCTIONS = (*OF_SEVERAL, *OF_ONE)
_ARITHMETIC: dict[type, Operation] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operations.quotient,
    ast.FloorDiv: operator.floordiv,
    ast.Mod: operator.mod,
    ast.Pow: operations.power,
}
_COMPARISONS: dict[type, Operation] = {
    ast.Eq: operator.eq,
    ast.NotEq: operator.ne,
    ast.Lt: operator.lt,
    ast.LtE: operator.le,
    ast.Gt: operator.gt,
    ast.GtE: operator.ge,
}
_TRUE, _FALSE = Constant(True), Constant(False)
_INSTEAD = {name: f"write {name} in small letters" for name in FUNCTIONS} | {
    "pow": "write x^2",
    "round": "write floor(x + 0.5)",
    "int": "write floor(x)",
}


@frozen
class Typed:
    """An expression with its sort. If `depth` is not 0, it is a list of those, so deeply nested."""

    expression: Expression
    sort: Literal["number", "word", "condition"]
    depth: int = 0
    words: frozenset[str] = frozenset()  # all that a word can be

    @property
    def noun(self) -> str:
        return "a list" if self.depth else f"a {self.sort}"


@frozen
class Scope:
    """The names that a formula may use; and for others of the problem, why it may not."""

    names: Mapping[str, Typed]
    barred: Mapping[str, str]

    def meaning(self, name: str) -> Typed:
        if name in self.names:
            return self.names[name]
        if name in self.barred:
            raise InputError(f"uses {quoted(name)}, {self.barred[name]}")
        if any(name in known.words for known in self.names.values()):
            raise InputError(f"uses the word {name} without quotes; write {quoted(name)}")
        if name in FUNCTIONS:
            raise InputError(f"needs brackets after {name}, as in {name}(...)")
        raise InputError(f"uses the unknown name {quoted(name)}; {_nearest(name, self.names)}")


def _nearest(word: str, known: Iterable[str]) -> str:
    """As `suggestion`, for words in which case matters."""
    known = list(known)
    for choice in known:
        if choice.lower() == word.lower():
            return f"did you mean {choice!r}?"
    return suggestion(word, known)


@frozen
class Checker:
    """Turns the nodes of one formula into expressions."""

    formula: Formula
    scope: Scope

    def number(self, node: ast.expr) -> Expression:
        """A condition counts as 1 or 0."""
        return _as_number(self.typed(node))

    def condition(self, node: ast.expr) -> Expression:
        """A number counts as true unless it is 0."""
        part = self.typed(node)
        if part.depth or part.sort == "word":
            raise InputError(f"has {part.noun} where a condition is needed; compare it with ==")
        if isinstance(node, ast.Name) and node.id in self.formula.numbers:
            raise InputError(
                "has a bare number where a condition is needed; write x == 1 or x == 2"
            )
        if part.sort == "number":
            return Apply(bool, (part.expression,))
        return part.expression

    def typed(self, node: ast.expr) -> Typed:
        """The whole list of what a formula may hold."""
        match node:
            case ast.Name(id=name):
                return self._named(name)
            case ast.Attribute(value=ast.Name(id="next"), attr=name):
                return self.scope.meaning(f"next.{name}")
            case ast.Attribute(attr=name):
                raise InputError(f"uses the attribute {quoted(name)}; only next.NAME is allowed")
            case ast.UnaryOp():
                return self._unary(node)
            case ast.BinOp():
                return self._arithmetic(node)
            case ast.Compare():
                return self._comparison(node)
            case ast.BoolOp():
                return self._connected(node)
            case ast.IfExp():
                return self._choice(node)
            case ast.Subscript():
                return self._entry(node)
            case ast.Call():
                return self._call(node)
            case ast.Tuple(elts=[_, *_]):
                raise InputError("has a misplaced comma; write 0.5 with a point, and a[i][j]")
            case ast.List():
                raise InputError("has a list in it; give the list a name in `data`")
        raise SyntaxError

    def _named(self, name: str) -> Typed:
        if name in self.formula.numbers:
            return Typed(Constant(simplest(self.formula.numbers[name])), "number")
        if name in self.formula.words:
            word = self.formula.words[name]
            return Typed(Constant(word), "word", words=frozenset([word]))
        return self.scope.meaning(name)

    def _unary(self, node: ast.UnaryOp) -> Typed:
        if isinstance(node.op, ast.Not):
            return Typed(Apply(operator.not_, (self.condition(node.operand),)), "condition")
        operand = self.number(node.operand)
        if isinstance(node.op, ast.USub):
            operand = Apply(operator.neg, (operand,))
        return Typed(operand, "number")

    def _arithmetic(self, node: ast.BinOp) -> Typed:
        operation = _ARITHMETIC[type(node.op)]
        # One product can only double a length. A product of products is checked for it.
        if operation is operator.mul and (_has_product(node.left) or _has_product(node.right)):
            operation = operations.product
        return Typed(Apply(operation, (self.number(node.left), self.number(node.right))), "number")

    def _comparison(self, node: ast.Compare) -> Typed:
        """a <= b < c is a <= b and b < c."""
        parts = [self.typed(operand) for operand in (node.left, *node.comparators)]
        links = zip(node.ops, pairwise(parts), strict=True)
        compared = [_compared(_COMPARISONS[type(sign)], *pair) for sign, pair in links]
        return Typed(reduce(_both, compared), "condition")

    def _connected(self, node: ast.BoolOp) -> Typed:
        connect = _both if isinstance(node.op, ast.And) else _either
        return Typed(reduce(connect, map(self.condition, node.values)), "condition")

    def _choice(self, node: ast.IfExp) -> Typed:
        condition = self.condition(node.test)
        one, other = self.typed(node.body), self.typed(node.orelse)
        if (one.sort, one.depth) == (other.sort, other.depth):
            chosen = Choice(condition, one.expression, other.expression)
            return evolve(one, expression=chosen, words=one.words | other.words)
        if one.depth or other.depth or "word" in (one.sort, other.sort):
            raise InputError(f"gives {one.noun} before `if`, but {other.noun} after `else`")
        return Typed(Choice(condition, _as_number(one), _as_number(other)), "number")

    def _entry(self, node: ast.Subscript) -> Typed:
        entries = self.typed(node.value)
        if not entries.depth:
            raise InputError(
                f"puts an index after {entries.noun}; only a list takes one, and a name of "
                "`by_step` is already this step's entry"
            )
        picked = Apply(operations.entry, (entries.expression, self.number(node.slice)))
        return evolve(entries, expression=picked, depth=entries.depth - 1)

    def _call(self, node: ast.Call) -> Typed:
        if isinstance(node.func, ast.Attribute):
            self.typed(node.func)  # which refuses it by name
        name = node.func.id if isinstance(node.func, ast.Name) else ""
        if name not in FUNCTIONS:
            callee = quoted(name) if name.isidentifier() else "something"
            if name.lower() == "if":
                raise InputError(f"calls {callee}, which is not a function; {CHOICE}")
            if name.lower() in _INSTEAD:
                raise InputError(f"calls {callee}, which is not allowed; {_INSTEAD[name.lower()]}")
            allowed = f"the functions are {', '.join(FUNCTIONS)}, and a product needs its *"
            raise InputError(f"calls {callee}, which is not allowed; {allowed}")
        if node.keywords:
            raise SyntaxError
        operands = [self.number(argument) for argument in node.args]
        if name in OF_ONE and len(operands) == 1:
            return Typed(Apply(OF_ONE[name], (operands[0],)), "number")
        if name in OF_SEVERAL and len(operands) > 1:
            return Typed(reduce(lambda a, b: Apply(OF_SEVERAL[name], (a, b)), operands), "number")
        wanted = "one number" if name in OF_ONE else "two numbers or more"
        raise InputError(f"gives {name} the wrong number of arguments; it takes {wanted}")


def _as_number(part: Typed) -> Expression:
    if part.depth:
        raise InputError("has a list where a number is needed; pick an entry, as in name[0]")
    if part.sort == "word":
        raise InputError("has a word where a number is needed")
    if part.sort == "condition":
        return Apply(int, (part.expression,))
    return part.expression


def _compared(comparison: Operation, left: Typed, right: Typed) -> Expression:
    if left.depth or right.depth or "word" not in (left.sort, right.sort):
        return Apply(comparison, (_as_number(left), _as_number(right)))
    if left.sort != right.sort:
        raise InputError(f"compares {left.noun} with {right.noun}")
    if comparison not in (operator.eq, operator.ne):
        raise InputError("puts words in an order; they can be compared only with == and !=")
    if left.words and right.words and left.words.isdisjoint(right.words):
        word, known = sorted(
            (left, right), key=lambda side: not isinstance(side.expression, Constant)
        )
        stray = min(word.words)
        advice = _nearest(stray, sorted(known.words))
        raise InputError(f"compares with the word {quoted(stray)}, which never occurs; {advice}")
    return Apply(comparison, (left.expression, right.expression))


def _both(first: Expression, second: Expression) -> Expression:
    return Choice(first, second, _FALSE)


def _either(first: Expression, second: Expression) -> Expression:
    return Choice(first, _TRUE, second)


def _has_product(node: ast.expr) -> bool:
    return any(isinstance(part, ast.Mult) for part in ast.walk(node))
