"""Tables with pipes between their cells: Markdown, and the boxes that programs draw."""

import re

from dpref.files.tables.formats.styled_text import Piece, plain_text, styled_cell
from dpref.files.tables.numbers import grid_of, is_value
from dpref.files.tables.records import Sheet, joined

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


def read_markdown(text: str) -> Sheet:
    """The rows are numbered as the lines of the file are."""
    grid, messages = grid_of(_rows(text).items()), []
    for row in grid:
        for index, cell in enumerate(row):
            if cell.number is None and _MARKUP_SIGN.search(cell.text):
                row[index], on_styles = styled_cell(cell.row, cell.column, _pieces(cell.text))
                messages.append(on_styles)
    return Sheet(grid, joined(messages))


def bare_rows(text: str) -> list[list[str]]:
    """The texts of the cells without their markup, for telling whether this is such a table."""
    return [[plain_text(_pieces(cell)) for cell in cells] for cells in _rows(text).values()]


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
    cells = re.split(r"(?<!\\)\|", line.removeprefix("|"))
    return [cell.strip().replace("\\|", "|") for cell in cells]


def _starts_with_empty_corner(header: str, below: str) -> bool:
    """Whether the header's first pipe follows an empty cell, and is not the table's edge."""
    if not header.startswith("|") or below.startswith("|"):
        return False
    return len(_cells(header.removesuffix("|"))) < len(_cells(below.removesuffix("|")))


def _pieces(text: str) -> list[Piece]:
    """A cell's text by its styles. Markup that is not understood stays in it, and is no number."""
    if not _MARKUP_SIGN.search(text):
        return [Piece(text)]
    formula = re.fullmatch(r"(\*\*|)(\$[^$]+\$|\\\(.+\\\))\1", text)
    if formula:
        return _of_formula(formula[2])
    from dpref.files.tables.formats.html_parsing import INLINE_TAGS, parse_html

    text = re.sub(r"^(\*\*|__|\*|`)((?:(?!\1).)+)\1$", r"\2", text)  # emphasis of the whole cell
    if any(tag.lower() not in INLINE_TAGS for tag in _TAG.findall(text)):
        return [Piece(text)]
    text = re.sub(r"<(?!/?[a-zA-Z][^<>]*>)", "&lt;", text)
    for pattern, replacement in _AS_HTML:
        text = re.sub(pattern, replacement, text)
    return parse_html(f"<td>{text}</td>").tables[0].rows[0].cells[0].pieces


def _of_formula(formula: str) -> list[Piece]:
    """A number in LaTeX's math mode is read. A name stays as it was typed."""
    from dpref.files.tables.formats.latex_text import tokens_of, typeset

    text = typeset(tokens_of(formula))
    number = plain_text(piece for piece in text.pieces if piece.style == "plain")
    if number and is_value(number) and not (text.unknown or text.footnotes):
        return text.pieces
    return [Piece(formula)]
