"""Random problems of the models `multi-year` and `after-effect`."""

from fractions import Fraction
from itertools import accumulate
from typing import Any

from dpref.exact import Number
from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data

HALF, QUARTER = Fraction(1, 2), Fraction(1, 4)


def economy(
    d: RandomSource,
    kind: str,
    *,
    n: tuple[int, int] = (2, 2),
    years: tuple[int, int] = (2, 3),
    steps: tuple[int, int] = (2, 4),
    income: str = "",
    returned: str = "linear",
    gains: tuple[int, int] = (1, 9),
    unit: Number = 1,
    shares: tuple[int, int] = (1, 4),
    share: Fraction = QUARTER,
    span: tuple[int, int] = (0, 4),
    yearly: bool = False,
    odd: Number = 0,
    **keys: Any,
) -> Data:
    """A random problem; `kind` is a method or "after-effect".

    A function is "linear", "affine", "quadratic", "cubic" or a "table" over `span`, in steps.
    """
    step, count, past = keys.get("step", 1), d.randint(*years), kind == "after-effect"
    income = income or {"continuous": "linear", "interpolated": "table"}.get(kind, "quadratic")

    def function(form: str, rolls: tuple[int, int], size: Number) -> Data:
        if form == "table":
            ends = accumulate(
                [d.choice(1, 1, 2) for _ in range(span[1] - span[0])], initial=span[0]
            )
            xs = [x for x in ends if x < span[1]] + [span[1]]
            return {"table": [[x * step, d.randint(*rolls) * size * x * step] for x in xs]}
        terms = [d.randint(*rolls) * size * (form == "affine"), d.randint(*rolls) * size]
        for power in range(1, {"quadratic": 2, "cubic": 3}.get(form, 1)):
            terms.append(d.randint(-4, 3) * size * (HALF / step) ** power)
        if not past:
            return {"polynomial": terms}
        rows = [[term] for term in terms]
        rows[d.choice(1, 1, 1, 0)] += [0] * d.chance(15) + [
            d.randint(-1, 2) * size * QUARTER / step
        ]
        return {"polynomial": rows}

    def entry(form: str, rolls: tuple[int, int], size: Number) -> object:
        if yearly and d.chance(60):
            return [function(form, rolls, size) for _ in range(count)]
        return function(form, rolls, size)

    enterprises = [
        {"income": entry(income, gains, unit), "returned": entry(returned, shares, share)}
        for _ in range(d.randint(*n))
    ]
    if yearly and keys.get("reinvest"):
        first = d.randint(0, 2)
        keys["reinvest"] = [(first + year) % 3 * QUARTER for year in range(count)]
    data = {"budget": (d.randint(*steps) + odd) * step, "years": count, "enterprises": enterprises}
    if kind == "continuous":
        keys.pop("step", None)
    return data | keys | ({"model": kind} if past else {"model": "multi-year", "method": kind})
