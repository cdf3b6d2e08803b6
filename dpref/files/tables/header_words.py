"""What the words of a header say. They add weight to what the numbers show, and no more."""

import re
from collections.abc import Sequence
from itertools import pairwise

from dpref.files.tables.cells import Cell, is_value

_UNIT = r"( ?[,(\[].*)?:?"
# These name the amounts so surely that one out of its place is refused.
_AMOUNTS = re.compile(
    r"(?i)(amounts?|funds|budget|invest(ments?|ition(en)?|issements?)|betrag|montant"
    r"|(объ[её]м |выделенные |капитальные )?(средства?|(капитало)?вложени[яй]|инвестици[ий]))"
    + _UNIT
)
_VARIABLE = re.compile(rf"[xхξ]{_UNIT}")
_HINTS = re.compile(
    r"(?i)^([xхξu]_?[ijk]?|qty|units?)(\W|$)|amount|funds\b|budget|[ck]apita[lł]|money|resource|alloc|spend"
    r"|quantit|workers|crews|machines|invest|invers|inwest|mittel|betrag|montant|importe|nakład"
    r"|средств|вложен|инвест|капитал|ресурс|объ[её]м|деньги|колич|кол-во|кошт|обсяг"
    r"|投资|投資|资金|資金|金额|金額|台数|数量|투자"
)
_TOTALS = re.compile(
    rf"(?i)((grand )?total[se]?|sum(me|a)?|somme|(ins)?gesamt|razem|итого?|всего|сумма){_UNIT}"
)
_NUMBERING = re.compile(r"(?i)(№|n[or]\.?)( ?п/?п)?|index|row")
_ALSO_NUMBERING = re.compile(r"(?i)#|id|l\.?p\.?|n[°º]|номер|序号|编号|番号|번호")
PANDAS = re.compile(r"Unnamed: \d+|\.\.\.\d+|")  # an index column's header, in pandas or R
NOTE = re.compile(r"(?i)[#*]|(notes?|sources?|примечани[ея]|источник)\b")
CAPTION = re.compile(
    r"(?i)(tab(le|elle|la|leau|ela)?|sheet|page|variant|problem|task|example|exercise|aufgabe"
    r"|табл\w*|лист|вариант|задача|пример|задание|表|例|№|no)\.? ?[\d.-]+"
)


def naming_amounts(header: Sequence[Cell]) -> list[Cell]:
    """The cells that surely name amounts. An x does, unless a y shows that both are enterprises."""
    letters = any(cell.text in ("y", "у") for cell in header)
    return [
        cell
        for cell in header
        if _AMOUNTS.fullmatch(cell.text) or (_VARIABLE.fullmatch(cell.text) and not letters)
    ]


def hints_at_amounts(cell: Cell, others: Sequence[Cell] = ()) -> bool:
    """Unless the other headers do too, as "Investment A" and "Investment B" would."""
    alike = any(_HINTS.search(other.text) or other.text.lower() in ("y", "у") for other in others)
    return bool(_HINTS.search(cell.text)) and not alike


def names_a_total(cell: Cell) -> bool:
    return bool(_TOTALS.fullmatch(cell.text))


def names_a_count(cell: Cell, surely: bool = False) -> bool:
    return bool(
        _NUMBERING.fullmatch(cell.text) or (not surely and _ALSO_NUMBERING.fullmatch(cell.text))
    )


def is_a_series(names: Sequence[Cell]) -> bool:
    """Whether they differ in one character, which counts up: A, B, C or f1(x), f2(x)."""

    def follows(a: str, b: str) -> bool:
        steps = [ord(y) - ord(x) for x, y in zip(a, b, strict=False) if x != y]
        return len(a) == len(b) and steps == [1]

    return len(names) > 1 and all(follows(a.text, b.text) for a, b in pairwise(names[:3]))


def is_units(row: Sequence[Cell], above: Sequence[Cell]) -> bool:
    """Whether a row repeats one word, such as kEUR, below a different name in every column."""
    units, names = ([cell.text for cell in cells[1:] if cell.text] for cells in (row, above))
    alike = len(set(units)) == 1 and not is_value(units[0])
    return alike and len(set(names)) == len(names) == len(units) > 1
