"""Recipes for `discount`, `final` and convex incomes, which are sent only on request."""

from collections.abc import Iterator
from fractions import Fraction
from functools import partial

from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.economies import HALF, QUARTER, economy
from tests.recipes.recipe import Data, Family, Recipe

KINDS = ("discrete", "interpolated", "continuous", "after-effect")


def _timed(
    d: RandomSource, kind: str, discounted: bool = False, sale: str = "", **options: object
) -> Data:
    sales = {
        "line": {"polynomial": [0, d.randint(2, 12)]},
        "constant": {"polynomial": [d.randint(3, 9), d.randint(-3, 3)]},
        "table": {"table": [[0, 0], [1, d.randint(5, 20)], [16, d.randint(5, 40)]]},
        "short": {"table": [[1, d.randint(0, 9)], [2, d.randint(0, 9)]]},
    }
    keys = {"final": sales[sale]} if sale else {}
    keys |= {"discount": d.choice(HALF, 3 * QUARTER, Fraction(9, 10))} if discounted else {}
    return economy(d, kind, **options) | keys


def _convex(
    d: RandomSource, method: str, budget: int, n: int = 2, curve: int = 1, **keys: object
) -> Data:
    def enterprise() -> Data:
        income = [0, d.randint(1, 9), *[curve * d.randint(1, 4) * QUARTER**3] * bool(curve)]
        back = [0, d.randint(1, 7) * HALF * QUARTER]
        return {"income": {"polynomial": income}, "returned": {"polynomial": back}}

    data = {"model": "multi-year", "method": method, "budget": budget, "years": d.randint(3, 5)}
    return data | {"enterprises": [enterprise() for _ in range(n)]} | keys


def _discounts_and_sales(recipe: Family) -> Iterator[Recipe]:
    flat, unsold = {"discount": 1}, {"final": 0}
    yield recipe(
        "discount", "Discounting the first year, or none.", "discount", flat, 3, discounted=True
    )
    yield recipe(
        "discount-minimum", "Ignoring the goal.", "discount", flat, discounted=True, goal="min"
    )
    yield recipe(
        "discount-reinvest",
        "Reinvesting a share of the discounted income.",
        "discount reinvest",
        flat,
        discounted=True,
        reinvest=HALF,
        unit=QUARTER,
        span=(0, 6),
    )
    yield recipe("final", "Ignoring `final`.", "final", unsold, 3, sale="line")
    yield recipe("final-constant", "Dropping its constant term.", "final", unsold, sale="constant")
    yield recipe("final-table", "Misreading its table.", "final", unsold, sale="table")
    yield recipe(
        "discounted-final",
        "Not discounting `final`.",
        "discount final",
        flat,
        3,
        discounted=True,
        sale="line",
    )


def recipes() -> Iterator[Recipe]:
    for kind in KINDS:
        prefix = kind if kind == "after-effect" else f"multi-year/{kind}"
        recipe = Family(prefix, partial(_timed, kind=kind), 1)
        yield from _discounts_and_sales(recipe)
        if kind != "interpolated":
            yield recipe(
                "final-short", "Ending outside its table.", "final", {"final": 0}, sale="short"
            )
    for method, budget in (("continuous", 64), ("discrete", 2048)):
        recipe = Family(f"multi-year/{method}", partial(_convex, method=method, budget=budget), 3)
        yield recipe("convex", "Seeking the optimum inside, or trying every split.", "convex")
        yield recipe("convex-four", "Assuming two enterprises.", "convex", n=4)
        yield recipe("concave-costs", "Ignoring the goal.", "convex", curve=-1, goal="min")
    yield recipe("linear-vast", "Trying every split.", "convex", curve=0)
