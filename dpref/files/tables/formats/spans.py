"""Cells that span several rows or columns: HTML's colspan, LaTeX's \\multicolumn, Excel's merges.

A number stands for each cell that it spans, and words reach down but not across. A line that
exists only to be spanned, with no text of its own, is no line of the table.
"""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from attrs import evolve, frozen

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, Grid, Line, filled
from dpref.files.tables.numbers import is_numeric, is_words
from dpref.files.tables.records import Messages, Sheet, note, warning

Address: TypeAlias = tuple[int, int]  # a row and a column


@frozen
class Span:
    """The rows and the columns that the cell at `origin` covers."""

    origin: Address
    rows: range
    columns: range


def spanned_sheet(cells: Iterable[Cell], spans: Sequence[Span], messages: Messages) -> Sheet:
    """The sheet of these cells, which may come in any order."""
    placed = {(cell.row, cell.column): cell for cell in cells}
    own = filled(placed.values())
    per_row = Counter(cell.row for cell in own)
    # A title, alone in its row, does not make a column, and nor does it spread.
    in_table = [cell for cell in own if per_row[cell.row] > 1 or is_numeric(cell)]
    rows, columns = {cell.row for cell in in_table}, {cell.column for cell in in_table}
    spans = [span for span in spans if _spreads(placed, span, per_row)]
    if sum(len(span.rows) * len(span.columns) for span in spans) > limits.CELLS:
        raise InputError(f"the merged cells cover over {limits.CELLS:,} cells")
    copies = _copies(placed, spans, rows, columns)
    if any(map(is_numeric, copies.values())):
        messages += note("a merged number stands for each of its cells")
    messages += _on_groups(placed, spans, columns)
    fillers = {Line("row", row) for span in spans for row in span.rows if row not in rows}
    fillers |= {Line("column", c) for span in spans for c in span.columns if c not in columns}
    return Sheet(_grid(placed | copies), messages, fillers=frozenset(fillers))


def _spreads(placed: Mapping[Address, Cell], span: Span, per_row: Counter[int]) -> bool:
    cell = placed.get(span.origin)
    return cell is not None and bool(cell.text) and per_row[cell.row] > 1


def _copies(
    placed: Mapping[Address, Cell], spans: Sequence[Span], rows: set[int], columns: set[int]
) -> dict[Address, Cell]:
    """The cells that the spans fill, within the table's rows and columns."""
    copies = {}
    for span in spans:
        cell = placed[span.origin]
        for row, column in product(span.rows, span.columns):
            is_empty = (row, column) not in placed or not placed[row, column].text
            if is_empty and row in rows and column in columns:
                marking = cell.marking or "merged"
                copy = evolve(cell, row=row, column=column, marking=marking)
                reaches = is_numeric(cell) or column == cell.column
                copies[row, column] = copy if reaches else evolve(copy, text="")
    return copies


def _on_groups(
    placed: Mapping[Address, Cell], spans: Sequence[Span], columns: set[int]
) -> Messages:
    """Two headers that each span the same subheaders, such as cost and income, are enterprises."""
    seen: dict[tuple[int, tuple[str, ...]], Cell] = {}
    for span in spans:
        header = placed[span.origin]
        below = [placed.get((span.rows.stop, c)) for c in span.columns if c in columns]
        kinds = tuple(re.sub(r"\d", "", cell.text) for cell in below if cell and is_words(cell))
        if not is_words(header) or len(set(kinds)) < 2:
            continue
        first = seen.setdefault((header.row, kinds), header)
        if first is not header:
            return warning(
                f"in row {header.row}, {quoted(first.text)} and {quoted(header.text)} each span "
                "several columns, and every column was read by itself; if an enterprise has "
                "several columns, keep only the one with its incomes"
            )
    return Messages()


def _grid(placed: Mapping[Address, Cell]) -> Grid:
    """The rows that have any cell, each filled out with blanks from the first column on."""
    lengths: dict[int, int] = {}
    for row, column in placed:
        lengths[row] = max(column, lengths.get(row, 0))
    if sum(lengths.values()) > limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    return [
        [placed.get((row, column)) or Cell(row, column, "") for column in range(1, length + 1)]
        for row, length in sorted(lengths.items())
    ]
