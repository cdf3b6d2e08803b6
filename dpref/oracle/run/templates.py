"""The template of a request, such as `{room} {steps}\\n{weight,value}`."""

import re
from collections.abc import Callable, Collection, Iterator, Mapping
from functools import cached_property
from typing import Any

from attrs import frozen

from dpref.errors import InputError, quoted
from dpref.exact import written

_PIECE = re.compile(r"\{\{|\}\}|\\n|\{[^{}]*\}|.", re.DOTALL)
_ESCAPES = {"{{": "{", "}}": "}", "\\n": "\n"}


@frozen
class Field:
    """What stands between a pair of braces."""

    names: tuple[str, ...]
    side_by_side: bool  # it has a comma, and so a line for each entry of its lists
    place: int  # of its first character in the template, from 1

    def refusal(self, cause: str) -> InputError:
        return InputError(f"--input, at character {self.place}: {cause}")


@frozen(slots=False)
class Template:
    """The value of --input."""

    text: str

    @cached_property
    def _pieces(self) -> list[str | Field]:
        return [_piece(match) for match in _PIECE.finditer(self.text)]

    @property
    def _fields(self) -> list[Field]:
        return [piece for piece in self._pieces if isinstance(piece, Field)]

    @property
    def names(self) -> frozenset[str]:
        """The names that it uses."""
        return frozenset(name for field in self._fields for name in field.names)

    def check(self, known: Collection[str], advice: str = "") -> None:
        """Refuse a name that the problem does not have."""
        for field in self._fields:
            for name in field.names:
                if name not in known:
                    cause = f"there is no name {quoted(name)}. The names are {', '.join(known)}"
                    raise field.refusal(cause + advice)

    def filled(self, values: Mapping[str, Callable[[], Any]]) -> str:
        """The request, which ends with a new line. A list with no lines takes its line with it."""
        text = ""
        for piece in self._pieces:
            lines = [piece] if isinstance(piece, str) else list(_lines_of(piece, values))
            text = text + "\n".join(lines) if lines else text.removesuffix("\n")
        return text if self._pieces[-1:] == ["\n"] else text + "\n"


def _piece(match: re.Match[str]) -> str | Field:
    text, place = match[0], match.start() + 1
    if text in ("{", "}"):
        cause = f"this {text} has no partner; to send the brace itself, write {text}{text}"
        raise Field((), False, place).refusal(cause)
    if text in _ESCAPES or len(text) == 1:
        return _ESCAPES.get(text, text)
    inside = text[1:-1].strip()
    names = tuple(name.strip() for name in inside.removesuffix(",").split(","))
    return Field(names, "," in inside, place)


def _lines_of(field: Field, values: Mapping[str, Callable[[], Any]]) -> Iterator[str]:
    items = [values[name]() for name in field.names]
    if not field.side_by_side:
        return _lines(items[0])
    for name, item in zip(field.names, items, strict=True):
        if not isinstance(item, list | tuple):
            raise field.refusal(f"only lists go side by side, and {quoted(name)} is a single value")
        if len(item) != len(items[0]):
            first = f"{quoted(field.names[0])} has {len(items[0])}"
            raise field.refusal(f"{quoted(name)} has {len(item)} entries, but {first}")
    return (
        " ".join(line for entry in row for line in _lines(entry))
        for row in zip(*items, strict=True)
    )


def _lines(item: Any) -> Iterator[str]:
    """A number or a word; a list of those on one line; or the lines of each list in a list."""
    if not isinstance(item, list | tuple):
        yield item if isinstance(item, str) else written(item)
        return
    for entry in item:
        if isinstance(entry, list | tuple):
            yield from _lines(entry) if entry else [""]
    if item and not isinstance(item[0], list | tuple):
        yield " ".join(word for entry in item for word in _lines(entry))
