"""From the bytes or the text of a file to a Sheet of its cells, by a reader for each format.

`plain_text` picks among `delimited` (CSV and its kin), `aligned` (columns lined up with spaces) and
`markdown`, after `comments` has taken out what is commented. The other readers are `html`, `latex`,
`arrays` and `workbook`. Those that have type styles and merged cells share `styled_text` and
`spans`, so that a superscript or a span means the same in every format.

Each reader lists what it understands. Whatever else it meets in the table it refuses or warns of,
with the place, and what it leaves out it records in the sheet's messages.
"""

import re

from attrs import evolve

from dpref import limits
from dpref.errors import InputError, adding_warnings
from dpref.files.encoding import Decoded
from dpref.files.options import TableOptions
from dpref.files.tables.formats.comments import without_prefix
from dpref.files.tables.formats.plain_text import read_plain_text
from dpref.files.tables.records import Messages, Sheet

# A reader is imported only if the text shows some sign of its format.
_SIGN_OF_HTML = r"(?i)<(table|tr|html|workbook)\b"
_SIGN_OF_ARRAY = r"[\[{]|\(\s*\(|[=-]\s*[\w.]*\(|\A\s*[\w.]+\(\w+\("


def sheet_of(source: bytes | Decoded, options: TableOptions) -> Sheet:
    """The cells of a workbook, which comes as bytes, or of a text."""
    if isinstance(source, bytes):
        from dpref.files.tables.formats.workbook import read_workbook

        return read_workbook(source, options.get("sheet"))
    if "sheet" in options:
        raise InputError("--sheet is for xlsx workbooks, and this is a text file")
    if sum(map(source.text.count, "\n,;\t|&")) > 2 * limits.CELLS:
        raise InputError(f"the table has over {limits.CELLS:,} cells")
    with adding_warnings(source.warnings):
        text, prefix = without_prefix(_without_pasted_codes(source.text))
        sheet = _read_markup(text) or read_plain_text(text, options)
    return evolve(sheet, messages=Messages(source.notes, source.warnings) + prefix + sheet.messages)


def _without_pasted_codes(text: str) -> str:
    """Markdown's fences and a terminal's colour codes are often pasted along with a table."""
    if "```" in text:
        text = re.sub(r"(?m)^(> )*```[\w+]*$", "", text)
    if "\x1b" in text:
        text = re.sub(r"\x1b\[[0-9;]*m", "", text)
    return text


def _read_markup(text: str) -> Sheet | None:
    """The sheet, if the text is HTML, LaTeX or an array."""
    if "<" in text and re.search(_SIGN_OF_HTML, text):
        from dpref.files.tables.formats.html import is_html, read_html

        if is_html(text):
            return read_html(text)
    if "\\" in text:
        from dpref.files.tables.formats.latex import is_latex, read_latex

        if is_latex(text):
            return read_latex(text)
    if any(bracket in text for bracket in "[{(") and re.search(_SIGN_OF_ARRAY, text[:100_000]):
        from dpref.files.tables.formats.arrays import is_array, read_array

        if is_array(text):
            return read_array(text)
    return None
