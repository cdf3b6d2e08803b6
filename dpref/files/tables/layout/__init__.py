"""From a Sheet of cells to the Layout of its table: the amounts, the names and the incomes.

`block` finds the table among titles and notes, and `ignoring` applies --ignore. The table then has
one of three shapes. As a rule the amounts are its first column or row: `orientation` tells which,
and `counts_and_totals` takes out the lines that hold no incomes. Otherwise it has a line for each
income (`long_format`), or it lists no amounts (`unlisted_amounts`, `size_line`). Last, `doubts`
looks for second readings, and `knapsack` for a table of another kind altogether.
"""

from contextlib import suppress
from fractions import Fraction

from attrs import evolve

from dpref.errors import InputError, doubting, within
from dpref.fields import positive
from dpref.files.options import TableOptions
from dpref.files.tables.cells import AXES, Axis, Grid
from dpref.files.tables.layout import counts_and_totals, doubts, ignoring, knapsack, size_line
from dpref.files.tables.layout.block import block_of
from dpref.files.tables.layout.long_format import from_long_format
from dpref.files.tables.layout.orientation import amounts_first, axis_of, oriented, without_units
from dpref.files.tables.layout.unlisted_amounts import with_amounts
from dpref.files.tables.numbers import is_words
from dpref.files.tables.records import Block, Layout, Sheet, doubt


def layout_of(sheet: Sheet, options: TableOptions) -> Layout:
    """The layout, with the remarks of the sheet and of every step since."""
    ignored = ignoring.words_of(options)
    with doubting(sheet.remarks.doubts):
        block = block_of(ignoring.without_lines(sheet, ignored))
        axis = _declared_axis(options)
        if ignored:
            block = ignoring.without_named(block, axis or _likely_axis(block.rows), ignored)
    with doubting(block.remarks.doubts):
        layout = _unless_items(block, axis, None if ignored else sheet.size, options)
    if sheet.is_code and "amounts" not in options and not layout.remarks.doubts:
        layout = layout.remarking(doubt(*doubts.on_a_bare_array(layout, block.rows)))
    return evolve(layout, remarks=block.remarks + layout.remarks)


def _unless_items(
    block: Block, axis: Axis | None, size: size_line.Size | None, options: TableOptions
) -> Layout:
    """No flag would help with a list of items, so that is the only thing said against one."""
    wrong_kind = knapsack.doubt_about(block.rows)
    if wrong_kind is None:
        return _shaped(block, axis, size, options)
    try:
        layout = _shaped(block, axis, size, options)
    except InputError:
        raise InputError(f"{wrong_kind}, or if these are incomes, change the headers") from None
    return evolve(layout, remarks=evolve(layout.remarks, doubts=(wrong_kind,)))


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
) -> Layout:
    """The layout of whichever of the three shapes the table has."""
    amounts_flag, first_step = options.get("amounts"), None
    if size:
        axis, first_step = size_line.chosen_reading(size, block.rows, axis)
    if amounts_flag == "none" or first_step is not None:
        layout = with_amounts(block.rows, axis, _step(options), first_step)
        return layout.remarking(doubt(*doubts.on_enterprises(layout, block.gaps)))
    rows, repeats = counts_and_totals.without_repeats(block.rows)
    long = None if axis else from_long_format(rows)
    if long:
        return without_units(long).remarking(repeats)
    if amounts_flag:
        layout = _confirmed(rows, axis)
        return layout.remarking(repeats + doubt(*doubts.on_comments(layout)))
    layout = _detected(rows, axis)
    found = [*doubts.on_amounts(layout, rows), *doubts.on_enterprises(layout, block.gaps)]
    return layout.remarking(repeats + doubt(*found))


def _step(options: TableOptions) -> Fraction:
    with within("--step"):
        return positive(options.get("step", 1))


def _confirmed(rows: Grid, axis: Axis | None) -> Layout:
    """The user has said that the first line holds the amounts, and that all else is income."""
    layout = evolve(oriented(rows, axis), settled=True)
    return without_units(counts_and_totals.without_numbering_and_total(layout))


def _detected(rows: Grid, axis: Axis | None) -> Layout:
    """The table has a line of amounts, perhaps after a count, and perhaps some totals."""
    rows, count = counts_and_totals.without_row_numbers(rows)
    layout = oriented(rows, axis).remarking(count)
    layout = without_units(counts_and_totals.without_numbering_and_total(layout))
    layout = amounts_first(layout)
    counts_and_totals.check_headers(layout)
    return layout
