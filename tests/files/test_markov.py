"""Markov problems and answers as they come in: files, arrays and other solvers' claims."""

import json

import numpy as np
import pytest
from scipy import sparse

import dpref
from tests.helpers import answer, markov

GO = "a", "go", 1, {"a": 0.5, "b": 0.5}


@pytest.mark.parametrize(
    ("actions", "keys", "message"),
    [
        (
            [("a", "x", 0, dict.fromkeys("abc", 0.333))],
            {},
            'up to 0.999, not to 1; write a repeating decimal as a fraction, such as "1/3"',
        ),
        ([("a", "x", 0, {"a": 2, "b": -1})], {}, "actions[0].to: a probability cannot be negative"),
        ([("a", "x", 0, [1])], {}, "actions[0].to: expected an object"),
        ([("a", "x", {"a": 1, "c": 1}, {"a": 1})], {}, "actions[0].gain: 'c' is not a destination"),
        ([("a", "x", {"a": 1}, GO[3])], {}, "actions[0].gain: 'b' has no gain"),
        ([("a", 1, 0, {"a": 1})], {}, "actions[0].action: expected a string"),
        ([GO, GO], {}, "actions[1]: 'a' has 'go' twice"),
        ([GO], {"start": "c"}, "start: no state is 'c'"),
        ([GO], {"final": {"B": 1}}, "final: no state is 'B'; did you mean 'b'?"),
        ([GO], {"discount": 1.05}, "discount: expected a factor over 0 and at most 1"),
        (
            [GO, ("a", "wait", 0, {"a": 1})],
            {},
            "horizon: undiscounted, the process must end, but from 'a' it can go on",
        ),
        ([("a", "x", -1, {"a": 1, "b": 0})], {}, "from 'a' it goes on for ever, whatever is done"),
    ],
)
def test_bad_problems(actions, keys, message):
    with pytest.raises(dpref.InputError) as caught:
        dpref.solve(markov("infinite", *actions, **keys))
    assert message in str(caught.value)


def test_a_misspelt_destination_is_listed_and_warned_of(cli):
    text = dpref.dumps(dpref.example("mend-or-sell"))
    assert cli("solve", "-", stdin=text).stderr == ""
    done = cli("solve", "-", stdin=text.replace('"worn": 0.4', '"wron": 0.4'))
    assert "the process ends there: wron, sold." in done.stdout
    assert done.stderr.startswith("dpref: warning: 'wron' has no actions")
    assert "did you mean 'worn'?" in done.stderr


def test_names_stay_text():
    name = 'a"\\<b>|'
    problem = markov(2, (name, name, 1, {name: 1}))
    assert dpref.loads(dpref.dumps(problem)) == problem
    assert "<b>" not in dpref.explain(dpref.solve(problem), "html")


SOUND = {"good": "run", "worn": "service"}


@pytest.mark.parametrize(
    ("claim", "verdict", "state", "words"),
    [
        ({"policy": SOUND}, "correct", None, "policy is optimal"),
        ({"values": {"good": 2920 / 59, "sold": 12}}, "correct", None, "(2)"),
        ({"policy": {"good": "run"}}, "inadmissible", "worn", "which it reaches"),
        ({"policy": SOUND | {"sold": "run"}}, "inadmissible", "sold", "no action"),
        ({"policy": SOUND | {"broken": "sell"}}, "suboptimal", "broken", "'mend' is best"),
        ({"values": {"worn": 41.0169}}, "wrong-value", "worn", "--tolerance 1e-6"),
        ({"value": 10}, "wrong-value", None, "2920/59"),
        ({"policy": SOUND, "optimal_actions": {"worn": ["run"]}}, "wrong-count", "worn", "service"),
        ({"status": "infeasible"}, "wrong-status", None, "feasible"),
        ({"values": {"god": 1}}, "malformed", None, "did you mean 'good'"),
        ({"values": {}}, "malformed", None, "needs a value"),
        ({"policy": [SOUND]}, "malformed", None, "expected an object"),
    ],
)
def test_claims(claim, verdict, state, words):
    found = dpref.judge(dpref.example("mend-or-sell"), claim)
    assert (found.verdict, found.state) == (verdict, state)
    assert words in found.message
    if "--tolerance" in words:
        assert dpref.judge(dpref.example("mend-or-sell"), claim, tolerance=words.split()[1]).correct


def test_a_finite_policy_is_judged_step_by_step(cli, tmp_path):
    problem = dpref.example("uncertain-returns")
    policy = answer(problem)["policy"]
    assert dpref.judge(problem, {"policy": policy[:2]}).verdict == "inadmissible"
    policy[2]["1"] = "0 to the venture"  # 2 + 3, against 7 + 3/2
    (tmp_path / "p").write_text(dpref.dumps(problem))
    found = cli("check", "p", "-", "--json", stdin=json.dumps({"policy": policy})).json()
    assert (found["step"], found["state"], found["loss"]) == (3, "1", "3.5")


def test_the_forms_of_arrays_are_one_problem():
    r, q = (
        np.array([[5, 10], [-1, -np.inf]]),
        np.array([[[0.5, 0.5], [0, 1]], [[0, 1], [0.5, 0.5]]]),
    )
    problem = dpref.markov_from_arrays(r, q, np.float64(0.95))
    assert dpref.solve(problem).values["1"] == -20
    pairs = sparse.csr_matrix([[0, 1], [0.5, 0.5], [0, 1]])
    assert dpref.markov_from_arrays([-1, 5, 10], pairs, 0.95, [1, 0, 0], [0, 0, 1]) == problem
    assert dpref.markov_from_arrays(r, q.swapaxes(0, 1), 0.95, layout="mdptoolbox") == problem


@pytest.mark.parametrize("rewards", [[1, 2], [[1], [2]], [[[0, 2], [9, 2]]]])
def test_the_three_shapes_of_pymdptoolboxs_rewards(rewards):
    problem = dpref.markov_from_arrays(rewards, [[[0.5, 0.5], [0, 1]]], 0.5, layout="mdptoolbox")
    assert dpref.solve(problem).values["0"] * 3 == 8


def test_only_rounding_is_rescaled():
    (action, *_) = dpref.markov_from_arrays([[0]] * 3, [[[1 / 3] * 3]] * 3, 0.5).actions
    assert [3 * p for _, p in action.to] == [1, 1, 1]
    with pytest.raises(dpref.InputError, match=r"state 0, action 0.*0\.999"):
        dpref.markov_from_arrays([[0]] * 3, [[[0.333] * 3]] * 3, 0.5)
    with pytest.raises(dpref.InputError, match="mdptoolbox"):
        dpref.markov_from_arrays([[0]] * 3, [[[1, 0, 0]] * 3], 0.5)
