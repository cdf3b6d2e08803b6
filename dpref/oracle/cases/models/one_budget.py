"""`allocation` and `chain`: the features of a problem, and a generator of random ones."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from fractions import Fraction
from math import isqrt, lcm
from typing import Any

from attrs import evolve

from dpref.engine.solution import Solution
from dpref.exact import written
from dpref.fields import IncomeRow
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain, ChainEnterprise
from dpref.models.yearly import Yearly
from dpref.oracle.cases.features import (
    ChangeCoefficient,
    ChangeRow,
    Features,
    Size,
    cells,
    numbered,
)
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.rounding_risks import CLOSE

LARGE_WORK = 1_000_000


def funds_sizes(problem: Allocation | Chain | Yearly) -> dict[str, Fraction]:
    """The sizes that flags can bound, in any model with funds."""
    enterprises = Fraction(len(problem.enterprises))
    return {"enterprises": enterprises, "budget": problem.budget / problem.step}


def funds_tags(problem: Allocation | Chain | Yearly) -> dict[str, bool]:
    """The tags of any model with funds."""
    return {
        "at-most": problem.spend == "at-most",
        "single": len(problem.enterprises) == 1,
        "zero-budget": not problem.budget,
        "step": problem.step != 1,
        "off-grid": bool(problem.budget % problem.step),
    }


class OneBudgetFeatures(Features, ABC):
    problem: Allocation | Chain

    def __init__(self, problem: Allocation | Chain) -> None:
        self.problem, self.spend = problem, problem.spend
        self.steps = problem.budget // problem.step

    @abstractmethod
    def tables(self) -> list[tuple[IncomeRow, ...]]:
        """For each enterprise, its row after 0, 1, 2... steps are gone."""

    def rows(self) -> list[IncomeRow]:
        return [row for table in self.tables() for row in table]

    def size(self) -> Size:
        return Size(len(self.problem.enterprises), self.steps)

    def bounded_sizes(self) -> dict[str, Fraction]:
        return funds_sizes(self.problem)

    def needs_at_least(self, least: int) -> bool:
        is_affordable = len(self.problem.enterprises) * least <= self.steps
        return is_affordable and not any(cells(row[:least]) for row in self.rows())

    def work(self) -> int:
        return sum(map(len, self.rows()))

    def tags(self, solution: Solution) -> dict[str, bool]:
        rows, is_sum = self.rows(), self.problem.combine == "sum"
        ends = [gone + len(row) for table in self.tables() for gone, row in enumerate(table)]
        found = super().tags(solution) | funds_tags(self.problem)
        return found | {
            "large": found["large"] or self.work() > LARGE_WORK,
            "holes": any(None in row for row in rows),
            "short": any(end <= self.steps for end in ends),
            "income-at-zero": is_sum and any(any(row[:1]) for row in rows),
            "zero-factor": not is_sum and any(0 in row for row in rows),
        }

    def lead(self, solution: Solution, scale: Fraction, every: set[Fraction]) -> Fraction:
        """Two sums differ by a unit of the common denominator at least. That may be enough."""
        if self.problem.combine == "sum" and scale:
            at_least = Fraction(1, lcm(*(x.denominator for x in every))) / scale
            if at_least >= CLOSE:
                return at_least
        return super().lead(solution, scale, every)


class AllocationFeatures(OneBudgetFeatures):
    problem: Allocation

    def tables(self) -> list[tuple[IncomeRow, ...]]:
        return [(e.income,) for e in self.problem.enterprises if not callable(e.income)]

    def changed(self, row: ChangeRow, coefficient: ChangeCoefficient) -> Problem:
        pairs = zip(self.problem.enterprises, self.rows(), strict=True)
        return evolve(self.problem, enterprises=[evolve(e, income=row(old)) for e, old in pairs])

    def work(self) -> int:
        listed = super().work()
        return listed * min(self.steps + 1, listed) // 2

    def tags(self, solution: Solution) -> dict[str, bool]:
        is_usual = (self.problem.goal, self.spend) == ("max", "all")
        return super().tags(solution) | {"matrix": is_usual and is_matrix(self.problem)}


class ChainFeatures(OneBudgetFeatures):
    problem: Chain

    def tables(self) -> list[tuple[IncomeRow, ...]]:
        return [e.income for e in self.problem.enterprises if not callable(e.income)]

    def changed(self, row: ChangeRow, coefficient: ChangeCoefficient) -> Problem:
        pairs = zip(self.problem.enterprises, self.tables(), strict=True)
        enterprises = [evolve(e, income=[*map(row, table)]) for e, table in pairs]
        return evolve(self.problem, enterprises=enterprises)

    def equations(self) -> list[str]:
        return numbered(2, 18, 21)


def is_matrix(problem: Problem, least: int = 0, gaps: bool = False) -> bool:
    """Whether it is a summed allocation with a decimal for each whole amount from `least` on.

    With `gaps`, any amount but 0 may be forbidden.
    """
    if not isinstance(problem, Allocation) or problem.combine != "sum" or problem.step != 1:
        return False

    def fits(row: IncomeRow) -> bool:
        if any(c.denominator > 1 and "/" in written(c) for c in cells(row[least:])):
            return False
        if gaps:
            return 0 < len(row) <= problem.budget + 1 and (least > 0 or row[0] is not None)
        return len(row) == problem.budget + 1 and None not in row[least:]

    return all(map(fits, AllocationFeatures(problem).rows()))


CELLS, CORNER_CELLS = 600, 30_000  # unless the domain allows no fewer


def allocation(gen: Generator) -> Allocation:
    n = _enterprises(gen, usual=5)
    size = _amounts(gen, n, usual=8, most=min(_cells(gen) // n, 5000))
    keys, row = _options_and_rows(gen, size, n * size)
    return Allocation(enterprises=[Enterprise(row(size)) for _ in range(n)], **keys)


def chain(gen: Generator) -> Chain:
    n = _enterprises(gen, usual=4)
    size = _amounts(gen, n, usual=4, most=isqrt(_cells(gen) // n))
    keys, row = _options_and_rows(gen, size, n * size * (size // 2))
    tables = [[row(size - given) for given in range(size)] for _ in range(n)]
    return Chain(enterprises=[ChainEnterprise(table) for table in tables], **keys)


def _cells(gen: Generator) -> int:
    return CORNER_CELLS if gen.corner else CELLS


def _enterprises(gen: Generator, usual: int) -> int:
    return gen.enterprises(usual, most=2000 if gen.corner else 60)


def _amounts(gen: Generator, enterprises: int, usual: int, most: int) -> int:
    """How many amounts a full row has, 0 included."""
    return gen.steps(usual, most, needed=enterprises * (gen.domain.least or 0)) + 1


def _options_and_rows(
    gen: Generator, size: int, cells: int
) -> tuple[dict[str, Any], Callable[[int], IncomeRow]]:
    """The problem's other keys, and a source of rows of one sort."""
    keys, product = gen.options(size - 1), gen.has("product")
    keys["combine"] = "product" if product else "sum"
    rng, least = gen.for_cells(cells), gen.domain.least or 0
    gain, holes, short = gen.gains(rng, product), gen.has("holes"), gen.has("short")
    from_zero = product or gen.has("income-at-zero", 2)
    may_fall = gen.has("falling", 1) or gen.has("falling", 1)  # three times in four

    def is_forbidden(steps: int) -> bool:
        return steps < least or (holes and rng.randint(0, 3) == 3)

    def row(length: int) -> IncomeRow:
        count = rng.randint(0, length) if short else length
        drawn = [gain() for _ in range(count)]
        if not from_zero:
            drawn[:1] = [Fraction(0)]
        if not may_fall:
            drawn = sorted(drawn if from_zero or least else map(abs, drawn))
        return tuple(None if is_forbidden(j) else cell for j, cell in enumerate(drawn))

    return keys, row
