"""An account of the text around the table, in whatever markup, for the sake of its numbers."""

import re
from collections.abc import Iterator
from html import unescape

from dpref.files.tables.cells import CUT_OUT, has_digit
from dpref.files.tables.records import Messages, prose, skipped

_COMMENT = r"(?m)<!--[\s\S]*?(?:-->|\Z)|(?<![\\\d])(?<!\d )%.*|^[ \t]*(?://|/\*).*"
_SETTINGS = (
    "documentclass|usepackage|includegraphics|cite|label|(?:eq|page)?ref|tag|begin|end|def|geometry"
    r"|\w*(?:setup|command|columntype|length|counter|color|colors|space)|(?:scale|resize)box|multi\w+"
)
_MARKUP = (
    rf"\\(?:{_SETTINGS})\b\*?(?:(?<=def|and)\\\w+|\[[^\[\]]*\]|\{{(?:[^{{}}]|\{{[^{{}}]*\}})*\}})*"
    r"|</?[a-zA-Z!?][^<>]*>|\\[a-zA-Z]+|\\.|[{}$&|~]"
)
_PARAGRAPH_END = rf"(?i)\n\s*\n|{CUT_OUT}|</?(?:p|div|h\d|li|br|title)\b[^<>]*>"


def without_markup(text: str) -> str:
    """The words and numbers that a reader of the text would see, roughly."""
    text = re.sub(r"\\?\{ ?((?:[-\d.]+[,;] ?){2,}[-\d.]+) ?\\?\}", r"(\1)", unescape(text))  # a set
    return re.sub(f"{_COMMENT}|{_MARKUP}", " ", text)


def surroundings(text: str) -> Iterator[Messages]:
    """Each comment, line of code and paragraph that holds a number."""
    for comment in filter(has_digit, re.findall(_COMMENT, text)):
        yield skipped("the comment", comment)
    for paragraph in re.split(_PARAGRAPH_END, re.sub(_COMMENT, "", text)):
        lines = without_markup(paragraph).split("\n")
        code = lines if "matrix}" in paragraph else list(filter(_is_code, lines))
        for line in filter(has_digit, code):
            yield skipped("the code or formula", line)
        words = " ".join(line for line in lines if line not in code)
        if has_digit(words):
            yield prose("text", words)


def _is_code(line: str) -> bool:
    """Whether it has a call, an index or a list, and no four words in a row."""
    has_brackets = re.search(r"\w[\[(]|\(.*;|\[.*,|::", line)
    return bool(has_brackets) and not re.search(r"([^\W\d]{2,} ){4}", line)
