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
from dpref.files.tables.cells import has_digit, unplaced
from dpref.files.tables.formats.candidates import Candidate, line_at
from dpref.files.tables.formats.comments import without_prefix
from dpref.files.tables.formats.plain_text import read_plain_text
from dpref.files.tables.header_words import hints_at_a_summary, hints_at_working
from dpref.files.tables.numbers import is_value
from dpref.files.tables.records import Messages, Sheet, warning

# A reader is imported only if the text shows some sign of its format.
_SIGN_OF_HTML = r"(?im)<table[\s>]|(^|>)[ \t]*<t[rdh][\s>]"  # and not a <td> in a sentence
_SIGN_OF_ARRAY = r"[\[{]|\(\s*\(|[=-]\s*[\w.]*\(|\A\s*[\w.]+\(\w+\("
_FENCE = r"(?m)^[> ]*(?:```+ ?(?:[\w+#]*|\{.*\})|~~~[a-z]*) *$"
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
    for blocks in _between_fences(text):
        part = "".join(blocks)
        warnings = list(_on_joins(blocks, line))
        for candidate in _unmarked(part, line, options):
            yield evolve(candidate, read=partial(_with_warnings, candidate, warnings))
        line += part.count("\n")


def _between_fences(text: str) -> list[list[str]]:
    """The parts of the text that fences set apart. A table may go on through several blocks."""
    first, *others = re.split(_FENCE, text)
    parts = [[first]]
    for block in others:
        is_close = not block.startswith("\n\n")
        if not block.strip() or (is_close and _goes_on("".join(parts[-1]).strip(), block.strip())):
            parts[-1].append(block)
        else:
            parts.append([block])
    return parts


def _on_joins(blocks: list[str], line: int) -> Iterator[str]:
    """A warning for each block with no header that is read as further rows. It may be output."""
    before = ""
    for block in blocks:
        header, _, rows = before.strip().partition("\n")
        if has_digit(rows) and has_digit(block) and header not in block:
            first_line = line + before.count("\n") + 1
            yield (
                f"the block on line {first_line} was read as further rows of the table above it; "
                "if it is something else, put a line of words before it"
            )
        before += block


def _with_warnings(candidate: Candidate, warnings: list[str]) -> Sheet:
    sheet = candidate.read()
    return evolve(sheet, messages=sheet.messages + warning(*warnings))


def _goes_on(before: str, after: str) -> bool:
    """Whether the second text starts with the header of the first, or with a further row of it."""
    lines = before.partition("\n")[0], before.rpartition("\n")[2], after.partition("\n")[0]
    for gap in (r" *[,;|\t] *| {2,}", " +"):
        top, last, row = (re.split(gap, line.strip("| ")) for line in lines)
        if len(last) > 1 and len(row) - len(last) in (0, 1):
            is_prose = re.search("^#|[.:]$", lines[1])
            may_follow = is_value(last[-1]) or (is_value(row[0]) and not is_prose)
            is_listed = re.search(rf"(?m)^[| ]*{re.escape(row[0])}\b", before) or row[1:] == top[1:]
            is_result = _names_a_result(row[0]) and not _names_a_result(last[0])
            is_row = may_follow and all(map(is_value, row[1:])) and not (is_listed or is_result)
            if is_row or row == top:
                return True
    return before.endswith(("],", "},"))  # as a row of an array does


def _names_a_result(label: str) -> bool:
    return hints_at_working(unplaced(label)) or hints_at_a_summary(unplaced(label))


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
