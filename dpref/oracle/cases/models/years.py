"""`multi-year` and `after-effect`: the features of a problem, and a generator of random ones."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import Any

from attrs import evolve, frozen

from dpref.coordinates import numbers
from dpref.engine.continuous.shapes import not_convex, shape_of
from dpref.engine.solution import Solution, model_of
from dpref.engine.split_counts import count_splits
from dpref.exact import exact
from dpref.fields import IncomeRow, PerYear
from dpref.files.problems import to_data
from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.catalogue import Problem
from dpref.models.continuous import at_vertices
from dpref.models.yearly import (
    METHODS,
    AfterEffect,
    Method,
    MultiYear,
    YearlyEnterprise,
    each_year,
    functions,
)
from dpref.oracle.cases import rounding_risks
from dpref.oracle.cases.features import (
    ChangeCoefficient,
    ChangeRow,
    Features,
    Size,
    cells,
    numbered,
)
from dpref.oracle.cases.generator import HALF, ONE, Generator
from dpref.oracle.cases.models.one_budget import funds_sizes, funds_tags
from dpref.oracle.judge.rounding import is_double

CONVEX_STEPS = 1000  # of a budget that is too large to try every split


class YearsFeatures(Features):
    """An income that is a table is a row; one that is a polynomial has coefficients instead."""

    problem: MultiYear | AfterEffect

    def __init__(self, problem: MultiYear | AfterEffect) -> None:
        self.problem, self.spend = problem, problem.spend
        self.incomes = [f for e in problem.enterprises for f in each_year(e.income)]

    def rows(self) -> list[IncomeRow]:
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
        if all(map(is_double, [*moving, *self._numbers_of_the_grid(tables)])):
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


class MultiYearFeatures(YearsFeatures):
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
        if model_of(solution).value_function.has_tables:
            return super().lead(solution, scale, every)
        # The splits are too many to list, but the corners show how close the runner-up comes.
        return rounding_risks.lead_of(solution, at_vertices(self.problem), scale)


def _row(table: Table) -> IncomeRow:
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


Source = Callable[[], Fraction]

SPLITS = 4000  # at most this many ways through all the years but the last


@frozen
class Outline:
    """The method and the sizes of a problem."""

    past: bool  # whether it has an after-effect
    convex: bool
    method: Method
    vast: bool  # whether its budget is too large for any method but the corners
    enterprises: int
    steps: int  # of the budget
    options: dict[str, Any]  # the budget, the step, the goal and the rule for spending

    @property
    def step(self) -> Fraction:
        return exact(self.options["step"])


@frozen
class Kinds:
    """What the functions of a problem are like."""

    tables: bool
    keep: bool
    curved: bool
    reinvest: bool
    varying: bool  # by year


def multi_year(gen: Generator) -> MultiYear:
    outline, keys = _generated(gen, past=False)
    return MultiYear(method=outline.method, **keys)


def after_effect(gen: Generator) -> AfterEffect:
    return AfterEffect(**_generated(gen, past=True)[1])


def _generated(gen: Generator, past: bool) -> tuple[Outline, dict[str, Any]]:
    outline = _outline(gen, past)
    kinds = _kinds(gen, outline)
    outline = _suiting_the_method(outline, kinds)
    maker = _Functions(gen, outline, kinds, _years(gen, outline, kinds))
    # Reinvested incomes become funds, and must stay small or the splits would be too many.
    gain = maker.share if kinds.reinvest else gen.gains(gen.rng)
    enterprises = [
        YearlyEnterprise(maker.entry(gain, is_income=True), maker.entry(maker.share, False))
        for _ in range(outline.enterprises)
    ]
    keys = {**outline.options, "years": maker.years, "enterprises": enterprises}
    if kinds.reinvest:
        keys["reinvest"] = gen.choice(HALF, ONE / 4)
    if kinds.keep:
        keys["keep"] = gen.choice(ONE, HALF, ONE / 4) * outline.step
    if gen.has("discount"):
        keys["discount"] = gen.choice(HALF, ONE * 9 / 10, ONE / 4)
    if gen.has("final"):
        keys["final"] = maker.function(gain, is_income=True, with_past=False)
    return outline, keys


def _outline(gen: Generator, past: bool) -> Outline:
    domain, convex = gen.domain, gen.has("convex")
    method = "discrete" if past else _method(gen, convex)
    if gen.exactly or domain.enterprises or "single" in domain.tags:
        enterprises = gen.enterprises(3, 4)
    else:
        enterprises = gen.choice(2, 1, 2, 3)
    vast = convex and method == "discrete" and not domain.budget
    steps = gen.choice(1000, 1024, 2500) if vast else gen.steps(4, 12)
    return Outline(past, convex, method, vast, enterprises, steps, gen.options(steps))


def _method(gen: Generator, convex: bool) -> Method:
    named = [method for method in METHODS if method in gen.domain.tags]
    if convex and not named:
        return "continuous"
    allowed = named or [method for method in METHODS if method not in gen.domain.skip]
    if gen.exactly and allowed:
        return allowed[0]
    return gen.choice(*(allowed or list(METHODS)))


def _kinds(gen: Generator, outline: Outline) -> Kinds:
    convex, method, bounded = outline.convex, outline.method, bool(gen.domain.incomes)
    return Kinds(
        tables=not convex and (bounded or gen.has("tables")),
        keep=not convex and method != "interpolated" and gen.has("keep"),
        curved=convex or (method != "continuous" and not bounded and gen.has("nonlinear")),
        reinvest=not convex and gen.has("reinvest"),
        varying=gen.has("yearly"),
    )


def _suiting_the_method(outline: Outline, kinds: Kinds) -> Outline:
    options = dict(outline.options)
    if outline.method == "interpolated":
        options |= {"spend": "all", "budget": outline.steps * outline.step}
    if outline.method == "continuous":
        options |= {"step": ONE, "budget": outline.steps}
        if kinds.tables or kinds.keep:
            return evolve(outline, enterprises=2, options=options | {"spend": "all"})
    return evolve(outline, options=options)


def _years(gen: Generator, outline: Outline, kinds: Kinds) -> int:
    if gen.exactly:
        return gen.exactly.steps
    if outline.vast:
        return gen.rng.randint(3, 5)
    years = gen.rng.randint(1, 3)
    if outline.method != "discrete":
        return years
    odd = HALF if outline.past or kinds.reinvest else 0  # such funds soon leave the grid
    idle = outline.options["spend"] == "at-most"
    ways = count_splits(outline.enterprises, idle, outline.steps, odd)
    while years > 1 and ways**years > SPLITS:
        years -= 1
    return years


@frozen
class _Functions:
    """Draws the incomes and the returns of one problem."""

    gen: Generator
    outline: Outline
    kinds: Kinds
    years: int

    def share(self) -> Fraction:
        """Of its funds, that an enterprise returns. All or nothing keeps the states few."""
        if self.gen.exactly or "decimals" in self.gen.domain.skip:
            return Fraction(self.gen.rng.randint(0, 1))
        return Fraction(self.gen.rng.randint(0, 4), 4)

    def entry(self, value: Source, is_income: bool) -> PerYear[Function]:
        with_past = self.outline.past and (is_income or not self.gen.exactly)
        if self.kinds.varying and self.gen.choice(True, False):
            return tuple(self.function(value, is_income, with_past) for _ in range(self.years))
        return self.function(value, is_income, with_past)

    def function(self, value: Source, is_income: bool, with_past: bool) -> Function:
        must_be_listed = is_income and self.gen.domain.incomes
        if self.kinds.tables and (must_be_listed or self._may_be_a_table()):
            return self._table(value, is_income)
        unit = max(self.outline.step, ONE)
        square = value()
        if self.outline.convex:
            square = abs(square) if self.outline.options["goal"] == "max" else -abs(square)
        higher = [square / (4 * unit)] if self.kinds.curved and is_income else []
        if not with_past:
            return Polynomial([0, value(), *higher])
        divisor = 1 if self.gen.exactly else 8 * unit
        return PastPolynomial([[0], [value(), value() / divisor], *higher])

    def _may_be_a_table(self) -> bool:
        return not self.gen.exactly and self.gen.choice(True, False)

    def _table(self, value: Source, is_income: bool) -> Table:
        points = 4 if self.gen.exactly else self.gen.rng.randint(1, 4)
        ys = [value() for _ in range(points)]
        if "falling" in self.gen.domain.skip:
            ys.sort()
        step = self.outline.step
        unit = 1 if is_income and not self.kinds.reinvest else step
        width = max(2, ceil(Fraction(self.outline.steps, 4))) * step
        return Table([(0, 0), *((j * width, y * unit) for j, y in enumerate(ys, 1))])
