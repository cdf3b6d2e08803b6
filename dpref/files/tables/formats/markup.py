"""Tables in HTML, in LaTeX, and as programs print arrays."""

import html
import re

from dpref.errors import InputError


def rows_of(text: str) -> tuple[str, list[list[str]]] | None:
    """The name of the form and the texts of its cells, if it is one of these."""
    if re.search(r"(?i)<(table|html|workbook)\b", text[:100_000]) and text.lstrip().startswith("<"):
        return "an HTML table", _html(text)
    if re.search(
        r"\\begin\{(tabular|array|longtable|\w?matrix)|&.*\\\\\s*(\\hline)?\s*\n", text[:10_000]
    ):
        return "a LaTeX table", _latex(text)
    if start := re.match(r"\s*([\w. \[\]]{1,40}=)?[\s\w.]{0,20}\(?[\[{(]\s*(?=[\[{(])", text):
        return "a printed array", _array(text[start.end() :])
    if re.match(r"\s*\[,1\]", text):
        return "a printed array", [
            re.sub(r"\[\d*,\d*\]", "", line).split() for line in text.split("\n")
        ]
    return None


def _refused(form: str) -> InputError:
    return InputError(f"this is {form}; paste it into a spreadsheet, and save that as CSV")


def _html(text: str) -> list[list[str]]:
    tables = re.split(r"(?i)<table\b", text)
    if len(tables) != 2 or re.search(r"(?i)(col|row)span=\W?([2-9]|1\d)|<sup|ss:Index", tables[1]):
        raise _refused("HTML or XML that is not one plain table")
    rows = re.split(r"(?i)<tr\b", re.split(r"(?i)</table", tables[1])[0])[1:]
    cells = (re.split(r"(?i)<t[dh]\b[^<>]*>", row)[1:] for row in rows)
    return [[html.unescape(re.sub(r"<[^<>]*>", " ", cell)) for cell in row] for row in cells]


def _latex(text: str) -> list[list[str]]:
    if re.search(r"\\multi(row|column)", text) or len(re.findall(r"\\begin\{tabular", text)) > 1:
        raise _refused("LaTeX that is not one plain table")
    text = re.sub(
        r"(?m)(?<!\\)%.*|^\s*\\(begin|end|caption|label|centering).*|\\(\w+rule|hline|cline\{[^{}]*\})",
        "",
        text,
    )

    def plain(cell: str) -> str:
        return re.sub(r"\\(text|math)\w*|[{}$]|\\(?=[%&_#])", "", cell.replace("\\,", " "))

    return [[*map(plain, re.split(r"(?<!\\)&", row))] for row in text.split("\\\\")]


def _array(text: str) -> list[list[str]]:
    if "..." in text:
        raise InputError("this printed array is cut short by '...'; save all of it as CSV")
    rows = re.findall(r"""[\[{(]((?:"[^"]*"|'[^']*'|[^][{}()"'])*+)[\]})]""", text)
    cells = (re.findall(r""""([^"]*)"|'([^']*)'|([^\s,]+)""", row) for row in rows)
    return [
        ["" if bare in ("None", "null") else a + b + bare for a, b, bare in row] for row in cells
    ]
