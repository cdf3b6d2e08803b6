"""Take out the lines that hold no incomes: counts of the other lines, totals and repeats."""

from itertools import chain

from attrs import evolve

from dpref.files.tables import header_words, sequences
from dpref.files.tables.cells import Cell, Grid, column_of, have_same_texts
from dpref.files.tables.layout.ignoring import flags, flags_for
from dpref.files.tables.layout.orientation import misplaced
from dpref.files.tables.numbers import is_numeric, is_words
from dpref.files.tables.records import Messages, TableLayout, note, warning


def without_repeats(rows: Grid) -> tuple[Grid, Messages]:
    """The table less each exact copy of its first row or its first column, as after a page break.

    If the table has no corner, a copy of the amounts may be an enterprise that earns what it gets.
    """
    if is_numeric(rows[0][0]):
        return rows, Messages()
    top, left = rows[0], column_of(rows, 0)
    columns = [column_of(rows, i) for i in range(1, len(top)) if top[i].text == top[0].text]
    row_copies = [row for row in rows[1:] if have_same_texts(row, top)]
    column_copies = [column for column in columns if have_same_texts(column, left)]
    if not (row_copies or column_copies):
        return rows, Messages()
    notes = [f"skipped row {row[0].row}, which repeats row {top[0].row}" for row in row_copies]
    notes += [
        f"skipped column {c[0].column}, which repeats column {top[0].column}" for c in column_copies
    ]
    gone = set(chain(*row_copies, *column_copies))
    kept = [[cell for cell in row if cell not in gone] for row in rows]
    return [row for row in kept if row], note(*notes)


def without_row_numbers(rows: Grid) -> tuple[Grid, Messages]:
    """The table less its first column, if that can only be a count of the rows."""
    if len(rows) < 2 or len(rows[0]) < 3 or not _starts_with_a_count(rows):
        return rows, Messages()
    return [row[1:] for row in rows], note("skipped the rows' numbers")


def _starts_with_a_count(rows: Grid) -> bool:
    (corner, second, *names), *body = rows
    start = sequences.counts_from(column_of(body, 0))
    if start is None:
        return False
    if all(map(is_words, column_of(body, 1))) and not any(map(is_words, names)):
        return True  # the names come after it
    if not (header_words.names_an_index(corner) or header_words.hints_at_a_count(corner)):
        return False
    if second in header_words.naming_amounts([second, *names]):
        return True
    if not is_words(second) or header_words.is_a_series([second, *names]):
        return False
    following = sequences.without_labels(column_of(body, 1))
    if header_words.hints_at_amounts(second, names) or header_words.names_a_count(corner):
        return sequences.could_be_amounts(following)
    # Were it the amounts, the next column would earn something from nothing, and in equal steps.
    earns_from_nothing = start == 0 and sequences.number(following[0]) != 0
    return earns_from_nothing and len(body) > 2 and sequences.is_regular(following)


def without_numbering_and_total(layout: TableLayout) -> TableLayout:
    """The layout less any line that numbers the enterprises, and a last one that adds them up."""
    return _without_total(_without_numbering(layout))


def _without_numbering(layout: TableLayout) -> TableLayout:
    """The layout less a row 1, 2, 3..., unless the other amounts show it to be the amount 1."""
    if len(layout.rows) < 3 or len(layout.header) < 3 or not any(layout.names):
        return layout
    numbering = [row for row in layout.rows if _numbers_the_lines(row)]
    if not numbering:
        return layout
    amounts = layout.amounts
    others = [row[0] for row in layout.rows if row not in numbering]
    is_first = numbering[0] is layout.rows[0]
    breaks_order = sequences.is_in_order(others) and not sequences.is_in_order(amounts)
    breaks_spacing = is_first and not layout.settled and not sequences.is_even(amounts)
    if not (breaks_order or breaks_spacing):
        return layout
    is_sure = sequences.is_regular(others) or not sequences.could_be_amounts(amounts)
    what = f"numbers the {layout.axis}s"
    if is_sure and is_first and others and not layout.settled:
        return _skipping(layout, numbering, what)
    return _warning_of(layout, numbering, what)


def _numbers_the_lines(row: list[Cell]) -> bool:
    """Whether it is 1, 2, 3... or, as in Russian forms, a letter and then 1, 2..."""
    if len(row[0].text) == 1 and is_words(row[0]):
        row = row[1:]
    return sequences.number(row[0]) == 1 and sequences.is_a_count(row)


def _without_total(layout: TableLayout) -> TableLayout:
    """The layout less a last row of sums, if that has a word in place of an amount."""
    rows, amounts = layout.rows, layout.amounts
    if len(rows) < 3:
        return layout
    *others, last = rows
    if not is_numeric(last[0]) and not sequences.unlabelled(amounts):
        if sequences.adds_up(last[1:], [row[1:] for row in others]):
            return _skipping(layout, [last], "adds up the others")
        return layout
    may_be_total = len(rows) > 3 and not layout.settled and sequences.adds_up(last, others)
    if may_be_total and not sequences.is_even(amounts):
        return _warning_of(layout, [last], "adds up the others")
    return layout


def _skipping(layout: TableLayout, rows: Grid, what: str) -> TableLayout:
    notes = [f"skipped {layout.across(row[0])}, which {what}" for row in rows]
    kept = [row for row in layout.rows if row not in rows]
    return evolve(layout, rows=kept).with_messages(note(*notes))


def _warning_of(layout: TableLayout, rows: Grid, what: str) -> TableLayout:
    lines = [layout.across(row[0]) for row in rows]
    found = (f"{line} {what}, and may hold no incomes; if so, pass {flags(line)}" for line in lines)
    return layout.with_messages(warning(*found))


def check_headers(layout: TableLayout) -> None:
    """Refuse a table whose headers plainly call the amounts a count, or an enterprise a total."""
    corner, *names = layout.header
    if layout.axis == "column" and header_words.names_a_count(corner):
        raise misplaced(layout, corner, "the amounts", "name the column of amounts instead")
    total = next(filter(header_words.names_a_total, names), None)
    if total:
        remedy = f"leave it out with {flags_for(layout, total)}"
        raise misplaced(layout, total, "an enterprise", remedy)
