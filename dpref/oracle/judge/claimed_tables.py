"""Check the cells of Z* that an answer submits."""

from bisect import bisect_left, bisect_right
from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction
from functools import cache, partial

from attrs import frozen

from dpref.coordinates import numbers
from dpref.engine.formulation import Formulation
from dpref.errors import InputError, OverLimit
from dpref.exact import Number, figure, shown
from dpref.files.answers import Cell
from dpref.oracle.judge import doubles
from dpref.oracle.judge.near_misses import rounding_hint
from dpref.oracle.judge.rounded_steps import reading_errors
from dpref.oracle.judge.scales import optimum_rounding, optimum_size
from dpref.oracle.judge.state_errors import StateErrors
from dpref.oracle.judge.tolerance import Margin, Tolerance
from dpref.oracle.judge.verdicts import Verdict

MOST_WIDENING = 1000  # times a cell's own size


@frozen(eq=False, repr=False)
class Mistake:
    """A wrong cell, the exact state that it is about, and the value that it should have."""

    cell: Cell
    state: Hashable
    right: Number | None
    hint: str = ""
    undefined: str = ""  # why Z* cannot be worked out there, if a formula fails

    @property
    def claimed(self) -> str:
        """The cell's value, for a message."""
        return "null" if self.cell.value is None else shown(self.cell.value)


def wrong_cells(
    model: Formulation, cells: Sequence[Cell], tolerance: Tolerance
) -> Iterator[Verdict]:
    """A verdict for each wrong cell."""
    return (_verdict(model, found) for found in mistakes(model, cells, tolerance))


def mistakes(model: Formulation, cells: Sequence[Cell], tolerance: Tolerance) -> Iterator[Mistake]:
    """The wrong cells, from the last step back, as the recursion fills them."""

    @cache
    def tabulated(k: int) -> list[Hashable]:
        return sorted(model.states(k), key=numbers)

    for cell in sorted(cells, key=lambda cell: -cell.step):
        meant = [cell.state]
        if doubles.has_doubles(cell.state):
            meant = _states_meant(model, cell.state, tabulated(cell.step), tolerance.share)
        faults = [_wrong_cell(model, cell, state, tolerance) for state in meant]
        if faults[0] and all(faults):
            yield faults[0]


def _states_meant(
    model: Formulation, given: Hashable, tabulated: list[Hashable], share: Fraction
) -> list[Hashable]:
    """A state spelt in doubles is the tabulated state next to it, or else the grid point.
    Where there is no grid, the only such point is 0."""
    slack = doubles.state_slack(model, given, share)
    first = numbers(given)[0]
    low = bisect_left(tabulated, first - slack, key=lambda state: numbers(state)[0])
    high = bisect_right(tabulated, first + slack, key=lambda state: numbers(state)[0])
    near = doubles.readings(given, tabulated[low:high], slack)
    if near:
        return near
    step = model.grid
    point = tuple(round(x / step) * step if step else Fraction(0) for x in numbers(given))
    return doubles.readings(given, [model.family.state_of(point)], slack) or [given]


def _wrong_cell(
    model: Formulation, cell: Cell, state: Hashable, tolerance: Tolerance
) -> Mistake | None:
    """The fault of a cell, if it is about this state."""
    try:
        claim, right = cell.value, model.value_function.z(cell.step)(state)
    except InputError as error:  # the problem was solved, so its start does not lead there
        return Mistake(cell, state, None, undefined=str(error))
    except OverLimit as error:
        cause = f"the answer's cell {_cell_name(model, cell.step, state)} cannot be checked"
        raise OverLimit(f"{cause}: {error}", error.factor) from None
    if claim is None and right is None:
        return None
    if claim is None or right is None:
        return Mistake(cell, state, right)
    size = partial(_cells_size, model, cell.step, state, tolerance)
    margin = Margin(size, partial(_cells_rounding, model, cell, state, tolerance))
    if tolerance.admits(claim, right, margin):
        return None
    return Mistake(cell, state, right, rounding_hint(claim, right, size()))


def _cells_size(model: Formulation, k: int, state: Hashable, tolerance: Tolerance) -> Fraction:
    """A tolerance that the user gives says to what precision the whole table is printed, so a
    cell shares the whole plan's size. But a vast earlier gain must not let a wrong cell pass."""
    own = optimum_size(model, k, state)
    is_shared = tolerance.relative is not None and model.process.combine != "product"
    if not is_shared:
        return own
    z = model.value_function.z(1)
    starts = [start for start in model.process.starts if z(start) is not None]
    whole = max((optimum_size(model, 1, start) for start in starts), default=own)
    return max(own, min(whole, MOST_WIDENING * own))


def _cells_rounding(
    model: Formulation, cell: Cell, state: Hashable, tolerance: Tolerance
) -> Number:
    """The state, as the answer spells it, shows what error the earlier steps have left in it."""
    errors = reading_errors(model, tolerance.arithmetic, state)
    if errors.own:
        parts = zip(errors.own, numbers(cell.state), numbers(state), strict=True)
        errors = StateErrors(tuple(error + 2 * abs(given - exact) for error, given, exact in parts))
    return optimum_rounding(model, tolerance.arithmetic, cell.step, state, errors)


def _verdict(model: Formulation, mistake: Mistake) -> Verdict:
    k, state, right = mistake.cell.step, mistake.state, mistake.right
    truly = "no plan leads on from there" if right is None else f"it is {shown(right)}"
    if mistake.undefined:
        truly = f"the problem has no such state ({mistake.undefined})"
    if right is not None and k <= model.process.steps:
        truly += f", by choosing {figure(next(model.value_function.optimal_controls(k, state)))}"
    message = (
        f"Counting from the last step, the first wrong cell is {_cell_name(model, k, state)}: the "
        f"answer has {mistake.claimed}, but {truly}.{mistake.hint}"
    )
    return Verdict("wrong-table", message, k)


def _cell_name(model: Formulation, k: int, state: Hashable) -> str:
    where = model.words.state_text(state) if model.words.are_the_users else figure(state)
    return f"Z*({k}, {where})"
