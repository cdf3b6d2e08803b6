"""The conditional optimisation of the continuous method, in which Z* is a formula."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from attrs import evolve

from dpref.coordinates import numbers
from dpref.engine.continuous.value_functions import Piecewise
from dpref.exact import figure
from dpref.report.document import Block, Paragraph, Sheet
from dpref.report.problem import sum_of_terms
from dpref.report.shortening import MOST_ROWS, ends, shortened
from dpref.report.steps import step_table, tied_controls
from dpref.report.view import Step, View

UNIT = Fraction(1)


def linear_tables(view: View, steps: Sequence[Step]) -> Iterator[Block]:
    """Z*(k, ξ) = c·ξ for each year, and the vertices that are compared to find c."""
    for step in steps:
        yield view.title(step.k)
        yield Paragraph(f"{_proportion(view, step.k)}. For each unit of funds:")
        yield from step_table(view, evolve(step, states=[UNIT], path=_per_unit(step)))


def _per_unit(step: Step) -> dict[Hashable, Hashable]:
    """The plan's split as shares of its funds, unless it has no funds."""
    for state, split in step.path.items():
        (funds,) = numbers(state)
        if funds:
            return {UNIT: tuple(x / funds for x in numbers(split))}
    return {}


def linear_summary(view: View, steps: Sequence[Step]) -> list[Block]:
    """The formula and the optimal shares of each year."""
    columns = [view.words.step, "Z*", f"optimal shares {figure(view.words.control)}"]
    rows = [[str(s.k), _proportion(view, s.k), tied_controls(view, s.k, UNIT)] for s in steps]
    return [Sheet(columns, rows, labels=2)]


def _proportion(view: View, k: int) -> str:
    c = view.model.value_function.z(k)(UNIT)
    if c is None:
        return f"Z*({k}, ξ) has no value for ξ > 0"
    return f"Z*({k}, ξ) = " + sum_of_terms([(c, ["ξ"])], view.full)


def piecewise_tables(
    view: View, value_function: Piecewise, steps: Sequence[Step]
) -> Iterator[Block]:
    """The pieces of Z*(k, ξ) for each year, and the splits that are compared on the plan's way."""
    for step in steps:
        yield view.title(step.k)
        yield from _pieces(view, value_function, step)
        if step.path:
            yield Paragraph(
                "At the plan's own funds, these splits are compared. In each, an amount or the "
                "next funds are at a point where a function bends or ends."
            )
            yield from step_table(view, evolve(step, states=list(step.path)))


def _pieces(view: View, value_function: Piecewise, step: Step) -> list[Block]:
    curve = value_function.curve(step.k)
    if not curve:
        return [Paragraph("No plan leads on from any funds.")]
    pieces = ends(curve, MOST_ROWS, view.full)
    rows, on_plan = [], set()
    for i, piece in enumerate(pieces):
        line = sum_of_terms([(piece.slope, ["ξ"]), (piece.offset, [])], view.full)
        rows.append([*view.cells((piece.start, piece.stop)), line])
        for state in step.path:
            (funds,) = numbers(state)
            if piece.start <= funds <= piece.stop and piece.at(funds) == value_function.z(step.k)(
                funds
            ):
                on_plan.add(i)
    sheet = Sheet(["funds from", "to", f"Z*({step.k}, ξ)"], rows, on_plan=frozenset(on_plan))
    return [sheet, *shortened(len(pieces), len(curve), "pieces")]
