"""Markov problems as they come in files."""

import pytest

import dpref
from tests.helpers import markov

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
            [GO, ("a", "wait", 2, {"a": 1})],
            {},
            "horizon: the action 'wait' in state 'a' can be repeated for ever and gains 2",
        ),
        ([GO, ("a", "wait", -2, {"a": 1})], {"goal": "min"}, "has a negative cost, -2"),
        ([("a", "x", -1, {"a": 1, "b": 0})], {}, "from state 'a' the process goes on for ever"),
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
    name = 'a"\\<q>|'
    problem = markov(2, (name, name, 1, {name: 1}))
    assert dpref.loads(dpref.dumps(problem)) == problem
    assert "<q>" not in dpref.explain(dpref.solve(problem), "html")


def test_numbered_states_come_in_their_order():
    actions = [(s, "go", 0, {to: 1}) for s, to in [("0", "10"), ("10", "end"), ("2", "0")]]
    solution = dpref.solve(markov("infinite", *actions))
    assert list(solution.values) == ["0", "2", "10", "end"]
    assert list(solution.policy) == list(solution.optimal_actions) == ["0", "2", "10"]
