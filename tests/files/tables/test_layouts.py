"""A random table in any layout is read back equal, or warned of, or refused; and remedies work."""

import random
import re
from fractions import Fraction
from itertools import pairwise

import pytest

from dpref.files.loading import read_problem
from tests.files.tables import layouts
from tests.files.tables.reading import outcome, remedies

LAYOUTS = layouts.CLEAN | layouts.PLAIN | layouts.AMBIGUOUS


def by_chance(text):
    """Whether the first line of bare incomes is the very image of amounts or of a size."""
    first = [Fraction(word) for word in re.findall(r"[\d.]+", text.partition("\n")[0])]
    return len(first) == 2 or len({b - a for a, b in pairwise(first)}) == 1


@pytest.mark.parametrize("name", LAYOUTS)
@pytest.mark.parametrize(
    "seeds", [range(12), pytest.param(range(12, 300), marks=pytest.mark.thorough)]
)
def test_a_layout(name, seeds):
    for seed in seeds:
        table = layouts.drawn(random.Random(f"{name} {seed}"))
        text, skipped = LAYOUTS[name](table), table.amounts[0] == 0
        right = [[*map(Fraction, row[skipped:])] for row in table.incomes]
        first = outcome(text)
        found, said = first.incomes, first.said
        if name.startswith("bare") and not said and found != right and by_chance(text):
            continue
        if name in layouts.AMBIGUOUS and found != right:
            assert right in (outcome(text, flags).incomes for flags in remedies(said)), (text, said)
        else:
            assert found == right, (text, said)
        if name in layouts.CLEAN and "adds up" not in said:
            assert not said or "only a count" in said, text


def test_a_slip_in_a_long_table_is_pointed_at():
    text = "who,x,y\nA,1,5\nA,2,6\nB,1,3\nB,2,9\n"
    assert "row 4, column 1: 'b' occurs only once" in outcome(text.replace("B", "b", 1)).said
    assert "row 5, column 3 ('B'): 'n/a' is not a number" in outcome(text.replace("9", "n/a")).said


@pytest.mark.parametrize(
    "title",
    [
        "",
        "Share 3 million among plants",
        "Variant 12, task 3",
        "Income of both plants",
        "Задача 5. Всего 3 млн",
    ],
)
@pytest.mark.parametrize(
    "table",
    [
        "x  0  1  2  3\nA  0  2  4  7\nB  0  3  5  6",
        "x 1 2 3\nA 2 4 7\nB 3 5 6",
        "         0  1  2  3\nPlant A  0  2  4  7\nPlant B  0  3  5  6",
    ],
)
def test_a_title_is_no_row_however_many_words_it_has(title, table):
    problem = read_problem(f"{title}\n{table}\n".encode(), "t.txt", None, {}).problem
    assert [e.income for e in problem.enterprises] == [(0, 2, 4, 7), (0, 3, 5, 6)]
