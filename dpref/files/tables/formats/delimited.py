"""CSV and its kin: find the character that separates the cells, and cut the text there."""

import csv
import io
import re

from dpref.errors import InputError
from dpref.files.tables.cells import TextRows
from dpref.files.tables.numbers import grid_of, is_data, is_value
from dpref.files.tables.records import Sheet, note

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_SAMPLE_CHARACTERS, _SAMPLE_LINES, _SAMPLE_CELLS = 10_000, 200, 40


def read_delimited(text: str, delimiter: str) -> Sheet:
    """The cells, each in the row of the line on which its row starts."""
    numbered = _csv_rows(text, delimiter, strict=True)
    if delimiter == "\t":
        packed = _without_runs_of_tabs(list(numbered.values()))
        if packed and packed != list(numbered.values()):
            rows = grid_of(zip(numbered, packed, strict=True))
            return Sheet(rows, note("a run of tabs or spaces separates two cells"))
    return Sheet(grid_of(numbered.items()), is_comma_separated=delimiter == ",")


def _csv_rows(text: str, delimiter: str, strict: bool) -> dict[int, list[str]]:
    """Each row by the number of its first line. A space after a closing quote is forgiven."""
    rows, line = {}, 1
    stream = io.StringIO(re.sub(r'" +(?=[,;\t\n])', '"', text))
    try:
        reader = csv.reader(stream, delimiter=delimiter, skipinitialspace=True, strict=strict)
        for cells in reader:
            rows[line] = cells
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise InputError(f"row {line} is not valid CSV ({error}); check its quotes") from None
    return rows


def delimiter_of(text: str) -> str:
    """The delimiter. Tabs, pipes and semicolons are preferred, since no number holds one."""
    text = text.lstrip("\n")
    line_count = min(_SAMPLE_LINES, max(6, text.count("\n", 0, _SAMPLE_CHARACTERS) + 1))
    sample = "\n".join(text.split("\n", line_count)[:line_count])
    cuts = {delimiter: _trial_cut(sample, delimiter) for delimiter in DELIMITERS.values()}
    data_rows = {delimiter: sum(map(is_data, rows)) for delimiter, rows in cuts.items()}
    enough = min(2, max(data_rows.values()))
    for delimiter in "\t|;":
        if data_rows[delimiter] >= enough > 0:
            return delimiter
    if not any(len(cells) > 1 for cells in cuts[" "]):
        return ","
    by_commas = (*_clean_rows(cuts[","]), data_rows[","])
    by_spaces = (*_clean_rows(cuts[" "]), data_rows[" "])
    if by_commas == by_spaces and data_rows[","]:
        raise InputError(
            "the cells may be separated by commas or by spaces; "
            "say which with --delimiter comma or --delimiter space"
        )
    return "," if by_commas >= by_spaces else " "


def _trial_cut(sample: str, delimiter: str) -> TextRows:
    """The first cells of each line, cut roughly."""
    if delimiter == " ":
        rows = list(map(_words, sample.split("\n")))
    elif delimiter not in sample:
        rows = []
    elif delimiter == "|":
        from dpref.files.tables.formats.markdown import bare_rows

        rows = bare_rows(sample)
    else:
        rows = list(_csv_rows(sample, delimiter, strict=False).values())
    return [cells[:_SAMPLE_CELLS] for cells in rows]


def _words(line: str) -> list[str]:
    """A line cut at spaces, unless a comma before one shows that commas separate its cells."""
    words = line.split()
    return [] if any(word.endswith(",") for word in words) else words


def _clean_rows(rows: TextRows) -> tuple[int, int]:
    """How many rows hold only values, and how many do after their first cell."""
    clean = [cells for cells in rows if len(cells) > 1 and all(map(is_value, cells[1:]))]
    return sum(is_value(cells[0]) for cells in clean), len(clean)


def _without_runs_of_tabs(rows: TextRows) -> TextRows | None:
    """The rows without their empty cells, if those come from tabs typed to line the columns up.

    They do if the lines differ in their tabs, and yet each has as many cells that are not empty.
    """
    packed = [[cell for cell in cells if cell.strip()] for cells in rows]
    data = [i for i, cells in enumerate(packed) if is_data(cells) or _is_spaced_data(cells)]
    if not data:
        return None
    size = max(len(packed[i]) for i in data)
    packed = _split_at_spaces_too(packed, data, size)
    header = _header_above(packed, data[0], size)
    table = [*header, *data]
    top = table[0]
    lacks_corner = len(packed[top]) == size - 1 and not rows[top][0].strip()
    if lacks_corner:
        packed[top].insert(0, "")
    if any(len(packed[i]) != size for i in table):
        return None
    if not header and len({len(rows[i]) for i in table}) == 1:
        return None
    return None if _are_in_the_same_columns([rows[i] for i in table], lacks_corner) else packed


def _split_at_spaces_too(rows: TextRows, data: list[int], size: int) -> TextRows:
    """The rows, where those of `data` are split at spaces too if that gives them this size."""
    names_have_spaces = any(" " in rows[i][0].strip() for i in data if len(rows[i]) == size)
    split = list(rows)
    for i in data:
        would_split_a_name = names_have_spaces and len(rows[i]) > 1
        if len(_at_spaces(rows[i])) == size and not would_split_a_name:
            split[i] = _at_spaces(rows[i])
    return split


def _are_in_the_same_columns(rows: TextRows, lacks_corner: bool) -> bool:
    """Whether every row fills the same cells, apart from the corner that a header may lack."""
    top, *below = ([j for j, cell in enumerate(cells) if cell.strip()] for cells in rows)
    if lacks_corner:
        below = [filled[1:] for filled in below]
    return all(filled == top for filled in below)


def _at_spaces(cells: list[str]) -> list[str]:
    return " ".join(cells).split()


def _is_spaced_data(cells: list[str]) -> bool:
    """Whether it is a row typed with spaces. A title such as "Table 2 of 3" has more words."""
    words = _at_spaces(cells)
    values = sum(map(is_value, words[1:]))
    is_title = len(cells) == 1 and (values < 2 or 2 * values < len(words))
    return is_data(words) and not is_title


def _header_above(packed: TextRows, first_data: int, size: int) -> list[int]:
    """The index of the header, if there is one. It is cut at its spaces too, if it then fits."""
    above = next((i for i in reversed(range(first_data)) if packed[i]), None)
    if above is None:
        return []
    words = _at_spaces(packed[above])
    if 1 < len(packed[above]) < size == len(words):
        packed[above] = words
    return [above] if len(packed[above]) >= size - 1 else []
