"""A cell and its place in the file."""

import re
from collections.abc import Iterable
from fractions import Fraction
from typing import Literal, TypeAlias

from attrs import define, frozen

Axis: TypeAlias = Literal["column", "row"]
Marking: TypeAlias = Literal["hidden", "struck out"]  # of a cell that may not be meant

AXES: tuple[Axis, Axis] = ("column", "row")
CUT_OUT = "⋯"  # what stays of a table that is cut out of a text, so that no cell becomes blank
_INVISIBLE = str.maketrans("", "", "\u200b\u200e\u200f\u2060\ufeff")
_DIGIT = re.compile(r"\d")


@frozen(order=True)
class Line:
    """A row or a column of the file, counted from 1."""

    axis: Axis
    number: int

    def __str__(self) -> str:
        return f"{self.axis} {self.number}"


@define(eq=False)  # never changed, but not frozen, since that would double the time to make one
class Cell:
    """A text and its place, counted from 1.

    If the text has only one reading as a number, that is `number`, and `sign` is the point or
    the comma in it.
    """

    row: int
    column: int
    text: str
    number: Fraction | None = None
    sign: str = ""
    marking: Marking | None = None
    is_a_copy: bool = False  # of the merged cell that covers it

    @property
    def place(self) -> str:
        return f"row {self.row}, column {self.column}"

    def line(self, axis: Axis) -> Line:
        """The row or the column that holds this cell."""
        return Line(axis, self.row if axis == "row" else self.column)


Grid: TypeAlias = list[list[Cell]]
TextRows: TypeAlias = list[list[str]]


def other_axis(axis: Axis) -> Axis:
    """Rows for columns, and columns for rows."""
    return "row" if axis == "column" else "column"


def unplaced(text: str) -> Cell:
    """A cell that holds this text and has no place in the file."""
    return Cell(0, 0, text)


def blank(cell: Cell) -> Cell:
    """An empty cell in the same place."""
    return Cell(cell.row, cell.column, "")


def filled(cells: Iterable[Cell]) -> list[Cell]:
    """The cells that are not empty."""
    return [cell for cell in cells if cell.text]


def text_of(cells: Iterable[Cell]) -> str:
    """The texts of some cells, as one."""
    return " ".join(cell.text for cell in filled(cells))


def have_same_texts(cells: Iterable[Cell], others: Iterable[Cell]) -> bool:
    """Whether two lines of one length say the same."""
    return all(cell.text == other.text for cell, other in zip(cells, others, strict=True))


def column_of(rows: Grid, index: int) -> list[Cell]:
    """The cell at this index in each row."""
    return [row[index] for row in rows]


def transposed(rows: Grid) -> Grid:
    """The columns of a rectangle of cells."""
    return [list(column) for column in zip(*rows, strict=True)]


def tidy(text: str) -> str:
    """The text with one space for each run of white space, and none at its ends."""
    if not text.isascii():
        text = text.translate(_INVISIBLE)
    return " ".join(text.split())


def has_digit(text: str) -> bool:
    """Whether a number, or part of one, is anywhere in the text."""
    return bool(_DIGIT.search(text))
