"""From the bytes or the text of a file to a Sheet of its cells.

A `workbook` has its sheets. A text is cut into candidates: the tables in `html`, in `latex` and in
`markdown`, the `arrays` in code, and the `plain_text` that is left, which may be `delimited` as CSV
is, or `aligned` with spaces. `choice` takes one of them, and `surroundings` accounts for the rest.

The readers share `styled_text` and `spans`, so that a superscript or a merged cell means the same
in every format. Whatever a reader does not understand in the table, it refuses or warns of.
"""

import re
from collections.abc import Iterator
from functools import partial

from attrs import evolve

from dpref import limits
from dpref.errors import InputError, adding_warnings
from dpref.files.encoding import Decoded
from dpref.files.options import TableOptions
from dpref.files.tables.formats.candidates import Candidate, line_at
from dpref.files.tables.formats.comments import without_prefix
from dpref.files.tables.formats.plain_text import read_plain_text
from dpref.files.tables.records import Messages, Sheet

# A reader is imported only if the text shows some sign of its format.
_SIGN_OF_HTML = r"(?i)<t[dh][\s>]"
_SIGN_OF_ARRAY = r"[\[{]|\(\s*\(|[=-]\s*[\w.]*\(|\A\s*[\w.]+\(\w+\("
_FENCE = r"(?m)^(?:> )*(?:```[\w+]*|~~~[a-z]*)$"
_TERMINAL_COLOUR = r"\x1b\[[0-9;]*m"


def sheet_of(source: bytes | Decoded, options: TableOptions) -> Sheet:
    """The cells of a workbook, which comes as bytes, or of the table in a text."""
    if isinstance(source, bytes):
        from dpref.files.tables.formats.workbook import read_workbook

        return read_workbook(source, options.get("sheet"))
    if "sheet" in options:
        raise InputError("--sheet is for xlsx workbooks, and this is a text file")
    if sum(map(source.text.count, "\n,;\t|&")) > 2 * limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    with adding_warnings(source.warnings):
        text, on_prefix = without_prefix(re.sub(_TERMINAL_COLOUR, "", source.text))
        candidates = list(_candidates(text, options))
        if len(candidates) == 1:
            sheet = candidates[0].read()
        else:
            from dpref.files.tables.formats.choice import chosen_sheet

            sheet = chosen_sheet(candidates, lists_amounts=options.get("amounts") != "none")
    messages = Messages(source.notes, source.warnings) + on_prefix + sheet.messages
    return evolve(sheet, messages=messages)


def _candidates(text: str, options: TableOptions) -> Iterator[Candidate]:
    """Every part of the text. Each format cuts its tables out, and leaves the rest to the next."""
    if "<" in text and re.search(_SIGN_OF_HTML, text):
        from dpref.files.tables.formats.html import html_tables

        tables, text = html_tables(text)
        yield from tables
    if "\\begin" in text:
        from dpref.files.tables.formats.latex import latex_tables

        tables, text = latex_tables(text)
        yield from tables
    line = 1
    for part in re.split(_FENCE, text):
        yield from _unmarked(part, line, options)
        line += part.count("\n")


def _unmarked(text: str, line: int, options: TableOptions) -> Iterator[Candidate]:
    """The candidates in a text with no HTML, LaTeX or fence, which starts on this line."""
    text = "\n" * (line - 1) + text  # so that its rows are numbered as the lines of the file
    if "|" in text:
        from dpref.files.tables.formats.markdown import markdown_tables

        tables, text = markdown_tables(text, partial(read_plain_text, options=options))
        yield from tables
    if "&" in text and "\\\\" in text:
        from dpref.files.tables.formats.latex import has_latex_rows, read_latex

        if has_latex_rows(text):
            yield Candidate("LaTeX table", line, text, partial(read_latex, text))
            return
    if any(bracket in text for bracket in "[{(") and re.search(_SIGN_OF_ARRAY, text[:100_000]):
        from dpref.files.tables.formats.arrays import arrays_in

        tables, text = arrays_in(text)
        yield from tables
    first_row = re.search(r"\d[^\w\n]+\d", text)
    line = line_at(text, first_row.start()) if first_row else line
    yield Candidate("table", line, text, partial(read_plain_text, text, options))
