"""Check the cells of F, the optimum of the forward recursion, that an answer submits.

Each is checked as the cell of Z* that it is in the problem's reversed form, so it is owed the same
tolerance as any other cell.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress

from attrs import evolve

from dpref.engine.formulation import Formulation
from dpref.engine.forward import Forward
from dpref.errors import LimitError
from dpref.exact import figure, shown
from dpref.files.answers import Cell
from dpref.oracle.judge.claimed_tables import Mistake, mistakes
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Verdict

_FIT_FORWARD = (
    " All the cells are right as cells of F, the recursion that starts from the first step; "
    "`dpref check --forward` reads them that way."
)


def wrong_forward_cells(
    model: Formulation, cells: Sequence[Cell], tolerance: Tolerance
) -> Iterator[Verdict]:
    """A verdict for each wrong cell, from the first step on, as the recursion fills them."""
    forward = Forward(model)
    reversed_cells = [evolve(cell, step=forward.opposite(cell.step)) for cell in cells]
    for mistake in mistakes(forward.model, reversed_cells, tolerance):
        yield _verdict(forward, mistake)


def _verdict(forward: Forward, mistake: Mistake) -> Verdict:
    k, state = forward.opposite(mistake.cell.step), mistake.state
    if mistake.right is None:
        truly = "it has no value, since no admissible choices lead to it"
    else:
        truly = f"it is {shown(mistake.right)}"
    if mistake.right is not None and k > 0:
        best = next(forward.model.value_function.optimal_controls(mistake.cell.step, state))
        by = "choosing" if forward.model.words.numeric else "coming from"
        truly += f", by {by} {figure(best)}"
    message = (
        f"Counting from the first step, the first wrong cell is F({k}, {figure(state)}): the "
        f"answer has {mistake.claimed}, but {truly}.{mistake.hint}"
    )
    return Verdict("wrong-table", message, k)


def with_forward_hint(
    verdict: Verdict,
    model: Formulation,
    cells: Sequence[Cell],
    tolerance: Tolerance,
) -> Verdict:
    """The verdict on a wrong cell of Z*, which also says so if the cells are really those of F."""
    if not model.family.reversal() or any(cell.step > model.process.steps for cell in cells):
        return verdict
    with suppress(LimitError):
        if next(wrong_forward_cells(model, cells, tolerance), None) is None:
            return evolve(verdict, message=verdict.message + _FIT_FORWARD)
    return verdict
