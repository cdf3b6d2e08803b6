"""Notice a list of items with a weight and a value each, which is no table of incomes."""

import re
from collections.abc import Sequence

from dpref.errors import quoted
from dpref.files.tables.cells import Cell, Grid, transposed
from dpref.files.tables.header_words import hints_at_amounts, hints_at_weight
from dpref.files.tables.numbers import is_words
from dpref.files.tables.sequences import number

_MOST_HEADERS = 6
_VALUE = (
    r"(?<![^\W_])(val(ue)?s?|profits?|prices?|benefits?|worth|utility|gain|revenue|return|income"
    r"|npv|werte?|nutzen|preis|gewinn|valeurs?|prix|valore?s?|beneficio|wartość|cena|цен[аы]"
    r"|стоимость|ценность|прибыль|полезность|доход|ціна|вартість|цінність)(?![^\W\d_])"
    r"|价值|價值|価値|价格|利润|가치"
)
_ITEM = r"^(item|id|name|no|№|count|copies|qty|quantity|stock|предмет|кол-во|количество)\W*$"
_INDEX = r"(_?\{?[ijk]\}?|\[[ijk]\])?"  # as in w_i


def warning_about(rows: Grid) -> str | None:
    """A warning if the columns, or else the rows, are the items' weights and values."""
    for lines in _short_sides(rows):
        found = weight_and_value([line[0] for line in lines])
        if found and _lists_items(lines, *found):
            weight, value = (lines[index][0].text for index in found)
            return explanation(weight, value)
    return None


def explanation(weight: str, value: str) -> str:
    """What to tell the user who has a weight and a value under these headers."""
    return (
        f"{quoted(weight)} and {quoted(value)} look like the items of a knapsack problem, but "
        "dpref reads a table as the income of each enterprise from each amount; "
        "run `dpref example knapsack` to see how to write a knapsack problem"
    )


def _short_sides(rows: Grid) -> list[Grid]:
    """The columns and the rows, each if there are few enough to be the properties of an item."""
    sides = []
    if len(rows[0]) <= _MOST_HEADERS:
        sides.append(transposed(rows))
    if len(rows) <= _MOST_HEADERS:
        sides.append(rows)
    return sides


def weight_and_value(headers: Sequence[Cell]) -> tuple[int, int] | None:
    """The index of a header for weight and of the only one for value, if there are such."""
    texts = [header.text.lower() for header in headers]
    weights = [i for i, header in enumerate(headers) if hints_at_weight(header)]
    values = [i for i, text in enumerate(texts) if re.search(_VALUE, text) and i not in weights]
    if not (weights or values) and len(texts) <= 3 and not hints_at_amounts(headers[0]):
        weights = [i for i, text in enumerate(texts) if re.fullmatch("w" + _INDEX, text)]
        values = [i for i, text in enumerate(texts) if re.fullmatch("[vpc]" + _INDEX, text)]
    if not weights or len(values) != 1:
        return None
    return weights[0], values[0]


def _lists_items(lines: Grid, weight: int, value: int) -> bool:
    """Whether each entry is an item. If not, the table gives incomes after all."""
    if any(number(cell) == 0 for cell in lines[weight][1:]):
        return False
    if weight == 0:  # the weights may be the amounts, with several cargoes after them
        others = [line for index, line in enumerate(lines) if index not in (weight, value)]
        return all(map(_names_or_counts_items, others))
    if value == 0:
        return True
    corner, *labels = lines[0]
    if hints_at_amounts(corner) and len(lines) > 3:
        return False
    return len({cell.text for cell in labels}) == len(labels)  # or else it is the long format


def _names_or_counts_items(line: list[Cell]) -> bool:
    header, *cells = line
    return bool(re.search(_ITEM, header.text.lower())) or all(map(is_words, cells))
