"""Exercises in the model `general`: published ones, the bundled examples, and Problem 6."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import dpref
from dpref.files.loading import example_names
from tests import brute_general
from tests.helpers import answer, plain

PUBLISHED = json.loads((Path(__file__).parent / "data/general.json").read_text("utf-8"))
EXAMPLES = [name for name in example_names() if isinstance(dpref.example(name), dpref.General)]


@pytest.mark.parametrize("case", PUBLISHED, ids=lambda case: case["id"])
@pytest.mark.parametrize("strategy", ["literal", "fast"])
def test_a_published_exercise_has_its_published_answer(case, strategy):
    problem = dpref.loads(json.dumps(case["problem"]))
    assert answer(problem, **{strategy: True}) == {"status": "optimal", **case["answer"]}


@pytest.mark.parametrize("name", EXAMPLES)
def test_an_example_agrees_with_a_listing_of_all_plans(name):
    solution = dpref.solve(dpref.example(name))
    best, plans = brute_general.solve(plain(solution.problem))
    assert solution.value == best
    assert brute_general.spelt([plan.controls for plan in solution.plans()]) == plans


@pytest.mark.equation("1.5", "2.21")
def test_problem_6_restated_in_formulas():
    """The source's tables become data, with -1 for an amount that they do not list."""
    tables = [
        [[-1 if j >= len(row) or row[j] is None else row[j] for j in range(7)] for row in rows]
        for enterprise in dpref.example("chain-of-three").enterprises
        for rows in [(*enterprise.income, *[()] * 7)]
    ]
    restated = dpref.General(
        by_step={"income": tables},
        start={"funds": 6, "given": 0},
        controls={"x": "0..funds"},
        next={"funds": "funds - x", "given": "given + x"},
        require="income[given][x] >= 0",
        gain="income[given][x]",
        end="funds == 0",
    )
    solution = dpref.solve(restated)
    assert (solution.value, solution.plan.controls) == (Fraction("15.1"), (4, 1, 1))
