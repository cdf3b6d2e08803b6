"""Open an Excel workbook, which needs the extra `xlsx`, and choose the sheet with the table."""

import io
import zipfile
from itertools import chain

from attrs import evolve

from dpref import limits
from dpref.errors import DprefError, InputError, quoted, suggestion
from dpref.files.tables.numbers import is_numeric
from dpref.files.tables.records import Sheet, note, warning

_WAY_OUT = "which dpref does not read; save it as CSV or as an ordinary Excel workbook (xlsx)"
_OTHER_ARCHIVES = {
    "content.xml": "an OpenDocument file",
    "word/document.xml": "a Word document",
    "xl/workbook.bin": "a binary Excel workbook (xlsb)",
    "Index/Document.iwa": "a Numbers file",
}


def read_workbook(data: bytes, name: str | None) -> Sheet:
    """The named sheet, or the only one with numbers."""
    if not data.startswith(b"PK"):
        kind = "a PDF file" if data.startswith(b"%PDF") else "an old (xls) or encrypted Excel file"
        raise InputError(f"this is {kind}, {_WAY_OUT}")
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            _check(archive)
            return _chosen(archive, name)
    except DprefError:
        raise
    except Exception as error:  # a damaged archive or its XML may raise an error of any type
        raise InputError(f"this is not a readable xlsx workbook: {quoted(str(error))}") from None


def _check(archive: zipfile.ZipFile) -> None:
    """Refuse an archive that is too large, or that is another kind of document."""
    if sum(member.file_size for member in archive.infolist()) > limits.UNPACKED_BYTES:
        raise InputError(f"the workbook unpacks to over {limits.UNPACKED_BYTES // 10**6} MB")
    members = archive.namelist()
    for member, kind in _OTHER_ARCHIVES.items():
        if member in members:
            raise InputError(f"this is {kind}, {_WAY_OUT}")
    if "xl/workbook.xml" in members and b"purl.oclc.org/ooxml" in archive.read("xl/workbook.xml"):
        raise InputError(f"this is a Strict Open XML workbook, {_WAY_OUT}")


def _chosen(archive: zipfile.ZipFile, name: str | None) -> Sheet:
    try:
        from dpref.files.tables.formats.workbook_parts import workbook_in
        from dpref.files.tables.formats.worksheet import read_worksheet
    except ImportError:
        raise DprefError(
            'reading xlsx needs openpyxl: run pip install openpyxl, or pip install ".[xlsx]" '
            "in dpref's folder"
        ) from None
    book = workbook_in(archive)
    sheets = {title: read_worksheet(book, title) for title in _wanted(list(book.paths), name)}
    full = [title for title, sheet in sheets.items() if any(map(is_numeric, chain(*sheet.rows)))]
    if len(full) > 1:
        listed = ", ".join(map(quoted, full))
        raise InputError(f"several sheets hold numbers ({listed}); choose one with --sheet")
    if not full:
        raise InputError("no sheet holds numbers" if name is None else "that sheet has no numbers")
    title = full[0]
    messages = sheets[title].messages
    if len(book.paths) > 1:
        messages = note(f"sheet {quoted(title)}") + messages
    if name is None and title in book.hidden_sheets:
        messages += warning(
            f"the only sheet with numbers, {quoted(title)}, is hidden; "
            "if it is the right one, name it with --sheet"
        )
    return evolve(sheets[title], messages=messages)


def _wanted(titles: list[str], sheet: str | None) -> list[str]:
    """The titles that --sheet allows, by name or by number from 1."""
    if sheet is None:
        return titles
    if sheet in titles:
        return [sheet]
    by_number = {str(number): title for number, title in enumerate(titles, 1)}
    if sheet in by_number:
        return [by_number[sheet]]
    raise InputError(f"there is no sheet {quoted(sheet)}; {suggestion(sheet, titles)}")
