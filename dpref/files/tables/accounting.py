"""The rule that every table is held to: no number of the file is lost in silence.

A number either goes into the problem, or the "Read as" line or a warning accounts for it. The
earlier stages only record what they leave out. This module checks their records against the
cells, words them, and warns where a number that was left out, or kept, may matter.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import chain

from dpref.errors import quoted
from dpref.exact import written
from dpref.files.options import TableOptions
from dpref.files.tables.budgets import stated_budget
from dpref.files.tables.cells import AXES, Cell, Line, Marking, filled, has_digit
from dpref.files.tables.layout.ignoring import flags
from dpref.files.tables.numbers import numbers_if_mostly
from dpref.files.tables.records import Messages, Omitted, Sheet, TableLayout
from dpref.files.tables.sequences import numbers
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_MOST_STATEMENTS = 12
_MOST_WARNINGS = 8
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


def accounted(
    sheet: Sheet, layout: TableLayout, problem: Allocation | MultiYear, options: TableOptions
) -> Messages:
    """The notes and the warnings of all the stages, with an account of every unused number."""
    omitted = [*layout.messages.omitted, *_corner(layout)]
    notes = [*layout.messages.notes, *_statements(omitted)]
    if "step" in options:
        notes += _off_the_step(layout, problem)
    warnings = [
        *layout.messages.warnings,
        *_lost(sheet, layout),
        *_unread_rows(omitted, layout),
        *_marked_cells(layout),
    ]
    warnings = _at_most(_MOST_WARNINGS, warnings, "there are {} more warnings about this table")
    if "budget" not in options:
        warnings += _other_budget(omitted, problem)
    return Messages(tuple(dict.fromkeys(notes)), tuple(warnings))


def _at_most(most: int, texts: list[str], rest: str) -> list[str]:
    """The first few different texts, and then a count of the rest."""
    texts = list(dict.fromkeys(texts))
    if len(texts) <= most + 1:
        return texts
    return [*texts[:most], rest.format(len(texts) - most)]


def _lost(sheet: Sheet, layout: TableLayout) -> Iterator[str]:
    """A warning for each number that no stage has either used or declared as left out."""
    used = set(chain.from_iterable(layout.rows))
    declared = chain.from_iterable(part.cells for part in layout.messages.omitted)
    # A label may have been rewritten, so it is known by its place.
    places = {(cell.row, cell.column) for cell in chain(layout.header, layout.amounts, declared)}
    for row in sheet.rows:
        if used.issuperset(row):
            continue
        for cell in row:
            if cell not in used and (cell.row, cell.column) not in places and has_digit(cell.text):
                yield f"{cell.place}: {quoted(cell.text)} was not read as part of the table"


def _corner(layout: TableLayout) -> list[Omitted]:
    """The header of the amounts is no name, so a number in it goes nowhere."""
    corner = layout.header[0]
    if not has_digit(corner.text):
        return []
    return [Omitted("the amounts are headed", corner.text)]


def _statements(omitted: Sequence[Omitted]) -> list[str]:
    """What was left out. Cells come first, since a long list is cut short."""
    cells_first = sorted(omitted, key=lambda part: not part.cells)
    statements = list(map(_statement, cells_first))
    return _at_most(_MOST_STATEMENTS, statements, "skipped {} more pieces of text")


def _statement(part: Omitted) -> str:
    """The statement and its text. If that is cut short, the numbers that are cut off follow."""
    if not part.text:
        return part.statement
    shown = quoted(part.text)
    cut_off = _NUMBER.findall(part.text)[len(_NUMBER.findall(shown)) :]
    if not cut_off:
        return f"{part.statement} {shown}"
    rest = ", ".join(_at_most(20, cut_off, "and {} more"))
    return f"{part.statement} {shown}, which goes on with {rest}"


def _off_the_step(layout: TableLayout, problem: Allocation | MultiYear) -> Iterator[str]:
    """With --step, an amount may be listed and yet be out of reach."""
    if isinstance(problem, MultiYear):
        return
    if any(amount % problem.step for amount in numbers(layout.amounts)):
        yield "amounts that are not multiples of the step are not used"


def _unread_rows(omitted: Sequence[Omitted], layout: TableLayout) -> Iterator[str]:
    """A warning for prose that is mostly numbers, enough of them to fill a row of the table."""
    across = len(layout.header) if layout.header[0].text else len(layout.names)
    row_length = across if layout.axis == "column" else len(layout.rows)
    for part in omitted:
        if part.is_prose and numbers_if_mostly(part.text) >= max(3, row_length):
            yield (
                f"{quoted(part.text)} was skipped, but it looks like a row of the table; "
                "if it is one, write it as the other rows are written"
            )


def _marked_cells(layout: TableLayout) -> Iterator[str]:
    """A warning for what went into the problem though it is hidden or struck out."""
    odd = [cell for row in (layout.header, *layout.rows) for cell in row if cell.marking]
    markings: tuple[Marking, ...] = ("hidden", "struck out")
    for marking in markings:
        cells = [cell for cell in odd if cell.marking == marking and cell.text]
        lines = _whole_lines(layout, cells)
        if lines:
            verb = "is" if len(lines) == 1 else "are"
            yield (
                f"{', '.join(map(str, lines))} {verb} {marking}, and may not be meant to be read; "
                f"if so, pass {flags(*lines)}"
            )
        whole = set(lines)
        for cell in cells:
            if has_digit(cell.text) and whole.isdisjoint(map(cell.line, AXES)):
                yield (
                    f"{cell.place}: {quoted(cell.text)} is {marking}, and may not be meant to be "
                    "read; if so, replace it with a dash"
                )


def _whole_lines(layout: TableLayout, cells: list[Cell]) -> list[Line]:
    """The enterprises, and then the amounts, all of whose incomes are among these cells."""
    if not cells:
        return []
    remaining, lines = set(cells), []
    by_amount = [row[1:] for row in layout.rows]
    for incomes in map(filled, zip(*by_amount, strict=True)):
        if incomes and remaining.issuperset(incomes):
            lines.append(layout.along(incomes[0]))
            remaining.difference_update(incomes)
    among_cells = set(cells)
    for incomes in map(filled, by_amount):
        if among_cells.issuperset(incomes) and remaining.intersection(incomes):
            lines.append(layout.across(incomes[0]))
    return sorted(lines)


def _other_budget(omitted: Sequence[Omitted], problem: Allocation | MultiYear) -> list[str]:
    """A warning, if a text that was left out may state another budget than the largest amount."""
    stated = stated_budget(omitted, problem)
    if stated is None:
        return []
    return [
        f"{quoted(stated.text)} may state the budget, which was taken to be the largest amount, "
        f"{written(problem.budget)}; if so, pass --budget {written(stated.value)}"
    ]
