"""Second readings that are plausible. The first one stands, and each doubt names the flag."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise

from dpref.errors import quoted
from dpref.exact import written
from dpref.files.tables import header_words as words
from dpref.files.tables import sequences as lines
from dpref.files.tables.cells import Cell, Grid, filled
from dpref.files.tables.layout import ignoring
from dpref.files.tables.layout.orientation import Layout, no_amounts_advice
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear

_NUMBER = re.compile(r"(?<![a-zA-Z\d.,])(?:\d{1,3}(?:[ ,']\d{3})+(?!\d)|\d+(?:[.,]\d+)?)")


def _if_so(layout: Layout, *names: Cell) -> str:
    return f"if so, pass {ignoring.flags(*(ignoring.called(layout, name) for name in names))}"


def on_amounts(layout: Layout, rows: Grid) -> Iterator[str]:
    """`rows` is the table as it lay."""
    corner, *names = layout.header
    first, second = ([row[i] for row in layout.rows] for i in (0, 1))
    if layout.settled or words.hints_at_amounts(corner, names):
        return
    counted = lines.counts_from(first) is not None and len(names) > 1 and len(first) > 1
    follows = lines.is_regular(second) or words.hints_at_amounts(names[0], names[1:])
    if counted and follows and not words.is_a_series(names):
        other = f"with the amounts in {layout.shown(names[0])}"
        yield f"{layout.shown(corner)} may be only a count, {other}; {_if_so(layout, corner)}"
    elif lines.numbers(first) and (corner.text or not any(layout.names)):
        falls = lines.numbers(first) != sorted(lines.numbers(first))
        peer = words.is_a_series(layout.header) or not lines.is_regular(first)
        if (peer and len(first) > 1) if corner.text else (peer or len(first) < 3 or falls):
            remedy = f"if so, pass {no_amounts_advice(rows, layout.axis)}"
            yield f"{layout.shown(corner)} may hold incomes, and not the amounts; {remedy}"


def on_enterprises(layout: Layout) -> Iterator[str]:
    (corner, *names), incomes = layout.header, [row[1:] for row in layout.rows]
    places = [cell.column if layout.axis == "column" else cell.row for cell in layout.header]
    gaps = [i for i, (a, b) in enumerate(pairwise(places)) if b > a + 1 and i > 0]
    again = [i for i, cell in enumerate(names) if cell.text == corner.text != "" and i > 0]
    apart = names[min(gaps + again) :] if again or 0 < len(gaps) < len(names) - 1 else []
    if apart:
        where = f"from {layout.shown(apart[0])} on"
        yield f"{where}, the cells may be no part of the table; {_if_so(layout, *apart)}"
    for i, cell in enumerate(names[: len(names) - len(apart)] if len(incomes) > 1 else ()):
        own = [row[i] for row in incomes]
        ends = (0, len(names) - len(apart) - 1)
        if (
            i in ends
            and len(names) > 2
            and lines.adds_up([row[: ends[1] + 1] for row in incomes], i)
        ):
            why = "adds up the others, so it may be a total"
        elif len(names) > 1 and len(own) > 2 and len(filled(own)) <= 1:
            why = "is all but empty, so it may be a remark, such as the budget"
        elif words.names_a_count(cell) and lines.counts_from(own) is not None:
            why = "may be only a count"
        else:
            continue
        yield f"{layout.shown(cell)} {why}; {_if_so(layout, cell)}"


def on_hidden(layout: Layout, hidden: frozenset[tuple[str, int]]) -> Iterator[str]:
    cells = (*layout.header, *(row[0] for row in layout.rows))
    used = {line for cell in cells for line in (("row", cell.row), ("column", cell.column))}
    if found := [f"{kind} {number}" for kind, number in sorted(used & hidden)]:
        what = f"{', '.join(found)} {'is' if len(found) == 1 else 'are'} hidden"
        yield f"{what}, and may not be meant to be read; if so, pass {ignoring.flags(*found)}"


def on_budget(texts: Sequence[str], problem: Allocation | MultiYear) -> Iterator[str]:
    """A number in the text around the table that could be the budget, unless one of them is."""
    count = len(problem.enterprises)
    found = [
        (
            text,
            value,
            bool(re.search(r"[:=：] ?\D{0,2}$", text[: match.start()]))
            or words.hints_at_amounts(Cell(0, 0, text)),
        )
        for text in texts[:50]
        for match in _NUMBER.finditer(
            words.CAPTION.sub(lambda caption: " " * len(caption[0]), text)
        )
        if (value := lines.number(Cell(0, 0, match[0])))
    ]
    if problem.budget in (value for _, value, _ in found):
        return
    likely = [
        (value == count, not named, text, value)
        for text, value, named in found
        if value % problem.step == 0
        and value <= count * problem.budget
        and (named or value != count)
    ]
    for *_, text, value in sorted(likely)[:1]:
        yield (
            f"{quoted(text)} may state the budget, which was taken to be the largest amount, "
            f"{written(problem.budget)}; if so, pass --budget {written(value)}"
        )
