"""Check the cells of Z* that an answer submits."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterator
from fractions import Fraction
from functools import cache

from dpref.coordinates import numbers
from dpref.engine.formulation import Formulation
from dpref.exact import Number, shown
from dpref.files.answers import Cell, Double
from dpref.oracle.judge import doubles
from dpref.oracle.judge.scales import widest_scale
from dpref.oracle.judge.verdicts import Verdict
from dpref.report.document import figure


def wrong_cells(
    model: Formulation, cells: tuple[Cell, ...], scale: Number, tolerance: Fraction
) -> Iterator[Verdict]:
    @cache
    def tabulated(k: int) -> list[Hashable]:
        return sorted(model.states(k), key=numbers)

    def meant(k: int, state: Hashable) -> list[Hashable]:
        """A state spelt in doubles is the tabulated state next to it, or else the grid point.
        Where there is no grid, that is 0."""
        if not doubles.has_doubles(state):
            return [state]
        slack, funds = doubles.funds_slack(model, state, tolerance), numbers(state)[0]
        low = bisect_left(tabulated(k), funds - slack, key=lambda s: numbers(s)[0])
        high = bisect_right(tabulated(k), funds + slack, key=lambda s: numbers(s)[0])
        step = model.grid
        point = tuple(round(x / step) * step if step else Fraction(0) for x in numbers(state))
        return (
            doubles.readings(state, tabulated(k)[low:high], slack)
            or doubles.readings(state, [model.family.state_of(point)], slack)
            or [state]
        )

    for cell in sorted(cells, key=lambda cell: -cell.step):
        states = meant(cell.step, cell.state)
        verdicts = [_wrong_cell(model, cell, state, scale, tolerance) for state in states]
        if verdicts[0] and all(verdicts):
            yield verdicts[0]


def _wrong_cell(
    model: Formulation, cell: Cell, state: Hashable, scale: Number, tolerance: Fraction
) -> Verdict | None:
    k, claim = cell.step, cell.value
    right, hint = model.optima.z(k)(state), ""
    if claim is not None and right is not None:
        size = max(right, -right, scale if model.process.combine == "sum" else 0)
        if doubles.agrees(claim, right, tolerance * size) or (
            isinstance(claim, Double)
            and doubles.agrees(claim, right, tolerance * widest_scale(model, k, [state]))
        ):
            return None
        hint = doubles.rounding_hint(claim, right, size)
    elif claim is right:
        return None
    best = next(model.optima.optimal_controls(k, state), None) if k <= model.process.steps else None
    truly = "no plan leads on from there" if right is None else f"it is {shown(right)}"
    message = (
        f"Counting from the last step, the first wrong cell is Z*({k}, {figure(state)}): the "
        f"answer has {'null' if claim is None else shown(claim)}, but {truly}"
    )
    by = "" if best is None else f", by choosing {figure(best)}"
    return Verdict("wrong-table", f"{message}{by}.{hint}", k)
