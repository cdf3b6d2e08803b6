"""Simple kinds of case, such as those with decimals, in which a solver's failures may all lie."""

from collections.abc import Collection, Iterable, Mapping, Sequence
from math import ceil
from typing import TypeAlias

from attrs import evolve, frozen

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.membership import sizes_of
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run.outcomes import Result

# What many solvers were never meant for. Failing there is no sign of a fault in the recursion.
UNCLAIMED = frozenset(
    {"decimals", "big", "tiny", "close", "exact", "large"}
    | {"min", "product", "at-most", "step", "off-grid", "holes", "short"}
    | {"zero-budget", "single", "infeasible"}
    | {"chain", "staged", "multi-year", "after-effect"}
)
_OF_THE_ANSWER = ("ties", "close", "tiny")  # a program cannot stumble over these in its input
SIZES = ("enterprises", "budget")
MOST_REGIONS = 5
LEAST_SIZE = 3  # a solver that is right only below this has a fault, not a limit
LEAST_SPARED = 5  # of the cases, for regions to be worth naming


@frozen
class InputClass:
    """The cases with a tag; or with more enterprises or a larger budget than `bound`."""

    key: str
    bound: int | None = None

    def has(self, vector: Vector) -> bool:
        """Whether the case lies inside."""
        if self.bound is None:
            return self.key in vector.tags
        return sizes_of(vector.problem).get(self.key, 0) > self.bound

    @property
    def words(self) -> str:
        """What the cases inside have."""
        if self.bound is None:
            return f"the tag {self.key} ({TAGS[self.key]})"
        if self.key == "enterprises":
            return f"more than {self.bound} enterprises"
        return f"a budget of over {self.bound} steps"

    def left_out(self, domain: Domain) -> Domain:
        """The domain without this region."""
        if self.bound is None:
            return evolve(domain, skip=(*domain.skip, self.key))
        if self.key == "enterprises":
            fewest, _ = domain.enterprises or (1, 1)
            return evolve(domain, enterprises=(fewest, self.bound))
        least, _ = domain.budget or (0, 0)
        return evolve(domain, budget=(least, self.bound))


Members: TypeAlias = Mapping[InputClass, set[int]]  # the cases in each region, by their places


def _members(bad: Sequence[Vector], good: Sequence[Vector], tags: Iterable[str]) -> Members:
    """The bad cases are numbered first. The bounds that are tried are the sizes of good cases."""
    cases, members = [*bad, *good], {}
    sizes = [sizes_of(vector.problem) for vector in cases]
    for key in SIZES:
        bounds = {ceil(size[key]) for size in sizes[len(bad) :] if size}
        for bound in sorted((b for b in bounds if b >= LEAST_SIZE), reverse=True):
            over = {i for i, size in enumerate(sizes) if size.get(key, 0) > bound}
            members[InputClass(key, bound)] = over
    for tag in tags:
        members[InputClass(tag)] = {i for i, vector in enumerate(cases) if tag in vector.tags}
    return members


def _held(members: Members, regions: Iterable[InputClass]) -> set[int]:
    return set[int]().union(*(members[region] for region in regions))


def _few_that_are_mostly_bad(members: Members, bad: set[int]) -> list[InputClass]:
    """Again and again, the region that adds the most bad cases for the fewest good ones."""
    chosen: list[InputClass] = []
    taken: set[int] = set()

    def worth(region: InputClass) -> int:
        new = members[region] - taken
        return 2 * len(new & bad) - 3 * len(new - bad)

    while len(chosen) < MOST_REGIONS:
        best = max(members, key=worth)
        if worth(best) <= 0:
            break
        chosen.append(best)
        taken |= members[best]
    for region in list(chosen):  # a later choice may have made an earlier one needless
        if members[region] & bad <= _held(members, set(chosen) - {region}):
            chosen.remove(region)
    return chosen


def unclaimed_cover(bad: Sequence[Vector], good: Sequence[Vector]) -> list[InputClass]:
    """A few regions, of kinds that many solvers are not meant for, in which most cases are bad."""
    members = _members(bad, good, (tag for tag in TAGS if tag in UNCLAIMED))
    return _few_that_are_mostly_bad(members, set(range(len(bad))))


def holding_all(failed: Sequence[Result], passed: Sequence[Result]) -> list[InputClass]:
    """The regions that hold every failure and spare the most cases; none, if no few do."""
    unrelated = _unrelated_tags(failed, passed)
    tags = [tag for tag in TAGS if tag != "matrix" and tag not in unrelated]
    members = _members([r.vector for r in failed], [r.vector for r in passed], tags)
    bad = set(range(len(failed)))
    candidates = [*([region] for region in members), _few_that_are_mostly_bad(members, bad)]
    covers = [regions for regions in candidates if bad <= _held(members, regions)]
    best = min(covers, key=lambda regions: len(_held(members, regions)), default=[])
    spared = len(failed) + len(passed) - len(_held(members, best))
    return best if spared >= LEAST_SPARED else []


def _unrelated_tags(failed: Sequence[Result], passed: Sequence[Result]) -> Collection[str]:
    """A crash or a hang is laid to a tag only if most cases with that tag fail, small ones too."""
    broken = [result for result in failed if result.outcome in ("crashed", "timed-out")]
    largest_pass = max((result.size for result in passed), default=0)
    unrelated = set()
    for tag in {tag for result in broken for tag in result.vector.tags}:
        failures = [result for result in failed if tag in result.vector.tags]
        passes = sum(tag in result.vector.tags for result in passed)
        only_large = min(result.size for result in failures) > largest_pass
        if tag in _OF_THE_ANSWER or only_large or len(failures) < 3 * passes:
            unrelated.add(tag)
    return unrelated
