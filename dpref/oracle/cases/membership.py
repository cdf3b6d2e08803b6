"""Whether a problem lies inside a domain."""

from fractions import Fraction

from dpref.fields import IncomeRow
from dpref.models.catalogue import Problem
from dpref.oracle.cases import incomes
from dpref.oracle.cases.domains import OPT_IN, UNLISTED, Domain
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.models.one_budget import is_matrix
from dpref.oracle.cases.ranges import Bounds
from dpref.oracle.cases.vectors import Vector


def is_listed(domain: Domain, vector: Vector) -> bool:
    """Whether `dpref vectors` writes it, where the domain is not narrowed."""
    return UNLISTED.intersection(vector.tags) <= domain.asked and admits(
        domain, vector, by_name=True
    )


def admits(domain: Domain, vector: Vector, by_name: bool = False) -> bool:
    """Whether a run sends it. A case that is named by its id needs no other request."""
    has = set(vector.tags)
    is_requested = by_name or domain.like or has & OPT_IN <= domain.asked
    if not is_requested or (domain.models and has.isdisjoint(domain.models)):
        return False
    has = tags_within(domain, vector)
    if not has.issuperset(domain.tags) or not has.isdisjoint(domain.skip):
        return False
    return not (domain.has_bounds and breaks_a_bound(domain, vector.problem))


def tags_within(domain: Domain, vector: Vector) -> set[str]:
    """The tags, with `matrix` and `holes` taken relative to the options that were declared."""
    has = set(vector.tags)
    if not (domain.least or domain.goal or domain.spend or domain.like or domain.gaps):
        return has
    problem = vector.problem
    least, features = domain.least or 0, features_of(problem)
    declared = domain.goal or "max", domain.spend or "all"
    if domain.like:
        declared = domain.like.goal, features_of(domain.like).spend or "all"
    relative = has - {"matrix", "holes"}
    if (problem.goal, features.spend) == declared and is_matrix(problem, least, domain.gaps):
        relative.add("matrix")
    if "holes" in has and any(None in row[least:] for row in features.rows()):
        relative.add("holes")
    return relative


def breaks_a_bound(domain: Domain, problem: Problem) -> bool:
    """Whether the problem is outside the declared sizes, incomes or options."""
    features = features_of(problem)
    sizes = features.bounded_sizes()
    for name, bounds in (("enterprises", domain.enterprises), ("budget", domain.budget)):
        if bounds and not (sizes and bounds[0] <= sizes[name] <= bounds[1]):
            return True
    if domain.goal not in (None, problem.goal) or domain.spend not in (None, features.spend):
        return True
    if domain.least and not features.needs_at_least(domain.least):
        return True
    if not domain.incomes:
        return False
    inside = (_is_within(domain.incomes, row) for row in features.rows())
    return not (features.lists_every_income() and all(inside))


def _is_within(bounds: Bounds, row: IncomeRow) -> bool:
    """An income of 0 from nothing is always allowed."""
    listed = incomes.cells(row if any(row[:1]) else row[1:])
    return all(bounds[0] <= cell <= bounds[1] for cell in listed)


def sizes_of(problem: Problem) -> dict[str, Fraction]:
    """What `--enterprises` and `--budget` bound, if the problem has it."""
    return features_of(problem).bounded_sizes()
