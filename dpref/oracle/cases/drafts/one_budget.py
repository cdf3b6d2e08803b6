"""Drafts of `allocation` and `chain`."""

from fractions import Fraction
from math import isqrt

from dpref.models.allocation import Allocation, Enterprise
from dpref.models.chain import Chain, ChainEnterprise
from dpref.oracle.cases.drafts.drawing import Drawing

CELLS, CORNER_CELLS = 600, 30_000  # unless the domain allows no fewer


def one_budget(d: Drawing, chain: bool) -> Allocation | Chain:
    least, cells = d.domain.least or 0, CORNER_CELLS if d.corner else CELLS
    n = d.enterprises(4 if chain else 5, 2000 if d.corner else 60)
    most = isqrt(cells // n) if chain else min(cells // n, 5000)
    size = d.steps(4 if chain else 8, most, n * least) + 1
    given, product = d.options(size - 1), d.has("product")
    dice = d.for_cells(n * size * (size // 2 if chain else 1))
    gain, holes, short = d.gains(dice, product), d.has("holes"), d.has("short")
    from_zero = product or d.has("income-at-zero", 2)
    rising = not (d.has("falling", 1) or d.has("falling", 1))

    def row(length: int) -> list[Fraction | None]:
        drawn = [gain() for _ in range(dice.roll(0, length) if short else length)]
        drawn[:1] = drawn[:1] if from_zero else [Fraction(0)][:length]
        if rising:
            drawn = sorted(drawn if from_zero or least else map(abs, drawn))
        return [
            None if j < least or (holes and dice.roll(0, 3) == 3) else cell
            for j, cell in enumerate(drawn)
        ]

    given["combine"] = "product" if product else "sum"
    if not chain:
        return Allocation(enterprises=[Enterprise(row(size)) for _ in range(n)], **given)
    tables = ([row(size - p) for p in range(size)] for _ in range(n))
    return Chain(enterprises=[ChainEnterprise(table) for table in tables], **given)
