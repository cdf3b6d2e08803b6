"""Tiny tables whose numbers cannot be mistaken for each other.

Amounts are at most 5, incomes are at least 7, and few numbers are the total of any plan. So a
number in a reply shows what it is, even if the program is faulty.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import product

from attrs import evolve, frozen

from dpref.engine.solving import solve
from dpref.exact import Number
from dpref.fields import Goal, Spend
from dpref.models.allocation import Allocation
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.plain_tables import Curve, Rows, allocation_of, fitted, rising_row
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.vectors import Vector, vector_of
from dpref.oracle.diagnose.bounds import within
from dpref.oracle.diagnose.faults import FAULTS, predicted
from dpref.oracle.diagnose.faults.fault import NO_YES
from dpref.oracle.probe.extractors import Plan

GOALS: Sequence[Goal] = ("max", "min")
_ON_PLAIN_TABLES = (
    "strict-budget",
    "stops-one-short",
    "repeats-an-enterprise",
    "skips-an-enterprise",
    "greedy",
)
SMALL_RISES, LARGE_RISES = (7, 19), (21, 199)  # totals stay below 99, and below 999
NEAR = 2  # a value this close to the optimum is a slip, not a misreading

# Each is a number of enterprises, a budget, a curve and the rises from one amount to the next.
# Neighbours have the same sizes, so what differs between their replies depends on the incomes.
_RISING: Sequence[tuple[int, int, Curve, tuple[int, int]]] = (
    (3, 4, "concave", LARGE_RISES),
    (3, 4, "uneven", SMALL_RISES),
    (2, 4, "convex", LARGE_RISES),
    (2, 4, "uneven", LARGE_RISES),
    (3, 5, "concave", SMALL_RISES),
    (3, 5, "uneven", LARGE_RISES),
    (2, 3, "concave", LARGE_RISES),
    (2, 3, "convex", SMALL_RISES),
    (3, 4, "convex", SMALL_RISES),
    (3, 4, "uneven", LARGE_RISES),
    (2, 5, "uneven", SMALL_RISES),
    (2, 5, "concave", LARGE_RISES),
)
_PEAKED = ((2, 4), (3, 5), (2, 5), (2, 3))


@frozen
class Reading:
    """Which problem a table stands for."""

    goal: Goal = "max"
    spend: Spend = "all"
    least: int = 0

    def problem(self, rows: Rows) -> Allocation:
        """The problem of this table."""
        return allocation_of(rows, self.goal, self.spend, self.least)


class Sample:
    """A table, and what any reading of it can come to."""

    def __init__(self, rows: Rows) -> None:
        self.rows, self.n, self.budget = rows, len(rows), len(rows[0]) - 1
        self.cells = {cell for row in rows for cell in row}
        self._best: dict[Reading, Fraction | None] = {}
        self._faulty: dict[Goal, Sequence[Fraction | None]] = {}

    @cached_property
    def vector(self) -> Vector:
        """The case that is sent."""
        return vector_of(Reading().problem(self.rows))

    def best(self, reading: Reading) -> Fraction | None:
        """The optimum, or None if there is no plan."""
        if reading not in self._best:
            self._best[reading] = solve(reading.problem(self.rows)).value
        return self._best[reading]

    def total(self, plan: Plan | None) -> int | None:
        """What a plan earns, whatever it spends; None if the table does not have its amounts."""
        if plan is None or len(plan) != self.n:
            return None
        if not all(self.could_be_an_amount(x) and x.numerator >= 0 for x in plan):
            return None
        return sum(row[int(x)] for row, x in zip(self.rows, plan, strict=True))

    def is_optimal(self, plan: Plan | None, reading: Reading) -> bool:
        """Whether the plan is admissible and best."""
        earned = self.total(plan)
        if plan is None or earned is None or earned != self.best(reading):
            return False
        unspent = self.budget - sum(plan)
        spends_rightly = unspent == 0 or (unspent > 0 and reading.spend == "at-most")
        return spends_rightly and min(plan) >= reading.least

    def is_near(self, value: Fraction, reading: Reading) -> bool:
        """Whether a value is the optimum, or misses it by a slip."""
        best = self.best(reading)
        return best is not None and abs(value - best) <= NEAR

    def explains(self, value: Fraction) -> bool:
        """Whether a faulty program that has read the table rightly may well answer this."""
        return value in self._likely_values or value in self._near_an_optimum

    @cached_property
    def _extremes(self) -> tuple[int, int]:
        """The least and the most that a plan which spends all can earn."""
        return int(self.best(Reading("min")) or 0), int(self.best(Reading("max")) or 0)

    @cached_property
    def _near_an_optimum(self) -> set[int]:
        return {best + error for best in self._extremes for error in range(-NEAR, NEAR + 1)}

    def faulty_values(self, goal: Goal) -> Sequence[Fraction | None]:
        """What each variant of a catalogued fault gives, in the same order for every sample."""
        if goal not in self._faulty:
            vector = self.vector if goal == "max" else vector_of(Reading(goal).problem(self.rows))
            variants = [
                variant
                for fault in FAULTS
                if fault.id in _ON_PLAIN_TABLES
                for variant in fault.variants
            ]
            predictions = (
                predicted([variant], vector, backwards)
                for variant in variants
                for backwards in NO_YES
            )
            self._faulty[goal] = [
                prediction.value if prediction else None for prediction in predictions
            ]
        return self._faulty[goal]

    @cached_property
    def _catalogued_values(self) -> set[Fraction]:
        return {value for goal in GOALS for value in self.faulty_values(goal) if value}

    @cached_property
    def _likely_values(self) -> set[Fraction | int]:
        """The totals of the plans within the budget, and what the catalogued faults give."""
        if self.n * self.budget > 40:  # nearly any number is then the total of some plan
            return {*self._catalogued_values}
        reached = {(0, 0)}  # what has been spent, and what has been earned
        for row in self.rows:
            reached = {
                (spent + x, earned + row[x])
                for spent, earned in reached
                for x in range(self.budget - spent + 1)
            }
        return {*self._catalogued_values, *(earned for _, earned in reached if earned)}

    def score_of(self, numbers: Sequence[Fraction]) -> int:
        """How much the numbers of a reply suggest that the table was read rightly, from 0 to 8."""
        readings = [Reading(goal, "all", least) for goal in GOALS for least in (0, 1)]
        score = 0
        if any(self.best(reading) in numbers for reading in readings):
            score += 3
        if not (self._catalogued_values - self.cells).isdisjoint(numbers):
            score += 1
        if any(map(self.explains, set(numbers))):
            score += 1
        amounts = [int(x) for x in numbers if self.could_be_an_amount(x)][-8 * self.n :]
        runs = {
            tuple(amounts[start::stride][: self.n])[::order]
            for start, stride, order in product(range(len(amounts)), (1, 2, 3), (1, -1))
        }
        spent = [run for run in runs if sum(run) == self.budget]
        if any(self.is_optimal(run, reading) for run in spent for reading in readings):
            score += 2
        if spent:
            score += 1
        return score

    def could_be_a_value(self, number: Fraction) -> bool:
        """Whether a number is of the size of a total, and so no amount and no enterprise."""
        low, high = self._extremes
        return low // 3 <= number <= 3 * high and not self.could_be_an_amount(number)

    def could_be_an_amount(self, number: Number) -> bool:
        """Whether a number is whole and small. A faulty plan may have amounts below 0."""
        return number.denominator == 1 and abs(number.numerator) <= self.budget


def _sample(
    domain: Domain, seed: str, n: int, budget: int, curve: Curve, rises: tuple[int, int]
) -> Sample:
    """The first draw with one best plan for each goal, if any of a few has."""
    n = within(domain.enterprises, n)
    budget = within(domain.budget, max(budget, n * (domain.least or 0)))
    rng = RandomSource(seed)
    for _ in range(10):
        rows = fitted([rising_row(rng, budget, curve, rises) for _ in range(n)], domain)
        problem = Reading().problem(rows)
        if all(solve(evolve(problem, goal=goal)).count == 1 for goal in GOALS):
            break
    return Sample(rows)


def rising_samples(domain: Domain) -> list[Sample]:
    """Plain tables, on which spending all and spending at most the budget come to the same."""
    return [_sample(domain, f"rising-{i}", *recipe) for i, recipe in enumerate(_RISING)]


def peaked_samples(domain: Domain) -> list[Sample]:
    """Tables on which it pays to leave funds unspent."""
    return [
        _sample(domain, f"peaked-{i}", n, budget, "peaked", LARGE_RISES)
        for i, (n, budget) in enumerate(_PEAKED)
    ]
