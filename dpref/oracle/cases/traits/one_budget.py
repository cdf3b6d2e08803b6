"""`allocation` and `chain`."""

from abc import ABC, abstractmethod
from fractions import Fraction
from math import lcm

from attrs import evolve

from dpref.engine.solution import Solution
from dpref.exact import written
from dpref.fields import Row
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.yearly import Yearly
from dpref.oracle.cases.rounding_risks import CLOSE
from dpref.oracle.cases.traits.base import (
    ChangeCoefficient,
    ChangeRow,
    Size,
    Traits,
    cells,
    numbered,
)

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


class OneBudgetTraits(Traits, ABC):
    problem: Allocation | Chain

    def __init__(self, problem: Allocation | Chain) -> None:
        self.problem, self.spend = problem, problem.spend
        self.steps = problem.budget // problem.step

    @abstractmethod
    def tables(self) -> list[tuple[Row, ...]]:
        """For each enterprise, its row after 0, 1, 2... steps are gone."""

    def rows(self) -> list[Row]:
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


class AllocationTraits(OneBudgetTraits):
    problem: Allocation

    def tables(self) -> list[tuple[Row, ...]]:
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


class ChainTraits(OneBudgetTraits):
    problem: Chain

    def tables(self) -> list[tuple[Row, ...]]:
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

    def fits(row: Row) -> bool:
        if any(c.denominator > 1 and "/" in written(c) for c in cells(row[least:])):
            return False
        if gaps:
            return 0 < len(row) <= problem.budget + 1 and (least > 0 or row[0] is not None)
        return len(row) == problem.budget + 1 and None not in row[least:]

    return all(map(fits, AllocationTraits(problem).rows()))
