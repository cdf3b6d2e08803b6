"""The cells of an array, as source code declares it or as a program prints it."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise

from dpref.errors import InputError, quoted
from dpref.files.decimal_commas import warnings_about
from dpref.files.tables.cells import has_digit, unplaced
from dpref.files.tables.formats.array_parsing import (
    Group,
    Item,
    comments_in,
    holds_only_groups,
    is_name,
    is_sign,
    parse_code,
    without_comments,
)
from dpref.files.tables.formats.array_rows import rows_of
from dpref.files.tables.formats.candidates import Candidate, cut_out, line_at
from dpref.files.tables.layout import knapsack
from dpref.files.tables.numbers import grid_of
from dpref.files.tables.records import Sheet, joined, note, skipped, warning

_SAMPLE = 20_000
_R_MATRIX = re.compile(r"(?m)^ *\[1,\] |(^| )\[,1\]")
_CONSTRUCTOR = r"new [\w\[\], ]+|(\w+\.)*(\w*[aA]rray(Of)?|listOf|matrix|tensor|rbind|vec!)\(?"
# A statement that only declares the array, which stands in it as \0.
_DECLARATION = re.compile(
    rf"(?m)(\A|=|<-|:$|\n\n)\s*({_CONSTRUCTOR})?\s*\0"
    r"([ \t,)]|\s*\)|\s*dtype ?= ?[\w.'\"<]+|as const)*(;|$)"
)


def arrays_in(text: str) -> tuple[list[Candidate], str]:
    """A candidate for the lines of the text's arrays, if it has any, and the rest of the text."""
    first_line = line_at(text, len(text) - len(text.lstrip()))
    if _R_MATRIX.search(text[:_SAMPLE]):
        return [Candidate("array", first_line, text, partial(_printed_by_r, text))], ""
    arrays = list(_arrays(parse_code(text))) if _is_code(text) else []
    if not arrays:
        return [], text
    start = text.rfind("\n", 0, arrays[0].start) + 1
    end = arrays[-1].end + len(text[arrays[-1].end :].partition("\n")[0])
    read = partial(_from_code, arrays, text, text[start:end])
    line = max(first_line, line_at(text, start))
    return [Candidate("array", line, text[start:end], read)], cut_out(text, [(start, end)])


def _is_code(text: str) -> bool:
    """Whether the text has an array of rows, or has most of its numbers in arrays."""
    top = parse_code(text[:_SAMPLE])
    arrays = list(_arrays(top))
    if any(sum(group.count_of_numbers() > 1 for group in array.groups) > 1 for array in arrays):
        return True
    figures = sum(len(re.findall(r"\d+(?:\.\d+)?", token.text)) for token in top.tokens())
    whole = [array for array in arrays if array.is_closed or len(text) > _SAMPLE]
    return 2 * sum(array.count_of_numbers() for array in whole) > figures


def _printed_by_r(text: str) -> Sheet:
    """The sheet of a matrix whose rows R labels [1,] and its columns [,1], if they lack names."""
    column_labels = re.compile(r"\s*(\[,\d+\]\s*)+")
    lines = text.split("\n")
    if sum(bool(column_labels.fullmatch(line)) for line in lines) > 1 or text.count("[1,]") > 1:
        raise InputError(
            "R has printed several matrices, or one in several parts; save one with write.csv"
        )
    if any(map(column_labels.fullmatch, lines)):
        rows = [re.sub(r"\[(\d+,|,\d+)\]", "", line).split() for line in lines]
    else:
        rows = [re.sub(r"^ *\[(\d+),\]", r"\1", line).split() for line in lines]
        first = next(i for i, line in enumerate(lines) if "[1,]" in line or "[,1]" in line)
        if first > 0:
            rows[first - 1].insert(0, "")  # the names have no corner before them
    return Sheet(grid_of(enumerate(rows, 1)), note("a printed array"))


def _arrays(outer: Group) -> Iterator[Group]:
    """The arrays among a group's items, looking into calls and blocks of code."""
    if not outer.bracket and _is_printed_row_by_row(outer):
        yield outer
        return
    for before, item in pairwise([None, *outer.items]):
        if isinstance(item, Group) and item.count_of_numbers() > 1:
            yield from [item] if _is_a_literal(item, before) else _arrays(item)


def _is_printed_row_by_row(top: Group) -> bool:
    """Whether the text is only flat lists, as when a loop prints each row."""
    are_flat = all(row.count_of_numbers() != 1 and not row.groups for row in top.groups)
    return len(top.groups) > 1 and holds_only_groups(top) and are_flat


def _is_a_literal(group: Group, before: Item | None) -> bool:
    """Whether a group with numbers is an array, and not a call, an index or a block of code."""
    if any(is_sign(item, "=") for item in group.items):
        return False
    holders = [inner for inner in group.groups if inner.count_of_numbers() > 0]
    if group.bracket == "(" and holders:
        return sum(inner.count_of_numbers() > 1 for inner in holders) > 1
    may_be_index = group.bracket == "[" and not holders and before is not None and is_name(before)
    if group.bracket == "(" or may_be_index:
        return group.count_of_numbers() > 2 and not any(map(is_name, group.items))
    return True


def _from_code(arrays: list[Group], code: str, own_lines: str) -> Sheet:
    """The sheet of the only array. A second may hold the amounts or more incomes."""
    array, names = arrays[0], [_name(each, code) for each in arrays[:6]]
    items = knapsack.weight_and_value(list(map(unplaced, names)))
    if items:
        raise InputError(knapsack.explanation(names[items[0]], names[items[1]]))
    for second in arrays[1:]:
        raise InputError(
            f"line {line_at(code, second.start)}: there is a second array, "
            f"{quoted(code[second.start : second.end])}; "
            "write all the incomes as one array, with the amounts as its first row"
        )
    line, before = line_at(code, array.start), code[: array.start].rpartition("\n")[2]
    shape = [int(size) for size in re.findall(r"\[(\d{1,9})\]", before)]
    try:
        rows = rows_of(array, shape, code)
    except InputError as error:
        raise InputError(f"line {line}: {error.cause}") from None
    messages = [skipped("the comment", each) for each in comments_in(own_lines) if has_digit(each)]
    is_padded_by_c = bool(shape) and len(set(map(len, rows))) > 1
    if is_padded_by_c or _may_be_changed(array, names[0], code):
        messages.append(
            warning(
                f"line {line}: the array was read as it is written, and dpref does not run the "
                "code; if that changes the numbers or fills a short row, write out the result"
            )
        )
    messages = [note("an array"), *messages, warning(*warnings_about(own_lines))]
    grid = grid_of(enumerate(rows, 1))
    return Sheet(grid, joined(messages), is_comma_separated=True, is_code=True)


def _name(array: Group, code: str) -> str:
    """The variable that the array is assigned to, if any."""
    statement = re.search(r"(?m)^([^\n=]*)(=|<-)[^\n]*\s*\Z", code[: array.start][-1000:])
    target = re.sub(r"\[[^\[\]]*\]|(?<!:):(?!:).*", "", statement[1] if statement else "")
    names: list[str] = re.findall(r"[^\W\d]\w*", target)
    return names[-1] if names else ""


def _may_be_changed(array: Group, name: str, code: str) -> bool:
    """Whether the code does anything with the array but declare it."""
    around = without_comments(code[: array.start] + "\0" + code[array.end :])
    is_used = bool(name) and len(re.findall(rf"\b{name}\b", around)) > 1
    has_condition = re.search(r"(?m)^\s*#(if|else)", code[array.start : array.end])
    return is_used or bool(has_condition) or not _DECLARATION.search(around)
