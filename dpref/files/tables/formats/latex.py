"""The cells of the one table of numbers in a LaTeX document or fragment."""

import re
from collections import deque
from collections.abc import Iterator
from itertools import islice, takewhile
from typing import TypeAlias

from attrs import frozen

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, has_digit, tidy
from dpref.files.tables.formats import latex_macros as macros
from dpref.files.tables.formats.latex_text import (
    Tokens,
    next_token,
    take_argument,
    take_arguments,
    tokens_of,
    typeset,
)
from dpref.files.tables.formats.spans import Span, spanned_sheet
from dpref.files.tables.formats.styled_text import running_text, styled_cell
from dpref.files.tables.records import Messages, Sheet, joined, note, prose, skipped, warning

Row: TypeAlias = list[list[str]]  # the tokens of each cell

# Each environment that makes a table, with its arguments. The last describes the columns.
_ENVIRONMENTS = {
    **dict.fromkeys(("tabular", "array", "longtable", "supertabular", "tabu"), "[{"),
    **dict.fromkeys(("tblr", "longtblr"), "[{"),
    **dict.fromkeys(("tabular*", "tabularx", "tabulary", "xltabular"), "{[{"),
    **{f"{kind}matrix": "" for kind in ("", "p", "b", "B", "v", "V", "small")},
    **{f"{kind}matrix*": "[" for kind in ("", "p", "b", "B", "v", "V")},
}
_BEGINNINGS = {f"\\begin{{{name}}}": arguments for name, arguments in _ENVIRONMENTS.items()}
_ROW_ENDS = ("\\\\", "\\tabularnewline", "\\cr")
_PAGE_PARTS = ("\\endfirsthead", "\\endhead", "\\endfoot", "\\endlastfoot")  # of a longtable
_LENGTH = r"-?[\d.]+\s*(pt|ex|em|mm|cm|in|bp|\\\w+)"


@frozen
class _Table:
    """The tokens within a table's environment."""

    columns: list[str]
    body: list[str]


def is_latex(text: str) -> bool:
    """Whether it has a table's environment, or else a row with & and \\\\."""
    environments = re.findall(r"\\begin\s*\{([\w*]+)\}", text)
    if not _ENVIRONMENTS.keys().isdisjoint(environments):
        return True
    row_end = re.compile(r"\\\\\s*(\\hline|\[.{1,9}\])?\s*(%.*)?$")
    lines = text[:10_000].split("\n")
    return any("&" in line and (row_end.search(line) or line.count("\\\\") > 1) for line in lines)


def read_latex(text: str) -> Sheet:
    """The rows are numbered from the table's first."""
    tokens, on_comments = _without_comments(text)
    table, outside = _table_and_rest(tokens)
    body, captions = _without_captions(table.body)
    rows, on_pages = _rows(body)
    messages = [note("a LaTeX table"), *captions, *_around(outside), on_comments, on_pages]
    messages.append(_on_columns(table.columns))
    cells, spans = [], []
    for row, sources in enumerate(rows, 1):
        column = 1
        for source in sources:
            cell, span, on_cell = _cell(row, column, source)
            cells.append(cell)
            messages.append(on_cell)
            if len(span.rows) * len(span.columns) > 1:
                spans.append(span)
            column = span.columns.stop
    return spanned_sheet(cells, spans, joined(messages))


def _without_comments(text: str) -> tuple[Tokens, Messages]:
    """As in TeX, a comment takes the end of its line with it."""
    source, kept, comments, warnings = tokens_of(text), deque[str](), [], []
    while source:
        token = source.popleft()
        if token in ("\\iffalse", "\\begin{comment}"):
            comments.append(_switched_off(source))
        elif token.startswith("%"):
            if kept and kept[-1].isdigit() and re.search(r"&|\\\\", token):
                warnings.append(
                    f"in LaTeX, % starts a comment, so {quoted(token)} was skipped; "
                    "if a percent sign is meant, write \\%"
                )
            comments.append(token)
            if source and source[0].count("\n") == 1:
                source.popleft()
        else:
            kept.append(token)
    messages = [skipped("the comment", comment) for comment in comments if has_digit(comment)]
    return kept, joined([*messages, warning(*warnings)])


def _switched_off(source: Tokens) -> str:
    """Remove what follows \\iffalse or \\begin{comment}. After an \\else, the \\fi is unknown."""
    inside = []
    while source and source[0] not in ("\\fi", "\\else", "\\end{comment}"):
        inside.append(source.popleft())
    if source:
        source.popleft()
    return "".join(inside)


def _table_and_rest(tokens: Tokens) -> tuple[_Table, list[str]]:
    """The table with numbers, and the tokens outside it. With no environment, all is table."""
    beginnings = _BEGINNINGS.keys() & tokens or _around_first_cell(tokens)
    tables, outside = [], list[str]()
    while tokens:
        token = tokens.popleft()
        if token not in beginnings:
            outside.append(token)
            continue
        table = _environment(token, tokens)
        if len(re.findall(r"\d+", "".join(table.body))) > 1:
            tables.append(table)
            outside.append("\n\n")
        else:
            outside += ["\n\n", *table.body, "\n\n"]
    if len(tables) > 1:
        raise InputError(
            f"the LaTeX has {len(tables)} tables or matrices of numbers, the second of which "
            f"starts {quoted(tidy(''.join(tables[1].body)))}; keep only the table of incomes"
        )
    if not tables:
        return _Table([], [token for token in outside if not token.startswith("\\end{")]), []
    return tables[0], outside


def _around_first_cell(tokens: Tokens) -> set[str]:
    """The beginning of the innermost environment that is open at the first &, if any is."""
    beginnings = []
    for token in takewhile(lambda token: token != "&", tokens):
        if token.startswith("\\begin{"):
            beginnings.append(token)
        elif token.startswith("\\end{"):
            del beginnings[-1:]
    return set(beginnings[-1:])


def _environment(beginning: str, tokens: Tokens) -> _Table:
    """Remove an environment's arguments and its body, up to its end or that of the text."""
    columns = []
    for bracket in _BEGINNINGS.get(beginning, "[{["):
        if next_token(tokens) == bracket:
            columns = take_argument(tokens, bracket)
    end = beginning.replace("begin", "end", 1)
    body, depth = [], 1
    while tokens:
        token = tokens.popleft()
        depth += {beginning: 1, end: -1}.get(token, 0)
        if depth == 0:
            break
        body.append(token)
    return _Table(columns, body)


def _without_captions(tokens: list[str]) -> tuple[list[str], list[Messages]]:
    source, kept, captions = deque(tokens), [], []
    while source:
        token = source.popleft()
        if token == "\\caption":
            _, caption = take_arguments(source, "[{")
            captions.append(prose("caption", _running_text(caption)))
        else:
            kept.append(token)
    return kept, captions


def _around(tokens: list[str]) -> Iterator[Messages]:
    """The captions outside the table, and each paragraph there that holds a number."""
    rest, captions = _without_captions(tokens)
    yield from captions
    for paragraph in re.split(r"\n\s*\n", "".join(rest)):
        text = _running_text(list(tokens_of(paragraph)))
        if has_digit(text):
            yield prose("text", text)


def _running_text(tokens: list[str]) -> str:
    """The words of a caption or a paragraph. Here an unknown macro does no harm, and is dropped."""
    source, kept = deque(tokens), []
    while source:
        token = source.popleft()
        if token in macros.SETTINGS:
            take_arguments(source, macros.SETTINGS[token])
        elif token.startswith("\\begin{"):
            take_argument(source, "[")
        elif not token.startswith("\\end{"):
            kept.append(token)
    text = typeset(tokens_of(re.sub(rf"(?<=[{{=]){_LENGTH}", "", "".join(kept))))
    words = " ".join([running_text(text.pieces), *text.footnotes])
    return re.sub(r"\\[a-zA-Z]+", " ", words)


def _on_columns(columns: list[str]) -> Messages:
    """A warning if the columns' description adds to the cells, as r@{.}l does, or hides any."""
    for inserted in re.finditer(r"[@!<>]\s*\{", "".join(columns)):
        rest = tokens_of(inserted.string[inserted.end() - 1 :])
        argument = take_argument(rest)
        text = typeset(argument)
        if text.unknown or re.search(r"[\d.,%-]", running_text(text.pieces)):
            written = inserted[0] + "".join(argument) + "}"
            return warning(
                f"{quoted(written)} in the description of the columns may change or hide numbers, "
                "and dpref does not follow it; write each number whole in its own cell"
            )
    if re.search(r"^[^{}]*H|H[^{}]*$", "".join(columns)):
        return warning("the column type H may hide a column, which was read; if so, remove it")
    return Messages()


def _rows(body: list[str]) -> tuple[list[Row], Messages]:
    """The rows, less the heads and feet that a longtable repeats on each page."""
    rows: list[Row] = []
    messages, part, has_head = [], list[str](), False
    for token in body:
        if token not in _PAGE_PARTS:
            part.append(token)
            continue
        if token in ("\\endfirsthead", "\\endhead") and not has_head:
            rows += _cut(part)
            has_head = True
        elif has_digit(_running_text(part)):
            messages.append(skipped("the head or foot of a page", _running_text(part)))
        part = []
    return rows + _cut(part), joined(messages)


def _cut(body: list[str]) -> list[Row]:
    """Cut at each & and \\\\ that is not within braces or an inner environment."""
    tokens, depth = deque(body), 0
    rows: list[Row] = [[[]]]
    while tokens:
        token = tokens.popleft()
        if depth == 0 and token == "&":
            rows[-1].append([])
        elif depth == 0 and token in _ROW_ENDS:
            _drop_row_spacing(tokens)
            rows.append([[]])
        else:
            rows[-1][-1].append(token)
            if token == "{" or token.startswith("\\begin{"):
                depth += 1
            elif token == "}" or token.startswith("\\end{"):
                depth = max(0, depth - 1)
    if depth:
        raise InputError(f"row {len(rows)}: a LaTeX brace or \\begin there is never closed")
    return rows


def _drop_row_spacing(tokens: Tokens) -> None:
    """Remove the * and the [2pt] that may follow the end of a row."""
    if tokens and tokens[0] == "*":
        tokens.popleft()
    if re.match(rf"\s*\[\s*({_LENGTH}|-?\\\w+)\s*\]", "".join(islice(tokens, 20))):
        take_argument(tokens, "[")


def _cell(row: int, column: int, source: list[str]) -> tuple[Cell, Span, Messages]:
    """The cell, what it spans, and what must be said of it."""
    place = f"row {row}, column {column}"
    source, width = _without_span(source, "\\multicolumn", "{{", place)
    source, height = _without_span(source, "\\multirow", "[{[{[", place)
    text = typeset(source)
    cell, on_styles = styled_cell(row, column, text.pieces)
    messages = [on_styles, *(prose("note", footnote) for footnote in text.footnotes)]
    for macro in text.unknown:
        unknown = f"{place}: dpref does not know the LaTeX macro {macro[:40]}"
        messages.append(warning(f"{unknown}; replace it with plain text"))
    rows = range(row, row + height) if height > 0 else range(max(1, row + height + 1), row + 1)
    return cell, Span((row, column), rows, range(column, column + width)), joined(messages)


def _without_span(
    source: list[str], macro: str, brackets: str, place: str
) -> tuple[list[str], int]:
    """The tokens less a \\multicolumn or a \\multirow, and how many lines that spans."""
    if macro not in source:
        return source, 1
    start = source.index(macro)
    rest = deque(source[start + 1 :])
    arguments = take_arguments(rest, brackets)
    count = "".join(arguments[brackets.index("{")]).strip()
    upwards = "-?" if macro == "\\multirow" else ""
    if not re.fullmatch(upwards + "[1-9][0-9]{0,3}", count):
        raise InputError(f"{place}: {macro} needs a whole number of cells, not {quoted(count)}")
    return [*source[:start], *rest], int(count)
