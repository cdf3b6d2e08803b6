"""Collect the tables of an HTML page, and its other text, as `html.parser` reports its tags.

The records here are filled in as the tags go by, so they are not frozen.
"""

import re
from html.parser import HTMLParser
from typing import Any

from attrs import Factory, define, evolve, frozen

from dpref.errors import InputError
from dpref.files.tables.formats import css
from dpref.files.tables.formats.styled_text import Piece, Style, strongest

_SECTIONS = {"thead", "tbody", "tfoot"}
_TABLE_PARTS = _SECTIONS | {"caption", "colgroup", "col", "tr", "td", "th"}
_LINE_BREAKS = {"br", "p", "div", "center", "pre", "hr", "ul", "li", "figcaption", "title"}
_LINE_BREAKS |= {f"h{level}" for level in range(1, 7)}
_DECORATIONS = {"b", "strong", "i", "em", "u", "ins", "mark", "span", "font", "big", "nobr", "wbr"}
_DECORATIONS |= {"code", "tt", "kbd", "samp", "var", "abbr", "cite", "dfn", "bdi", "label", "o:p"}
_DECORATIONS |= {"time", "data", "button", "form"}
_STYLES: dict[str, Style] = {
    "a": "set off",
    "small": "set off",
    "sup": "raised",
    "sub": "raised",
    "s": "struck out",
    "del": "struck out",
    "strike": "struck out",
}
_NOT_SHOWN = {"script", "style", "template", "xml"}
_NO_END_TAG = {"br", "hr", "wbr", "col", "img", "input", "meta", "link"}
_DEEPEST = 500

INLINE_TAGS = _LINE_BREAKS | _DECORATIONS | _STYLES.keys()
_KNOWN_TAGS = INLINE_TAGS | _TABLE_PARTS


@define
class HtmlCell:
    """A <td> or a <th>."""

    attributes: dict[str, str]
    pieces: list[Piece] = Factory(list)
    unknown_tags: list[str] = Factory(list)


@define
class HtmlRow:
    """A <tr>, and the <thead>, <tbody> or <tfoot> that it is in."""

    section: str
    section_number: int
    cells: list[HtmlCell] = Factory(list)


@define
class HtmlTable:
    """A <table>, with the line of the file on which it starts."""

    line: int
    rows: list[HtmlRow] = Factory(list)
    column_styles: list[Style] = Factory(list)
    caption: list[Piece] = Factory(list)
    outside_cells: list[Piece] = Factory(list)
    comments: list[str] = Factory(list)
    tags: set[str] = Factory(set)
    names: set[str] = Factory(set)  # the classes and ids within it, as CSS writes them
    sections: int = 0


@frozen
class Page:
    """All that was collected."""

    tables: list[HtmlTable]
    text: list[Piece]  # outside the tables, with an empty line between paragraphs
    style_sheet: css.StyleSheet


@frozen
class _Element:
    """An element that is open: where its text goes, and in which style."""

    tag: str
    pieces: list[Piece]
    style: Style = "plain"
    table: HtmlTable | None = None
    cell: HtmlCell | None = None


def parse_html(text: str) -> Page:
    """The page. End tags may be missing wherever HTML allows that."""
    styles = re.findall(r"(?is)<style\b[^<>]*>(.*?)(?:</style|\Z)", text)
    parser = _Collector(css.style_sheet("\n".join(styles)))
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # how html.parser reports a malformed <![...]>
        raise InputError(f"line {parser.getpos()[0]} is not valid HTML") from None
    return parser.page


class _Collector(HTMLParser):
    def __init__(self, style_sheet: css.StyleSheet) -> None:
        super().__init__()
        self.page = Page([], [], style_sheet)
        self.open = [_Element("", self.page.text)]
        self.unshown: str | None = None  # the tag whose content is being passed over

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if self.unshown or tag in _NOT_SHOWN:
            self.unshown = self.unshown or tag
            return
        attributes = {name: value or "" for name, value in reversed(attrs)}
        style = css.style_of(tag, attributes, self.page.style_sheet)
        if tag == "table":
            self._start_table()
        elif tag in _TABLE_PARTS:
            self._start_table_part(tag, attributes, style)
        else:
            self._start_other(tag, style)
        table = self.open[-1].table
        if table:
            table.tags.add(tag)
            table.names |= css.names_of(attributes)

    def _start_table(self) -> HtmlTable:
        table = HtmlTable(self.getpos()[0])
        self.page.tables.append(table)
        self.open[-1].pieces.append(Piece("\n\n"))
        self.open.append(_Element("table", table.outside_cells, table=table))
        return table

    def _start_table_part(self, tag: str, attributes: dict[str, str], style: Style) -> None:
        table = self.open[-1].table or self._start_table()
        if style in ("raised", "set off"):
            style = "plain"  # those mean something only for part of a cell
        if tag in ("td", "th"):
            self._close_to({"tr", "table", *_SECTIONS})
            if self.open[-1].tag != "tr":
                self._start_table_part("tr", {}, "plain")
            cell = HtmlCell(attributes)
            table.rows[-1].cells.append(cell)
            self._push(tag, style, pieces=cell.pieces, cell=cell)
        elif tag == "tr":
            self._close_to({"table", *_SECTIONS})
            table.rows.append(HtmlRow(self.open[-1].tag, table.sections))
            self._push(tag, style)
        elif tag == "col":
            table.column_styles += [style] * span_of(attributes, "span")
        else:
            self._close_to({"table"})
            table.sections += 1
            self._push(
                tag, style, pieces=table.caption if tag == "caption" else table.outside_cells
            )

    def _start_other(self, tag: str, style: Style) -> None:
        parent = self.open[-1]
        if parent.cell and tag not in _KNOWN_TAGS:
            parent.cell.unknown_tags.append(tag)
        if tag in _LINE_BREAKS:
            parent.pieces.append(Piece("\n\n", parent.style))
        if tag not in _NO_END_TAG and (parent.table or tag in _STYLES):
            self._push(tag, strongest(style, _STYLES.get(tag, "plain")))

    def _push(self, tag: str, style: Style, **changes: Any) -> None:
        if len(self.open) > _DEEPEST:
            raise InputError(f"line {self.getpos()[0]}: the HTML is nested too deeply")
        parent = self.open[-1]
        self.open.append(evolve(parent, tag=tag, style=strongest(parent.style, style), **changes))

    def _close_to(self, tags: set[str]) -> None:
        while self.open[-1].tag not in tags:
            self.open.pop()

    def handle_endtag(self, tag: str) -> None:
        if self.unshown:
            self.unshown = None if tag == self.unshown else self.unshown
            return
        if tag in _LINE_BREAKS:
            self.open[-1].pieces.append(Piece("\n\n", self.open[-1].style))
        # An end tag closes nothing beyond its own cell, or for a part of a table, its own table.
        bounds = {"table"} if tag in _TABLE_PARTS or tag == "table" else {"table", "td", "th"}
        for index in reversed(range(1, len(self.open))):
            if self.open[index].tag == tag:
                del self.open[index:]
                return
            if self.open[index].tag in bounds:
                return

    def handle_startendtag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.handle_starttag(tag, attrs)
        if tag not in _NO_END_TAG:
            self.handle_endtag(tag)

    def handle_data(self, data: str) -> None:
        element = self.open[-1]
        if self.unshown == "template":
            self.handle_comment(data)
        elif not self.unshown:
            text = data.replace("\n", " ") if element.table else data
            element.pieces.append(Piece(text, element.style))

    def handle_comment(self, data: str) -> None:
        table = self.open[-1].table
        if table:
            table.comments.append(re.sub(r"<[^<>]*>", " ", data))

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))


def span_of(attributes: dict[str, str], name: str) -> int:
    """A colspan or the like. As in a browser, its leading digits count, and 1,000 is the most."""
    digits = re.match(r"\s*\+?0*([0-9]{1,4})", attributes.get(name, ""))
    return min(int(digits[1]), 1000) if digits else 1
