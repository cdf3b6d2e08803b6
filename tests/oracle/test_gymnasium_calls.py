"""Functions written for Gymnasium: its `P` as real environments have it, `env`, and results."""

import json
from fractions import Fraction

import pytest

from dpref.oracle.cases.vectors import vector_of
from dpref.oracle.diagnose.diagnosis import likely_faults
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run import call_host
from dpref.oracle.run.calling import Call
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.protocol import Solver
from dpref.oracle.testing import vectors
from tests.helpers import markov
from tests.oracle.scripts import PYTHON

AGENT = """
def totals(P, discount, z, s):
    return [sum(p * (r + discount * z[t] * (not end)) for p, t, r, end in P[s][a]) for a in P[s]]

def values(P, discount):
    z = [0.0] * len(P)
    while True:
        before, z = z, [max(totals(P, discount, z, s)) for s in P]
        if all(abs(a - b) < 1e-11 for a, b in zip(before, z)):
            return z

def best(P, discount, z):
    rows = [totals(P, discount, z, s) for s in P]
    return [[a for a, q in enumerate(row) if q >= max(row) - 1e-9] for row in rows]

def solve(P, discount):
    z = values(P, discount)
    return z, [actions[0] for actions in best(P, discount, z)]

def mixed(env, gamma, stray=0):
    assert len(env.P) == env.nS == env.unwrapped.observation_space.n
    z = values(env.env.P, gamma)
    rows = best(env.P, gamma, z)
    return [[(a in row) / len(row) or stray for a in range(env.action_space.n)] for row in rows], z

def changed(P, change):
    return {s: {a: change(P[s][a]) for a in P[s]} for s in P}

def never_done(P):
    return changed(P, lambda listed: [(p, t, r, False) for p, t, r, _ in listed])

def each_state_once(P):
    return changed(P, lambda listed: list({outcome[1]: outcome for outcome in listed}.values()))
"""
NAMES = {}
exec(AGENT, NAMES)
EPSILON = Tolerance(epsilon=Fraction(1, 10**6))
MARKOV = vectors(models=["markov"], tags=["infinite"])
SOME = [v for v in MARKOV if v.id.startswith(("markov/gymnasium", "markov/infinite/ends"))]
WITH_CHOICES = [v for v in SOME if "/ends" in v.id]
DISCOUNTED = [v for v in SOME if "undiscounted" not in v.tags]


def results(expression, cases=SOME):
    """Of the expression, evaluated in this process as the host would."""
    solver = Solver(["agent"], dialect=Dialect(call=Call(expression)), tolerance=EPSILON)

    def reply(vector):
        request = {"expression": expression, "problems": solver.dialect.assignments(vector)}
        return Reply(json.dumps(call_host.evaluate(request, NAMES)).encode(), "")

    return [solver.result_of(vector, reply(vector)) for vector in cases]


@pytest.mark.parametrize(
    "expression", ["solve(P, discount)", "solve(P, discount)[::-1]", "mixed(env, discount)"]
)
def test_a_right_function_passes_in_either_order_and_with_rows_of_probabilities(expression):
    assert {result.outcome for result in results(expression)} == {"passed"}


def test_an_action_with_the_least_chance_must_be_optimal():
    found = {
        result.verdict.verdict for result in results("mixed(env, discount, 1e-20)", WITH_CHOICES)
    }
    assert found == {"suboptimal"}


@pytest.mark.parametrize(("fault", "tag"), [("never_done", "done"), ("each_state_once", "repeats")])
def test_a_misreading_of_p_fails_the_cases_with_its_tag_and_no_other(fault, tag):
    failed = [r for r in results(f"solve({fault}(P), discount)", DISCOUNTED) if r.failed]
    assert len(failed) >= 3
    assert all(tag in result.vector.tags for result in failed)


def test_a_failure_is_told_in_the_functions_own_numbers_and_signs():
    (case,) = (v for v in MARKOV if v.id == "markov/infinite/minimum")
    (right,), (wrong,) = results("values(P, discount)", [case]), results("[1] * len(P)", [case])
    assert right.answer["values"]["0"] < 0
    assert wrong.message.startswith("The value of '0' is 1, but Z* is -")


@pytest.mark.thorough
def test_value_iteration_with_no_discount_is_told_of_its_loops_and_its_fixed_point():
    found = results("solve(P, discount)", vectors(tags=["loops"]))
    faults = {likely.fault for likely in likely_faults(found, EPSILON)}
    assert faults == {"never-leaves", "wrong-fixed-point"}
    assert any("never leaves" in result.message for result in found)


def test_a_pair_whose_order_cannot_be_told_is_judged_only_if_it_is_wrong_either_way():
    case = vector_of(markov("infinite", ("A", "take", 1, {"B": 1}), ("A", "leave", 0, {"B": 1})))
    (unclear,) = results("[1.0] + [0.0] * (len(P) - 1), [0.0] * len(P)", [case])
    assert (unclear.outcome, "order cannot be told" in unclear.message) == ("untested", True)
    (wrong,) = results("[0.0] * len(P), [1.0] * len(P)", [case])
    assert wrong.outcome == "wrong"


def test_a_crash_is_told_in_the_functions_own_numbers_and_signs_too():
    (case,) = (v for v in MARKOV if v.id == "markov/infinite/minimum")
    solver = Solver(["solve"], dialect=Dialect(call=Call("solve(P, discount)")))
    crash = solver.result_of(case, Reply(b"", "", "crashed"))
    assert crash.seen.answer["values"]["0"].startswith("-")


def test_with_no_negative_numbers_no_cost_is_sent_as_a_reward(run, tmp_path):
    (tmp_path / "agent.py").write_text(AGENT)
    has_no_loss = "all(r >= 0 for s in P.values() for a in s.values() for _, _, r, _ in a)"
    words = ["--call", f"{has_no_loss} and solve(P, discount)", "--skip", "negative"]
    words += ["--id", "markov/infinite/*", "--epsilon", 1e-6, "--persistent"]
    assert run("conform", *words, "--", *PYTHON, "agent.py").returncode == 0


def test_env_needs_the_discount_and_is_the_files_own_beside_p(run, tmp_path):
    (tmp_path / "agent.py").write_text(AGENT + "env = 'mine'")

    def conform(call, *flags):
        return run("conform", "--epsilon", 1e-6, "--call", call, *flags, "--", *PYTHON, "agent.py")

    refused = conform("mixed(env, 1)")
    assert (refused.returncode, "gamma=discount" in refused.stderr) == (2, True)
    one = "--id", "markov/gymnasium/done-undiscounted", "--tag", "undiscounted"
    assert conform("mixed(env, 1)", *one).returncode == 0
    assert conform("env == 'mine' and solve(P, discount)", *one).returncode == 0
