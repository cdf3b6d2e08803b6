"""The cells of one sheet of a workbook, as Excel shows them.

openpyxl reads the list of sheets and the cells' formats. The cells come from the sheet's XML, since
its read-only mode passes over merges, hidden lines, superscripts and rows stored out of order, and
its normal mode makes an object for every cell of a merge, however vast. Neither tells a formula
with no saved result from one whose result is empty.
"""

import io
from collections.abc import Callable, Iterator
from contextlib import closing, contextmanager
from functools import cache
from itertools import product
from typing import Any
from xml.etree.ElementTree import Element, iterparse
from zipfile import ZipFile

from attrs import Factory, define, evolve, frozen
from openpyxl.cell.read_only import ReadOnlyCell
from openpyxl.reader.excel import ExcelReader
from openpyxl.styles.numbers import is_date_format
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_excel
from openpyxl.utils.escape import unescape
from openpyxl.xml.constants import SHARED_STRINGS, SHEET_MAIN_NS

from dpref import limits
from dpref.errors import InputError
from dpref.exact import exact
from dpref.files.tables.cells import Cell
from dpref.files.tables.formats.spans import Address, Span, spanned_sheet
from dpref.files.tables.formats.styled_text import Piece, Style, strongest, styled_cell
from dpref.files.tables.numbers import UNSAVED
from dpref.files.tables.records import Messages, Sheet, joined, warning

_MAIN = f"{{{SHEET_MAIN_NS}}}"
_TRUE = ("1", "true")
_LAST_COLUMN = 16_384
_LEAST_WIDTH, _LEAST_HEIGHT = 0.5, 2  # in characters and in points; a line below it shows no text
_RECALCULATE = "open the file in a spreadsheet, recalculate it and save it"


@frozen
class Workbook:
    """What the sheets of an open workbook share."""

    archive: ZipFile
    paths: dict[str, str]  # of each sheet within the archive, by its title
    hidden_sheets: set[str]
    strings: list[list[Piece]]
    format_of: Callable[[int], "_Format"]
    is_uncalculated: bool  # whether its writer asks for every formula to be worked out anew


@frozen
class _Format:
    """How a cell's format changes what it shows."""

    style: Style
    date_of: Callable[[float], object] | None


@contextmanager
def open_workbook(data: bytes) -> Iterator[Workbook]:
    """The workbook in these bytes."""
    reader: Any = ExcelReader(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
    with closing(reader.archive) as archive:
        reader.read()
        pages = reader.wb.worksheets
        targets = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        strings = reader.package.find(SHARED_STRINGS)
        yield Workbook(
            archive,
            paths={page.title: targets[page.title] for page in pages},
            hidden_sheets={page.title for page in pages if page.sheet_state != "visible"},
            strings=_shared_strings(archive, strings.PartName[1:]) if strings else [],
            format_of=cache(lambda number: _format(pages[0], number)),
            is_uncalculated=b"fullCalcOnLoad" in archive.read(reader.parser.workbook_part_name),
        )


def _shared_strings(archive: ZipFile, path: str) -> list[list[Piece]]:
    strings = []
    for _, element in iterparse(archive.open(path)):
        if element.tag == _MAIN + "si":
            strings.append(_pieces(element))
            element.clear()
    return strings


def _pieces(string: Element) -> list[Piece]:
    """A string is one text, or runs of text that each have a font."""
    pieces = [Piece(unescape(string.findtext(_MAIN + "t", "")))]
    for run in string.iterfind(_MAIN + "r"):
        font = {
            part.tag.removeprefix(_MAIN): part.get("val") for part in run.iterfind(f"{_MAIN}rPr/*")
        }
        style: Style = "plain"
        if font.get("vertAlign") in ("superscript", "subscript"):
            style = "raised"
        if font.get("strike", "0") in (None, *_TRUE):
            style = "struck out"
        pieces.append(Piece(unescape(run.findtext(_MAIN + "t", "")), style))
    return pieces


def _format(page: Any, number: int) -> _Format:
    """The workbook's format with this number, as openpyxl reports it for a cell."""
    sample: Any = ReadOnlyCell(page, 1, 1, None, style_id=number)
    try:
        font, fill, number_format = sample.font, sample.fill, sample.number_format or ""
    except IndexError:  # the workbook has no such format, and Excel would use the plain one
        return _Format("plain", None)
    style: Style = "struck out" if font.strike else "plain"
    shows_no_number = number_format.startswith((";", '""')) and not number_format.strip(';"@')
    if shows_no_number or _is_white_on_white(font, fill):
        style = "hidden"
    if is_date_format(number_format):
        return _Format(style, lambda days: from_excel(days, page.parent.epoch))
    return _Format(style, None)


def _is_white_on_white(font: Any, fill: Any) -> bool:
    def is_white(colour: Any) -> bool:
        if colour is None or colour.tint:
            return False
        if colour.type == "theme":
            return bool(colour.theme == 0)
        return colour.type == "rgb" and str(colour.rgb).upper().endswith("FFFFFF")

    if not is_white(font.color) or fill.tagname != "patternFill":
        return False
    return fill.patternType is None or is_white(fill.fgColor)


@define
class _Contents:
    """What a sheet's XML holds. It is filled in as that is read."""

    cells: dict[Address, Cell] = Factory(dict)
    spans: list[Span] = Factory(list)
    hidden_rows: set[int] = Factory(set)
    hidden_columns: set[int] = Factory(set)
    computed: list[Address] = Factory(list)  # the cells that formulas must fill
    shared_formulas: dict[str | None, str] = Factory(dict)
    messages: list[Messages] = Factory(list)


def read_worksheet(book: Workbook, title: str) -> Sheet:
    """The rows and columns are numbered as in Excel."""
    contents, row = _Contents(), 0
    for _, element in iterparse(book.archive.open(book.paths[title])):
        if element.tag == _MAIN + "row":
            row = int(float(element.get("r", row + 1)))
            _read_row(element, row, book, contents)
            element.clear()
        elif element.tag == _MAIN + "col" and _is_hidden(element, "width", _LEAST_WIDTH):
            first, last = int(element.get("min", 0)), int(element.get("max", 0))
            contents.hidden_columns.update(range(first, min(last, _LAST_COLUMN) + 1))
        elif element.tag == _MAIN + "mergeCell" and element.get("ref"):
            contents.spans.append(_span(element.attrib["ref"]))
    for place in contents.computed:
        if place not in contents.cells or not contents.cells[place].text:
            contents.cells[place] = Cell(*place, UNSAVED)
    messages = joined([*contents.messages, _on_placeholders(book, contents)])
    return spanned_sheet(_as_shown(contents), contents.spans, messages)


def _is_hidden(line: Element, size: str, least: float) -> bool:
    return line.get("hidden") in _TRUE or float(line.get(size, least)) < least


def _span(reference: str) -> Span:
    """A range such as B2:C3. One that is too vast to be part of a table is only its first cell."""
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    if (right - left + 1) * (bottom - top + 1) > limits.CELLS // 20:
        right, bottom = left, top
    return Span((top, left), range(top, bottom + 1), range(left, right + 1))


def _read_row(element: Element, row: int, book: Workbook, contents: _Contents) -> None:
    """A cell with no address follows the one before it."""
    if _is_hidden(element, "ht", _LEAST_HEIGHT):
        contents.hidden_rows.add(row)
    place = (row, 0)
    for source in element.iterfind(_MAIN + "c"):
        address = source.get("r")
        place = coordinate_to_tuple(address) if address else (row, place[1] + 1)
        cell, messages = _cell(source, place, book)
        if place in contents.cells and contents.cells[place].text not in ("", cell.text):
            raise InputError(f"{cell.place} is stored twice, with different values; {_RECALCULATE}")
        contents.cells[place] = cell
        contents.messages.append(messages)
        formula = source.find(_MAIN + "f")
        if formula is not None:
            _note_formula(source, formula, cell, contents)
    if len(contents.cells) + len(contents.computed) > 2 * limits.CELLS:
        raise InputError(f"the sheet has over {limits.CELLS:,} cells")


def _cell(source: Element, place: Address, book: Workbook) -> tuple[Cell, Messages]:
    """The cell with its saved value, by the type that the XML gives it."""
    kind, value = source.get("t", "n"), source.findtext(_MAIN + "v") or ""
    cell_format = book.format_of(int(source.get("s") or 0))
    inline = source.find(_MAIN + "is")
    if kind == "inlineStr" and inline is not None:
        pieces = _pieces(inline)
    elif not value:
        pieces = []
    elif kind == "s":
        pieces = book.strings[int(value)]
    elif kind == "b":
        pieces = [Piece(str(value in _TRUE))]
    elif kind == "n" and cell_format.date_of:
        pieces = [Piece(_date(float(value), cell_format.date_of))]
    elif kind == "n":
        return _number(place, value, cell_format.style), Messages()
    else:
        pieces = [Piece(unescape(value))]
    if len(pieces) == 1 or cell_format.style == "hidden":  # a run's own font overrides the cell's
        pieces = [Piece(piece.text, strongest(piece.style, cell_format.style)) for piece in pieces]
    return styled_cell(*place, pieces)


def _date(days: float, date_of: Callable[[float], object]) -> str:
    """A date is shown as one, so that 1.5 which Excel took for 1 May is refused as no number."""
    try:
        return str(date_of(days))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _number(place: Address, value: str, style: Style) -> Cell:
    """Excel keeps 15 significant digits; what it stores beyond them is binary noise."""
    is_whole = value.strip().lstrip("+-").isdigit()
    text = str(int(value)) if is_whole else f"{float(value):.15g}"
    marking = style if style == "hidden" or style == "struck out" else None
    return Cell(*place, text, exact(text), marking=marking)


def _note_formula(source: Element, formula: Element, cell: Cell, contents: _Contents) -> None:
    """Record the cells that a formula must fill, unless its saved result is an empty text."""
    text = formula.text or contents.shared_formulas.get(formula.get("si"), "")
    contents.shared_formulas[formula.get("si")] = text
    has_saved_text = source.get("t") == "str" and source.find(_MAIN + "v") is not None
    if has_saved_text and not cell.text:
        if '"' not in text:
            contents.messages.append(
                warning(
                    f"{cell.place}: this formula's saved result is empty, which was read as not "
                    f"allowed but may be only a placeholder; {_RECALCULATE}"
                )
            )
    elif formula.get("t") in ("array", "dataTable") and formula.get("ref"):
        span = _span(formula.attrib["ref"])
        contents.computed += product(span.rows, span.columns)
    else:
        contents.computed.append((cell.row, cell.column))


def _on_placeholders(book: Workbook, contents: _Contents) -> Messages:
    """Some libraries save 0 as every formula's result, and leave the work to Excel."""
    results = [contents.cells[place] for place in contents.computed]
    if not (book.is_uncalculated and results) or any(cell.number != 0 for cell in results):
        return Messages()
    return warning(
        f"every formula has the saved result 0, as in {results[0].place}, which may be only a "
        f"placeholder; {_RECALCULATE}"
    )


def _as_shown(contents: _Contents) -> Iterator[Cell]:
    """The cells, marked as hidden where a hidden line or a merge keeps them from view."""
    covered = set()
    for span in contents.spans:
        covered |= contents.cells.keys() & set(product(span.rows, span.columns)) - {span.origin}
    for (row, column), cell in contents.cells.items():
        is_in_hidden_line = row in contents.hidden_rows or column in contents.hidden_columns
        if is_in_hidden_line or (row, column) in covered:
            cell = evolve(cell, marking="hidden")
        yield cell
