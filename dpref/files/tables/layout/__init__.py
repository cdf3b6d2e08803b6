"""From a Sheet of cells to the TableLayout of its table: the amounts, the names and the incomes.

`block` finds the table among titles and notes, and `ignoring` applies --ignore. The table then has
one of three shapes. As a rule the amounts are its first column or row: `orientation` tells which,
and `counts_and_totals` takes out the lines that hold no incomes. Otherwise it has a line for each
income (`long_format`), or it lists no amounts (`unlisted_amounts`, `size_line`). Last,
`alternatives` looks for second readings, and `knapsack` for a table of another kind.
"""

from contextlib import suppress
from fractions import Fraction

from attrs import evolve

from dpref.errors import InputError, adding_warnings, within
from dpref.fields import positive
from dpref.files.options import TableOptions
from dpref.files.tables.cells import AXES, Axis, Grid
from dpref.files.tables.layout import alternatives, counts_and_totals, ignoring, knapsack, size_line
from dpref.files.tables.layout.block import block_of
from dpref.files.tables.layout.long_format import from_long_format
from dpref.files.tables.layout.orientation import amounts_first, axis_of, oriented, without_units
from dpref.files.tables.layout.unlisted_amounts import with_amounts
from dpref.files.tables.numbers import is_words
from dpref.files.tables.records import Block, Sheet, TableLayout, warning


def layout_of(sheet: Sheet, options: TableOptions) -> TableLayout:
    """The layout, with the messages of the sheet and of every step since."""
    ignored = ignoring.words_of(options)
    with adding_warnings(sheet.messages.warnings):
        block = block_of(ignoring.without_lines(sheet, ignored))
        axis = _declared_axis(options)
        if ignored:
            block = ignoring.without_named(block, axis or _likely_axis(block.rows), ignored)
    with adding_warnings(block.messages.warnings):
        layout = _shaped_unless_items(block, axis, None if ignored else sheet.size, options)
    if sheet.is_code and "amounts" not in options and not layout.messages.warnings:
        layout = layout.with_messages(warning(*alternatives.on_a_bare_array(layout, block.rows)))
    return evolve(layout, messages=block.messages + layout.messages)


def _shaped_unless_items(
    block: Block, axis: Axis | None, size: size_line.Size | None, options: TableOptions
) -> TableLayout:
    """The layout. If the table is a list of items, that is the only warning or refusal."""
    wrong_kind = knapsack.warning_about(block.rows)
    if wrong_kind is None:
        return _shaped(block, axis, size, options)
    try:
        layout = _shaped(block, axis, size, options)
    except InputError:
        raise InputError(f"{wrong_kind}, or if these are incomes, change the headers") from None
    return evolve(layout, messages=evolve(layout.messages, warnings=(wrong_kind,)))


def _declared_axis(options: TableOptions) -> Axis | None:
    """The axis that --amounts or --enterprises-in gives."""
    declared = [
        axis
        for axis in AXES
        if options.get("amounts") == axis or options.get("enterprises_in") == f"{axis}s"
    ]
    if len(declared) > 1:
        raise InputError("--amounts and --enterprises-in contradict each other")
    return declared[0] if declared else None


def _likely_axis(rows: Grid) -> Axis:
    """The axis along which --ignore counts places, which is needed before the axis is sure."""
    if not all(map(is_words, rows[0][1:])):
        with suppress(InputError):
            return axis_of(rows).axis
    return "column"


def _shaped(
    block: Block, axis: Axis | None, size: size_line.Size | None, options: TableOptions
) -> TableLayout:
    """The layout of whichever of the three shapes the table has."""
    amounts_flag, first_step = options.get("amounts"), None
    if size:
        axis, first_step = size_line.chosen_match(size, block.rows, axis)
    if amounts_flag == "none" or first_step is not None:
        layout = with_amounts(block.rows, axis, _step(options), first_step)
        return layout.with_messages(warning(*alternatives.on_enterprises(layout, block.gaps)))
    rows, repeats = counts_and_totals.without_repeats(block.rows)
    long = None if axis else from_long_format(rows)
    if long:
        return without_units(long).with_messages(repeats)
    if amounts_flag:
        layout = _confirmed(rows, axis)
        return layout.with_messages(repeats + warning(*alternatives.on_comments(layout)))
    layout = _detected(rows, axis)
    found = [
        *alternatives.on_amounts(layout, rows),
        *alternatives.on_enterprises(layout, block.gaps),
    ]
    return layout.with_messages(repeats + warning(*found))


def _step(options: TableOptions) -> Fraction:
    with within("--step"):
        return positive(options.get("step", 1))


def _confirmed(rows: Grid, axis: Axis | None) -> TableLayout:
    """The layout when --amounts says that the first line is the amounts, and the rest incomes."""
    layout = evolve(oriented(rows, axis), settled=True)
    return without_units(counts_and_totals.without_numbering_and_total(layout))


def _detected(rows: Grid, axis: Axis | None) -> TableLayout:
    """The layout of a table with a line of amounts, and perhaps a count and some totals."""
    rows, count = counts_and_totals.without_row_numbers(rows)
    layout = oriented(rows, axis).with_messages(count)
    layout = without_units(counts_and_totals.without_numbering_and_total(layout))
    layout = amounts_first(layout)
    counts_and_totals.check_headers(layout)
    return layout
