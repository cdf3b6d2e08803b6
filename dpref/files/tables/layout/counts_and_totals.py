"""Lines of numbers that are neither the amounts nor an enterprise, and have no other reading."""

from attrs import evolve

from dpref.errors import InputError, quoted
from dpref.files.tables import header_words as words
from dpref.files.tables import sequences as lines
from dpref.files.tables.cells import Cell, Grid, is_numeric, is_words, turned
from dpref.files.tables.layout import ignoring
from dpref.files.tables.layout.orientation import AXES, Layout


def is_numbered(rows: Grid) -> bool:
    """Whether the first column can only be a count of the rows."""
    if len(rows) < 2 or len(rows[0]) < 3:
        return False
    (corner, second, *names), body = rows[0], rows[1:]
    start, following = lines.counts_from([row[0] for row in body]), [row[1] for row in body]
    following = lines.unlabelled(following) or following
    if start is None:
        return False
    if all(is_words(row[1]) for row in body) and not any(map(is_words, names)):
        return True  # the names come after it
    if not (words.PANDAS.fullmatch(corner.text) or words.names_a_count(corner)):
        return False
    if second in words.naming_amounts([second, *names]):
        return True
    if not is_words(second) or words.is_a_series([second, *names]):
        return False
    if words.hints_at_amounts(second, names) or words.names_a_count(corner, surely=True):
        return lines.could_be_amounts(following)
    # Were it the amounts, the next column would earn something from nothing, and in equal steps.
    return (
        start == 0
        and len(body) > 2
        and lines.is_regular(following)
        and lines.number(following[0]) != 0
    )


def tidied(layout: Layout) -> Layout:
    """Less a first line that numbers the others, and a last one that adds them up."""
    rows, notes, doubts = layout.rows, list(layout.notes), list(layout.doubts)

    def found(row: list[Cell], what: str, surely: bool) -> None:
        line = layout.across(row[0])
        if surely:
            notes.append(f"skipped {line}, which {what}")
        else:
            doubts.append(
                f"{line} {what}, and may hold no incomes; if so, pass {ignoring.flags(line)}"
            )

    first, amounts = rows[0], [row[0] for row in rows]
    lettered = len(first[0].text) == 1 and is_words(first[0]) and lines.counts_from(first[1:]) == 1
    numbering = len(first) > 2 and any(layout.names) and (lettered or lines.counts_from(first) == 1)
    if numbering and len(rows) > 2 and not lines.is_even(amounts) and not layout.settled:
        surely = lines.is_regular(amounts[1:]) or not lines.could_be_amounts(amounts)
        found(first, f"numbers the {AXES[layout.axis]}", surely)
        rows = rows[surely:]
    last, amounts = rows[-1], [row[0] for row in rows]
    labelled = not is_numeric(last[0]) and not lines.unlabelled(amounts)
    uneven = len(rows) > 3 and not lines.is_even(amounts) and not layout.settled
    if len(rows) > 2 and (labelled or uneven) and lines.adds_up(turned(rows)[labelled:]):
        found(last, "adds up the others", labelled)
        rows = rows[: len(rows) - labelled]
    return evolve(layout, rows=rows, notes=tuple(notes), doubts=tuple(doubts))


def _refusal(layout: Layout, cell: Cell, kind: str, remedy: str) -> InputError:
    return InputError(
        f"{cell.place}: {quoted(cell.text)} does not look like {kind}; {remedy}, or confirm that "
        f"the first {layout.axis} holds the amounts and all else is income with "
        f"--amounts {layout.axis}"
    )


def check_names(layout: Layout) -> None:
    """Words so plain that the table is refused, rather than read against them."""
    corner, *names = layout.header
    if layout.axis == "column" and words.names_a_count(corner, surely=True):
        raise _refusal(layout, corner, "the amounts", "name the column of amounts instead")
    for cell in filter(words.names_a_total, names):
        flag = ignoring.flags(ignoring.called(layout, cell))
        raise _refusal(layout, cell, "an enterprise", f"leave it out with {flag}")


def amounts_first(layout: Layout) -> Layout:
    """If another line alone is called the amounts, and is more like them, it is."""
    corner, *names = layout.header
    called = words.naming_amounts(names)
    if len(called) != 1 or words.naming_amounts([corner]):
        return layout
    at = layout.header.index(called[0])
    first, other = ([row[i] for row in layout.rows] for i in (0, at))
    if at == 1 and lines.counts_from(first) is not None and lines.is_regular(other):
        flag = ignoring.flags(ignoring.called(layout, corner))
        raise _refusal(
            layout, called[0], "an enterprise", f"leave out the count before it with {flag}"
        )
    if lines.is_regular(first) or not lines.is_regular(other) or not corner.text:
        flag = ignoring.flags(ignoring.called(layout, called[0]))
        raise _refusal(layout, called[0], "an enterprise", f"move it to the front, or pass {flag}")
    header, *rows = ([row[at], *row[:at], *row[at + 1 :]] for row in (layout.header, *layout.rows))
    note = f"the amounts are in {layout.shown(called[0])}"
    return evolve(layout, header=header, rows=rows, notes=(*layout.notes, note), settled=True)
