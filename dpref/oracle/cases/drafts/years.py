"""Drafts of `multi-year` and `after-effect`."""

from collections.abc import Callable
from fractions import Fraction

from dpref.engine.meter import count_splits
from dpref.exact import exact
from dpref.fields import PerYear
from dpref.functions import Function, PastPolynomial, Polynomial, Table
from dpref.models.yearly import METHODS, AfterEffect, MultiYear, YearlyEnterprise
from dpref.oracle.cases.drafts.drawing import HALF, ONE, Drawing

SPLITS = 4000  # at most this many ways through all the years but the last


def yearly(d: Drawing, past: bool) -> MultiYear | AfterEffect:
    domain, convex = d.domain, d.has("convex")
    named = [m for m in METHODS if m in domain.tags]
    allowed = named or [m for m in METHODS if m not in domain.skip] or list(METHODS)
    method = "discrete" if past else "continuous" if convex and not named else d.one(*allowed)
    size = (
        d.enterprises(3, 4) if domain.enterprises or "single" in domain.tags else d.one(2, 1, 2, 3)
    )
    vast = convex and method == "discrete" and not domain.budget
    steps = d.one(1000, 1024, 2500) if vast else d.steps(4, 12)
    given = d.options(steps)
    tables = not convex and (bool(domain.incomes) or d.has("tables"))
    keep = not convex and method != "interpolated" and d.has("keep")
    curved = convex or (method != "continuous" and not domain.incomes and d.has("nonlinear"))
    reinvest, varying = not convex and d.has("reinvest"), d.has("yearly")
    if method == "continuous":
        given |= {"step": ONE, "budget": steps}
        if tables or keep:
            size, given["spend"] = 2, "all"
    step = exact(given["step"])
    if method == "interpolated":
        given |= {"spend": "all", "budget": steps * step}
    ways = count_splits(size, given["spend"] == "at-most", steps, HALF * (past or reinvest))
    years = d.dice.roll(3, 5) if vast else d.dice.roll(1, 3)
    while years > 1 and ways**years > SPLITS and method == "discrete" and not vast:
        years -= 1

    def share() -> Fraction:
        return (
            Fraction(d.dice.roll(0, 1))
            if "decimals" in domain.skip
            else Fraction(d.dice.roll(0, 4), 4)
        )

    # Reinvested incomes become funds, and must stay small or the splits would be too many.
    gain = share if reinvest else d.gains(d.dice)
    sign = 1 if given["goal"] == "max" else -1

    def function(value: Callable[[], Fraction], income: bool, with_past: bool = past) -> Function:
        if tables and ((income and domain.incomes) or d.one(True, False)):
            ys = [value() for _ in range(d.dice.roll(1, 4))]
            unit, width = 1 if income and not reinvest else step, max(2, -(-steps // 4)) * step
            ys = sorted(ys) if "falling" in domain.skip else ys
            return Table([(0, 0), *((j * width, y * unit) for j, y in enumerate(ys, 1))])
        square = sign * abs(value()) if convex else value()
        rest = [square / (4 * max(step, ONE))] * (curved and income)
        if with_past:
            return PastPolynomial([[0], [value(), value() / (8 * max(step, ONE))], *rest])
        return Polynomial([0, value(), *rest])

    def entry(value: Callable[[], Fraction], income: bool) -> PerYear[Function]:
        if varying and d.one(True, False):
            return tuple(function(value, income) for _ in range(years))
        return function(value, income)

    given |= {
        "years": years,
        "enterprises": [
            YearlyEnterprise(entry(gain, True), entry(share, False)) for _ in range(size)
        ],
        "reinvest": d.one(HALF, ONE / 4) if reinvest else 0,
        "keep": d.one(ONE, HALF, ONE / 4) * step if keep else 0,
        "discount": d.one(HALF, ONE * 9 / 10, ONE / 4) if d.has("discount") else 1,
        "final": function(gain, True, with_past=False) if d.has("final") else None,
    }
    return AfterEffect(**given) if past else MultiYear(method=method, **given)
