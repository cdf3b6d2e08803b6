"""Keeping the working short, and saying so. With `full`, nothing is left out."""

import re
from collections.abc import Iterable, Sequence
from typing import TypeVar

from dpref.report.document import Block, Glossary, Paragraph, Sheet, with_decimal

T = TypeVar("T")

MOST_STEPS, MOST_ROWS, MOST_TIES = 12, 120, 6
MOST_COLUMNS = 16  # of a table of data

_ROUNDED = re.compile(r"≈[-0-9]")  # as `figure` writes a number whose digits it leaves out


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
    texts = [with_decimal(control, full) for control in shown]
    if len(shown) < len(controls):
        texts.append(f"{len(controls) - len(shown)} more with --full")
    return "; ".join(texts)


def with_rounding_note(blocks: list[Block], full: bool) -> list[Block]:
    """The blocks, and a last line on rounding if a table has a rounded number."""
    cells = (cell for block in blocks for row in _rows(block) for cell in row)
    if full or not any(map(_ROUNDED.search, cells)):
        return blocks
    note = "Shortened: a long number is rounded and begins with ≈; --full shows every digit."
    return [*blocks, Paragraph(note)]


def _rows(block: Block) -> Sequence[Sequence[str]]:
    if isinstance(block, Sheet):
        return block.rows
    return block.entries if isinstance(block, Glossary) else ()
