"""The working opens with the problem as it was read."""

from fractions import Fraction

import pytest

import dpref
from dpref.report.document import Heading
from tests.helpers import allocation, yearly
from tests.report.parts import blocks_of, entries, under


def data(problem):
    sheets = under(blocks_of(problem), "The problem")
    return [[" | ".join(row) for row in (sheet.columns, *sheet.rows)] for sheet in sheets]


def test_the_problem_comes_first_and_the_answer_before_the_steps():
    blocks = blocks_of(dpref.example("three-plants"))
    parts = [b.text for b in blocks if isinstance(b, Heading) and b.level == 2]
    assert parts[:3] == ["The problem", "The answer", "Conditional optimisation"]
    assert [row[2] for row in under(blocks, "The answer")[0].rows] == ["20", "0", "40"]


def test_an_allocation_shows_its_incomes_and_what_is_not_allowed():
    problem = allocation(4, [0, None, 7], [1, "1/3"], step=2, spend="at-most")
    assert data(problem) == [["amount | #1 | #2", "0 | 0 | 1", "2 | – | 1/3 ≈ 0.3333", "4 | 7 | –"]]
    assert entries(blocks_of(problem), "The problem") == {
        "budget": "4",
        "to be spent": "all of it or less",
        "every amount is a multiple of": "2",
    }


def test_a_chain_shows_table_7():
    (table,) = data(dpref.example("chain-of-three"))
    assert table[0] == "enterprise | given | 0 | 1 | 2 | 3 | 4 | 5"
    assert "II | 3 | 0 | 3.5 | 4.8 | 6.7 | – | –" in table


def test_a_route_shows_its_transitions():
    assert data(dpref.example("shortest-route"))[0][1:3] == ["1 | A | B | 1", "1 | A | C | 3"]


@pytest.mark.parametrize(
    ("typed", "shown"),
    [("0", "0"), ("x", "x"), ("3 - x^2/2", "3 − 0.5·x^2"), ("-x/3", "-(1/3 ≈ 0.3333)·x")],
)
def test_a_formula_is_written_out(typed, shown):
    assert data(yearly(1, 1, (typed, "x")))[0][1] == f"#1 | every | {shown} | x"


def test_a_formula_may_have_a_past():
    assert "I | every | 0.3·x + 0.002·x·past | x" in data(dpref.example("after-effect"))[0]


def test_functions_by_year_tables_and_options_are_all_shown():
    table, other = {"table": [[0, 0], [2, 5]]}, {"table": [[0, 1], [9, 4]]}
    keys = {"reinvest": [0, 0.5], "keep": 1, "discount": 0.9, "final": other}
    problem = yearly(2, 2, (["2x", table], "x"), (table, "0.5x"), **keys)
    overview, points, final = data(problem)
    assert overview[1:3] == ["#1 | 1 | 2·x | x", "#1 | 2 | see its table | x"]
    assert points == ["x | income of #1, year 2 | income of #2", "0 | 0 | 0", "2 | 5 | 5"]
    assert final == ["x | final", "0 | 1", "9 | 4"]
    assert {"0, 0.5", "1", "0.9"} <= set(entries(blocks_of(problem), "The problem").values())


def test_a_python_function_is_named_and_not_tabulated():
    enterprises = [dpref.Enterprise(lambda x: x * x, "A"), dpref.Enterprise([0, Fraction(3)], "B")]
    problem = dpref.Allocation(budget=1, enterprises=enterprises)
    assert data(problem) == [["amount | B", "0 | 0", "1 | 3"]]
    assert entries(blocks_of(problem), "The problem")["income of A"] == "a Python function"


def test_a_typed_table_says_how_it_was_read(cli):
    text = cli("explain", "-", stdin="amount,A,B\n1,2,3\n2,5,4\n").stdout
    assert text.index("The problem") < text.index("Read as") < text.index("The answer")


@pytest.mark.parametrize(("name", "shown"), [("1. A", r"1\. A"), ("- A", r"\- A")])
def test_a_name_opens_no_list_in_markdown(name, shown):
    enterprise = dpref.YearlyEnterprise(lambda x: x, lambda x: x, name)
    solution = dpref.solve(dpref.MultiYear(budget=1, years=1, enterprises=[enterprise]))
    assert f"\n- {shown}: " in dpref.explain(solution, "markdown")
