"""A random quantity of `general`: its values and their probabilities, given what is known."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from typing import TypeAlias

from attrs import frozen

from dpref.errors import InputError
from dpref.exact import Number
from dpref.fields import check_probabilities
from dpref.formulas.data import Single
from dpref.formulas.expressions import Environment, Expression, closure

ValuesOf: TypeAlias = Callable[[Environment], Sequence[Single]]  # the values that a name may take
Distribution: TypeAlias = Callable[[Environment], Sequence[tuple[Number, Single]]]


@frozen
class Variable:
    """A random quantity as expressions. A probability's environment ends with the value."""

    values: Expression
    probabilities: tuple[Expression, ...]  # none if the values are equally likely
    is_listed: bool  # whether each value has a probability of its own, and not one for all
    path: tuple[str, ...]
    place: Callable[[Environment], str]


def distribution(variable: Variable, values_in: ValuesOf) -> Distribution:
    """The function that gives each value that can occur, after its probability."""
    formulas = [closure(probability) for probability in variable.probabilities]

    def probabilities_of(values: Sequence[Single], env: Environment) -> list[Number]:
        if not formulas:
            return [Fraction(1, len(values)) for _ in values]
        own = formulas if variable.is_listed else formulas * len(values)
        return [formula((*env, value)) for formula, value in zip(own, values, strict=False)]

    def possible(env: Environment) -> list[tuple[Number, Single]]:
        values = values_in(env)
        probabilities = probabilities_of(values, env)
        try:
            if not values:
                raise InputError("its range has no values, so the probabilities add up to 0")
            if variable.is_listed:
                check_one_each(len(values), len(formulas))
            check_probabilities(probabilities)
        except InputError as error:
            raise InputError(f"{variable.place(env)}, {error.cause}", *variable.path) from None
        return [(p, value) for p, value in zip(probabilities, values, strict=True) if p]

    return possible


def check_one_each(values: int, probabilities: int) -> None:
    """Refuse a list of probabilities that is not as long as that of the values."""
    if values != probabilities:
        raise InputError(f"there are {values:,} values, but {probabilities:,} probabilities")
