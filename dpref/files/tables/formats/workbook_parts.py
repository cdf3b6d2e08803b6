"""What the sheets of a workbook share: their list, their texts and their formats.

All is read from the XML, and openpyxl gives only its tables and conversions. Its own readers pass
over merges and superscripts, or refuse a valid workbook for a fill or a print title.
"""

import posixpath
from collections.abc import Iterator
from datetime import datetime
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from attrs import frozen
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.datetime import MAC_EPOCH, WINDOWS_EPOCH
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import REL_NS, SHEET_MAIN_NS

from dpref.files.tables.cells import Marking
from dpref.files.tables.formats.styled_text import Piece, Style

MAIN = f"{{{SHEET_MAIN_NS}}}"
TRUE = ("1", "true")
# The built-in formats of dates and times. Those from 27 to 36 and from 50 on are Asian ones.
_DATE_FORMATS = {*range(14, 23), *range(27, 37), *range(45, 48), *range(50, 59), *range(71, 82)}


@frozen
class Run:
    """Part of a cell's text, with a style if it has a font of its own."""

    text: str
    style: Style | None = None

    def shown(self, marking: Marking | None) -> Piece:
        """The run in a cell with this marking. Its own font overrides the cell's."""
        if marking == "hidden":
            return Piece(unescape(self.text), "hidden")
        return Piece(unescape(self.text), self.style or marking or "plain")


@frozen
class CellFormat:
    """How a format changes what a cell shows."""

    marking: Marking | None = None
    is_date: bool = False


@frozen
class Workbook:
    """An open workbook."""

    archive: ZipFile
    paths: dict[str, str]  # of each sheet within the archive, by its title
    hidden_sheets: set[str]
    strings: list[list[Run]]
    formats: list[CellFormat]
    epoch: datetime
    is_uncalculated: bool  # whether its writer asks for every formula to be worked out anew

    def format_of(self, number: int) -> CellFormat:
        """The format with this number; or the plain one, as in Excel, if there is none such."""
        return self.formats[number] if number < len(self.formats) else CellFormat()


def workbook_in(archive: ZipFile) -> Workbook:
    """The workbook, whose parts are found by the links between them."""
    path = min(_links(archive, "", "officeDocument").values(), default="xl/workbook.xml")
    root = fromstring(archive.read(path))
    targets = _links(archive, path, "worksheet")
    link = f"{{{REL_NS}}}id"
    sheets = [sheet for sheet in root.iter(MAIN + "sheet") if sheet.get(link) in targets]
    strings = min(_links(archive, path, "sharedStrings").values(), default="xl/sharedStrings.xml")
    styles = min(_links(archive, path, "styles").values(), default="xl/styles.xml")
    members = archive.namelist()
    switched_on = {key for element in root for key, value in element.items() if value in TRUE}
    return Workbook(
        archive,
        paths={sheet.attrib["name"]: targets[sheet.attrib[link]] for sheet in sheets},
        hidden_sheets={s.attrib["name"] for s in sheets if s.get("state", "visible") != "visible"},
        strings=list(_shared_strings(archive, strings)) if strings in members else [],
        formats=list(_formats(fromstring(archive.read(styles)))) if styles in members else [],
        epoch=MAC_EPOCH if "date1904" in switched_on else WINDOWS_EPOCH,
        is_uncalculated="fullCalcOnLoad" in switched_on,
    )


def _links(archive: ZipFile, part: str, kind: str) -> dict[str, str]:
    """The path of each part of this kind that a part links to, by the link's id."""
    folder, name = posixpath.split(part)
    path = posixpath.join(folder, "_rels", f"{name}.rels")
    links = fromstring(archive.read(path)) if path in archive.namelist() else Element("none")
    paths = {}
    for link in links:
        if link.get("Type", "").endswith(f"/{kind}"):
            target = posixpath.join("/", folder, link.get("Target", "").replace("\\", "/"))
            paths[link.get("Id", "")] = posixpath.normpath(target).lstrip("/")
    return paths


def _shared_strings(archive: ZipFile, path: str) -> Iterator[list[Run]]:
    for _, element in iterparse(archive.open(path)):
        if element.tag == MAIN + "si":
            yield runs_of(element)
            element.clear()


def runs_of(string: Element) -> list[Run]:
    """The runs of a string, which has one text or several that may each have a font."""
    runs = [Run(string.findtext(MAIN + "t", ""))]
    for run in string.iterfind(MAIN + "r"):
        font = run.find(MAIN + "rPr")
        runs.append(Run(run.findtext(MAIN + "t", ""), None if font is None else _style_of(font)))
    return runs


def _style_of(font: Element) -> Style:
    settings = {part.tag.removeprefix(MAIN): part.get("val", "true") for part in font}
    if settings.get("strike") in TRUE:
        return "struck out"
    return "raised" if settings.get("vertAlign") in ("superscript", "subscript") else "plain"


def _formats(styles: Element) -> Iterator[CellFormat]:
    """The formats of cells, in the order of their numbers."""
    codes = styles.iterfind("{*}numFmts/*")
    custom = {int(code.attrib["numFmtId"]): code.get("formatCode", "") for code in codes}
    fonts = dict(enumerate(styles.iterfind("{*}fonts/*")))
    fills = dict(enumerate(styles.iterfind("{*}fills/*")))
    for entry in styles.iterfind("{*}cellXfs/*"):
        number = int(entry.get("numFmtId", 0))
        font = fonts.get(int(entry.get("fontId", 0)), Element("font"))
        fill = fills.get(int(entry.get("fillId", 0)), Element("fill"))
        is_date = is_date_format(custom[number]) if number in custom else number in _DATE_FORMATS
        yield CellFormat(_marking(custom.get(number, ""), font, fill), is_date)


def _marking(code: str, font: Element, fill: Element) -> Marking | None:
    """Whether a format hides a number, as ;;; and white on white do, or strikes it out."""
    shows_no_number = code.startswith((";", '""')) and not code.strip(';"@')
    background = fill.find(".//{*}fgColor")
    is_on_white = fill.find("{*}gradientFill") is None and (
        background is None or _is_white(background)
    )
    if shows_no_number or (is_on_white and any(map(_is_white, font.iterfind("{*}color")))):
        return "hidden"
    return "struck out" if _style_of(font) == "struck out" else None


def _is_white(colour: Element) -> bool:
    return colour.attrib == {"theme": "0"} or colour.get("rgb", "").upper().endswith("FFFFFF")
