"""The tables of the steps: their key, their marks, their decimals and their headings."""

from fractions import Fraction

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dpref
from dpref.engine.solution import model_of
from dpref.exact import figure
from dpref.oracle.strategies import problems
from dpref.report.document import PAGE, with_decimal
from dpref.report.working import working
from tests.helpers import allocation
from tests.report.parts import blocks_of, entries, rows_in, under

CHAIN = dpref.example("chain-of-three")


@pytest.mark.parametrize(
    ("name", "step"),
    [("chain-of-three", "Step"), ("shortest-route", "Step"), ("after-effect", "Year")],
)
def test_the_key_explains_every_column(name, step):
    blocks = blocks_of(dpref.example(name))
    terms = {term for entry in entries(blocks, "Conditional") for term in entry.split(", ")}
    (sheet,) = under(blocks, f"{step} 1")
    assert set(sheet.columns) - terms == {"Z*(2)"}
    assert "Z*(k+1)" in terms


def test_in_problem_6_plans_reach_only_the_states_that_add_up_to_6():
    (sheet,) = under(blocks_of(CHAIN), "Step 2")
    reached = set(range(len(sheet.rows))) - sheet.unused
    assert {(row[0], row[1]) for row in rows_in(sheet, reached)} == {
        (str(6 - given), str(given)) for given in range(6)
    }
    assert rows_in(sheet, sheet.on_plan) == [["2", "4", "1", "1", "5.4", "4.6", "10"]]


@given(problems(models=["allocation", "chain", "staged"]), st.booleans())
def test_the_marks_agree_with_a_walk_from_the_start(problem, fast):
    solution = dpref.solve(problem, fast=fast)
    process, blocks = model_of(solution).process, working(solution, full=True)
    moves = solution.evaluate(solution.plan).moves if solution.plan else ()
    states = set(process.starts)
    for k in range(1, process.steps + 1):
        reached = {tuple(map(with_decimal, s if isinstance(s, tuple) else [s])) for s in states}
        sheets = under(blocks, f"Step {k}")
        assert sheets or not moves  # every step of a plan has a table
        for sheet in sheets:
            size = 2 if isinstance(problem, dpref.Chain) else 1
            unreached = {i for i, row in enumerate(sheet.rows) if tuple(row[:size]) not in reached}
            assert sheet.unused == unreached
            taken = [row[size] for row in rows_in(sheet, sheet.on_plan)]
            assert taken == [with_decimal(made.control) for made in moves[k - 1 : k]]
        states = {process.next_state(k, s, u) for s in states for u in process.controls(k, s)}


def test_an_interpolated_plan_is_marked_at_both_nodes():
    (sheet,) = under(blocks_of(dpref.example("tables-three-years")), "Year 3")
    assert [row[:2] for row in rows_in(sheet, sheet.on_plan)] == [["100", "50"], ["150", "0"]]


def test_a_linear_plan_is_marked_by_its_shares():
    blocks = blocks_of(dpref.example("linear-four-years"))
    sheets = [under(blocks, f"Year {k}")[0] for k in (1, 2, 3, 4)]
    assert [rows_in(sheet, sheet.on_plan)[0][1] for sheet in sheets] == ["0", "0", "0", "1"]


def test_the_plan_stays_in_shortened_tables():
    rising = [0] * 250 + [1] + [0] * 250
    blocks = blocks_of(allocation(500, rising, [0] * 501, [0] * 501))
    for heading in ("Step 1", "Step 2", "Step 3"):
        assert len(under(blocks, heading)[0].on_plan) == 1
    assert len(under(blocks, "Summary")[0].on_plan) == 3


@pytest.mark.parametrize(
    ("number", "text"),
    [("2/3", "2/3 ≈ 0.6667"), ("-100000/3", "-100000/3 ≈ -33333.333"), ("1/8", "0.125"), (7, "7")],
)
def test_a_fraction_has_a_decimal_beside_it(number, text):
    assert with_decimal(Fraction(number)) == text
    assert "≈" not in figure(Fraction(number))


@pytest.mark.parametrize("form", ["text", "markdown", "html"])
def test_every_fraction_of_the_working_has_its_decimal(form):
    page = dpref.explain(dpref.solve(allocation(1, [0, "1/3"], [0, "1/7"])), form)
    assert page.count("1/3") == page.count("1/3 ≈ 0.3333") > 3
    assert "Shortened" not in page


@pytest.mark.parametrize(("form", "heading"), [("text", "-----  -----"), ("markdown", "| funds")])
def test_a_long_table_repeats_its_headings(form, heading):
    table = dpref.explain(dpref.solve(CHAIN), form).partition("Step 2")[2].partition("Step 1")[0]
    pages = table.split("\n" + heading)[1:]
    assert len(pages) > 1
    assert max(page.count("\n") for page in pages) < 1.5 * PAGE


def test_a_move_that_leads_nowhere_need_have_no_gain():
    process = dpref.Process(
        steps=2,
        starts=[1],
        controls=lambda k, state: [0, 1] if state else [],
        next_state=lambda k, state, u: u,
        gain=lambda k, state, u: Fraction(1, u) if k == 1 else 0,
    )
    assert under(blocks_of(process), "Step 1")[0].rows[0][2:] == ["undefined", "no plan", "no plan"]


def test_the_full_working_has_every_digit_of_the_value():
    solution = dpref.solve(allocation(1, [0, f"1/{3**90}"]))
    assert f"Maximum: 1/{3**90} " in dpref.explain(solution, full=True).replace("\n", " ")
    assert str(3**90) not in dpref.explain(solution)
