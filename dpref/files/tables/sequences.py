"""What a line of cells may be, by its numbers alone: amounts, a count of the rows, or neither."""

import re
from collections.abc import Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise

from attrs import evolve

from dpref.errors import InputError
from dpref.exact import total
from dpref.files.tables.cells import MARKS, Cell, is_numeric, looks_numeric, number_in

_LABEL = re.compile(r"(\D*?) ?(\d(?:[\d.,' ]*\d)?) ?(\D*)")


def number(cell: Cell) -> Fraction | None:
    """Its number under either decimal mark, which is near enough for weighing a layout."""
    if cell.number is None and is_numeric(cell):
        for mark in MARKS:
            with suppress(InputError):
                return number_in(cell, mark)
    return cell.number


def numbers(cells: Sequence[Cell]) -> list[Fraction]:
    """None at all, unless every cell has one."""
    found = []
    for cell in cells:
        if (value := number(cell)) is None:
            return []
        found.append(value)
    return found


def could_be_amounts(cells: Sequence[Cell]) -> bool:
    values = numbers(cells)
    return len(set(values)) == len(cells) > 0 and min(values) >= 0


def is_even(cells: Sequence[Cell]) -> bool:
    """Whether they lie at equal distances, in any order."""
    return (
        could_be_amounts(cells) and len({b - a for a, b in pairwise(sorted(numbers(cells)))}) <= 1
    )


def is_regular(cells: Sequence[Cell]) -> bool:
    """Whether they are the first multiples of some step, from 0 or from the step itself."""
    values = sorted(numbers(cells))
    return len(cells) > 1 and is_even(cells) and (values[0] == 0 or values[1] == 2 * values[0])


def counts_from(cells: Sequence[Cell]) -> int | None:
    """0 or 1, if they count the lines from there."""
    values = numbers(cells)
    return next((i for i in (0, 1) if values and values == [*range(i, i + len(cells))]), None)


def unlabelled(cells: Sequence[Cell]) -> list[Cell] | None:
    """The numbers of cells such as "10 t" or "x = 20", if their words agree but for the ending."""
    parts = [None if is_numeric(cell) else _LABEL.fullmatch(cell.text) for cell in cells]
    labels = [part for part in parts if part and looks_numeric(part[2])]
    bare = [cell for cell in cells if is_numeric(cell)]
    if not labels or len(labels) + len(bare) < len(cells) or len(bare) > 1 or len(labels) < 2:
        return None
    found = [evolve(c, text=part[2]) if part else c for c, part in zip(cells, parts, strict=True)]
    words = {(part[1].casefold(), part[3].casefold()) for part in labels}
    stems = {(before, after[:3]) for before, after in words}
    return found if len(words) == 1 or (len(stems) == 1 and is_regular(found)) else None


def has_unit(cell: Cell) -> bool:
    """Whether the number comes first, as in an amount, and not last, as in a name."""
    return bool(re.match(r"\W*\d|\w{1,2} ?= ?\d", cell.text))


def rising(rows: Sequence[Sequence[Cell]]) -> Fraction:
    """How often an income is no less than the one to its left."""
    pairs = (pair for row in rows[:50] for pair in pairwise(map(number, row[:50])))
    rises = [a <= b for a, b in pairs if a is not None and b is not None]
    return Fraction(sum(rises), len(rises) or 1)


def adds_up(rows: Sequence[Sequence[Cell]], at: int = -1) -> bool:
    """Whether one cell of every row is the sum of the others, and not just by being 0."""
    telling = 0
    for row in rows:
        values = [number(cell) or Fraction(0) for cell in row]
        if 2 * values[at] != total(values):
            return False
        telling += sum(map(bool, values)) > 2
    return telling >= min(2, len(rows))
