"""Recipes for `multi-year`, under each method, and for `after-effect`."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.economies import HALF, QUARTER, economy
from tests.recipes.recipe import Data, Family, Recipe

TENTH = Fraction(1, 10)


def _mixed(d: RandomSource, kind: str) -> Data:
    reinvest, tables = d.choice(0, 0, QUARTER), d.chance(40)
    keep = 0 if kind == "interpolated" else d.choice(0, 0, HALF)
    fixed = kind == "continuous" and (tables or keep)
    return economy(
        d,
        kind,
        n=(2, 2) if fixed else (1, 3),
        years=(1, 3),
        steps=(1, 3),
        income="table" if tables else "",
        gains=d.choice((1, 9), (-4, 6)),
        unit=QUARTER if reinvest else TENTH ** d.randint(0, 1),
        yearly=d.chance(30),
        goal=d.choice("max", "max", "min"),
        spend="all" if fixed or kind == "interpolated" else d.choice("all", "at-most"),
        reinvest=reinvest,
        keep=keep,
    )


def _peaked(d: RandomSource) -> Data:
    """The second year pays best at certain funds, which only an odd split of the first leaves."""

    def enterprise(quarters: int) -> Data:
        peak = {"table": [[0, 0], [d.randint(1, 2), d.randint(10, 20)], [7, -d.randint(10, 40)]]}
        first = {"polynomial": [0, d.randint(1, 4)]}
        return {"income": [first, peak], "returned": {"polynomial": [0, quarters * QUARTER]}}

    shares = (d.randint(1, 2), d.randint(5, 7))[:: d.choice(1, -1)]
    data = {"model": "multi-year", "method": "continuous", "budget": d.randint(2, 4), "years": 2}
    return data | {"enterprises": [*map(enterprise, shares)]}


def _sizes_and_goals(recipe: Family) -> Iterator[Recipe]:
    """The plain recurrence, at each size and under each goal."""
    yield recipe("plain", "The recurrence itself; greed.", copies=2 * recipe.copies, years=(3, 3))
    yield recipe("tenths", "Rounding the funds.", share=TENTH, shares=(2, 9), unit=TENTH, step=50)
    yield recipe("one-year", "Failing with a single step.", copies=1, years=(1, 1))
    yield recipe("no-budget", "Failing when there is nothing to share.", copies=1, steps=(0, 0))
    yield recipe("one-enterprise", "Assuming two enterprises.", copies=1, n=(1, 1))
    yield recipe("three-enterprises", "Assuming two enterprises.", n=(3, 3), steps=(2, 3))
    yield recipe(
        "six-enterprises",
        "Assuming few enterprises.",
        copies=1,
        n=(6, 6),
        steps=(2, 2),
        years=(2, 2),
    )
    yield recipe("minimum", "Ignoring the goal.", goal="min")
    yield recipe("all-losses", "A maximum that starts at 0.", gains=(-9, -1))


def _funds(recipe: Family) -> Iterator[Recipe]:
    """How the funds change from year to year."""
    plain = {"reinvest": 0}
    yield recipe(
        "growing-funds",
        "Tabulating only up to the budget.",
        shares=(3, 7),
        steps=(2, 2),
        span=(0, 8),
    )
    yield recipe("yearly", "Using one year's functions for all.", "yearly", yearly=True)
    yield recipe(
        "reinvest",
        "Ignoring reinvestment, or deducting it from income.",
        unlike=plain,
        reinvest=HALF,
        unit=QUARTER,
        span=(0, 6),
    )
    yield recipe(
        "reinvest-yearly",
        "Using one year's share for all.",
        unlike=plain,
        reinvest=HALF,
        unit=QUARTER,
        yearly=True,
        years=(3, 3),
        steps=(2, 2),
        span=(0, 6),
    )
    yield recipe("negative-funds", "Allowing a split that leaves negative funds.", shares=(-3, 3))


def _functions(recipe: Family) -> Iterator[Recipe]:
    """Tables, constant terms and precision."""
    yield recipe(
        "tables", "Misreading a table between its points.", income="table", returned="table"
    )
    yield recipe(
        "short-tables", "Reading past a table's end.", income="table", span=(0, 3), steps=(4, 5)
    )
    yield recipe(
        "late-tables",
        "Reading before a table's start.",
        income="table",
        span=(1, 5),
        steps=(3, 5),
        shares=(2, 4),
    )
    yield recipe(
        "constant-terms",
        "Dropping what is earned or returned from nothing.",
        income="affine",
        returned="affine",
        shares=(0, 3),
    )
    yield recipe(
        "infeasible",
        "Returning a plan where there is none.",
        "infeasible",
        income="table",
        span=(1, 2),
        shares=(1, 2),
    )
    yield recipe(
        "thirds", "Decimals in place of fractions.", "exact", share=Fraction(1, 3), shares=(1, 2)
    )
    yield recipe("tiny-1e-15", "An absolute epsilon.", copies=1, unit=TENTH**15)


def _idle_and_kept(recipe: Family) -> Iterator[Recipe]:
    """Funds that are not shared out."""
    yield recipe(
        "idle-funds",
        "Losing idle funds, or never leaving any.",
        unlike={"spend": "all"},
        spend="at-most",
        yearly=True,
        gains=(-3, 9),
    )
    yield recipe("keep", "Ignoring the funds to keep.", unlike={"keep": 0}, keep=1)
    yield recipe("keep-too-much", "Ignoring the funds to keep.", "infeasible", copies=1, keep=9)


def _curved(recipe: Family) -> Iterator[Recipe]:
    """Polynomials of higher degrees."""
    yield recipe("cubic", "Assuming a low degree.", copies=1, income="cubic")
    yield recipe("curved-returns", "Assuming linear returns.", returned="quadratic", years=(2, 2))


def _on_the_grid(recipe: Family) -> Iterator[Recipe]:
    """The splits of the discrete method."""
    yield recipe(
        "keep-after-growth",
        "Demanding the funds to keep before the end.",
        keep=3,
        steps=(1, 1),
        shares=(4, 8),
        years=(2, 2),
    )
    yield recipe("ten-steps", "Assuming small amounts.", copies=1, steps=(10, 10), years=(2, 2))
    yield recipe(
        "off-grid",
        "Giving the remainder always to the same enterprise.",
        odd=HALF,
        step=2,
        n=(2, 3),
        years=(1, 2),
    )
    yield recipe(
        "off-grid-idle",
        "Leaving an odd amount idle.",
        odd=HALF,
        spend="at-most",
        gains=(-2, 6),
        years=(1, 2),
    )
    yield recipe(
        "keep-exactly",
        "Demanding more than the funds to keep.",
        unlike={"keep": 1 + QUARTER**9},
        keep=1,
        shares=(1, 2),
        share=HALF,
    )
    yield recipe(
        "ties", "Counting a split twice.", "ties", gains=(1, 2), income="linear", shares=(2, 3)
    )
    yield recipe(
        "five-years", "Summing the past wrongly; assuming few years.", years=(5, 5), steps=(2, 2)
    )


def _long(recipe: Family) -> Iterator[Recipe]:
    """Many steps, many years and many digits."""
    yield recipe(
        "runner-up-1e-9",
        "A coarse epsilon.",
        "close",
        copies=1,
        income="linear",
        gains=(10**9, 10**9 + 2),
        unit=TENTH**9,
        shares=(4, 4),
        years=(2, 2),
    )
    yield recipe(
        "300-steps",
        "Narrow integers for amounts.",
        copies=1,
        years=(1, 1),
        steps=(300, 300),
        income="linear",
    )
    yield recipe(
        "30-years", "Listing every plan.", copies=1, years=(30, 30), shares=(4, 4), yearly=True
    )
    yield recipe(
        "1500-years",
        "Recursion that overflows the stack.",
        "large",
        copies=1,
        years=(1500, 1500),
        steps=(1, 1),
        shares=(4, 4),
        gains=(1, 99),
    )


def _continuous(recipe: Family) -> Iterator[Recipe]:
    """Optima that no grid holds."""
    yield recipe(
        "25-years", "Assuming few years.", copies=1, years=(25, 25), share=TENTH, shares=(5, 9)
    )
    yield Recipe(
        f"{recipe.prefix}/off-the-grid",
        "Trying only a grid of amounts.",
        2 * recipe.copies,
        _peaked,
        unlike={"method": "discrete"},
    )
    yield recipe(
        "tables-keep", "Ignoring the funds to keep.", unlike={"keep": 0}, income="table", keep=1
    )


def _interpolated(recipe: Family) -> Iterator[Recipe]:
    """The estimate is not the optimum."""
    yield recipe(
        "estimate",
        "Reporting an exact optimum for the estimate.",
        unlike={"method": "discrete"},
        copies=2 * recipe.copies,
        years=(3, 3),
    )


_GROUPS = {
    "discrete": (_idle_and_kept, _curved, _on_the_grid, _long),
    "interpolated": (_curved, _interpolated),
    "continuous": (_idle_and_kept, _continuous),
    "after-effect": (_idle_and_kept, _curved, _on_the_grid),
}


def recipes() -> Iterator[Recipe]:
    for kind, groups in _GROUPS.items():
        prefix = kind if kind == "after-effect" else f"multi-year/{kind}"
        recipe = Family(prefix, partial(economy, kind=kind), 3 if kind == "discrete" else 2)
        for group in (_sizes_and_goals, _funds, _functions, *groups):
            yield from group(recipe)
        yield Recipe(
            f"{prefix}/mixed",
            "Options that fail only together.",
            4 * recipe.copies,
            partial(_mixed, kind=kind),
        )
