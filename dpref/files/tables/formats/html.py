"""The tables of an HTML page, or of any text that has some."""

import re
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import groupby, product

from dpref import limits
from dpref.errors import InputError
from dpref.files.tables.cells import has_digit, tidy
from dpref.files.tables.formats import css
from dpref.files.tables.formats.candidates import Candidate, cut_out, line_at
from dpref.files.tables.formats.html_parsing import COMMENT, SECTIONS, Element, parse_html
from dpref.files.tables.formats.html_text import (
    html_cell,
    is_table_of_numbers,
    pieces_of,
    style_within,
)
from dpref.files.tables.formats.markdown import has_a_header
from dpref.files.tables.formats.spans import Address, Span, spanned_sheet
from dpref.files.tables.formats.styled_text import Style, running_text
from dpref.files.tables.records import Messages, Sheet, joined, note, prose, skipped, warning


def html_tables(text: str) -> tuple[list[Candidate], str]:
    """The tables, among them each table of numbers within another, and the rest of the text."""
    page, rules = parse_html(text), list(css.rules_in(text))
    outermost = [
        table
        for table in page.having("table")
        if _sections(table) and not _only_frames_markdown(table)
    ]
    nested = [each for table in outermost for each in list(table.elements())[1:]]
    candidates = [
        Candidate(
            "HTML table", line_at(text, table.start), _text(table), partial(_read, table, rules)
        )
        for table in [*outermost, *filter(is_table_of_numbers, nested)]
    ]
    rest = cut_out(text, [(table.start, table.end) for table in outermost])
    scripts = re.finditer(r"(?is)<(script|style)\b.*?(</\1\s*>|\Z)", rest)
    return candidates, cut_out(rest, [script.span() for script in scripts])


def _only_frames_markdown(table: Element) -> bool:
    """Whether it only lays out the page, as when a Markdown table stands beside a picture."""
    return has_a_header(table.text) and not is_table_of_numbers(table)


def _text(element: Element) -> str:
    return tidy(running_text(pieces_of(element, "plain", ())))


def _read(table: Element, rules: Sequence[css.Rule]) -> Sheet:
    """The sheet, with the rows numbered as a browser shows them, from the table's first."""
    cells, spans, messages = [], [], [note("an HTML table"), *_around_cells(table)]
    for source, style, span in _placed(table, rules):
        cell, on_cell = html_cell(*span.origin, source, style, rules)
        cells.append(cell)
        spans.append(span)
        messages.append(on_cell)
    if any(_may_be_restyled(element, rules) for element in table.elements()):
        messages.append(
            warning(
                "the page's style may hide or change some cells, and dpref does not follow it; "
                "to be sure, paste the table into a spreadsheet, and save that as CSV"
            )
        )
    return spanned_sheet(cells, spans, joined(messages))


def _may_be_restyled(element: Element, rules: Sequence[css.Rule]) -> bool:
    if element.tag in ("col", "colgroup"):
        return css.style_of(element, rules) == "hidden"
    return any(not rule.is_followed and rule.names <= css.names_of(element) for rule in rules)


def _around_cells(table: Element) -> Iterator[Messages]:
    """The caption, and whatever else holds a number but is in none of the table's cells."""
    for element in table.elements():
        if element.tag == "caption" and element.text.strip():
            yield prose("caption", _text(element))
        elif element.tag in (COMMENT, "template") and has_digit(element.text):
            yield skipped("the comment", re.sub(r"<[^<>]*>", " ", element.text))
    stray = " ".join(_outside_cells(table))
    if has_digit(stray):
        yield prose("text", stray)


def _outside_cells(element: Element) -> Iterator[str]:
    for child in element.children:
        if isinstance(child, str):
            yield child
        elif child.tag in ("tr", *SECTIONS):
            yield from _outside_cells(child)
        elif child.tag not in ("td", "th", "caption", "script", "style", "template", COMMENT):
            yield child.text


def _sections(table: Element) -> list[Element]:
    """The groups of rows, in the order in which they are shown. Bare rows make a <tbody>."""
    sections = []
    for is_bare, run in groupby(table.having("tr", *SECTIONS), lambda part: part.tag == "tr"):
        parts = list(run)
        sections += [Element("tbody", {}, 0, 0, [*parts])] if is_bare else parts
    order = {"thead": 0, "tbody": 1, "tfoot": 2}
    return sorted(sections, key=lambda section: order[section.tag])


def _placed(table: Element, rules: Sequence[css.Rule]) -> Iterator[tuple[Element, Style, Span]]:
    """Each cell with its row's style, in the first place that no earlier cell spans."""
    taken, last = set[Address](), 0
    for section in _sections(table):
        rows = section.having("tr")
        first, last = last + 1, last + len(rows)  # a rowspan ends with its section
        for row, source in enumerate(rows, first):
            style = style_within(source, style_within(section, "plain", rules), rules)
            column = 1
            for cell in source.having("td", "th"):
                while (row, column) in taken:
                    column += 1
                height = _span_of(cell, "rowspan") or last  # 0 means all the rest
                columns = range(column, column + (_span_of(cell, "colspan") or 1))
                span = Span((row, column), range(row, min(row + height, last + 1)), columns)
                taken.update(product(span.rows, span.columns))
                if len(taken) > limits.CELLS:
                    raise InputError(f"the table has over {limits.CELLS:,} cells")
                yield cell, style, span


def _span_of(cell: Element, name: str) -> int:
    """A colspan or a rowspan. As in a browser, its leading digits count, and 1,000 is the most."""
    digits = re.match(r"\s*\+?0*([0-9]{1,4})", cell.attributes.get(name, ""))
    return min(int(digits[1]), 1000) if digits else 1
