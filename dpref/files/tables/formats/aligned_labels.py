"""In text separated by single spaces, keep together the words and numbers of one label."""

import re
from collections import Counter
from itertools import takewhile

from attrs import frozen

from dpref.files.tables.cells import Cell, unplaced
from dpref.files.tables.header_words import hints_at_amounts
from dpref.files.tables.numbers import is_value
from dpref.files.tables.sequences import counts_from, is_regular, unlabelled, without_labels

GLUE = "\u00a0"  # a space that does not separate cells; tidying makes it a plain one again
_UNIT = r"((?:[^\W\d]\S*)(?: [^\W\d]\S*)?)"  # one word or two
_AMOUNT_WITH_UNIT = rf"(?<!\S)[\d.,]+ {_UNIT}"


def glued(lines: list[str]) -> list[str]:
    """The lines with each quoted name, amount with its unit, and name of a row made one word."""
    lines = _with_units_in_a_column(_unquoted(lines))
    return _with_row_names(list(map(_with_units_in_a_row, lines)))


def _cells(words: list[str]) -> list[Cell]:
    return [unplaced(word.replace(GLUE, " ")) for word in words]


def _unquoted(lines: list[str]) -> list[str]:
    """The lines less R's quotes, and with a header over the numbers that R gives its rows."""
    matches = (re.match(r'"([0-9]+)" ', line) for line in lines[1:])
    row_numbers = [match[1] for match in matches if match]
    if lines[0].startswith('"') and counts_from(_cells(row_numbers)) == 1:
        lines = ["№ " + lines[0], *lines[1:]]
    in_quotes = re.compile(r'(?<!\S)"([^"]+)"(?!\S)')
    return [in_quotes.sub(lambda name: name[1].replace(" ", GLUE), line) for line in lines]


def _with_units_in_a_column(lines: list[str]) -> list[str]:
    """The lines with each amount glued to its unit, if several start like "10 t"."""
    amount = re.compile(rf"^(\s*[\d.,]+ {_UNIT})(?= +[-\d])")
    stems = Counter(match[2][:3] for match in map(amount.match, lines) if match)
    if len(stems) != 1 or stems.total() < 2:
        return lines
    return [amount.sub(lambda match: re.sub(r"(?<=\S) ", GLUE, match[1]), line) for line in lines]


def _with_units_in_a_row(line: str) -> str:
    """The line with each amount glued to its unit, if it ends like "10 t 20 t"."""
    units = re.findall(_AMOUNT_WITH_UNIT, line[:2000])
    stems = {unit[:3] for unit in units}
    if len(units) < 2 or len(stems) > 1 or not line.rstrip().endswith(units[-1]):
        return line
    return re.sub(_AMOUNT_WITH_UNIT, lambda match: match[0].replace(" ", GLUE), line)


@frozen
class _Words:
    """A line's words: those that lead it, and the values that end it."""

    lead: list[str]
    values: list[str]

    @property
    def every(self) -> list[str]:
        return self.lead + self.values


def _split(words: list[str]) -> _Words:
    """The leading words and the closing values. Amounts with a unit count as values."""
    count = len(list(takewhile(is_value, reversed(words))))
    if not count:
        figures = list(takewhile(lambda word: word[:1].isdigit(), reversed(words)))
        if unlabelled(_cells(figures)):
            count = len(figures)
    start = len(words) - count
    return _Words(words[:start], words[start:])


def titles_above_amounts(lines: list[str]) -> int:
    """How many lines of prose stand above a row of amounts that has named rows below it.

    Their words and numbers could otherwise be taken for cells.
    """
    rows = [_split(line.split()) for line in lines[:20]]
    table = [i for i, row in enumerate(rows) if len(row.values) > 2]
    if len(table) < 2 or any(is_value(rows[i].every[0]) for i in table[1:]):
        return 0
    top = rows[table[0]]
    is_called_amounts = not top.lead or hints_at_amounts(unplaced(" ".join(top.lead)))
    is_amounts = is_called_amounts and is_regular(_cells(top.values))
    return table[0] if is_amounts and all(map(_is_prose, lines[: table[0]])) else 0


def _is_prose(line: str) -> bool:
    """Whether it has no wide gap, and any number in it stands among words."""
    words = line.split()
    figures = sum(word[0].isdigit() for word in words)
    word_follows_number = bool(re.search(r"\d\S* +\W?[^\W\d]{3}", line))
    is_worded = word_follows_number and 2 * figures <= len(words) + 1
    return "  " not in line.strip() and (is_worded or not figures)


def _with_row_names(lines: list[str]) -> list[str]:
    """The lines with each row's name glued: all but as many words as the top row has values."""
    rows = [_split(re.findall("[^ ]+", line)) for line in lines]
    table = [i for i, row in enumerate(rows) if len(row.values) > 1]
    if len(table) < 2 or any("  " in lines[i].strip() for i in table[1:]):
        return lines
    top, *body = (rows[i] for i in table)
    size = _count_of_incomes([top, *body])
    if all(row.lead for row in body):
        fits = _named_rows_fit(body, size)
    else:
        has_header = table[0] > 0 and len(rows[table[0] - 1].every) >= size
        fits = not has_header and _numbered_rows_fit(top, body, size)
    if not fits or all(len(rows[i].every) == size + 1 for i in table):
        return lines
    lines = list(lines)
    for i in table:
        words = rows[i].every
        name = GLUE.join(words[:-size]) or GLUE
        lines[i] = "  ".join([name, *words[-size:]])
    return lines


def _count_of_incomes(rows: list[_Words]) -> int:
    """The number of the top row's values, less one if even that row is named like "Plant 1"."""
    size = len(rows[0].values)
    share_a_word = bool(rows[0].lead) and all(row.lead == rows[0].lead for row in rows)
    if share_a_word and counts_from(_cells([row.values[0] for row in rows])) == 1:
        return size - 1
    return size


def _named_rows_fit(body: list[_Words], size: int) -> bool:
    """Whether each row has `size` values, or one more that is the 1 of "Plant 1"."""
    if any(len(row.values) not in (size, size + 1) for row in body):
        return False
    extras = [row.values[0] for row in body if len(row.values) > size]
    share_a_word = all(row.lead == body[0].lead for row in body)
    tell_apart = len(set(extras)) == len(extras)
    return not extras or (tell_apart and (share_a_word or counts_from(_cells(extras)) == 1))


def _numbered_rows_fit(top: _Words, body: list[_Words], size: int) -> bool:
    """Whether the top row is amounts, and each row below has a number for its name."""
    amounts = without_labels(_cells(top.values[-size:]))
    return all(len(row.values) == size + 1 for row in body) and is_regular(amounts)
