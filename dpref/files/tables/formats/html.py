"""The cells of the one table of numbers in an HTML page or fragment."""

import re
from collections.abc import Iterator
from itertools import groupby, product

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.files.tables.cells import has_digit, tidy
from dpref.files.tables.formats import css
from dpref.files.tables.formats.html_parsing import (
    HtmlCell,
    HtmlRow,
    HtmlTable,
    Page,
    parse_html,
    span_of,
)
from dpref.files.tables.formats.spans import Address, Span, spanned_sheet
from dpref.files.tables.formats.styled_text import Piece, running_text, styled_cell
from dpref.files.tables.numbers import looks_numeric
from dpref.files.tables.records import Messages, Sheet, joined, note, prose, skipped, warning

_WAY_OUT = "paste the table into a spreadsheet, and save that as CSV"


def is_html(text: str) -> bool:
    """Whether it is a page, or any text with a table's cells outside its comments."""
    shown = re.sub(r"(?s)<!--.*?(-->|\Z)", "", text)
    is_page = shown.lstrip().startswith("<") and re.search(r"(?i)<(table|html|workbook)\b", shown)
    return bool(is_page or re.search(r"(?i)<t[dh][\s>]", shown))


def read_html(text: str) -> Sheet:
    """The rows are numbered as a browser shows them, from the table's first."""
    page = parse_html(text)
    table = _table_of_numbers(page)
    cells, spans = [], []
    messages = [note("an HTML table"), *_around(page, table), *_on_style_sheet(page, table)]
    for source, span in _placed(table):
        cell, on_styles = styled_cell(*span.origin, _pieces(source, table, span.origin[1]))
        cells.append(cell)
        messages.append(on_styles)
        messages += [_unknown_tag(cell.place, tag) for tag in source.unknown_tags]
        if len(span.rows) * len(span.columns) > 1:
            spans.append(span)
    return spanned_sheet(cells, spans, joined(messages))


def _unknown_tag(place: str, tag: str) -> Messages:
    return warning(
        f"{place}: dpref does not know the HTML tag {quoted(f'<{tag}>')}, and read only the "
        "text around it and in it; replace it with plain text"
    )


def _table_of_numbers(page: Page) -> HtmlTable:
    """Other tables may lay out the page, or state one fact such as the budget."""
    full = [table for table in page.tables if _count_of_numbers(table) > 1]
    full = full or [table for table in page.tables if has_digit(" ".join(_texts(table)))]
    if not full:
        raise InputError(f"this is HTML or XML with no table of numbers in it; {_WAY_OUT}")
    if len(full) > 1:
        raise InputError(
            f"the HTML has several tables of numbers, on lines {full[0].line} and {full[1].line}; "
            "keep only the table of incomes"
        )
    return full[0]


def _texts(table: HtmlTable) -> list[str]:
    return [tidy(running_text(cell.pieces)) for row in table.rows for cell in row.cells]


def _count_of_numbers(table: HtmlTable) -> int:
    return sum(map(looks_numeric, _texts(table)))


def _around(page: Page, table: HtmlTable) -> Iterator[Messages]:
    """The caption, and whatever else holds a number but is in none of the table's cells."""
    caption = running_text(table.caption)
    if caption.strip():
        yield prose("caption", caption)
    texts = [running_text(table.outside_cells), *re.split(r"\n\s*\n", running_text(page.text))]
    for other in page.tables:
        if other is not table:
            texts.append(
                " ".join([running_text(other.caption + other.outside_cells), *_texts(other)])
            )
    for text in filter(has_digit, texts):
        yield prose("text", text)
    for comment in filter(has_digit, table.comments):
        yield skipped("the comment", comment)


def _on_style_sheet(page: Page, table: HtmlTable) -> Iterator[Messages]:
    for selector in page.style_sheet.unknown_selectors:
        if css.may_apply(selector, table.tags, table.names):
            yield warning(
                f"the page's style for {quoted(selector)} may hide or change some cells, and "
                f"dpref does not follow it; to be sure, {_WAY_OUT}"
            )


def _placed(table: HtmlTable) -> Iterator[tuple[HtmlCell, Span]]:
    """Each cell takes the first place in its row that no earlier cell spans."""
    taken: set[Address] = set()
    for row, source, section_end in _numbered(table.rows):
        column = 1
        for cell in source.cells:
            while (row, column) in taken:
                column += 1
            height = span_of(cell.attributes, "rowspan") or section_end  # 0 means all the rest
            width = span_of(cell.attributes, "colspan") or 1
            rows = range(row, min(row + height, section_end + 1))
            span = Span((row, column), rows, range(column, column + width))
            taken.update(product(span.rows, span.columns))
            if len(taken) > limits.CELLS:
                raise InputError(f"the table has over {limits.CELLS:,} cells")
            yield cell, span


def _numbered(rows: list[HtmlRow]) -> Iterator[tuple[int, HtmlRow, int]]:
    """Each row between its number and that of its section's last. A <tfoot> is shown last."""
    order = {"thead": 0, "tfoot": 2}
    shown = sorted(rows, key=lambda row: order.get(row.section, 1))
    for _, numbered in groupby(enumerate(shown, 1), key=lambda pair: pair[1].section_number):
        section = list(numbered)
        for number, row in section:
            yield number, row, section[-1][0]


def _pieces(cell: HtmlCell, table: HtmlTable, column: int) -> list[Piece]:
    """The cell's text, which a <col> may hide."""
    if table.column_styles[column - 1 : column] != ["hidden"]:
        return cell.pieces
    return [Piece(piece.text, "hidden") for piece in cell.pieces]
