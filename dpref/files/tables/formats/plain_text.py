"""Text with no markup: find what separates its cells, and whether its first line is its size."""

import re

from attrs import evolve

from dpref.errors import InputError, adding_warnings
from dpref.files.options import TableOptions
from dpref.files.tables.cells import AXES, Line
from dpref.files.tables.formats.comments import without_comments
from dpref.files.tables.formats.delimited import DELIMITERS, delimiter_of, read_delimited
from dpref.files.tables.layout import size_line
from dpref.files.tables.layout.block import block_of
from dpref.files.tables.records import Sheet, note

_TWO_NUMBERS = r"[\s/*]*([1-9][0-9]{0,5})(?:[ \t,;]+|[ \t]*\n)([1-9][0-9]{0,5})[ \t,;]*\n"
_EXCELS_DELIMITER = r'\n*"?[sS][eE][pP]=(.)"?[,;\t ]*(?=\n)'
_UPRIGHT_RULES = "│┃║┆┇┊┋╎╏"


def read_plain_text(text: str, options: TableOptions) -> Sheet:
    """The cells of CSV and its kin, of a Markdown table, or of columns lined up with spaces."""
    text = _in_ascii_signs(text)
    uncommented, on_comments = without_comments(text)
    sheet = _with_size(uncommented, options)
    pairs = enumerate(zip(text.split("\n"), uncommented.split("\n"), strict=True), 1)
    emptied = frozenset(Line("row", number) for number, (old, new) in pairs if old != new)
    return evolve(sheet, messages=on_comments + sheet.messages, fillers=emptied)


def _in_ascii_signs(text: str) -> str:
    """Wide spaces, wide commas and box-drawing characters, as the plain signs they stand for."""
    if text.isascii():
        return text
    if "," not in text:
        text = text.replace("，", ",")
    text = re.sub("[ \xa0]{2,}", lambda gap: " " * len(gap[0]), text)
    text = re.sub(f"[{_UPRIGHT_RULES}]", "|", text.replace("\u3000", "  "))
    return re.sub("[\u2500-\u257f]", "-", text)


def _with_size(text: str, options: TableOptions) -> Sheet:
    """The sheet, with a first line of two numbers as its size if that fits what follows."""
    delimiter = DELIMITERS.get(options.get("delimiter", ""))
    first = re.match(_TWO_NUMBERS, text)
    if not first or options.get("amounts") in AXES:
        return _cut(text, delimiter)
    size = int(first[1]), int(first[2])
    try:
        rest = _cut("\n" * first[0].count("\n") + text[first.end() :], delimiter)
        rows = block_of(rest).rows
    except InputError:
        return _cut(text, delimiter)
    if size_line.is_the_size(size, rows, lists_no_amounts="amounts" in options):
        return evolve(
            rest, size=size, messages=rest.messages + note("the first line gives the size")
        )
    misfit = size_line.warning_about(size, rows)
    with adding_warnings(misfit.warnings):
        sheet = _cut(text, delimiter)
    return evolve(sheet, messages=sheet.messages + misfit)


def _cut(text: str, delimiter: str | None) -> Sheet:
    """The cells between the delimiters. The flag comes first, then Excel's sep= line."""
    declared = re.match(_EXCELS_DELIMITER, text)
    if declared:
        delimiter, text = delimiter or declared[1], text.replace(declared[0].lstrip(), "", 1)
    delimiter = delimiter or delimiter_of(text)
    if delimiter == " ":
        from dpref.files.tables.formats.aligned import read_aligned

        return read_aligned(text)
    if delimiter == "|":
        from dpref.files.tables.formats.markdown import read_markdown

        return read_markdown(text)
    return read_delimited(text, delimiter)
