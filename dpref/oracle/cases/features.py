"""The questions that the cases ask about a problem, with the answers that suit most models."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from typing import Any, NamedTuple, TypeAlias

from dpref.engine.solution import model_of
from dpref.fields import IncomeRow, Spend
from dpref.models.catalogue import Problem
from dpref.oracle.cases import rounding_risks
from dpref.oracle.cases.rounding_risks import Risk
from dpref.oracle.judge.scales import plans_size

ChangeRow: TypeAlias = Callable[[IncomeRow], IncomeRow]
ChangeCoefficient: TypeAlias = Callable[[Fraction], Fraction]

MANY_STEPS, LARGE_STEPS = 20, 500


class Size(NamedTuple):
    """How large a problem is, in the ways that fixed arrays could limit."""

    width: int  # its enterprises; or the states of one step, if it has none
    budget: int = 0  # in whole steps
    steps: int = 1  # its years, steps or horizon; 1 if its enterprises are its steps


def cells(row: IncomeRow) -> list[Fraction]:
    """The incomes of a row that are allowed."""
    return [cell for cell in row if cell is not None]


def numbered(chapter: int, first: int, last: int) -> list[str]:
    """The numbers of a run of equations."""
    return [f"{chapter}.{i}" for i in range(first, last + 1)]


class Features:
    """A problem's incomes, sizes and tags. `solution` is always that of the problem."""

    problem: Problem
    spend: Spend | None = None  # if the problem has funds

    def __init__(self, problem: Problem) -> None:
        self.problem = problem

    def rows(self) -> list[IncomeRow]:
        """The incomes that it lists. A row's first cell is the income from nothing, or None."""
        return []

    def lists_every_income(self) -> bool:
        """Whether the rows hold them all, as they do unless one is a formula."""
        return True

    def slopes(self) -> Iterator[Fraction]:
        """Numbers of which one is negative if an income falls."""
        return (b - a for row in self.rows() for a, b in pairwise(cells(row)))

    def changed(self, row: ChangeRow, coefficient: ChangeCoefficient) -> Problem:
        """The problem with each row, and each coefficient of a polynomial income, replaced."""
        return self.problem

    def size(self) -> Size:
        return Size(1)

    def bounded_sizes(self) -> dict[str, Fraction]:
        """What `--enterprises` and `--budget` bound, if the problem has funds."""
        return {}

    def needs_at_least(self, least: int) -> bool:
        """Whether each enterprise must get so many steps, and the budget allows that."""
        return False

    def work(self) -> int:
        """About how many amounts the recursion tries, if it works through tables."""
        return 0

    def has_loops(self) -> bool:
        """Whether it gets the tag `loops`."""
        return False

    def equations(self) -> list[str]:
        """The equations of the specification that a solver of it must get right."""
        return numbered(1, 1, 5)

    def tags(self, solution: Any) -> dict[str, bool]:
        """Whether it has each tag that not every model can have."""
        process = model_of(solution).process
        return {
            "product": process.combine == "product",
            "infeasible": solution.value is None,
            "ties": (solution.count or 0) > 1,
            "many-steps": process.steps >= MANY_STEPS,
            "large": process.steps > LARGE_STEPS,
            "falling": any(slope < 0 for slope in self.slopes()),
        }

    def risk(self, solution: Any, every: set[Fraction]) -> Risk:
        """How a solver in doubles would fare. `every` holds all the numbers of the problem."""
        moves = solution.evaluate(solution.plan).moves if solution.plan else ()
        scale = plans_size(model_of(solution), moves) if moves else Fraction(0)
        safe = rounding_risks.numbers_are_safe(solution, every, scale)
        return Risk(
            scale, self.lead(solution, scale, every), safe and self.edges_are_safe(solution)
        )

    def lead(self, solution: Any, scale: Fraction, every: set[Fraction]) -> Fraction:
        """The least that a wrong turn off an optimal plan costs, as a share of the scale."""
        return rounding_risks.lead_of(solution, model_of(solution).process, scale)

    def edges_are_safe(self, solution: Any) -> bool:
        """Whether rounded states stay on the right side of every condition."""
        return True
