"""Second readings that are plausible. The first one stands, and each warning says how to switch."""

import re
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from itertools import islice, pairwise
from operator import eq, ge

from dpref.exact import total
from dpref.files.tables import header_words, sequences
from dpref.files.tables.cells import Cell, Grid, Line, column_of, filled, have_same_texts
from dpref.files.tables.layout.ignoring import flags_for
from dpref.files.tables.layout.orientation import no_amounts_advice
from dpref.files.tables.numbers import is_absent, is_missing
from dpref.files.tables.records import TableLayout
from dpref.files.tables.sequences import Lines

_SUMMARIES: dict[str, Callable[[list[Fraction]], Fraction]] = {
    "largest": max,
    "smallest": min,
    "mean": lambda values: total(values) / len(values),
}


def on_amounts(layout: TableLayout, rows: Grid) -> Iterator[str]:
    """Warnings that the first line may not hold the amounts. `rows` is the table as typed."""
    corner, *names = layout.header
    may_be_names = sequences.is_even(names) or not sequences.numbers(names)
    if not may_be_names and (is_absent(corner.text) or is_missing(corner.text)):
        yield (
            f"{layout.across(corner)} was read as the names of the enterprises; "
            "if it holds incomes, give it its amount"
        )
    if layout.settled or header_words.hints_at_amounts(corner, names):
        return
    if _may_be_a_count(layout):
        yield (
            f"{layout.shown(corner)} may be only a count, with the amounts in "
            f"{layout.shown(names[0])}; if so, pass {flags_for(layout, corner)}"
        )
    elif _may_be_incomes(layout):
        yield _incomes_instead(layout, rows)


def on_a_bare_array(layout: TableLayout, rows: Grid) -> Iterator[str]:
    """A warning that 0, 1, 2, 3 may be the first incomes of an array with no names."""
    is_in_the_file = layout.amounts[0] == rows[0][0]
    has_no_names = not filled(layout.header)
    if is_in_the_file and has_no_names and sequences.counts_from(layout.amounts) is not None:
        yield _incomes_instead(layout, rows)


def _incomes_instead(layout: TableLayout, rows: Grid) -> str:
    return (
        f"{layout.shown(layout.header[0])} may hold incomes, and not the amounts; "
        f"if so, pass {no_amounts_advice(rows, layout.axis)}"
    )


def _may_be_a_count(layout: TableLayout) -> bool:
    """Whether the amounts go 1, 2, 3... and the next line is like amounts too."""
    names = layout.header[1:]
    if len(names) < 2 or len(layout.rows) < 2 or header_words.is_a_series(names):
        return False
    is_called_amounts = header_words.hints_at_amounts(names[0], names[1:])
    is_like_amounts = is_called_amounts or sequences.is_regular(column_of(layout.rows, 1))
    return is_like_amounts and sequences.is_a_count(layout.amounts)


def _may_be_incomes(layout: TableLayout) -> bool:
    """Whether the line of amounts is much like the enterprises beside it."""
    values = sequences.numbers(layout.amounts)
    corner, *names = layout.header
    if not values or header_words.hints_at_a_load(corner, names):
        return False
    is_irregular = not sequences.is_regular(layout.amounts)
    if corner.text:
        return len(values) > 1 and (is_irregular or header_words.is_a_series(layout.header))
    if any(layout.names):
        return False  # only the amounts lack a name
    return is_irregular or len(values) < 3 or values != sorted(values)


def on_enterprises(layout: TableLayout, gaps: frozenset[Line]) -> Iterator[str]:
    """Warnings that some of the other lines may be no enterprises."""
    names = layout.header[1:]
    count = _count_before_gap(layout, gaps)
    is_working = count < len(names) and _is_working(layout, count)
    found = _on_each(layout, count if is_working else len(names))
    if is_working:
        yield (
            f"from {layout.shown(names[count])} on, the cells may be the working of a solution; "
            f"if so, pass {flags_for(layout, *names[count:])}"
        )
    elif any(index not in found for index in range(count, len(names))):
        yield (
            f"an empty {layout.axis} comes before {layout.shown(names[count])}, so the cells "
            "from there on may be no part of the table; if so, remove them from the file"
        )
    yield from found.values()
    yield from on_comments(layout)
    if not is_working:
        yield from _on_names(layout)


def on_comments(layout: TableLayout) -> Iterator[str]:
    """A warning for each name that starts like a comment, where the others do not."""
    names = layout.header[1:]
    commented = list(filter(header_words.starts_a_comment, names))
    if layout.axis == "row" and len(commented) < len(names):
        for name in commented:
            yield f"{layout.shown(name)} may be a comment; if so, pass {flags_for(layout, name)}"


def _count_before_gap(layout: TableLayout, gaps: frozenset[Line]) -> int:
    """How many enterprises come before an empty line. One after each of them sets none apart."""
    lines = list(map(layout.along, layout.header[1:]))
    starts = [
        index
        for index, (before, own) in enumerate(pairwise(lines), 1)
        if any(Line(own.axis, n) in gaps for n in range(before.number + 1, own.number))
    ]
    are_all_apart = len(starts) == len(lines) - 1
    if not starts or (are_all_apart and (len(starts) > 1 or not _is_working(layout, 1))):
        return len(lines)
    return starts[0]


def _is_working(layout: TableLayout, count: int) -> bool:
    """Whether the lines after this many enterprises have headers such as F2(x), or are copies."""
    marks = list(map(header_words.hints_at_working, layout.header[1:]))
    columns = zip(layout.header, *layout.rows, strict=True)
    texts = [tuple(cell.text for cell in column) for column in columns]
    are_copies = set(texts[count + 1 :]) <= set(texts[: count + 1])
    return are_copies or (any(marks[count:]) and not any(marks[:count]))


def _on_names(layout: TableLayout) -> Iterator[str]:
    """Warnings for lines that may be labels, other amounts, or parts of one enterprise."""
    corner, *names = layout.header
    if layout.along(names[0]) < layout.along(corner) < layout.along(names[-1]):
        yield (
            f"{layout.shown(names[0])} comes before the amounts, and may be no enterprise; "
            "if it is one, move it after them, and if not, remove it"
        )
    counts = Counter(cell.text for cell in filled(layout.header))
    kinds = [re.sub(r"\d", "", name.text) for name in names]
    alternate = kinds[:2] == kinds[2:4] and len(set(kinds[:2])) == 2  # as c1, r1, c2, r2 do
    for index, name in enumerate(names):
        is_repeated = counts[name.text] > 1 and len(counts) > 1 + (name.text != corner.text)
        is_unnamed = not name.text and any(layout.names)
        if is_repeated or is_unnamed or (alternate and index == 1):
            yield (
                f"{layout.shown(name)} was read as an enterprise, but by its header it may hold "
                "other amounts, or be part of another enterprise; if it is one, give it a name "
                "of its own, and if not, keep only the amounts and the incomes"
            )
            return


def _on_each(layout: TableLayout, count: int) -> dict[int, str]:
    """The warning about each of the first `count` enterprises that has one, by its index."""
    names = layout.header[1 : count + 1]
    columns = list(zip(*layout.rows, strict=True))[1 : count + 1]
    summaries = _summaries(names, columns)
    found = {}
    for index, name in enumerate(names):
        why = summaries.get(index) or _why_no_enterprise(layout, name, columns[index])
        if why:
            found[index] = f"{layout.shown(name)} {why}; if so, pass {flags_for(layout, name)}"
    return found


def _why_no_enterprise(layout: TableLayout, name: Cell, cells: Sequence[Cell]) -> str | None:
    """What else the line under this header may be, by its own cells."""
    if len(cells) < 2:
        return None
    if len(cells) > 2 and _is_all_but_empty(cells) and _has_a_full_line(layout):
        return "is all but empty, so it may be a remark, such as the budget"
    if len(cells) > 2 and sum(cell.is_a_copy for cell in cells) == len(cells) - 1:
        return "is one merged cell, so it may be a remark, such as the budget"
    if _may_number_the_lines(name, cells):
        return "may be only a count"
    if _may_repeat_the_amounts(layout, name, cells):
        return "may only repeat the amounts"
    return None


def _is_all_but_empty(cells: Sequence[Cell]) -> bool:
    first_two = list(islice((cell for cell in cells if cell.text), 2))
    return len(first_two) < 2


def _may_number_the_lines(name: Cell, cells: Sequence[Cell]) -> bool:
    """Whether its header surely says so; or hints at it, and the cells count from 0 or 1."""
    is_called_index = bool(name.text) and header_words.names_an_index(name)
    may_count = header_words.hints_at_a_count(name) or is_called_index
    return header_words.names_a_count(name) or (may_count and sequences.is_a_count(cells))


def _may_repeat_the_amounts(layout: TableLayout, name: Cell, cells: Sequence[Cell]) -> bool:
    """Whether its cells are the amounts, and its header is not plainly an enterprise's."""
    if not have_same_texts(cells, (row[0] for row in layout.rows)):
        return False
    corner = layout.header[0]
    is_like_corner = bool(corner.text) and name.text.startswith(corner.text)
    is_unnamed = not name.text and any(layout.names)
    return is_like_corner or is_unnamed or header_words.hints_at_amounts(name)


def _has_a_full_line(layout: TableLayout) -> bool:
    """Whether some enterprise has no blank. If all have, a nearly empty one is nothing odd."""
    _, *columns = zip(*layout.rows, strict=True)
    return any(len(filled(cells)) == len(cells) for cells in columns)


def _summaries(names: Sequence[Cell], columns: Lines) -> dict[int, str]:
    """The lines that may be worked out from the others, by index, each with the reason.

    A line is tried if its header calls it a summary, or if it is at either end.
    """
    if len(names) < 3 or len(columns[0]) < 2:
        return {}
    called = [i for i, name in enumerate(names) if header_words.hints_at_a_summary(name)]
    if len(names) - len(called) < 2:
        called = []
    found = {}
    for index in sorted({0, *called, len(names) - 1}):
        others = [cells for i, cells in enumerate(columns) if i != index and i not in called]
        why = _how_derived(columns[index], others, is_called_so=index in called)
        if why:
            found[index] = why
    return found


def _how_derived(own: Sequence[Cell], others: Lines, is_called_so: bool) -> str | None:
    """How a line follows from the others, if it does."""
    if sequences.adds_up(own, others):
        return "adds up the others, so it may be a total"
    if is_called_so and sequences.holds_throughout(own, others, ge, min):
        return "may only sum up the others, as a best or a mean does"
    if len(own) < 3 or any(have_same_texts(own, other) for other in others):
        return None  # too little to go by, or two equal enterprises
    for word, summary in _SUMMARIES.items():
        if sequences.holds_throughout(own, others, eq, summary):
            return f"is always the {word} of the others, so it may be only a summary"
    return None
