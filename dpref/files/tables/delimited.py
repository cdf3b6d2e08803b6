"""Cut text into cells: CSV and its kin, a Markdown table, or columns aligned with spaces."""

import csv
import io
import re
from typing import TypeAlias

from dpref import limits
from dpref.errors import InputError
from dpref.files.tables.aligned import RULE, aligned
from dpref.files.tables.cells import Cell, is_data, is_value, tidy

Grid: TypeAlias = list[list[Cell]]
Rows: TypeAlias = list[tuple[int, list[str]]]  # each row after the number of its first line

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_SAMPLE = 50_000


def cut(text: str, delimiter: str | None = None) -> tuple[Grid, str]:
    """The cells of a text, and the delimiter that parts them."""
    if text.count("\n") + sum(map(text.count, ",;\t|")) > 2 * limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    text = re.sub(r"(?m)^```\w*$", "", text)  # a code fence that was pasted along
    chosen = DELIMITERS[delimiter] if delimiter else None
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*(?=\n)', text):
        chosen, text = chosen or declared[1], text[declared.end() :]
    chosen = chosen or _detect(text)
    grid = [
        [Cell(line, column, tidy(cell)) for column, cell in enumerate(cells, 1)]
        for line, cells in _rows(text, chosen)
    ]
    return grid, chosen


def _rows(text: str, delimiter: str, strict: bool = True) -> Rows:
    if delimiter == " ":
        return list(enumerate(aligned(text.expandtabs().split("\n")), 1))
    if delimiter == "|":
        return _markdown(text.split("\n"))
    rows: Rows = []
    line = 1
    try:
        reader = csv.reader(
            io.StringIO(re.sub(r'" +(?=[,;\t\n])', '"', text)),
            delimiter=delimiter,
            skipinitialspace=True,
            strict=strict,
        )
        for cells in reader:
            rows.append((line, cells))
            line = reader.line_num + 1
    except (csv.Error, ValueError) as error:
        raise InputError(f"row {line} is not valid CSV ({error}); check its quotes") from None
    return rows


def _detect(text: str) -> str:
    """Tabs, pipes and semicolons never occur in a number, so they come before commas and spaces."""
    sample = text[: text.find("\n", _SAMPLE)] if "\n" in text[_SAMPLE:] else text
    split = {d: _rows(sample, d, strict=False) if d in sample else [] for d in "\t|;,"}
    split[" "] = [(0, _words(line)) for line in sample.split("\n")]
    scores = {
        delimiter: sum(is_data(cells) for _, cells in rows) for delimiter, rows in split.items()
    }
    for delimiter in "\t|;":
        if scores[delimiter] >= min(2, max(scores.values())) > 0:
            return delimiter
    clean = {d: sum(len(c) > 1 and all(map(is_value, c[1:])) for _, c in split[d]) for d in ", "}
    fits = {d: sum(len(c) > 1 and all(map(is_value, c)) for _, c in split[d]) for d in ", "}
    comma, space = ((fits[d], clean[d], scores[d]) for d in ", ")
    if comma == space and scores[","]:
        raise InputError(
            "the cells may be parted by commas or by spaces; "
            "say which with --delimiter comma or --delimiter space"
        )
    return "," if comma >= space else " "


def _words(line: str) -> list[str]:
    """A line cut at spaces, unless a comma before one shows that commas part it."""
    words = line.split()
    return [] if any(word.endswith(",") for word in words) else words


def _markdown(lines: list[str]) -> Rows:
    rows: Rows = []
    ruled = False
    for number, line in enumerate(map(str.strip, lines), 1):
        if RULE.fullmatch(line) and "-" in line and not ruled:
            ruled = ruled or (bool(rows) and "|" in line)
            continue
        cells = re.split(r"(?<!\\)\|", line.removeprefix("|"))
        bare = (re.sub(r"^(\*\*|__|\*|`)(.+)\1$", r"\2", cell.strip()) for cell in cells)
        rows.append((number, [cell.replace("\\|", "|") for cell in bare]))
    return rows
