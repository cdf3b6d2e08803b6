"""A table of bare incomes, whose amounts are understood to be consecutive steps."""

from fractions import Fraction

from dpref.errors import InputError
from dpref.exact import written
from dpref.files.tables.cells import Axis, Cell, Grid, blank, column_of, transposed
from dpref.files.tables.numbers import is_words
from dpref.files.tables.records import TableLayout, note
from dpref.files.tables.sequences import are_zeros

WHICH_WAY = "say where the enterprises are, with --enterprises-in rows or --enterprises-in columns"


def without_names(rows: Grid) -> tuple[Grid, Axis | None]:
    """The incomes alone, and the axis that the names show if there are any."""
    if all(map(is_words, column_of(rows, 0))) and not any(map(is_words, rows[0][1:])):
        return [row[1:] for row in rows], "row"
    if any(map(is_words, rows[0])):
        return rows[1:], "column"
    return rows, None


def by_zeros(incomes: Grid) -> Axis | None:
    """The axis, if just one edge is all 0, as the incomes from the amount 0 would be."""
    left, top = are_zeros(column_of(incomes, 0)), are_zeros(incomes[0])
    if left == top:
        return None
    return "row" if left else "column"


def with_amounts(
    rows: Grid, axis: Axis | None, step: Fraction, first_step: int | None
) -> TableLayout:
    """The layout with amounts from `first_step`, or else from 0 if every first income is 0."""
    incomes, shown = without_names(rows)
    if not (incomes and incomes[0]):
        raise InputError("the table needs at least one income")
    axis = axis or shown or by_zeros(incomes)
    if axis is None:
        raise InputError(WHICH_WAY)
    if axis == "row":
        rows = transposed(rows)
    if any(map(is_words, rows[0])):
        names, *body = rows
    else:
        names, body = list(map(blank, rows[0])), rows
    if not body:
        raise InputError("the table needs at least one income")
    if first_step is None:
        first_step = 0 if are_zeros(body[0]) else 1
    listed = []
    for steps, row in enumerate(body, first_step):
        amount = steps * step
        listed.append([Cell(row[0].row, row[0].column, written(amount), amount), *row])
    assumed = note(f"no amounts are listed, so they are steps from {written(first_step * step)}")
    return TableLayout(axis, [blank(names[0]), *names], listed, assumed, settled=True)
