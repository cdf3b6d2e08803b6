"""What the charts show: the plan, and Z* against the state where that is one number."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import groupby
from math import ceil
from typing import Literal, TypeAlias

from dpref.coordinates import numbers
from dpref.engine.continuous.optima import Convex, Linear, Piecewise
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import Words, labels
from dpref.engine.formulation import Formulation
from dpref.exact import Number
from dpref.report.columns import step_heading, step_name
from dpref.report.document import Chart, Series

Run: TypeAlias = list[tuple[Number, Number]]

MOST_POINTS = 120
MOST_CURVES = 6


def plan_chart(words: Words, moves: Sequence[SomeMove]) -> list[Chart]:
    """A bar for each step: the amounts that it gives out, or else its gain."""
    shown = moves[:MOST_POINTS]
    if words.funded:
        splits = (numbers(made.control) for made in shown)
        by_enterprise = zip(labels(words.control), zip(*splits, strict=True), strict=True)
        series = [Series(name, [list(enumerate(amounts))]) for name, amounts in by_enterprise]
    else:
        series = [Series(words.gain, [list(enumerate(made.gain for made in shown))])]
    title = "The plan" if len(shown) == len(moves) else f"The plan's first {len(shown)} steps"
    ticks = [step_name(words, made.step) for made in shown]
    return [Chart("bars", title, step_heading(words), series, ticks)]


def optimum_chart(model: Formulation, steps: Sequence[int]) -> list[Chart]:
    """A curve for each of a few steps. There is no chart unless the state is one number."""
    axis, *other_coordinates = labels(model.words.state)
    if other_coordinates or not model.words.numeric:
        return []
    stride = ceil(Fraction(len(steps), MOST_CURVES))
    curves = {k: _runs(model, k) for k in steps[::stride]}
    series = [Series(f"Z*({k})", runs) for k, runs in curves.items() if runs]
    if not series:
        return []
    at_points = model.method == "discrete" or isinstance(model.optima, Convex)
    kind: Literal["dots", "lines"] = "dots" if at_points else "lines"
    return [Chart(kind, f"Z* against {axis}", axis, series)]


def _runs(model: Formulation, k: int) -> list[Run]:
    """The points of Z*(k, ·), in runs that break where it has no value or jumps."""
    optima: object = model.optima
    if isinstance(optima, Piecewise):
        return [[(t, piece.at(t)) for t in (piece.start, piece.stop)] for piece in optima.curve(k)]
    states: Sequence[Hashable] = model.states(k)
    if isinstance(optima, Linear):
        states = [Fraction(0), *model.process.starts]
    stride = len(states) // MOST_POINTS + 1
    points = [(numbers(state)[0], model.optima.z(k)(state)) for state in states[::stride]]
    runs = groupby(points, key=lambda point: point[1] is None)
    return [[(x, y) for x, y in run if y is not None] for missing, run in runs if not missing]
