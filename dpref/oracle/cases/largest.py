"""Cases as large as the default run's, for a narrowed domain that would lose those.

Without them a program with small fixed arrays would pass under, say, `--spend at-most`.
"""

from collections.abc import Iterator, Sequence
from math import isqrt

from attrs import evolve

from dpref.models.catalogue import model_name
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.features import MANY_STEPS, Size
from dpref.oracle.cases.generation import admitted, generate_sized, models_in
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.vectors import Vector

# The largest sizes of the shipped vectors. A case's id has its place in this list, so only append.
LARGEST = (
    ("allocation", Size(130, budget=3)),
    ("allocation", Size(40, budget=30)),
    ("allocation", Size(6, budget=110)),
    ("allocation", Size(3, budget=520)),
    ("chain", Size(25, budget=3)),
    ("chain", Size(3, budget=30)),
    ("multi-year", Size(6, budget=2, steps=2)),
    ("multi-year", Size(2, budget=300, steps=1)),
    ("multi-year", Size(2, budget=3, steps=30)),
    ("after-effect", Size(6, budget=2, steps=2)),
    ("after-effect", Size(2, budget=10, steps=2)),
    ("after-effect", Size(2, budget=2, steps=5)),
    ("staged", Size(66, steps=2)),
    ("staged", Size(2, steps=30)),
    ("markov", Size(20, steps=1)),
    ("markov", Size(3, steps=40)),
)
ATTEMPTS = 12  # draws of one size, after which the domain is taken to have none
MOST_WORK = 4_000_000  # enterprises × budget², which a slow solver must get through


def missing_sizes(domain: Domain, chosen: Sequence[Vector]) -> Iterator[Vector]:
    """A case of each of the largest sizes that no chosen case reaches."""
    if domain.like:
        return
    reached = {(model_name(v.problem), features_of(v.problem).size()) for v in chosen}
    for number, (model, usual) in enumerate(LARGEST, 1):
        size = _within(domain, model, usual)
        if not size or any(m == model and _covers(other, size) for m, other in reached):
            continue
        vector = largest(domain, number)
        if vector:
            reached.add((model, size))
            yield vector


def largest(domain: Domain, number: int) -> Vector | None:
    """The case of the size with this number, if the domain has one."""
    if domain.like or not 1 <= number <= len(LARGEST):
        return None
    model, usual = LARGEST[number - 1]
    size = _within(domain, model, usual)
    if size is None:
        return None
    for attempt in range(ATTEMPTS):
        problem = generate_sized(RandomSource(f"largest-{number}-{attempt}"), domain, model, size)
        vector = admitted(problem, evolve(domain, large=True), f"{model}/largest-{number}")
        if vector:
            return evolve(vector, purpose="A solver whose arrays are too small.")
    return None


def _covers(size: Size, other: Size) -> bool:
    return all(own >= its for own, its in zip(size, other, strict=True))


def _within(domain: Domain, model: str, usual: Size) -> Size | None:
    """The nearest size that the domain allows; None if that would be too slow to be worth it."""
    if model not in models_in(domain):
        return None
    fewest, most = domain.enterprises or (1, usual.width)
    low, high = domain.budget or (0, MOST_WORK)
    if model != "allocation" and (fewest > usual.width or low > usual.budget):
        return None
    width, budget, steps = _suiting_the_tags(domain, model, usual)
    least = domain.least or 0
    width = min(width, most)
    while width > 1 and not _is_affordable(width, width * least, high):
        width -= 1  # each enterprise needs its least amount
    width = max(width, fewest)
    budget = min(budget, high, isqrt(MOST_WORK // width))
    budget = max(budget, low, width * least)
    return Size(width, budget, steps) if _is_affordable(width, budget, high) else None


def _suiting_the_tags(domain: Domain, model: str, usual: Size) -> Size:
    width, budget, steps = usual
    if "many-steps" in domain.skip:
        steps = min(steps, MANY_STEPS - 1)
        if model in ("allocation", "chain"):  # whose steps are their enterprises
            width = min(width, MANY_STEPS - 1)
    if "single" in domain.tags:
        width = 1
    if "zero-budget" in domain.tags:
        budget = 0
    return Size(width, budget, steps)


def _is_affordable(width: int, budget: int, most_budget: int) -> bool:
    return budget <= most_budget and width * budget**2 <= MOST_WORK
