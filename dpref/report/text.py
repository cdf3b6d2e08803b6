"""A report as terminal text."""

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest

from dpref.report.document import Block, Heading, Paragraph, Sheet, printable

WIDTH = 100
_NARROWEST = 16  # a column is not squeezed below this; the table is cut into bands instead


def render(blocks: Iterable[Block], wrap: bool = True) -> str:
    """Tables always fit WIDTH columns. Sentences do too, if `wrap` is set."""
    parts = []
    for block in blocks:
        if isinstance(block, Sheet):
            parts += ["\n".join(band) for band in _bands(block)]
        elif isinstance(block, Heading | Paragraph):
            lines = wrapped(printable(block.text), WIDTH) if wrap else [printable(block.text)]
            if isinstance(block, Heading) and block.level < 3:
                lines.append("=-"[block.level - 1] * max(map(width, lines)))
            parts.append("\n".join(lines))
    return "\n\n".join(parts) + "\n"


def width(text: str) -> int:
    """The terminal columns that a text takes: none for an accent, two for a wide character."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 1 + (unicodedata.east_asian_width(c) in "WF")
        for c in text
    )


def wrapped(text: str, room: int) -> list[str]:
    """Lines of at most `room` columns. textwrap would count characters instead."""
    if width(text) <= room:
        return [text]
    lines = [""]
    for word in text.split(" "):
        if lines[-1] and width(lines[-1]) + 1 + width(word) > room:
            lines.append("")
        used = width(lines[-1])
        for c in " " * bool(lines[-1]) + word:
            if (used := used + width(c)) > room:
                lines.append("")
                used = width(c)
            lines[-1] += c
    return lines


def _bands(sheet: Sheet) -> Iterator[list[str]]:
    """The table's lines. One that is too wide comes in bands, each with the first column."""
    rows = [[printable(cell) for cell in row] for row in (sheet.columns, *sheet.rows)]
    widths = [max(1, *map(width, column)) for column in zip(*rows, strict=True)]
    room = WIDTH - 2 * bool(sheet.marked)
    cap = room
    while cap > _NARROWEST and sum(min(w, cap) + 2 for w in widths) - 2 > room:
        cap -= 1
    widths = [min(w, cap) for w in widths]
    bands = [[0]]
    for i in range(1, len(widths)):
        if sum(widths[j] + 2 for j in bands[-1]) + widths[i] > room:
            bands.append([0])
        bands[-1].append(i)
    for band in bands:
        layout = [(widths[i], i < sheet.labels) for i in band]
        lines = [*_lines([rows[0][i] for i in band], layout), "  ".join("-" * w for w, _ in layout)]
        for r, row in enumerate(rows[1:]):
            first, *more = _lines([row[i] for i in band], layout)
            lines += [first + " *" * (r in sheet.marked), *more]
        yield [line.rstrip() for line in lines]


def _lines(cells: Sequence[str], layout: Sequence[tuple[int, bool]]) -> Iterator[str]:
    folded = (wrapped(cell, w) for cell, (w, _) in zip(cells, layout, strict=True))
    for parts in zip_longest(*folded, fillvalue=""):
        yield "  ".join(
            part + " " * (w - width(part)) if left else " " * (w - width(part)) + part
            for part, (w, left) in zip(parts, layout, strict=True)
        )
