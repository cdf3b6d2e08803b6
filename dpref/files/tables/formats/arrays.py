"""The cells of an array, as source code declares it or as a program prints it."""

import json
import re
from collections.abc import Iterator
from itertools import islice, takewhile

from attrs import frozen

from dpref.errors import InputError, quoted
from dpref.files.decimal_commas import warnings_about
from dpref.files.tables.cells import has_digit, unplaced
from dpref.files.tables.formats.array_parsing import (
    Group,
    Item,
    Token,
    is_name,
    parse_code,
    text_of,
)
from dpref.files.tables.formats.array_rows import TextRows, rows_of
from dpref.files.tables.layout import knapsack
from dpref.files.tables.numbers import grid_of
from dpref.files.tables.records import Messages, Sheet, joined, note, prose, skipped, warning

_SAMPLE = 20_000
_R_MATRIX = re.compile(r"(?m)^ *\[1,\] | \[,1\]")
_HARMLESS_ENDING = re.compile(r"([\s,;]|dtype ?= ?[\w.'\"<]+|as const)*")


@frozen
class _Found:
    """An array within the code, with the rest of its statement before it and after it."""

    array: Group
    before: list[Item]
    after: list[Item]

    @property
    def name(self) -> str:
        """The variable that it is assigned to, if any."""
        target = text_of(self.before).partition("=")[0]
        names = re.findall(r"[^\W\d]\w*", re.sub(r"\[[^\[\]]*\]|:.*", "", target))
        return names[-1] if names else ""


def is_array(text: str) -> bool:
    """Whether the text is code with an array, and not a plain table with brackets in its title."""
    if _R_MATRIX.search(" " + text[:_SAMPLE]):
        return True
    top = parse_code(text[:_SAMPLE]).top
    arrays = [found.array for found in _arrays(top)]
    if any(sum(group.count_of_numbers() > 1 for group in array.groups) > 1 for array in arrays):
        return True
    figures = sum(len(re.findall(r"\d+(?:\.\d+)?", token.text)) for token in top.tokens())
    whole = [array for array in arrays if array.is_closed or array is top or len(text) > _SAMPLE]
    return 2 * sum(array.count_of_numbers() for array in whole) > figures


def read_array(text: str) -> Sheet:
    """The rows are numbered from the array's first."""
    if _R_MATRIX.search(" " + text[:_SAMPLE]):
        return Sheet(grid_of(enumerate(_printed_by_r(text), 1)), note("a printed array"))
    rows, messages = _from_json(text) or _from_code(text)
    messages = note("an array") + messages + warning(*warnings_about(text))
    return Sheet(grid_of(enumerate(rows, 1)), messages, is_comma_separated=True, is_code=True)


def _printed_by_r(text: str) -> TextRows:
    """R labels the rows [1,] and the columns [,1], unless they have names."""
    column_labels = re.compile(r"\s*(\[,\d+\]\s*)+")
    lines = text.split("\n")
    if sum(bool(column_labels.fullmatch(line)) for line in lines) > 1 or text.count("[1,]") > 1:
        raise InputError(
            "R has printed several matrices, or one in several parts; save one with write.csv"
        )
    if any(map(column_labels.fullmatch, lines)):
        return [re.sub(r"\[(\d+,|,\d+)\]", "", line).split() for line in lines]
    rows = [re.sub(r"^ *\[(\d+),\]", r"\1", line).split() for line in lines]
    first = next(i for i, line in enumerate(lines) if "[1,]" in line or "[,1]" in line)
    if first > 0:
        rows[first - 1].insert(0, "")  # the names have no corner before them
    return rows


def _from_json(text: str) -> tuple[TextRows, Messages] | None:
    """A list of flat lists in JSON, with each number as it was written."""
    try:
        rows = json.loads(text, parse_float=str, parse_int=str, parse_constant=str)
    except (ValueError, RecursionError):
        return None
    if not (isinstance(rows, list) and all(isinstance(row, list) for row in rows)):
        return None
    if not all(cell is None or isinstance(cell, str) for row in rows for cell in row):
        return None
    return [[cell or "" for cell in row] for row in rows], Messages()


def _from_code(text: str) -> tuple[TextRows, Messages]:
    """The rows of the code's only array, and an account of the code around it."""
    code = parse_code(text)
    found = _only_one(list(islice(_arrays(code.top), 6)))
    shape = [int(size) for size in re.findall(r"\[(\d{1,9})\]", text_of(found.before))]
    rows = rows_of(found.array, shape)
    messages = [_on_statement(found), _on_shape(found, shape, rows), *_around(code.top, found)]
    messages.append(_on_preprocessor(found, text))
    messages += [skipped("the comment", comment) for comment in code.comments if has_digit(comment)]
    return rows, joined(messages)


def _arrays(outer: Group) -> Iterator[_Found]:
    """The arrays among a group's items, looking into calls and blocks of code."""
    rows = outer.groups
    if not outer.bracket and len(rows) > 1 and _is_printed_row_by_row(outer):
        yield _Found(outer, [], [])
        return
    for index, item in enumerate(outer.items):
        if not isinstance(item, Group) or item.count_of_numbers() < 2:
            continue
        before = list(takewhile(_continues_line, reversed(outer.items[:index])))[::-1]
        after = list(takewhile(_continues_line, outer.items[index + 1 :]))
        if _is_a_literal(item, before):
            yield _Found(item, before, after)
            continue
        for inner in _arrays(item):
            if item.bracket == "(":  # a call, which is part of the same statement
                yield _Found(inner.array, before + inner.before, inner.after + after)
            else:
                yield inner


def _continues_line(item: Item) -> bool:
    return isinstance(item, Group) or item.kind != "newline"


def _is_printed_row_by_row(top: Group) -> bool:
    """Whether the text is only flat lists, as when a loop prints each row."""
    between = (item for item in top.items if isinstance(item, Token))
    if any(token.kind not in ("newline", "separator") for token in between):
        return False
    return all(row.count_of_numbers() != 1 and not row.groups for row in top.groups)


def _is_a_literal(group: Group, before: list[Item]) -> bool:
    """Whether a group with numbers is an array, and not a call, an index or a block of code."""
    is_code = any(isinstance(item, Token) and item.text == "=" for item in group.items)
    holders = [inner for inner in group.groups if inner.count_of_numbers() > 0]
    if is_code:
        return False
    if group.bracket == "(" and holders:
        return sum(inner.count_of_numbers() > 1 for inner in holders) > 1
    follows_a_name = bool(before) and is_name(before[-1])
    if group.bracket == "(" or (group.bracket == "[" and follows_a_name and not holders):
        return group.count_of_numbers() > 2 and not any(map(is_name, group.items))
    return True


def _only_one(found: list[_Found]) -> _Found:
    """A second array may hold the amounts or more incomes, so it cannot be passed over."""
    if not found:
        raise InputError("this looks like code, but no array of numbers was found in it")
    if len(found) == 1:
        return found[0]
    names = [each.name for each in found]
    items = knapsack.weight_and_value(list(map(unplaced, names)))
    if items:
        raise InputError(knapsack.explanation(names[items[0]], names[items[1]]))
    second = found[1].array
    raise InputError(
        f"line {second.line}: there is a second array, {quoted(text_of([second]))}; "
        "write all the incomes as one array, with the amounts as its first row"
    )


def _on_statement(found: _Found) -> Messages:
    """A warning if the code computes with the array, as in 10 * array or array.T."""
    _, equals, value = text_of(found.before).rpartition("=")
    computes_before = equals and re.search(r"[-+*/]|\b\d", re.sub(r"\[[\d, ]*\]", "", value))
    ending = text_of(found.after).partition(";")[0]
    if not computes_before and _HARMLESS_ENDING.fullmatch(ending):
        return Messages()
    code = value if computes_before else ending
    return warning(
        f"line {found.array.line}: the array was read as it is written, and dpref does not run the "
        f"code beside it, {quoted(code.strip())}; if that changes the numbers or their order, "
        "write out the result"
    )


def _on_preprocessor(found: _Found, text: str) -> Messages:
    """A warning if C's #if lies within the array, where it was taken for a comment."""
    first, last = found.array.line, max(token.line for token in found.array.tokens())
    for number, line in enumerate(text.split("\n")[first:last], first + 1):
        if re.match(r"\s*#(if|ifn?def|else)\b", line):
            return warning(
                f"line {number}: dpref does not follow {quoted(line.strip())}, and read every row; "
                "remove the rows that are not meant"
            )
    return Messages()


def _on_shape(found: _Found, shape: list[int], rows: TextRows) -> Messages:
    """C fills out a short row with zeros, where a table's empty cell means "not allowed"."""
    if not shape or len(set(map(len, rows))) == 1:
        return Messages()
    return warning(
        f"line {found.array.line}: the array's rows differ in length, and a missing income was "
        "taken as not allowed; if it is 0, as C would have it, write the 0"
    )


def _around(top: Group, found: _Found) -> Iterator[Messages]:
    """Each line outside the array that holds a number, but for the array's own size."""
    if found.array is top:
        return
    sizes = [item for item in found.before if isinstance(item, Group) and item.bracket == "["]
    changes_array = rf"{found.name}(\[.*\] ?[-+*/]?| [-+*/]| = .*\b{found.name}\b.*)( ?=|$)"
    for line in map(str.strip, text_of(top.items, without=[found.array, *sizes]).split("\n")):
        if not re.search(r"(?<![\w.])\d", line):
            continue
        if found.name and re.match(changes_array, line) and "=" in line:
            yield warning(
                f"the array was read as it is written, and dpref does not run {quoted(line)}; "
                "write out the result"
            )
        elif re.search(r"[\[({]", line):
            yield skipped("the code", line)
        else:
            yield prose("text", line)  # such as B = 40
