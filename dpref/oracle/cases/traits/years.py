"""`multi-year` and `after-effect`."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise

from attrs import evolve

from dpref.coordinates import numbers
from dpref.engine.continuous.shapes import not_convex, shape_of
from dpref.engine.solution import Solution, model_of
from dpref.fields import PerYear, Row
from dpref.files.problems import to_data
from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.catalogue import Problem
from dpref.models.continuous import at_corners
from dpref.models.yearly import AfterEffect, MultiYear, each_year, functions
from dpref.oracle.cases import rounding_risks
from dpref.oracle.cases.traits.base import (
    ChangeCoefficient,
    ChangeRow,
    Size,
    Traits,
    cells,
    numbered,
)
from dpref.oracle.cases.traits.one_budget import funds_sizes, funds_tags

CONVEX_STEPS = 1000  # of a budget that is too large to try every split


class YearsTraits(Traits):
    """An income that is a table is a row; one that is a polynomial has coefficients instead."""

    problem: MultiYear | AfterEffect

    def __init__(self, problem: MultiYear | AfterEffect) -> None:
        self.problem, self.spend = problem, problem.spend
        self.incomes = [f for e in problem.enterprises for f in each_year(e.income)]

    def rows(self) -> list[Row]:
        return [_row(f) for f in self.incomes if isinstance(f, Table)]

    def lists_every_income(self) -> bool:
        return all(isinstance(f, Table) for f in self.incomes)

    def slopes(self) -> Iterator[Fraction]:
        yield from super().slopes()
        for f in self.incomes:
            if isinstance(f, Polynomial):
                yield from f.coefficients[1:]
            if isinstance(f, PastPolynomial):
                yield from (c for terms in f.coefficients[1:] for c in terms)

    def changed(self, row: ChangeRow, coefficient: ChangeCoefficient) -> Problem:
        def income(entry: PerYear[Function]) -> PerYear[Function]:
            if isinstance(entry, tuple):
                return tuple(_changed(f, row, coefficient) for f in entry)
            return _changed(entry, row, coefficient)

        enterprises = [evolve(e, income=income(e.income)) for e in self.problem.enterprises]
        return evolve(self.problem, enterprises=enterprises)

    def size(self) -> Size:
        problem = self.problem
        return Size(len(problem.enterprises), problem.budget // problem.step, problem.years)

    def bounded_sizes(self) -> dict[str, Fraction]:
        return funds_sizes(self.problem)

    def equations(self) -> list[str]:
        return numbered(2, 11, 17)

    def tags(self, solution: Solution) -> dict[str, bool]:
        problem = self.problem
        entries = [entry for _, entry in functions(problem)]
        every = [f for entry in entries for f in each_year(entry)]
        polynomials = [f for f in every if isinstance(f, Polynomial | PastPolynomial)]
        return {
            **super().tags(solution),
            **funds_tags(problem),
            "reinvest": any(each_year(problem.reinvest)),
            "keep": bool(problem.keep),
            "discount": problem.discount != 1,
            "final": bool(problem.final),
            "yearly": any(isinstance(entry, tuple) for entry in (*entries, problem.reinvest)),
            "tables": any(isinstance(f, Table) for f in every),
            "nonlinear": any(len(f.coefficients) > 2 for f in polynomials),
        }

    def edges_are_safe(self, solution: Solution) -> bool:
        """The edges are `keep`, zero and the ends of the tables."""
        problem, model = self.problem, model_of(solution)
        if model.method == "continuous":
            return True
        every = [f for _, entry in functions(problem) for f in each_year(entry)]
        tables = [f for f in (problem.final, *every) if isinstance(f, Table)]
        moving = self._numbers_that_move_funds()
        if all(map(rounding_risks.is_binary, [*moving, *self._numbers_of_the_grid(tables)])):
            return True  # the funds are never rounded
        if problem.keep or min(moving) < 0:
            return False
        if not tables:
            return True
        covered = all(t.amounts[0] <= 0 and t.amounts[-1] >= problem.budget for t in tables)
        last = problem.years + 1 if isinstance(problem.final, Table) else problem.years
        later = (numbers(state)[0] for k in range(2, last + 1) for state in model.states(k))
        return covered and all(funds < problem.budget for funds in later)

    def _numbers_that_move_funds(self) -> list[Fraction]:
        keys = ["returned", "income"] if any(each_year(self.problem.reinvest)) else ["returned"]
        enterprises = to_data(self.problem)["enterprises"]
        return list(rounding_risks.numbers_in([e[key] for e in enterprises for key in keys]))

    def _numbers_of_the_grid(self, tables: list[Table]) -> Iterator[Fraction]:
        problem = self.problem
        yield from (problem.budget, problem.step, problem.keep, *each_year(problem.reinvest))
        for table in tables:
            yield from table.amounts
            yield from (1 / (b - a) for a, b in pairwise(table.amounts))


class MultiYearTraits(YearsTraits):
    problem: MultiYear

    def equations(self) -> list[str]:
        found = numbered(2, 1, 4)
        if len(self.problem.enterprises) == 2 and self.spend == "all":
            found += numbered(2, 5, 7)
        if self.problem.method == "interpolated":
            found += numbered(2, 8, 10)
        return found

    def tags(self, solution: Solution) -> dict[str, bool]:
        own = {self.problem.method: True, "convex": self._needs_corners()}
        return super().tags(solution) | own

    def _needs_corners(self) -> bool:
        problem = self.problem
        if problem.method == "continuous":
            return shape_of(problem) == "convex"
        is_vast = problem.budget >= CONVEX_STEPS * problem.step and problem.years > 2
        has_splits = len(problem.enterprises) > 1 and problem.method == "discrete"
        return is_vast and has_splits and not not_convex(problem, 1, problem.budget)

    def lead(self, solution: Solution, scale: Fraction, every: set[Fraction]) -> Fraction:
        if self.problem.method != "discrete":
            return Fraction(1)
        if model_of(solution).optima.has_tables:
            return super().lead(solution, scale, every)
        # The splits are too many to list, but the corners show how close the runner-up comes.
        return rounding_risks.lead_of(solution, at_corners(self.problem), scale)


def _row(table: Table) -> Row:
    incomes = tuple(y for _, y in table.points)
    return incomes if table.amounts[0] == 0 else (None, *incomes)


def _changed(f: Function, row: ChangeRow, coefficient: ChangeCoefficient) -> Function:
    match f:
        case Table():
            return Table([*zip(f.amounts, cells(row(_row(f))), strict=True)])
        case Polynomial():
            return Polynomial([*map(coefficient, f.coefficients)])
        case PastPolynomial():
            return PastPolynomial([[*map(coefficient, terms)] for terms in f.coefficients])
    return f
