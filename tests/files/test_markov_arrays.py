"""Markov problems from the arrays of QuantEcon and pymdptoolbox, and from Gymnasium's tables."""

from fractions import Fraction

import numpy as np
import pytest
from attrs import evolve
from scipy import sparse

import dpref
from tests.markov_models import dense_arrays

R = np.array([[5, 10], [-1, -np.inf]])
Q = np.array([[[0.5, 0.5], [0, 1]], [[0, 1], [0.5, 0.5]]])
PAIRS = [[0.5, 0.5], [0, 1], [0, 1]]


def test_the_forms_of_arrays_are_one_problem():
    problem = dpref.markov_from_arrays(R, Q, np.float64(0.95))
    assert dpref.solve(problem).values["1"] == -20
    rows = [[0, 1], [0.5, 0.5], [0, 1]]
    for kind in (list, np.array, sparse.csr_matrix, sparse.coo_array, sparse.lil_matrix):
        states, actions = np.array([1, 0, 0]), (0, 0, 1)
        assert dpref.markov_from_arrays([-1, 5, 10], kind(rows), 0.95, states, actions) == problem
    for by_action in (Q.swapaxes(0, 1), [sparse.csr_matrix(q) for q in Q.swapaxes(0, 1)]):
        assert dpref.markov_from_arrays(R, by_action, 0.95, layout="mdptoolbox") == problem


def test_a_sparse_matrix_is_never_made_dense():
    class Sparse(sparse.csr_matrix):
        def toarray(self):
            raise AssertionError

    twice = Sparse(([0.25, 0.75, 1], [1, 1, 0], [0, 2, 3]))  # entries that repeat add up
    problem = dpref.markov_from_arrays([1, 2], twice, 0.5, [0, 1], [0, 0])
    assert [action.to for action in problem.actions] == [(("1", 1),), (("0", 1),)]


def test_start_and_goal():
    costs = dpref.markov_from_arrays(-R, Q, 0.95, start=np.int64(1), goal="min")
    assert (len(costs.actions), dpref.solve(costs).value) == (3, 20)


@pytest.mark.parametrize(
    "rewards",
    [[1, 2], [[1], [2]], [[[0, 2], [9, 2]]], [sparse.csr_matrix([[0, 2], [9, 2]])]],
)
def test_the_shapes_of_pymdptoolboxs_rewards(rewards):
    problem = dpref.markov_from_arrays(rewards, [[[0.5, 0.5], [0, 1]]], 0.5, layout="mdptoolbox")
    assert dpref.solve(problem).values["0"] * 3 == 8


def test_only_rounding_is_rescaled():
    for thirds in ([[[1 / 3] * 3]] * 3, np.full((3, 1, 3), 1 / 3, np.float32)):
        action = dpref.markov_from_arrays([[0]] * 3, thirds, 0.5).actions[0]
        assert [3 * p for _, p in action.to] == [1, 1, 1]
    for near in (0.333, 0.3333333, "0.333333333333333"):
        with pytest.raises(dpref.InputError, match=r"state 0, action 0.*0\.999"):
            dpref.markov_from_arrays([[0]] * 3, [[[near] * 3]] * 3, 0.5)


def test_a_probability_that_rounding_put_below_zero_is_zero():
    row = [0.9, 0.1, 1 - 0.9 - 0.1]
    assert row[2] < 0
    table = {s: {0: [(p, t, 1, False) for t, p in enumerate(row)]} for s in range(3)}
    from_arrays = dpref.markov_from_arrays([[1]] * 3, [[row]] * 3, 0.5)
    assert from_arrays == dpref.markov_from_gymnasium(table, 0.5)
    assert dict(from_arrays.actions[0].to) == {"0": Fraction(9, 10), "1": Fraction(1, 10)}
    with pytest.raises(dpref.InputError, match="negative"):
        dpref.markov_from_arrays([[1]] * 2, [[[1.001, -0.001]]] * 2, 0.5)


def test_arrays_that_fit_both_layouts_differently_get_a_warning(recwarn):
    by_action = [[[1, 0], [0, 1]], [[1, 0], [1, 0]]]
    for layout in ("quantecon", "mdptoolbox"):
        dpref.markov_from_arrays([[1, 2], [3, 4]], by_action, 0.5, layout=layout)
    dpref.markov_from_arrays(R, Q, 0.5)  # which is the same either way
    assert not recwarn
    with pytest.warns(UserWarning, match='layout="mdptoolbox"'):
        dpref.markov_from_arrays([[1, 2], [3, 4]], by_action, 0.5)


def test_a_short_final_gets_a_warning():
    with pytest.warns(UserWarning, match="only 1 of the 2 states"):
        dpref.markov_from_arrays(R, Q, 1, horizon=2, final=[3])


@pytest.mark.parametrize(
    ("arguments", "keys", "words"),
    [
        (([5, 10, -1], PAIRS, 0.95, [1, 1, 2], [0, 1, 0]), {}, "numbered from 0"),
        (([5, 10, -1], PAIRS, 0.95, [0, 0, 2], [0, 1, 0]), {}, "state 1 has no action"),
        (([5, 10, -1], PAIRS, 0.95, [0, 1, 2], [0, 0, 0]), {}, "3 states, but 2 probabilities"),
        (([5, 10, -1], PAIRS, 0.95, [0, 0, -1], [0, 1, 0]), {}, r"s_indices\[2\]"),
        (([5, 10, -1], PAIRS, 0.95, [0, 0, 1], [0, 0, 0]), {}, "'0' twice"),
        (([5, 10, -1], PAIRS, 0.95, [0, 0, 1]), {}, "a_indices: expected a list"),
        (([5, 10], PAIRS, 0.95, [0, 0, 1], [0, 1, 0]), {}, "number of pairs"),
        (({}, {}, 0.5), {"layout": "mdptoolbox"}, "found an object"),
        (([], [], 0.5), {"layout": "mdptoolbox"}, "empty"),
        ((None, 3, 0.5), {}, "found null"),
        (([[0]] * 3, [[[1, 0, 0]] * 3], 0.5), {}, 'other layout is "mdptoolbox"'),
        ((*dense_arrays(3, 2), 0.5), {"layout": "mdptoolbox"}, 'other layout is "quantecon"'),
        (([[-np.inf]], [[[1]]], 0.5), {}, "every action of state 0"),
        (([[np.nan]], [[[1]]], 0.5), {}, "state 0, action 0.gain: expected a finite"),
        (([[1]], [[[np.nan]]], 0.5), {}, r"state 0, action 0\[0\]: expected a finite"),
        ((R, Q, 0.5), {"goal": "min"}, "state 1, action 1.gain: expected a finite"),
        ((R, Q, 0.5), {"start": 2}, "start: no state is '2'"),
    ],
)
def test_bad_arrays(arguments, keys, words):
    with pytest.raises(dpref.InputError, match=words):
        dpref.markov_from_arrays(*arguments, **keys)


def test_done_ends_the_process_and_like_outcomes_are_merged():
    table = {
        0: {0: [(0.33333333333333337, 1, -100, False), (1 / 3, 1, 0, False), (1 / 3, 1, 6, True)]},
        1: {0: [(1.0, np.int64(1), np.float32(2), np.True_), (0.0, 0, 9, False)]},
    }
    problem = dpref.markov_from_gymnasium(table, 1)
    assert dict(problem.actions[0].to) == {"1": Fraction(2, 3), "end": Fraction(1, 3)}
    assert dpref.solve(problem).values == {"0": -30, "1": 2, "end": 0}
    as_lists = [list(actions.values()) for actions in table.values()]
    assert dpref.markov_from_gymnasium(as_lists, 1, start=1) == evolve(problem, start="1")


def test_float32_probabilities_in_a_table():
    outcomes = [(np.float32(p), 0, gain, True) for p, gain in ((0.1, 30), (0.7, 0), (0.2, 5))]
    assert dpref.solve(dpref.markov_from_gymnasium({0: {0: outcomes}}, 1)).value == 4
    uneven = np.array([0.1234567, 0.3456789, 0.5308644], np.float32)
    table = {0: {0: [(p, 0, 2, True) for p in uneven]}}
    assert dpref.solve(dpref.markov_from_gymnasium(table, 1)).value == 2


def test_a_state_with_no_actions_has_its_place_in_a_list_of_values():
    table = {0: {0: [(1.0, 2, 1, False)]}, 1: {}, 2: {0: [(0.5, 1, 4, True), (0.5, 2, 0, False)]}}
    problem = dpref.markov_from_gymnasium(table, 1)
    assert dpref.judge(problem, {"values": [5, 0, 4], "policy": [0, -1, 0]}).verdict == "correct"
    assert dpref.judge(problem, {"values": [5, 1, 4]}).verdict == "wrong-value"


@pytest.mark.parametrize(
    ("table", "words"),
    [
        ({}, "at least one state"),
        ("FrozenLake-v1", "as in env.unwrapped.P"),
        ({0: {0: []}}, r"P\[0\]\[0\]: expected a list of at least one"),
        ({0: {0: [(1.0, 0, 1)]}}, "expected four things"),
        ({0: {0: [(1.0, 7, 1, False)]}}, "next state 7 is not in P"),
        ({0: {0: [(1.0, 0, 1, "no")]}}, "true or false"),
        ({0: {0: [(0.33, 0, 1, False)] * 3}}, "add up to 0.99"),
        ({0: {0: [(1.5, 0, 1, False), (-0.5, 0, 1, False)]}}, "cannot be negative"),
    ],
)
def test_bad_gymnasium_tables(table, words):
    with pytest.raises(dpref.InputError, match=words):
        dpref.markov_from_gymnasium(table, 0.9)
