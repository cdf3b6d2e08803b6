"""A report as terminal text."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from itertools import product, zip_longest

from attrs import frozen

from dpref.report.document import Block, Glossary, Heading, Paragraph, Sheet
from dpref.report.printable import printable

WIDTH = 100
_GAP = "  "
_NARROWEST = 16  # a column is not squeezed below this; the table is cut into bands instead
_BETWEEN_WORDS = re.compile(r"(?<!≈) ")
_BEFORE_A_DECIMAL = re.compile(r" (?=≈ )")
_UNDERLINES = {1: "=", 2: "-"}


@frozen(eq=False, repr=False)
class _Column:
    index: int
    width: int
    is_label: bool


def render(blocks: Iterable[Block], wrap: bool = True) -> str:
    """Tables always fit WIDTH columns. `wrap` lays the text out as a page to be read: sentences
    fit too, and a long table repeats its headings. Without it, a script finds each line whole."""
    parts = [part for block in blocks for part in _parts(block, wrap)]
    return "\n\n".join("\n".join(lines) for lines in parts) + "\n"


def _parts(block: Block, wrap: bool) -> Iterator[list[str]]:
    """The groups of lines that a block takes. A chart has none."""
    if isinstance(block, Sheet):
        yield from _table(block, block.pages() if wrap else [range(len(block.rows))])
    elif isinstance(block, Glossary):
        yield [line for term, meaning in block.entries for line in _item(f"{term}: {meaning}")]
    elif isinstance(block, Heading | Paragraph):
        text = printable(block.text)
        lines = wrapped(text, WIDTH) if wrap else [text]
        if isinstance(block, Heading) and block.level in _UNDERLINES:
            lines.append(_UNDERLINES[block.level] * max(map(width, lines)))
        yield lines


def _item(text: str) -> list[str]:
    first, *more = wrapped(printable(text), WIDTH - 2)
    return [f"- {first}", *(f"  {line}" for line in more)]


def width(text: str) -> int:
    """The terminal columns that a text takes: none for an accent, two for a wide character."""
    return len(text) if text.isascii() else sum(map(_character_width, text))


def _character_width(character: str) -> int:
    if unicodedata.combining(character):
        return 0
    return 2 if unicodedata.east_asian_width(character) in ("W", "F") else 1


def wrapped(text: str, room: int) -> list[str]:
    """Lines of at most `room` columns. textwrap would count characters instead."""
    if width(text) <= room:
        return [text]
    lines = [""]
    for word in _BETWEEN_WORDS.split(text):
        if not lines[-1]:
            lines[-1:] = _cut(word, room)
        elif width(lines[-1]) + 1 + width(word) <= room:
            lines[-1] += " " + word
        else:
            lines += _cut(word, room)
    return lines


def _cut(word: str, room: int) -> list[str]:
    """A word in pieces that each fit a line."""
    pieces, used = [""], 0
    for character in word:
        used += width(character)
        if used > room:
            pieces.append("")
            used = width(character)
        pieces[-1] += character
    return pieces


def _table(sheet: Sheet, pages: Sequence[range]) -> Iterator[list[str]]:
    """The table's lines. One that is too wide comes in bands, each with the first column."""
    headings, *rows = [list(map(printable, row)) for row in (sheet.columns, *sheet.rows)]
    margins = [_margin(sheet, i) for i in range(len(rows))]
    room = WIDTH - max(map(len, margins), default=0)
    widths = _widths(list(zip(headings, *rows, strict=True)), room)
    columns = [_Column(i, size, i < sheet.labels) for i, size in enumerate(widths)]
    for band, page in product(_bands(columns, room), pages):
        lines = [*_lines(headings, band), _GAP.join("-" * column.width for column in band)]
        for i in page:
            first, *more = _lines(rows[i], band)
            lines += [first + margins[i], *more]
        yield [line.rstrip() for line in lines]


def _margin(sheet: Sheet, row: int) -> str:
    """What stands to the right of a row: its * and its note."""
    if not sheet.marked:
        return f"  {sheet.note(row)}".rstrip()
    star = "*" if row in sheet.marked else " "
    return f" {star} {sheet.note(row)}".rstrip()


def _span(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _widths(columns: Sequence[Sequence[str]], room: int) -> list[int]:
    """If the table is too wide, decimals go under their fractions. Then the widest columns are
    folded, until it fits or they are narrow enough."""
    widths = [max(1, *map(width, cells)) for cells in columns]
    if _span(widths) <= room:
        return widths
    stacked = ([part for c in cells for part in _BEFORE_A_DECIMAL.split(c)] for cells in columns)
    widths = [max(1, *map(width, parts)) for parts in stacked]
    for most in range(room, _NARROWEST - 1, -1):
        widths = [min(size, most) for size in widths]
        if _span(widths) <= room:
            break
    return widths


def _bands(columns: Sequence[_Column], room: int) -> list[list[_Column]]:
    first, *others = columns
    bands = [[first]]
    for column in others:
        if _span([c.width for c in (*bands[-1], column)]) > room:
            bands.append([first])
        bands[-1].append(column)
    return bands


def _lines(row: Sequence[str], band: Sequence[_Column]) -> Iterator[str]:
    """One row, on as many lines as its longest cell needs."""
    folded = (wrapped(row[column.index], column.width) for column in band)
    for texts in zip_longest(*folded, fillvalue=""):
        yield _GAP.join(map(_aligned, texts, band))


def _aligned(text: str, column: _Column) -> str:
    padding = " " * (column.width - width(text))
    return text + padding if column.is_label else padding + text
