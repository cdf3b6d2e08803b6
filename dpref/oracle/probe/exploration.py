"""The tables by which the probe looks for limits: each input class alone, and ever larger sizes."""

from collections.abc import Collection
from fractions import Fraction
from itertools import islice

from attrs import evolve

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.bounds import (
    AXES,
    QUICK,
    TEXTBOOK,
    USUAL,
    Axis,
    Sizes,
    cases_of_size,
    narrow,
    within,
)
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.run.outcomes import Result

# These are tried one at a time. The other input classes are rarer, and show only in the full run.
TRIED = (
    "falling",
    "negative",
    "decimals",
    "income-at-zero",
    "big",
    "holes",
    "single",
    "zero-budget",
)
_WITH_LOSSES = ("negative", "falling", "income-at-zero")
CLASS_CASES = 16
LARGEST_INCOME = Fraction(99_999)  # where numbers of a million are left out

FURTHEST = Sizes(128, 512)  # one size at a time
LARGE = Sizes(40, 120)  # both at once
_RUNGS = (4, 5, 6, 8, 12, 16, 32, 64, 128, 256, 512)
_DIAGONAL = (TEXTBOOK, Sizes(5, 8), Sizes(6, 10), Sizes(8, 12), Sizes(10, 16), Sizes(12, 24), USUAL)


def up_to(domain: Domain, sizes: Sizes) -> Domain:
    """The domain with these bounds where it has none.

    If numbers of a million are left out, the incomes go nearly that far, to show an infinity that
    is too small.
    """
    enterprises = domain.enterprises or (1, sizes.enterprises)
    budget = domain.budget or (0, max(sizes.budget, enterprises[0] * (domain.least or 0)))
    incomes = domain.incomes
    if "big" in domain.skip and not incomes:
        incomes = Fraction(0) if "negative" in domain.skip else -LARGEST_INCOME, LARGEST_INCOME
    return replaced(domain, enterprises=enterprises, budget=budget, incomes=incomes)


def plain(domain: Domain, but_for: Collection[str] = (), sizes: Sizes = TEXTBOOK) -> Domain:
    """The plain tables up to these sizes; or those that are plain but for these tags."""
    forced = {"single": domain.enterprises == (1, 1), "zero-budget": domain.budget == (0, 0)}
    gaps = ("short",) if domain.gaps else ()
    classes = [tag for tag in (*TRIED, *gaps) if domain.gaps or tag != "holes"]
    skip = [tag for tag in classes if not (forced.get(tag) or tag in (*but_for, *domain.tags))]
    return up_to(evolve(domain, skip=tuple(dict.fromkeys((*domain.skip, *skip)))), sizes)


def cases_of_class(tag: str, domain: Domain) -> list[Vector]:
    """Tables that are plain but for this tag; none, if the user's flags leave none."""
    if not _may_have(tag, domain):
        return []
    changes: dict[str, object] = {"tags": (*domain.tags, tag)}
    if tag != "negative":
        changes["incomes"] = domain.incomes
    if tag == "single":
        changes["enterprises"] = 1
    if tag == "zero-budget":
        changes["budget"] = 0
    try:
        around = plain(domain, but_for=_WITH_LOSSES if tag == "negative" else (tag,))
        drawn = seeded(replaced(around, **changes), seed=tag)
        return list(islice(drawn, 1 if tag == "zero-budget" else CLASS_CASES))
    except InputError:
        return []


def _may_have(tag: str, domain: Domain) -> bool:
    """A quick test, since it takes long to find by drawing that a domain is empty."""
    low, high = domain.incomes or (-1, 10**6)
    possible = {
        "negative": low < 0 and "falling" not in domain.skip,
        "big": high >= 10**6,
        "holes": domain.gaps,
        "single": within(domain.enterprises, 1) == 1,
        "zero-budget": within(domain.budget, 0) == 0 and not domain.least,
        "income-at-zero": not domain.least,
    }
    return possible.get(tag, True)


def climbed(axis: Axis, subject: Subject, wrong_counts: bool) -> list[Result]:
    """Of plain tables that grow along one axis, until half of them fail."""
    results: list[Result] = []
    for rung in (rung for rung in _RUNGS if rung <= FURTHEST.along(axis)):
        cases = cases_of_size(
            narrow(axis, rung, subject.domain), subject.domain, 4 if rung < 64 else 2
        )
        found = subject.send(subject.solver, cases)
        results += found
        is_mostly_wrong = wrong_counts and found and 2 * sum(r.failed for r in found) >= len(found)
        if is_mostly_wrong or any(result.is_broken for result in found):
            break
    return results


def along_the_diagonal(subject: Subject, start_seconds: float) -> tuple[Sizes, list[Result]]:
    """The sizes up to which a full run is quick, and the results of tables that grow in both ways.

    They stop at the first size that fails or is slow, and go no further than the domain's bounds.
    """
    domain = subject.domain
    _, enterprises = domain.enterprises or (0, USUAL.enterprises)
    _, budget = domain.budget or (0, USUAL.budget)
    bounds = Sizes(enterprises, budget)
    nearly = [Sizes(enterprises * eighths // 8, budget * eighths // 8) for eighths in (6, 7)]
    steps = [*(step.capped(bounds) for step in _DIAGONAL), *filter(USUAL.fit, nearly), bounds]
    good, results = _allowed(TEXTBOOK, domain), list[Result]()
    for sizes in dict.fromkeys(_allowed(step, domain) for step in (*steps, LARGE)):
        found = subject.send(subject.solver, cases_of_size(sizes, domain))
        results += found
        if any(r.failed or r.seconds > QUICK + 2 * start_seconds for r in found):
            break
        if sizes.fit(bounds) and good.fit(sizes):
            good = sizes
    return good, results


def _allowed(sizes: Sizes, domain: Domain) -> Sizes:
    """The nearest sizes in the domain, with no more enterprises than the budget can serve."""
    n, budget = (within(getattr(domain, axis), sizes.along(axis)) for axis in AXES)
    return Sizes(max(1, min(n, budget // domain.least)) if domain.least else n, budget)
