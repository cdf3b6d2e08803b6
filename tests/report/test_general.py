"""The result and the working of the model `general`, under the user's own names."""

import pytest
from hypothesis import given

import dpref
from dpref.oracle.strategies import problems
from dpref.report.document import Chart, Paragraph
from dpref.report.result import result
from dpref.report.text import width
from tests.report.parts import blocks_of, entries, rows_in, under

# Selling twice earns 3 + 0.5·4, and the debt of 2 then costs 0.25·2.
TRADE = dpref.General(
    by_step={"price": [3, 4], "fees": [[0, 1], [0]]},
    data={"rate": "1/3", "caps": [5, 6, 7], "none": [], "cube": [[[1, 2], [3]]]},
    start={"held": 0, "deals": 0},
    controls={"act": ["<i>wait", "sell"], "size": "1..1"},
    next={"held": "held - (size if act == 'sell' else 0)", "deals": "deals + 1"},
    gain="price * (held - next.held)",
    final="held",
    discount="0.5",
)


def test_the_formulas_and_every_list_are_shown():
    blocks = blocks_of(TRADE)
    facts = entries(blocks, "The problem")
    assert facts['values of the control "act"'] == "<i>wait, sell"
    assert facts["gain"] == "price * (held - next.held)"
    assert (facts["rate"], facts["the last state is worth"]) == ("1/3 ≈ 0.3333", "held")
    tables = [
        [" | ".join(row) for row in (s.columns, *s.rows)] for s in under(blocks, "The problem")
    ]
    assert tables == [
        ["step | price", "1 | 3", "2 | 4"],
        ["step | 0 | 1", "1 | 0 | 1", "2 | 0 | –"],
        ["index | caps | none", "0 | 5 | –", "1 | 6 | –", "2 | 7 | –"],
        ["i | 0 | 1", "0 | 1, 2 | 3"],
    ]


def test_a_step_shows_every_coordinate_and_keeps_negative_states():
    (sheet,) = under(blocks_of(TRADE), "Step 2")
    assert " | ".join(sheet.columns) == (
        "held | deals | act | size | next held | next deals | gain | Z*(3) | gain + 0.5·Z*"
    )
    assert rows_in(sheet, sheet.on_plan) == [["-1", "1", "sell", "1", "-2", "2", "4", "-2", "3"]]


def test_the_result_says_why_the_gains_do_not_add_up_to_the_value():
    said = [b.text for b in result(dpref.solve(TRADE)) if isinstance(b, Paragraph)]
    assert said[:3] == [
        "Maximum: 4.5",
        "Discounted: each step counts 0.5 times the one before.",
        "The end state is worth -2, and counts as one more step.",
    ]


@pytest.mark.parametrize("form", ["markdown", "html"])
def test_words_stay_text(form):
    page = dpref.explain(dpref.solve(TRADE), form)
    assert "&lt;i&gt;wait" in page
    assert "<i>" not in page


def test_charts_have_the_users_names():
    charts = [b for b in blocks_of(dpref.example("knapsack")) if isinstance(b, Chart)]
    assert [(chart.title, chart.axis) for chart in charts] == [
        ("The plan", "step"),
        ("Z* against room", "room"),
    ]


@given(problems(models=["general"], exact=True))
def test_every_problem_has_working_in_every_format(problem):
    solution = dpref.solve(problem)
    assert max(map(width, dpref.explain(solution).splitlines())) <= 100
    for form in ("markdown", "html"):
        assert ("← plan" in dpref.explain(solution, form)) == bool(solution.plan)
