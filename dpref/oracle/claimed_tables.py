"""Check the cells of Z* that an answer submits."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from typing import Any

from dpref.bellman import optimal_value
from dpref.engine.formulation import Formulation, coordinates
from dpref.exact import Number, shown
from dpref.files.answers import Cell, Double
from dpref.oracle import doubles
from dpref.oracle.verdicts import Verdict
from dpref.report.document import figure


def wrong_cells(
    model: Formulation, cells: tuple[Cell, ...], scale: Number, tolerance: Fraction
) -> Iterator[Verdict]:
    @cache
    def tabulated(k: int) -> list[Any]:
        optimal_value(model.process, model.z)
        return sorted(model.states(k))

    def meant(k: int, state: Any) -> Any:
        """A state spelt in doubles is the tabulated state, or else the grid point, next to it."""
        if not any(isinstance(part, Double) for part in coordinates(state)):
            return state
        slack, funds = doubles.funds_slack(model, state, tolerance), coordinates(state)[0]
        low = bisect_left(tabulated(k), funds - slack, key=lambda s: coordinates(s)[0])
        high = bisect_right(tabulated(k), funds + slack, key=lambda s: coordinates(s)[0])
        near = tabulated(k)[low:high]
        if (found := doubles.nearest(state, near, slack)) is not state or not model.grid:
            return found
        point = tuple(round(x / model.grid) * model.grid for x in coordinates(state))
        return doubles.nearest(state, [point if isinstance(state, tuple) else point[0]], slack)

    for k, given, claim in sorted(cells, key=lambda cell: -cell.step):
        right = model.z(k)(state := meant(k, given))
        hint = ""
        if claim is not None and right is not None:
            size = max(right, -right, scale if model.process.combine == "sum" else 0)
            if doubles.agrees(claim, right, tolerance * size):
                continue
            hint = doubles.rounding_hint(claim, right, size)
        elif claim is right:
            continue
        best = model.optimal_controls(k, state) if k <= model.process.steps else ()
        truly = "no plan leads on from there" if right is None else f"it is {shown(right)}"
        message = (
            f"Counting from the last step, the first wrong cell is Z*({k}, {figure(state)}): the "
            f"answer has {'null' if claim is None else shown(claim)}, but {truly}"
        )
        by = f", by choosing {figure(best[0])}" if best else ""
        yield Verdict("wrong-table", f"{message}{by}.{hint}", k)
