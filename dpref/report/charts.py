"""What the charts show: the plan, and Z* against funds where the state is one number."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from typing import Literal

from dpref.coordinates import numbers
from dpref.engine.continuous.optima import Convex, Linear, Piecewise
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import labels
from dpref.engine.formulation import Formulation
from dpref.exact import Number
from dpref.report.document import Chart, Series

MOST_POINTS = 120
MOST_CURVES = 6


def plan_chart(model: Formulation, moves: Sequence[SomeMove]) -> list[Chart]:
    words, shown = model.words, moves[:MOST_POINTS]
    amounts = [numbers(m.control) if words.numeric else (m.gain,) for m in shown]
    series = [
        Series(name, [[(k, split[i]) for k, split in enumerate(amounts)]])
        for i, name in enumerate(labels(words.control) if words.numeric else [words.gain])
    ]
    title = "The plan" if len(shown) == len(moves) else f"The plan's first {len(shown)} steps"
    ticks = words.step_names[: len(shown)] or [str(m.step) for m in shown]
    return [Chart("bars", title, "enterprise" if words.step_names else words.step, series, ticks)]


def optimum_chart(model: Formulation, steps: Sequence[int]) -> list[Chart]:
    if not model.words.numeric or isinstance(model.words.state, tuple):
        return []
    chosen = steps[:: -(-len(steps) // MOST_CURVES)]
    series = [Series(f"Z*({k})", runs) for k in chosen if (runs := _runs(model, k))]
    at_points = model.method == "discrete" or isinstance(model.optima, Convex)
    kind: Literal["dots", "lines"] = "dots" if at_points else "lines"
    return [Chart(kind, "Z* against funds", "funds", series)] if series else []


def _runs(model: Formulation, k: int) -> list[list[tuple[Number, Number]]]:
    """The points of Z*(k, ·), in runs that break where it has no value or jumps."""
    optima: object = model.optima
    if isinstance(optima, Piecewise):
        return [[(t, s.at(t)) for t in (s.start, s.stop)] for s in optima.curve(k)]
    states = [Fraction(0), *model.process.starts] if isinstance(optima, Linear) else model.states(k)
    points = [
        (numbers(s)[0], model.optima.z(k)(s)) for s in states[:: len(states) // MOST_POINTS + 1]
    ]
    runs = groupby(points, key=lambda point: point[1] is None)
    return [[(x, y) for x, y in run if y is not None] for missing, run in runs if not missing]
