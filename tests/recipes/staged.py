"""Recipes for `staged`."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any

from dpref.exact import Number
from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data, Family, Recipe

TENTH = Fraction(1, 10)


def network(
    d: RandomSource,
    *,
    n: tuple[int, int] = (2, 4),
    states: Sequence[str] = "ABC",
    gains: tuple[int, int] = (0, 20),
    unit: Number = 1,
    base: Number = 0,
    density: int = 70,
    starts: int = 1,
    ends: int | None = None,
    **keys: Any,
) -> Data:
    """A random network, in which the same names recur at every step, listed in no order."""

    def step(sources: Sequence[str], targets: Sequence[str]) -> list[Data]:
        pairs = sorted(
            (d.randint(0, 99), a, b) for a in sources for b in targets if d.chance(density)
        )
        return [{"from": a, "to": b, "gain": base + unit * d.randint(*gains)} for _, a, b in pairs]

    layers = [states[: starts + d.randint(0, 1)], *[states] * d.randint(*n)]
    end = {} if ends is None else {"end": list(states[len(states) - ends :])}
    steps = [step(*pair) for pair in pairwise(layers)]
    return {"model": "staged", "start": list(states[:starts]), "steps": steps, **end, **keys}


def _mixed(d: RandomSource) -> Data:
    product = d.chance(25)
    return network(
        d,
        n=(1, 3),
        gains=(0, 9) if product else d.choice((0, 20), (-9, 9), (0, 2)),
        unit=TENTH ** d.randint(0, 1),
        starts=d.randint(1, 3),
        ends=d.choice(None, 1, 2),
        goal=d.choice("max", "min"),
        combine="product" if product else "sum",
    )


def _routes(recipe: Family) -> Iterator[Recipe]:
    """Where a route may start, go and end."""
    yield recipe("longest", "The recurrence itself; greed.", copies=3)
    yield recipe("shortest", "Ignoring the goal.", copies=3, goal="min", ends=1)
    yield recipe("one-step", "Failing with a single step.", n=(1, 1))
    yield recipe("all-losses", "A maximum that starts at 0.", gains=(-20, -1))
    yield recipe(
        "both-signs", "Dijkstra's method on negative gains.", copies=3, gains=(-20, 20), goal="min"
    )
    yield recipe(
        "starts", "Using only the first start.", copies=3, unlike={"start": ["A"]}, starts=3
    )
    yield recipe("not-a-start", "Starting anywhere.", unlike={"start": ["A", "B"]})
    yield recipe("end", "Ending anywhere.", copies=3, unlike={"end": None}, ends=1)
    yield recipe("ends", "Using only one end.", unlike={"end": ["B"]}, ends=2)
    yield recipe(
        "dead-ends", "Scoring a dead end as 0.", copies=4, density=35, gains=(-9, 9), states="ABCD"
    )
    yield recipe(
        "infeasible",
        "Returning a plan where there is none.",
        "infeasible",
        copies=3,
        density=30,
        ends=1,
    )
    yield recipe(
        "no-end",
        "Taking an empty end for any end.",
        "infeasible",
        copies=1,
        ends=0,
        n=(1, 1),
        density=100,
    )
    yield recipe(
        "empty-step", "Failing on a step with no transition.", "infeasible", copies=1, density=0
    )


def _numbers_and_names(recipe: Family) -> Iterator[Recipe]:
    """Ties, products, odd names, sizes and precision."""
    yield recipe(
        "ties", "Miscounting tied plans across starts.", "ties", copies=3, gains=(0, 1), starts=2
    )
    yield recipe("product", "Adding factors.", combine="product", unit=TENTH, gains=(1, 9))
    yield recipe(
        "zero-factor",
        "Ties after a zero factor.",
        "zero-factor ties",
        combine="product",
        gains=(0, 3),
        goal="min",
    )
    yield recipe(
        "numeric-names", "Reading names as numbers.", states=("10", "9", "09", "1e1"), n=(2, 2)
    )
    yield recipe(
        "odd-names",
        "Tripping over names.",
        copies=3,
        states=("", "a b", "A B", 'é"', "__proto__"),
        n=(2, 2),
        density=50,
    )
    yield recipe("runner-up-1e-9", "A coarse epsilon.", base=1, unit=TENTH**9, gains=(0, 2))
    yield recipe("tiny-1e-15", "An absolute epsilon.", copies=1, unit=TENTH**15)
    yield recipe("30-steps", "Listing every plan.", copies=1, n=(30, 30), states="AB", density=100)
    yield recipe(
        "70-states",
        "Arrays of fixed size.",
        copies=1,
        n=(2, 2),
        states=[f"s{i}" for i in range(70)],
        starts=70,
        density=1,
        gains=(0, 99),
    )
    yield recipe("past-53-bits", "Doubles.", "exact", base=2**53, gains=(0, 3))


def recipes() -> Iterator[Recipe]:
    recipe = Family("staged", network, 2)
    yield from _routes(recipe)
    yield from _numbers_and_names(recipe)
    yield Recipe("staged/mixed", "Options that fail only together.", 14, _mixed)
