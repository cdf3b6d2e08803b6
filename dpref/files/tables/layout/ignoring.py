"""`--ignore`: leaving lines out, and when to advise it.

Whoever follows the advice gets an answer with no further warning. So --ignore is advised only for
a line that is shown to hold no incomes, such as a total or a note.
"""

import re
import shlex
from collections.abc import Sequence

from attrs import evolve

from dpref.errors import InputError, quoted, suggestion
from dpref.fields import listed
from dpref.files.options import TableOptions
from dpref.files.tables import header_words
from dpref.files.tables.cells import (
    AXES,
    Axis,
    Cell,
    Grid,
    Line,
    blank,
    column_of,
    filled,
    has_digit,
    tidy,
    transposed,
)
from dpref.files.tables.numbers import is_numeric, is_words
from dpref.files.tables.records import Block, Sheet, TableLayout, note


def words_of(options: TableOptions) -> tuple[str, ...]:
    """What was given to --ignore."""
    given = options.get("ignore", ())
    if isinstance(given, str | int):
        given = [given]
    return listed(lambda word: tidy(str(word)), given)


def _line_called(word: str) -> Line | None:
    """The line that a word such as "row 3" or "column 5" names."""
    match = re.fullmatch(r"(row|column) ?([0-9]{1,9})", word)
    if not match:
        return None
    return Line("row" if match[1] == "row" else "column", int(match[2]))


def without_lines(sheet: Sheet, ignored: Sequence[str]) -> Sheet:
    """The sheet with blanks in the lines that are named as messages name them: "row 3"."""
    lines = set(filter(None, map(_line_called, ignored)))
    rows = sheet.rows
    if lines:
        rows = [[c if lines.isdisjoint(map(c.line, AXES)) else blank(c) for c in r] for r in rows]
    messages = sheet.messages + note(*(f"left out {quoted(word)}" for word in ignored))
    return evolve(sheet, rows=rows, messages=messages, fillers=sheet.fillers | lines)


def without_named(block: Block, axis: Axis, ignored: Sequence[str]) -> Block:
    """The block less the enterprises named by header or place, and the amounts named by label."""
    rows = transposed(block.rows) if axis == "row" else block.rows
    gone = {
        cell for word in ignored if not _line_called(word) for cell in _cells_called(word, rows)
    }
    kept = [[cell for cell in row if cell not in gone] for row in block.rows]
    if not any(kept):
        raise InputError("--ignore leaves nothing of the table")
    return evolve(block, rows=[row for row in kept if row])


def _cells_called(word: str, rows: Grid) -> list[Cell]:
    """The cells under a header, under a place counted from 1, or beside a label."""
    header = [cell.text for cell in rows[0]]
    has_header = not is_numeric(rows[0][0])
    named = [index for index, text in enumerate(header) if has_header and text == word]
    if len(named) > 1:
        raise InputError(
            f"--ignore: {quoted(word)} occurs twice; give a place, such as {named[-1] + 1}"
        )
    if named:
        return column_of(rows, named[0])
    if word in map(str, range(1, len(header) + 1)):
        return column_of(rows, int(word) - 1)
    labelled = [cell for row in rows if row[0].text == word for cell in row]
    if not labelled:
        advice = suggestion(word, filter(None, header))
        raise InputError(f"--ignore: no header or place is {quoted(word)}; {advice}")
    return labelled


def flags(*lines: Line | str) -> str:
    """The flags that leave these lines out, as they are typed in a shell."""
    return " ".join(f"--ignore {shlex.quote(str(line))}" for line in lines)


def flags_for(layout: TableLayout, *names: Cell) -> str:
    """The flags that leave out the lines under these headers."""
    return flags(*(_handle(layout, name) for name in names))


def _handle(layout: TableLayout, name: Cell) -> Line | str:
    """A line's name if that is safe to type, and otherwise its number."""
    is_unique = sum(other.text == name.text for other in layout.header) == 1
    is_simple = re.fullmatch(r"[^-'\d][^']{0,40}", name.text) and name.text.isprintable()
    if is_unique and is_simple and not _line_called(name.text):
        return name.text
    return layout.along(name)


def advice_on_words(layout: TableLayout, cell: Cell) -> str:
    """The end of a message about a cell that is no number, or nothing if there is no advice."""
    row = next(row for row in layout.rows if cell in row)
    index = row.index(cell)
    if index == 0 and _holds_no_incomes(row):
        if any(is_words(later[0]) for later in layout.rows[layout.rows.index(row) + 1 :]):
            return "; if the lines from there on are no part of the table, remove them"
        return f"; if that line is no part of the table, pass {flags(layout.across(cell))}"
    if index > 0 and _are_remarks(column_of(layout.rows, index)):
        return f"; if that line holds only remarks, pass {flags(layout.along(cell))}"
    return ""


def _holds_no_incomes(row: list[Cell]) -> bool:
    """Whether a row with words for its amount is a summary, a note or a row of units."""
    label, *rest = row
    if not is_words(label):
        return False
    if not has_digit(label.text) and header_words.hints_at_a_summary(label):
        return True
    texts = {cell.text for cell in filled(rest)}
    if any(map(has_digit, texts)) or len(re.findall(r"\d+", label.text)) > 1:
        return False
    return len(texts) <= 1  # different words across the row may head a second table


def _are_remarks(cells: list[Cell]) -> bool:
    """Whether they are all words, and not incomes with a unit such as "12 tons"."""
    with_digits = sum(has_digit(cell.text) for cell in cells)
    return all(map(is_words, filled(cells))) and 2 * with_digits < len(cells)
