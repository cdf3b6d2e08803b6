"""Drafts of `allocation` and `chain`."""

from collections.abc import Callable
from fractions import Fraction
from math import isqrt
from typing import Any

from dpref.fields import Row
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.chain import Chain, ChainEnterprise
from dpref.oracle.cases.drafts.drawing import Drawing

CELLS, CORNER_CELLS = 600, 30_000  # unless the domain allows no fewer


def allocation(d: Drawing) -> Allocation:
    n = _enterprises(d, usual=5)
    size = _amounts(d, n, usual=8, most=min(_cells(d) // n, 5000))
    keys, row = _options_and_rows(d, size, n * size)
    return Allocation(enterprises=[Enterprise(row(size)) for _ in range(n)], **keys)


def chain(d: Drawing) -> Chain:
    n = _enterprises(d, usual=4)
    size = _amounts(d, n, usual=4, most=isqrt(_cells(d) // n))
    keys, row = _options_and_rows(d, size, n * size * (size // 2))
    tables = [[row(size - given) for given in range(size)] for _ in range(n)]
    return Chain(enterprises=[ChainEnterprise(table) for table in tables], **keys)


def _cells(d: Drawing) -> int:
    return CORNER_CELLS if d.corner else CELLS


def _enterprises(d: Drawing, usual: int) -> int:
    return d.enterprises(usual, most=2000 if d.corner else 60)


def _amounts(d: Drawing, enterprises: int, usual: int, most: int) -> int:
    """How many amounts a full row has, 0 included."""
    return d.steps(usual, most, needed=enterprises * (d.domain.least or 0)) + 1


def _options_and_rows(
    d: Drawing, size: int, cells: int
) -> tuple[dict[str, Any], Callable[[int], Row]]:
    """The problem's other keys, and a source of rows of one sort."""
    keys, product = d.options(size - 1), d.has("product")
    keys["combine"] = "product" if product else "sum"
    rng, least = d.for_cells(cells), d.domain.least or 0
    gain, holes, short = d.gains(rng, product), d.has("holes"), d.has("short")
    from_zero = product or d.has("income-at-zero", 2)
    may_fall = d.has("falling", 1) or d.has("falling", 1)  # three times in four

    def is_forbidden(steps: int) -> bool:
        return steps < least or (holes and rng.randint(0, 3) == 3)

    def row(length: int) -> Row:
        count = rng.randint(0, length) if short else length
        drawn = [gain() for _ in range(count)]
        if not from_zero:
            drawn[:1] = [Fraction(0)]
        if not may_fall:
            drawn = sorted(drawn if from_zero or least else map(abs, drawn))
        return tuple(None if is_forbidden(j) else cell for j, cell in enumerate(drawn))

    return keys, row
