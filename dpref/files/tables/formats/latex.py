"""The tables and matrices of a LaTeX document, or of any text that has some."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import product

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, TextRows, blank, has_digit
from dpref.files.tables.formats.candidates import Candidate, blanked, cut_out, line_at
from dpref.files.tables.formats.latex_text import GROUP, OPTIONAL, typeset, unknown_macros
from dpref.files.tables.formats.spans import Span, spanned_sheet
from dpref.files.tables.formats.styled_text import running_text, styled_cell
from dpref.files.tables.records import Messages, Sheet, joined, note, prose, skipped, warning

_TABLE = r"\\begin\s*\{((super|xl)?tabular[*xy]?|array|longtable|tabu|(long)?tblr|\w*matrix\*?)\}"
_COMMENT = re.compile(
    r"\\[\\%]|(?P<comment>%[^\n]*(\n[ \t]*)?|\\iffalse.*?(\\fi\b|\\else\b|\Z)|<!--.*?-->"
    r"|\\begin\{comment\}.*?(\\end\{comment\}|\Z))",
    re.DOTALL,
)
_ROW_END = (
    r"(\\\\|\\tabularnewline\b|\\cr\b)\*?"
    r"(\s*\[\s*-?([\d.]+\s*(pt|ex|em|mm|cm|in|bp)|[\d.]*\s*\\\w+)\s*\])?"
)
_NESTING = {"{": 1, "\\begin": 1, "}": -1, "\\end": -1}
_NOTE = rf"\\(?:caption|(?:table)?footnote(?:text)?)\*?{OPTIONAL}\s*({GROUP})"
# A number that a macro which wraps a cell's text takes for a setting, if an argument is left out.
_SWALLOWED = r"\\(?:SetCell|multi\w+|\w+box)\b[^\\]*\{\s*(-?[\d.,]+)\s*\}\s*$"
# In the description of the columns: text added to a number, as by r@{.}l, a hidden column, or a
# span that is placed by a letter.
_CHANGES_CELLS = (
    r"[@!<>]\s*\{([\s${]|\\[, ])*([\d.,-]|\\%)|\\setbox|lrbox|^(\[.\])?\{[^{}]*H|H[^{}]*\}$"
    r"|cell(\{[^{}]*\})?\{[^{}]*[a-zA-Z][^=]*=\s*\{[^{}]*\b[rc]\s*="
)


def latex_tables(text: str) -> tuple[list[Candidate], str]:
    """The environments that have cells, and the rest of the text."""
    extents = list(_environments(blanked(_COMMENT, text)))
    candidates = [
        Candidate("LaTeX table", line_at(text, a), text[a:b], partial(read_latex, text[a:b]))
        for a, b in extents
    ]
    return candidates, cut_out(text, extents)


def has_latex_rows(text: str) -> bool:
    """Whether the text has a row with & and \\\\, as when only a table's body was copied."""
    row_end = re.compile(r"\\\\\s*(\\hline|\[.{1,9}\])?\s*$")
    lines = blanked(_COMMENT, text[:10_000]).split("\n")
    return any("&" in line and (row_end.search(line) or line.count("\\\\") > 1) for line in lines)


def _environments(code: str) -> Iterator[tuple[int, int]]:
    """The extent of each outermost table, and of any other environment that has its own cells."""
    done = 0
    for begin in re.finditer(r"(?<![`\"'])\\begin\s*\{([\w*]+)\}", code):
        if begin.start() < done:
            continue
        end = _end_of(begin)
        body = code[begin.end() : end]
        has_cells = re.search(r"(?<!\\)&", body.partition("\\begin")[0])
        if re.match(_TABLE, begin[0]) or (has_cells and not re.search(_TABLE, body)):
            yield begin.start(), end
            done = end


def _end_of(begin: re.Match[str]) -> int:
    """Where the environment ends, or else where the text does."""
    depth = 0
    either = re.compile(rf"\\(begin|end)\s*\{{{re.escape(begin[1])}\}}")
    for match in either.finditer(begin.string, begin.start()):
        depth += 1 if match[1] == "begin" else -1
        if depth == 0:
            return match.end()
    return len(begin.string)


def read_latex(source: str) -> Sheet:
    """The sheet of one environment or of bare rows, which are numbered from the first."""
    code = _COMMENT.sub(lambda match: "" if match["comment"] else match[0], source)
    settings, body = _settings_and_body(code)
    messages = [note("a LaTeX table"), *_on_comments(source)]
    messages += [prose("note", running_text(typeset(text))) for text in re.findall(_NOTE, body)]
    body, repeats = _without_repeats(re.sub(_NOTE, "", body))
    messages += [skipped("the head or foot of a page", text) for text in repeats if has_digit(text)]
    if re.search(_CHANGES_CELLS, settings):
        messages.append(
            warning(
                f"the description of the columns, {quoted(settings)}, may change or hide "
                "numbers, and dpref does not follow it; write each number whole in its own cell"
            )
        )
    cells, spans = [], list(_declared_spans(settings))
    for row, texts in enumerate(_rows(body), 1):
        column = 1
        for text in texts:
            cell, span, on_cell = _cell(row, column, text)
            cells.append(cell)
            spans.append(span)
            messages.append(on_cell)
            column = span.columns.stop if "\\multicolumn" in text else column + 1
    return spanned_sheet(cells, spans, joined(messages))


def _on_comments(source: str) -> Iterator[Messages]:
    for match in _COMMENT.finditer(source):
        comment = match["comment"] or ""
        if has_digit(comment):
            yield skipped("the comment", re.sub(r"\\(iffalse|fi)\b|\\\w+\{comment\}", "", comment))
        if source[: match.start()][-1:].isdigit() and re.match(r"%.*(&|\\\\)", comment):
            yield warning(
                f"in LaTeX, % starts a comment, so {quoted(comment.strip())} was skipped; "
                "if a percent sign is meant, write \\%"
            )


def _settings_and_body(code: str) -> tuple[str, str]:
    """The arguments of an environment, such as the description of its columns, and its rows."""
    begin = re.match(r"\\begin\s*\{([\w*]+)\}", code)
    if not begin:
        return "", re.sub(r"\\end\{\w+\}\s*$", "", code)
    arguments = OPTIONAL if "matrix" in begin[1] else rf"{OPTIONAL}(?:\s*{GROUP})?"
    if re.search(r"tabular[*xy]|xltabular", begin[1]):
        arguments = rf"\s*{GROUP}{arguments}"  # the width comes first
    elif not re.match(_TABLE, begin[0]):
        arguments += OPTIONAL
    rest = re.sub(rf"\\end\s*\{{{re.escape(begin[1])}\}}$", "", code[begin.end() :])
    settings = re.match(arguments, rest)
    return (settings[0], rest[settings.end() :]) if settings else ("", rest)


def _without_repeats(body: str) -> tuple[str, list[str]]:
    """The rows, and the text of the heads and feet that a longtable repeats on each page."""
    *parts, rows = re.split(r"\\end(?:firsthead|head|foot|lastfoot)\b", body)
    if re.search(r"\\end(first)?head\b", body):
        rows = f"{parts.pop(0)}{rows}"
    return rows, [running_text(typeset(part)) for part in parts]


def _rows(body: str) -> TextRows:
    """The rows, cut at each & and \\\\ that is not within braces or an inner environment."""
    rows, depth = [[""]], 0
    for match in re.finditer(rf"(?P<end>{_ROW_END})|\\(?:begin|end)\b|[\w ]+|\\?[\s\S]", body):
        token = match[0]
        depth = max(0, depth + _NESTING.get(token, 0))
        if depth == 0 and token == "&":
            rows[-1].append("")
        elif depth == 0 and match["end"]:
            rows.append([""])
        else:
            rows[-1][-1] += token
    if depth:
        raise InputError(f"row {len(rows)}: a LaTeX brace or \\begin there is never closed")
    return rows


def _cell(row: int, column: int, source: str) -> tuple[Cell, Span, Messages]:
    """The cell, what it spans, and what must be said of it."""
    unshown = "".join(re.findall(_SWALLOWED, source))
    cell, messages = styled_cell(row, column, typeset(source), unshown)
    is_a_phantom = cell.marking == "hidden" and has_digit(cell.text)  # which prints nothing
    if is_a_phantom:
        cause = f"{cell.place}: {quoted(cell.text)} is a phantom"
        cell, messages = blank(cell), messages + warning(f"{cause}, and was read as blank")
    for macro in unknown_macros(cell.text):
        cause = f"{cell.place}: dpref does not know the LaTeX macro {macro[:40]}"
        messages += warning(f"{cause}; replace it with plain text")
    options = re.search(r"\\SetCell\s*\[([^\]]*)\]", source)
    if options:
        return cell, _span_by_options(row, column, options[1]), messages
    width = _count(source, "multicolumn", "", cell)
    height = _count(source, "multirow", "-?", cell)
    rows = range(row, row + height) if height > 0 else range(max(1, row + height + 1), row + 1)
    return cell, Span((row, column), rows, range(column, column + width)), messages


def _count(source: str, macro: str, sign: str, cell: Cell) -> int:
    """How many lines the cell's \\multicolumn or \\multirow spans."""
    argument = re.search(rf"\\{macro}(?![a-z])\s*(?:\[.\])?\s*(\{{[^{{}}]*|.?)", source)
    count = argument[1].strip("{ ") if argument else "1"
    if not re.fullmatch(sign + "[1-9][0-9]{0,3}", count):
        raise InputError(f"{cell.place}: \\{macro} needs a whole number, not {quoted(count)}")
    return int(count)


def _declared_spans(settings: str) -> Iterator[Span]:
    """The spans that a tblr declares before its rows, as in cell{2}{3} = {c=2}{c}."""
    declaration = r"cell\{([-\d, ]{1,40})\}\{([-\d, ]{1,40})\}\s*=\s*\{([^{}]*)\}"
    for rows, columns, options in re.findall(declaration, settings):
        for row, column in product(_indices(rows), _indices(columns)):
            yield _span_by_options(row, column, options)


def _indices(text: str) -> list[int]:
    """The numbers that a list such as 1,3-5 stands for. No range goes beyond 99."""
    ranges = re.findall(r"(\d+)(?:-(\d\d?))?", text)
    return sorted({n for first, last in ranges for n in range(int(first), int(last or first) + 1)})


def _span_by_options(row: int, column: int, options: str) -> Span:
    """The span of a cell in a tblr, whose options are like r=2, c=3."""
    sizes = {key: int(size) for key, size in re.findall(r"\b([rc])\s*=\s*(\d{1,4})", options)}
    rows, columns = range(row, row + sizes.get("r", 1)), range(column, column + sizes.get("c", 1))
    return Span((row, column), rows, columns)
