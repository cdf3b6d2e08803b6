"""Every remedy that a refusal names is followed, and must work."""

import json
import re

import pytest
from attrs import evolve

import dpref
from tests.helpers import yearly

CONCAVE = ("3x - 0.0001x^2", "0.7x"), ("2x", "0.9x")
BROKEN = ({"table": [[0, 0], [4000, 900], [9000, 1000]]}, "0.7x"), ("0.1x", "0.9x")
LATE = {"table": [[1.25, 1], [2, 2]]}, "0.75x"


@pytest.mark.parametrize(
    ("problem", "named"),
    [
        (yearly(9000, 4, *CONCAVE), {"--step"}),
        (yearly(9000, 4, *BROKEN), {"--method continuous", "--step"}),
        (yearly(6, 2, *CONCAVE, method="continuous"), {"--method discrete"}),
        (yearly(2, 2, LATE, method="interpolated"), {"--method discrete"}),
    ],
    ids=["concave", "tables", "no such method", "the grid is at fault"],
)
def test_each_remedy_gives_a_plan(cli, problem, named):
    first = cli("solve", "-", stdin=dpref.dumps(problem))
    message = (first.stderr or first.stdout).partition("\n")[0]
    remedies = re.findall(r"--method \w+(?: --step \d+)?|--step \d+", message)
    assert {re.sub(r" \d+", "", remedy) for remedy in remedies} >= named
    for remedy in remedies:
        done = cli("solve", "-", "--json", *remedy.split(), stdin=dpref.dumps(problem))
        assert done.json()["status"] == "optimal"


def refusal(problem, **how):
    with pytest.raises(dpref.DprefError) as caught:
        dpref.solve(problem, **how)
    return str(caught.value)


def test_a_grid_is_not_called_exact_for_a_continuous_problem():
    # The optimum is 3·(10/3)² = 100/3, and the grid's is 4² + 3² + 3² = 34.
    message = refusal(yearly(10, 1, *[("x^2", "0")] * 3, method="continuous", goal="min"))
    (remedy,) = (part for part in message.split(". ") if "--method discrete" in part)
    assert "only approximates" in remedy
    assert "exact" not in remedy


def test_a_remedy_serves_explain_and_keeps_to_literal(monkeypatch):
    monkeypatch.setattr("dpref.engine.advice.TRIAL", 200_000)
    problem = yearly(10**7, 2, *CONCAVE)
    message = refusal(problem, literal=True)
    (step,) = re.findall(r"--step (\d+)", message)
    coarser = dpref.solve(evolve(problem, step=int(step)), literal=True)
    assert "Maximum" in dpref.explain(coarser)


@pytest.mark.thorough
def test_no_step_is_advised_that_would_cut_a_rounded_formula_short():
    root = {"formula": "sqrt(x)", "digits": 2}
    pairs = (root, "0.61x"), (root, "0.97x")
    (step,) = re.findall(r"--step (\d+)", refusal(yearly(1250, 3, *pairs)))
    assert 1250 % int(step) == 0
    assert dpref.solve(yearly(1250, 3, *pairs, step=int(step))).plan


def test_formulas_on_too_fine_a_grid(cli):
    rows = [{"income": {"formula": "sqrt(x)", "digits": 3}}] * 2
    text = json.dumps({"model": "allocation", "budget": 10**7, "enterprises": rows})
    (step,) = re.findall(r"--step (\d+)", cli("solve", "-", stdin=text).stderr)
    assert cli("solve", "-", "--json", "--step", step, stdin=text).json()["plan"] == ["5000000"] * 2


@pytest.mark.parametrize(
    ("pairs", "ending"),
    [
        (CONCAVE, "Method: discrete, on a grid of 1."),
        (
            [({"table": [[0, 0], [1, 3], [4, 4]]}, "x"), ("x", "x")],
            "--method continuous is exact for any amounts, and may do better.",
        ),
        ([("x^2", "x"), ("x", "x")], "No finer grid would do better."),
    ],
)
def test_the_text_says_what_was_solved(cli, pairs, ending):
    assert cli("solve", "-", stdin=dpref.dumps(yearly(4, 2, *pairs))).stdout.endswith(ending + "\n")
