"""Recipes whose totals land on, or beyond, the values that programmers use to mean "none"."""

from collections.abc import Iterator
from functools import partial

from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.economies import economy
from tests.recipes.recipe import Data, Recipe
from tests.recipes.staged import network
from tests.recipes.tables import table

PURPOSE = "A finite marker for no plan, or overflow."
MARKERS = {
    "1": 1,
    "999": 999,
    "9999": 9999,
    "int16": 2**15 - 1,
    "99999": 99999,
    "999999": 999999,
    "1e6": 10**6,
    "1e9": 10**9,
    "0x3f3f3f3f": 0x3F3F3F3F,
    "int32": 2**31 - 1,
    "2pow31": 2**31,
    "1e12": 10**12,
    "1e15": 10**15,
    "1e18": 10**18,
}
# Doubles hold small multiples of these exactly, so the totals are right however they are printed.
BEYOND = {"1e9": 10**9, "1e18": 10**18, "1e30": 2**100, "1e100": 2**333, "1e300": 2**1000}


def _on_marker(_: RandomSource, marker: int, goal: str) -> Data:
    """The optimum, and Z* at both steps of its plan, equal the marker."""
    worse = abs(marker) * (-1 if goal == "max" else 1)
    rows = [[0, worse], [marker + worse, marker]]
    return {
        "model": "allocation",
        "budget": 1,
        "goal": goal,
        "enterprises": [{"income": r} for r in rows],
    }


def _as_model(d: RandomSource, model: str, marker: int, goal: str) -> Data:
    """The same problem as a chain, or spelt out as transitions."""
    data = _on_marker(d, marker, goal)
    first, second = (enterprise["income"] for enterprise in data["enterprises"])
    if model == "chain":
        return data | {
            "model": model,
            "enterprises": [{"income": [first]}, {"income": [second, second[:1]]}],
        }
    steps = [
        [{"from": "1", "to": str(1 - x), "gain": gain} for x, gain in enumerate(first)],
        [{"from": str(x), "to": "0", "gain": gain} for x, gain in enumerate(second)],
    ]
    return {"model": model, "goal": goal, "start": ["1"], "steps": steps}


def _on_markers() -> Iterator[Recipe]:
    for name, size in MARKERS.items():
        for sign, goal, word in ((-1, "max", "minus"), (1, "min", "plus")):
            make = partial(_on_marker, marker=sign * size, goal=goal)
            yield Recipe(f"allocation/marker/{word}-{name}", PURPOSE, 1, make)
            for model in ("chain", "staged") if name in ("1", "int32") else ():
                other = partial(_as_model, model=model, marker=sign * size, goal=goal)
                yield Recipe(f"{model}/marker/{word}-{name}", PURPOSE, 1, other)


def _beyond_markers() -> Iterator[Recipe]:
    for name, unit in BEYOND.items():
        for sign, word in ((-1, "minus"), (1, "plus")):
            for goal in ("max", "min"):
                where = f"beyond/{goal}-{word}-{name}"
                given: Data = {"unit": sign * unit, "goal": goal}
                small: Data = {
                    "n": (2, 2),
                    "steps": (1, 1) if unit > 2**100 else (2, 3),
                    "cells": (5, 20),
                    "at_zero": True,
                }
                yield Recipe(f"allocation/{where}", PURPOSE, 1, partial(table, **small, **given))
                if unit > 2**100:
                    continue
                holes = partial(table, **small, holes=30, **given)
                yield Recipe(f"allocation/{where}-holes", PURPOSE, 1, holes, "holes")
                if (sign < 0) != (goal == "max") or unit == 10**18:
                    continue
                yield Recipe(
                    f"chain/{where}", PURPOSE, 1, partial(table, model="chain", **small, **given)
                )
                yield Recipe(
                    f"staged/{where}",
                    PURPOSE,
                    1,
                    partial(network, n=(2, 2), states="AB", gains=(5, 20), **given),
                )
                for kind in ("discrete", "interpolated", "continuous", "after-effect"):
                    prefix = kind if kind == "after-effect" else f"multi-year/{kind}"
                    years = partial(
                        economy, kind=kind, income="linear", years=(2, 2), gains=(5, 9), **given
                    )
                    yield Recipe(f"{prefix}/{where}", PURPOSE, 1, years)


def recipes() -> Iterator[Recipe]:
    yield from _on_markers()
    yield from _beyond_markers()
