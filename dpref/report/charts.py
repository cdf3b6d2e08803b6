"""What the charts show: the plan, and Z* against the state where that is one number."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from math import ceil
from typing import Literal, TypeAlias

from dpref.coordinates import numbers
from dpref.engine.continuous.value_functions import Convex, Linear, Piecewise
from dpref.engine.families.family import SomeMove
from dpref.engine.families.words import Words, labels
from dpref.engine.formulation import Formulation
from dpref.exact import Number
from dpref.report.columns import step_heading, step_name
from dpref.report.document import Chart, Series
from dpref.report.view import Step, View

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


def optimum_chart(view: View, steps: Sequence[Step]) -> list[Chart]:
    """A curve for each of a few steps. There is no chart unless the state is one number."""
    model = view.model
    axis, *other_coordinates = labels(view.words.state)
    if other_coordinates or not view.words.numeric:
        return []
    in_order = sorted(steps, key=lambda step: view.number(step.k))
    stride = ceil(Fraction(len(steps), MOST_CURVES))
    curves = {view.optimum(step.k): _runs(model, step) for step in in_order[::stride]}
    series = [Series(name, runs) for name, runs in curves.items() if runs]
    if not series:
        return []
    at_points = model.method == "discrete" or isinstance(model.value_function, Convex)
    kind: Literal["dots", "lines"] = "dots" if at_points else "lines"
    return [Chart(kind, f"{view.symbol} against {axis}", axis, series)]


def _runs(model: Formulation, step: Step) -> list[Run]:
    """The points of Z*(k, ·), in runs that break where it has no value or jumps."""
    value_function: object = model.value_function
    if isinstance(value_function, Piecewise):
        return [[(t, s.at(t)) for t in (s.start, s.stop)] for s in value_function.curve(step.k)]
    states = (
        [Fraction(0), *model.process.starts] if isinstance(value_function, Linear) else step.states
    )
    stride = len(states) // MOST_POINTS + 1
    points = [
        (numbers(state)[0], model.value_function.z(step.k)(state)) for state in states[::stride]
    ]
    runs = groupby(points, key=lambda point: point[1] is None)
    return [[(x, y) for x, y in run if y is not None] for missing, run in runs if not missing]
