"""Cells that span several rows or columns: HTML's colspan, LaTeX's \\multicolumn, Excel's merges.

A number stands for each cell that it spans, and words reach down but not across. A line that
exists only to be spanned, with no text of its own, is no line of the table.
"""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from itertools import product
from typing import TypeAlias

from attrs import evolve, frozen

from dpref import limits
from dpref.errors import InputError
from dpref.files.tables.cells import Cell, Grid, Line, blank, filled
from dpref.files.tables.numbers import is_numeric, is_words
from dpref.files.tables.records import Messages, Sheet, joined, note, prose

Address: TypeAlias = tuple[int, int]  # a row and a column


@frozen
class Span:
    """The rows and the columns that the cell at `origin` covers."""

    origin: Address
    rows: range
    columns: range


def spanned_sheet(cells: Iterable[Cell], spans: Sequence[Span], messages: Messages) -> Sheet:
    """The sheet of these cells, which may come in any order. A span hides what it covers."""
    placed = {(cell.row, cell.column): cell for cell in cells}
    spans = [
        span for span in spans if len(span.rows) * len(span.columns) > 1 and span.origin in placed
    ]
    if sum(len(span.rows) * len(span.columns) for span in spans) > limits.CELLS:
        raise InputError(f"the merged cells cover over {limits.CELLS:,} cells")
    placed = _with_covered_cells_hidden(placed, spans)
    labels = _side_labels(placed, spans)
    placed |= {(cell.row, cell.column): blank(cell) for cell in labels}
    account = joined(prose("text beside the table", cell.text) for cell in labels)
    copies, fillers = _spread(placed, spans)
    if any(map(is_numeric, copies.values())):
        account += note("a merged number stands for each of its cells")
    return Sheet(_grid(placed | copies), messages + account, fillers=fillers)


def _with_covered_cells_hidden(
    placed: dict[Address, Cell], spans: Sequence[Span]
) -> dict[Address, Cell]:
    covered = [
        address
        for span in spans
        for address in product(span.rows, span.columns)
        if address in placed and address != span.origin
    ]
    return placed | {address: evolve(placed[address], marking="hidden") for address in covered}


def _spread(
    placed: Mapping[Address, Cell], spans: Sequence[Span]
) -> tuple[dict[Address, Cell], frozenset[Line]]:
    """The cells that the spans fill, and the lines that exist only to be spanned.

    A title, alone in its row, does not make a column, and nor does it spread.
    """
    own = filled(placed.values())
    per_row = Counter(cell.row for cell in own)
    in_table = [cell for cell in own if per_row[cell.row] > 1 or is_numeric(cell)]
    rows, columns = {cell.row for cell in in_table}, {cell.column for cell in in_table}
    spreading = {row for row, count in per_row.items() if count > 1} - _rows_of_facts(own)
    spans = [span for span in spans if placed[span.origin].text and span.origin[0] in spreading]
    fillers = {Line("row", row) for span in spans for row in span.rows if row not in rows}
    fillers |= {Line("column", c) for span in spans for c in span.columns if c not in columns}
    return _copies(placed, spans, rows, columns), frozenset(fillers)


def _side_labels(placed: Mapping[Address, Cell], spans: Sequence[Span]) -> list[Cell]:
    """The texts of the first column, if all it has beside the numbers is one label merged down.

    That may be a number, such as a year, if it has a header of words.
    """
    own = filled(placed.values()) if spans else []
    numeric_rows = {cell.row for cell in own if is_numeric(cell)}
    first = min((cell.column for cell in own if cell.row in numeric_rows), default=0)
    for span in spans:
        label, (_, column) = placed[span.origin], span.origin
        if column > first or not label.text or len(numeric_rows.intersection(span.rows)) < 2:
            continue
        others = [cell for cell in own if cell.column == column and cell is not label]
        is_alone = numeric_rows.isdisjoint(cell.row for cell in others)
        if is_alone and all(map(is_words, others)) and (is_words(label) or others):
            return sorted([label, *others], key=lambda cell: cell.row)
    return []


def _rows_of_facts(cells: Sequence[Cell]) -> set[int]:
    """The rows like "Budget | 30" that no row of a table comes just before."""
    by_row, facts = defaultdict(list), set[int]()
    for cell in cells:
        by_row[cell.row].append(cell)
    for row, texts in sorted(by_row.items()):
        is_fact = len(texts) == 2 and is_words(texts[0]) and is_numeric(texts[1])
        if is_fact and (len(by_row.get(row - 1, ())) < 2 or row - 1 in facts):
            facts.add(row)
    return facts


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
                copy = evolve(cell, row=row, column=column, is_a_copy=True)
                reaches = is_numeric(cell) or column == cell.column
                copies[row, column] = copy if reaches else evolve(copy, text="")
    return copies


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
