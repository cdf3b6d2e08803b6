"""Tables that have no line of amounts: bare incomes, and one line for each income."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations, product

from dpref.errors import InputError, quoted
from dpref.exact import written
from dpref.files.tables import header_words as words
from dpref.files.tables import sequences as lines
from dpref.files.tables.cells import Cell, Grid, is_numeric, is_twofold, is_words, turned
from dpref.files.tables.layout.orientation import Layout, blank, by_rising

Size = tuple[int, int]


def _incomes_of(rows: Grid) -> tuple[Grid, str | None]:
    """The cells without their names, and the axis that those show."""
    if all(is_words(row[0]) for row in rows) and not any(map(is_words, rows[0][1:])):
        return [row[1:] for row in rows], "row"
    if any(map(is_words, rows[0])):
        return rows[1:], "column"
    return rows, None


def readings(size: Size, rows: Grid) -> Iterator[tuple[str, int | None]]:
    """Each way in which a first line such as `3 4` gives the number of enterprises and the budget:
    the axis, and the first amount in steps, or None if the amounts are listed."""
    incomes, shown = _incomes_of(rows)
    for listed, axis, (n, budget) in product((True, False), ("row", "column"), (size, size[::-1])):
        each = incomes if axis == "row" else turned(incomes)
        if shown in (None, axis) and len(each) == n + listed and each[0]:
            spans = len(each[0]) in (budget, budget + 1)
            if (
                listed
                and lines.is_regular(each[0])
                and (spans or lines.number(each[0][-1]) == budget)
            ):
                yield axis, None
            elif spans and not listed:
                yield axis, budget + 1 - len(each[0])


def sized(size: Size, rows: Grid, axis: str | None) -> tuple[str, int | None]:
    """`n B` above a row for each enterprise is the usual form; any other needs evidence."""
    found = [reading for reading in readings(size, rows) if axis in (None, reading[0])]
    if not found:
        raise InputError(
            f"the first line, {size[0]} {size[1]}, does not give the size of the table that way"
        )
    usual = found[0][1] is None or (found[0][0] == "row" and len(rows) == size[0])
    if usual or len({way for way, _ in found}) == 1:
        return found[0]
    shown = _by_zeros(rows) or by_rising(rows)
    for reading in (reading for reading in found if reading[0] == shown):
        return reading
    raise _which_way()


def _by_zeros(incomes: Grid) -> str | None:
    edges = {"row": [row[0] for row in incomes], "column": incomes[0]}
    zeros = [axis for axis, cells in edges.items() if set(lines.numbers(cells)) == {Fraction(0)}]
    return zeros[0] if len(zeros) == 1 else None


def _which_way() -> InputError:
    return InputError(
        "say where the enterprises are, with --enterprises-in rows or --enterprises-in columns"
    )


def with_amounts(rows: Grid, axis: str | None, step: Fraction, first: int | None = None) -> Layout:
    """The amounts are consecutive steps: from 0 if every first income is 0, else from 1."""
    incomes, shown = _incomes_of(rows)
    if not (incomes and incomes[0]):
        raise InputError("the table needs at least one income")
    if not (axis := axis or shown or _by_zeros(incomes)):
        raise _which_way()
    rows = turned(rows) if axis == "row" else rows
    header, body = (rows[0], rows[1:]) if any(map(is_words, rows[0])) else (blank(rows[0]), rows)
    if first is None:
        first = int(set(lines.numbers(body[0])) != {Fraction(0)})
    amounts = ((j * step, row[0]) for j, row in enumerate(body, first))
    cells = [Cell(at.row, at.column, written(x), x) for x, at in amounts]
    note = f"no amounts are listed, so they are steps from {written(first * step)}"
    listed = [[amount, *row] for amount, row in zip(cells, body, strict=True)]
    return Layout(axis, [*blank(header[:1]), *header], listed, (note,), settled=True)


def from_long(rows: Grid) -> Layout | None:
    """Three columns in some order: an enterprise, an amount, and the income for that pair."""
    header, body = (
        (rows[0], rows[1:])
        if all(is_words(c) or not c.text for c in rows[0])
        else (blank(rows[0]), rows)
    )
    columns = turned(body) if len(body) > 2 and len(header) in (3, 4) else []
    if len(columns) == 4 and lines.counts_from(columns[0]) is not None:
        header, columns = header[1:], columns[1:]
    elif len(columns) == 4 and not any(map(is_numeric, columns[3])):  # remarks
        header, columns = header[:3], columns[:3]
    if len(columns) != 3:
        return None
    fits = [order for order in permutations(range(3)) if _is_long(*(columns[i] for i in order))]

    def weight(order: tuple[int, ...]) -> tuple[bool, ...]:
        amounts = list({cell.text: cell for cell in columns[order[1]]}.values())
        regular = lines.is_regular(amounts) and lines.counts_from(amounts) != 1
        return (
            is_words(columns[order[0]][0]),
            order[2] == 2,
            words.hints_at_amounts(header[order[1]]),
            regular,
        )

    if not fits:
        return None
    best = max(fits, key=weight)
    names, amounts, incomes = (columns[i] for i in best)
    cells = {
        (n.text, _key(x)): income for n, x, income in zip(names, amounts, incomes, strict=True)
    }
    each, every = {name.text: name for name in names}, {_key(x): x for x in amounts}
    table = [[x, *(cells.get((n, key)) or blank([x])[0] for n in each)] for key, x in every.items()]
    note = f"a line for each income, with its amount in column {amounts[0].column}"
    rivals = [order for order in fits if order != best and weight(order) == weight(best)]
    doubt = (
        f"column {names[0].column} may hold the amounts instead; if so, give it the header 'amount'"
    )
    doubts, counts = [doubt] * bool(rivals), Counter(name.text for name in names)
    for lone in (name for name in names if counts[name.text] == 1 < len(every)):
        what = f"{lone.place}: {quoted(lone.text)} occurs only once, and may be misspelt or a total"
        doubts.append(f"{what}; if so, mend it or pass --ignore 'row {lone.row}'")
    return Layout("row", [header[best[1]], *each.values()], table, (note,), tuple(doubts[:5]), True)


def _key(amount: Cell) -> Fraction | str:
    return amount.text if is_twofold(amount) or (value := lines.number(amount)) is None else value


def _is_long(names: list[Cell], amounts: list[Cell], incomes: list[Cell]) -> bool:
    pairs = Counter((name.text, x.text) for name, x in zip(names, amounts, strict=True))
    kinds, steps = (len({pair[i] for pair in pairs}) for i in (0, 1))
    mostly = [2 * sum(map(is_numeric, cells)) > len(cells) for cells in (amounts, incomes)]
    if len(pairs) < len(names) or kinds == len(names) or not mostly[1]:
        return False
    if not (mostly[0] or lines.unlabelled(amounts)):
        return False
    if all(map(is_words, names)):
        return steps < len(names) or kinds == 1
    return all(map(is_numeric, names)) and min(kinds, steps) > 1 and kinds * steps == len(pairs)
