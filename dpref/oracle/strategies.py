"""Hypothesis strategies for small problems (the extra `fuzz`).

Every choice lists its plainest value first, so that a failure shrinks towards plain problems.
"""

from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeVar

from attrs import frozen
from hypothesis import strategies as st

from dpref.errors import DprefError
from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.catalogue import MODELS, Problem
from dpref.models.chain import Chain, ChainEnterprise
from dpref.models.staged import Staged, Transition
from dpref.models.yearly import METHODS, AfterEffect, MultiYear, YearlyEnterprise
from dpref.oracle.vectors import Selection, admitted

__all__ = ["problems"]

T = TypeVar("T")
ONE, HALF = Fraction(1), Fraction(1, 2)

# The models in which each tag can occur, where that is not all of them.
_FUNDED, _YEARLY = (
    ("allocation", "chain", "multi-year", "after-effect"),
    ("multi-year", "after-effect"),
)
_HOMES: dict[str, Sequence[str]] = {
    **{model: (model,) for model in MODELS},
    **dict.fromkeys(METHODS, ("multi-year",)),
    **dict.fromkeys(("at-most", "single", "zero-budget", "step", "off-grid"), _FUNDED),
    **dict.fromkeys(("reinvest", "keep", "yearly", "tables", "nonlinear"), _YEARLY),
    **dict.fromkeys(("holes", "short", "income-at-zero"), ("allocation", "chain")),
    **dict.fromkeys(("product", "zero-factor", "many-steps"), ("allocation", "chain", "staged")),
    **dict.fromkeys(("starts", "end"), ("staged",)),
    "matrix": ("allocation",),
}
_NOT_IN_MATRIX = ("min", "product", "at-most", "step", "off-grid", "holes", "short")


@frozen
class _Drawing:
    """Draws that lean towards the selection's tags, so that few problems are thrown away."""

    draw: st.DrawFn
    selection: Selection

    def has(self, tag: str, odds: int = 3) -> bool:
        wanted = self.selection.tags
        if tag in wanted or (tag == "product" and "zero-factor" in wanted):
            return True
        if tag in self.selection.skip or ("matrix" in wanted and tag in _NOT_IN_MATRIX):
            return False
        return odds > 0 and self.one(*[False] * odds, True)

    def one(self, *choices: T) -> T:
        return self.draw(st.sampled_from(choices))

    def some(self, items: st.SearchStrategy[T], most: int) -> list[T]:
        """Enterprises or steps."""
        least, most = (20, 24) if self.has("many-steps", 0) else (1, most)
        return self.draw(
            st.lists(items, min_size=least, max_size=1 if self.has("single", 0) else most)
        )

    def gains(self, product: bool = False) -> st.SearchStrategy[Fraction]:
        unit = self.one(ONE / 10, ONE / 4, ONE / 1000) if self.has("decimals") else ONE
        unit *= self.one(10**6, 10**9) if self.has("big", 7) else 1
        unit /= 10**9 if self.has("tiny", 15) else 1
        base = 10**8 if self.has("close", 15) else 0
        if self.selection.exact or self.has("exact", 0):
            unit, base = self.one((unit, base), (unit / 3, base), (unit, 2**64))
        low = -9 if not product and self.has("negative") else 0
        return st.integers(low, 9 if product else 20).map(lambda n: (base + n) * unit)

    def goal(self) -> str:
        return "min" if self.has("min") else "max"

    def funds(self, most: int) -> dict[str, Any]:
        step = self.one(Fraction(2), HALF, Fraction(50), ONE / 10) if self.has("step") else ONE
        steps = 0 if self.has("zero-budget", 0) else self.draw(st.integers(0, most))
        budget = (steps + HALF * self.has("off-grid", 9)) * step
        spend = "at-most" if self.has("at-most") else "all"
        return {"budget": budget, "step": step, "spend": spend, "goal": self.goal()}


def _one_budget(d: _Drawing, chain: bool) -> Problem:
    given, product = d.funds(4 if chain else 8), d.has("product")
    size, short = given["budget"] // given["step"] + 1, d.has("short")
    gains, zero = d.gains(product), [] if product or d.has("income-at-zero") else [Fraction(0)]
    rows = st.lists(gains | st.none() if d.has("holes") else gains, max_size=9)

    def row(drawn: list[Fraction | None], length: int) -> list[Fraction | None]:
        return [*zero, *drawn, *[Fraction(product)] * (0 if short else length)][:length]

    given["combine"] = "product" if product else "sum"
    if not chain:
        return Allocation(enterprises=[Enterprise(row(r, size)) for r in d.some(rows, 5)], **given)
    tables = d.some(st.lists(rows, max_size=5), 4)
    padded = ([row(r, size - p) for p, r in enumerate((t + [[]] * size)[:size])] for t in tables)
    return Chain(enterprises=[ChainEnterprise(table) for table in padded], **given)


def _staged(d: _Drawing) -> Problem:
    product, states = d.has("product"), st.sampled_from("ABC")
    step = st.dictionaries(st.tuples(states, states), d.gains(product), min_size=1, max_size=9)
    some_states = st.lists(states, min_size=1, max_size=3)
    return Staged(
        start=d.draw(some_states) if d.has("starts") else ["A"],
        end=d.draw(some_states) if d.has("end") else None,
        steps=[[Transition(a, b, g) for (a, b), g in s.items()] for s in d.some(step, 4)],
        goal=d.goal(),
        combine="product" if product else "sum",
    )


def _yearly(d: _Drawing, past: bool) -> Problem:
    named = [m for m in METHODS if m in d.selection.tags]
    allowed = named or [m for m in METHODS if m not in d.selection.skip] or list(METHODS)
    method = "discrete" if past else d.one(*allowed)
    given = d.funds(4) | {"years": d.draw(st.integers(1, 3))}
    tables, keep, yearly = (
        d.has("tables"),
        method != "interpolated" and d.has("keep"),
        d.has("yearly"),
    )
    curved, reinvest = method != "continuous" and d.has("nonlinear"), d.has("reinvest")
    size = 1 if d.has("single", 0) else d.one(1, 2, 2, 3)
    ways = size + (given["spend"] == "at-most")
    if ways >= 3 and (past or reinvest):  # a third year would have too many states to try quickly
        given["years"] = min(given["years"], 2)
    if method == "continuous":
        given["step"] = ONE
        if tables or keep:
            size, given["spend"] = 2, "all"
    if method == "interpolated":
        given |= {"spend": "all", "budget": given["budget"] // given["step"] * given["step"]}
    shares = st.integers(0, 4).map(lambda n: Fraction(n, 4))
    # Reinvested incomes become funds, and must stay small or the splits would be too many.
    gains = shares if reinvest else d.gains()

    def function(values: st.SearchStrategy[Fraction], income: bool) -> Function:
        step = given["step"]
        if tables and d.one(True, False):
            ys = d.draw(st.lists(values, min_size=1, max_size=4))
            unit = 1 if income and not reinvest else step
            return Table([(0, 0), *((2 * j * step, y * unit) for j, y in enumerate(ys, 1))])
        rest = [d.draw(values) / (4 * max(step, ONE))] * (curved and income)
        if past:
            return PastPolynomial(
                [[0], [d.draw(values), d.draw(values) / (8 * max(step, ONE))], *rest]
            )
        return Polynomial([0, d.draw(values), *rest])

    def entry(values: st.SearchStrategy[Fraction], income: bool) -> Any:
        if yearly and d.one(True, False):
            return [function(values, income) for _ in range(given["years"])]
        return function(values, income)

    given["enterprises"] = [
        YearlyEnterprise(entry(gains, True), entry(shares, False)) for _ in range(size)
    ]
    given["reinvest"] = d.one(HALF, ONE / 4) if reinvest else 0
    given["keep"] = d.one(ONE, HALF, ONE / 4) * given["step"] if keep else 0
    return AfterEffect(**given) if past else MultiYear(method=method, **given)


@st.composite
def drafts(draw: st.DrawFn, selection: Selection) -> Problem:
    """Problems that mostly fit the selection."""
    models = [
        model
        for model in selection.models or MODELS
        if model not in selection.skip
        and all(model in _HOMES.get(t, MODELS) for t in selection.tags)
    ]
    if not models:
        raise DprefError("no model has all of these tags")
    d = _Drawing(draw, selection)
    model = d.one(*models)
    if model == "staged":
        return _staged(d)
    return (
        _yearly(d, model == "after-effect")
        if model in _YEARLY
        else _one_budget(d, model == "chain")
    )


def problems(
    *,
    models: Sequence[str] = (),
    tags: Sequence[str] = (),
    skip: Sequence[str] = (),
    exact: bool = False,
) -> st.SearchStrategy[Problem]:
    """Small problems of these models, with all of `tags` and none of `skip`.

    Unless `exact` is set, a correct solver that works in doubles gets every one of them right.
    """
    selection = Selection(models, tags, skip, exact)
    return drafts(selection).filter(lambda problem: admitted(problem, selection) is not None)
