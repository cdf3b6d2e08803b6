"""The cells of an Excel workbook's sheet, by openpyxl (the extra `xlsx`)."""

import io
import warnings
import zipfile
from contextlib import closing
from typing import Any

from dpref import limits
from dpref.errors import DprefError, InputError, quoted, suggestion
from dpref.exact import exact
from dpref.files.tables.cells import Cell, is_numeric, tidy
from dpref.files.tables.delimited import Grid


def sheet_cells(data: bytes, sheet: str | None) -> tuple[Grid, list[str]]:
    """The cells of the named sheet, or of the only one with numbers; and a note of which it was."""
    try:
        from openpyxl import load_workbook
    except ImportError:
        raise DprefError(
            'reading xlsx needs openpyxl: run pip install openpyxl, or pip install ".[xlsx]" '
            "in dpref's folder"
        ) from None
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            unpacked = sum(member.file_size for member in archive.infolist())
        if unpacked > limits.UNPACKED_BYTES:
            raise InputError(f"the workbook unpacks to over {limits.UNPACKED_BYTES // 10**6} MB")
        with (
            warnings.catch_warnings(action="ignore"),
            closing(load_workbook(io.BytesIO(data), read_only=True, data_only=True)) as values,
            closing(load_workbook(io.BytesIO(data), read_only=True)) as formulas,
        ):
            titles = [page.title for page in values.worksheets]
            grids = {t: _grid(values[t], formulas[t]) for t in _wanted(titles, sheet)}
    except DprefError:
        raise
    except Exception as error:  # openpyxl documents no error type for a damaged file
        raise InputError(f"this is not a readable xlsx workbook: {quoted(str(error))}") from None
    filled = [t for t, grid in grids.items() if any(is_numeric(c) for row in grid for c in row)]
    if len(filled) > 1:
        listed = ", ".join(map(quoted, filled))
        raise InputError(f"several sheets hold numbers ({listed}); choose one with --sheet")
    if not filled:
        raise InputError("no sheet holds numbers" if sheet is None else "that sheet has no numbers")
    return grids[filled[0]], [f"sheet {quoted(filled[0])}"] if len(titles) > 1 else []


def _wanted(titles: list[str], sheet: str | None) -> list[str]:
    if sheet is None:
        return titles
    if sheet in titles:
        return [sheet]
    if sheet in (numbers := [str(i + 1) for i in range(len(titles))]):
        return [titles[numbers.index(sheet)]]
    raise InputError(f"there is no sheet {quoted(sheet)}; {suggestion(sheet, titles)}")


def _grid(values: Any, formulas: Any) -> Grid:
    grid: Grid = []
    values.reset_dimensions()  # the size that a sheet declares is often wrong
    formulas.reset_dimensions()
    seen = 0
    for r, (row, written) in enumerate(zip(values.rows, formulas.rows, strict=True), 1):
        if (seen := seen + len(row) + 1) > limits.CELLS:
            raise InputError(f"the sheet has over {limits.CELLS:,} cells")
        grid.append(
            [_cell(r, c, *pair) for c, pair in enumerate(zip(row, written, strict=True), 1)]
        )
    return grid


def _cell(row: int, column: int, cell: Any, written: Any) -> Cell:
    value = cell.value
    if value is None and written.data_type == "f" and cell.data_type != "str":
        return Cell(row, column, f"{written.value} (a formula with no saved result)")
    if isinstance(value, float):
        # Excel keeps 15 significant digits; what it stores beyond them is binary noise.
        return Cell(row, column, text := f"{value:.15g}", exact(text))
    if isinstance(value, int) and not isinstance(value, bool):
        return Cell(row, column, str(value), exact(value))
    return Cell(row, column, "" if value is None else tidy(str(value)))
