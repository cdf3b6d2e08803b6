"""What the words of a header say about its columns.

Row numbers, totals and amounts out of place are all numbers. Read as the amounts or as an
enterprise, they would give a wrong result and no error.
"""

import re
from collections.abc import Sequence

from dpref.errors import InputError, quoted
from dpref.files.tables.cells import Cell, is_value
from dpref.files.tables.delimited import Grid

_UNIT = r"( ?[,(\[].*)?:?"
_AMOUNTS = re.compile(
    r"(?i)(amounts?|funds|budget|invest(ments?|ition(en)?|issements?)|betrag|montant"
    r"|(объ[её]м |выделенные |капитальные )?(средства?|(капитало)?вложени[яй]|инвестици[ий]))"
    + _UNIT
)
_VARIABLE = re.compile(rf"[xхξ]{_UNIT}")
_TOTALS = re.compile(
    rf"(?i)((grand )?total[se]?|sum(me|a)?|somme|(ins)?gesamt|razem|итого?|всего|сумма){_UNIT}"
)
_NUMBERING = re.compile(r"(?i)(№|n[or]\.?)( ?п/?п)?|index|row")


def _naming_amounts(header: Sequence[Cell]) -> list[Cell]:
    """The cells that name amounts. An x does, unless a y shows that both are enterprises."""
    letters = any(cell.text in ("y", "у") for cell in header)
    return [
        cell
        for cell in header
        if _AMOUNTS.fullmatch(cell.text) or (_VARIABLE.fullmatch(cell.text) and not letters)
    ]


def is_numbered(rows: Grid) -> bool:
    """Whether the first column only counts the rows, and the second holds the amounts."""
    (corner, second, *names), *body = rows
    counts = [[str(i) for i in range(first, first + len(body))] for first in (0, 1)]
    return (
        bool(names and (corner.text in ("", "#") or _NUMBERING.fullmatch(corner.text)))
        and second in _naming_amounts([second, *names])
        and [row[0].text.rstrip(".") for row in body] in counts
    )


def is_units(row: Sequence[Cell], above: Sequence[Cell]) -> bool:
    """Whether a row repeats one word, such as kEUR, below a different name in every column."""
    units, names = ([cell.text for cell in cells[1:] if cell.text] for cells in (row, above))
    alike = len(set(units)) == 1 and not is_value(units[0])
    return alike and len(set(names)) == len(names) == len(units) > 1


def check_names(corner: Cell, names: Sequence[Cell], axis: str) -> None:
    def refuse(cell: Cell, kind: str, remedy: str) -> InputError:
        return InputError(
            f"row {cell.row}, column {cell.column}: {quoted(cell.text)} does not look like {kind}; "
            f"{remedy}, or confirm that the first {axis} holds the amounts and all else is income "
            f"with --amounts {axis}"
        )

    if axis == "column" and _NUMBERING.fullmatch(corner.text):
        raise refuse(corner, "the amounts", "remove this column")
    misplaced = _naming_amounts(names)
    if len(misplaced) == 1 and not _naming_amounts([corner]):
        raise refuse(misplaced[0], "an enterprise", "move it to the front")
    for cell in names:
        if _TOTALS.fullmatch(cell.text):
            raise refuse(cell, "an enterprise", "remove it")
