"""Cut columns that are parted by spaces.

A single space may also lie inside a name ("Plant A") or a number ("1 200"), and an empty cell
leaves no trace but its position. So three cuts are tried: at wide gaps, at every space, and in the
gutters that run down the whole table.
"""

import re
from collections.abc import Callable
from itertools import pairwise
from typing import TypeAlias

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, is_data, is_value, looks_numeric
from dpref.files.tables.formats.aligned_labels import GLUE, glued, titles_above_amounts
from dpref.files.tables.sequences import is_even, unlabelled

Cut: TypeAlias = Callable[[str], list[str]]

RULE = re.compile(r"[-=+:|_\s]*")


def at_gaps(line: str) -> list[str]:
    return re.split(" {2,}", line.strip(" "))


def at_spaces(line: str) -> list[str]:
    return re.findall("[^ ]+", line)


def at_gutters(data: list[str]) -> Cut:
    used = bytearray(b" " * max(map(len, data)))
    for word in (word for line in data for word in re.finditer("[^ ]+", line)):
        used[word.start() : word.end()] = b"x" * len(word[0])
    starts = [column.start() for column in re.finditer(rb"x+", used)]
    return lambda line: [line[a:b].strip() for a, b in pairwise([0, *starts[1:], len(line)])]


def aligned(lines: list[str]) -> list[list[str]]:
    """The cells of each line. A title or a note stays whole, as one cell."""
    titles = titles_above_amounts(lines)
    rest = _cut_up(["" if RULE.fullmatch(line) else line for line in lines[titles:]], titles + 1)
    return [*([line] for line in lines[:titles]), *rest]


def _cut_up(lines: list[str], first_row: int) -> list[list[str]]:
    lines = glued(lines)
    body = _body(lines)
    if not body:
        return [[line] for line in lines]
    above = next((i for i in reversed(range(body[0])) if lines[i].strip()), None)
    header = "" if above is None else lines[above]
    top, *others = (at_gaps(lines[i]) for i in body)
    named = all(len(row) == len(top) + 1 and not is_value(row[0]) for row in others)
    if others and named and lines[body[0]].startswith(" "):  # amounts after an empty corner
        lines[body[0]] = f"{GLUE}  {lines[body[0]]}"
    data = [lines[i] for i in body]
    cut = _chosen(data, header, body[0] + first_row)
    size = len(cut(data[0]))
    if (
        above
        and len(at_gaps(header)) == 1
        and _header(lines[above - 1], size, False)[0] == ""
        and lines[above - 1].strip()
    ):
        # pandas prints the name of an index on a line of its own.
        lines[above - 1 : above + 1] = (
            "",
            header.strip() + "  " + "  ".join(_header(lines[above - 1], size, False)[1:]),
        )
    first = [Cell(0, 0, cut(line)[0]) for line in data]
    beside_amounts = is_even(unlabelled(first) or first) and len(data) > 1

    def cells(i: int, line: str) -> list[str]:
        if i == above:
            return _header(line, size, beside_amounts)
        below = i > body[-1] and not re.search(r"[^\W\d_]{2}", line)
        return cut(line) if body[0] <= i <= body[-1] or below else [line]

    return [cells(i, line) for i, line in enumerate(lines)]


def _body(lines: list[str]) -> list[int]:
    """The lines of data. A title such as "Table 1" holds a number too, but fewer than they do."""
    words = [at_spaces(line) for line in lines]
    values = [sum(map(is_value, row)) for row in words]
    found = [i for i, row in enumerate(words) if is_data(row) or is_data(at_gaps(lines[i]))]
    most = max((values[i] for i in found), default=0)
    numbered = {
        i
        for i, row in enumerate(words)
        if row and (looks_numeric(row[0]) or re.fullmatch(rf"[\d.,]+{GLUE}.*", row[0]))
    }
    by_amount = 2 * len(numbered.intersection(found)) > len(found)

    def is_row(i: int) -> bool:
        if by_amount:  # a header such as "x  Plant 1  Plant 2" has more words than a row
            return i in numbered or most - 1 <= values[i] <= len(words[i]) == most > 2
        return values[i] > 1 or most == 1 or "  " in lines[i].strip()

    def is_mistyped_row(i: int) -> bool:
        figures = sum(word[0].isdigit() for word in words[i][1:])
        return i in numbered or (not by_amount and figures >= most)

    body = [i for i in found if is_row(i)]
    while body and body[0] > 0 and is_mistyped_row(body[0] - 1) and by_amount:
        body.insert(0, body[0] - 1)
    while body and body[-1] + 1 < len(lines) and is_mistyped_row(body[-1] + 1):
        body.append(body[-1] + 1)
    return body


def _is_even(cut: Cut, data: list[str]) -> bool:
    sizes = {len(cut(line)) for line in data}
    return len(sizes) == 1 and sizes != {1}


def _is_clean(cut: Cut, data: list[str]) -> bool:
    """Whether every row has the same cells: values, after a first that is a value or a name."""
    return _is_even(cut, data) and all(
        all(map(is_value, rest)) and (is_value(first) or not all(map(is_value, first.split())))
        for first, *rest in map(cut, data)
    )


def _runs_together(cells: list[str]) -> bool:
    """Whether a cut has left two cells in one. Only a name, in the first, may hold a space."""
    named = not cells[0][:1].isdigit()
    return any(" " in cell and not is_value(cell) for cell in cells[named:])


def _chosen(data: list[str], header: str, row: int) -> Cut:
    gaps, spaces = _is_clean(at_gaps, data), _is_clean(at_spaces, data)
    if gaps and spaces and any(at_gaps(line)[1:] != at_spaces(line)[1:] for line in data):
        if len(at_gaps(header)) == len(at_spaces(data[0])):
            return at_spaces
        named = all(re.match(r"\s*[^\W\d]", line) for line in data)
        if not named and len(at_gaps(header)) != len(at_gaps(data[0])):
            raise InputError(
                f"row {row}: in {quoted(data[0].strip())} a space may part two cells or the "
                "thousands of one; put two spaces between all cells, the header's too"
            )
    if spaces and not gaps and (cut_up := re.search(r"\b[0-9]{1,3} 0[0-9]{2}\b", "\n".join(data))):
        raise InputError(
            f"the space in {quoted(cut_up[0])} seems to mark thousands, but single spaces also "
            "part the cells; put two spaces between all cells, the header's too"
        )
    if gaps or spaces:
        return at_gaps if gaps else at_spaces
    # What is even but not clean holds a typo, which will be reported by its cell.
    for cut in (at_gaps, at_spaces, at_gutters(data)):
        if _is_even(cut, data) and not any(map(_runs_together, map(cut, data))):
            return cut
    raise InputError(
        f"the rows from row {row} on have different numbers of cells and do not line up; "
        "put a dash in each empty cell and two spaces between cells"
    )


def _header(line: str, size: int, beside_amounts: bool) -> list[str]:
    """The line above the data as a header, perhaps with an empty corner; or else as a title."""
    for cells in (at_gaps(line), at_spaces(line)):
        if len(cells) == size:
            return cells
        if len(cells) == size - 1 and (line.startswith(" ") or (beside_amounts and size > 2)):
            return ["", *cells]
    words = at_spaces(line)
    for length in range(2, 5) if size > 2 else ():  # names such as "Shop A", after any corner
        start = len(words) - length * (size - 1)
        names = [words[i : i + length] for i in range(max(start, 0), len(words), length)]
        if start >= 0 and any(len(set(column)) == 1 for column in zip(*names, strict=True)):
            return [" ".join(words[:start]), *map(" ".join, names)]
    return [line]
