"""Tables with pipes between their cells: Markdown, and the boxes that programs draw."""

import re
from collections.abc import Callable
from functools import partial

from dpref.files.tables.cells import Cell, TextRows
from dpref.files.tables.formats.candidates import Candidate, cut_out, line_at
from dpref.files.tables.formats.comments import without_prefix
from dpref.files.tables.formats.styled_text import Piece, styled_cell
from dpref.files.tables.numbers import cell_of, grid_of, is_data, is_value
from dpref.files.tables.records import Messages, Sheet, joined

# A blank line ends a paragraph, and so does the heading of a further table.
_BREAK = r"[> \t]*$|#+ [^|\n]*\n.*\|.*\n[-+:| ]*--"
# A paragraph, with any line of two numbers before it, which may be a table's size.
_PARAGRAPH = re.compile(
    rf"(?m)(?:^\d+[ ,]+\d+\n\n+)?(?:^(?!{_BREAK})(?:<!--[\s\S]*?(?:-->|\Z)|[^<\n]+|<)+\n?)+"
)
_HEADER = re.compile(r"(?m)^(.*\|.*)\n(?=.*\|)(?=.*-)[-=+:|> \t]+$")
_NO_MESSAGES = Messages()
_RULE = re.compile(r"[-=+:|_\s]*")
_MARKUP_SIGN = re.compile(r"[*_`~^<&\[\\$]")
_TAG = re.compile(r"</?([a-zA-Z][\w:]*)[^<>]*>")
# Markdown's inline markup, each with the HTML that it stands for.
_AS_HTML = (
    (r"\\([*_`~^$%#\[\]-])", lambda escaped: f"&#{ord(escaped[1])};"),
    (r"`([^`]+)`", r"\1"),
    (r"\[\^([^\[\]]+)\]", r"<sup>\1</sup>"),
    (r"(?<!!)\[([^\[\]]+)\]\([^()]*\)", r"<a>\1</a>"),
    (r"~~([^~]+)~~", r"<del>\1</del>"),
    (r"\^([^\s^]+)\^", r"<sup>\1</sup>"),
    (r"(?<![\w*])(\*{1,3}|_{1,3})(?=[^\s*_])(.{1,200}?)(?<=\S)\1(?![\w*])", r"<b>\2</b>"),
)


def has_a_header(text: str) -> bool:
    """Whether some line of the text has pipes, with a rule below it."""
    return bool(_HEADER.search(text))


def markdown_tables(text: str, read: Callable[[str], Sheet]) -> tuple[list[Candidate], str]:
    """The tables that have a rule below their header, and the rest of the text.

    A table goes on through the paragraphs of rows just after it, and into the next table if that
    has the same header or none.
    """
    extents, header = list[tuple[int, int]](), ""
    for paragraph in _PARAGRAPH.finditer(text):
        shown = re.sub(r"(?s)<!--.*?(-->|\Z)", "", paragraph[0])
        own = _HEADER.search(shown)
        is_next = bool(extents) and not text[extents[-1][1] : paragraph.start()].strip()
        if own:
            goes_on = own[1] == header or all(map(is_value, _cells(own[1])))
            header = own[1]
        else:
            goes_on = any(is_data(_cells(line)) for line in shown.split("\n"))
        if goes_on and is_next:
            extents[-1] = (extents[-1][0], paragraph.end())
        elif own:
            extents.append(paragraph.span())
    candidates = []
    for start, end in extents:
        line, (table, _) = line_at(text, start), without_prefix(text[start:end])
        numbered = "\n" * (line - 1) + table
        candidates.append(Candidate("Markdown table", line, table, partial(read, numbered)))
    return candidates, cut_out(text, extents)


def read_markdown(text: str) -> Sheet:
    """The sheet, whose rows are numbered as the lines of the file are."""
    grid = grid_of(_rows(text).items())
    if not _MARKUP_SIGN.search(text):
        return Sheet(grid)
    rows = [list(map(_without_markup, row)) for row in grid]
    grid = [[cell for cell, _ in row] for row in rows]
    return Sheet(grid, joined(messages for row in rows for _, messages in row))


def bare_rows(text: str) -> TextRows:
    """The texts of the cells without their markup, for telling whether this is such a table."""
    return [[cell.text for cell in row] for row in read_markdown(text).rows]


def _rows(text: str) -> dict[int, list[str]]:
    """The cells of each line by its number, but for the rule below the header and any above it."""
    lines: dict[int, str] = {}
    is_below_rule = False
    for number, line in enumerate(map(str.strip, text.split("\n")), 1):
        if not is_below_rule and "-" in line and _RULE.fullmatch(line):
            is_below_rule = bool(lines) and "|" in line
        else:
            lines[number] = line
    piped = [number for number, line in lines.items() if "|" in line and not _RULE.fullmatch(line)]
    if len(piped) > 1 and _starts_with_empty_corner(*(lines[number] for number in piped[:2])):
        lines[piped[0]] = "|" + lines[piped[0]]
    return {number: _cells(line) for number, line in lines.items()}


def _cells(line: str) -> list[str]:
    cells = re.split(r"\|(?<!\\\|)", line.removeprefix("|"))
    return [cell.strip().replace("\\|", "|") for cell in cells]


def _starts_with_empty_corner(header: str, below: str) -> bool:
    """Whether the header's first pipe follows an empty cell, and is not the table's edge."""
    if not header.startswith("|") or below.startswith("|"):
        return False
    return len(_cells(header.removesuffix("|"))) < len(_cells(below.removesuffix("|")))


def _without_markup(cell: Cell) -> tuple[Cell, Messages]:
    """The cell as it is shown. Markup that is not understood stays in it, and is no number."""
    if cell.number is not None or not _MARKUP_SIGN.search(cell.text):
        return cell, _NO_MESSAGES
    from dpref.files.tables.formats.html_parsing import parse_html
    from dpref.files.tables.formats.html_text import INLINE_TAGS, html_cell
    from dpref.files.tables.formats.latex_text import formula_pieces

    formula = re.fullmatch(r"(\*\*|)(\$[^$]+\$|\\\(.+\\\))\1", cell.text)
    if formula:
        return styled_cell(cell.row, cell.column, formula_pieces(formula[2]) or [Piece(formula[2])])
    text = re.sub(r"^(\*\*|__|\*|`)((?:(?!\1).)+)\1$", r"\2", cell.text)  # emphasis of it all
    if any(tag.lower() not in INLINE_TAGS for tag in _TAG.findall(text)):
        return cell_of(cell.row, cell.column, text), _NO_MESSAGES
    text = re.sub(r"<(?!/?[a-zA-Z][^<>]*>)", "&lt;", text)
    for pattern, replacement in _AS_HTML:
        text = re.sub(pattern, replacement, text)
    _, _, _, source, *_ = parse_html(f"<td>{text}</td>").elements()  # within a page, table and row
    return html_cell(cell.row, cell.column, source)
