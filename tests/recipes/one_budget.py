"""Recipes for `allocation` and `chain`."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data, Family, Recipe
from tests.recipes.tables import table

TENTH = Fraction(1, 10)


def _mixed(d: RandomSource, model: str) -> Data:
    product = d.chance(25)
    return table(
        d,
        model,
        n=(1, 5 if model == "allocation" else 4),
        steps=(1, 6 if model == "allocation" else 4),
        cells=(0, 9) if product else d.choice((0, 20), (-9, 9), (-20, 0), (0, 3)),
        unit=Fraction(d.choice(100, 100, 10, 1, 10**5), 100),
        at_zero=d.chance(50),
        holes=d.choice(0, 0, 20),
        spare=d.choice((0, 0), (-2, 2)),
        step=d.choice(1, 1, 5, 50, TENTH, Fraction(1, 4)),
        goal=d.choice("max", "min"),
        spend=d.choice("all", "at-most"),
        combine="product" if product else "sum",
    )


def _named(d: RandomSource, model: str) -> Data:
    data = table(d, model, n=(3, 3), name='A "quoted" name, {with: [brackets]}')
    for enterprise, name in zip(
        data["enterprises"], d.choice(("Z", "Ü", "Завод"), ("A", "A", "A")), strict=True
    ):
        enterprise["name"] = name
    return data


def _incomes(recipe: Family, many: int) -> Iterator[Recipe]:
    """Incomes of every sign and shape, under each goal and rule for spending."""
    yield recipe(
        "rising",
        "The recurrence itself, on rising incomes.",
        copies=many,
        rising=True,
        cells=(0, 9),
    )
    yield recipe("uneven", "Assuming rising or concave incomes; greed.", copies=many)
    yield recipe("no-budget", "Failing when there is nothing to share.", steps=(0, 0), at_zero=True)
    yield recipe("one-enterprise", "Failing with a single step.", n=(1, 1), cells=(-9, 9))
    yield recipe("all-zero", "Failing when no income is positive.", copies=1, cells=(0, 0))
    yield recipe("all-losses", "A maximum that starts at 0.", cells=(-20, -1), at_zero=True)
    yield recipe(
        "both-signs", "Dropping or clamping negative totals.", copies=many, cells=(-20, 20)
    )
    yield recipe("income-at-zero", "Dropping the income from nothing.", at_zero=True)
    yield recipe("must-spend", "Leaving funds that must be spent.", unlike={"spend": "at-most"})
    yield recipe(
        "left-unspent", "Spending funds better left.", unlike={"spend": "all"}, spend="at-most"
    )
    yield recipe(
        "minimum", "Ignoring the goal; a minimum that starts at 0.", goal="min", cells=(1, 20)
    )
    yield recipe(
        "minimum-at-most",
        "Taking the unspent maximum under min.",
        unlike={"spend": "all"},
        goal="min",
        spend="at-most",
        cells=(-9, 9),
    )


def _ties(recipe: Family) -> Iterator[Recipe]:
    """Several optimal plans."""
    yield recipe("ties", "Mixing tied plans, or miscounting them.", "ties", cells=(0, 2), n=(3, 4))
    yield recipe(
        "ties-in-tenths",
        "Letting rounding noise split a tie.",
        "ties",
        cells=(0, 4),
        unit=TENTH,
        rising=True,
        n=(3, 4),
    )
    yield recipe(
        "ties-at-most",
        "Counting a plan once for each amount left.",
        "ties",
        cells=(0, 2),
        spend="at-most",
    )


def _gaps(recipe: Family, many: int) -> Iterator[Recipe]:
    """Amounts that are not allowed, and tables that are not as long as the budget."""
    yield recipe(
        "holes",
        "Reading null as 0, or as the table's end.",
        "holes",
        copies=many,
        holes=35,
        cells=(-9, 20),
    )
    yield recipe(
        "holes-among-losses", "Reading null as 0.", "holes", holes=30, cells=(-20, -1), at_zero=True
    )
    yield recipe(
        "holes-at-most",
        "Reading off a plan when small amounts are forbidden.",
        "holes",
        holes=40,
        spend="at-most",
    )
    yield recipe(
        "short-tables",
        "Reading past a table's end.",
        "short",
        spare=(-3, 0),
        steps=(4, 6),
        cells=(-20, 5),
    )
    yield recipe(
        "long-tables", "Taking the budget from a table's length.", spare=(1, 3), rising=True
    )
    yield recipe(
        "room-for-all",
        "Failing when the budget exceeds all tables.",
        spare=(-7, -6),
        steps=(8, 8),
        n=(2, 3),
        spend="at-most",
    )


def _infeasible(recipe: Family) -> Iterator[Recipe]:
    """No plan at all."""
    yield recipe("infeasible", "Returning a plan where there is none.", "infeasible", holes=60)
    yield recipe(
        "infeasible-at-most",
        "Assuming that 0 is always allowed.",
        "infeasible",
        copies=2,
        holes=70,
        spend="at-most",
    )
    yield recipe(
        "infeasible-minimum",
        "Reporting the marker as a value.",
        "infeasible",
        copies=2,
        holes=60,
        goal="min",
    )
    yield recipe(
        "too-much-budget",
        "Spending less than all.",
        "infeasible",
        copies=2,
        spare=(-7, -6),
        steps=(8, 8),
        n=(2, 3),
    )


def _grids(recipe: Family) -> Iterator[Recipe]:
    """Steps other than 1."""
    yield recipe("step-of-fifty", "Answering in steps instead of amounts.", step=50)
    for steps in (3, 6, 7)[: recipe.copies]:
        yield recipe(
            f"{steps}-tenths",
            "Flooring budget / step in doubles.",
            copies=1,
            step=TENTH,
            steps=(steps, steps),
            rising=True,
            cells=(1, 9),
        )
    yield recipe(
        "off-grid",
        "Flooring a budget that must all be spent.",
        "infeasible",
        copies=2,
        odd=Fraction(1, 2),
        step=2,
    )
    yield recipe(
        "off-grid-at-most",
        "Rounding the budget up.",
        odd=Fraction(3, 4),
        step=Fraction(2),
        spare=(1, 1),
        rising=True,
        spend="at-most",
    )


def _products(recipe: Family) -> Iterator[Recipe]:
    """Incomes that multiply."""
    product: Data = {"combine": "product", "unit": TENTH, "cells": (1, 9)}
    yield recipe("product", "Adding factors, or starting a product at 0.", **product)
    yield recipe("product-minimum", "Ignoring the goal in a product.", goal="min", **product)
    yield recipe(
        "product-holes", "Multiplying by a marker.", "holes", holes=30, goal="min", **product
    )
    yield recipe(
        "zero-factor",
        "Logarithms of 0; ties after a zero factor.",
        "zero-factor ties",
        combine="product",
        cells=(0, 3),
        goal="min",
        n=(3, 4),
    )
    yield recipe(
        "zero-product",
        "Taking a product of 0 for no plan.",
        "zero-factor",
        copies=2,
        combine="product",
        cells=(0, 0),
        holes=20,
    )


def _precision(recipe: Family) -> Iterator[Recipe]:
    """Numbers that need many digits."""
    for digits in (1, 2, 3, 5, 7, 10)[: 2 * recipe.copies]:
        yield recipe(
            f"{digits}-decimals",
            "Rounding incomes or the value.",
            copies=1,
            unit=TENTH**digits,
            cells=(0, 10 ** (digits + 1)),
        )
    for digits in (10, 15, 40)[: recipe.copies]:
        yield recipe(f"tiny-1e-{digits}", "An absolute epsilon.", copies=2, unit=TENTH**digits)
    for digits in (4, 7, 9)[: recipe.copies]:
        yield recipe(
            f"runner-up-1e-{digits}",
            "A coarse epsilon; single precision.",
            base=1,
            unit=TENTH**digits,
            cells=(0, 2),
            n=(2, 3),
        )
    yield recipe("past-24-bits", "Single precision.", base=2**27, cells=(0, 3))
    yield recipe("past-53-bits", "Doubles.", "exact", base=2**53, cells=(0, 3))
    yield recipe("past-64-bits", "64-bit integers.", "exact", base=2**64, cells=(-3, 3))
    yield recipe(
        "thirds",
        "Decimals in place of fractions.",
        "exact",
        unit=Fraction(1, 21),
        step=Fraction(1, 3),
    )
    yield recipe(
        "runner-up-1e-40",
        "Decimals of fixed precision.",
        "exact",
        copies=2,
        base=1,
        unit=TENTH**40,
        cells=(0, 3),
    )


def recipes() -> Iterator[Recipe]:
    for model, many, few in (("allocation", 6, 3), ("chain", 4, 2)):
        recipe = Family(model, partial(table, model=model), few)
        yield from _incomes(recipe, many)
        yield from _gaps(recipe, many)
        for group in (_ties, _infeasible, _grids, _products, _precision):
            yield from group(recipe)
        yield Recipe(f"{model}/names", "Tripping over names.", few, partial(_named, model=model))
        yield Recipe(
            f"{model}/mixed",
            "Options that fail only together.",
            5 * many,
            partial(_mixed, model=model),
        )
