"""Domains: what is sent stays inside, is plentiful, and can be repeated."""

import json
import shlex
from itertools import pairwise

import pytest
from hypothesis import given

from dpref.oracle import testing
from dpref.oracle.strategies import problems
from tests import brute
from tests.helpers import allocation, plain
from tests.oracle.scripts import script

NARROW = {
    "models": ["allocation"],
    "enterprises": 3,
    "budget": "8",
    "incomes": (5, 40),
    "skip": ["falling", "decimals", "holes", "short"],
    "goal": "min",
    "spend": "at-most",
    "least": 2,
}


def check_narrow(p):
    assert (p["budget"], p["goal"], p["spend"]) == (8 * p["step"], "min", "at-most")
    assert len(p["enterprises"]) == 3
    for row in (e["income"] for e in p["enterprises"]):
        assert row[:2] == [None, None]
        assert all(5 <= a <= b <= 40 and a == int(a) for a, b in pairwise(row[2:]))


@pytest.mark.thorough
def test_a_narrow_domain_is_filled_from_inside():
    cases = testing.vectors(**NARROW)
    assert len({vector.line for vector in cases}) >= 200
    for vector in cases:
        check_narrow(p := brute.parse(vector.line))
        assert str(brute.solve(p)[0]) == vector.answer["value"]


@given(problems(**NARROW))
def test_so_are_the_strategies(problem):
    check_narrow(plain(problem))


def test_a_tiny_domain_is_exhausted():
    cases = testing.vectors(
        tags=["matrix"], skip=["decimals"], enterprises=1, budget=1, incomes="1..3"
    )
    rows = sorted(json.loads(vector.line)["enterprises"][0]["income"] for vector in cases)
    assert rows == [[a, b] for a in range(4) for b in range(1, 4)]


def test_the_bounds_themselves_are_reached():
    cases = testing.vectors(tags=["matrix"], enterprises="1..17", budget="1..23")
    assert (17, 23) in {(len(v.problem.enterprises), v.problem.budget) for v in cases}


@pytest.mark.thorough
def test_like_a_problem():
    own = allocation(60, [0, 8, 12, 17], [0, 5, 11, 18], step=20, spend="at-most")
    first, *others = testing.vectors(like=own)
    assert (first.problem, len(others) >= 199) == (own, True)
    for p in (json.loads(vector.line) for vector in others):
        assert (p["budget"], p["step"], p["spend"], len(p["enterprises"])) == (60, 20, "at-most", 2)
        for row in (e["income"] for e in p["enterprises"]):
            assert (len(row), row[0], row) == (4, 0, sorted(map(int, row)))


def test_new_models_and_keys_are_sent_only_on_request(run):
    new = {"markov", "discount", "final", "convex"}
    for vector in testing.vectors(skip=["ties"], exact=True):
        assert new.isdisjoint([*vector.tags, *json.loads(vector.line)])
    assert len(testing.vectors(models=["markov"])) >= 80
    assert {"final"} == new & {tag for v in testing.vectors(tags=["final"]) for tag in v.tags}
    assert new < {
        tag for line in run("vectors").stdout.splitlines() for tag in json.loads(line)["tags"]
    }


@pytest.mark.parametrize(
    ("flags", "message"),
    [
        ("--enterprises 5..2", "--enterprises: the range 5..2 is empty"),
        ("--enterprises 0", "--enterprises: expected a whole number from 1"),
        ("--budget 1..x", "--budget: expected a number"),
        (
            "--enterprises 3 --budget 5 --least 2",
            "--enterprises 3 --budget 5 --least 2: the domain is empty",
        ),
        (
            "--incomes -9..-1 --skip negative --budget 2 --dialect matrix",
            "--skip negative --budget 2 --incomes=-9..-1",
        ),
        ("--model staged --enterprises 2", "--model staged --enterprises 2: the domain is empty"),
        ("--tag min --goal max", "--tag min --goal max"),
        ("--layout colums", "--layout: unknown word 'colums'; did you mean 'columns'?"),
        ("--find-value max", "--find-value: 'max' has no group"),
        ("--sheet 2", "--sheet is for the file that --like names"),
    ],
)
def test_bad_flags(run, flags, message):
    done = run("conform", *flags.split(), "--", "true")
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


@pytest.mark.thorough
def test_the_command_of_a_seeded_failure_repeats_it(run, tmp_path):
    (tmp_path / "own.csv").write_text("x,A,B\n0,0,0\n1,3,-2\n2,4,5\n3,1,1\n")
    *solver, _, code = script("p['spend'] = 'at-most'; right()")
    (tmp_path / "solver.py").write_text(code)
    whole = run(
        "conform",
        "--like",
        "own.csv",
        "--budget",
        2,
        "--persistent",
        "--json",
        "--",
        *solver,
        "solver.py",
    ).json()
    assert whole["cases"][0]["id"] == "allocation/own"
    assert "--spend at-most" in whole["likely"][0]["message"]
    failure = next(case for case in whole["cases"] if case["outcome"] == "wrong")
    again = run("conform", "--json", *shlex.split(failure["repeat"])[2:]).json()
    assert again["cases"] == [failure]
