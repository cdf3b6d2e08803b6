"""What a cell says when parts of its text are raised, struck out or hidden.

Bold, colour and the like change nothing, so the readers hand those over as plain text.
"""

import re
from collections.abc import Iterable, Sequence
from itertools import groupby
from typing import Literal, TypeAlias

from attrs import evolve, frozen

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, has_digit, tidy
from dpref.files.tables.numbers import cell_of, is_numeric, is_ordinal, is_value
from dpref.files.tables.records import Messages, joined, skipped, warning

# "raised" is a superscript or a subscript. "set off" is small type or a link, which may be a
# footnote's mark if it is only part of a cell.
Style: TypeAlias = Literal["plain", "set off", "raised", "struck out", "hidden"]

_WEAKEST_FIRST: tuple[Style, ...] = ("plain", "set off", "raised", "struck out", "hidden")
_FOOTNOTE_MARK = re.compile(r"\^?[\[(]?(\d[\d., ]*|[^\W\d_]|[*†‡§¶]+)[\])]?")


@frozen
class Piece:
    """Some text in one style. A line break in a cell is the text "\\n"."""

    text: str
    style: Style = "plain"


def strongest(*styles: Style) -> Style:
    """The style of text to which all these apply."""
    return max(styles, key=_WEAKEST_FIRST.index)


def plain_text(pieces: Iterable[Piece]) -> str:
    """The text of some pieces, whatever their styles."""
    return "".join(piece.text for piece in pieces)


def running_text(pieces: Iterable[Piece]) -> str:
    """The text of a caption or a paragraph. A space keeps a superscript from joining a number."""
    runs = groupby(pieces, key=lambda piece: piece.style)
    return " ".join(plain_text(run) for _, run in runs)


def styled_cell(
    row: int, column: int, pieces: Sequence[Piece], unshown: str = ""
) -> tuple[Cell, Messages]:
    """The cell that these pieces make, and an account of those that are left out.

    `unshown` is what its markup holds besides. A cell with digits only there is not read as blank.

    >>> cell, _ = styled_cell(1, 1, [Piece("95", "struck out"), Piece(" 331")])
    >>> cell.text
    '331'
    """
    styles = {piece.style for piece in pieces if piece.text.strip()}
    whole = cell_of(row, column, plain_text(pieces))
    if not whole.text and has_digit(unshown):
        raise InputError(
            f"{whole.place} shows no text, but its markup holds {quoted(unshown)}; "
            "write its number as plain text, or a dash if it has none"
        )
    if styles <= {"plain"} or styles == {"set off"}:
        return whole, _on_joints(whole, pieces)
    if styles in ({"hidden"}, {"struck out"}):
        return evolve(whole, marking="hidden" if "hidden" in styles else "struck out"), Messages()
    runs = [Piece(plain_text(run), style) for style, run in groupby(pieces, lambda p: p.style)]
    cancelled = [run for run in runs if run.style in ("struck out", "hidden")]
    shown = [run for run in runs if run.style not in ("struck out", "hidden")]
    marks = _footnote_marks(shown)
    kept = [run for index, run in enumerate(shown) if index not in marks]
    cell = cell_of(row, column, plain_text(kept))
    messages = [_on_cancelled(cell, run) for run in cancelled if run.text.strip()]
    messages += [_on_mark(cell, shown[index]) for index in sorted(marks)]
    return cell, joined([*messages, _on_joints(cell, kept)])


def _on_joints(cell: Cell, pieces: Sequence[Piece]) -> Messages:
    """A warning if the space in a number such as 95 331 lies just where the markup changes."""
    is_spaced_number = " " in cell.text and is_numeric(cell)
    marked = "\0".join(piece.text for piece in pieces)
    if not (is_spaced_number and re.search(r"\d(\0+\s|\s+\0)[\s\0]*\d{3}", marked)):
        return Messages()
    return warning(
        f"{cell.place}: {quoted(cell.text)} was read as one number, but its parts are marked up "
        "separately; if they are two numbers, remove one, and if not, remove the space"
    )


def _footnote_marks(runs: list[Piece]) -> set[int]:
    """The indices of the marks that would spoil a number. In a name, such as f₁, they stay."""
    marks = {
        index
        for index, run in enumerate(runs)
        if run.style != "plain" and _FOOTNOTE_MARK.fullmatch(run.text.strip())
    }
    if is_ordinal(tidy(plain_text(runs))):
        return set()
    if is_value(plain_text(run for index, run in enumerate(runs) if index not in marks)):
        return marks
    return {index for index in marks if _touches_a_number(runs, index)}


def _touches_a_number(runs: list[Piece], index: int) -> bool:
    before = plain_text(runs[max(0, index - 2) : index])
    after = plain_text(runs[index + 1 : index + 2])
    return before.rstrip()[-1:].isdigit() or after[:1].isdigit()


def _on_cancelled(cell: Cell, run: Piece) -> Messages:
    """An account of cancelled text, and a warning if a number is struck out and not replaced."""
    account = skipped(f"the {run.style.replace(' ', '-')} text", run.text)
    if has_digit(run.text) and run.style == "struck out" and not has_digit(cell.text):
        return account + warning(f"{cell.place}: {quoted(run.text)} is struck out, and was skipped")
    return account


def _on_mark(cell: Cell, mark: Piece) -> Messages:
    text = mark.text.strip().removeprefix("^")
    if not has_digit(text):
        return skipped("the footnote mark", text)
    return warning(
        f"{cell.place}: the superscript or small {quoted(text)} beside {quoted(cell.text)} was "
        "taken for a footnote mark; if it is a power or part of the number, write the number out"
    )
