"""One step of each model in doubles: the errors in its gain and in its next state."""

import operator
from bisect import bisect_left, bisect_right
from collections.abc import Callable, Hashable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from dpref.bellman import ending
from dpref.coordinates import coordinates, numbers
from dpref.engine.families.family import SomeMove
from dpref.engine.formulation import Formulation
from dpref.formulas import operations
from dpref.formulas.expressions import Apply, Choice, Constant, Expression, Slot
from dpref.functions import Function, PastPolynomial, Polynomial, Table, domain, nearest, value_of
from dpref.models import general
from dpref.models.general import General
from dpref.models.yearly import Yearly, in_year
from dpref.oracle.judge.rounding import Arithmetic, Rounded
from dpref.oracle.judge.state_errors import StateErrors

# Any other operation makes a decision, as a comparison, a floor or an index does. Doubles are taken
# to decide rightly, and so it hands on no error.
_CARRIES_ERRORS: dict[object, Callable[..., Rounded]] = {
    operator.add: Arithmetic.plus,
    operator.sub: Arithmetic.minus,
    operator.neg: Arithmetic.negated,
    operator.mul: Arithmetic.times,
    operator.mod: Arithmetic.remainder,
    operations.product: Arithmetic.times,
    operations.quotient: Arithmetic.quotient,
    operations.power: Arithmetic.power,
    operations.factor: lambda _, gain: gain,
    max: Arithmetic.larger,
    min: Arithmetic.smaller,
    abs: Arithmetic.absolute,
}


def reading_errors(model: Formulation, doubles: Arithmetic, state: Hashable) -> StateErrors:
    """The errors in a state that a solver has just read. Steps on one budget can be counted."""
    if not isinstance(model.problem, General | Yearly):
        return StateErrors(())
    return StateErrors(tuple(doubles.number(part).error for part in numbers(state)))


def rounded_step(
    model: Formulation, doubles: Arithmetic, made: SomeMove, errors: StateErrors
) -> tuple[Rounded, StateErrors]:
    """A move's gain, and the errors in its next state, given those in its state."""
    problem = model.problem
    if not isinstance(problem, General | Yearly):
        return doubles.number(made.gain), errors
    state = errors.on(numbers(made.state))
    if isinstance(problem, General):
        gain, after = _general_step(problem, doubles, made, state)
    else:
        gain, after = _year(problem, model.grid, doubles, made, state)
    return gain, StateErrors.left_in(after)


def rounded_ending(
    model: Formulation, doubles: Arithmetic, state: Hashable, errors: StateErrors
) -> Rounded:
    """What joins the total after the last step."""
    problem = model.problem
    if isinstance(problem, Yearly) and problem.final:
        funds = nearest(numbers(state)[0], domain(problem.final))
        return _function_at(doubles, problem.final, Rounded(funds, errors.bounds[0]))
    if isinstance(problem, General) and (final := general.rules(problem).final):
        return formula_at(doubles, final, errors.on(numbers(state)))
    return doubles.number(ending(model.process, state))


def formula_at(doubles: Arithmetic, formula: Expression, row: Sequence[object]) -> Rounded:
    """A formula of `general`, for a row in which some numbers are already `Rounded`."""

    def evaluated(node: Expression) -> Any:
        match node:
            case Constant(value):
                return value
            case Slot(place):
                return row[place]
            case Choice(condition, then, otherwise):
                return evaluated(then if exactly(condition) else otherwise)
            case Apply(operation, operands) if operation in _CARRIES_ERRORS:
                return _CARRIES_ERRORS[operation](doubles, *map(rounded, operands))
            case Apply(operation, operands):
                return operation(*map(exactly, operands))
        return evaluated(node.inner)

    def rounded(node: Expression) -> Rounded:
        found = evaluated(node)
        return found if isinstance(found, Rounded) else doubles.number(found)

    def exactly(node: Expression) -> object:
        found = evaluated(node)
        return found.value if isinstance(found, Rounded) else found

    return rounded(formula)


def _general_step(
    problem: General, doubles: Arithmetic, made: SomeMove, state: Sequence[Rounded]
) -> tuple[Rounded, list[Rounded]]:
    rules = general.rules(problem)
    row = (*general.known(problem, made.step, ()), *state, *coordinates(made.control))
    after = [formula_at(doubles, part, row) for part in rules.next]
    return formula_at(doubles, rules.gain, row), after


def _year(
    problem: Yearly,
    grid: Fraction | None,
    doubles: Arithmetic,
    made: SomeMove,
    state: Sequence[Rounded],
) -> tuple[Rounded, list[Rounded]]:
    """Equations 2.1 and 2.2; or 2.12 and 2.14, if the state holds the enterprises' pasts."""
    funds, *pasts = state
    split = _amounts(grid, doubles, funds, numbers(made.control))
    incomes, returns = [], []
    for i, enterprise in enumerate(problem.enterprises):
        arguments = split[i], *pasts[i : i + 1]
        incomes.append(_function_at(doubles, in_year(enterprise.income, made.step), *arguments))
        returns.append(_function_at(doubles, in_year(enterprise.returned, made.step), *arguments))
    income = doubles.total(incomes)
    idle = doubles.minus(funds, doubles.total(split))
    reinvested = doubles.times(doubles.number(in_year(problem.reinvest, made.step)), income)
    return income, [doubles.total([idle, *returns, reinvested]), *map(doubles.plus, pasts, split)]


def _amounts(
    grid: Fraction | None, doubles: Arithmetic, funds: Rounded, split: Sequence[Fraction]
) -> list[Rounded]:
    """Those that are worked out from the funds share their error: the one that takes the odd
    remainder; or, if the funds are all spent, any that is not 0."""
    takers = [i for i, x in enumerate(split) if (x % grid if grid else x)]
    if not takers and sum(split) == funds.value:
        takers = [i for i, x in enumerate(split) if x]
    share = Fraction(1, len(takers) or 1)
    return [doubles.result(x, (share if i in takers else 0, funds)) for i, x in enumerate(split)]


def _function_at(doubles: Arithmetic, f: Function, x: Rounded, *past: Rounded) -> Rounded:
    match f:
        case PastPolynomial():
            in_x = [
                _polynomial_at(doubles, [*map(doubles.number, row)], *past)
                for row in f.coefficients
            ]
            return _polynomial_at(doubles, in_x, x)
        case Polynomial():
            return _polynomial_at(doubles, [*map(doubles.number, f.coefficients)], x)
        case Table():
            return _table_at(doubles, f, x)
    return doubles.number(value_of(f, Fraction(x.value), *(Fraction(p.value) for p in past)))


def _polynomial_at(doubles: Arithmetic, coefficients: Sequence[Rounded], x: Rounded) -> Rounded:
    powers = (doubles.power(x, Rounded(i)) for i in range(len(coefficients)))
    return doubles.total(map(doubles.times, coefficients, powers))


def _table_at(doubles: Arithmetic, table: Table, x: Rounded) -> Rounded:
    """At one of its points, an error in x may lead on to the segment on either side."""
    first, last = bisect_left(table.amounts, x.value) - 1, bisect_right(table.amounts, x.value)
    near = table.points[max(first, 0) : last + 1]
    if x.value in table.amounts:
        slopes = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(near)]
        return doubles.result(table(Fraction(x.value)), (max(slopes, key=abs, default=0), x))
    (x0, y0), (x1, y1) = (map(doubles.number, point) for point in near)
    slope = doubles.quotient(doubles.minus(y1, y0), doubles.minus(x1, x0))
    return doubles.plus(y0, doubles.times(slope, doubles.minus(x, x0)))
