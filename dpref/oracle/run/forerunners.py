"""The problem that a solver meets just before a case, to show state that is left over."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest

from attrs import evolve

from dpref.engine.solving import solve
from dpref.errors import DprefError
from dpref.formulas.data import Datum
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.catalogue import Problem
from dpref.models.general import General
from dpref.oracle.cases.incomes import cells, rows
from dpref.oracle.cases.ranges import in_probabilities, numbers_of


def forerunner(problem: Allocation | General) -> Problem:
    """The problem that goes before a case under the layout `tests`.

    It has the same sizes and other numbers, so that a memo which is not cleared shows.
    """
    if isinstance(problem, General):
        return _with_level_lists(problem)
    return _with_the_best_incomes(problem)


def _with_level_lists(problem: General) -> General:
    """Each list holds its greatest entry throughout, unless the problem then has no answer."""
    held = in_probabilities(problem)

    def level(named: Sequence[tuple[str, Datum]]) -> dict[str, Datum]:
        return {name: datum if name in held else _level(datum) for name, datum in named}

    try:
        other = evolve(problem, by_step=level(problem.by_step), data=level(problem.data))
        return problem if solve(other).value is None else other
    except DprefError:
        return problem


def _level(datum: Datum) -> Datum:
    if not isinstance(datum, tuple):
        return datum
    if any(isinstance(entry, tuple | str) for entry in datum):
        return tuple(map(_level, datum))
    return (max(numbers_of(datum), default=0),) * len(datum)


def _with_the_best_incomes(problem: Allocation) -> Allocation:
    """Every enterprise earns what the best of them does. So its totals are better, and any that a
    program forgets to clear will win over the case's own."""
    best_of = max if problem.goal == "max" else min
    best = [best_of(cells(column), default=Fraction(0)) for column in zip_longest(*rows(problem))]
    enterprises = [
        Enterprise([None if cell is None else best[x] for x, cell in enumerate(row)])
        for row in rows(problem)
    ]
    return evolve(problem, enterprises=enterprises)
