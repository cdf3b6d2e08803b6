"""`dpref fuzz`."""

import json

import pytest

from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.verdicts import own_fault
from tests.oracle.scripts import script


@pytest.mark.thorough
def test_fuzz_shrinks_a_failure_to_a_problem_that_solve_reads(cli, tmp_path):
    solver = script("p['spend'] = 'all'; right()")
    done = cli(
        "fuzz", "--model", "allocation", "--seed", 1, "--persistent", "--json", "--", *solver
    )
    found = done.json()["problem"]
    assert (done.returncode, found["spend"], len(found["enterprises"])) == (1, "at-most", 1)
    assert found["budget"] <= 1
    assert [likely["fault"] for likely in done.json()["likely"]] == ["spends-all"]
    assert cli("solve", "-", stdin=json.dumps(found)).returncode == 0
    assert not list(tmp_path.iterdir())


def test_fuzz_honours_the_selection(run):
    solver = script(
        "assert p['goal'] == 'min' and p['model'] == 'allocation'; p['spend'] = 'all'; right()"
    )
    flags = ["--model", "allocation", "--tag", "min", "--skip", "at-most", "--seconds", 2]
    done = run("fuzz", *flags, "--seed", 1, "--persistent", "--json", "--", *solver)
    assert (done.returncode, done.json()["problem"]) == (0, None)


def test_fuzz_does_not_pass_on_thin_evidence(run):
    refusal = "print(json.dumps({'status': 'unsupported'}), flush=True)"
    solver = script(f"{refusal} if 'sent' in dir() else right(); sent = 1")
    done = run(
        "fuzz", "--model", "allocation", "--seconds", 1, "--persistent", "--json", "--", *solver
    )
    assert (done.returncode, done.json()["passed"], done.json()["problem"]) == (1, 1, None)
    assert done.json()["unsupported"] > 0


def test_nor_does_it_then_say_that_no_failure_was_found(run):
    done = run("fuzz", "--seconds", 0.5, "--", "echo", '{"status": "unsupported"}')
    assert (done.returncode, "No failure" in done.stdout) == (1, False)
    assert "too few for a pass" in done.stdout


def test_dprefs_own_fault_is_no_failure_and_no_pass(run, monkeypatch):
    monkeypatch.setattr(Vector, "verdict_on", lambda *_: own_fault("it was made to fail"))
    words = ["--model", "allocation", "--seconds", 0.5, "--persistent", "--", *script("right()")]
    data, done = run("fuzz", "--json", *words).json(), run("fuzz", *words)
    assert (data["outcome"], data["problem"], data["likely"]) == ("oracle-fault", None, [])
    assert (done.returncode, "No failure" in done.stdout) == (1, False)
    assert "oracle-fault" in done.stdout


@pytest.mark.thorough
def test_fuzz_draws_up_to_the_bounds(run):
    solver = script("assert p['budget'] <= 30; right()")
    flags = ["--model", "allocation", "--budget", "1..40", "--skip", "step", "--skip", "off-grid"]
    found = run(
        "fuzz", *flags, "--seed", 1, "--seconds", 10, "--persistent", "--json", "--", *solver
    ).json()
    assert 30 < found["problem"]["budget"] <= 40
