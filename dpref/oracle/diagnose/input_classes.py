"""The classes of input that a solver may never have been meant for: some tags, and large sizes."""

from collections.abc import Mapping
from fractions import Fraction

from attrs import evolve, frozen

from dpref.exact import Number, written
from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.membership import sizes_of, tags_within
from dpref.oracle.cases.ranges import Range, greatest
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.cases.vectors import Vector

# A case with none of these tags is plain. Each has the words for its cases.
WORDS = {
    "falling": "incomes that fall",
    "negative": "negative incomes",
    "decimals": "decimals",
    "income-at-zero": "an income at the amount 0",
    "big": "numbers of a million or more",
    "holes": "forbidden amounts",
    "single": "a single enterprise",
    "zero-budget": "a budget of 0",
    "short": "lists that end before the budget",
    "tiny": "totals below a millionth",
    "close": "plans that differ by less than a millionth",
    "min": "minimisation",
    "product": "products",
    "at-most": "leaving funds unspent",
    "step": "amounts in steps other than 1",
    **{
        tag: f"cases in which {TAGS[tag]}"
        for tag in (
            *("chain", "staged", "multi-year", "after-effect", "interpolated", "continuous"),
            *("off-grid", "infeasible", "reinvest", "keep", "yearly", "tables", "nonlinear"),
            *("starts", "end", "infinite", "undiscounted", "exact", "large"),
        )
    },
}


def classes_of(vector: Vector, domain: Domain) -> frozenset[str]:
    """The tags that keep a case from being plain. A variation on an exercise is always plain."""
    if isinstance(domain.like, General):
        return frozenset()
    return frozenset(WORDS.keys() & tags_within(domain, vector))


def measures(vector: Vector) -> Mapping[str, Number]:
    """A case's sizes: its enterprises and its budget; or the greatest number of each name."""
    problem = vector.problem
    return greatest(problem) if isinstance(problem, General) else sizes_of(problem)


@frozen
class InputClass:
    """The cases with a tag; or those in which a size is over `bound`."""

    key: str
    bound: Number | None = None

    def has(self, vector: Vector, domain: Domain) -> bool:
        """Whether the case lies inside."""
        if self.bound is None:
            return self.key in classes_of(vector, domain)
        return measures(vector).get(self.key, self.bound) > self.bound

    def words(self, domain: Domain) -> str:
        """What the cases inside have."""
        if self.bound is None:
            return WORDS[self.key]
        if isinstance(domain.like, General):
            return f"{self.key} over {written(self.bound)}"
        if self.key == "enterprises":
            return f"over {self.bound} enterprises"
        return f"a budget over {self.bound}"

    def left_out(self, domain: Domain) -> Domain:
        """The domain without this class."""
        if self.bound is None:
            return evolve(domain, skip=tuple(dict.fromkeys((*domain.skip, self.key))))
        if isinstance(domain.like, General):
            return evolve(domain, vary=tuple(map(self._capped, domain.vary)))
        if self.key == "enterprises":
            fewest, most = domain.enterprises or (1, self.bound)
            return evolve(domain, enterprises=(fewest, min(most, self.bound)))
        least, most = domain.budget or (0, self.bound)
        return evolve(domain, budget=(least, min(most, self.bound)))

    def flag(self, domain: Domain) -> str:
        """The flag that leaves this class out of the domain."""
        if self.bound is None:
            return f"--skip {self.key}"
        if isinstance(domain.like, General):
            return next(
                f"--vary {self._capped(one)}" for one in domain.vary if one.name == self.key
            )
        least, _ = getattr(domain, self.key) or (int(self.key == "enterprises"), 0)
        return f"--{self.key} {least}..{self.bound}"

    def _capped(self, one: Range) -> Range:
        if one.name != self.key or one.bounds is None or self.bound is None:
            return one
        low, high = one.bounds
        return Range(one.name, (low, min(high, Fraction(self.bound))))
