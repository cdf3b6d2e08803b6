"""Recipes for `allocation` and `chain` that are wide, long or full of ties."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import partial
from typing import Any

from dpref.exact import Number
from dpref.oracle.cases.random_source import RandomSource
from tests.recipes.recipe import Data, Recipe
from tests.recipes.tables import table

TENTH = Fraction(1, 10)
FIXED_ARRAYS = "Arrays of fixed size; narrow integers for amounts."


def _favourite(d: RandomSource, place: Callable[[int], int], **options: Any) -> Data:
    """One enterprise pays so well that it should get all or nearly all of the budget."""
    data = table(d, cells=(0, 3), rising=True, **options)
    row = data["enterprises"][place(len(data["enterprises"]))]["income"]
    row[-d.randint(1, 2)] += 4 * len(row)
    return data


def _twins(d: RandomSource) -> Data:
    data = table(d, n=(1, 2), rising=True)
    return data | {"enterprises": data["enterprises"] * 2}


def _level(
    n: int, steps: int, row: Sequence[Number], **keys: Any
) -> Callable[[RandomSource], Data]:
    """Enterprises that are all alike, so that very many plans tie."""
    return lambda _: {
        "model": "allocation",
        "budget": steps,
        "enterprises": [{"income": row}] * n,
        **keys,
    }


def _recipe(
    name: str, purpose: str, make: Callable[[RandomSource], Data], tags: str = ""
) -> Recipe:
    return Recipe(f"allocation/{name}", purpose, 1, make, tags)


def _wide_and_long() -> Iterator[Recipe]:
    from_nothing = partial(table, n=(20, 20), steps=(4, 4), at_zero=True, rising=True)
    purpose = "Taking the income from nothing of another enterprise."
    yield Recipe("allocation/20-incomes-at-zero", purpose, 2, from_nothing)
    """Many enterprises, or many steps."""
    for n in (9, 12, 17, 33, 70, 130):
        yield _recipe(
            f"{n}-enterprises",
            FIXED_ARRAYS,
            partial(_favourite, place=lambda n: n - 1, n=(n, n), steps=(3, 5)),
        )
    for steps in (12, 40, 70, 140, 300, 520):
        for where, place in (("first", lambda n: 0), ("last", lambda n: n - 1)):
            yield _recipe(
                f"{steps}-steps-to-{where}",
                FIXED_ARRAYS,
                partial(_favourite, place=place, n=(2, 3), steps=(steps, steps)),
            )
    yield _recipe(
        "40-by-30",
        "Pruning that fails on larger tables.",
        partial(table, n=(40, 40), steps=(30, 30), rising=True, cells=(0, 9)),
    )
    yield _recipe(
        "6-by-110",
        "Pruning that fails on larger tables.",
        partial(table, n=(6, 6), steps=(110, 110), rising=True, cells=(0, 9)),
    )
    yield _recipe(
        "36-minimum",
        FIXED_ARRAYS,
        partial(table, n=(36, 36), steps=(9, 9), goal="min", cells=(-9, 9), holes=10),
    )
    yield _recipe(
        "24-factors",
        "An absolute epsilon in a product.",
        partial(table, n=(24, 24), combine="product", unit=TENTH**2, cells=(1, 30)),
    )
    yield _recipe("large-budget", "32-bit amounts.", partial(table, step=3 * 10**9))


def _many_ties() -> Iterator[Recipe]:
    """Very many optimal plans."""
    for name, unit in (("tenths", TENTH), ("large-cents", Fraction("1234567.89"))):
        make = _level(4, 6, [j * unit for j in range(7)])
        yield _recipe(f"all-tie-in-{name}", "Letting rounding noise split a tie.", make)
    yield Recipe("allocation/twins", "Merging equal enterprises.", 2, _twins)
    yield _recipe("count-past-32-bits", "A 32-bit count of plans.", _level(40, 20, [0, 1]))
    yield _recipe("count-past-64-bits", "A 64-bit count of plans.", _level(80, 40, [0, 1]), "exact")


def _extremes() -> Iterator[Recipe]:
    """Sizes that need speed, depth or range."""
    yield _recipe(
        "product-past-doubles",
        "Underflow.",
        partial(table, combine="product", unit=TENTH**120, cells=(1, 9), n=(3, 4)),
        "exact",
    )
    yield _recipe(
        "20-by-500",
        "Too slow a recurrence.",
        partial(table, n=(20, 20), steps=(500, 500), rising=True, cells=(0, 3)),
        "large",
    )
    yield _recipe(
        "1500-enterprises",
        "Recursion that overflows the stack.",
        partial(table, n=(1500, 1500), steps=(2, 2), cells=(0, 99)),
        "large",
    )
    yield Recipe(
        "chain/25-enterprises",
        FIXED_ARRAYS,
        1,
        partial(table, model="chain", n=(25, 25), steps=(3, 3)),
    )
    yield Recipe(
        "chain/30-steps",
        FIXED_ARRAYS,
        1,
        partial(table, model="chain", n=(3, 3), steps=(30, 30), cells=(0, 99)),
    )


def recipes() -> Iterator[Recipe]:
    for group in (_wide_and_long, _many_ties, _extremes):
        yield from group()
