"""Find the table among the cells: set aside its titles and notes, and what stands around it."""

import re
from collections.abc import Sequence
from itertools import islice, pairwise

from attrs import evolve, frozen

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, Grid, filled, is_error, is_numeric, is_words, trouble_in
from dpref.files.tables.header_words import NOTE, hints_at_amounts, is_units
from dpref.files.tables.sequences import counts_from, is_regular

_YEAR = re.compile(r"(19|20)[0-9]{2}")


@frozen
class Block:
    """A rectangle of cells with no empty row or column, and the texts that were set aside."""

    rows: Grid
    asides: tuple[tuple[str, str], ...]  # each after its kind: "title", "note"...


def _is_title(row: Sequence[Cell], below: Sequence[Cell], width: int) -> bool:
    """`width` is the number of columns; a row of amounts or of names fills all but the corner."""
    first, *rest = filled(row)
    if any(map(is_error, row)):
        return False
    if first.text.startswith("#") and len(rest) + 1 < width:
        return True
    if not is_words(first):
        return False
    if not rest:
        return width > 2 or first is row[0] or not any(map(is_numeric, below))
    if any(map(is_numeric, rest)):
        dated = all(_YEAR.fullmatch(cell.text) for cell in rest if is_numeric(cell))
        stated = len(rest) == 1 and first is row[0] and is_words(filled(below)[0]) and width > 2
        above_names = all(map(is_words, filled(below)))
        fuller = len(rest) + 1 < width and len(filled(below)) >= width - 1
        return fuller and (dated or above_names or (stated and len(filled(below)) == width))
    return not any(map(is_numeric, below)) or (
        len(rest) + 1 < width and not is_numeric(below[0]) and all(map(is_numeric, below[1:]))
    )


def _is_note(row: Sequence[Cell], apart: bool, width: int) -> bool:
    first, *rest = filled(row)
    if any(map(is_error, row)):
        return False
    if NOTE.match(first.text) and not (len(rest) + 1 == width and all(map(is_numeric, rest))):
        return True
    wordy = is_words(first) and all(map(is_words, rest))
    return wordy and (first is row[0] or apart) and (apart or len(rest) + 1 < width)


def trimmed(grid: Grid) -> Block:
    rows = [row for row in grid if any(is_error(c) or any(map(str.isalnum, c.text)) for c in row)]
    numeric = [row for row in rows if _has_numbers(row)]
    if not numeric:
        for cell in (cell for row in rows for cell in row if is_error(cell)):
            raise InputError(f"{cell.place}: {trouble_in(cell)}")
        raise InputError(
            "no table of numbers was found; expected a JSON or TOML problem, or amounts with "
            "the incomes beside or below them"
        )
    rows, beside = _without_margins(rows, numeric)
    numeric = [row for row in rows if _has_numbers(row)] or numeric
    left = min(filled(row)[0].column for row in numeric) - 1
    width = len({cell.column for row in numeric for cell in filled(row)})
    rows = [row[left:] if not filled(row[:left]) else row for row in rows]
    start, stop = 0, len(rows)
    while start < stop - 1 and _is_title(rows[start], rows[start + 1], width):
        start += 1
    if start and is_units(rows[start], rows[start - 1]):  # skip those, and not the names above
        rows[start - 1 : start + 1] = rows[start], rows[start - 1]
    while stop - 1 > start and _is_note(rows[stop - 1], _apart(rows, stop - 1), width):
        stop -= 1
    lone, *more = filled(rows[stop - 1])
    if not more and width > 1 and is_numeric(lone) and _apart(rows, stop - 1):
        raise InputError(
            f"row {lone.row}, column {lone.column}: {quoted(lone.text)} stands alone below the "
            "table; remove it, or if it is an amount, remove the empty line above it"
        )
    parts = ("title", rows[:start]), ("note", rows[stop:])
    asides = [(kind, text_of(row)) for kind, part in parts for row in part]
    return Block(_squared(rows[start:stop]), (*asides, *beside))


def text_of(cells: Sequence[Cell]) -> str:
    return " ".join(cell.text for cell in filled(cells))


def _has_numbers(row: Sequence[Cell]) -> bool:
    """Two of them, or one after an amount with its unit."""
    found = list(islice(filter(is_numeric, row), 2))
    return len(found) + (len(row) == 2 and row[0].text[:1].isdigit() and row[0] not in found) > 1


def _without_margins(rows: Grid, numeric: Grid) -> tuple[Grid, list[tuple[str, str]]]:
    """Beyond an empty column, words among the numbers are no enterprise's incomes."""
    used = sorted({cell.column for row in numeric for cell in row if cell.text})
    gap = next((a for a, b in pairwise(used[1:]) if b > a + 1), None)
    body = [row for row in numeric if gap and _has_numbers(row[:gap])]
    if not any(is_words(cell) for row in body for cell in row[gap:]):
        return rows, []
    beside = [("text beside the table", text) for row in rows if (text := text_of(row[gap:]))]
    return [row[:gap] for row in rows if filled(row[:gap])], beside


def _apart(rows: Grid, i: int) -> bool:
    """Whether an empty row lies between the last row with numbers and this one."""
    last = next((j for j in reversed(range(i)) if any(map(is_numeric, rows[j]))), i)
    return rows[i][0].row - rows[last][0].row > i - last


def _squared(rows: Grid) -> Grid:
    columns = sorted({cell.column for row in rows for cell in filled(row)})
    if len(columns) * len(rows) > limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    if all(len(row) == len(columns) and row[-1].column == columns[-1] for row in rows):
        return rows
    top, *body = rows
    if (
        body
        and {len(row) for row in body} == {len(top) + 1} == {len(columns)}
        and all(map(is_words, top))
        and _has_row_names(top, body)
    ):
        # R leaves out the corner above the rows' names.
        return [
            [Cell(top[0].row, columns[0], ""), *(evolve(c, column=c.column + 1) for c in top)],
            *body,
        ]
    for row in body:
        if (extra := filled(row)[-1]).column > top[-1].column:
            raise InputError(
                f"{extra.place}: {quoted(extra.text)} lies beyond the end of row {top[0].row}; "
                f"if a number there holds a comma, put it in quotes; if it is no part of the "
                f"table, pass --ignore 'column {extra.column}'"
            )
    by_column = [{cell.column: cell for cell in row} for row in rows]
    return [
        [cells.get(c) or Cell(row[0].row, c, "") for c in columns]
        for row, cells in zip(rows, by_column, strict=True)
    ]


def _has_row_names(top: Sequence[Cell], body: Grid) -> bool:
    """Or else the extra cell of each row comes from a decimal comma."""
    first, second = ([row[i] for row in body] for i in (0, 1))
    if counts_from(first) is not None and is_regular(second):
        return True
    return len(body) > 2 and is_regular(first) and not hints_at_amounts(top[0])
