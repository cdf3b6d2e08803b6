"""See which way a table lies, and which of its lines are the amounts and the names."""

import re
from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dpref.errors import InputError, quoted
from dpref.files.tables import header_words, sequences
from dpref.files.tables.cells import (
    AXES,
    Axis,
    Cell,
    Grid,
    blank,
    column_of,
    filled,
    other_axis,
    transposed,
)
from dpref.files.tables.layout.ignoring import flags_for
from dpref.files.tables.numbers import is_absent, is_numeric, is_words
from dpref.files.tables.records import TableLayout, note, warning


@frozen
class Orientation:
    """Where the amounts are, and whether the other axis is plausible too."""

    axis: Axis
    is_uncertain: bool = False


def oriented(rows: Grid, declared: Axis | None) -> TableLayout:
    """The layout of a table whose first column or first row holds the amounts."""
    if len(rows[0]) < 2:
        raise InputError("the table has only one column")
    orientation = Orientation(declared) if declared else axis_of(rows)
    axis = orientation.axis
    if axis == "row":
        rows = transposed(rows)
    if _has_header(rows):
        layout = TableLayout(axis, rows[0], rows[1:])
    else:
        layout = TableLayout(axis, list(map(blank, rows[0])), rows)
    if not (layout.names and layout.rows):
        raise InputError("the table needs at least one amount and one enterprise")
    if not orientation.is_uncertain:
        return layout
    other = other_axis(axis)
    return layout.with_messages(
        warning(
            f"the amounts may be in the first {other}, not {axis}; if so, pass --amounts {other}"
        )
    )


def _has_header(rows: Grid) -> bool:
    """Whether the first row holds names, where the first column holds the amounts."""
    corner, *top = rows[0]
    if filled(top) and all(map(is_words, filled(top))):
        return True
    if is_absent(corner.text) or re.fullmatch(r"[#№$€£¥₽%\\/]", corner.text):
        return True
    return is_words(corner) and not sequences.unlabelled(column_of(rows, 0))


def axis_of(rows: Grid) -> Orientation:
    """The edge that is more like amounts. If neither stands out, the table is refused."""
    top, left = rows[0], column_of(rows, 0)
    if is_numeric(top[0]) and not any(map(is_words, top + left)):
        return _of_bare_numbers(rows, {"column": left, "row": top})
    edges: dict[Axis, list[Cell]] = {"column": left[1:], "row": top[1:]}
    shares = {axis: _share_of_figures(cells) for axis, cells in edges.items()}
    if 2 * min(shares.values()) <= 1 and shares["column"] != shares["row"]:
        return _of_one_numeric_edge(rows, edges, max(AXES, key=shares.__getitem__))
    return _of_two_like_edges(rows, edges)


def _share_of_figures(cells: Sequence[Cell]) -> Fraction:
    """The share of the cells that are numbers, even mistyped ones."""
    figures = sum(not is_words(cell) and any(map(str.isdigit, cell.text)) for cell in cells)
    return Fraction(figures, len(cells) or 1)


def _of_bare_numbers(rows: Grid, edges: dict[Axis, list[Cell]]) -> Orientation:
    """The orientation of a table with no names at all."""
    fitting = [axis for axis in AXES if sequences.could_be_amounts(edges[axis])]
    if not fitting:
        return Orientation("column")  # reading on will report the cause
    if len(fitting) == 1:
        return Orientation(fitting[0])
    regular = [axis for axis in AXES if len(edges[axis]) > 2 and sequences.is_regular(edges[axis])]
    if len(regular) != 1:
        raise _undecided(rows)
    axis = regular[0]
    incomes = rows[1:] if axis == "row" else [row[1:] for row in rows]
    may_be_a_count = sequences.counts_from(edges[axis]) == 1
    return Orientation(axis, may_be_a_count and by_rising(incomes) != axis)


def _of_one_numeric_edge(rows: Grid, edges: dict[Axis, list[Cell]], numeric: Axis) -> Orientation:
    """The edge of numbers, unless it only counts and the other is like "10 t"."""
    other = other_axis(numeric)
    labels = sequences.without_labels(edges[other])
    if header_words.hints_at_amounts(rows[0][0]):
        return Orientation(numeric)
    if not (sequences.is_a_count(edges[numeric]) and sequences.is_regular(labels)):
        return Orientation(numeric)
    has_unit = sequences.has_unit(edges[other][-1])
    also_counts = sequences.counts_from(labels) == 1
    other_is_plausible = has_unit or not also_counts
    rising = by_rising(_inner(rows))
    if rising == other and other_is_plausible:
        return Orientation(other)
    if rising is None and has_unit and not also_counts:
        return Orientation(other)
    return Orientation(numeric, rising is None and other_is_plausible)


def _of_two_like_edges(rows: Grid, edges: dict[Axis, list[Cell]]) -> Orientation:
    """The edge that is more like amounts, where both are numbers or both are labels."""
    likeness = {axis: _likeness_to_amounts(cells) for axis, cells in edges.items()}
    loser, winner = sorted(AXES, key=likeness.__getitem__)
    could_be_names = len({cell.text for cell in edges[loser]}) == len(edges[loser])
    if likeness[winner] > likeness[loser] and could_be_names:
        loser_counts = sequences.is_a_count(sequences.without_labels(edges[loser]))
        return Orientation(winner, likeness[loser] > 0 and not loser_counts)
    rising = by_rising(_inner(rows))
    if likeness[loser] > 0 and rising:
        return Orientation(rising, is_uncertain=True)
    raise _undecided(rows)


def _likeness_to_amounts(edge: Sequence[Cell]) -> int:
    """How much like amounts a line is, from 0 to 3. A count may as well number the enterprises."""
    cells = sequences.without_labels(edge)
    if not sequences.could_be_amounts(cells):
        return 0
    start = sequences.counts_from(cells)
    if start == 1:
        is_like_names = not is_numeric(edge[-1]) and not sequences.has_unit(edge[-1])
        return 0 if is_like_names else 1
    if start == 0:
        return 2
    return 3 if sequences.is_regular(cells) else 1


def _inner(rows: Grid) -> Grid:
    return [row[1:] for row in rows[1:]]


def by_rising(incomes: Grid) -> Axis | None:
    """The axis of the amounts, if incomes clearly grow along one and not along the other."""
    along = sequences.rising(incomes)
    down = sequences.rising(transposed([row[:50] for row in incomes[:50]]))
    if max(along, down) < Fraction(7, 8) or abs(along - down) < Fraction(1, 8):
        return None
    return "row" if along > down else "column"


def _undecided(rows: Grid) -> InputError:
    """The refusal of a table with no clear amounts. It offers only the edges that could be them."""
    edges = {"column": column_of(rows[1:], 0), "row": rows[0][1:]}
    fitting = [f"--amounts {axis}" for axis in AXES if _likeness_to_amounts(edges[axis])]
    remedy = f"say so with {' or '.join(fitting)}" if fitting else "list each once, in column 1"
    if not all(any(map(is_words, edge)) for edge in edges.values()):
        remedy += f", or if the table lists none, pass {no_amounts_advice(rows)}"
    return InputError(f"it is not clear where the amounts are; {remedy}")


def no_amounts_advice(rows: Grid, axis: Axis | None = None) -> str:
    """The flags for a table that lists no amounts."""
    if any(map(is_words, [*rows[0], *column_of(rows, 0)])):
        return "--amounts none"
    likely = axis or by_rising(rows) or "row"
    return f"--amounts none --enterprises-in {likely}s (or {other_axis(likely)}s)"


def without_units(layout: TableLayout) -> TableLayout:
    """The layout with amounts such as "10 t" or "x = 10" as bare numbers."""
    bare = sequences.unlabelled(layout.amounts)
    if not bare:
        return layout
    last = layout.amounts[-1]
    rows = [[amount, *row[1:]] for amount, row in zip(bare, layout.rows, strict=True)]
    layout = evolve(layout, rows=rows, settled=layout.settled or sequences.has_unit(last))
    return layout.with_messages(note(f"{quoted(last.text)} is the amount {bare[-1].text}"))


def amounts_first(layout: TableLayout) -> TableLayout:
    """The layout with a later line in front, if it alone is called the amounts and is like them."""
    corner, *names = layout.header
    called = header_words.naming_amounts(names)
    if len(called) != 1 or header_words.naming_amounts([corner]):
        return layout
    name = called[0]
    index = layout.header.index(name)
    is_regular = sequences.is_regular(column_of(layout.rows, index))
    if index == 1 and is_regular and sequences.is_a_count(layout.amounts):
        remedy = f"leave out the count before it with {flags_for(layout, corner)}"
        raise misplaced(layout, name, "an enterprise", remedy)
    if not is_regular or sequences.is_regular(layout.amounts) or not corner.text:
        raise misplaced(layout, name, "an enterprise", "move it to the front")
    header, *rows = (
        [row[index], *row[:index], *row[index + 1 :]] for row in (layout.header, *layout.rows)
    )
    moved = evolve(layout, header=header, rows=rows, settled=True)
    return moved.with_messages(note(f"the amounts are in {layout.shown(name)}"))


def misplaced(layout: TableLayout, header: Cell, kind: str, remedy: str) -> InputError:
    """The refusal of a header whose words plainly contradict its place."""
    return InputError(
        f"{header.place}: {quoted(header.text)} does not look like {kind}; {remedy}, or confirm "
        f"that the first {layout.axis} holds the amounts and all else is income with "
        f"--amounts {layout.axis}"
    )
