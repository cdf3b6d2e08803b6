"""Plain tables, the kinds of table beyond them, and the domains that leave some kinds out."""

from collections.abc import Collection
from fractions import Fraction
from itertools import islice

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.probe.samples import Reading, within
from dpref.oracle.probe.sizes import Sizes
from dpref.oracle.run.dialect import Dialect

# Each kind is a tag, with its words. These are tried one at a time.
TRIED = {
    "falling": "incomes that fall",
    "negative": "negative incomes",
    "decimals": "decimals",
    "income-at-zero": "an income at the amount 0",
    "big": "numbers of a million or more",
    "holes": "amounts that are not listed",
    "single": "a single enterprise",
    "zero-budget": "a budget of 0",
}
# The others are rarer, and show only in the full run.
KINDS = TRIED | {
    "short": "lists that end before the budget",
    "tiny": "totals below a millionth",
    "close": "plans that differ by less than a millionth",
}
_OF_GAPS = ("holes", "short")
LARGEST_INCOME = Fraction(99_999)  # where numbers of a million are left out


@frozen
class Scope:
    """All the problems that a program could be sent."""

    given: Domain

    @property
    def kinds(self) -> list[str]:
        """Those that its dialect can express. The amounts below --least are no gaps."""
        return [tag for tag in KINDS if self.given.gaps or tag not in _OF_GAPS]

    def kinds_of(self, vector: Vector) -> list[str]:
        """None, if the case is a plain table."""
        return [tag for tag in self.kinds if tag in vector.tags]

    def plain(self, sizes: Sizes) -> Domain:
        """The plain tables up to these sizes."""
        return self.without([tag for tag in self.kinds if tag in (*TRIED, *_OF_GAPS)], sizes)

    def without(self, kinds: Collection[str], sizes: Sizes) -> Domain:
        """The tables up to these sizes that are of none of these kinds."""
        given, skip = self.given, list(kinds)
        fewest = 2 if "single" in kinds else 1
        enterprises = given.enterprises or (min(fewest, sizes.enterprises), sizes.enterprises)
        needed = enterprises[0] * (given.least or 0)
        budget = given.budget or (1 if "zero-budget" in kinds else 0, max(sizes.budget, needed))
        for tag, bounds, size in (("single", enterprises, 1), ("zero-budget", budget, 0)):
            if tag in skip and not bounds[0] == size < bounds[1]:
                skip.remove(tag)  # the bounds leave it out already, or else ask for nothing else
        incomes = given.incomes
        if "big" in kinds and not incomes:  # a wide range shows an infinity that is too small
            incomes = Fraction(0) if "negative" in kinds else -LARGEST_INCOME, LARGEST_INCOME
        skip = list(dict.fromkeys((*given.skip, *skip)))
        return replaced(given, skip=skip, enterprises=enterprises, budget=budget, incomes=incomes)

    def cases_of(self, tag: str, sizes: Sizes, count: int) -> list[Vector]:
        """Cases that are plain but for this tag; none, if the user's flags leave none."""
        if not self._may_have(tag):
            return []
        plain = self.plain(sizes)
        freed = ("negative", "falling") if tag == "negative" else (tag,)
        changes: dict[str, object] = {
            "tags": (*plain.tags, tag),
            "skip": [
                other for other in plain.skip if other not in freed or other in self.given.skip
            ],
            "incomes": self.given.incomes,
        }
        if tag == "negative" and not self.given.incomes:
            changes["incomes"] = -LARGEST_INCOME, LARGEST_INCOME
        if tag == "single":
            changes["enterprises"] = 1
        if tag == "zero-budget":
            changes["budget"], count = 0, 1
        try:
            return list(islice(seeded(replaced(plain, **changes)), count))
        except InputError:
            return []

    def _may_have(self, tag: str) -> bool:
        """A quick test, since it takes long to find by drawing that a domain is empty."""
        given = self.given
        low, high = given.incomes or (-1, 10**6)
        possible = {
            "negative": low < 0 and "falling" not in given.skip,
            "big": high >= 10**6,
            "single": within(given.enterprises, 1) == 1,
            "zero-budget": within(given.budget, 0) == 0 and not given.least,
            "income-at-zero": not given.least,
        }
        return tag in self.kinds and possible.get(tag, True)


def scope_of(given: Domain, dialect: Dialect, reading: Reading) -> Scope:
    """What the user gave, within what the dialect can say, as the program reads a table."""
    domain = dialect.within(given)
    if not dialect.matrix:
        return Scope(evolve(domain, tags=tuple(dict.fromkeys((*domain.tags, "matrix")))))
    usual = Reading()
    unusual = {
        key: getattr(reading, key)
        for key in ("goal", "spend", "least")
        if getattr(reading, key) != getattr(usual, key)
    }
    return Scope(replaced(domain, **unusual))
