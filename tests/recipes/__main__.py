"""Write the vectors to the package's data file, or to the path given."""

import sys
from collections.abc import Iterator
from pathlib import Path

from attrs import evolve

from dpref.files.loading import example
from dpref.models.yearly import METHODS, MultiYear
from dpref.oracle.cases.vectors import FILE, Vector, vector_line, vector_of
from tests.recipes import extensions, general, markers, markov, one_budget, sizes, staged, yearly
from tests.recipes.recipe import Recipe, cook


def _from_the_source() -> Iterator[Vector]:
    purpose = "A worked problem of the source."
    yield vector_of(example("chain-of-three"), "chain/source-problem-6", purpose)
    yield vector_of(example("linear-four-years"), "multi-year/continuous/source-problem-3", purpose)
    tables = example("tables-three-years")
    assert isinstance(tables, MultiYear)
    for method in METHODS:
        problem = evolve(tables, method=method, step=1 if method == "continuous" else tables.step)
        yield vector_of(problem, f"multi-year/{method}/source-problem-4", purpose)


def recipes() -> list[Recipe]:
    modules = one_budget, sizes, staged, yearly, markers, extensions, markov, general
    return [r for module in modules for r in module.recipes()]


def vectors() -> list[Vector]:
    every = [*_from_the_source(), *(vector for recipe in recipes() for vector in cook(recipe))]
    return sorted(every, key=lambda v: ("large" in v.tags, len(v.line), v.id))


if __name__ == "__main__":
    path = Path(sys.argv[1]) if sys.argv[1:] else Path(__file__).parents[2] / "dpref/oracle" / FILE
    path.write_bytes("".join(vector_line(vector) + "\n" for vector in vectors()).encode())
