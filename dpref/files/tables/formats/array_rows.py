"""The rows of an array, as Python, C, Java, JavaScript, MATLAB, R or numpy write it.

They differ in their brackets, separators and comments, so no one language's parser reads them all.
"""

import ast
import json
import re
from contextlib import suppress
from warnings import catch_warnings

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import TextRows

STRING = r""""(?:[^"\\\n]|\\.)*+"|'(?<![\w\])}]')(?:[^'\\\n]|\\.)*+'"""
_TYPED = r"(?:(?:np\.|numpy\.)?(?:u?int|float)\d*|Decimal|Fraction)\([^(),]+\)"
LIST = rf"""[\[{{(](?:[\d\s,]++|{STRING}|{_TYPED}|[^\[\]{{}}()"=])*+[\]}})]"""
# A list, perhaps after its key in a dictionary, and perhaps in a call or after a type.
_ROW = (
    rf"(?:({STRING}|\w+)\s*:\s*)?"
    rf"(?:[\w.]*\(\s*({LIST})(?:,\s*dtype=[^()]+)?\s*\)|(?:(?:new\s+)?[\w.:<>!&]++(?:\[\])?\s*)?+({LIST}))"
)
ROWS = rf"(?:\s*+{_ROW}\s*+[,;]?)"  # to be repeated

_PLAIN_LIST = r".(?:\s*+[-0-9.]++,)*+\s*+[-0-9.]++\s*+."
_NOT_ALLOWED = ("None", "null", "nil")
_C_NUMBER = r"(-?[0-9]+(?:_[0-9]+)*(?:\.[0-9]*)?)(?:[fFlLuU]{1,3})?"


def nested_rows(source: str) -> TextRows:
    """The cells of a sequence of lists. A row's key is its first cell."""
    rows = []
    for key, in_call, bare in re.findall(_ROW, source):
        label = [_value(key)] if key else []
        if re.fullmatch(_PLAIN_LIST, bare):  # the same cells, but sooner
            rows.append(label + bare[1:-1].replace(",", " ").split())
        else:
            rows.append(label + _cells(_tokens(in_call or bare)))
    if rows[0] == ["0"]:
        raise InputError("the first row is only 0; remove it if it is a dummy, or write it in full")
    return rows


def flat_rows(source: str, shape: list[int]) -> TextRows:
    """The cells of one list, whose rows end as MATLAB ends them, or as its declared shape says."""
    tokens = _tokens(source)
    is_one_row = ";" not in tokens and (len(shape) == 2 or re.search(r",\s*\n", source))
    lines = [tokens] if is_one_row else _split(tokens, ";", "\n")
    rows = [_cells(line) for line in lines if line]
    if len(set(map(len, rows))) > 1:
        raise InputError(
            "the rows of this matrix differ in length; "
            "write each row on one line, with a dash for a missing income"
        )
    if len(rows) > 1:
        return rows
    cells = rows[0]
    if len(shape) != 2 or shape[0] * shape[1] != len(cells):
        raise InputError(
            f"the array is one flat list of {len(cells)} values, so it is not clear "
            "where its rows end; put each row in brackets of its own"
        )
    return [cells[start : start + shape[1]] for start in range(0, len(cells), shape[1])]


def _tokens(source: str) -> list[str]:
    """The words, the strings and the separators within a list's brackets."""
    return re.findall(rf"{STRING}|{_TYPED}|[,;\n]|[^\s,;]+", source[1:-1])


def _split(tokens: list[str], *signs: str) -> list[list[str]]:
    """The tokens between these signs, less any other line ends. A sign may follow the last."""
    parts: list[list[str]] = [[]]
    for token in tokens:
        if token in signs:
            parts.append([])
        elif token != "\n":
            parts[-1].append(token)
    return parts if parts[-1] else parts[:-1]


def _cells(tokens: list[str]) -> list[str]:
    """The cells of a row, which are separated by commas or, if it has none, by spaces."""
    if "," not in tokens:
        return [_value(token) for token in tokens if token != "\n"]
    parts = _split(tokens, ",")
    for part in parts:
        if len(part) > 1 and part[:-1] not in (["-"], ["+"]):
            raise InputError(
                f"{quoted(' '.join(part))} is not one number or name; "
                "write each cell of the array out, with a comma between two cells"
            )
    return ["".join(map(_value, part)) for part in parts]


def _value(literal: str) -> str:
    """What a literal stands for: a string less its quotes, a number less its type."""
    if literal.isdigit():
        return literal
    if re.fullmatch(_TYPED, literal):
        literal = literal.partition("(")[2][:-1].strip()
    if re.fullmatch(STRING, literal):
        with suppress(ValueError):
            return str(json.loads(literal))
        try:
            with catch_warnings(action="ignore"):  # of an unknown escape, as in "\\d"
                return str(ast.literal_eval(literal))
        except (SyntaxError, ValueError):
            return literal[1:-1]
    number = re.fullmatch(_C_NUMBER, literal)
    if number:
        return number[1].replace("_", "")
    return "" if literal in _NOT_ALLOWED else literal
