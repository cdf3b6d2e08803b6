"""Keeping the working short, and saying so. With `full`, nothing is left out."""

from collections.abc import Iterable, Sequence
from typing import TypeVar

from dpref.report.document import Block, Paragraph, Sheet, figure

T = TypeVar("T")

MOST_STEPS, MOST_ROWS, MOST_TIES = 12, 120, 6


def ends(items: Sequence[T], most: int, full: bool) -> Sequence[T]:
    """The items, or only the first and the last few if there are too many."""
    if full or len(items) <= most:
        return items
    first = most // 2
    last = most - first
    return [*items[:first], *items[-last:]]


def shortened(shown: int, total: int, what: str) -> list[Block]:
    """The line that says how much was left out, if anything was."""
    if shown >= total:
        return []
    return [Paragraph(f"Shortened: {shown:,} of {total:,} {what} are shown; --full shows all.")]


def ties(tied: Iterable[object], full: bool) -> str:
    """Tied controls in one cell."""
    controls = list(tied)
    shown = controls if full else controls[:MOST_TIES]
    texts = [figure(control, full) for control in shown]
    if len(shown) < len(controls):
        texts.append(f"{len(controls) - len(shown)} more with --full")
    return "; ".join(texts)


def with_rounding_note(blocks: list[Block], full: bool) -> list[Block]:
    """The blocks, and a last line on rounding if a table has a rounded number."""
    cells = (cell for b in blocks if isinstance(b, Sheet) for row in b.rows for cell in row)
    if full or not any("≈" in cell for cell in cells):
        return blocks
    return [*blocks, Paragraph("Shortened: ≈ marks a rounded number; --full shows every digit.")]
