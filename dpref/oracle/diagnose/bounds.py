"""How large a table, and how large a number, a solver still gets right: found by bisection."""

from bisect import bisect_left
from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from itertools import islice
from math import ceil
from typing import Literal, NamedTuple, TypeAlias

from attrs import evolve

from dpref.errors import InputError
from dpref.fields import IncomeRow
from dpref.oracle.cases import incomes
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.membership import sizes_of
from dpref.oracle.cases.plain_tables import plain_case
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.faults import value_of
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.run.outcomes import Result

Axis: TypeAlias = Literal["enterprises", "budget"]
AXES: Sequence[Axis] = ("enterprises", "budget")


class Sizes(NamedTuple):
    """Of a table, or the bounds of many."""

    enterprises: int
    budget: int

    def along(self, axis: Axis) -> int:
        """One of the two."""
        return self.enterprises if axis == "enterprises" else self.budget

    def capped(self, bounds: "Sizes") -> "Sizes":
        """These sizes, cut down to the bounds."""
        return Sizes(min(self.enterprises, bounds.enterprises), min(self.budget, bounds.budget))

    def fit(self, bounds: "Sizes") -> bool:
        """Whether neither is over its bound."""
        return self.capped(bounds) == self


TINY = Sizes(3, 3)  # a solver that crashes even here has a fault, and not a limit
TEXTBOOK = Sizes(4, 5)  # and so has one that answers wrongly here
USUAL = Sizes(20, 40)  # up to here, a wrong answer is a fault unless one size alone explains it
QUICK = 0.7  # seconds that a case may take beyond the solver's start, if many such are to be sent
TRIES = 4  # tables of each size, or of each magnitude

# The largest numbers of the usual types and formats, each with one that is just too large.
TOPS = (*(2**n - 1 for n in (24, 31, 32, 53, 63, 64)), *(10**n - 1 for n in range(6, 19)))
MAGNITUDES = sorted({*TOPS, *(top + top // 1000 for top in TOPS)})


def sizes_in(result: Result) -> Sizes:
    """Those of a case; zeros, if it has no funds."""
    sizes = sizes_of(result.vector.problem)
    return Sizes(*(ceil(sizes.get(axis, 0)) for axis in AXES))


def within(bounds: tuple[int, int] | None, size: int) -> int:
    """The size, or the nearest that the user has allowed."""
    return min(max(size, bounds[0]), bounds[1]) if bounds else size


def narrow(axis: Axis, size: int, domain: Domain) -> Sizes:
    """This size along one axis, and a small one along the other."""
    if axis == "budget":
        return Sizes(within(domain.enterprises, 2), size)
    return Sizes(size, within(domain.budget, max(TINY.budget, size * (domain.least or 0))))


def cases_of_size(sizes: Sizes, domain: Domain, count: int = TRIES) -> list[Vector]:
    """Plain tables; or, if the domain has none, whatever it has of this size."""
    plain = [plain_case(domain, *sizes, number) for number in range(count)]
    if domain.like or "matrix" in domain.tags or any(plain):
        return [*filter(None, plain)]
    try:
        is_allowed = all(within(getattr(domain, a), sizes.along(a)) == sizes.along(a) for a in AXES)
        pinned = incomes.replaced(domain, enterprises=sizes.enterprises, budget=sizes.budget)
    except InputError:
        return []
    has_tables = is_allowed and {"allocation", "chain"} & {*(domain.models or ["chain"])}
    return list(islice(seeded(pinned, seed="sized"), count)) if has_tables else []


def always_fails(sizes: Sizes, subject: Subject) -> bool:
    """Whether the solver fails on each of a few tables of this size."""
    results = subject.send(subject.solver, cases_of_size(sizes, subject.domain))
    return bool(results) and all(result.failed for result in results)


def largest_size(
    axis: Axis, failing: int, subject: Subject, wrong_counts: bool
) -> tuple[int, Result] | None:
    """The size beyond which half of the tables fail, and a failure just beyond it.

    None if there is no such size up to `failing`, or if it is too small to be a limit.
    """

    @cache
    def failure_at(size: int) -> Result | None:
        cases = cases_of_size(narrow(axis, size, subject.domain), subject.domain)
        results = subject.send(subject.solver, cases)
        failures = [r for r in results if r.is_broken or (r.failed and wrong_counts)]
        is_sharp = failures and 2 * len(failures) >= len(results)
        return min(failures, key=lambda result: result.is_broken) if is_sharp else None

    fewest, _ = getattr(subject.domain, axis) or (0, 0)
    least = max(TINY.along(axis), fewest)
    if failing <= least or not failure_at(failing) or failure_at(least):
        return None
    size = bisect_left(range(failing), True, least + 1, key=lambda s: failure_at(s) is not None)
    example = failure_at(size)
    if example is None or (not example.is_broken and size <= TEXTBOOK.along(axis)):
        return None
    return size - 1, example


def quick(passed: Sequence[Result]) -> list[Result]:
    """The passes that took little longer than the solver takes to start."""
    start = min((result.seconds for result in passed), default=0)
    return [result for result in passed if result.seconds <= QUICK + 2 * start]


def largest_number(failures: Sequence[Result], subject: Subject) -> tuple[int, Result] | None:
    """The magnitude up to which these failing tables pass when they are scaled down, and a failure
    beyond it."""
    tables = [r.vector for r in failures[:TRIES] if incomes.are_listed(r.vector.problem)]
    tables = [vector for vector in tables if magnitude_of(vector)]
    domain = evolve(subject.domain, exact=subject.domain.exact or subject.solver.dialect.matrix)

    @cache
    def failure_at(magnitude: int) -> Result | None:
        scaled = (_scaled(vector, magnitude, domain) for vector in tables)
        results = subject.send(subject.solver, filter(None, scaled))
        return next((result for result in results if result.failed), None)

    rungs = [top for top in MAGNITUDES if tables and top < magnitude_of(tables[0])]
    first = bisect_left(rungs, True, key=lambda top: failure_at(top) is not None)
    if first == 0:
        return None
    return rungs[first - 1], (first < len(rungs) and failure_at(rungs[first])) or failures[0]


def magnitude_of(vector: Vector) -> Fraction:
    """The largest of a case's incomes and its optimum, whatever their signs."""
    cells = [cell for row in incomes.rows(vector.problem) for cell in incomes.cells(row)]
    return max(map(abs, (value_of(vector) or Fraction(0), *cells)))


def _scaled(vector: Vector, magnitude: int, domain: Domain) -> Vector | None:
    factor = magnitude / magnitude_of(vector)

    def scaled(row: IncomeRow) -> IncomeRow:
        return tuple(cell and Fraction(int(cell * factor)) for cell in row)

    return admitted(incomes.changed(vector.problem, scaled), domain)
