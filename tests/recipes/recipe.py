"""A recipe makes problems at random until one has what the recipe is for."""

import random
from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction
from typing import Any, NamedTuple, TypeAlias, TypeVar

from dpref.engine.solving import solve
from dpref.errors import DprefError
from dpref.files.problems import from_data
from dpref.oracle.vectors import OPT_IN, Vector, vector_of

T = TypeVar("T")
Data: TypeAlias = dict[str, Any]

ATTEMPTS = 2000


class Dice:
    """Choices seeded by an id. Python promises a stable sequence only for Random.random."""

    def __init__(self, id: str) -> None:
        self._random = random.Random(id).random

    def roll(self, low: int, high: int) -> int:
        return low + int(Fraction(self._random()) * (high - low + 1))

    def one(self, *choices: T) -> T:
        return choices[self.roll(0, len(choices) - 1)]

    def chance(self, percent: int) -> bool:
        return self.roll(1, 100) <= percent


class Recipe(NamedTuple):
    """`copies` vectors. The first has `name` for its id, and the others add their number."""

    name: str
    purpose: str
    copies: int
    make: Callable[[Dice], Data]
    tags: str = ""  # those it must have; "exact", "large" and "infeasible" occur only if listed
    unlike: Mapping[str, Any] | None = None  # a change of keys that must change the value


def cook(recipe: Recipe) -> Iterator[Vector]:
    for number in range(1, recipe.copies + 1):
        yield _first_fit(recipe, recipe.name + (f"-{number}" if number > 1 else ""))


def _first_fit(recipe: Recipe, id: str) -> Vector:
    dice, wanted = Dice(id), set(recipe.tags.split())
    for _ in range(ATTEMPTS):
        data = recipe.make(dice)
        problem = from_data(data)
        try:
            vector = vector_of(problem, id, recipe.purpose)
        except DprefError:  # an interpolated plan that leaves the tables
            continue
        if wanted <= set(vector.tags) and (OPT_IN | {"infeasible"}) & set(vector.tags) <= wanted:
            other = recipe.unlike and from_data(data | dict(recipe.unlike))
            if not other or solve(other).value != solve(problem).value:
                return vector
    raise DprefError(f"the recipe for {id} made nothing that fits")
