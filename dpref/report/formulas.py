"""The conditional optimisation of the continuous method, in which Z* is a formula."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from dpref.engine.continuous.optima import Piecewise
from dpref.exact import Number
from dpref.report.document import Block, Paragraph, Sheet, figure
from dpref.report.shortening import MOST_ROWS, ends, shortened
from dpref.report.steps import step_table, tied_controls
from dpref.report.view import View

UNIT = Fraction(1)


def linear_tables(view: View, steps: Sequence[int]) -> Iterator[Block]:
    """Z*(k, ξ) = c·ξ for each year, and the corners that are compared to find c."""
    for k in steps:
        yield view.title(k)
        yield Paragraph(f"{_proportion(view, k)}. For each unit of funds:")
        yield from step_table(view, k, [UNIT])


def linear_summary(view: View, steps: Sequence[int]) -> list[Block]:
    """The formula and the optimal shares of each year."""
    words = view.model.words
    rows = [[str(k), _proportion(view, k), tied_controls(view, k, UNIT)] for k in steps]
    return [Sheet([words.step, "Z*", f"optimal shares {figure(words.control)}"], rows, labels=2)]


def _proportion(view: View, k: int) -> str:
    c = view.model.optima.z(k)(UNIT)
    if c is None:
        return f"Z*({k}, ξ) has no value for ξ > 0"
    return f"Z*({k}, ξ) = {view.show(c)}·ξ"


def piecewise_tables(view: View, optima: Piecewise, steps: Sequence[int]) -> Iterator[Block]:
    """The pieces of Z*(k, ξ) for each year, and the splits that are compared on the plan's way."""
    for k in steps:
        yield view.title(k)
        yield from _pieces(view, optima, k)
        if view.moves:
            yield Paragraph("At the plan's own funds, the splits that meet a breakpoint are:")
            yield from step_table(view, k, [view.moves[k - 1].state])


def _pieces(view: View, optima: Piecewise, k: int) -> list[Block]:
    curve = optima.curve(k)
    if not curve:
        return [Paragraph("No plan.")]
    pieces = ends(curve, MOST_ROWS, view.full)
    rows = [[*view.cells((s.start, s.stop)), _line(view, s.slope, s.offset)] for s in pieces]
    sheet = Sheet(["funds from", "to", f"Z*({k}, ξ)"], rows)
    return [sheet, *shortened(len(pieces), len(curve), "pieces")]


def _line(view: View, slope: Number, offset: Number) -> str:
    if not slope:
        return view.show(offset)
    text = f"{view.show(slope)}·ξ"
    if offset > 0:
        return f"{text} + {view.show(offset)}"
    if offset < 0:
        return f"{text} − {view.show(-offset)}"
    return text
