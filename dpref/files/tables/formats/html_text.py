"""The text that an element of HTML shows, and the cell that it makes."""

import re
from collections.abc import Iterator, Sequence

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import CUT_OUT, Cell, has_digit, tidy
from dpref.files.tables.formats import css
from dpref.files.tables.formats.html_parsing import COMMENT, TABLE_PARTS, Element
from dpref.files.tables.formats.latex_text import formula_pieces
from dpref.files.tables.formats.styled_text import Piece, Style, plain_text, strongest, styled_cell
from dpref.files.tables.numbers import cell_of, is_numeric, looks_numeric
from dpref.files.tables.records import Messages, warning

_LINE_BREAKS = {"br", "p", "div", "center", "pre", "hr", "ul", "li", *(f"h{n}" for n in "123456")}
_DECORATIONS = {"b", "strong", "i", "em", "u", "ins", "mark", "span", "font", "big", "nobr", "wbr"}
_DECORATIONS |= {"code", "tt", "kbd", "samp", "var", "abbr", "cite", "dfn", "bdi", "label", "o:p"}
_DECORATIONS |= {"time", "data", "button", "form"}
_STYLES: dict[str, Style] = {
    **dict.fromkeys(("a", "small"), "set off"),
    **dict.fromkeys(("sup", "sub"), "raised"),
    **dict.fromkeys(("s", "del", "strike"), "struck out"),
}
_NOT_SHOWN = {"script", "style", "template", "xml", COMMENT}
_OPERATIONS = {"msqrt", "mroot", "msup", "mfrac", "menclose", "mphantom"}  # of MathML

INLINE_TAGS = _LINE_BREAKS | _DECORATIONS | _STYLES.keys()
_KNOWN_TAGS = INLINE_TAGS | TABLE_PARTS | {"col", "style", COMMENT}


def is_table_of_numbers(element: Element) -> bool:
    """Whether it is a table with two numbers or more. Within a cell, any other is only text."""
    if element.tag != "table":
        return False
    cells = (each for each in element.elements() if each.tag in ("td", "th"))
    return sum(looks_numeric(tidy(cell.text)) for cell in cells) > 1


def style_within(element: Element, outer: Style, rules: Sequence[css.Rule]) -> Style:
    """The style of the text in an element, where that around it has the `outer` style."""
    own = strongest(css.style_of(element, rules), _STYLES.get(element.tag, "plain"))
    if element.tag in TABLE_PARTS and own in ("raised", "set off"):
        return outer  # those mean something only for part of a cell
    return strongest(outer, own)


def pieces_of(element: Element, outer: Style, rules: Sequence[css.Rule]) -> Iterator[Piece]:
    """The text that an element shows."""
    style = style_within(element, outer, rules)
    for child in element.children:
        if isinstance(child, str):
            yield Piece(child.replace("\n", " "), style)
        elif is_table_of_numbers(child):
            yield Piece(CUT_OUT)
        elif child.tag in _LINE_BREAKS | TABLE_PARTS:
            yield from [Piece("\n", style), *pieces_of(child, style, rules), Piece("\n", style)]
        elif child.tag not in _NOT_SHOWN:
            yield from pieces_of(child, style, rules)


def html_cell(
    row: int, column: int, source: Element, outer: Style = "plain", rules: Sequence[css.Rule] = ()
) -> tuple[Cell, Messages]:
    """The cell that a <td> makes. One whose source holds a number is never read as blank."""
    match source.children:
        case [str(bare)] if bare.isdigit() and style_within(source, outer, rules) == "plain":
            return cell_of(row, column, bare), Messages()
    pieces = list(pieces_of(source, outer, rules))
    text = tidy(plain_text(pieces))
    unknown = list(filter(_is_unknown, source.elements()))
    unshown = tidy(" ".join(element.text for element in unknown))
    if not text and has_digit(unshown):  # as MathJax keeps a number in a <script>
        text, pieces = rf"\({unshown}\)", [Piece(unshown)]
    if text.startswith(("\\(", "\\[")):
        pieces = formula_pieces(text) or pieces
    cell, messages = styled_cell(row, column, pieces, " ".join(_attribute_values(source)))
    if not unknown:
        return cell, messages
    markup = (
        unknown[0].attributes["class"] if unknown[0].tag in _KNOWN_TAGS else f"<{unknown[0].tag}>"
    )
    cause = f"{cell.place}: dpref does not know the markup {quoted(markup)}"
    if is_numeric(cell) and sum(has_digit(piece.text) for piece in pieces) > 1:
        raise InputError(f"{cause}, which splits or repeats a number; replace it with plain text")
    if is_numeric(cell) and any(element.tag in _OPERATIONS for element in unknown):
        raise InputError(f"{cause}, which changes the number; replace it with plain text")
    return cell, messages + warning(f"{cause}, and read only its text; check the number")


def _is_unknown(element: Element) -> bool:
    """Whether dpref cannot tell what it shows. KaTeX and MathJax lay out a formula with <span>."""
    is_formula = re.search(r"(?i)katex|mathjax", element.attributes.get("class", ""))
    return element.tag not in _KNOWN_TAGS or bool(is_formula)


def _attribute_values(cell: Element) -> Iterator[str]:
    """The values of those attributes in a cell that may stand for a number, as an image's alt."""
    for element in cell.elements():
        for name, value in element.attributes.items():
            is_size = name in ("width", "height", "style")
            if name.endswith("value") or (_is_unknown(element) and not is_size):
                yield value
