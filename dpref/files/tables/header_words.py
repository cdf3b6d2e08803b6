"""What the words of a header say. They add weight to what the numbers show, and no more.

The patterns are kept as text, so that a table pays for compiling only those that it needs.
"""

import re
from collections.abc import Sequence
from itertools import pairwise

from dpref.files.tables.cells import Cell, filled
from dpref.files.tables.numbers import is_value

_UNIT = r"( ?[,(\[].*)?:?"
# These name the amounts so surely that one out of its place is refused.
_AMOUNTS = (
    r"(amounts?|funds|budget|invest(ments?|ition(en)?|issements?)|betrag|montant"
    r"|(объ[её]м |выделенные |капитальные )?(средства?|(капитало)?вложени[яй]|инвестици[ий]))"
)
_HINTS = (
    r"^([xхξu]_?[ijk]?|qty|units?)(\W|$)|amount|funds\b|budget|[ck]apita[lł]|money|resource"
    r"|alloc|spend|quantit|workers|crews|machines|invest|invers|inwest|mittel|betrag|montant"
    r"|importe|nakład|средств|вложен|инвест|капитал|ресурс|объ[её]м|деньги|колич|кол-во|кошт"
    r"|обсяг|投资|投資|资金|資金|金额|金額|台数|数量|투자"
)
_WEIGHT = (
    r"(?<![^\W_])(weights?|wt|wgt|mass[ae]?|sizes?|volumen?|costs?|kosten|gewichte?|poids|pes[oi]s?"
    r"|waga|веса?|масса|объ[её]м|вага|маса|затраты)(?![^\W\d_])|重量|体积|重さ|무게"
)
_LOAD = r"\b(load|capacity|tonnes?|tons?|kg|w|t|кг|т|грузоподъ[её]мность)\b"
_TOTALS = r"((grand )?total[se]?|sum(me|a)?|somme|(ins)?gesamt|razem|итого?|всего|сумма)"
_SUMMARIES = (
    r"\b(max|min)(im\w+)?\b|\b(best|worst|highest|lowest|largest|optim\w+|mean|median|average|avg"
    r"|(sub)?totals?|sum|mittelwert|durchschnitt|moyenne|promedio|макс|мин|итого?|всего)\b"
    r"|максим|миним|лучш|наибол|наимен|средн|最大|最小|平均|合计|合計|总计"
)
_WORKING = r"[FZBW][\d_{}*^k]+(\(.*\))?|[xх]\S*\*.*"
_TIMING = r"\b(time|runtime|[mµn]s|sec(onds)?|время|мс|сек)\b"
_NUMBERING = r"(№|n[or]\.?)( ?п/?п)?|index|row"
_PERHAPS_NUMBERING = r"#|id|l\.?p\.?|n[°º]|номер|序号|编号|番号|번호"
_NOTES = r"[#*]|(notes?|sources?|примечани[ея]|источник)\b"
_COMMENT_SIGN = r"#|//|/\*|%|--|<!--"
_LETTER_Y = ("y", "у")  # Latin and Cyrillic


def naming_amounts(header: Sequence[Cell]) -> list[Cell]:
    """The cells that surely name amounts. An x does, unless a y shows that both are enterprises."""
    has_y = any(cell.text in _LETTER_Y for cell in header)

    def names_amounts(cell: Cell) -> bool:
        if re.fullmatch("[xхξ]" + _UNIT, cell.text):
            return not has_y
        return bool(re.fullmatch(_AMOUNTS + _UNIT, cell.text.lower()))

    return list(filter(names_amounts, header))


def hints_at_amounts(cell: Cell, others: Sequence[Cell] = ()) -> bool:
    """Whether it does, and no other header does too, as "Investment A" and "Investment B" would."""
    texts = [other.text.lower() for other in others]
    alike = any(re.search(_HINTS, text) or text in _LETTER_Y for text in texts)
    return bool(re.search(_HINTS, cell.text.lower())) and not alike


def hints_at_weight(cell: Cell) -> bool:
    """Whether the header has a word for what an item uses up: its weight, its size or its cost."""
    return bool(re.search(_WEIGHT, cell.text.lower()))


def hints_at_a_load(cell: Cell, others: Sequence[Cell]) -> bool:
    """Whether this header, unlike those beside it, may stand over the weights of a cargo."""

    def speaks_of_load(header: Cell) -> bool:
        return hints_at_weight(header) or bool(re.match(_LOAD, header.text.lower()))

    return speaks_of_load(cell) and not all(map(speaks_of_load, others))


def names_a_total(cell: Cell) -> bool:
    """Whether the header is a word for a total, and nothing else but a unit."""
    return bool(re.fullmatch(_TOTALS + _UNIT, cell.text.lower()))


def hints_at_a_summary(cell: Cell) -> bool:
    """Whether the header has a word for a total, a best, a worst or a mean."""
    return names_a_total(cell) or bool(re.search(_SUMMARIES, cell.text.lower()))


def hints_at_a_timing(cell: Cell) -> bool:
    """Whether the header has a word for the time that a program takes."""
    return bool(re.search(_TIMING, cell.text.lower()))


def hints_at_working(cell: Cell) -> bool:
    """Whether the header is one that a worked solution has, such as F2(x) or x*."""
    return bool(re.fullmatch(_WORKING, cell.text))


def names_a_count(cell: Cell) -> bool:
    """Whether the header surely stands over the numbers of the rows."""
    return bool(re.fullmatch(_NUMBERING, cell.text.lower()))


def hints_at_a_count(cell: Cell) -> bool:
    """Whether the header may stand over the numbers of the rows."""
    return names_a_count(cell) or bool(re.fullmatch(_PERHAPS_NUMBERING, cell.text.lower()))


def names_an_index(cell: Cell) -> bool:
    """Whether it is what pandas or R put over their index column, which may be nothing."""
    return bool(re.fullmatch(r"Unnamed: \d+|\.\.\.\d+|", cell.text))


def starts_a_note(cell: Cell) -> bool:
    """Whether the text begins as a note below a table does."""
    return bool(re.match(_NOTES, cell.text.lower()))


def starts_a_comment(cell: Cell) -> bool:
    """Whether the text begins as a comment does in some language."""
    return bool(re.match(_COMMENT_SIGN, cell.text))


def is_a_series(names: Sequence[Cell]) -> bool:
    """Whether they differ in one character, which counts up: A, B, C or f1(x), f2(x)."""

    def follows(a: str, b: str) -> bool:
        steps = [ord(y) - ord(x) for x, y in zip(a, b, strict=False) if x != y]
        return len(a) == len(b) and steps == [1]

    return len(names) > 1 and all(follows(a.text, b.text) for a, b in pairwise(names[:3]))


def is_units(row: Sequence[Cell], above: Sequence[Cell]) -> bool:
    """Whether a row repeats one word, such as kEUR, below a different name in every column."""
    units = [cell.text for cell in filled(row[1:])]
    names = [cell.text for cell in filled(above[1:])]
    alike = len(set(units)) == 1 and not is_value(units[0])
    return alike and len(set(names)) == len(names) == len(units) > 1
