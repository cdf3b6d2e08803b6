"""Plain tables of a given size: whole incomes that start at 0 and rise, as in a textbook."""

from collections.abc import Sequence
from itertools import accumulate
from math import ceil, floor
from typing import Literal, TypeAlias

from attrs import evolve

from dpref.models.allocation import Allocation, Enterprise
from dpref.oracle.cases.domains import MOST_CELLS, Domain
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.vectors import Vector

Rows: TypeAlias = Sequence[Sequence[int]]
Curve: TypeAlias = Literal["concave", "convex", "uneven", "peaked"]

FEW_CELLS, MANY_CELLS = 1000, 5000


def rising_row(rng: RandomSource, budget: int, curve: Curve, rises: tuple[int, int]) -> list[int]:
    """Incomes that start at 0. A peaked row falls again after the amount 1."""
    steps = [rng.randint(*rises) for _ in range(budget)]
    if curve == "peaked":
        return [0, *sorted(accumulate(steps), reverse=True)]
    if curve != "uneven":
        steps.sort(reverse=curve == "concave")
    return [0, *accumulate(steps)]


def fitted(rows: Rows, domain: Domain) -> Rows:
    """The table, moved and squeezed into the range of --incomes if it lies outside."""
    cells = [cell for row in rows for cell in row[1:]]
    if not domain.incomes or not cells:
        return rows
    low, high = max(0, ceil(domain.incomes[0])), max(0, floor(domain.incomes[1]))
    shift = max(0, low - min(cells))
    if max(cells) + shift <= high:
        return [[0, *(cell + shift for cell in row[1:])] for row in rows]
    return [[0, *(low + cell * (high - low) // max(cells) for cell in row[1:])] for row in rows]


def allocation_of(rows: Rows, goal: str, spend: str, least: int) -> Allocation:
    """The problem of a full table, in which each enterprise must get `least`."""
    enterprises = [Enterprise([*[None] * least, *row[least:]]) for row in rows]
    return Allocation(budget=len(rows[0]) - 1, enterprises=enterprises, goal=goal, spend=spend)


def plain_case(domain: Domain, n: int, budget: int, number: int) -> Vector | None:
    """The table of this size with this number, if the domain has it.

    Every unit of the budget counts. In an even-numbered table the last enterprise is the best, so
    that it is missed if an array is too short. In the others the budget is spread widely.
    """
    if domain.like or not n or n * budget > MOST_CELLS:
        return None
    rng, goal = RandomSource(f"plain-{n}-{budget}-{number}"), domain.goal or "max"
    if number % 2:
        curve: Curve = "uneven" if number % 4 == 1 else "concave" if goal == "max" else "convex"
        rows = [rising_row(rng, budget, curve, (1, 19)) for _ in range(n)]
    else:
        rows = [rising_row(rng, budget, "uneven", (3, 9)) for _ in range(n - 1)]
        rows.append(rising_row(rng, budget, "uneven", (8, 12) if goal == "max" else (1, 3)))
    problem = allocation_of(fitted(rows, domain), goal, domain.spend or "all", domain.least or 0)
    return admitted(problem, evolve(domain, large=True), f"allocation/plain-{n}x{budget}-{number}")


def at_the_bounds(domain: Domain) -> list[Vector]:
    """Plain tables that are as large in both directions as a domain's bounds, within reason.

    Some faults, such as memo keys that collide, show only there, and only now and then.
    """
    if not (domain.enterprises and domain.budget):
        return []
    (fewest, n), (least, budget) = domain.enterprises, domain.budget
    if n * budget > MANY_CELLS:
        n, budget = max(fewest, min(n, 20)), max(least, min(budget, 40))
    count = 16 if n * budget <= FEW_CELLS else 4 if n * budget <= MANY_CELLS else 0
    return [*filter(None, (plain_case(domain, n, budget, number) for number in range(count)))]
