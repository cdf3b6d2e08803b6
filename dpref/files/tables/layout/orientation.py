"""See which way a table lies, and which of its lines are the amounts and the names."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import evolve, frozen

from dpref.errors import InputError, quoted
from dpref.files.tables import header_words as words
from dpref.files.tables import sequences as lines
from dpref.files.tables.cells import Cell, Grid, filled, is_absent, is_numeric, is_words, turned

AXES = {"column": "columns", "row": "rows"}  # where the amounts are, and so the enterprises


@frozen
class Layout:
    """A table turned so that each row is an amount followed by the enterprises' incomes."""

    axis: str
    header: Sequence[Cell]  # the corner and the names, which are blank if there are none
    rows: Grid
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    settled: bool = False  # whether the amounts are beyond doubt

    @property
    def names(self) -> list[str]:
        return [cell.text for cell in self.header[1:]]

    def across(self, cell: Cell) -> str:
        """The line of the file that holds this cell and the other incomes from its amount."""
        return f"row {cell.row}" if self.axis == "column" else f"column {cell.column}"

    def along(self, cell: Cell) -> str:
        """The line of the file that holds this cell and the other incomes of its enterprise."""
        return f"column {cell.column}" if self.axis == "column" else f"row {cell.row}"

    def shown(self, name: Cell) -> str:
        return self.along(name) + (f" ({quoted(name.text)})" if name.text else "")


def blank(row: Sequence[Cell]) -> list[Cell]:
    return [Cell(cell.row, cell.column, "") for cell in row]


def no_amounts_advice(rows: Grid, axis: str | None = None) -> str:
    """The flags for a table that lists no amounts."""
    if any(map(is_words, (*rows[0], *(row[0] for row in rows)))):
        return "--amounts none"
    likely = AXES[axis or by_rising(rows) or "row"]
    return (
        f"--amounts none --enterprises-in {likely} (or {'rows' if likely != 'rows' else 'columns'})"
    )


def by_rising(incomes: Grid) -> str | None:
    """The axis of the amounts, if incomes clearly grow along one and not along the other."""
    along, down = lines.rising(incomes), lines.rising(turned([row[:50] for row in incomes[:50]]))
    if max(along, down) >= Fraction(7, 8) and abs(along - down) >= Fraction(1, 8):
        return "row" if along > down else "column"
    return None


def axis_of(rows: Grid) -> tuple[str, bool]:
    """Where the amounts are, and whether the other way is plausible too."""
    top, left = rows[0], [row[0] for row in rows]
    if is_numeric(top[0]) and not any(map(is_words, top + left)):  # no names at all
        return _of_bare_numbers(rows, {"column": left, "row": top})
    edges = {"column": left[1:], "row": top[1:]}
    share = {
        axis: Fraction(
            sum(not is_words(c) and any(map(str.isdigit, c.text)) for c in cells), len(cells) or 1
        )
        for axis, cells in edges.items()
    }
    bare = {axis: lines.unlabelled(cells) or cells for axis, cells in edges.items()}
    usual = max(share, key=share.__getitem__)
    if 2 * min(share.values()) <= 1 and share["column"] != share["row"]:
        (other,) = set(AXES) - {usual}
        numbered = lines.counts_from(edges[usual]) is not None and not words.hints_at_amounts(
            top[0]
        )
        if not (numbered and lines.is_regular(bare[other])):
            return usual, False
        unit, rising = lines.has_unit(edges[other][-1]), by_rising([row[1:] for row in rows[1:]])
        counted = lines.counts_from(bare[other]) == 1
        if (rising == other and (unit or not counted)) or (unit and not counted and not rising):
            return other, False
        return usual, not rising and (unit or not counted)
    weights = {axis: _weight(cells, edges[axis]) for axis, cells in bare.items()}
    if len(set(weights.values())) > 1 and max(weights.values()) > 0:
        loser, winner = sorted(weights, key=weights.__getitem__)
        if len({cell.text for cell in edges[loser]}) == len(edges[loser]):
            return winner, weights[loser] > 0 and lines.counts_from(bare[loser]) is None
    if min(weights.values()) > 0 and (rising := by_rising([row[1:] for row in rows[1:]])):
        return rising, True
    raise _undecided(rows)


def _weight(cells: Sequence[Cell], labels: Sequence[Cell]) -> int:
    """How much like amounts a line is. One that counts may as well number the enterprises."""
    named = not is_numeric(labels[-1]) and not lines.has_unit(labels[-1]) if labels else True
    if not lines.could_be_amounts(cells) or (named and lines.counts_from(cells) == 1):
        return 0
    if (start := lines.counts_from(cells)) is not None:
        return 2 - start
    return 3 if lines.is_regular(cells) else 1


def _of_bare_numbers(rows: Grid, edges: dict[str, list[Cell]]) -> tuple[str, bool]:
    fits = [axis for axis, cells in edges.items() if lines.could_be_amounts(cells)]
    if len(fits) < 2:
        return (fits or ["column"])[0], False  # if neither fits, reading on reports the cause
    regular = [axis for axis in fits if len(edges[axis]) > 2 and lines.is_regular(edges[axis])]
    if len(regular) != 1:
        raise _undecided(rows)
    incomes = rows[1:] if regular == ["row"] else [row[1:] for row in rows]
    return regular[0], lines.counts_from(edges[regular[0]]) == 1 and by_rising(incomes) != regular[
        0
    ]


def _undecided(rows: Grid) -> InputError:
    return InputError(
        "it is not clear where the amounts are; say so with --amounts column or --amounts row, "
        f"or if the table lists none, with {no_amounts_advice(rows)}"
    )


def oriented(rows: Grid, axis: str | None) -> Layout:
    if len(rows[0]) < 2:
        raise InputError("the table has only one column")
    axis, doubtful = (axis, False) if axis else axis_of(rows)
    rows = turned(rows) if axis == "row" else rows
    corner, *top = rows[0]
    named = all(is_words(cell) for cell in filled(top)) and any(map(is_words, top))
    unnamed = is_numeric(corner) or lines.unlabelled([row[0] for row in rows])
    has_header = (
        named or is_absent(corner.text) or corner.text in "#№" or (is_words(corner) and not unnamed)
    )
    if not top or len(rows) == has_header:
        raise InputError("the table needs at least one amount and one enterprise")
    (other,) = set(AXES) - {axis}
    doubt = f"the amounts may be in the first {other}, not {axis}; if so, pass --amounts {other}"
    header = rows[0] if has_header else blank(rows[0])
    return Layout(axis, header, rows[has_header:], doubts=(doubt,) * doubtful)


def without_units(layout: Layout) -> Layout:
    amounts = [row[0] for row in layout.rows]
    if not (bare := lines.unlabelled(amounts)):
        return layout
    rows = [[amount, *row[1:]] for amount, row in zip(bare, layout.rows, strict=True)]
    note = f"{quoted(amounts[-1].text)} is the amount {bare[-1].text}"
    return evolve(
        layout,
        rows=rows,
        notes=(*layout.notes, note),
        settled=layout.settled or lines.has_unit(amounts[-1]),
    )
