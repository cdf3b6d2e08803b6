"""Find the table in a grid of cells: drop its title and notes, and see which way it lies."""

import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from typing import NamedTuple

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, is_absent, is_numeric, number_in
from dpref.files.tables.delimited import Grid
from dpref.files.tables.words import check_names, is_numbered, is_units

AXES = ("column", "row")
_ORDINAL = re.compile(r"[0-9]+(st|nd|rd|th|-[а-я]+)")
_YEAR = re.compile(r"(19|20)[0-9]{2}")
_NOTE = re.compile(r"(?i)[#*]|(notes?|sources?|примечани[ея]|источник)\b")


class Layout(NamedTuple):
    """A table turned so that each row is an amount followed by the enterprises' incomes."""

    axis: str  # whether the amounts were in the first "column" or the first "row"
    names: list[str]
    rows: Grid
    skipped: list[str]


def _filled(row: Sequence[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text]


def _is_words(cell: Cell) -> bool:
    """Text that is meant as text, and is not a mistyped number such as 1O."""
    letters = sum(map(str.isalpha, cell.text))
    wordy = letters > 2 or not cell.text[:1].isdigit() or bool(_ORDINAL.fullmatch(cell.text))
    return letters > 0 and wordy and not is_numeric(cell)


def _is_title(row: Sequence[Cell], below: Sequence[Cell], width: int) -> bool:
    """`width` is the number of columns; a row of amounts or of names fills all but the corner."""
    first, *rest = _filled(row)
    if first.text.startswith("#") and len(rest) + 1 < width:
        return True
    if not _is_words(first):
        return False
    if not rest:
        return width > 2 or first is row[0] or not any(map(is_numeric, below))
    if any(map(is_numeric, rest)):
        dated = all(_YEAR.fullmatch(cell.text) for cell in rest if is_numeric(cell))
        return dated and len(rest) + 1 < width and len(_filled(below)) >= width - 1
    return not any(map(is_numeric, below)) or (
        len(rest) + 1 < width and not is_numeric(below[0]) and all(map(is_numeric, below[1:]))
    )


def _is_note(row: Sequence[Cell], apart: bool, width: int) -> bool:
    first, *rest = _filled(row)
    if _NOTE.match(first.text) and not (len(rest) + 1 == width and all(map(is_numeric, rest))):
        return True
    wordy = _is_words(first) and all(map(_is_words, rest))
    return wordy and (first is row[0] or apart) and (apart or len(rest) + 1 < width)


def _trimmed(grid: Grid) -> tuple[Grid, list[str]]:
    """The table without its empty rows and columns, titles and notes; and what was skipped."""
    rows = [row for row in grid if any(c.isalnum() for cell in row for c in cell.text)]
    numeric = [row for row in rows if sum(map(is_numeric, row)) > 1]
    if not numeric:
        raise InputError(
            "no table of numbers was found; expected a JSON or TOML problem, or amounts with "
            "the incomes beside or below them"
        )
    left = min(_filled(row)[0].column for row in numeric) - 1
    width = len({cell.column for row in numeric for cell in _filled(row)})
    rows = [row[left:] if not _filled(row[:left]) else row for row in rows]
    start, stop = 0, len(rows)
    while start < stop - 1 and _is_title(rows[start], rows[start + 1], width):
        start += 1
    if start and is_units(rows[start], rows[start - 1]):  # skip those, and not the names above
        rows[start - 1 : start + 1] = rows[start], rows[start - 1]
    while stop - 1 > start and _is_note(rows[stop - 1], _apart(rows, stop - 1), width):
        stop -= 1
    lone, *more = _filled(rows[stop - 1])
    if not more and width > 1 and is_numeric(lone) and _apart(rows, stop - 1):
        raise InputError(
            f"row {lone.row}, column {lone.column}: {quoted(lone.text)} stands alone below the "
            "table; remove it, or if it is an amount, remove the empty line above it"
        )
    skipped = [
        f"skipped {kind} {quoted(' '.join(cell.text for cell in _filled(row)))}"
        for kind, part in (("title", rows[:start]), ("note", rows[stop:]))
        for row in part
    ]
    return _squared(rows[start:stop]), skipped


def _apart(rows: Grid, i: int) -> bool:
    """Whether an empty row lies between the last row with numbers and this one."""
    last = next((j for j in reversed(range(i)) if any(map(is_numeric, rows[j]))), i)
    return rows[i][0].row - rows[last][0].row > i - last


def _squared(rows: Grid) -> Grid:
    columns = sorted({cell.column for row in rows for cell in _filled(row)})
    if len(columns) * len(rows) > limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    for row in rows[1:]:
        if (extra := _filled(row)[-1]).column > rows[0][-1].column:
            raise InputError(
                f"row {extra.row}, column {extra.column}: {quoted(extra.text)} lies beyond the "
                f"end of row {rows[0][0].row}; if a number there holds a comma, put it in quotes"
            )
    by_column = [{cell.column: cell for cell in row} for row in rows]
    return [
        [cells.get(c) or Cell(row[0].row, c, "") for c in columns]
        for row, cells in zip(rows, by_column, strict=True)
    ]


def _could_be_amounts(cells: Sequence[Cell]) -> bool:
    for mark in ("point", "comma"):
        with suppress(InputError):
            amounts = [number_in(cell, mark) for cell in cells]
            if len(set(amounts)) == len(amounts) and min(amounts) >= 0:
                return True
    return False


def _axis(rows: Grid) -> str:
    top, left = rows[0], [row[0] for row in rows]
    share = {
        axis: Fraction(
            sum(not _is_words(c) and any(map(str.isdigit, c.text)) for c in cells[1:]),
            len(cells) - 1 or 1,
        )
        for axis, cells in (("column", left), ("row", top))
    }
    if is_numeric(top[0]) and not any(map(_is_words, top + left)):  # no names at all
        fits = [
            axis for axis, cells in (("column", left), ("row", top)) if _could_be_amounts(cells)
        ]
        if len(fits) == 1:
            return fits[0]
        if not fits:
            return "column"  # reading on reports the cell at fault
    elif 2 * min(share.values()) <= 1 and share["column"] != share["row"]:
        return max(share, key=share.__getitem__)
    raise InputError(
        "the amounts may be in the first column or in the first row; "
        "say which with --amounts column or --amounts row"
    )


def find_table(grid: Grid, axis: str | None) -> Layout:
    rows, skipped = _trimmed(grid)
    if len(rows[0]) < 2:
        raise InputError("the table has only one column")
    if axis is None and is_numbered(rows):
        rows, skipped = [row[1:] for row in rows], [*skipped, "skipped the rows' numbers"]
    told, axis = axis is not None, axis or _axis(rows)
    if axis == "row":
        rows = [list(column) for column in zip(*rows, strict=True)]
    corner, *top = rows[0]
    named = all(_is_words(cell) for cell in _filled(top)) and any(map(_is_words, top))
    has_header = named or is_absent(corner.text) or _is_words(corner) or corner.text in "#№"
    names = [cell.text if has_header else "" for cell in top]
    if not names or len(rows) == has_header:
        raise InputError("the table needs at least one amount and one enterprise")
    if has_header and not told:
        check_names(corner, top, axis)
    return Layout(axis, names, rows[has_header:], skipped)
