"""Domains: what is sent stays inside, is plentiful, and can be repeated."""

import json
import shlex
import subprocess
from itertools import pairwise

import pytest
from hypothesis import given

import dpref
from dpref.oracle import testing
from dpref.oracle.strategies import problems
from tests import brute
from tests.conftest import needs
from tests.helpers import allocation, plain
from tests.oracle.scripts import EXAMPLE, script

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


def test_like_a_problem():
    own = allocation(60, [0, 8, 12, 17], [0, 5, 11, 18], step=20, spend="at-most")
    first, *others = testing.vectors(like=own)
    assert (first.problem, len(others) >= 199) == (own, True)
    for p in (json.loads(vector.line) for vector in others):
        assert (p["budget"], p["step"], p["spend"], len(p["enterprises"])) == (60, 20, "at-most", 2)
        for row in (e["income"] for e in p["enterprises"]):
            assert (len(row), row[0], row) == (4, 0, sorted(map(int, row)))


def test_new_models_and_keys_are_sent_only_on_request(cli):
    new = {"markov", "discount", "final", "convex"}
    for vector in testing.vectors(skip=["ties"], exact=True):
        assert new.isdisjoint([*vector.tags, *json.loads(vector.line)])
    assert len(testing.vectors(models=["markov"])) >= 80
    assert {"final"} == new & {tag for v in testing.vectors(tags=["final"]) for tag in v.tags}
    assert new < {
        tag for line in cli("vectors").stdout.splitlines() for tag in json.loads(line)["tags"]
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
def test_bad_flags(cli, flags, message):
    done = cli("conform", *flags.split(), "--", "true")
    assert (done.returncode, message in done.stderr) == (2, True), done.stderr


def test_the_command_of_a_seeded_failure_repeats_it(cli, tmp_path):
    (tmp_path / "own.csv").write_text("x,A,B\n0,0,0\n1,3,-2\n2,4,5\n3,1,1\n")
    *solver, _, code = script("p['spend'] = 'at-most'; right()")
    (tmp_path / "solver.py").write_text(code)
    run = cli(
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
    assert run["cases"][0]["id"] == "allocation/own"
    assert "--spend at-most" in run["likely"][0]["message"]
    failure = next(case for case in run["cases"] if case["outcome"] == "wrong")
    again = cli("conform", "--json", *shlex.split(failure["repeat"])[2:]).json()
    assert again["cases"] == [failure]


@pytest.mark.parametrize(
    ("layout", "lines"),
    [
        ("no-zero", "2 3/4 5 6/7 8 9"),
        ("columns,budget-first", "3 2/0 0/4 7/5 8/6 9"),
        ("amounts", "2 3/0 1 2 3/0 4 5 6/0 7 8 9"),
        ("amounts,columns,no-zero", "2 3/1 4 7/2 5 8/3 6 9"),
    ],
)
def test_layouts(cli, tmp_path, layout, lines):
    (tmp_path / "p").write_text(dpref.dumps(allocation(3, [0, 4, 5, 6], [0, 7, 8, 9])))
    flags = ["--like", "p", "--id", "*/own", "--layout", layout]
    done = cli("conform", *flags, "--", "sh", "-c", "cat > request; echo 12")
    assert (done.returncode, (tmp_path / "request").read_text()) == (
        0,
        lines.replace("/", "\n") + "\n",
    )
    assert "no negative incomes, no income from nothing" in done.stdout


@pytest.mark.parametrize(
    ("reply", "flags", "verdict"),
    [
        ("12 1 2", ["--dialect", "matrix"], "correct"),
        ("unsupported", ["--dialect", "matrix"], "unsupported"),
        ("Best: 4\r\nBest: 12\r\n", ["--find-value", r"Best: (.*)"], "correct"),
        ("firm 1 gets 3\nfirm 2 gets 0", ["--find-plan", r"gets (\d+)"], "suboptimal"),
        ("plan = (2, 1)", ["--find-plan", "= (.*)"], "correct"),
        ("no idea", ["--find-value", r"Best: (.*)"], "malformed"),
    ],
)
def test_saved_output_is_judged(cli, tmp_path, reply, flags, verdict):
    (tmp_path / "p").write_text(dpref.dumps(allocation(3, [0, 4, 5, 6], [0, 7, 8, 9])))
    assert cli("check", "p", "-", "--json", *flags, stdin=reply).json()["verdict"] == verdict


def test_the_flags_that_are_suggested_for_a_contest_program_work(cli, tmp_path):
    needs("c++")
    subprocess.run(
        ["c++", "-o", tmp_path / "contest", EXAMPLE.with_name("contest.cpp")], check=True
    )
    domain = [
        "--enterprises",
        "1..10",
        "--budget",
        "1..15",
        "--incomes",
        "0..99",
        "--skip",
        "decimals",
    ]
    hint = cli("conform", *domain, "--dialect", "matrix", "--json", "--", "./contest").json()[
        "hint"
    ]
    assert "Maximum profit" in hint
    flags = shlex.split(hint.rpartition("right with: ")[2])
    assert cli("conform", *domain, *flags, "--", "./contest").returncode == 0
