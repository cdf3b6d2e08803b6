"""The cells of an Excel workbook's sheet, by openpyxl (the extra `xlsx`)."""

import io
import posixpath
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import closing
from itertools import product
from typing import Any
from xml.etree import ElementTree

from attrs import evolve

from dpref import limits
from dpref.errors import DprefError, InputError, quoted, suggestion
from dpref.exact import exact
from dpref.files.tables.cells import UNSAVED, Cell, Grid, Sheet, filled, is_numeric, tidy

_WAY_OUT = "which dpref does not read; save it as CSV or as an ordinary Excel workbook (xlsx)"
_RELATIONS = "{http://schemas.openxmlformats.org/officeDocument/2006/relationships}id"


def sheet_of(data: bytes, name: str | None) -> Sheet:
    """The named sheet, or the only one with numbers."""
    if not data.startswith(b"PK"):
        kind = "a PDF file" if data.startswith(b"%PDF") else "an old (xls) or encrypted Excel file"
        raise InputError(f"this is {kind}, {_WAY_OUT}")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive, warnings.catch_warnings(action="ignore"):
            _check(archive)
            return _chosen(data, archive, name)
    except DprefError:
        raise
    except Exception as error:  # openpyxl documents no error type for a damaged file
        raise InputError(f"this is not a readable xlsx workbook: {quoted(str(error))}") from None


def _check(archive: zipfile.ZipFile) -> None:
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(f"the workbook unpacks to over {limits.UNPACKED_BYTES // 10**6} MB")
    others = {
        "content.xml": "an OpenDocument file",
        "word/document.xml": "a Word document",
        "xl/workbook.bin": "a binary Excel workbook (xlsb)",
        "Index/Document.iwa": "a Numbers file",
    }
    for member in others.keys() & archive.namelist():
        raise InputError(f"this is {others[member]}, {_WAY_OUT}")
    if b"purl.oclc.org/ooxml" in _member(archive, "xl/workbook.xml"):
        raise InputError(f"this is a Strict Open XML workbook, {_WAY_OUT}")


def _member(archive: zipfile.ZipFile, path: str) -> bytes:
    return archive.read(path) if path in archive.namelist() else b""


def _chosen(data: bytes, archive: zipfile.ZipFile, name: str | None) -> Sheet:
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise DprefError(
            'reading xlsx needs openpyxl: run pip install openpyxl, or pip install ".[xlsx]" '
            "in dpref's folder"
        ) from None
    with (
        closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as values,
        closing(load_workbook(io.BytesIO(data), read_only=True)) as formulas,
    ):
        titles = [page.title for page in values.worksheets]
        sheets = {t: _cells(values[t], formulas[t]) for t in _wanted(titles, name)}
    full = [t for t, (grid, _) in sheets.items() if any(is_numeric(c) for row in grid for c in row)]
    if len(full) > 1:
        listed = ", ".join(map(quoted, full))
        raise InputError(f"several sheets hold numbers ({listed}); choose one with --sheet")
    if not full:
        raise InputError("no sheet holds numbers" if name is None else "that sheet has no numbers")
    grid, results = sheets[full[0]]
    sheet = Sheet(grid, (f"sheet {quoted(full[0])}",) * (len(titles) > 1))
    uncalculated = b"fullCalcOnLoad" in _member(archive, "xl/workbook.xml")
    if results and uncalculated and all(cell.number == 0 for cell in results):
        doubt = (
            f"every formula has the saved result 0, as in {results[0].place}, which may be only a "
            "placeholder; open the file in a spreadsheet, recalculate it and save it"
        )
        sheet = evolve(sheet, doubts=(doubt,))
    return _as_shown(sheet, list(_elements(archive, full[0])))


def _wanted(titles: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return titles
    if sheet in titles:
        return [sheet]
    if sheet in (numbers := [str(i + 1) for i in range(len(titles))]):
        return [titles[numbers.index(sheet)]]
    raise InputError(f"there is no sheet {quoted(sheet)}; {suggestion(sheet, titles)}")


def _cells(values: Any, formulas: Any) -> tuple[Grid, list[Cell]]:
    """All the cells, and those that formulas fill."""
    from openpyxl.utils.cell import range_boundaries

    grid: Grid = []
    values.reset_dimensions()  # the size that a sheet declares is often wrong
    formulas.reset_dimensions()
    seen, computed = 0, list[tuple[int, int]]()
    for r, (row, written) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        if (seen := seen + len(row) + 1) > limits.CELLS:
            raise InputError(f"the sheet has over {limits.CELLS:,} cells")
        grid.append([_cell(r, c, cell.value) for c, cell in enumerate(row, 1)])
        for c, (cell, formula) in enumerate(zip(row, written, strict=True), 1):
            if formula.data_type == "f" and (cell.value is not None or cell.data_type != "str"):
                ref = getattr(formula.value, "ref", None)  # an array formula fills a range
                computed += _places(range_boundaries(ref)) if ref else [(r, c)]
    for r, c in computed:
        if not _at(grid, r, c).text:
            grid[r - 1][c - 1] = Cell(r, c, UNSAVED)
    return grid, [grid[r - 1][c - 1] for r, c in computed]


def _places(bounds: Any) -> list[tuple[int, int]]:
    left, top, right, bottom = bounds
    if (right - left + 1) * (bottom - top + 1) > limits.CELLS // 20:
        return [(top, left)]
    return list(product(range(top, bottom + 1), range(left, right + 1)))


def _at(grid: Grid, r: int, c: int) -> Cell:
    """The grid grows to hold that cell."""
    grid += [[] for _ in range(len(grid), r)]
    grid[r - 1] += [Cell(r, column + 1, "") for column in range(len(grid[r - 1]), c)]
    return grid[r - 1][c - 1]


def _cell(row: int, column: int, value: object) -> Cell:
    from openpyxl.utils.escape import unescape

    if isinstance(value, float):
        # Excel keeps 15 significant digits; what it stores beyond them is binary noise.
        return Cell(row, column, text := f"{value:.15g}", exact(text))
    if isinstance(value, int) and not isinstance(value, bool):
        return Cell(row, column, str(value), exact(value))
    return Cell(row, column, "" if value is None else tidy(unescape(str(value))))


def _elements(archive: zipfile.ZipFile, title: str) -> Iterator[ElementTree.Element]:
    """What says how a sheet is shown. In its read-only mode, openpyxl passes over that."""
    book, links = (
        _member(archive, f"xl/{path}") for path in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    if not (book and links):
        return
    ids = {
        e.get("name"): e.get(_RELATIONS)
        for e in ElementTree.fromstring(book).iterfind(".//{*}sheet")
    }
    targets = {e.get("Id"): e.get("Target", "") for e in ElementTree.fromstring(links)}
    path = posixpath.normpath(posixpath.join("/xl", targets[ids[title]])).lstrip("/")
    for _, element in ElementTree.iterparse(archive.open(path)):
        if element.tag.endswith("}mergeCell") or element.get("hidden") in ("1", "true"):
            yield element
        del element[:]


def _as_shown(sheet: Sheet, elements: list[ElementTree.Element]) -> Sheet:
    """A merged number stands for each of its cells, and a merged header reaches down."""
    from openpyxl.utils.cell import range_boundaries

    grid, hidden, spread = [list(row) for row in sheet.rows], set[tuple[str, int]](), False
    for element in elements:
        if element.tag.endswith("}row"):
            hidden.add(("row", int(element.get("r", 0))))
        elif element.tag.endswith("}col"):
            first, last = (int(element.get(end, 0)) for end in ("min", "max"))
            hidden |= {("column", c) for c in range(first, min(last, 16_384) + 1)}
        elif ref := element.get("ref"):
            (top, left), *rest = _places(range_boundaries(ref))
            cell, own_row = _at(grid, top, left), filled(grid[top - 1])
            for r, c in rest if cell.text and len(own_row) > 1 else ():
                if is_numeric(cell) or c == left:
                    _at(grid, r, c)
                    grid[r - 1][c - 1], spread = (
                        evolve(cell, row=r, column=c),
                        spread or is_numeric(cell),
                    )
    notes = (*sheet.notes, *["a merged number stands for each of its cells"] * spread)
    return evolve(sheet, rows=grid, notes=notes, hidden=frozenset(hidden))
