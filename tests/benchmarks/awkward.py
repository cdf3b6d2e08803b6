"""Shapes on which a shortcut has little to gain, and must not lose much."""

from tests.benchmarks.commands import (
    DPREF,
    allocation,
    beside_the_equations,
    saved,
    solve,
    yearly,
)
from tests.benchmarks.timing import interleaved, row, table

CONCAVE = "2x - 0.01x^2"
SQUARES = {"table": [[f"{j}/1000", j * j] for j in range(2001)]}
SHORT = {"table": [[0, 0], [5, 9]]}
PROBLEMS = {
    "150 tied enterprises, a budget of 1": yearly(1, 1, [("x", "x")] * 150),
    "2,500 enterprises, a budget of 0": yearly(0, 1, [("x", "x")] * 2500),
    "A convex table of 2,001 points, over 3,000 years": yearly(2, 3000, [(SQUARES, "x")]),
    "One enterprise, over 5,000 years": yearly(1, 5000, [(CONCAVE, "x")]),
    "Short tables, a budget of 1,000,000": yearly(10**6, 2, [(SHORT, "x"), (CONCAVE, "x")]),
    "Every plan tied, over 60 years": yearly(1, 60, [("0", "0.5x"), ("0", "x")]),
    "`allocation`, 10,000 × 2": allocation([[0, 1, 3]] * 10_000),
    "`allocation`, one row of 100,000 with gaps": allocation([[0, None] * 50_000], spend="at-most"),
}


def beyond_the_equations():
    powers = [({"formula": f"{c}x^1.5", "digits": 9}, r) for c, r in ((1, "0.75x"), (2, "0.3x"))]
    convex = saved(**yearly(1200, 3, powers))
    gaps = saved(**allocation([[0, None] * 500] * 2000, budget=98_000))
    runs = {
        "`explain`, two convex tables of 1,201 points": ([*DPREF, "explain", convex], 0),
        "The same solved by `continuous`": (solve(convex, "--method", "continuous"), 0),
        "2,000 × 98,000 with gaps, all tied: a plan, but too many to count": (solve(gaps), 0),
    }
    table("Too large for the equations", "Seconds", "Peak MB")
    for name, (command, status) in runs.items():
        (timing,) = interleaved(command, status=status, seconds=4)
        row(name, timing.seconds, round(timing.megabytes))


def section():
    beside_the_equations("Awkward problem", PROBLEMS)
    beyond_the_equations()
