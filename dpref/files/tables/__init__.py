"""An income table, as typed in a spreadsheet or a textbook, read as a problem.

Its stages hand on records: a Sheet of cells (delimited, workbook), the Block that holds the table
(trimming), and its Layout (layout, reshaping, strays), from which the problem is made.

If only one reading fits, it is taken and stated. If a second is plausible, the first comes with a
doubt that names the flag for the other. If none stands out, the table is refused.
"""

from contextlib import suppress

from attrs import evolve

from dpref.errors import InputError, doubting, quoted, within
from dpref.fields import listed, one_of, positive
from dpref.files.encoding import Decoded
from dpref.files.options import TableOptions
from dpref.files.tables.cells import MARKS, Grid, Sheet, is_words, tidy
from dpref.files.tables.formats.delimited import DELIMITERS, cut
from dpref.files.tables.layout import counts_and_totals as strays
from dpref.files.tables.layout import doubts, ignoring
from dpref.files.tables.layout import unlisted_amounts as reshaping
from dpref.files.tables.layout.block import trimmed
from dpref.files.tables.layout.orientation import AXES, Layout, axis_of, oriented, without_units
from dpref.files.tables.problem import problem_of
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_CHOICES = {
    "amounts": (*AXES, "none"),
    "enterprises_in": tuple(AXES.values()),
    "decimal": tuple(MARKS),
    "delimiter": tuple(DELIMITERS),
}


def read_table(
    source: bytes | Decoded, options: TableOptions
) -> tuple[Allocation | MultiYear, str, tuple[str, ...]]:
    """The problem, one line that says how the table was read, and the doubts that remain."""
    for key in _CHOICES.keys() & options.keys():
        with within("--" + key.replace("_", "-")):
            one_of(options.get(key), _CHOICES[key])
    with doubting(source.doubts if isinstance(source, Decoded) else ()):
        sheet = _sheet(source, options)
    given = options.get("ignore", ())
    ignored = listed(
        lambda word: tidy(str(word)), [given] if isinstance(given, str | int) else given
    )
    with doubting(sheet.doubts):
        block = trimmed(ignoring.without_lines(sheet.rows, ignored))
        layout = _layout(block.rows, sheet, ignored, options)
    skipped = [f"skipped {kind} {quoted(text)}" for kind, text in block.asides]
    skipped += [f"left out {quoted(word)}" for word in ignored]
    layout = evolve(layout, notes=(*sheet.notes, *skipped, *layout.notes))
    found = (*sheet.doubts, *layout.doubts, *doubts.on_hidden(layout, sheet.hidden))
    with doubting(found):
        problem, reading = problem_of(layout, sheet.delimiter, options)
    texts = [] if "budget" in options else [text for _, text in block.asides]
    return problem, reading, (*found, *doubts.on_budget(texts, problem))


def _sheet(source: bytes | Decoded, options: TableOptions) -> Sheet:
    if isinstance(source, bytes):
        from dpref.files.tables.formats.workbook import sheet_of

        return sheet_of(source, options.get("sheet"))
    if "sheet" in options:
        raise InputError("--sheet is for xlsx workbooks, and this is a text file")
    sheet = cut(source.text, options.get("delimiter"), options.get("amounts"))
    return evolve(
        sheet, notes=(*source.notes, *sheet.notes), doubts=(*source.doubts, *sheet.doubts)
    )


def _declared_axis(options: TableOptions) -> str | None:
    lying = options.get("enterprises_in")
    axes = {options.get("amounts"), lying and lying.removesuffix("s")} & AXES.keys()
    if len(axes) > 1:
        raise InputError("--amounts and --enterprises-in contradict each other")
    return axes.pop() if axes else None


def _layout(rows: Grid, sheet: Sheet, ignored: tuple[str, ...], options: TableOptions) -> Layout:
    axis, told, first = _declared_axis(options), options.get("amounts"), None
    if ignored:
        rows = ignoring.without_named(rows, axis or _likely_axis(rows), ignored)
    if sheet.size and not ignored:
        axis, first = reshaping.sized(sheet.size, rows, axis)
    if told == "none" or first is not None:
        with within("--step"):
            step = positive(options.get("step", 1))
        layout = reshaping.with_amounts(rows, axis, step, first)
    elif not axis and (long := reshaping.from_long(rows)):
        return without_units(long)
    else:
        numbered = not told and strays.is_numbered(rows)
        rows = [row[numbered:] for row in rows] if numbered else rows
        layout = oriented(rows, axis)
        layout = evolve(layout, settled=bool(told), notes=("skipped the rows' numbers",) * numbered)
        layout = without_units(strays.tidied(layout))
        if not told:
            strays.check_names(layout := strays.amounts_first(layout))
    found = [*doubts.on_amounts(layout, rows), *doubts.on_enterprises(layout)]
    return layout if told in AXES else evolve(layout, doubts=(*layout.doubts, *found))


def _likely_axis(rows: Grid) -> str:
    with suppress(InputError):
        return "column" if all(map(is_words, rows[0][1:])) else axis_of(rows)[0]
    return "column"
