"""The choices that the generators of every model share."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil, floor
from typing import TypeVar

from attrs import frozen

from dpref.oracle.cases.domains import OPT_IN, Domain
from dpref.oracle.cases.features import Size
from dpref.oracle.cases.random_source import RandomSource

T = TypeVar("T")
ONE, HALF = Fraction(1), Fraction(1, 2)

_NOT_IN_MATRIX = ("min", "product", "at-most", "step", "off-grid")
_GAPS = ("holes", "short")
WIDE = 9999  # the largest income of a case that is there for its size, so that ties are rare
FEW_CELLS = 60  # any more are rolled from one seed, which Hypothesis can still handle


def many_names(count: int) -> list[str]:
    """Names for so many states, of which A is the first."""
    return ["A", *(f"S{i}" for i in range(2, count + 1))]


@frozen
class Generator:
    """Draws that lean towards the domain's tags, so that few problems are thrown away."""

    rng: RandomSource
    domain: Domain
    corner: int = 0
    tiny: bool = False
    exactly: Size | None = None  # then it has only the tags that it must

    def has(self, tag: str, odds: int = 3) -> bool:
        """Whether to aim at a tag. If the domain leaves that open, the odds are against it."""
        wanted = self.domain.tags
        if tag in wanted or (tag == "product" and "zero-factor" in wanted):
            return True
        unsayable = tag in _NOT_IN_MATRIX or (tag in _GAPS and not self.domain.gaps)
        barred = tag in OPT_IN or ("matrix" in wanted and unsayable)
        if barred or tag in self.domain.skip or self.exactly:
            return False
        return self.rng.randint(0, odds) == odds and odds > 0

    def choice(self, *choices: T) -> T:
        return self.rng.choice(*choices)

    def for_cells(self, count: int) -> RandomSource:
        return self.rng if count <= FEW_CELLS else RandomSource(str(self.rng.randint(0, 10**9)))

    def size(
        self, bounds: tuple[int, int] | None, usual: tuple[int, int], top: bool, most: int
    ) -> int:
        """Mostly a small one; but within declared bounds, now and then any up to `most`."""
        low, high = bounds or (usual[0], usual[1])
        if self.tiny:
            return min(high, max(low, self.choice(2, 1, 2)))
        if bounds and (top or (high > low + usual[1] and self.rng.randint(0, 7) == 7)):
            high = max(low, min(high, most))
            return high if top else self.rng.randint(low, high)
        return self.rng.randint(low, min(high, max(usual[1], low + 2)))

    def enterprises(self, usual: int, most: int) -> int:
        if self.exactly:
            return self.exactly.width
        if self.has("single", 0):
            return 1
        domain = self.domain
        span = (2 if "single" in domain.skip else 1), usual
        if self.has("many-steps", 0):
            span = 20, 24
        count = self.size(domain.enterprises, span, self.corner in (1, 3), most)
        if domain.least and domain.budget:
            return min(count, domain.budget[1] // domain.least)
        return count

    def steps(self, usual: int, most: int, needed: int = 0) -> int:
        """The budget in steps."""
        if self.exactly:
            return self.exactly.budget
        if self.has("zero-budget", 0):
            return 0
        low = max(needed, 1 if "zero-budget" in self.domain.skip else 0)
        bounds = self.domain.budget
        if bounds:
            bounds = min(max(low, bounds[0]), bounds[1]), bounds[1]
        return self.size(bounds, (low, needed + usual), self.corner in (2, 3), most)

    def options(self, steps: int) -> dict[str, object]:
        """The keys that every model with funds has."""
        whole = "decimals" in self.domain.skip
        others = [Fraction(2), Fraction(50)] + ([] if whole else [HALF, ONE / 10])
        step = self.choice(*others) if self.has("step") else ONE
        budget = steps * step
        has_room = not self.domain.budget or steps < self.domain.budget[1]
        if has_room and (step > 1 or not whole) and self.has("off-grid", 9):
            budget += step / 2
        spend = self.domain.spend or ("at-most" if self.has("at-most") else "all")
        return {"budget": budget, "step": step, "spend": spend, "goal": self.goal()}

    def goal(self) -> str:
        return self.domain.goal or ("min" if self.has("min") else "max")

    def gains(
        self, rng: RandomSource, product: bool = False, spread: int = 20
    ) -> Callable[[], Fraction]:
        """A source of incomes of one sort: small or large, whole or not, with losses or without."""
        unit = self.choice(ONE / 10, ONE / 4, ONE / 1000) if self.has("decimals") else ONE
        low, high = self._span(product, spread)
        if self.domain.incomes:
            low, high = self._declared(unit, low, high, product)
            return lambda: rng.randint(low, high) * unit
        if self.has("big", 7):
            low, high = (end * self.choice(10**6 + 1, 10**8 + 7, 10**9) for end in (low, high))
        if self.has("tiny", 15):
            unit /= 10**9
        base = 10**8 if "big" not in self.domain.skip and self.has("close", 15) else 0
        if self.domain.exact or self.has("exact", 0):
            unit, base = self.choice((unit, base), (unit / 3, base), (unit, 2**64))
        return lambda: (base + rng.randint(low, high)) * unit

    def _span(self, product: bool, spread: int) -> tuple[int, int]:
        """The least and the greatest income, in units."""
        if not product and self.has("negative", 2):
            return self.choice((-9, spread), (-spread, 0))
        high = WIDE if self.exactly else self.choice(spread, 3, 99)
        return 0, 9 if product else high

    def _declared(self, unit: Fraction, low: int, high: int, product: bool) -> tuple[int, int]:
        """In units: the usual span moved into the declared one, all of that, or one of its ends."""
        least, most = self.domain.incomes or (ONE, ONE)
        least = max(least, Fraction(0)) if product or "negative" in self.domain.skip else least
        first, last = ceil(least / unit), max(ceil(least / unit), floor(most / unit))
        start = min(max(low, first), max(first, last - (high - low)))
        near = (start, min(last, start + high - low))
        tenth = (last - first + 9) // 10
        return self.choice(
            near, near, near, (first, last), (last - tenth, last), (first, first + tenth)
        )
