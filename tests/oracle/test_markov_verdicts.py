"""The judge of Markov answers: each verdict, the scale, ties, epsilon, arrays and bounds."""

import json
import re
from fractions import Fraction

import numpy as np
import pytest
from attrs import evolve
from hypothesis import given, reject
from quantecon.markov import DiscreteDP

import dpref
from dpref.engine.meter import Meter
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.markov import markov_verdict
from dpref.oracle.judge.tolerance import Tolerance
from tests.conftest import sampled
from tests.drawn import rough_markov
from tests.helpers import answer, markov
from tests.markov_models import car_rental, dense_arrays, growth

MACHINE = dpref.example("mend-or-sell")
SOUND = {"good": "run", "worn": "service"}
WORK = "A", "work", 1, {"A": 1}


def discounted(*actions, **keys):
    return markov("infinite", *actions, discount=0.9, **keys)


def advised(flag, verdict):
    return re.search(rf"--{flag} ([-\d.e+]*\d)", verdict.message)[1]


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
        ({"values": [49.5, 41, 20.5, 12]}, "malformed", None, 'named "0", "1"'),
    ],
)
def test_claims(claim, verdict, state, words):
    found = dpref.judge(MACHINE, claim)
    assert (found.verdict, found.state) == (verdict, state)
    assert words in found.message


def test_a_finite_policy_is_judged_step_by_step(cli, tmp_path):
    problem = dpref.example("uncertain-returns")
    policy = answer(problem)["policy"]
    assert dpref.judge(problem, {"policy": policy[:2]}).verdict == "inadmissible"
    policy[2]["1"] = "0 to the venture"  # 2 + 3, against 7 + 3/2
    (tmp_path / "p").write_text(dpref.dumps(problem))
    found = cli("check", "p", "-", "--json", stdin=json.dumps({"policy": policy})).json()
    assert (found["step"], found["state"], found["loss"]) == (3, "1", "3.5")


@pytest.mark.parametrize(("steps", "verdict"), [(2, "suboptimal"), (3, "malformed")])
def test_a_policy_with_a_row_for_each_state_is_told_to_be_transposed(steps, verdict):
    # Every action stays in its state, and action s is the one that pays in state s.
    staying = [[[1, 0], [1, 0]], [[0, 1], [0, 1]]]
    problem = dpref.markov_from_arrays(np.eye(2), staying, 1, horizon=steps, layout="quantecon")
    by_state = np.array([[0] * steps, [1] * steps])
    found = dpref.judge(problem, {"policy": by_state})
    assert (found.verdict, "pass its transpose" in found.message) == (verdict, True)
    assert dpref.judge(problem, {"policy": by_state.T}).verdict == "correct"
    assert "transpose" not in dpref.judge(problem, {"policy": 1 - by_state.T}).message


PENALTIES = {
    "an action": [("A", "forbidden", -1e15, {"A": 1})],
    "a state that only a poor action leads to": [
        ("A", "fall", 0, {"pit": 1}),
        ("pit", "stay", -1e15, {"pit": 1}),
    ],
    "a state that leads here": [("B", "pay", -1e15, {"A": 0.5, "zero": 0.5})],
    "an outcome that cannot happen": [("A", "same", {"A": 1, "B": -1e15}, {"A": 1, "B": 0})],
}


@pytest.mark.parametrize("horizon", ["infinite", 3])
@pytest.mark.parametrize("extra", PENALTIES.values(), ids=PENALTIES)
def test_a_penalty_that_is_never_met_does_not_loosen_the_check(extra, horizon):
    idle = [("A", "idle", 0.999, {"A": 1}), ("zero", "stay", 0, {"zero": 1})]
    problem = markov(horizon, WORK, *idle, *extra, discount=0.9)
    z = 10 if horizon == "infinite" else 2.71
    assert dpref.judge(problem, {"values": {"A": z + 2e-15, "zero": 3e-16}}).correct
    for wrong in ({"A": -500.0}, {"A": z + 1e-10}, {"zero": 1e-10}):
        assert dpref.judge(problem, {"values": wrong}).verdict == "wrong-value"
    policy = {"A": "idle"} if horizon == "infinite" else [{"A": "idle"}] * 3
    assert dpref.judge(problem, {"value": float(z), "policy": policy}).verdict == "suboptimal"


def test_terms_that_cancel_set_the_scale():
    problem = markov("infinite", ("A", "buy", -1e9, {"B": 1}), ("B", "sell", 1e9, {"end": 1}))
    assert dpref.judge(problem, {"value": 1e-7}).correct
    assert not dpref.judge(problem, {"value": 1e-2}).correct


def test_a_wide_tolerance_does_not_multiply_the_noise_from_earlier_states():
    problem = discounted(WORK, ("B", "go", 10**6, {"A": 1}))
    assert dpref.judge(problem, {"value": 10 + 1e-9}).correct
    assert not dpref.judge(problem, {"value": 10.1}, tolerance=1e-3).correct


@pytest.mark.parametrize("seed", sampled(range(8), 4))
def test_the_noise_of_a_real_linear_solve_passes_in_small_and_worthless_states(seed):
    rolls, noisy = np.random.default_rng(seed), 0
    for _ in range(25):
        rewards, transitions = dense_arrays(6, 2, rolls.integers(10**9))
        rewards *= 10.0 ** rolls.integers(0, 5)
        rewards[:2], transitions[:2] = [[0], [0.3]], np.eye(6)[:2, None]
        discount = rolls.choice([0.9, 0.95, 0.99])
        theirs = DiscreteDP(rewards, transitions, discount).solve("policy_iteration")
        problem = dpref.markov_from_arrays(rewards, transitions, discount)
        assert dpref.judge(problem, {"values": theirs.v, "policy": theirs.sigma}).correct
        noisy += theirs.v[0] != 0
    assert noisy


@given(rough_markov())
def test_the_nearest_doubles_pass_and_a_part_in_a_million_fails(problem):
    """Each action gets a twin that is worse by a share of its gain, and the policy takes twins."""
    try:
        right = answer(problem)
    except dpref.InputError:
        reject()
    values = {state: float(Fraction(z)) for state, z in right["values"].items()}
    assert dpref.judge(problem, right | {"values": values}).correct
    for state in filter(values.get, values):
        off = values | {state: values[state] * (1 + 1e-6)}
        assert dpref.judge(problem, {"values": off}).verdict == "wrong-value"

    def verdict_on_twins(share, **claims):
        worse = share * (-1 if problem.goal == "max" else 1)

        def twin(a):
            gains = dict(a.gain) if isinstance(a.gain, tuple) else dict.fromkeys(dict(a.to), a.gain)
            lower = {to: gain + worse * abs(gain) for to, gain in gains.items()}
            return evolve(a, action=f"{a.action}'", gain=lower)

        def twinned(rule):
            return {state: f"{action}'" for state, action in rule.items()}

        rules = right["policy"]
        policy = twinned(rules) if isinstance(rules, dict) else [*map(twinned, rules)]
        larger = evolve(problem, actions=[*problem.actions, *map(twin, problem.actions)])
        return dpref.judge(larger, {"policy": policy, **claims}).verdict

    if problem.discount < 1:
        rounding, exactly = Fraction(1, 2**53), verdict_on_twins(Fraction(1, 2**53))
        assert verdict_on_twins(rounding, values=values) == "correct"
        assert verdict_on_twins(Fraction(1, 10**6), values=values) == exactly


def test_a_tie_that_rounding_broke():
    problem = discounted(("A", "a", 0.3, {"A": 1}), ("A", "b", 0.1 + 0.2, {"A": 1}))
    policy, value = {"policy": {"A": "a"}}, {"value": 3.0000000000000004}
    assert dpref.judge(problem, policy | value).correct
    assert dpref.judge(problem, policy, tolerance=1e-9).correct
    assert dpref.judge(problem, policy).loss == Fraction(4, 10**17)
    assert not judged(problem, policy | value, Tolerance(exact_case=True)).correct


@pytest.mark.parametrize(("horizon", "loss"), [("infinite", "0.1"), (2, "0.019")])
def test_epsilon_bounds_what_a_policy_loses_in_all(horizon, loss):
    problem = markov(horizon, WORK, ("A", "idle", 0.99, {"A": 1}), discount=0.9)
    claim = {"policy": {"A": "idle"} if horizon == "infinite" else [{"A": "idle"}] * 2}
    assert dpref.judge(problem, claim, epsilon=loss).correct
    verdict = dpref.judge(problem, claim, epsilon=0.015)
    assert (verdict.verdict, verdict.loss) == ("suboptimal", Fraction(loss))


def test_no_epsilon_excuses_a_small_cost_for_ever():
    problem = markov("infinite", ("A", "wait", -1e-20, {"A": 1}), ("A", "go", 1, {"end": 1}))
    verdict = dpref.judge(problem, {"value": 1.0, "policy": {"A": "wait"}}, epsilon=100)
    assert (verdict.verdict, verdict.state, verdict.loss) == ("suboptimal", "A", None)
    assert "without bound" in verdict.message


def test_a_state_that_a_policy_leaves_out_gets_its_best_action():
    problem = markov(
        "infinite",
        ("start", "go", 1, {"end": 1}),
        ("A", "over", 0, {"B": 1}),
        ("A", "out", 1, {"end": 1}),
        ("B", "back", 0, {"A": 1}),
        ("B", "on", 0, {"start": 1}),
    )
    assert dpref.judge(problem, {"policy": {"start": "go", "A": "over"}}).correct
    assert not dpref.judge(problem, {"policy": {"start": "go", "A": "over", "B": "back"}}).correct


@pytest.mark.parametrize(
    ("claim", "flag"),
    [
        ({"values": {"A": 9.9991, "B": 9.94}}, "epsilon"),
        ({"values": {"A": 9.9991, "B": 9.94}}, "tolerance"),
        ({"value": "9.999"}, "epsilon"),
        ({"policy": {"A": "idle"}}, "epsilon"),
        ({"policy": {"A": "idle"}, "values": {"B": 9.7}}, "epsilon"),
    ],
)
def test_a_near_miss_is_told_what_would_pass_it(claim, flag):
    problem = discounted(WORK, ("A", "idle", 0.9967, {"A": 1}), ("B", "go", 1, {"A": 1}))
    figure = Fraction(advised(flag, dpref.judge(problem, claim)))
    assert dpref.judge(problem, claim, **{flag: figure}).correct
    assert not dpref.judge(problem, claim, **{flag: figure / 10}).correct


def test_a_far_miss_is_offered_no_allowance():
    assert "--" not in dpref.judge(discounted(WORK), {"value": 9.0}).message


def test_lists_and_arrays_go_by_the_number_of_the_state():
    """The states are first named in the order 0, 2, 1."""
    problem = dpref.markov_from_arrays([[0, 1], [2, 0], [3, 0]], np.eye(3)[[[2, 2]] * 3], 0.5)
    values, policy = [4, 5, 6], [1, 0, 0]
    for kind in (list, tuple, np.array, lambda x: np.array(x, float), lambda x: dict(enumerate(x))):
        assert dpref.judge(problem, {"values": kind(values), "policy": kind(policy)}).correct
    assert dpref.judge(problem, json.dumps({"values": values, "policy": policy})).correct
    assert dpref.judge(problem, {"values": [4, 6, 5]}).state == "2"
    assert dpref.judge(problem, {"policy": [1, 0, -1]}).verdict == "inadmissible"
    for bad in ([1, 0], [1, 0, 0, 0], [1, 0, 0.5], [True, False, False], {0: 1, "0": 1}):
        assert dpref.judge(problem, {"policy": bad}).verdict == "malformed"
    assert dpref.judge(problem, {"values": np.array([4, 5, np.nan])}).verdict == "malformed"
    assert dpref.judge(evolve(problem, horizon=2), {"policy": np.array([policy] * 2)}).correct


def test_a_list_may_fill_the_place_of_a_state_with_no_actions():
    problem = markov("infinite", ("1", "1", 0, {"0": 0.5, "2": 0.5}), final={"2": 1})
    assert dpref.judge(problem, {"values": [0, 0.5, 1], "policy": [0, 1, 0]}).correct


def test_float32_is_judged_at_its_own_precision():
    arrays = dense_arrays(5)
    problem, v = dpref.markov_from_arrays(*arrays, 0.9), DiscreteDP(*arrays, 0.9).solve().v
    single = v.astype(np.float32)
    for claim in ({"values": single}, {"values": list(single)}, {"value": single[0]}):
        assert dpref.judge(problem, claim).correct
    assert not dpref.judge(problem, {"values": single.tolist()}).correct
    assert not dpref.judge(problem, {"values": single}, tolerance=1e-12).correct
    assert not dpref.judge(problem, {"values": single * np.float32(1.0001)}).correct


@pytest.fixture
def bounds_only(monkeypatch):
    """Small problems are judged as large ones are, for which the exact solution is out of reach."""

    def too_much(_, meter):
        meter.spend(meter.most_work + 1)

    monkeypatch.setattr("dpref.engine.shortcuts.markov.rounds.optimal_stage", too_much)


@pytest.mark.parametrize("goal", sampled(["min", "max"], 2))
def test_bounds_give_the_verdicts_on_a_small_car_rental(goal, bounds_only):
    rewards, transitions = car_rental(most=5, most_moved=2)
    theirs = DiscreteDP(rewards, transitions, 0.9).solve("policy_iteration")
    sign = 1 if goal == "max" else -1
    problem = dpref.markov_from_arrays(sign * rewards, transitions, 0.9, goal=goal)
    right = {"values": sign * theirs.v, "policy": theirs.sigma}
    assert "bounds on it prove" in dpref.judge(problem, right).message
    assert dpref.judge(problem, {"policy": theirs.sigma}).correct
    off = dpref.judge(problem, {"values": right["values"] + 1e-4 * np.eye(36)[17]})
    assert (off.verdict, off.state) == ("wrong-value", "17")


def test_what_the_bounds_cannot_decide_is_refused_with_a_remedy(bounds_only):
    rewards, transitions = dense_arrays(11, 2)
    rewards[:] = 1  # so every value is 10, but only exact fractions can tell that actions tie
    rewards[0, 0] = -1
    problem, policy = dpref.markov_from_arrays(rewards, transitions, 0.9), [1] * 11
    for claim in ({"policy": policy}, {"value": 10}):
        with pytest.raises(dpref.LimitError, match=r"cannot decide.*--epsilon"):
            dpref.judge(problem, claim)
        assert dpref.judge(problem, claim, epsilon=1e-9).correct
    assert dpref.judge(problem, {"policy": policy, "value": 10.0}).correct
    poor = markov_verdict(problem, {"policy": [0] * 11}, Tolerance(), Meter(), "either")
    assert (poor.verdict, poor.state, poor.loss) == ("suboptimal", "0", None)
    assert "loses ≈ 2," in poor.message


def test_quantecons_sparse_growth_model():
    rewards, transitions, *indices = growth(30)
    theirs = DiscreteDP(rewards, transitions, 0.95, *indices).solve("policy_iteration")
    problem = dpref.markov_from_arrays(rewards, transitions, 0.95, *indices)
    assert dpref.judge(problem, {"values": theirs.v, "policy": theirs.sigma}).correct
    assert dpref.judge(problem, {"values": theirs.v + 1e-4 * np.eye(30)[7]}).state == "7"
