"""Drafts of `multi-year` and `after-effect`: a method, then sizes, features and functions."""

from collections.abc import Callable
from fractions import Fraction
from math import ceil
from typing import Any

from attrs import evolve, frozen

from dpref.engine.split_counts import count_splits
from dpref.exact import exact
from dpref.fields import PerYear
from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.yearly import METHODS, AfterEffect, Method, MultiYear, YearlyEnterprise
from dpref.oracle.cases.drafts.drawing import HALF, ONE, Drawing

Source = Callable[[], Fraction]

SPLITS = 4000  # at most this many ways through all the years but the last


@frozen
class Outline:
    """The method and the sizes of a draft."""

    past: bool  # whether it has an after-effect
    convex: bool
    method: Method
    vast: bool  # whether its budget is too large for any method but the corners
    enterprises: int
    steps: int  # of the budget
    options: dict[str, Any]  # the budget, the step, the goal and the rule for spending

    @property
    def step(self) -> Fraction:
        return exact(self.options["step"])


@frozen
class Features:
    """What the functions of a draft are like."""

    tables: bool
    keep: bool
    curved: bool
    reinvest: bool
    varying: bool  # by year


def multi_year(d: Drawing) -> MultiYear:
    outline, keys = _drafted(d, past=False)
    return MultiYear(method=outline.method, **keys)


def after_effect(d: Drawing) -> AfterEffect:
    return AfterEffect(**_drafted(d, past=True)[1])


def _drafted(d: Drawing, past: bool) -> tuple[Outline, dict[str, Any]]:
    outline = _outline(d, past)
    features = _features(d, outline)
    outline = _suiting_the_method(outline, features)
    maker = _Functions(d, outline, features, _years(d, outline, features))
    # Reinvested incomes become funds, and must stay small or the splits would be too many.
    gain = maker.share if features.reinvest else d.gains(d.rng)
    enterprises = [
        YearlyEnterprise(maker.entry(gain, is_income=True), maker.entry(maker.share, False))
        for _ in range(outline.enterprises)
    ]
    keys = {**outline.options, "years": maker.years, "enterprises": enterprises}
    if features.reinvest:
        keys["reinvest"] = d.choice(HALF, ONE / 4)
    if features.keep:
        keys["keep"] = d.choice(ONE, HALF, ONE / 4) * outline.step
    if d.has("discount"):
        keys["discount"] = d.choice(HALF, ONE * 9 / 10, ONE / 4)
    if d.has("final"):
        keys["final"] = maker.function(gain, is_income=True, with_past=False)
    return outline, keys


def _outline(d: Drawing, past: bool) -> Outline:
    domain, convex = d.domain, d.has("convex")
    method = "discrete" if past else _method(d, convex)
    if d.exactly or domain.enterprises or "single" in domain.tags:
        enterprises = d.enterprises(3, 4)
    else:
        enterprises = d.choice(2, 1, 2, 3)
    vast = convex and method == "discrete" and not domain.budget
    steps = d.choice(1000, 1024, 2500) if vast else d.steps(4, 12)
    return Outline(past, convex, method, vast, enterprises, steps, d.options(steps))


def _method(d: Drawing, convex: bool) -> Method:
    named = [method for method in METHODS if method in d.domain.tags]
    if convex and not named:
        return "continuous"
    allowed = named or [method for method in METHODS if method not in d.domain.skip]
    if d.exactly and allowed:
        return allowed[0]
    return d.choice(*(allowed or list(METHODS)))


def _features(d: Drawing, outline: Outline) -> Features:
    convex, method, bounded = outline.convex, outline.method, bool(d.domain.incomes)
    return Features(
        tables=not convex and (bounded or d.has("tables")),
        keep=not convex and method != "interpolated" and d.has("keep"),
        curved=convex or (method != "continuous" and not bounded and d.has("nonlinear")),
        reinvest=not convex and d.has("reinvest"),
        varying=d.has("yearly"),
    )


def _suiting_the_method(outline: Outline, features: Features) -> Outline:
    options = dict(outline.options)
    if outline.method == "interpolated":
        options |= {"spend": "all", "budget": outline.steps * outline.step}
    if outline.method == "continuous":
        options |= {"step": ONE, "budget": outline.steps}
        if features.tables or features.keep:
            return evolve(outline, enterprises=2, options=options | {"spend": "all"})
    return evolve(outline, options=options)


def _years(d: Drawing, outline: Outline, features: Features) -> int:
    if d.exactly:
        return d.exactly.steps
    if outline.vast:
        return d.rng.randint(3, 5)
    years = d.rng.randint(1, 3)
    if outline.method != "discrete":
        return years
    odd = HALF if outline.past or features.reinvest else 0  # such funds soon leave the grid
    idle = outline.options["spend"] == "at-most"
    ways = count_splits(outline.enterprises, idle, outline.steps, odd)
    while years > 1 and ways**years > SPLITS:
        years -= 1
    return years


@frozen
class _Functions:
    """Draws the incomes and the returns of one draft."""

    d: Drawing
    outline: Outline
    features: Features
    years: int

    def share(self) -> Fraction:
        """Of its funds, that an enterprise returns. All or nothing keeps the states few."""
        if self.d.exactly or "decimals" in self.d.domain.skip:
            return Fraction(self.d.rng.randint(0, 1))
        return Fraction(self.d.rng.randint(0, 4), 4)

    def entry(self, value: Source, is_income: bool) -> PerYear[Function]:
        with_past = self.outline.past and (is_income or not self.d.exactly)
        if self.features.varying and self.d.choice(True, False):
            return tuple(self.function(value, is_income, with_past) for _ in range(self.years))
        return self.function(value, is_income, with_past)

    def function(self, value: Source, is_income: bool, with_past: bool) -> Function:
        must_be_listed = is_income and self.d.domain.incomes
        if self.features.tables and (must_be_listed or self._may_be_a_table()):
            return self._table(value, is_income)
        unit = max(self.outline.step, ONE)
        square = value()
        if self.outline.convex:
            square = abs(square) if self.outline.options["goal"] == "max" else -abs(square)
        higher = [square / (4 * unit)] if self.features.curved and is_income else []
        if not with_past:
            return Polynomial([0, value(), *higher])
        divisor = 1 if self.d.exactly else 8 * unit
        return PastPolynomial([[0], [value(), value() / divisor], *higher])

    def _may_be_a_table(self) -> bool:
        return not self.d.exactly and self.d.choice(True, False)

    def _table(self, value: Source, is_income: bool) -> Table:
        points = 4 if self.d.exactly else self.d.rng.randint(1, 4)
        ys = [value() for _ in range(points)]
        if "falling" in self.d.domain.skip:
            ys.sort()
        step = self.outline.step
        unit = 1 if is_income and not self.features.reinvest else step
        width = max(2, ceil(Fraction(self.outline.steps, 4))) * step
        return Table([(0, 0), *((j * width, y * unit) for j, y in enumerate(ys, 1))])
