"""The words of --layout: how an allocation problem is written for a program."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cache
from typing import Literal, TypeAlias, get_args

from dpref.errors import InputError, quoted, suggestion
from dpref.models.allocation import Allocation
from dpref.oracle.cases.incomes import rows
from dpref.oracle.run.templates import Template

Word: TypeAlias = Literal[
    "no-zero",
    "columns",
    "amounts",
    "pairs",
    "budget-first",
    "step",
    "split-sizes",
    "no-sizes",
    "one-per-line",
    "tests",
]
Layout: TypeAlias = tuple[Word, ...]
Line: TypeAlias = Sequence[Fraction]

WORDS: Layout = get_args(Word)
ZERO = Fraction(0)


def in_order(*words: str) -> Layout:
    """The layout that has these words."""
    return tuple(word for word in WORDS if word in words)


def to_layout(text: str) -> Layout:
    """The value of --layout."""
    words = [word.strip() for word in text.split(",")]
    for word in words:
        if word not in WORDS:
            raise InputError(f"unknown word {quoted(word)}; {suggestion(word, WORDS)}")
        if "pairs" in words and word in ("columns", "amounts"):
            raise InputError(f"pairs and {word} are two different tables; give one of them")
        if "no-sizes" in words and word in ("budget-first", "step", "split-sizes"):
            raise InputError(f"{word} is about the sizes, which no-sizes leaves out")
    return in_order(*words)


def table_of(problem: Allocation, layout: Layout) -> list[Line]:
    """The full table. An amount below --least, which is forbidden, is written as earning 0."""
    table: list[Line] = [[cell or ZERO for cell in row] for row in rows(problem)]
    if "amounts" in layout:
        table.insert(0, [Fraction(x) for x in range(int(problem.budget) + 1)])
    if "no-zero" in layout:
        table = [line[1:] for line in table]
    if "columns" in layout:
        table = list(zip(*table, strict=True))
    return table


def pairs_of(problem: Allocation) -> list[list[Line]]:
    """For each enterprise, each amount above 0 that it may get, with its income."""
    return [
        [(Fraction(x), income) for x, income in enumerate(row) if x and income is not None]
        for row in rows(problem)
    ]


@cache
def template_of(layout: Layout) -> Template:
    """The template that the words about the sizes stand for. The others shape `{table}`."""
    if "no-sizes" in layout:
        return Template("{table}")
    sizes = ["{budget}", "{n}"] if "budget-first" in layout else ["{n}", "{budget}"]
    step = ["1"] if "step" in layout else []
    gap = "\n" if "split-sizes" in layout else " "
    return Template(gap.join(sizes + step) + "\n{table}")
