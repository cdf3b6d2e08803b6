"""A first line such as `3 4`, which gives the number of enterprises and the budget."""

from collections.abc import Iterator
from itertools import product
from typing import TypeAlias

from dpref.errors import InputError
from dpref.files.tables import sequences
from dpref.files.tables.cells import Axis, Grid, column_of, transposed, unplaced
from dpref.files.tables.layout.orientation import by_rising
from dpref.files.tables.layout.unlisted_amounts import WHICH_WAY, by_zeros, without_names
from dpref.files.tables.records import Messages, warning

Size: TypeAlias = tuple[int, int]
# The axis, and the first amount in steps, which is None if the table lists its amounts.
SizeMatch: TypeAlias = tuple[Axis, int | None]

_ROWS_FIRST: tuple[Axis, Axis] = ("row", "column")


def is_the_size(size: Size, rows: Grid, lists_no_amounts: bool) -> bool:
    """Whether the two numbers fit the rows below them, and are not rather part of the table."""
    is_a_row = len(rows[0]) == 2 and _is_in_step(size, rows) and not lists_no_amounts
    are_amounts = _are_two_amounts(size, rows) and not lists_no_amounts
    return not (is_a_row or are_amounts) and any(_matches(size, rows))


def warning_about(size: Size, rows: Grid) -> Messages:
    """A warning, if two numbers that are not the size are no likely part of the table either."""
    if len(rows[0]) <= 2 or _is_in_step(size, rows) or _are_two_amounts(size, rows):
        return Messages()
    return warning(
        f"the first line, {size[0]} {size[1]}, may be the size, but {len(rows)} lines of "
        f"{len(rows[0])} cells follow; correct it or remove it"
    )


def _is_in_step(size: Size, rows: Grid) -> bool:
    """Whether the first number would be an amount like those below it."""
    return len(rows) > 1 and sequences.is_even([unplaced(str(size[0])), *column_of(rows, 0)])


def _matches(size: Size, rows: Grid) -> Iterator[SizeMatch]:
    """Each way in which the two numbers fit the table below them, the more usual first."""
    incomes, shown = without_names(rows)
    orders = (size, (size[1], size[0]))
    for lists_amounts, axis, (count, budget) in product((True, False), _ROWS_FIRST, orders):
        lines = incomes if axis == "row" else transposed(incomes)
        expected = count + 1 if lists_amounts else count
        if shown not in (None, axis) or len(lines) != expected or not lines[0]:
            continue
        first = lines[0]
        spans_budget = len(first) in (budget, budget + 1)
        if lists_amounts:
            ends_at_budget = sequences.number(first[-1]) == budget
            if sequences.is_regular(first) and (spans_budget or ends_at_budget):
                yield axis, None
        elif spans_budget:
            yield axis, budget + 1 - len(first)


def _are_two_amounts(size: Size, rows: Grid) -> bool:
    """Whether the two numbers are rather amounts, as 10 20 are above names with two incomes."""
    incomes, shown = without_names(rows)
    if shown != "row" or len(incomes[0]) != 2 or size[1] != 2 * size[0]:
        return False
    return not sequences.are_zeros(column_of(incomes, 0))


def chosen_match(size: Size, rows: Grid, declared: Axis | None) -> SizeMatch:
    """The match to take: `n B` above a row for each enterprise, or another with evidence for it."""
    found = [match for match in _matches(size, rows) if declared in (None, match[0])]
    if not found:
        raise InputError(
            f"the first line, {size[0]} {size[1]}, does not give the size of the table that way"
        )
    axis, first_step = found[0]
    is_usual = first_step is None or (axis == "row" and len(rows) == size[0])
    if is_usual or all(other == axis for other, _ in found):
        return found[0]
    shown = by_zeros(rows) or by_rising(rows)
    for match in found:
        if match[0] == shown:
            return match
    raise InputError(WHICH_WAY)
