"""The undiscounted problems that courses start with, as Gymnasium and the textbook give them."""

from fractions import Fraction

import numpy as np
import pytest
from attrs import evolve

import dpref
from tests.conftest import sampled
from tests.helpers import gambler, markov
from tests.markov_models import GYMNASIUM, gymnasium_table


@pytest.mark.parametrize(
    ("name", "start", "value"),
    [("FrozenLake 4x4", 0, Fraction(14, 17)), ("Taxi", 1, 11), ("CliffWalking", 36, -13)],
)
def test_known_values_with_no_discount(name, start, value):
    problem = dpref.markov_from_gymnasium(gymnasium_table(name), 1, start)
    solution = dpref.solve(problem)
    assert solution.value == value
    assert dpref.judge(problem, {"policy": solution.policy}).correct


@pytest.mark.parametrize("name", sampled(GYMNASIUM, 3))
def test_value_iteration_on_gymnasiums_own_table_is_correct(name):
    table, v = gymnasium_table(name), None
    new = np.zeros(len(table))
    while v is None or abs(new - v).max() > 1e-15:
        v = new
        q = [
            [sum(p * (r + 0.8 * v[t] * (not done)) for p, t, r, done in o) for o in own.values()]
            for own in table.values()
        ]
        new = np.max(q, axis=1)
    problem = dpref.markov_from_gymnasium(table, 0.8)
    assert dpref.judge(problem, {"values": new, "policy": np.argmax(q, axis=1)}).correct


def test_the_4_by_4_gridworld():
    """Sutton and Barto, example 4.1, with the two corners as states that stay at no cost."""
    rewards, transitions = np.full((16, 4), -1), np.zeros((16, 4, 16))
    for s in range(16):
        for a, step in enumerate([(-1, 0), (1, 0), (0, -1), (0, 1)]):
            row, column = np.clip(np.add(divmod(s, 4), step), 0, 3)
            transitions[s, a, s if s in (0, 15) else 4 * row + column] = 1
    rewards[[0, 15]] = 0
    values = dpref.solve(dpref.markov_from_arrays(rewards, transitions, 1)).values
    moves_to_a_corner = [0, 1, 2, 3, 1, 2, 3, 2, 2, 3, 2, 1, 3, 2, 1, 0]
    assert [-values[str(s)] for s in range(16)] == moves_to_a_corner


def test_a_stake_of_0_attains_the_gamblers_equation_but_never_wins():
    plain = gambler()
    idle = [dpref.Action(str(s), "0", 0, {str(s): 1}) for s in range(1, 100)]
    problem = evolve(plain, actions=[*idle, *plain.actions])
    solution = dpref.solve(problem)
    assert (solution.values["25"], solution.values["50"]) == (Fraction(4, 25), Fraction(2, 5))
    assert solution.optimal_actions["50"] == ["0", "50"]
    assert "0" not in solution.policy.values()
    verdict = dpref.judge(problem, {"policy": solution.policy | {"50": "0"}})
    assert (verdict.verdict, verdict.state, verdict.loss) == ("suboptimal", "50", Fraction(2, 5))
    assert "never leaves" in verdict.message


@pytest.mark.parametrize("how", [{"literal": True}, {"fast": True}])
@pytest.mark.parametrize(
    ("actions", "value", "action"),
    [
        ([("A", "go", -1, {"T": 1}), ("T", "stay", 0, {"T": 1})], -1, "go"),
        ([("A", "wait", -1, {"A": 1}), ("A", "drop off", 20, {"end": 1})], 20, "drop off"),
        ([("A", "wait", 0, {"A": 1}), ("A", "go", 1, {"end": 1})], 1, "go"),
        (
            [
                ("A", "leave", -2, {"end": 1}),
                ("A", "over", 0, {"B": 1}),
                ("B", "back", 0, {"A": 1}),
            ],
            0,
            "over",
        ),
        ([("A", "earn", 3, {"A": 0.5, "B": 0.5}), ("B", "stay", 0, {"B": 1})], 6, "earn"),
    ],
)
def test_small_loops(actions, value, action, how):
    solution = dpref.solve(markov("infinite", *actions), **how)
    assert (solution.value, solution.policy["A"]) == (value, action)


def test_the_text_says_when_an_action_attains_the_equation_and_is_not_optimal(cli):
    problem = markov("infinite", ("A", "wait", 0, {"A": 1}), ("A", "go", 1, {"end": 1}))
    text = cli("solve", "-", stdin=dpref.dumps(problem)).stdout
    assert ["A", "go", "wait;", "go", "1"] in [line.split() for line in text.splitlines()]
    assert "attain the equation" in text
    assert "attain the equation" in dpref.explain(dpref.solve(problem))


def test_the_text_lists_numbered_states_in_their_order(cli):
    problem = dpref.markov_from_gymnasium(gymnasium_table("FrozenLake 4x4"), 1)
    rows = cli("solve", "-", stdin=dpref.dumps(problem)).stdout.splitlines()[4:21]
    assert [row.split()[0] for row in rows] == [*map(str, range(16)), "end"]


def test_a_long_fraction_is_a_decimal_in_the_text_and_exact_in_json(cli):
    text = dpref.dumps(markov(300, ("a", "go", 1, {"a": 1}), discount="2/3"))
    assert cli("solve", "-", stdin=text).stdout.startswith("Expected maximum from a: ≈ 3\n")
    exact = cli("solve", "-", "--json", stdin=text).json()["value"]
    assert Fraction(exact) == 3 * (1 - Fraction(2, 3) ** 300)
