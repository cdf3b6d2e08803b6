"""Random problems of the models `allocation` and `chain`."""

from itertools import accumulate
from typing import Any

from dpref.exact import Number
from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data


def table(
    d: RandomSource,
    model: str = "allocation",
    *,
    n: tuple[int, int] = (2, 4),
    steps: tuple[int, int] = (2, 5),
    cells: tuple[int, int] = (0, 20),
    unit: Number = 1,
    base: Number = 0,
    at_zero: bool = False,
    rising: bool = False,
    holes: int = 0,
    spare: tuple[int, int] = (0, 0),
    odd: Number = 0,
    **keys: Any,
) -> Data:
    """A random problem. Incomes are base + unit·cells; rows have `spare` cells to spare."""
    budget = d.randint(*steps)

    def row(needed: int) -> list[Number | None]:
        rolls = [d.randint(*cells) for _ in range(max(1, needed + d.randint(*spare)))]
        rolls[0] *= at_zero or keys.get("combine") == "product"
        values = accumulate(rolls) if rising else rolls
        return [None if d.chance(holes) else base + unit * value for value in values]

    def income(i: int) -> object:
        if model == "allocation":
            return row(budget + 1)
        return [row(budget + 1 - p) for p in range(budget + 1 if i else 1)]

    enterprises = [{"income": income(i)} for i in range(d.randint(*n))]
    funds = (budget + odd) * keys.get("step", 1)
    return {"model": model, "budget": funds, "enterprises": enterprises, **keys}
