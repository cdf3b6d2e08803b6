"""In text parted by single spaces, keep together the words and numbers of one label."""

import re
from collections import Counter
from itertools import takewhile

from dpref.files.tables.cells import Cell, is_value
from dpref.files.tables.header_words import hints_at_amounts
from dpref.files.tables.sequences import counts_from, is_regular, unlabelled

GLUE = "\u00a0"  # a space that does not part cells; tidying makes it a plain one again
_UNIT = r"((?:[^\W\d]\S*)(?: [^\W\d]\S*)?)"


def glued(lines: list[str]) -> list[str]:
    """With quoted names, amounts and their units, and the names of rows each made one word."""
    return _row_names([*map(_units_in_a_row, _units_in_a_column(_unquoted(lines)))])


def _cells(words: list[str]) -> list[Cell]:
    return [Cell(0, 0, word.replace(GLUE, " ")) for word in words]


def _unquoted(lines: list[str]) -> list[str]:
    """R quotes the numbers of its rows, and gives them no header."""
    counts = [m[1] for line in lines[1:] if (m := re.match(r'"([0-9]+)" ', line))]
    if lines[0].startswith('"') and counts_from(_cells(counts)) == 1:
        lines = ["№ " + lines[0], *lines[1:]]
    pattern = r'(?<!\S)"([^"]+)"(?!\S)'
    return [re.sub(pattern, lambda m: m[1].replace(" ", GLUE), line) for line in lines]


def _units_in_a_column(lines: list[str]) -> list[str]:
    pattern = re.compile(rf"^(\s*[\d.,]+ {_UNIT})(?= +[-\d])")
    units = Counter(m[2][:3] for line in lines if (m := pattern.match(line)))
    if len(units) != 1 or units.total() < 2:
        return lines
    return [pattern.sub(lambda m: re.sub(r"(?<=\S) ", GLUE, m[1]), line) for line in lines]


def _units_in_a_row(line: str) -> str:
    units = re.findall(rf"(?<!\S)[\d.,]+ {_UNIT}", line[:2000])
    if (
        len(units) < 2
        or len({unit[:3] for unit in units}) > 1
        or not line.rstrip().endswith(units[-1])
    ):
        return line
    return re.sub(rf"(?<!\S)[\d.,]+ {_UNIT}", lambda m: m[0].replace(" ", GLUE), line)


def _trailing(words: list[str]) -> int:
    """How many values end the line; or amounts with a unit, if those do."""
    plain = sum(1 for _ in takewhile(is_value, reversed(words)))
    if plain or not words:
        return plain
    units = list(takewhile(lambda word: word[:1].isdigit(), reversed(words)))
    return len(units) if unlabelled(_cells(units)) else 0


def titles_above_amounts(lines: list[str]) -> int:
    """How many lines of prose stand above a row of amounts that has named rows below it. Their
    words and numbers could else be taken for cells."""
    words = [line.split() for line in lines[:20]]
    top, *body = [i for i, row in enumerate(words) if _trailing(row) > 2] or [0]
    if not (top and body) or any(is_value(words[i][0]) for i in body):
        return 0
    size = _trailing(words[top])
    corner, amounts = Cell(0, 0, " ".join(words[top][:-size])), _cells(words[top][-size:])
    called = not corner.text or hints_at_amounts(corner)

    def is_prose(i: int) -> bool:
        figures = sum(word[0].isdigit() for word in words[i])
        worded = re.search(r"\d\S* +\W?[^\W\d]{3}", lines[i]) and 2 * figures <= len(words[i]) + 1
        return "  " not in lines[i].strip() and bool(worded or not figures)

    return top if called and is_regular(amounts) and all(map(is_prose, range(top))) else 0


def _row_names(lines: list[str]) -> list[str]:
    """Where each row starts with a name, its last words are its incomes, as many as the top has."""
    words = [re.findall("[^ ]+", line) for line in lines]
    sizes = [*map(_trailing, words)]
    table = [i for i, size in enumerate(sizes) if size > 1]
    if len(table) < 2 or any("  " in lines[i].strip() for i in table[1:]):
        return lines
    top, *body = table
    stems = {" ".join(words[i][: -sizes[i]]) for i in table}
    numbered = [words[i][-sizes[i]] for i in table]
    size = sizes[top] - (stems != {""} and len(stems) == 1 and counts_from(_cells(numbered)) == 1)
    extra = [words[i][-size - 1] for i in body if sizes[i] == size + 1]
    amounts = _cells(words[top][-size:])
    named = all(len(words[i]) > sizes[i] for i in body)
    if named:
        ids = (
            counts_from(_cells(extra)) == 1
            or len({" ".join(words[i][: -sizes[i]]) for i in body}) == 1
        )
        fits = all(sizes[i] in (size, size + 1) for i in body) and (
            not extra or (ids and len(set(extra)) == len(extra))
        )
    else:
        above = any(len(row) >= size for row in words[:top][-1:])
        fits = len(extra) == len(body) and is_regular(unlabelled(amounts) or amounts) and not above
    if not fits or {len(words[i]) for i in table} == {size + 1}:
        return lines
    rows = {i: [GLUE.join(words[i][:-size]) or GLUE, *words[i][-size:]] for i in table}
    return ["  ".join(rows[i]) if i in rows else line for i, line in enumerate(lines)]
