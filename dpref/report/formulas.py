"""The conditional optimisation of the continuous method, in which Z* is a formula."""

from collections.abc import Hashable, Iterator, Sequence
from fractions import Fraction

from dpref.engine.continuous.optima import Piecewise
from dpref.exact import Number
from dpref.report.document import Block, Paragraph, Sheet, figure
from dpref.report.shortening import MOST_ROWS, ends, shortened
from dpref.report.steps import View, step_sheet, summary, tied_controls, title


def _line(view: View, slope: Number, offset: Number) -> str:
    if not slope:
        return view.show(offset)
    constant = f" {'+' if offset > 0 else '−'} {view.show(abs(offset))}" if offset else ""
    return f"{view.show(slope)}·ξ{constant}"


def formulas(view: View, steps: Sequence[int]) -> Iterator[Block]:
    """The continuous method: Z*(k, ξ) as formulas, and the corners that are compared."""
    optima: object = view.model.optima
    for k in steps:
        yield title(view.model, k)
        if not isinstance(optima, Piecewise):
            funds: Hashable = Fraction(1)
            yield Paragraph(f"{_proportion(view, k)}. For each unit of funds:")
        else:
            pieces = ends(optima.curve(k), MOST_ROWS, view.full)
            rows = [
                [*view.parts((s.start, s.stop)), _line(view, s.slope, s.offset)] for s in pieces
            ]
            yield (
                Sheet(["funds from", "to", f"Z*({k}, ξ)"], rows) if rows else Paragraph("No plan.")
            )
            yield from shortened(len(pieces), len(optima.curve(k)), "pieces")
            if not view.moves:
                continue
            funds = view.moves[k - 1].state
            yield Paragraph("At the plan's own funds, the splits that meet a breakpoint are:")
        yield from step_sheet(view, k, [funds])


def _proportion(view: View, k: int) -> str:
    c = view.model.optima.z(k)(Fraction(1))
    return f"Z*({k}, ξ) " + ("has no value for ξ > 0" if c is None else f"= {view.show(c)}·ξ")


def formula_summary(view: View, steps: Sequence[int]) -> list[Block]:
    optima: object = view.model.optima
    names = figure(view.model.words.control)
    if not isinstance(optima, Piecewise):
        rows = [[str(k), _proportion(view, k), tied_controls(view, k, Fraction(1))] for k in steps]
        return [Sheet(["year", "Z*", f"optimal shares {names}"], rows, labels=2)]
    return summary(view, steps)
