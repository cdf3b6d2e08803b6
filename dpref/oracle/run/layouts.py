"""An allocation problem as the lines of numbers that a program reads."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import zip_longest
from typing import Literal, TypeAlias, get_args

from attrs import evolve

from dpref.errors import InputError, quoted, suggestion
from dpref.exact import written
from dpref.models.allocation import Allocation, Enterprise
from dpref.oracle.cases.incomes import cells, rows

Word: TypeAlias = Literal[
    "no-zero",
    "columns",
    "amounts",
    "pairs",
    "budget-first",
    "step",
    "split-sizes",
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


def _lines_of(problem: Allocation, layout: Layout) -> list[Line]:
    sizes = [Fraction(len(problem.enterprises)), problem.budget]
    if "budget-first" in layout:
        sizes.reverse()
    if "step" in layout:
        sizes.append(problem.step)
    lines: list[Line] = [sizes]
    if "split-sizes" in layout:
        lines = [[size] for size in sizes]
    if "pairs" not in layout:
        return lines + table_of(problem, layout)
    for pairs in pairs_of(problem):
        lines += [[Fraction(len(pairs))], *pairs]
    return lines


def request_lines(problems: Sequence[Allocation], layout: Layout) -> list[str]:
    """The text of a request. Only the layout `tests` has more than one problem."""
    lines = [line for problem in problems for line in _lines_of(problem, layout)]
    if "tests" in layout:
        lines.insert(0, [Fraction(len(problems))])
    if "one-per-line" in layout:
        lines = [[number] for line in lines for number in line]
    return [" ".join(map(written, line)) for line in lines]


def forerunner(problem: Allocation) -> Allocation:
    """The problem that goes before a case under the layout `tests`.

    It has the same sizes, and every enterprise earns what the best of them does. So its totals are
    better, and any that a program forgets to clear will win over the case's own.
    """
    best_of = max if problem.goal == "max" else min
    best = [best_of(cells(column), default=ZERO) for column in zip_longest(*rows(problem))]
    enterprises = [
        Enterprise([None if cell is None else best[x] for x, cell in enumerate(row)])
        for row in rows(problem)
    ]
    return evolve(problem, enterprises=enterprises)
