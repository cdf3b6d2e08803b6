"""The incomes that a problem lists, as rows of one shape for every model.

A row is in the order of the amounts. Its first cell is the income from nothing, or None.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeVar, cast

from attrs import evolve

from dpref.fields import PerYear, Row
from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.markov import Action, Markov
from dpref.models.staged import Staged
from dpref.models.yearly import Yearly, each_year

Record = TypeVar("Record")


def replaced(record: Record, **keys: object) -> Record:
    """`evolve` for a record of any model. Its converters check the values."""
    return cast(Record, evolve(cast(Any, record), **keys))


def tables(problem: Allocation | Chain) -> list[tuple[Row, ...]]:
    """For each enterprise, its row after 0, 1, 2... steps are gone; in an allocation, just one."""
    if isinstance(problem, Allocation):
        return [(e.income,) for e in problem.enterprises if not callable(e.income)]
    return [e.income for e in problem.enterprises if not callable(e.income)]


def _functions(problem: Problem) -> list[Function]:
    enterprises = problem.enterprises if isinstance(problem, Yearly) else ()
    return [f for e in enterprises for f in each_year(e.income)]


def _row(table: Table) -> Row:
    return (*[None] * bool(table.amounts[0]), *(y for _, y in table.points))


def _gains(action: Action) -> dict[str | None, Fraction]:
    return dict(action.gain) if isinstance(action.gain, tuple) else {None: action.gain}


def rows(problem: Problem) -> list[Row]:
    if isinstance(problem, Allocation | Chain):
        return [row for table in tables(problem) for row in table]
    if isinstance(problem, Staged):
        return [(None, t.gain) for step in problem.steps for t in step]
    if isinstance(problem, Markov):
        return [(None, gain) for a in problem.actions for gain in _gains(a).values()]
    return [_row(f) for f in _functions(problem) if isinstance(f, Table)]


def cells(row: Row) -> list[Fraction]:
    return [cell for cell in row if cell is not None]


def are_listed(problem: Problem) -> bool:
    """Whether the rows hold every income, as they do unless one is a formula."""
    return all(isinstance(f, Table) for f in _functions(problem))


def _slopes(problem: Problem) -> Iterator[Fraction]:
    """The differences along the rows, and the coefficients of a polynomial's terms in x."""
    yield from (b - a for row in rows(problem) for a, b in pairwise(cells(row)))
    for f in _functions(problem):
        if isinstance(f, Polynomial):
            yield from f.coefficients[1:]
        if isinstance(f, PastPolynomial):
            yield from (c for terms in f.coefficients[1:] for c in terms)


def fall(problem: Problem) -> bool:
    return any(slope < 0 for slope in _slopes(problem))


def changed(
    problem: Problem,
    row: Callable[[Row], Row],
    coefficient: Callable[[Fraction], Fraction] = Fraction,
) -> Problem:
    """The problem with each row, and each coefficient of a polynomial income, replaced."""

    def function(f: PerYear[Function]) -> PerYear[Function]:
        match f:
            case tuple():
                return tuple(g for one in f for g in each_year(function(one)))
            case Table():
                return Table([*zip(f.amounts, cells(row(_row(f))), strict=True)])
            case Polynomial():
                return Polynomial([*map(coefficient, f.coefficients)])
            case PastPolynomial():
                return PastPolynomial([[*map(coefficient, terms)] for terms in f.coefficients])
        return f

    if isinstance(problem, Staged):
        steps = [[evolve(t, gain=row((None, t.gain))[1]) for t in step] for step in problem.steps]
        return evolve(problem, steps=steps)
    if isinstance(problem, Markov):
        gains = [{to: row((None, g))[1] for to, g in _gains(a).items()} for a in problem.actions]
        each = zip(problem.actions, gains, strict=True)
        return evolve(problem, actions=[evolve(a, gain=g.get(None, g)) for a, g in each])
    incomes: list[object]
    if isinstance(problem, Allocation):
        incomes = [*map(row, rows(problem))]
    elif isinstance(problem, Chain):
        incomes = [[*map(row, table)] for table in tables(problem)]
    else:
        incomes = [function(e.income) for e in problem.enterprises]
    pairs = zip(problem.enterprises, incomes, strict=True)
    return replaced(problem, enterprises=[replaced(e, income=income) for e, income in pairs])
