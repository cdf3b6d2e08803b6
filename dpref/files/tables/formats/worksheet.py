"""The cells of one sheet of a workbook, as Excel shows them."""

from collections.abc import Iterator
from itertools import product
from xml.etree.ElementTree import Element, iterparse

from attrs import evolve, frozen
from openpyxl.utils.cell import coordinate_to_tuple, range_boundaries
from openpyxl.utils.datetime import from_excel

from dpref import limits
from dpref.errors import InputError
from dpref.exact import exact
from dpref.files.tables.cells import AXES, Cell, Line
from dpref.files.tables.formats.spans import Address, Span, spanned_sheet
from dpref.files.tables.formats.styled_text import styled_cell
from dpref.files.tables.formats.workbook_parts import MAIN, TRUE, Run, Workbook, runs_of
from dpref.files.tables.numbers import UNSAVED
from dpref.files.tables.records import Messages, Sheet, joined, warning

_LAST_COLUMN = 16_384
_LEAST_WIDTH, _LEAST_HEIGHT = 0.5, 2  # in characters and in points; a line below it shows no text
_RECALCULATE = "open the file in a spreadsheet, recalculate it and save it"


@frozen
class _Stored:
    """A cell of the sheet's XML."""

    cell: Cell
    messages: Messages
    results: tuple[Address, ...] = ()  # the cells that its formula must fill


def read_worksheet(book: Workbook, title: str) -> Sheet:
    """The sheet, with its rows and columns numbered as in Excel."""
    stored, spans, hidden, row = list[_Stored](), [], set[Line](), 0
    for _, element in iterparse(book.archive.open(book.paths[title])):
        if element.tag == MAIN + "row":
            row = int(float(element.get("r", row + 1)))
            stored += _row(element, row, book)
            if len(stored) > 2 * limits.CELLS:
                raise InputError(f"the sheet has over {limits.CELLS:,} cells")
            if _is_hidden(element, "ht", _LEAST_HEIGHT):
                hidden.add(Line("row", row))
            element.clear()
        elif element.tag == MAIN + "col" and _is_hidden(element, "width", _LEAST_WIDTH):
            first, last = int(element.get("min", 0)), min(int(element.get("max", 0)), _LAST_COLUMN)
            hidden.update(Line("column", column) for column in range(first, last + 1))
        elif element.tag == MAIN + "mergeCell" and element.get("ref"):
            spans.append(_span(element.attrib["ref"]))
    cells = _by_address(stored)
    results = [cells[address] for each in stored for address in each.results]
    messages = joined([*(each.messages for each in stored), _on_placeholders(book, results)])
    shown = (
        evolve(cell, marking="hidden") if hidden and hidden & set(map(cell.line, AXES)) else cell
        for cell in cells.values()
    )
    return spanned_sheet(shown, spans, messages)


def _is_hidden(line: Element, size: str, least: float) -> bool:
    """Whether a row or a column is hidden, or has no room. Some write its size as 12,75."""
    written = line.get(size, "").replace(",", ".")
    is_too_small = written.replace(".", "", 1).isdecimal() and float(written) < least
    return line.get("hidden") in TRUE or is_too_small


def _span(reference: str) -> Span:
    """A range such as B2:C3. One that is too vast to be part of a table is only its first cell."""
    left, top, right, bottom = (bound or 1 for bound in range_boundaries(reference))
    if (right - left + 1) * (bottom - top + 1) > limits.CELLS // 20:
        right, bottom = left, top
    return Span((top, left), range(top, bottom + 1), range(left, right + 1))


def _row(element: Element, row: int, book: Workbook) -> Iterator[_Stored]:
    """The cells of a row. One with no address follows the one before it."""
    address = (row, 0)
    for source in element.iterfind(MAIN + "c"):
        reference = source.get("r")
        address = coordinate_to_tuple(reference) if reference else (row, address[1] + 1)
        yield _with_formula(source, *_cell(source, address, book))


def _cell(source: Element, address: Address, book: Workbook) -> tuple[Cell, Messages]:
    """The cell with its saved value, by the type that the XML gives it."""
    kind, value = source.get("t", "n"), source.findtext(MAIN + "v") or ""
    cell_format = book.format_of(int(source.get("s") or 0))
    inline = source.find(MAIN + "is")
    if not value:
        runs = [] if inline is None else runs_of(inline)
    elif kind == "s":
        runs = book.strings[int(value)]
    elif kind == "b":
        runs = [Run(str(value in TRUE))]
    elif kind != "n":
        runs = [Run(value)]
    elif cell_format.is_date:
        runs = [Run(_date(float(value), book))]
    else:
        # Excel keeps 15 significant digits; what it stores beyond them is binary noise.
        is_whole = value.strip().lstrip("+-").isdigit()
        text = str(int(value)) if is_whole else f"{float(value):.15g}"
        return Cell(*address, text, exact(text), marking=cell_format.marking), Messages()
    return styled_cell(*address, [run.shown(cell_format.marking) for run in runs])


def _date(days: float, book: Workbook) -> str:
    """The date as text, so that 1.5 which Excel took for 1 May is refused as no number."""
    try:
        return str(from_excel(days, book.epoch))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _with_formula(source: Element, cell: Cell, messages: Messages) -> _Stored:
    """The cell, with those that its formula must fill. A formula may also give an empty text."""
    formula = source.find(MAIN + "f")
    if formula is None:
        return _Stored(cell, messages)
    if source.get("t") == "str" and source.find(MAIN + "v") is not None and not cell.text:
        if formula.text and '"' not in formula.text:
            messages += warning(
                f"{cell.place}: this formula's saved result is empty, which was read as not "
                f"allowed but may be only a placeholder; {_RECALCULATE}"
            )
        return _Stored(cell, messages)
    if formula.get("t") in ("array", "dataTable") and formula.get("ref"):
        span = _span(formula.attrib["ref"])
        return _Stored(cell, messages, tuple(product(span.rows, span.columns)))
    return _Stored(cell, messages, ((cell.row, cell.column),))


def _by_address(stored: list[_Stored]) -> dict[Address, Cell]:
    """The cells, with a sign in each that lacks the result of its formula."""
    cells: dict[Address, Cell] = {}
    for cell in (each.cell for each in stored):
        earlier = cells.get((cell.row, cell.column), cell)
        if earlier.text not in ("", cell.text):
            raise InputError(f"{cell.place} is stored twice, with different values; {_RECALCULATE}")
        cells[cell.row, cell.column] = cell
    for address in (address for each in stored for address in each.results):
        if address not in cells or not cells[address].text:
            cells[address] = Cell(*address, UNSAVED)
    return cells


def _on_placeholders(book: Workbook, results: list[Cell]) -> Messages:
    """A warning for a result of 0, which some libraries save for Excel to replace."""
    zeros = [cell for cell in results if cell.number == 0]
    if not (book.is_uncalculated and zeros):
        return Messages()
    return warning(
        f"{zeros[0].place}: this formula has the saved result 0, which may be only a "
        f"placeholder; {_RECALCULATE}"
    )
