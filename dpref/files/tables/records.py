"""What each stage hands to the next: a Sheet, a Block and a TableLayout, each with its Messages."""

from collections.abc import Iterable, Sequence

from attrs import evolve, frozen

from dpref.errors import quoted
from dpref.files.tables.cells import Axis, Cell, Grid, Line, column_of, other_axis, tidy


@frozen
class Omitted:
    """Text of the file that does not go into the problem.

    The "Read as" line gives the `statement` and then quotes the `text`. Prose, such as a title,
    is meant to be read, so it may well state the budget. A comment is not.
    """

    statement: str
    text: str
    is_prose: bool = False


@frozen
class Messages:
    """What the user must be told about a reading."""

    notes: tuple[str, ...] = ()  # assumptions, for the "Read as" line
    warnings: tuple[str, ...] = ()
    omitted: tuple[Omitted, ...] = ()

    def __add__(self, other: "Messages") -> "Messages":
        return joined([self, other])


def joined(parts: Iterable[Messages]) -> Messages:
    """All these messages, in order."""
    each = list(parts)
    return Messages(
        tuple(text for part in each for text in part.notes),
        tuple(text for part in each for text in part.warnings),
        tuple(omitted for part in each for omitted in part.omitted),
    )


def note(*texts: str) -> Messages:
    """Assumptions, for the "Read as" line."""
    return Messages(notes=texts)


def warning(*texts: str) -> Messages:
    """Some warnings."""
    return Messages(warnings=texts)


def prose(kind: str, text: str) -> Messages:
    """Text that stands around the table, such as a title."""
    return Messages(omitted=(Omitted(f"skipped {kind}", tidy(text), is_prose=True),))


def skipped(kind: str, text: str) -> Messages:
    """Text that the file itself sets aside, such as a comment."""
    return Messages(omitted=(Omitted(f"skipped {kind}", tidy(text)),))


@frozen
class Sheet:
    """All the cells of a file. The rows may differ in length."""

    rows: Grid
    messages: Messages = Messages()
    is_comma_separated: bool = False
    is_code: bool = False  # programs seldom keep the amounts in their array of incomes
    size: tuple[int, int] | None = None  # the two numbers of a first line that gives the size
    fillers: frozenset[Line] = frozenset()  # empty for a known reason, so they set nothing apart


@frozen
class Block:
    """The table among the cells: a rectangle with no empty row or column."""

    rows: Grid
    messages: Messages
    gaps: frozenset[Line]  # the empty lines of the file that run through it


@frozen
class TableLayout:
    """A table turned so that each row is an amount followed by the enterprises' incomes."""

    axis: Axis  # whether, in the file, the amounts and each enterprise fill a column or a row
    header: Sequence[Cell]  # the corner and then the names, which are blank if there are none
    rows: Grid
    messages: Messages = Messages()
    settled: bool = False  # whether it is certain which line holds the amounts

    @property
    def names(self) -> list[str]:
        return [cell.text for cell in self.header[1:]]

    @property
    def amounts(self) -> list[Cell]:
        return column_of(self.rows, 0)

    def with_messages(self, messages: Messages) -> "TableLayout":
        """The same layout, with more to tell."""
        return evolve(self, messages=self.messages + messages)

    def across(self, cell: Cell) -> Line:
        """The line of the file that holds this cell and the other incomes from its amount."""
        return cell.line(other_axis(self.axis))

    def along(self, cell: Cell) -> Line:
        """The line of the file that holds this cell and the other incomes of its enterprise."""
        return cell.line(self.axis)

    def shown(self, name: Cell) -> str:
        """How a message refers to the line under this header: column 2 ('North')."""
        if not name.text:
            return str(self.along(name))
        return f"{self.along(name)} ({quoted(name.text)})"
