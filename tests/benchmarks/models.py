"""The other models and methods: what the shortcuts gain over the equations."""

import random

from tests.benchmarks.commands import beside_the_equations, example, rising, saved, solve, yearly
from tests.benchmarks.timing import interleaved, row, table


def of_each_model():
    rolls, four = random.Random(1), example("tables-three-years")
    chain = [{"income": [rising(rolls, 200 - p) for p in range(201)]} for _ in range(10)]
    problems = {
        "Problem 4 as in the source": four,
        "Problem 4, `interpolated`, step 1": four | {"step": 1},
        "Problem 4, `discrete`, step 5": four | {"method": "discrete", "step": 5},
        "Problem 4, `continuous`": four | {"method": "continuous"},
        "The `after-effect` example, step 4": example("after-effect") | {"step": 4},
        "`chain`, 10 × 200": {"model": "chain", "budget": 200, "enterprises": chain},
    }
    beside_the_equations("Problem", problems)


def convex():
    """The equations cannot take these at all."""
    table("A budget of 10,000 over 5 years", "Seconds")
    kinds = {
        "Three linear enterprises": [("8x", "0.7x"), ("5x", "0.9x"), ("6x", "0.85x")],
        "Two squares": [("x^2", "0.75x"), ("2x^2", "0.3x")],
        "Two linear ones that tie in two years": [
            (["0", "0", "0", "0", "x"], "2x"),
            (["0", "0", "0", "x", "x"], ["0", "0", "0", "x", "0"]),
        ],
    }
    for name, pairs in kinds.items():
        (timing,) = interleaved(solve(saved(**yearly(10_000, 5, pairs))), seconds=5)
        row(name, timing.seconds)


def section():
    of_each_model()
    convex()
