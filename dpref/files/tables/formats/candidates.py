"""The parts into which a text is cut, each of which may be the table."""

import re
from collections.abc import Callable, Iterable

from attrs import frozen

from dpref.files.tables.cells import CUT_OUT
from dpref.files.tables.records import Sheet


@frozen(eq=False)
class Candidate:
    """A part of a text, and the way to read it as a table."""

    kind: str  # as a message calls it
    line: int
    text: str
    read: Callable[[], Sheet]


def line_at(text: str, position: int) -> int:
    """The number of the line, from 1, that holds this position."""
    return text.count("\n", 0, position) + 1


def blanked(pattern: str | re.Pattern[str], text: str) -> str:
    """The text with spaces in place of what the pattern's group `comment` matches."""
    return re.sub(pattern, lambda m: re.sub(".", " ", m[0]) if m["comment"] else m[0], text)


def cut_out(text: str, extents: Iterable[tuple[int, int]]) -> str:
    """The text less these parts, which come in order. Every other line keeps its number."""
    kept, done = [], 0
    for start, end in extents:
        kept += [text[done:start], CUT_OUT, "\n" * text.count("\n", start, end)]
        done = end
    return "".join(kept) + text[done:]
