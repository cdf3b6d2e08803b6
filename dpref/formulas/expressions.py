"""A checked formula, as a tree of five kinds of node, and its closure."""

from collections.abc import Callable, Iterator
from operator import itemgetter
from typing import Any, TypeAlias

from attrs import frozen

from dpref.errors import InputError, quoted

Environment: TypeAlias = tuple[Any, ...]  # the value of each variable, in a fixed order
Closure: TypeAlias = Callable[[Environment], Any]


@frozen(eq=False)
class Constant:
    value: object


@frozen(eq=False)
class Slot:
    """A name, by its place in the environment."""

    place: int


@frozen(eq=False)
class Apply:
    """An operation on one operand or two."""

    operation: Callable[..., object]
    operands: tuple["Expression", ...]


@frozen(eq=False)
class Choice:
    """Only the branch that is chosen is evaluated. `and` and `or` are choices too."""

    condition: "Expression"
    then: "Expression"
    otherwise: "Expression"


@frozen(eq=False)
class Keyed:
    """A whole formula. If it has no value, the error names its key, and `place` says where."""

    inner: "Expression"
    text: str
    path: tuple[str, ...]
    place: Callable[[Environment], str]


Expression: TypeAlias = Constant | Slot | Apply | Choice | Keyed


def closure(expression: Expression) -> Closure:
    """The function that evaluates an expression for an environment."""
    match expression:
        case Constant(value):
            return lambda env: value
        case Slot(place):
            return itemgetter(place)
        case Apply(operation, (only,)):
            operand = closure(only)
            return lambda env: operation(operand(env))
        case Apply(operation, operands):
            left, right = map(closure, operands)
            return lambda env: operation(left(env), right(env))
        case Choice():
            condition, then, otherwise = map(closure, children(expression))
            return lambda env: then(env) if condition(env) else otherwise(env)
    return _naming_its_key(expression)


def _naming_its_key(formula: Keyed) -> Closure:
    inner = closure(formula.inner)

    def evaluate(env: Environment) -> object:
        try:
            return inner(env)
        except ArithmeticError as error:
            does = "divides by zero" if isinstance(error, ZeroDivisionError) else str(error)
            cause = f"the formula {quoted(formula.text)} {does} {formula.place(env)}"
            raise InputError(cause, *formula.path) from None

    return evaluate


def children(expression: Expression) -> tuple[Expression, ...]:
    match expression:
        case Apply():
            return expression.operands
        case Choice():
            return expression.condition, expression.then, expression.otherwise
        case Keyed():
            return (expression.inner,)
    return ()


def depths(expression: Expression) -> Iterator[int]:
    """The depth of every node, lazily, and once for each place in which it is evaluated."""
    waiting = [(expression, 1)]
    while waiting:
        node, depth = waiting.pop()
        yield depth
        waiting += [(child, depth + 1) for child in children(node)]


def nodes(expression: Expression) -> Iterator[Expression]:
    """Every node, once for each place in which it is evaluated."""
    yield expression
    for child in children(expression):
        yield from nodes(child)


def places_used(*expressions: Expression) -> set[int]:
    """The places of the environment on which these expressions depend."""
    return {node.place for each in expressions for node in nodes(each) if isinstance(node, Slot)}
