"""Numbers as people type them in a table's cells."""

import re
import unicodedata
from collections.abc import Collection, Iterable
from fractions import Fraction
from functools import cache, lru_cache
from typing import TypeAlias

from attrs import define, frozen

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.exact import exact

MARKS = {"point": ".", "comma": ","}
_MARK_NAMES = {sign: name for name, sign in MARKS.items()}
_DASHES: dict[int, str | int] = {} | str.maketrans(
    dict.fromkeys("−–—‒‐‑―", "-") | {"’": "'", "⁄": "/"}
)
_DASHES |= {wide: wide - 0xFEE0 for wide in range(0xFF01, 0xFF5F)}  # full-width digits and signs
UNSAVED = "=?"  # stands for a formula whose result the workbook does not hold
_ERROR = re.compile(r"#(?:[^\s#]+[!?]|N/?[ADV]|Н/Д|##+)|Err:\d+")
# A number that has one reading, whichever the decimal mark is. Nearly every cell is such.
_PLAIN = re.compile(r"(-?[0-9]{1,30})(?:([.,])([0-9]{1,2}|[0-9]{4,30}))?")
_ORDINAL = re.compile(r"[0-9]+(st|nd|rd|th|-[а-я]+|\s*[\u3040-\ud7af]+)")
_INVISIBLE = re.compile("[\u200b\u200e\u200f\u2060\ufeff]")
_CURRENCY = re.compile(r"(?i)(?:US|R)?\$|руб\.?|р\.|грн\.?|zł|kr\.?|USD|EUR|GBP|RUB|CHF")
_FRACTION = re.compile(r"(?:([0-9]+) )?([0-9]+ ?/ ?0*[1-9][0-9]*)")


def _pattern(mark: str, other: str) -> re.Pattern[str]:
    groups = "|".join(rf"[1-9][0-9]{{0,2}}(?:{s}[0-9]{{3}})+" for s in (other, " ", "'"))
    lakhs = rf"[1-9][0-9]?(?:{other}[0-9]{{2}})+{other}[0-9]{{3}}"
    number = rf"(?=(?:{mark})?[0-9])({groups}|{lakhs}|[0-9]*)(?:{mark}([0-9]*))?([eE][-+]?[0-9]+)?"
    return re.compile(number)


_PATTERNS = {"point": _pattern(r"\.", ","), "comma": _pattern(",", r"\.")}


@define  # which is not frozen, since that would double the time to make one
class Cell:
    """A cell and its place in the file, counted from 1. Where its `number` is beyond doubt it is
    given, with the decimal `mark` that it shows."""

    row: int
    column: int
    text: str
    number: Fraction | None = None
    mark: str | None = None

    @property
    def place(self) -> str:
        return f"row {self.row}, column {self.column}"


Grid: TypeAlias = list[list[Cell]]


@frozen
class Sheet:
    """The cells of a file, with what was assumed and what is doubtful so far."""

    rows: Grid
    notes: tuple[str, ...] = ()
    doubts: tuple[str, ...] = ()
    delimiter: str | None = None
    size: tuple[int, int] | None = None  # the two numbers of a first line that gives the size
    hidden: frozenset[tuple[str, int]] = frozenset()  # ("row", 3), ("column", 5)...


def grid_of(rows: Iterable[tuple[int, Iterable[str]]]) -> Grid:
    """From the number of each row's line, and its texts."""

    @cache
    def content(text: str) -> tuple[str, Fraction | None, str | None]:
        if not (plain := _PLAIN.fullmatch(text) or _PLAIN.fullmatch(text := tidy(text))):
            return text, None, None
        whole, mark, part = plain.groups("")
        return text, Fraction(int(whole + part), 10 ** len(part)), _MARK_NAMES.get(mark)

    return [[Cell(r, c, *content(text)) for c, text in enumerate(texts, 1)] for r, texts in rows]


def filled(row: Iterable[Cell]) -> list[Cell]:
    return [cell for cell in row if cell.text]


def turned(rows: Grid) -> Grid:
    return [list(column) for column in zip(*rows, strict=True)]


def tidy(text: str) -> str:
    """Text with every run of white space as one space, and none at its ends."""
    return " ".join(_INVISIBLE.sub("", text).split())


def is_absent(text: str) -> bool:
    """A blank or a dash: not allowed."""
    return not text.translate(_DASHES).strip("- ")


def _is_accounting_dash(text: str) -> bool:
    """A dash with a currency sign, which is how Excel's Accounting format shows 0."""
    return not is_absent(text) and _without_currency(text) == "-"


def _without_currency(text: str) -> str:
    text = _CURRENCY.sub("", text.translate(_DASHES))
    return "".join(c for c in text if unicodedata.category(c) != "Sc").strip()


@lru_cache(4096)
def _spellings(text: str) -> tuple[int, dict[str, tuple[str, ...]]]:
    """What to divide by, and under each decimal mark that fits, the plain numbers to add up."""
    if len(text) > 2 * limits.INPUT_DIGITS:
        return 1, {}
    divisor = 1
    if not (text.isascii() and text.replace(".", "").isdigit()):
        text = _without_currency(re.sub("[¼-¾⅐-⅞]", _spelt_out, text))
    if text.startswith("(") and text.endswith(")"):  # accountants' minus
        divisor, text = -1, text[1:-1].strip()
    elif text.startswith(("-", "+")):
        divisor, text = (-1 if text[0] == "-" else 1), text[1:].strip()
    if text.endswith("%"):
        divisor, text = 100 * divisor, text[:-1].strip()
    if fraction := _FRACTION.fullmatch(text):
        return divisor, dict.fromkeys(MARKS, (fraction[1] or "0", fraction[2]))
    matches = {name: pattern.fullmatch(text) for name, pattern in _PATTERNS.items()}
    return divisor, {
        name: (f"{re.sub('[^0-9]', '', m[1])}.{m[2] or ''}{m[3] or ''}",)
        for name, m in matches.items()
        if m
    }


def _spelt_out(vulgar: re.Match[str]) -> str:
    gap = "" if vulgar.string[: vulgar.start()].endswith(" ") else " "
    return gap + unicodedata.normalize("NFKC", vulgar[0])


def looks_numeric(text: str) -> bool:
    return bool(_PLAIN.fullmatch(text) or _spellings(text)[1])


def is_error(cell: Cell) -> bool:
    """What a spreadsheet shows for a formula that failed, such as #REF! or #N/A."""
    return cell.text == UNSAVED or bool(_ERROR.fullmatch(cell.text))


def trouble_in(cell: Cell) -> str:
    if cell.text == UNSAVED:
        return "this formula has no saved result; open the file in a spreadsheet, and save it"
    return f"{quoted(cell.text)} is a spreadsheet's error; mend the formula there"


def is_words(cell: Cell) -> bool:
    """Text that is meant as text, and is not a mistyped number such as 1O."""
    if cell.number is not None or is_error(cell):
        return False
    letters = sum(map(str.isalpha, cell.text))
    wordy = letters > 2 or not cell.text[:1].isdigit() or bool(_ORDINAL.fullmatch(cell.text))
    return letters > 0 and wordy and not is_numeric(cell)


def is_value(text: str) -> bool:
    """A number, a blank or a dash."""
    text = tidy(text)
    return looks_numeric(text) or is_absent(text) or _is_accounting_dash(text)


def is_data(texts: list[str]) -> bool:
    """Whether a row could be a label or an amount followed by incomes, allowing for a typo."""
    values = sum(map(is_value, texts[1:]))
    return 2 * values >= len(texts) - 1 and any(looks_numeric(tidy(t)) for t in texts[1:])


def is_numeric(cell: Cell) -> bool:
    return cell.number is not None or looks_numeric(cell.text)


def evident_marks(cells: Collection[Cell]) -> set[str]:
    """The decimal marks that the table shows it uses: 8,5 has one reading, unlike 1,234."""
    readings = (_spellings(cell.text)[1] for cell in cells if cell.number is None)
    plain = {cell.mark for cell in cells if cell.mark}
    return plain | {mark for fitting in readings if len(fitting) == 1 for mark in fitting}


def is_twofold(cell: Cell) -> bool:
    """Whether the cell's value depends on the decimal mark."""
    return cell.number is None and len(set(_spellings(cell.text)[1].values())) > 1


def number_in(cell: Cell, mark: str | None) -> Fraction:
    """The cell's number, where `mark` is the decimal mark if that is known."""
    if cell.number is not None and (mark is None or cell.mark in (None, mark)):
        return cell.number
    if is_error(cell):
        raise InputError(trouble_in(cell))
    divisor, spellings = _spellings(cell.text)
    if not spellings and _is_accounting_dash(cell.text):
        raise InputError(f"{quoted(cell.text)} may mean 0 or not allowed; write 0, or a bare dash")
    if not spellings:
        raise InputError(f"{quoted(cell.text)} is not a number")
    if mark is None and is_twofold(cell):
        raise InputError(
            f"{quoted(cell.text)} may have a decimal mark or a thousands separator; "
            "say which with --decimal point or --decimal comma"
        )
    if mark is not None and mark not in spellings:
        raise InputError(f"{quoted(cell.text)} is not a number with a decimal {mark}")
    first, *more = map(exact, spellings[mark or next(iter(spellings))])
    return first if divisor == 1 and not more else sum(more, first) / divisor
