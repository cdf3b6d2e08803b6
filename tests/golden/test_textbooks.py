"""Exercises over years as books state them: large budgets, discounts, a sale, roots."""

import json
from fractions import Fraction
from math import comb
from pathlib import Path

import pytest
from attrs import evolve

import dpref
from tests.helpers import answer, numbers, problem, yearly

CASES = json.loads((Path(__file__).parent / "data/textbooks.json").read_text("utf-8"))


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
def test_an_exercise(case):
    found = answer(problem(**case["problem"]))
    assert case.get("near") or case.get("answer")
    if "near" in case:
        assert abs(Fraction(found["value"]) - case["near"]["value"]) <= case["near"]["within"]
    for key, right in case.get("answer", {}).items():
        assert numbers(found[key]) == numbers(right)


def test_problem_3_needs_no_method():
    given = dpref.example("linear-four-years")
    exact, on_grid = dpref.solve(given), dpref.solve(evolve(given, method="discrete"))
    assert (on_grid.value, on_grid.plan, on_grid.count) == (9368, exact.plan, 1)


@pytest.mark.parametrize(
    ("years", "pairs", "count"),
    [
        # Alike enterprises that keep their funds: each year, any split of the 10,000 steps.
        (4, [("x", "x")] * 3, comb(10_002, 2) ** 4),
        # The returns of the last year do not matter, so its splits all tie.
        (5, [("2x", "0"), ("2x", "x")], 10_001),
        # Both years tie. Giving I the amount x leaves 2x, which has 2x + 1 splits.
        (2, [(["0", "x"], "2x"), (["2x", "x"], "0")], sum(2 * x + 1 for x in range(10_001))),
        # Squares tie only at the corners.
        (6, [("x^2", "0.5x")] * 3, 3**6),
    ],
)
def test_ties_are_counted_at_a_budget_of_10_000(years, pairs, count):
    assert dpref.solve(yearly(10_000, years, *pairs)).count == count


def test_convexity_is_needed_only_as_far_as_the_funds_reach():
    pairs = ("6x^2 - x^3", "0.5x"), ("x", "x")  # convex up to 2
    solution = dpref.solve(yearly(2, 2, *pairs, method="continuous"))
    assert solution.value == 16 + 5
    with pytest.raises(dpref.InputError, match="convex from 0 to 5"):
        solution.optimum(2, 5)
    assert dpref.solve(yearly(2, 2, *pairs), fast=True).optimum(2, 5) == 32 + 1
    with pytest.raises(dpref.InputError, match="convex from 0 to 3"):
        dpref.solve(yearly(3, 2, *pairs, method="continuous"))
