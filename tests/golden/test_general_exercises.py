"""Exercises in the model `general`: published ones, the bundled examples, and Problem 6."""

import json
from fractions import Fraction
from pathlib import Path

import pytest

import dpref
from dpref.files.loading import example_names
from tests import brute_general, brute_random
from tests.helpers import answer, plain

PUBLISHED = json.loads((Path(__file__).parent / "data/general.json").read_text("utf-8"))
GENERAL = [name for name in example_names() if isinstance(dpref.example(name), dpref.General)]
EXAMPLES = [name for name in GENERAL if not dpref.example(name).has_policy]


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


@pytest.mark.parametrize(
    ("name", "steps"),
    [
        ("best-offer", 3),
        ("uncertain-demand", 2),
        pytest.param("uncertain-demand", 3, marks=pytest.mark.thorough),
    ],
)
def test_an_example_agrees_with_a_listing_of_all_policies(name, steps):
    keys = json.loads(dpref.dumps(dpref.example(name)))
    example = dpref.loads(json.dumps({**keys, "steps": steps}))
    assert dpref.solve(example).value == brute_random.optimum(plain(example))


def test_the_best_offer_is_taken_if_it_beats_waiting():
    """The last buyer's offer must be taken, and each wait before that costs 1."""
    chances = {10: Fraction(1, 2), 14: Fraction(3, 10), 20: Fraction(1, 5)}
    worth = sum(p * offer for offer, p in chances.items())
    for _ in range(3):
        worth = sum(p * max(offer, worth - 1) for offer, p in chances.items())
    assert dpref.solve(dpref.example("best-offer")).value == worth


def test_the_gambler_does_as_well_as_bold_play():
    """Against the odds, bold play is optimal. From 2 it goes round 4, 3 and 1."""
    p, q = Fraction(2, 5), Fraction(3, 5)
    bold = (p * p + p * q * p) / (1 - p * q * q * p)
    assert dpref.solve(dpref.example("gambler")).value == bold
