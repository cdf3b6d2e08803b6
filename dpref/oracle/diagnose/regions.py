"""Simple kinds of case, such as those with decimals, in which a solver's failures may all lie."""

from collections.abc import Iterator, Sequence
from math import ceil

from attrs import evolve, frozen

from dpref.oracle.cases.domains import Domain, sizes_of
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.cases.vectors import Vector

# What many solvers were never meant for. Failing there is no sign of a fault in the recursion.
UNCLAIMED = frozenset(
    [
        "decimals",
        "big",
        "tiny",
        "close",
        "min",
        "product",
        "at-most",
        "step",
        "off-grid",
        "holes",
        "short",
        "zero-budget",
        "single",
        "infeasible",
        "exact",
        "large",
        "chain",
        "staged",
        "multi-year",
        "after-effect",
    ]
)
MOST_REGIONS = 5
LEAST_SIZE = 3  # a solver that is right only below this has a fault, not a limit


@frozen
class Region:
    """The cases with a tag; or with more enterprises or a larger budget than `bound`."""

    key: str
    bound: int | None = None

    def has(self, vector: Vector) -> bool:
        if self.bound is None:
            return self.key in vector.tags
        return sizes_of(vector.problem).get(self.key, 0) > self.bound

    @property
    def words(self) -> str:
        if self.bound is None:
            return f"the tag {self.key} ({TAGS[self.key]})"
        over = f"more than {self.bound} enterprises"
        return over if self.key == "enterprises" else f"a budget of over {self.bound} steps"

    def left_out(self, domain: Domain) -> Domain:
        if self.bound is None:
            return evolve(domain, skip=(*domain.skip, self.key))
        if self.key == "enterprises":
            return evolve(domain, enterprises=((domain.enterprises or (1, 1))[0], self.bound))
        return evolve(domain, budget=((domain.budget or (0, 0))[0], self.bound))


def _candidates(good: Sequence[Vector], unclaimed: bool) -> Iterator[Region]:
    sizes = [sizes_of(vector.problem) for vector in good]
    for key in ("enterprises", "budget"):
        bounds = sorted({ceil(size[key]) for size in sizes if size}, reverse=True)
        yield from (Region(key, bound) for bound in bounds if bound >= LEAST_SIZE)
    yield from (
        Region(tag) for tag in TAGS if tag != "matrix" and (tag in UNCLAIMED or not unclaimed)
    )


def cover(bad: Sequence[Vector], good: Sequence[Vector], unclaimed: bool = False) -> list[Region]:
    """A few regions that hold as many of the bad cases as they can, and in which most are bad.

    Unless they must be `unclaimed`, one region that holds them all will do too, if it spares more.
    """
    every = [*bad, *good]
    sizes = [sizes_of(vector.problem) for vector in every]
    inside = {
        r: {
            i
            for i, vector in enumerate(every)
            if (r.key in vector.tags if r.bound is None else sizes[i].get(r.key, 0) > r.bound)
        }
        for r in _candidates(good, unclaimed)
    }
    wanted, taken, chosen = set(range(len(bad))), set[int](), list[Region]()

    def worth(region: Region) -> int:
        new = inside[region] - taken
        return 2 * len(new & wanted) - 3 * len(new - wanted)

    while len(chosen) < MOST_REGIONS and worth(best := max(inside, key=worth)) > 0:
        chosen.append(best)
        taken |= inside[best]
    for region in list(chosen):  # a later choice may have made an earlier one needless
        others = [inside[other] for other in chosen if other != region]
        if inside[region] & wanted <= set().union(*others):
            chosen.remove(region)
    if unclaimed:
        return chosen
    covers = [[region] for region in inside if wanted <= inside[region]] + [chosen] * (
        wanted <= taken
    )
    held = [set().union(*(inside[region] for region in found)) for found in covers]
    fewest = min(range(len(covers)), key=lambda i: len(held[i]), default=None)
    return [] if fewest is None or len(every) - len(held[fewest]) < 5 else covers[fewest]
