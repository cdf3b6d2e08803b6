"""The rows of one array: nested in brackets, ended as MATLAB ends them, or flat with a shape."""

import ast
import re
from typing import TypeAlias
from warnings import catch_warnings

from dpref.errors import InputError, quoted
from dpref.files.tables.formats.array_parsing import Group, Item, Token, is_name, text_of

TextRows: TypeAlias = list[list[str]]

_NOT_ALLOWED = ("None", "null", "nil")
_NUMBER_TYPES = r"(np\.|numpy\.)?(u?int|float)\d*|Decimal|Fraction"
_C_NUMBER = r"(-?[0-9]+(?:_[0-9]+)*(?:\.[0-9]*)?)(?:[fFlLuU]{1,3})?"


def rows_of(array: Group, shape: list[int]) -> TextRows:
    """The texts of the cells. `shape` has the sizes that the array is declared with, if any."""
    if array.bracket and not array.is_closed:
        raise InputError(f"line {array.line}: the array's bracket {array.bracket} is never closed")
    if any(token.kind == "word" and token.text in ("...", "…") for token in array.tokens()):
        raise InputError("this printed array is cut short by '...'; save all of it as CSV")
    while len(array.groups) == 1 and _holds_rows(array.groups[0]) and _only_wraps(array):
        array = array.groups[0]
    if _holds_rows(array):
        return _nested_rows(array)
    return _flat_rows(array, shape)


def _holds_rows(group: Group) -> bool:
    """Whether it has lists in it, and not just numbers such as float(3)."""
    return any(inner.bracket != "(" or len(inner.items) > 1 for inner in group.groups)


def _only_wraps(group: Group) -> bool:
    """Whether it has nothing beside its inner group, as C++'s doubled braces have not."""
    tokens = (item for item in group.items if isinstance(item, Token))
    return all(token.kind in ("newline", "separator") for token in tokens)


def _nested_rows(array: Group) -> TextRows:
    """Before a row there may be a constructor such as `new int[]`, or a key that labels it."""
    rows, before = [], list[Token]()
    for item in array.items:
        if isinstance(item, Token):
            if item.kind in ("word", "string"):
                before.append(item)
            elif item.kind == "separator" and before:
                raise _stray(before[0])
        elif item.items or item.bracket != "[" or not before:  # or else it is the [] of int[]
            rows.append([*_label(before), *_cells(_unwrapped(item).items)])
            before = []
    if before:
        raise _stray(before[0])
    return rows


def _stray(token: Token) -> InputError:
    return InputError(
        f"line {token.line}: {quoted(token.text)} is in the array but in none of its rows; "
        "an array is read only if it is written out in full, row by row"
    )


def _label(before: list[Token]) -> list[str]:
    """The key of a row in a dictionary, as the row's first cell."""
    has_key = len(before) > 1 and before[1].text == ":"
    constructor = before[2:] if has_key else before
    for token in constructor:
        if not is_name(token):
            raise _stray(token)
    return [_text(before[0])] if has_key else []


def _unwrapped(row: Group) -> Group:
    """The list within a call such as array([1, 2], dtype=int)."""
    starts_with_list = row.bracket == "(" and bool(row.items) and row.items[0] in row.groups
    if starts_with_list and re.fullmatch(r"(, dtype = \S+)?", text_of(row.items[1:])):
        return row.groups[0]
    return row


def _flat_rows(array: Group, shape: list[int]) -> TextRows:
    """A row ends at a semicolon, or at the end of a line if there is no comma there."""
    lines: list[list[Item]] = [[]]
    items = [item for item in array.items if not _is_newline(item)]
    continued = len(shape) == 2 or any(map(_wraps_after_comma, array.items, array.items[1:]))
    is_ended_by_semicolons = any(_is_sign(item, ";") for item in items)
    for item in items if continued and not is_ended_by_semicolons else array.items:
        if _is_sign(item, ";") or _is_newline(item):
            lines.append([])
        else:
            lines[-1].append(item)
    rows = [_cells(line) for line in lines if line]
    if len(rows) == 1:
        return _shaped(rows[0], shape, array.line)
    if len(set(map(len, rows))) > 1:
        raise InputError(
            f"line {array.line}: the rows of this matrix differ in length; "
            "write each row on one line, with a dash for a missing income"
        )
    return rows


def _is_newline(item: Item) -> bool:
    return isinstance(item, Token) and item.kind == "newline"


def _is_sign(item: Item, sign: str) -> bool:
    return isinstance(item, Token) and item.text == sign


def _wraps_after_comma(item: Item, following: Item) -> bool:
    return _is_sign(item, ",") and _is_newline(following)


def _shaped(cells: list[str], shape: list[int], line: int) -> TextRows:
    """One flat list, cut into rows as a declaration such as int a[3][4] says."""
    if len(shape) != 2 or shape[0] * shape[1] != len(cells):
        raise InputError(
            f"line {line}: the array is one flat list of {len(cells)} values, so it is not clear "
            "where its rows end; put each row in brackets of its own"
        )
    length = shape[1]
    return [cells[start : start + length] for start in range(0, len(cells), length)]


def _cells(items: list[Item]) -> list[str]:
    """A row's cells are separated by commas or, if it has none, by spaces."""
    items = [item for item in items if not _is_newline(item)]
    if not any(_is_sign(item, ",") for item in items):
        return [_cell([item]) for item in items]
    cells: list[list[Item]] = [[]]
    for item in items:
        if _is_sign(item, ","):
            cells.append([])
        else:
            cells[-1].append(item)
    if not cells[-1]:
        cells.pop()  # a comma may follow the last
    return list(map(_cell, cells))


def _cell(items: list[Item]) -> str:
    """One literal, perhaps in a call that gives its type. An expression is refused."""
    match items:
        case []:
            return ""
        case [Token(kind="word" | "string") as literal]:
            return _text(literal)
        case [Token(text=name), Group(bracket="(", items=[Token() as literal])] if re.fullmatch(
            _NUMBER_TYPES, name
        ):
            return _text(literal)
        case [Token(text="-" | "+" as sign), Token(kind="word") as literal]:
            return sign + _text(literal)
    raise InputError(
        f"line {items[0].line}: {quoted(text_of(items))} is not one number or name; "
        "write each cell of the array out, with a comma between two cells"
    )


def _text(token: Token) -> str:
    """What a literal stands for: a string less its quotes, a number less C's suffix."""
    if token.kind == "string":
        try:
            with catch_warnings(action="ignore"):  # of an unknown escape, as in "\\d"
                return str(ast.literal_eval(token.text))
        except (SyntaxError, ValueError):
            return token.text[1:-1]
    if token.text in _NOT_ALLOWED:
        return ""
    number = re.fullmatch(_C_NUMBER, token.text)
    return number[1].replace("_", "") if number else token.text
