"""Cut text into cells: CSV and its kin, a Markdown table, or columns aligned with spaces."""

import csv
import io
import re
from contextlib import suppress
from typing import TypeAlias

from attrs import evolve

from dpref import limits
from dpref.errors import InputError, doubting
from dpref.files.tables.cells import Cell, Sheet, grid_of, is_data, is_value
from dpref.files.tables.formats import markup
from dpref.files.tables.formats.aligned import RULE, aligned
from dpref.files.tables.layout.block import trimmed
from dpref.files.tables.layout.unlisted_amounts import readings
from dpref.files.tables.sequences import is_even

Rows: TypeAlias = list[tuple[int, list[str]]]  # each row after the number of its first line

DELIMITERS = {"comma": ",", "semicolon": ";", "tab": "\t", "pipe": "|", "space": " "}
_SIZE = re.compile(r"\s*([1-9][0-9]{0,5})(?:[ \t,;]+|[ \t]*\n)([1-9][0-9]{0,5})[ \t,;]*\n")
_SAMPLE = 10_000


def cut(text: str, delimiter: str | None, amounts: str | None) -> Sheet:
    """A first line of two numbers is the table's size, if it fits what follows."""
    if text.count("\n") + sum(map(text.count, ",;\t|")) > 2 * limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    text = re.sub(r"(?m)^```\w*$", "", text)  # a code fence that was pasted along
    if marked := markup.rows_of(text):
        return Sheet(grid_of(enumerate(marked[1], 1)), (marked[0],))
    text = text.replace("\u3000", "  ").replace("，", "，" if "," in text else ",")
    if not (first := _SIZE.match(text)) or amounts in ("column", "row"):
        return _cut(text, delimiter)
    size = int(first[1]), int(first[2])
    misfit: tuple[str, ...] = ()
    with suppress(InputError):
        rest = _cut("\n" * first[0].count("\n") + text[first.end() :], delimiter)
        rows = trimmed(rest.rows).rows
        in_step = is_even([Cell(0, 0, first[1]), *(row[0] for row in rows)]) and len(rows) > 1
        if any(readings(size, rows)) and not (len(rows[0]) == 2 and in_step and not amounts):
            return evolve(rest, size=size, notes=("the first line gives the size",))
        if len(rows[0]) > 2 and not in_step:
            shape = f"{len(rows)} lines of {len(rows[0])} cells follow; mend it or remove it"
            misfit = (f"the first line, {size[0]} {size[1]}, may be the size, but {shape}",)
    with doubting(misfit):
        return evolve(_cut(text, delimiter), doubts=misfit)


def _cut(text: str, delimiter: str | None) -> Sheet:
    chosen = DELIMITERS[delimiter] if delimiter else None
    if declared := re.match(r'(?i)"?sep=(.)"?[,;\t ]*(?=\n)', text):
        chosen, text = chosen or declared[1], text[declared.end() :]
    rows = _rows(text, chosen := chosen or _detect(text))
    evened = _evened(rows) if chosen == "\t" else rows
    note = ("a run of tabs or spaces parts two cells",) * (evened != rows)
    return Sheet(grid_of(evened), note, delimiter=chosen)


def _evened(rows: Rows) -> Rows:
    """Tabs typed to line columns up: if every line then has the same cells, none is empty."""
    packed = [[cell for cell in cells if cell.strip()] for _, cells in rows]
    data = [
        i for i, cells in enumerate(packed) if is_data(cells) or is_data(" ".join(cells).split())
    ]
    size = max((len(packed[i]) for i in data), default=0)
    for i in data:
        spaced = " ".join(packed[i]).split()
        packed[i] = spaced if len(spaced) == size else packed[i]
    above = next((i for i in reversed(range(data[0])) if packed[i]), None) if data else None
    if (
        above is not None
        and len(packed[above]) < size == len(" ".join(packed[above]).split())
        and len(packed[above]) > 1
    ):
        packed[above] = " ".join(packed[above]).split()
    table = data if above is None or len(packed[above]) < size - 1 else [above, *data]
    short = bool(table) and len(packed[table[0]]) == size - 1 and not rows[table[0]][1][0].strip()
    patterns = {
        tuple(j for j, cell in enumerate(rows[i][1]) if cell.strip())[i != table[0] and short :]
        for i in table
    }
    ragged = len({len(rows[i][1]) for i in table}) > 1 or table != data
    if len(patterns) <= 1 or not ragged or any(len(packed[i]) != size for i in table[short:]):
        return rows
    if short:
        packed[table[0]].insert(0, "")
    return [(line, cells) for (line, _), cells in zip(rows, packed, strict=True)]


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
    lines = text.split("\n", 200)[:200]
    sample = "\n".join(lines[: max(6, text.count("\n", 0, _SAMPLE) + 1)])
    split = {d: _rows(sample, d, strict=False) if d in sample else [] for d in "\t|;,"}
    split[" "] = [(0, _words(line)) for line in sample.split("\n")]
    split = {d: [(line, cells[:40]) for line, cells in rows] for d, rows in split.items()}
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
