"""Find the table among the cells: set aside its titles, its notes and what stands beside it."""

import re
from collections.abc import Sequence
from itertools import chain, islice, pairwise

from attrs import evolve

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, Grid, Line, column_of, filled, has_digit, text_of
from dpref.files.tables.header_words import hints_at_amounts, is_units, starts_a_note
from dpref.files.tables.numbers import error_in, is_error, is_numeric, is_words
from dpref.files.tables.records import Block, Messages, Sheet, joined, prose, warning
from dpref.files.tables.sequences import (
    could_be_amounts,
    counts_from,
    has_unit,
    is_a_count,
    is_regular,
    without_labels,
)


def block_of(sheet: Sheet) -> Block:
    """The rectangle that holds the table."""
    rows = [row for row in sheet.rows if any(map(_says_something, row))]
    numeric = list(filter(_has_numbers, rows))
    if not numeric:
        raise _no_table(rows)
    columns = _filled_columns(numeric)
    rows, beside = _without_margin(rows, numeric, columns)
    if beside.omitted:
        columns = _filled_columns(list(filter(_has_numbers, rows)) or numeric)
    indent = columns[0] - 1
    rows = [row if filled(row[:indent]) else row[indent:] for row in rows]
    titles, rows = _titles_and_rest(_with_corner_raised(rows, len(columns)), len(columns))
    rows, notes = _rest_and_notes(titles, rows, len(columns))
    around = [prose("title", text_of(row)) for row in titles]
    around += [prose("note", text_of(row)) for row in notes]
    rectangle = _squared(rows)
    messages = joined([sheet.messages, *around, beside])
    return Block(rectangle, messages, _gaps(rectangle) - sheet.fillers)


def _says_something(cell: Cell) -> bool:
    """Whether it is more than a blank or part of a ruled line."""
    return cell.number is not None or is_error(cell) or any(map(str.isalnum, cell.text))


def _has_numbers(row: Sequence[Cell]) -> bool:
    """Whether it has two of them, or one after an amount with its unit."""
    found = list(islice(filter(is_numeric, row), 2))
    if len(found) == 1 and len(row) == 2:
        return row[0].text[:1].isdigit() and found[0] is not row[0]
    return len(found) == 2


def _no_table(rows: Grid) -> InputError:
    failed = next(filter(is_error, chain.from_iterable(rows)), None)
    if failed:
        return InputError(f"{failed.place}: {error_in(failed)}")
    return InputError(
        "no table of numbers was found; expected a JSON or TOML problem, or amounts with "
        "the incomes beside or below them, as in CSV or a table in HTML, LaTeX or Markdown"
    )


def _filled_columns(rows: Grid) -> list[int]:
    """The number of each column in which any of these rows has a text."""
    spanned = range(min(row[0].column for row in rows), max(row[-1].column for row in rows) + 1)
    found: set[int] = set()
    for row in rows:
        found.update(cell.column for cell in filled(row))
        if len(found) == len(spanned):
            break
    return sorted(found)


def _without_margin(rows: Grid, numeric: Grid, columns: list[int]) -> tuple[Grid, Messages]:
    """The rows less what lies beyond an empty column, if that has words among its numbers."""
    edge = next((a for a, b in pairwise(columns[1:]) if b > a + 1), None)
    if edge is None:
        return rows, Messages()
    margins = [filled(row[edge:]) for row in numeric if _has_numbers(row[:edge])]
    if not any(map(is_words, chain.from_iterable(margins))):
        return rows, Messages()
    beside = [row[edge:] for row in rows if filled(row[edge:])]
    messages = [prose("text beside the table", text_of(cells)) for cells in beside]
    numbers = [cells[0] for cells in margins if cells and is_numeric(cells[0])]
    if len(numbers) > 1 and 2 * len(numbers) >= len(margins):
        messages.append(
            warning(
                f"column {numbers[0].column} was skipped, since an empty column sets it apart and "
                "it has words among its numbers; if it holds incomes, move it next to the table"
            )
        )
    return [row[:edge] for row in rows if filled(row[:edge])], joined(messages)


def _with_corner_raised(rows: Grid, width: int) -> Grid:
    """The rows with the corner's text in the header, where pandas gives it a row below that."""
    for index, (header, below) in enumerate(pairwise(rows)):
        others, corner = filled(header), below[0]
        is_split = not header[0].text and len(others) == width - 1 and filled(below) == [corner]
        if (
            is_split
            and is_words(corner)
            and (all(map(is_words, others)) or hints_at_amounts(corner))
        ):
            return [*rows[:index], [corner, *header[1:]], *rows[index + 2 :]]
        if _has_numbers(header):
            break
    return rows


def _titles_and_rest(rows: Grid, width: int) -> tuple[Grid, Grid]:
    """The titles and the other rows. `width` is how many columns the rows of numbers fill."""
    count = 0
    while count < len(rows) - 1 and _is_title(rows[count], rows[count + 1], width):
        count += 1
    titles, rest = rows[:count], rows[count:]
    if titles and is_units(rest[0], titles[-1]):  # skip the units, and not the names above them
        titles[-1], rest[0] = rest[0], titles[-1]
    return titles, rest


def _is_title(row: Sequence[Cell], below: Sequence[Cell], width: int) -> bool:
    """Whether the row starts with words, and is no header, which fills a row above numbers."""
    first, *rest = filled(row)
    is_short = len(rest) + 1 < width
    if any(map(is_error, row)):
        return False
    if first.text.startswith("#") and is_short:
        return True
    if not is_words(first):
        return False
    if any(map(is_numeric, rest)):
        return is_short and _is_title_with_numbers(row, filled(below), width)
    if not any(map(is_numeric, below)):
        return True
    if not rest:
        return width > 2 or first is row[0]
    above_amounts = not is_numeric(below[0]) and all(map(is_numeric, below[1:]))
    return is_short and above_amounts


def _is_title_with_numbers(row: Sequence[Cell], below: Sequence[Cell], width: int) -> bool:
    """Whether a short row is like "Income | 2024" or "Sheet | 2", above a full one."""
    first, *rest = filled(row)
    if len(below) < width - 1:
        return False
    dated = all(re.fullmatch(r"(19|20)[0-9]{2}", cell.text) for cell in filter(is_numeric, rest))
    above_names = all(map(is_words, below))
    one_fact = len(rest) == 1 and first is row[0] and width > 2
    above_header = is_words(below[0]) and len(below) == width
    return dated or above_names or (one_fact and above_header)


def _rest_and_notes(titles: Grid, rows: Grid, width: int) -> tuple[Grid, Grid]:
    """The rows of the table, and the notes below it. A number alone down there is refused."""
    every_row = [*titles, *rows]
    stop = len(every_row)
    while stop - 1 > len(titles) and _is_note(every_row, stop - 1, width):
        stop -= 1
    last, *more = filled(every_row[stop - 1])
    if not more and width > 1 and is_numeric(last) and _stands_apart(every_row, stop - 1):
        raise InputError(
            f"{last.place}: {quoted(last.text)} stands alone below the table; remove it, or if it "
            "is an amount, remove the empty line above it"
        )
    return every_row[len(titles) : stop], every_row[stop:]


def _is_note(rows: Grid, index: int, width: int) -> bool:
    row = rows[index]
    first, *rest = filled(row)
    if any(map(is_error, row)):
        return False
    is_full_of_numbers = len(rest) + 1 == width and all(map(is_numeric, rest))
    if starts_a_note(first) and not is_full_of_numbers:
        return True
    if not all(map(is_words, [first, *rest])):
        return False
    return (first is row[0] and len(rest) + 1 < width) or _stands_apart(rows, index)


def _stands_apart(rows: Grid, index: int) -> bool:
    """Whether an empty row lies between the last row with numbers and this one."""
    for above in reversed(range(index)):
        if any(map(is_numeric, rows[above])):
            return rows[index][0].row - rows[above][0].row > index - above
    return False


def _squared(rows: Grid) -> Grid:
    """The rows, each with one cell for every column that is not empty."""
    columns = _filled_columns(rows)
    if len(columns) * len(rows) > limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    top, *body = rows
    if _lacks_corner(top, body, columns):
        shifted = [evolve(cell, column=cell.column + 1) for cell in filled(top)]
        top = [Cell(top[0].row, columns[0], ""), *shifted]
    if all(len(row) == len(columns) and row[-1].column == columns[-1] for row in (top, *body)):
        return [top, *body]
    _check_row_ends(top, body)
    return [_in_columns(row, columns) for row in (top, *body)]


def _in_columns(row: list[Cell], columns: list[int]) -> list[Cell]:
    cells = {cell.column: cell for cell in row}
    return [cells.get(column) or Cell(row[0].row, column, "") for column in columns]


def _lacks_corner(top: list[Cell], body: Grid, columns: list[int]) -> bool:
    """Whether the first row is one cell short because it has nothing above the rows' labels.

    The other cause of an extra cell in each row is a decimal comma.
    """
    if not body or len(columns) < 2 or [cell.column for cell in filled(top)] != columns[:-1]:
        return False
    if any(len(row) < len(columns) for row in body) or columns[-1] - columns[0] >= len(columns):
        return False
    first, second = column_of(body, 0), column_of(body, 1)
    if _is_amounts_above_names(filled(top), first):
        return True
    if not all(map(is_words, top)) or any(len(row) != len(columns) for row in body):
        return False
    if is_a_count(first) and is_regular(second):  # R's row numbers, and then the amounts
        return True
    return len(body) > 2 and is_regular(first) and not hints_at_amounts(top[0])


def _is_amounts_above_names(top: list[Cell], labels: list[Cell]) -> bool:
    """Whether a short first row holds amounts, and each row below starts with a name."""
    amounts = without_labels(top)
    if all(map(is_words, labels)) and not any(map(has_unit, labels)):
        return could_be_amounts(amounts) and has_unit(top[0])
    numbered = len(labels) > 1 and counts_from(labels) == 1
    return numbered and is_regular(amounts) and has_unit(top[0]) and not is_a_count(amounts)


def _check_row_ends(top: list[Cell], body: Grid) -> None:
    """Refuse a cell that has no header, since it may be the second half of a number."""
    extras = [cell for row in body for cell in filled(row) if cell.column > top[-1].column]
    if not extras:
        return
    extra = filled(next(row for row in body if extras[0] in row))[-1]
    in_its_column = [cell for cell in extras if cell.column == extra.column]
    if any(has_digit(cell.text) and not is_words(cell) for cell in in_its_column):
        advice = "if a number there holds a comma, put it in quotes; or else give it a header"
    else:
        advice = f"if it is a remark, pass --ignore 'column {extra.column}'"
    raise InputError(
        f"{extra.place}: {quoted(extra.text)} lies beyond the end of row {top[0].row}; {advice}"
    )


def _gaps(rectangle: Grid) -> frozenset[Line]:
    """The first of each run of lines that lie between the rectangle's own."""
    rows = [row[0].row for row in rectangle]
    columns = [cell.column for cell in rectangle[0]]
    gaps = [Line("row", a + 1) for a, b in pairwise(rows) if b > a + 1]
    gaps += [Line("column", a + 1) for a, b in pairwise(columns) if b > a + 1]
    return frozenset(gaps)
