"""Recipes for `allocation` and `chain`."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial
from typing import Any

from tests.recipes.recipe import Data, Dice, Recipe
from tests.recipes.tables import table

TENTH = Fraction(1, 10)


def _mixed(d: Dice, model: str) -> Data:
    product = d.chance(25)
    return table(
        d,
        model,
        n=(1, 5 if model == "allocation" else 4),
        steps=(1, 6 if model == "allocation" else 4),
        cells=(0, 9) if product else d.one((0, 20), (-9, 9), (-20, 0), (0, 3)),
        unit=Fraction(d.one(100, 100, 10, 1, 10**5), 100),
        at_zero=d.chance(50),
        holes=d.one(0, 0, 20),
        spare=d.one((0, 0), (-2, 2)),
        step=d.one(1, 1, 5, 50, TENTH, Fraction(1, 4)),
        goal=d.one("max", "min"),
        spend=d.one("all", "at-most"),
        combine="product" if product else "sum",
    )


def _named(d: Dice, model: str) -> Data:
    data = table(d, model, n=(3, 3), name='A "quoted" name, {with: [brackets]}')
    for enterprise, name in zip(
        data["enterprises"], d.one(("Z", "Ü", "Завод"), ("A", "A", "A")), strict=True
    ):
        enterprise["name"] = name
    return data


def _both(model: str, many: int, few: int) -> Iterator[Recipe]:
    def recipe(
        name: str,
        purpose: str,
        copies: int,
        tags: str = "",
        unlike: Data | None = None,
        **options: Any,
    ) -> Recipe:
        return Recipe(
            f"{model}/{name}", purpose, copies, partial(table, model=model, **options), tags, unlike
        )

    product: Data = {"combine": "product", "unit": TENTH, "cells": (1, 9)}
    yield recipe(
        "rising", "The recurrence itself, on rising incomes.", many, rising=True, cells=(0, 9)
    )
    yield recipe("uneven", "Assuming rising or concave incomes; greed.", many)
    yield recipe(
        "no-budget", "Failing when there is nothing to share.", few, steps=(0, 0), at_zero=True
    )
    yield recipe("one-enterprise", "Failing with a single step.", few, n=(1, 1), cells=(-9, 9))
    yield recipe("all-zero", "Failing when no income is positive.", 1, cells=(0, 0))
    yield recipe("all-losses", "A maximum that starts at 0.", few, cells=(-20, -1), at_zero=True)
    yield recipe("both-signs", "Dropping or clamping negative totals.", many, cells=(-20, 20))
    yield recipe("income-at-zero", "Dropping the income from nothing.", few, at_zero=True)
    yield recipe(
        "must-spend", "Leaving funds that must be spent.", few, unlike={"spend": "at-most"}
    )
    yield recipe(
        "left-unspent", "Spending funds better left.", few, unlike={"spend": "all"}, spend="at-most"
    )
    yield recipe(
        "minimum", "Ignoring the goal; a minimum that starts at 0.", few, goal="min", cells=(1, 20)
    )
    yield recipe(
        "minimum-at-most",
        "Taking the unspent maximum under min.",
        few,
        unlike={"spend": "all"},
        goal="min",
        spend="at-most",
        cells=(-9, 9),
    )
    yield recipe(
        "ties", "Mixing tied plans, or miscounting them.", few, "ties", cells=(0, 2), n=(3, 4)
    )
    yield recipe(
        "ties-in-tenths",
        "Letting rounding noise split a tie.",
        few,
        "ties",
        cells=(0, 4),
        unit=TENTH,
        rising=True,
        n=(3, 4),
    )
    yield recipe(
        "ties-at-most",
        "Counting a plan once for each amount left.",
        few,
        "ties",
        cells=(0, 2),
        spend="at-most",
    )
    yield recipe(
        "holes",
        "Reading null as 0, or as the table's end.",
        many,
        "holes",
        holes=35,
        cells=(-9, 20),
    )
    yield recipe(
        "holes-among-losses",
        "Reading null as 0.",
        few,
        "holes",
        holes=30,
        cells=(-20, -1),
        at_zero=True,
    )
    yield recipe(
        "holes-at-most",
        "Reading off a plan when small amounts are forbidden.",
        few,
        "holes",
        holes=40,
        spend="at-most",
    )
    yield recipe(
        "short-tables",
        "Reading past a table's end.",
        few,
        "short",
        spare=(-3, 0),
        steps=(4, 6),
        cells=(-20, 5),
    )
    yield recipe(
        "long-tables", "Taking the budget from a table's length.", few, spare=(1, 3), rising=True
    )
    yield recipe(
        "room-for-all",
        "Failing when the budget exceeds all tables.",
        few,
        spare=(-7, -6),
        steps=(8, 8),
        n=(2, 3),
        spend="at-most",
    )
    yield recipe("infeasible", "Returning a plan where there is none.", few, "infeasible", holes=60)
    yield recipe(
        "infeasible-at-most",
        "Assuming that 0 is always allowed.",
        2,
        "infeasible",
        holes=70,
        spend="at-most",
    )
    yield recipe(
        "infeasible-minimum",
        "Reporting the marker as a value.",
        2,
        "infeasible",
        holes=60,
        goal="min",
    )
    yield recipe(
        "too-much-budget",
        "Spending less than all.",
        2,
        "infeasible",
        spare=(-7, -6),
        steps=(8, 8),
        n=(2, 3),
    )
    yield recipe("step-of-fifty", "Answering in steps instead of amounts.", few, step=50)
    for steps in (3, 6, 7)[:few]:
        yield recipe(
            f"{steps}-tenths",
            "Flooring budget / step in doubles.",
            1,
            step=TENTH,
            steps=(steps, steps),
            rising=True,
            cells=(1, 9),
        )
    yield recipe(
        "off-grid",
        "Flooring a budget that must all be spent.",
        2,
        "infeasible",
        odd=Fraction(1, 2),
        step=2,
    )
    yield recipe(
        "off-grid-at-most",
        "Rounding the budget up.",
        few,
        odd=Fraction(3, 4),
        step=Fraction(2),
        spare=(1, 1),
        rising=True,
        spend="at-most",
    )
    yield recipe("product", "Adding factors, or starting a product at 0.", few, **product)
    yield recipe("product-minimum", "Ignoring the goal in a product.", few, goal="min", **product)
    yield recipe(
        "product-holes", "Multiplying by a marker.", few, "holes", holes=30, goal="min", **product
    )
    yield recipe(
        "zero-factor",
        "Logarithms of 0; ties after a zero factor.",
        few,
        "zero-factor ties",
        combine="product",
        cells=(0, 3),
        goal="min",
        n=(3, 4),
    )
    yield recipe(
        "zero-product",
        "Taking a product of 0 for no plan.",
        2,
        "zero-factor",
        combine="product",
        cells=(0, 0),
        holes=20,
    )
    for digits in (1, 2, 3, 5, 7, 10)[: 2 * few]:
        yield recipe(
            f"{digits}-decimals",
            "Rounding incomes or the value.",
            1,
            unit=TENTH**digits,
            cells=(0, 10 ** (digits + 1)),
        )
    for digits in (10, 15, 40)[:few]:
        yield recipe(f"tiny-1e-{digits}", "An absolute epsilon.", 2, unit=TENTH**digits)
    for digits in (4, 7, 9)[:few]:
        yield recipe(
            f"runner-up-1e-{digits}",
            "A coarse epsilon; single precision.",
            few,
            base=1,
            unit=TENTH**digits,
            cells=(0, 2),
            n=(2, 3),
        )
    yield recipe("past-24-bits", "Single precision.", few, base=2**27, cells=(0, 3))
    yield recipe("past-53-bits", "Doubles.", few, "exact", base=2**53, cells=(0, 3))
    yield recipe("past-64-bits", "64-bit integers.", few, "exact", base=2**64, cells=(-3, 3))
    yield recipe(
        "thirds",
        "Decimals in place of fractions.",
        few,
        "exact",
        unit=Fraction(1, 21),
        step=Fraction(1, 3),
    )
    yield recipe(
        "runner-up-1e-40",
        "Decimals of fixed precision.",
        2,
        "exact",
        base=1,
        unit=TENTH**40,
        cells=(0, 3),
    )
    yield Recipe(f"{model}/names", "Tripping over names.", few, partial(_named, model=model))
    yield Recipe(
        f"{model}/mixed", "Options that fail only together.", 5 * many, partial(_mixed, model=model)
    )


def recipes() -> Iterator[Recipe]:
    yield from _both("allocation", 6, 3)
    yield from _both("chain", 4, 2)
