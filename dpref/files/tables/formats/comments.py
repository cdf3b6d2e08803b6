"""Comment signs in plain text: before every line of a table, or before a row that is not meant."""

import re
from collections import Counter

from dpref.errors import quoted
from dpref.files.tables.cells import has_digit
from dpref.files.tables.numbers import is_value
from dpref.files.tables.records import Messages, joined, note, skipped

# What starts each line of a quotation, of a comment in a program, or of R's output in a report.
_PREFIX = r"[ \t]*(>+( >)*|(#+>?|#'|//[/!]?|%+|\*)(?=[ |])|[-+;!']+(?= ?\|))"
_HTML_COMMENT = r"(?s)<!--(.*?)(?:-->|\Z)"
_COMMENTED_ROW = r"[ \t]*(#+|//|%+)[ \t]*(?P<row>\|?[ \t]*[0-9].*)"


def without_prefix(text: str) -> tuple[str, Messages]:
    """The text less a sign, such as the > of a quotation, that stands before all its rows."""
    if not any(sign in text for sign in ">#/%*|"):
        return text, Messages()
    lines = text.split("\n")
    rows = [line for line in lines if re.search(r"\d[^\d.]+\d", line)]
    [(prefix, _)] = Counter(map(_prefix_of, rows or [""])).most_common(1)
    prefixed = [line for line in rows if _prefix_of(line) == prefix]
    if not prefix or len(prefixed) < 2:
        return text, Messages()
    [(usual, _)] = Counter(map(_count_of_figures, prefixed)).most_common(1)
    if not all(_is_prose(line, usual) for line in rows if _prefix_of(line) != prefix):
        return text, Messages()
    signs = re.compile(rf"(?m)^[ \t]*{re.escape(prefix)} ?")
    return signs.sub("", text), note(f"skipped {quoted(prefix)} at the start of each line")


def _prefix_of(line: str) -> str:
    match = re.match(_PREFIX, line)
    return match[1] if match else ""


def _count_of_figures(line: str) -> int:
    return len(re.findall(r"\d+(?:\.\d+)?", line))


def _is_prose(line: str, figures_in_a_row: int) -> bool:
    """Whether the line starts with no number, and has fewer than a row and no more than words."""
    figures, words = _count_of_figures(line), re.findall(r"[^\W\d]+", line)
    return not line.lstrip()[:1].isdigit() and figures < figures_in_a_row and figures <= len(words)


def without_comments(text: str) -> tuple[str, Messages]:
    """The text less its HTML comments and its commented rows. Every line keeps its number."""
    if not any(sign in text for sign in ("<!--", "#", "//", "%")):
        return text, Messages()
    comments = re.findall(_HTML_COMMENT, text)
    lines = re.sub(_HTML_COMMENT, lambda match: "\n" * match[0].count("\n"), text).split("\n")
    rows = _commented_rows(lines)
    comments += [lines[index] for index in rows]
    kept = "\n".join("" if index in rows else line for index, line in enumerate(lines))
    return kept, joined(skipped("the comment", part) for part in comments if has_digit(part))


def _commented_rows(lines: list[str]) -> list[int]:
    """The index of each line that is a comment sign and then a row like the others.

    The others must start with a number, since # 1 may well be a name where rows have names.
    """
    matches = {index: re.fullmatch(_COMMENTED_ROW, line) for index, line in enumerate(lines)}
    commented = {index: match["row"] for index, match in matches.items() if match}
    if not commented:
        return []
    lengths = {_count_of_values(line) for line in lines if re.match(r"[\s|]*[0-9]", line)} - {0, 1}
    return [index for index, row in commented.items() if _count_of_values(row) in lengths]


def _count_of_values(line: str) -> int:
    separators = r"[\s;|]+" if re.search(r"[\t;|]", line) else r"[\s,]+"
    return sum(is_value(word) for word in re.split(separators, line) if word)
