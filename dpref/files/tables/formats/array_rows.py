"""The rows of one array: nested in brackets, ended as MATLAB ends them, or flat with a shape."""

import ast
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from warnings import catch_warnings

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import TextRows
from dpref.files.tables.formats.array_parsing import (
    Group,
    Item,
    Token,
    holds_only_groups,
    is_name,
    is_sign,
)

_NOT_ALLOWED = ("None", "null", "nil")
_NUMBER_TYPES = r"(np\.|numpy\.)?(u?int|float)\d*|Decimal|Fraction"
_C_NUMBER = r"(-?[0-9]+(?:_[0-9]+)*(?:\.[0-9]*)?)(?:[fFlLuU]{1,3})?"


def rows_of(array: Group, shape: list[int], code: str) -> TextRows:
    """The texts of the cells. `shape` has the sizes that the array is declared with, if any."""
    if not array.is_closed:
        raise InputError(f"the array's bracket {array.bracket} is never closed")
    if any(token.text in ("...", "…") for token in array.tokens()):
        raise InputError("this printed array is cut short by '...'; save all of it as CSV")
    while len(array.groups) == 1 and _holds_rows(array.groups[0]) and holds_only_groups(array):
        array = array.groups[0]  # C++ may double the braces
    if not _holds_rows(array):
        return _flat_rows(array, shape, code)
    rows = list(_nested_rows(array, code))
    if rows and rows[0] == ["0"]:
        raise InputError("the first row is only 0; remove it if it is a dummy, or write it in full")
    return rows


def _holds_rows(group: Group) -> bool:
    """Whether it has lists in it, and not just numbers such as float(3)."""
    return any(inner.bracket != "(" or len(inner.items) > 1 for inner in group.groups)


def _split(items: Sequence[Item], *signs: str) -> list[list[Item]]:
    """The items between these signs, less any other line ends. A sign may follow the last."""
    parts: list[list[Item]] = [[]]
    for item in items:
        if is_sign(item, *signs):
            parts.append([])
        elif not is_sign(item, "\n"):
            parts[-1].append(item)
    return parts if parts[-1] else parts[:-1]


def _nested_rows(array: Group, code: str) -> Iterator[list[str]]:
    """The rows. Before each there may be a key that labels it, and a type such as `new int[]`."""
    for entry in _split(array.items, ",", ";"):
        label = []
        if len(entry) > 2 and is_sign(entry[1], ":"):
            label, entry = [_cell(entry[:1], code)], entry[2:]
        for before, item in pairwise([None, *entry]):
            if isinstance(item, Group):
                is_part_of_type = (
                    isinstance(before, Token) and item.bracket == "[" and not item.items
                )
                if not is_part_of_type:
                    yield [*label, *_cells(_unwrapped(item).items, code)]
            elif item and (not is_name(item) or item is entry[-1]):
                raise InputError(
                    f"{quoted(item.text)} is in the array but in none of its rows; "
                    "an array is read only if it is written out in full, row by row"
                )


def _unwrapped(row: Group) -> Group:
    """The list within a call such as array([1, 2], dtype=int)."""
    match row.bracket, row.items:
        case "(", [Group() as inner] | [Group() as inner, _, Token("dtype"), _, _]:
            return inner
    return row


def _flat_rows(array: Group, shape: list[int], code: str) -> TextRows:
    """The rows, which end at a semicolon, or at the end of a line if there is no comma there."""
    wraps = any(is_sign(a, ",") and is_sign(b, "\n") for a, b in pairwise(array.items))
    has_semicolons = any(is_sign(item, ";") for item in array.items)
    is_one_list = (len(shape) == 2 or wraps) and not has_semicolons
    lines = [array.items] if is_one_list else _split(array.items, ";", "\n")
    rows = [_cells(line, code) for line in lines if line]
    if len(set(map(len, rows))) > 1:
        raise InputError(
            "the rows of this matrix differ in length; "
            "write each row on one line, with a dash for a missing income"
        )
    if len(rows) > 1:
        return rows
    cells = rows[0]
    if len(shape) != 2 or shape[0] * shape[1] != len(cells):
        raise InputError(
            f"the array is one flat list of {len(cells)} values, so it is not clear "
            "where its rows end; put each row in brackets of its own"
        )
    return [cells[start : start + shape[1]] for start in range(0, len(cells), shape[1])]


def _cells(items: Sequence[Item], code: str) -> list[str]:
    """The cells of a row, which are separated by commas or, if it has none, by spaces."""
    if any(is_sign(item, ",") for item in items):
        return [_cell(part, code) for part in _split(items, ",")]
    return [_cell([item], code) for item in items if not is_sign(item, "\n")]


def _cell(items: list[Item], code: str) -> str:
    """One literal, perhaps in a call that gives its type. An expression is refused."""
    match items:
        case []:
            return ""
        case [Token(literal)] if literal != ";":
            return _value(literal)
        case [Token(name), Group("(", [Token(literal)])] if re.fullmatch(_NUMBER_TYPES, name):
            return _value(literal)
        case [Token("-" | "+" as sign), Token(literal)]:
            return sign + _value(literal)
    raise InputError(
        f"{quoted(code[items[0].start : items[-1].end])} is not one number or name; "
        "write each cell of the array out, with a comma between two cells"
    )


def _value(literal: str) -> str:
    """What a literal stands for: a string less its quotes, a number less C's suffix."""
    if len(literal) > 1 and literal[0] == literal[-1] and literal[0] in "\"'":
        try:
            with catch_warnings(action="ignore"):  # of an unknown escape, as in "\\d"
                return str(ast.literal_eval(literal))
        except (SyntaxError, ValueError):
            return literal[1:-1]
    if literal in _NOT_ALLOWED:
        return ""
    number = re.fullmatch(_C_NUMBER, literal)
    return number[1].replace("_", "") if number else literal
