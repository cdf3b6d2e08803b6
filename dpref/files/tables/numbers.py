"""Numbers as people type them in a table's cells, and how to tell them from words."""

import re
from collections.abc import Iterable
from fractions import Fraction
from functools import cache, lru_cache
from unicodedata import category, normalize

from attrs import frozen

from dpref import limits
from dpref.errors import InputError, quoted
from dpref.exact import exact, total
from dpref.files.tables.cells import CUT_OUT, Cell, Grid, tidy

MARKS = {"point": ".", "comma": ","}
UNSAVED = "=?"  # stands for a formula whose result the workbook does not hold

_TO_ASCII = {ord(dash): "-" for dash in "−–—‒‐‑―"} | {ord("’"): "'", ord("⁄"): "/"}
_TO_ASCII |= {wide: chr(wide - 0xFEE0) for wide in range(0xFF01, 0xFF5F)}  # full-width forms
_TENS = [10**places for places in range(31)]

# A plain number has one reading, whichever the decimal mark is, so it has not three decimals.
_PLAIN = re.compile(r"(-?[0-9]{1,30})(?:([.,])([0-9]{1,2}|[0-9]{4,30}))?")
_PLAIN_WITH_POINT = r"-?[0-9]{1,30}+(?:\.(?:[0-9]{4,30}+|[0-9]{1,2}+))?+"
_PLAIN_ROW = re.compile(rf"(?:{_PLAIN_WITH_POINT}\0)*+")
_ERROR = re.compile(r"#(?:[^\s#]+[!?]|N/?[ADV]|Н/Д|##+)|Err:\d+")
_CURRENCY = re.compile(r"(?i)(?:US|R)?\$|руб\.?|р\.|грн\.?|zł|kr\.?|USD|EUR|GBP|RUB|CHF")
_DATE = r"\d{4}-\d\d-\d\d|\d\d?[./]\d\d?[./]\d{4}$|\d\d?:\d\d:\d\d"
_MISSING = r"(?i)(np\.|numpy\.)?nan|<?n/?a>?|none|null|-?inf"
_FRACTION = re.compile(r"(?:([0-9]+) )?([0-9]+ ?/ ?0*[1-9][0-9]*)")
_ORDINAL = re.compile(r"[0-9]+(st|nd|rd|th|-[а-я]+)")
_ASIAN_ORDINAL = re.compile(r"[0-9]+\s*([^\x00-\x7f]+)")


def _decimal_pattern(mark: str, other: str) -> re.Pattern[str]:
    """A number with this decimal mark, as its whole part, its decimals and its exponent."""
    thousands = "|".join(rf"[1-9][0-9]{{0,2}}(?:{sign}[0-9]{{3}})+" for sign in (other, " ", "'"))
    lakhs = rf"[1-9][0-9]?(?:{other}[0-9]{{2}})+{other}[0-9]{{3}}"
    starts_with_a_digit = rf"(?=(?:{mark})?[0-9])"
    return re.compile(
        rf"{starts_with_a_digit}({thousands}|{lakhs}|[0-9]*)(?:{mark}([0-9]*))?([eE][-+]?[0-9]+)?"
    )


_DECIMALS = {"point": _decimal_pattern(r"\.", ","), "comma": _decimal_pattern(",", r"\.")}


def cell_of(row: int, column: int, text: str) -> Cell:
    """The cell that holds this text.

    >>> cell_of(1, 1, " 8,5 ").number
    Fraction(17, 2)
    """
    if text.isascii() and text.isdigit() and len(text) < len(_TENS):
        return Cell(row, column, text, Fraction(int(text)))
    text = _on_one_line(text)
    plain = _PLAIN.fullmatch(text)
    if not plain:
        return Cell(row, column, text)
    whole, sign, decimals = plain.groups("")
    number = Fraction(int(whole + decimals), _TENS[len(decimals)])
    return Cell(row, column, text, number, sign)


def _on_one_line(text: str) -> str:
    """The text, tidied. A 95 above a 331 keeps a sign between them, lest they be read as 95 331."""
    joined = tidy(text)
    if "\n" in text and looks_numeric(joined):
        lines = list(filter(None, map(tidy, text.split("\n"))))
        if sum(map(is_value, lines)) > 1:
            return " ↵ ".join(lines)
    return joined


def grid_of(rows: Iterable[tuple[int, list[str]]]) -> Grid:
    """The cells of some rows, each given as its number and its texts.

    Nearly every row of a large table holds only plain numbers, so a row is first tried as a whole.
    """
    whole_number = cache(lambda text: Fraction(int(text)))
    grid = []
    for row, texts in rows:
        joined, placed = "\0".join(texts) + "\0", enumerate(texts, 1)
        if not _PLAIN_ROW.fullmatch(joined):
            grid.append([cell_of(row, column, text) for column, text in placed])
        elif "." in joined:
            grid.append(_decimal_cells(row, texts))
        else:
            grid.append([Cell(row, column, text, whole_number(text)) for column, text in placed])
    return grid


def _decimal_cells(row: int, texts: list[str]) -> list[Cell]:
    """What `cell_of` gives for plain numbers with a decimal point, but sooner."""
    return [
        Cell(row, column, text, Fraction(int(whole + decimals), _TENS[len(decimals)]), point)
        for column, text in enumerate(texts, 1)
        for whole, point, decimals in [text.partition(".")]
    ]


@frozen
class _Spelling:
    """The ways to read a text as a number."""

    divisor: int  # -1 for a minus sign, 100 for a percent sign, or both
    terms: dict[str, tuple[str, ...]]  # under each decimal mark that fits, the numbers to add up


@lru_cache(4096)
def _spelling(text: str) -> _Spelling:
    """How the text can be read. If it is no number, no decimal mark fits."""
    if len(text) > 2 * limits.INPUT_DIGITS or not any(map(str.isnumeric, text)):
        return _Spelling(1, {})
    if not (text.isascii() and text.replace(".", "").isdigit()):
        spelt = re.sub(" ?([¼-¾⅐-⅞])", lambda sign: " " + normalize("NFKC", sign[1]), text)
        text = _without_currency(spelt)
    divisor, text = _without_signs(text)
    fraction = _FRACTION.fullmatch(text)
    if fraction:
        return _Spelling(divisor, dict.fromkeys(MARKS, fraction.groups("0")))
    terms: dict[str, tuple[str, ...]] = {}
    for mark, pattern in _DECIMALS.items():
        match = pattern.fullmatch(text)
        if match:
            whole, decimals, exponent = match.groups("")
            terms[mark] = (f"{re.sub('[^0-9]', '', whole)}.{decimals}{exponent}",)
    return _Spelling(divisor, terms)


def _without_signs(text: str) -> tuple[int, str]:
    """What the signs around a number divide it by, and the text between them."""
    divisor = 1
    if text.startswith("(") and text.endswith(")"):  # accountants' minus
        divisor, text = -1, text[1:-1].strip()
    elif text.startswith("-"):
        divisor, text = -1, text[1:].strip()
    elif text.startswith("+"):
        text = text[1:].strip()
    if text.endswith("%"):
        divisor, text = 100 * divisor, text[:-1].strip()
    return divisor, text


def _without_currency(text: str) -> str:
    text = _CURRENCY.sub("", text.translate(_TO_ASCII))
    return "".join(sign for sign in text if category(sign) != "Sc").strip()


def looks_numeric(text: str) -> bool:
    """Whether a tidy text is a number under some decimal mark."""
    return bool(_PLAIN.fullmatch(text) or _spelling(text).terms)


def is_absent(text: str) -> bool:
    """Whether it is a blank or a dash, which mean "not allowed"."""
    return not text.translate(_TO_ASCII).strip("- ")


def is_missing(text: str) -> bool:
    """Whether it is how a program writes that it has no number, as NaN is."""
    return bool(re.fullmatch(_MISSING, text))


def _is_accounting_dash(text: str) -> bool:
    """Whether it is a dash with a currency sign, which is how Excel's Accounting format shows 0."""
    return not is_absent(text) and _without_currency(text) == "-"


def is_value(text: str) -> bool:
    """Whether it is a number, a blank or a dash."""
    text = tidy(text)
    return looks_numeric(text) or is_absent(text) or _is_accounting_dash(text)


def is_data(texts: list[str]) -> bool:
    """Whether a row could be a label or an amount followed by incomes, allowing for a typo."""
    incomes = texts[1:]
    mostly_values = 2 * sum(map(is_value, incomes)) >= len(incomes)
    return mostly_values and any(looks_numeric(tidy(text)) for text in incomes)


def numbers_if_mostly(text: str) -> int:
    """How many of a text's words are numbers, if most are and it is no sum; and otherwise 0."""
    words = [word for word in re.findall(r"[^\s,;|&\[\]{}]+", text) if word.strip("-:")]
    count = sum(map(looks_numeric, words))
    is_a_sum = "+" in words and "=" in words
    return count if 2 * count > len(words) and not is_a_sum else 0


def is_numeric(cell: Cell) -> bool:
    """Whether the cell is a number under some decimal mark."""
    return cell.number is not None or looks_numeric(cell.text)


def is_error(cell: Cell) -> bool:
    """Whether it is what a spreadsheet shows for a formula that failed, such as #REF! or #N/A."""
    return cell.text == UNSAVED or bool(_ERROR.fullmatch(cell.text))


def error_in(cell: Cell) -> str:
    """What to tell the user about a cell for which `is_error` holds."""
    if cell.text == UNSAVED:
        return "this formula has no saved result; open the file in a spreadsheet, and save it"
    return f"{quoted(cell.text)} is a spreadsheet's error; correct the formula there"


def is_ordinal(text: str) -> bool:
    """Whether it is a name such as 1st, 2-й or 3号."""
    asian = _ASIAN_ORDINAL.fullmatch(text)
    if asian:
        return all("\u3040" <= sign <= "\ud7af" for sign in asian[1])
    return bool(_ORDINAL.fullmatch(text))


def is_words(cell: Cell) -> bool:
    """Whether the text is meant as text, and is not a mistyped number such as 1O."""
    if cell.number is not None or is_error(cell):
        return False
    letters = sum(map(str.isalpha, cell.text))
    wordy = letters > 2 or not cell.text[:1].isdigit() or is_ordinal(cell.text)
    return letters > 0 and wordy and not is_numeric(cell)


def evident_marks(rows: Grid, unusual: Iterable[Cell]) -> set[str]:
    """The decimal marks that the table shows it uses: 8,5 has one reading, unlike 1,234.

    `unusual` are those of its cells that have no `number`.
    """
    signs = {cell.sign for row in rows for cell in row}
    marks = {mark for mark, sign in MARKS.items() if sign in signs}
    for cell in unusual:
        fitting = _spelling(cell.text).terms
        if len(fitting) == 1:
            marks.update(fitting)
    return marks


def is_ambiguous(cell: Cell) -> bool:
    """Whether the cell's value depends on the decimal mark."""
    return cell.number is None and len(set(_spelling(cell.text).terms.values())) > 1


def number_in(cell: Cell, mark: str | None) -> Fraction:
    """The cell's number, where `mark` is the decimal mark if that is known."""
    if cell.number is not None and (mark is None or cell.sign in ("", MARKS[mark])):
        return cell.number
    spelling = _spelling(cell.text)
    if not spelling.terms:
        raise InputError(_why_no_number(cell))
    if mark is None and is_ambiguous(cell):
        raise InputError(
            f"{quoted(cell.text)} may have a decimal mark or a thousands separator; "
            "say which with --decimal point or --decimal comma"
        )
    if mark is not None and mark not in spelling.terms:
        raise InputError(f"{quoted(cell.text)} is not a number with a decimal {mark}")
    terms = spelling.terms[mark or min(spelling.terms)]
    if spelling.divisor == 1 and len(terms) == 1:
        return exact(terms[0])
    return total(map(exact, terms)) / spelling.divisor


def _why_no_number(cell: Cell) -> str:
    if is_error(cell):
        return error_in(cell)
    if _is_accounting_dash(cell.text):
        return f"{quoted(cell.text)} may mean 0 or not allowed; write 0, or a bare dash"
    if CUT_OUT in cell.text:
        return "this cell holds another table; write its number as plain text"
    if re.match(_DATE, cell.text):
        return f"{quoted(cell.text)} is a date or a time, not a number; type the number again"
    if is_missing(cell.text):
        return f"{quoted(cell.text)} is not a number; if that amount is not allowed, write a dash"
    return f"{quoted(cell.text)} is not a number"
