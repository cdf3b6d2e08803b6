"""Keeping the working short, and saying so. With `full`, nothing is left out."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from dpref.report.document import Block, Paragraph, Sheet, figure

T = TypeVar("T")

MOST_STEPS, MOST_ROWS, MOST_TIES = 12, 120, 6


def ends(items: Sequence[T], most: int, full: bool) -> Sequence[T]:
    """The items, or only the first and the last few if there are too many."""
    return items if full or len(items) <= most else [*items[: most // 2], *items[-most // 2 :]]


def shortened(shown: int, total: int, what: str) -> list[Block]:
    text = f"Shortened: {shown:,} of {total:,} {what} are shown; --full shows all."
    return [Paragraph(text)] if shown < total else []


def ties(tied: Iterable[object], full: bool) -> str:
    controls = list(tied)
    shown = controls if full else controls[:MOST_TIES]
    more = f"; {len(controls) - len(shown)} more with --full" if len(shown) < len(controls) else ""
    return "; ".join(figure(control, full) for control in shown) + more


def with_rounding_note(blocks: list[Block], full: bool) -> list[Block]:
    cells = (cell for b in blocks if isinstance(b, Sheet) for row in b.rows for cell in row)
    if full or not any("≈" in cell for cell in cells):
        return blocks
    return [*blocks, Paragraph("Shortened: ≈ marks a rounded number; --full shows every digit.")]
