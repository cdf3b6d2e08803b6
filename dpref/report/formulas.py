"""The conditional optimisation of the continuous method, in which Z* is a formula."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import Any

from dpref.exact import Number
from dpref.report.document import Block, Paragraph, Sheet, figure
from dpref.report.steps import MOST_ROWS, View, shortened, step_sheet, summary, tied_controls, title


def _line(view: View, slope: Number, offset: Number) -> str:
    if not slope:
        return view.show(offset)
    constant = f" {'+' if offset > 0 else '−'} {view.show(abs(offset))}" if offset else ""
    return f"{view.show(slope)}·ξ{constant}"


def formulas(view: View, steps: Sequence[int]) -> Iterator[Block]:
    """The continuous method: Z*(k, ξ) as formulas, and the corners that are compared."""
    model = view.model
    for k in steps:
        yield title(model, k)
        if model.curve is None:
            funds: Any = Fraction(1)
            yield Paragraph(f"{_proportion(view, k)}. For each unit of funds:")
        else:
            pieces = view.ends(model.curve(k), MOST_ROWS)
            rows = [[*view.parts(s[:2]), _line(view, s.slope, s.offset)] for s in pieces]
            yield (
                Sheet(["funds from", "to", f"Z*({k}, ξ)"], rows) if rows else Paragraph("No plan.")
            )
            yield from shortened(len(pieces), len(model.curve(k)), "pieces")
            if not view.moves:
                continue
            funds = view.moves[k - 1].state
            yield Paragraph("At the plan's own funds, the splits that meet a breakpoint are:")
        yield from step_sheet(view, k, [funds])


def _proportion(view: View, k: int) -> str:
    c = view.model.z(k)(Fraction(1))
    return f"Z*({k}, ξ) " + ("has no value for ξ > 0" if c is None else f"= {view.show(c)}·ξ")


def formula_summary(view: View, steps: Sequence[int]) -> list[Block]:
    model, names = view.model, figure(view.model.words.control)
    if model.curve is None:
        rows = [[str(k), _proportion(view, k), tied_controls(view, k, Fraction(1))] for k in steps]
        return [Sheet(["year", "Z*", f"optimal shares {names}"], rows, labels=2)]
    return summary(view, steps)
