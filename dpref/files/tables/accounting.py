"""The last word on a table: an account of what was left out, and warnings of what may matter.

Each stage records the text that it leaves out. This module words those records, and warns where
such text may be a row or a budget, and where a hidden or struck-out cell went into the problem.
"""

import re
from collections.abc import Iterator, Sequence

from dpref.errors import quoted
from dpref.exact import written
from dpref.files.options import TableOptions
from dpref.files.tables.budgets import VECTOR, stated_budget
from dpref.files.tables.cells import AXES, Axis, Cell, Line, filled, has_digit, transposed
from dpref.files.tables.layout.ignoring import flags
from dpref.files.tables.numbers import numbers_if_mostly
from dpref.files.tables.records import Messages, Omitted, TableLayout
from dpref.files.tables.sequences import numbers
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_MOST_STATEMENTS = 12
_MOST_WARNINGS = 8
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")


def accounted(
    layout: TableLayout, problem: Allocation | MultiYear, options: TableOptions
) -> Messages:
    """The notes and the warnings of all the stages, with an account of every unused number."""
    omitted = [*layout.messages.omitted, *_corner(layout)]
    statements = list(map(_statement, omitted))
    notes = [
        *layout.messages.notes,
        *_at_most(_MOST_STATEMENTS, statements, "skipped {} more pieces of text"),
    ]
    if "step" in options:
        notes += _off_the_step(layout, problem)
    warnings = [
        *layout.messages.warnings,
        *_unread_rows(omitted, layout.axis),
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


def _corner(layout: TableLayout) -> list[Omitted]:
    """The header of the amounts is no name, so a number in it goes nowhere."""
    corner = layout.header[0]
    if not has_digit(corner.text):
        return []
    return [Omitted("the amounts are headed", corner.text)]


def _statement(part: Omitted) -> str:
    """The statement and its text. If that is cut short, the numbers that are cut off follow."""
    shown = quoted(part.text)
    cut_off = _NUMBER.findall(part.text)[len(_NUMBER.findall(shown)) :]
    if not cut_off:
        return f"{part.statement} {shown}"
    rest = ", ".join(_at_most(20, cut_off, "and {} more"))
    return f"{part.statement} {shown}, which goes on with {rest}"


def _off_the_step(layout: TableLayout, problem: Allocation | MultiYear) -> Iterator[str]:
    """A note if --step puts some of the listed amounts out of reach."""
    if isinstance(problem, MultiYear):
        return
    if any(amount % problem.step for amount in numbers(layout.amounts)):
        yield "amounts that are not multiples of the step are not used"


def _unread_rows(omitted: Sequence[Omitted], axis: Axis) -> Iterator[str]:
    """A warning for prose that is mostly numbers, other than those of a vector."""
    vector = VECTOR if axis == "row" else rf"{VECTOR}|^\D+[:=] .*"  # there a row has no name
    for part in omitted:
        if part.is_prose and numbers_if_mostly(re.sub(vector, "", part.text)) > 2:
            yield (
                f"{quoted(part.text)} was skipped, but it looks like a row of the table; "
                "if it is one, write it as the other rows are written"
            )


def _marked_cells(layout: TableLayout) -> Iterator[str]:
    """A warning for what went into the problem though it is hidden or struck out."""
    marked = [cell for row in (layout.header, *layout.rows) for cell in row if cell.marking]
    for marking in ("hidden", "struck out"):
        cells = [cell for cell in marked if cell.marking == marking and cell.text]
        lines = _whole_lines(layout, set(cells)) if cells else []
        if lines:
            verb = "is" if len(lines) == 1 else "are"
            yield (
                f"{', '.join(map(str, lines))} {verb} {marking}, and may not be meant to be read; "
                f"if so, pass {flags(*lines)}"
            )
        for cell in cells:
            if has_digit(cell.text) and not any(cell.line(axis) in lines for axis in AXES):
                yield (
                    f"{cell.place}: {quoted(cell.text)} is {marking}, and may not be meant to be "
                    "read; if so, replace it with a dash"
                )


def _whole_lines(layout: TableLayout, cells: set[Cell]) -> list[Line]:
    """The enterprises, and then the other amounts, all of whose incomes are among these cells."""
    by_amount = [row[1:] for row in layout.rows]
    columns = [each for each in map(filled, transposed(by_amount)) if each and cells >= set(each)]
    rest = cells.difference(*columns)
    rows = [each for each in map(filled, by_amount) if cells >= set(each) and rest & set(each)]
    return [
        *(layout.along(each[0]) for each in columns),
        *(layout.across(each[0]) for each in rows),
    ]


def _other_budget(omitted: Sequence[Omitted], problem: Allocation | MultiYear) -> list[str]:
    """A warning, if a text that was left out may state another budget than the largest amount."""
    stated = stated_budget(omitted, problem)
    if stated is None:
        return []
    return [
        f"{quoted(stated.text)} may state the budget, which was taken to be the largest amount, "
        f"{written(problem.budget)}; if so, pass --budget {written(stated.value)}"
    ]
