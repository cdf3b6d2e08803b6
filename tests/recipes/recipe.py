"""A recipe makes problems at random until one has what the recipe is for."""

from collections.abc import Callable, Iterator, Mapping
from functools import partial
from typing import Any, TypeAlias

from attrs import frozen

from dpref import solve
from dpref.errors import DprefError
from dpref.files.problems import from_data
from dpref.oracle.cases.domains import OPT_IN
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.vectors import Vector, vector_of

Data: TypeAlias = dict[str, Any]

ATTEMPTS = 2000


@frozen
class Recipe:
    """`copies` vectors. The first has `name` for its id, and the others add their number."""

    name: str
    purpose: str
    copies: int
    make: Callable[[RandomSource], Data]
    tags: str = ""  # those it must have; "infeasible" and the opt-in tags occur only if listed
    unlike: Mapping[str, Any] | None = None  # a change of keys that must change the value


@frozen
class Family:
    """Recipes whose ids share a prefix, and whose problems differ in the options of `make`."""

    prefix: str
    make: Callable[..., Data]
    copies: int  # unless a recipe says otherwise

    def __call__(
        self,
        name: str,
        purpose: str,
        tags: str = "",
        unlike: Data | None = None,
        copies: int | None = None,
        **options: object,
    ) -> Recipe:
        make = partial(self.make, **options)
        return Recipe(f"{self.prefix}/{name}", purpose, copies or self.copies, make, tags, unlike)


def cook(recipe: Recipe) -> Iterator[Vector]:
    for number in range(1, recipe.copies + 1):
        yield _first_fit(recipe, recipe.name + (f"-{number}" if number > 1 else ""))


def _first_fit(recipe: Recipe, id: str) -> Vector:
    rng, wanted = RandomSource(id), set(recipe.tags.split())
    for _ in range(ATTEMPTS):
        data = recipe.make(rng)
        problem = from_data(data)
        try:
            vector = vector_of(problem, id, recipe.purpose)
        except DprefError:  # such as an interpolated plan that leaves the tables
            continue
        if (
            wanted <= set(vector.tags)
            and (OPT_IN - {"markov", "general"} | {"infeasible"}) & set(vector.tags) <= wanted
        ):
            other = recipe.unlike and from_data(data | dict(recipe.unlike))
            if not other or solve(other).value != solve(problem).value:
                return vector
    raise DprefError(f"the recipe for {id} made nothing that fits")
