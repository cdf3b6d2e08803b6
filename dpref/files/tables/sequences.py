"""What a line of cells may be, by its numbers alone: amounts, a count, a total, or none of them."""

import re
from collections.abc import Callable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import pairwise
from typing import TypeAlias

from attrs import evolve

from dpref.errors import InputError
from dpref.exact import total
from dpref.files.tables.cells import Cell
from dpref.files.tables.numbers import MARKS, is_numeric, looks_numeric, number_in

Lines: TypeAlias = Sequence[Sequence[Cell]]

_LABEL = re.compile(r"(?P<before>\D*?) ?(?P<number>\d(?:[\d.,' ]*\d)?) ?(?P<after>\D*)")


def number(cell: Cell) -> Fraction | None:
    """Its number under either decimal mark, which is near enough for weighing a layout."""
    if cell.number is None and is_numeric(cell):
        for mark in MARKS:
            with suppress(InputError):
                return number_in(cell, mark)
    return cell.number


def numbers(cells: Iterable[Cell]) -> list[Fraction]:
    """The number of each cell; or an empty list, if any cell has none."""
    found = []
    for cell in cells:
        value = number(cell)
        if value is None:
            return []
        found.append(value)
    return found


def could_be_amounts(cells: Sequence[Cell]) -> bool:
    """Whether they are all different numbers, and none is negative."""
    values = numbers(cells)
    distinct = {value.as_integer_ratio() for value in values}  # a Fraction is slow to hash
    return len(distinct) == len(cells) > 0 and all(numerator >= 0 for numerator, _ in distinct)


def is_even(cells: Sequence[Cell]) -> bool:
    """Whether they could be amounts and lie at equal distances, in any order."""
    if not could_be_amounts(cells):
        return False
    distances = (b - a for a, b in pairwise(sorted(numbers(cells))))
    first = next(distances, None)
    return all(distance == first for distance in distances)


def is_regular(cells: Sequence[Cell]) -> bool:
    """Whether they are the first multiples of some step, from 0 or from the step itself."""
    if len(cells) < 2 or not is_even(cells):
        return False
    least, second = sorted(numbers(cells))[:2]
    return least == 0 or second == 2 * least


def is_in_order(cells: Sequence[Cell]) -> bool:
    """Whether they are numbers that only rise or only fall."""
    values = numbers(cells)
    return bool(values) and sorted(values) in (values, values[::-1])


def counts_from(cells: Sequence[Cell]) -> int | None:
    """0 or 1, if they count the lines from there."""
    for start in (0, 1):
        if cells and all(number(cell) == count for count, cell in enumerate(cells, start)):
            return start
    return None


def is_a_count(cells: Sequence[Cell]) -> bool:
    """Whether they count the lines, from 0 or from 1."""
    return counts_from(cells) is not None


def are_zeros(cells: Sequence[Cell]) -> bool:
    """Whether every cell is 0."""
    return set(numbers(cells)) == {Fraction(0)}


def unlabelled(cells: Sequence[Cell]) -> list[Cell] | None:
    """The numbers of cells such as "10 t" or "x = 20", if their words agree but for the ending.

    One of the cells may be a bare number, as 0 often is.
    """
    found, wordings, bare = [], set(), 0
    for cell in cells:
        if is_numeric(cell):
            found.append(cell)
            bare += 1
            continue
        label = _LABEL.fullmatch(cell.text)
        if not label or not looks_numeric(label["number"]):
            return None
        found.append(evolve(cell, text=label["number"]))
        wordings.add((label["before"].casefold(), label["after"].casefold()))
    if bare > 1 or len(cells) - bare < 2:
        return None
    stems = {(before, after[:3]) for before, after in wordings}
    if len(wordings) == 1 or (len(stems) == 1 and is_regular(found)):
        return found
    return None


def without_labels(cells: Sequence[Cell]) -> Sequence[Cell]:
    """The numbers of labelled cells, or else the cells as they are."""
    return unlabelled(cells) or cells


def has_unit(cell: Cell) -> bool:
    """Whether the number comes first, as in an amount, and not last, as in a name."""
    return bool(re.match(r"\W*\d|\w{1,2} ?= ?\d", cell.text))


def rising(rows: Lines) -> Fraction:
    """How often an income is no less than the one to its left."""
    pairs = (pair for row in rows[:50] for pair in pairwise(map(number, row[:50])))
    rises = [a <= b for a, b in pairs if a is not None and b is not None]
    return Fraction(sum(rises), len(rises) or 1)


def adds_up(own: Sequence[Cell], others: Lines) -> bool:
    """Whether each cell of a line is the sum of the other lines' cells, and not just by being 0."""
    telling = 0
    for cell, *beside in zip(own, *others, strict=True):
        terms = [value for value in map(number, beside) if value]
        if (number(cell) or 0) != total(terms):
            return False
        if len(terms) > 1:
            telling += 1
    return telling >= min(2, len(own))


def holds_throughout(
    own: Sequence[Cell],
    others: Lines,
    relation: Callable[[Fraction, Fraction], bool],
    summary: Callable[[list[Fraction]], Fraction],
) -> bool:
    """Whether each cell of a line is so related to a summary of the other lines' cells."""
    for cell, *beside in zip(own, *others, strict=True):
        values = [value for value in map(number, beside) if value is not None]
        value = number(cell)
        if values and (value is None or not relation(value, summary(values))):
            return False
    return True
