"""The tables of an HTML page, as trees of elements. End tags may be missing, as HTML allows."""

import re
from collections.abc import Iterator
from html.parser import HTMLParser

from attrs import Factory, define

from dpref.errors import InputError

SECTIONS = {"thead", "tbody", "tfoot"}
TABLE_PARTS = SECTIONS | {"table", "caption", "colgroup", "tr", "td", "th"}
COMMENT = "!--"  # the tag that a comment is given

_NO_END_TAG = {"br", "hr", "wbr", "col", "img", "input", "meta", "link"}
_ROOTS = {"", "table", "template", "xml"}  # what no part of a table within them can close
_DEEPEST = 200


@define(eq=False)
class Element:
    """An element, and where in the page it starts and ends. The parser fills it in."""

    tag: str
    attributes: dict[str, str]
    start: int
    end: int
    children: list["Element | str"] = Factory(list)

    def having(self, *tags: str) -> list["Element"]:
        """The children with any of these tags."""
        return [each for each in self.children if isinstance(each, Element) and each.tag in tags]

    def elements(self) -> Iterator["Element"]:
        """This element and all those in it, but for the contents of templates."""
        yield self
        for child in self.children:
            if isinstance(child, Element) and self.tag != "template":
                yield from child.elements()

    @property
    def text(self) -> str:
        """All the text in it, shown or not, but for comments."""
        texts = (each for each in self.children if isinstance(each, str) or each.tag != COMMENT)
        return " ".join(each if isinstance(each, str) else each.text for each in texts)


def parse_html(text: str) -> Element:
    """An element that holds the page's tables. A tag that Markdown quotes as `<td>` is no tag."""
    parser = _TreeBuilder(text)
    try:
        parser.feed(text.replace("`<", "` "))
        parser.close()
    except AssertionError:  # how html.parser reports a malformed <![...]>
        raise InputError(f"line {parser.getpos()[0]} is not valid HTML") from None
    return parser.open[0]


class _TreeBuilder(HTMLParser):
    def __init__(self, page: str) -> None:
        super().__init__()
        self.page = page
        self.line_starts = [0, *(match.end() for match in re.finditer("\n", page))]
        self.open = [Element("", {}, 0, len(page))]

    def _position(self) -> int:
        line, column = self.getpos()
        return self.line_starts[line - 1] + column

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        if tag in ("td", "th"):
            self._close_to({"tr", *SECTIONS, *_ROOTS})
            if self.open[-1].tag != "tr":
                self.handle_starttag("tr", [])
        elif tag in TABLE_PARTS and tag != "table":
            self._close_to(_ROOTS | SECTIONS if tag == "tr" else _ROOTS)
            if len(self.open) == 1:
                self.handle_starttag("table", [])
        elif len(self.open) == 1 and tag not in _ROOTS:
            return
        if len(self.open) > _DEEPEST:
            raise InputError(f"line {self.getpos()[0]}: the HTML is nested too deeply")
        attributes = {name: value or "" for name, value in reversed(attrs)}
        element = Element(tag, attributes, self._position(), len(self.page))
        self.open[-1].children.append(element)
        if tag not in _NO_END_TAG:
            self.open.append(element)

    def _close_to(self, tags: set[str]) -> None:
        while self.open[-1].tag not in tags:
            self.open.pop()

    def handle_endtag(self, tag: str) -> None:
        """Close the element. That closes nothing beyond its own cell or its own table."""
        bounds = {"table"} if tag in TABLE_PARTS | _ROOTS else {"table", "td", "th"}
        for index, element in reversed(list(enumerate(self.open))):
            if element.tag == tag:
                element.end = self.page.find(">", self._position()) + 1
                del self.open[index:]
                return
            if element.tag in bounds:
                break
        if tag in ("br", "p"):  # browsers take these for a line break
            self.handle_starttag("br", [])

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)

    def handle_comment(self, data: str) -> None:
        self.open[-1].children.append(Element(COMMENT, {}, 0, 0, [data]))

    def unknown_decl(self, data: str) -> None:
        if data.startswith("CDATA["):
            self.handle_data(data.removeprefix("CDATA["))
