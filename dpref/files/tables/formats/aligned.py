"""Cut columns that are separated by spaces.

A single space may also lie inside a name ("Plant A") or a number ("1 200"), and an empty cell
leaves no trace but its position. So three cuts are tried: at wide gaps, at every space, and in the
gutters that run down the whole table.
"""

import re
from collections.abc import Callable
from itertools import pairwise, takewhile
from typing import TypeAlias

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import unplaced
from dpref.files.tables.formats.aligned_labels import GLUE, glued, titles_above_amounts
from dpref.files.tables.numbers import grid_of, is_data, is_value, looks_numeric
from dpref.files.tables.records import Messages, Sheet, warning
from dpref.files.tables.sequences import is_even, without_labels

Cut: TypeAlias = Callable[[str], list[str]]

_RULE = re.compile(r"[-=+:|_\s]*")


def _at_gaps(line: str) -> list[str]:
    return re.split(" {2,}", line.strip(" "))


def _at_spaces(line: str) -> list[str]:
    return re.findall("[^ ]+", line)


def _at_gutters(data: list[str]) -> Cut:
    """The cut at the positions where every line of data has a space."""
    used = bytearray(b" " * max(map(len, data)))
    for line in data:
        for word in re.finditer("[^ ]+", line):
            used[word.start() : word.end()] = b"x" * len(word[0])
    starts = [column.start() for column in re.finditer(rb"x+", used)]
    return lambda line: [line[a:b].strip() for a, b in pairwise([0, *starts[1:], len(line)])]


def read_aligned(text: str) -> Sheet:
    """The cells of each line. A title or a note stays whole, as one cell."""
    lines = text.expandtabs().split("\n")
    count = titles_above_amounts(lines)
    titles = [[line] for line in lines[:count]]
    unruled = ["" if _RULE.fullmatch(line) else line for line in lines[count:]]
    rows = titles + _cut_up(glued(unruled), first_row=count + 1)
    return Sheet(grid_of(enumerate(rows, 1)), _on_empty_cells(lines, rows))


def _on_empty_cells(lines: list[str], rows: list[list[str]]) -> Messages:
    """A warning if a row has an empty cell, and some number is not flush with the first row."""
    table = [i for i, row in enumerate(rows) if len(row) > 1]
    holed = [i for i in table if "" in rows[i][1:]]
    if not holed:
        return Messages()
    starts, ends = zip(*(word.span() for word in re.finditer(r"\S+", lines[table[0]])), strict=True)
    incomes = (word for i in table for word in re.finditer(r"(?<=\S) +(-?\d\S*)", lines[i]))
    if all(word.start(1) in starts or word.end() in ends for word in incomes):
        return Messages()
    return warning(
        f"row {holed[0] + 1} has an empty cell, and the columns do not quite line up, so its "
        "numbers may be under the wrong headers; put a dash in each empty cell"
    )


def _cut_up(lines: list[str], first_row: int) -> list[list[str]]:
    """The cells of each line: the data all cut one way, and the line above it as a header."""
    rows = [[line] for line in lines]
    body = _lines_of_data(lines)
    if not body:
        return rows
    first, last = body[0], body[-1]
    if _is_amounts_after_no_corner([lines[i] for i in body]):
        lines = [*lines[:first], f"{GLUE}  {lines[first]}", *lines[first + 1 :]]
    data = [lines[i] for i in body]
    above = next((i for i in reversed(range(first)) if lines[i].strip()), None)
    cut = _chosen_cut(data, "" if above is None else lines[above], first + first_row)
    for i in range(first, len(lines)):
        if i <= last or not re.search(r"[^\W\d_]{2}", lines[i]):  # a note has words
            rows[i] = cut(lines[i])
    if above is not None:
        rows[: above + 1] = _down_to_header(lines[: above + 1], [rows[i] for i in body])
    return rows


def _is_amounts_after_no_corner(data: list[str]) -> bool:
    """Whether the first line is indented, and each of the others has a name and as many cells."""
    top, *others = map(_at_gaps, data)
    named = all(len(row) == len(top) + 1 and not is_value(row[0]) for row in others)
    return bool(others) and named and data[0].startswith(" ")


def _down_to_header(lines: list[str], data: list[list[str]]) -> list[list[str]]:
    """The rows of the lines above the data, the last of which may be the header."""
    *titles, header = lines
    size = len(data[0])
    if titles and titles[-1].strip() and len(_at_gaps(header)) == 1:
        corner, *names = _header(titles[-1], size, beside_amounts=False)
        if corner == "":  # pandas prints the name of an index on a line below the other names
            titles[-1], header = "", "  ".join([header.strip(), *names])
    labels = [unplaced(row[0]) for row in data]
    beside_amounts = len(data) > 1 and is_even(without_labels(labels))
    return [*([title] for title in titles), _header(header, size, beside_amounts)]


def _lines_of_data(lines: list[str]) -> list[int]:
    """The indices of the rows. A title such as "Table 1" has fewer numbers than they have."""
    words = list(map(_at_spaces, lines))
    values = [sum(map(is_value, row)) for row in words]
    likely = [i for i, line in enumerate(lines) if is_data(words[i]) or is_data(_at_gaps(line))]
    most = max((values[i] for i in likely), default=0)
    numbered = {i for i, row in enumerate(words) if row and _is_an_amount(row[0])}
    led_by_amounts = 2 * len(numbered.intersection(likely)) > len(likely)

    def is_row(i: int) -> bool:
        if led_by_amounts:  # a header such as "x  Plant 1  Plant 2" has more words than a row
            is_full = len(words[i]) == most > 2 and values[i] >= most - 1
            return i in numbered or is_full
        return values[i] > 1 or most == 1 or "  " in lines[i].strip()

    def is_mistyped_row(i: int) -> bool:
        figures = sum(word[0].isdigit() for word in words[i][1:])
        return i in numbered or (not led_by_amounts and figures >= most)

    body = list(filter(is_row, likely))
    if not body:
        return []
    upwards = reversed(range(body[0])) if led_by_amounts else []
    above = list(takewhile(is_mistyped_row, upwards))
    below = takewhile(is_mistyped_row, range(body[-1] + 1, len(lines)))
    return [*reversed(above), *body, *below]


def _is_an_amount(word: str) -> bool:
    """Whether it is a number, perhaps with its unit glued on."""
    return looks_numeric(word) or bool(re.fullmatch(rf"[\d.,]+{GLUE}.*", word))


def _chosen_cut(data: list[str], header: str, row: int) -> Cut:
    """The cut that gives every line the same cells. `row` is the number of the first line."""
    gaps_fit, spaces_fit = _is_clean(_at_gaps, data), _is_clean(_at_spaces, data)
    if gaps_fit and spaces_fit:
        return _gaps_or_spaces(data, header, row)
    if gaps_fit:
        return _at_gaps
    if spaces_fit:
        _check_thousands(data)
        return _at_spaces
    # What is even but not clean holds a typo, which will be reported by its cell.
    for cut in (_at_gaps, _at_spaces, _at_gutters(data)):
        if _is_even(cut, data) and not any(_runs_together(cut, line) for line in data):
            return cut
    raise InputError(
        f"the rows from row {row} on have different numbers of cells and do not line up; "
        "put a dash in each empty cell and two spaces between cells"
    )


def _gaps_or_spaces(data: list[str], header: str, row: int) -> Cut:
    """The cut that suits the header, where two fit and yet differ, as for "10  1 200"."""
    if all(_at_gaps(line)[1:] == _at_spaces(line)[1:] for line in data):
        return _at_gaps
    size = len(_at_gaps(header))
    if size == len(_at_spaces(data[0])):
        return _at_spaces
    if size == len(_at_gaps(data[0])) or all(re.match(r"\s*[^\W\d]", line) for line in data):
        return _at_gaps
    raise InputError(
        f"row {row}: in {quoted(data[0].strip())} a space may separate two cells or the "
        "thousands of one; put two spaces between all cells, the header's too"
    )


def _check_thousands(data: list[str]) -> None:
    """Refuse to cut a number such as 1 000 in two."""
    number = re.search(r"\b[0-9]{1,3} 0[0-9]{2}\b", "\n".join(data))
    if number:
        raise InputError(
            f"the space in {quoted(number[0])} seems to mark thousands, but single spaces also "
            "separate the cells; put two spaces between all cells, the header's too"
        )


def _is_even(cut: Cut, data: list[str]) -> bool:
    sizes = {len(cut(line)) for line in data}
    return len(sizes) == 1 and sizes != {1}


def _is_clean(cut: Cut, data: list[str]) -> bool:
    """Whether every row has the same cells: values, after a first that is a value or a name."""

    def is_clean_row(cells: list[str]) -> bool:
        first, *rest = cells
        is_a_name = not all(map(is_value, first.split()))
        return all(map(is_value, rest)) and (is_value(first) or is_a_name)

    return _is_even(cut, data) and all(map(is_clean_row, map(cut, data)))


def _runs_together(cut: Cut, line: str) -> bool:
    """Whether two cells are left in one. A name may hold a space, and so may 1 200 between gaps."""
    cells = cut(line)
    if not cells[0][:1].isdigit():
        cells = cells[1:]
    return any(" " in cell and not (is_value(cell) and cell in _at_gaps(line)) for cell in cells)


def _header(line: str, size: int, beside_amounts: bool) -> list[str]:
    """The line above the data as a header, perhaps with an empty corner; or else as a title."""
    may_lack_corner = line.startswith(" ") or (beside_amounts and size > 2)
    for cells in (_at_gaps(line), _at_spaces(line)):
        if len(cells) == size:
            return cells
        if len(cells) == size - 1 and may_lack_corner:
            return ["", *cells]
    if line.startswith("# ") and len(_at_spaces(line)) == size + 1:  # as numpy saves a header
        return _at_spaces(line)[1:]
    return _in_like_names(_at_spaces(line), size - 1) or [line]


def _in_like_names(words: list[str], count: int) -> list[str] | None:
    """The words as a corner and then `count` names that share a word, as Shop A and Shop B do."""
    if count < 2:
        return None
    for length in range(2, 5):
        start = len(words) - length * count
        if start < 0:
            break
        names = [words[i : i + length] for i in range(start, len(words), length)]
        if any(len(set(column)) == 1 for column in zip(*names, strict=True)):
            return [" ".join(words[:start]), *map(" ".join, names)]
    return None
