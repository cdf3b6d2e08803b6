"""Every remedy that a refusal names is followed, and must work."""

import json
import re

import pytest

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
