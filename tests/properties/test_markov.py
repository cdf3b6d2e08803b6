"""Markov problems against a trial of every policy, and against their deterministic twins."""

from fractions import Fraction

import pytest
from attrs import evolve
from hypothesis import given, reject, settings
from hypothesis import strategies as st

import dpref
from dpref.engine.markov import solving
from dpref.engine.meter import Meter
from dpref.engine.shortcuts.markov.bounds import tightening
from dpref.engine.shortcuts.markov.whole_process import in_whole_numbers
from dpref.oracle.strategies import problems
from tests import brute_markov
from tests.conftest import sampled
from tests.drawn import rough_markov
from tests.helpers import answer, markov, plain
from tests.markov_models import dense


def solved(problem, **how):
    try:
        return dpref.solve(problem, **how)
    except dpref.InputError:
        reject()


@st.composite
def with_loops(draw, most=4):
    """No discount, and many loops: free ones, costly ones, and now and then one that gains."""
    dice, goal = draw(st.randoms(use_true_random=True)), draw(st.sampled_from(["max", "min"]))
    names, sign = [f"s{i}" for i in range(dice.randint(1, most))], 1 if goal == "max" else -1

    def action(state, name):
        targets = dice.sample([*names, "end"], dice.choice([1, 1, 2]))
        gains = [-4, 0, 3, 7] if "end" in targets else [0] * 20 + [-1, -2] * 5 + [1]
        to = dict.fromkeys(targets, Fraction(1, len(targets)))
        return dpref.Action(state, name, sign * dice.choice(gains), to)

    actions = [action(state, name) for state in names for name in "abc"[: dice.randint(1, 3)]]
    final = {"end": dice.randint(-3, 3)} if any("end" in dict(a.to) for a in actions) else {}
    return dpref.Markov(horizon="infinite", actions=actions, final=final, goal=goal)


@pytest.mark.equation("3.1", "3.2", "3.3", "3.4", "3.5", "3.6")
@settings(max_examples=6 * settings().max_examples)
@given(rough_markov() | with_loops())
@pytest.mark.filterwarnings("ignore:final")
def test_values_and_ties_or_the_refusal(problem):
    values, optimal, culprits = brute_markov.solve(plain(problem))
    for how in ({"literal": True}, {"fast": True}):
        if culprits:
            with pytest.raises(dpref.InputError, match="|".join(culprits)):
                dpref.solve(problem, **how)
            continue
        solution = dpref.solve(problem, **how)
        assert (solution.value, solution.values) == (values[problem.start], values)
        assert solution.optimal_actions == optimal
        if problem.horizon == "infinite":
            assert brute_markov.earnings(plain(problem), solution.policy) == values
        assert dpref.judge(problem, answer(problem, **how)).correct
    assert dpref.loads(dpref.dumps(problem)) == problem


@given(rough_markov(most=25) | with_loops(most=25))
def test_the_shortcut_gives_the_literal_answer_and_working(problem):
    problem = evolve(problem, horizon="infinite")
    literal, fast = solved(problem, literal=True), solved(problem, fast=True)
    assert dpref.explain(fast, full=True) == dpref.explain(literal, full=True)


@pytest.mark.parametrize("goal", ["max", "min"])
def test_lifting_is_elimination_on_a_dense_problem_with_long_numbers(goal):
    problem = evolve(dense(14, "0.999"), goal=goal)
    assert answer(problem, fast=True) == answer(problem, literal=True)


def test_the_shortcut_sees_a_lead_that_is_below_its_rounding():
    gains = {"a": 1, "b": f"1.{'0' * 60}1", "c": f"1.{'0' * 60}1"}
    actions = [("s", name, gain, {"s": 1}) for name, gain in gains.items()]
    solution = dpref.solve(markov("infinite", *actions, discount=0.5), fast=True)
    assert solution.optimal_actions == {"s": ["b", "c"]}


def test_a_guess_that_leaves_a_free_loop_at_a_loss_is_not_trusted():
    """The way out earns 1 at once and costs 2 long after, which a few sweeps do not see."""
    problem = markov(
        "infinite",
        ("s", "leave", 1, {"slow": 1}),
        ("s", "stay", 0, {"s": 1}),
        ("slow", "wait", 0, {"slow": 0.999999, "end": 0.000001}),
        final={"end": -2},
    )
    solution = dpref.solve(problem, fast=True)
    assert (solution.value, solution.policy["s"]) == (0, "stay")


def test_a_misleading_guess_costs_little():
    """Going on is best, but that shows only at the far end, and the sweeps run across the line."""
    line = sorted(range(300), key=lambda i: i * 7919 % 307)
    ways = [((str(i), "on", 0, {str(i + 1): 1}), (str(i), "out", 1, {"out": 1})) for i in line]
    problem = markov("infinite", *(way for both in ways for way in both), final={"300": 5})
    default, literal = Meter(), Meter()
    assert set(solving.solved(problem, default, "either").policy.values()) == {"on"}
    solving.solved(problem, literal, "literal")
    assert default.work < 10 * literal.work  # with a round for each state it is 100 times


def test_independent_loops_are_solved_each_by_itself():
    """Over one denominator, these values would need a hundred times the work."""
    stay = [Fraction(i + 1, 1_000_003) for i in range(1000)]
    actions = [dpref.Action(str(i), "go", 1, {str(i): p, "end": 1 - p}) for i, p in enumerate(stay)]
    problem, default, literal = dpref.Markov(horizon="infinite", actions=actions), Meter(), Meter()
    values = solving.solved(problem, default, "either").values
    solving.solved(problem, literal, "literal")
    assert [values[str(i)] for i in range(1000)] == [1 / (1 - p) for p in stay]
    assert default.work < 2 * literal.work


@pytest.mark.parametrize("strategy", ["literal", "fast"])
@pytest.mark.parametrize("limit", ["most_work", "most_memory"])
def test_work_and_memory_are_counted(strategy, limit):
    meter = Meter()
    setattr(meter, limit, 20_000)
    with pytest.raises(dpref.LimitError):
        solving.solved(dense(20, "0.9"), meter, strategy)


@given(rough_markov(most=12), st.sampled_from(["0.1", "0.9", "0.99"]), st.integers(-50, 50))
def test_every_bound_holds_z_and_every_optimal_action(problem, discount, near):
    problem = evolve(problem, horizon="infinite", discount=discount)
    solution, meter = dpref.solve(problem, literal=True), Meter()
    table = in_whole_numbers(solving.process_of(problem, meter), meter)
    bounds = tightening(table, dict.fromkeys(table.states, Fraction(near, 7)), meter)
    estimates = list(filter(None, bounds))
    assert 0 < estimates[-1].radius < 1e-30
    for estimate in estimates:
        [stage] = estimate.steps
        assert all(abs(stage.values[s] - z) <= estimate.radius for s, z in solution.values.items())
        for state, best in solution.optimal_actions.items():
            assert set(best) <= set(stage.actions[state])
            assert state in estimate.undecided or tuple(best) == stage.actions[state]


def test_lifting_survives_a_pivot_that_its_prime_divides():
    """On the diagonal, 1 − discount/2 is the prime over a power of 2."""
    discount = Fraction(1, 2**126)
    to = {"s": "1/2", "t": "1/2"}
    problem = markov("infinite", ("s", "a", 1, to), ("t", "a", 1, to), discount=str(discount))
    assert dpref.solve(problem, fast=True).value == 1 / (1 - discount)


@given(problems(models=["staged"], skip=["product", "infeasible", "starts"]))
def test_a_staged_problem_and_its_markov_twin_agree(problem):
    solution, n = dpref.solve(problem), len(problem.steps)
    actions = [
        dpref.Action(f"{k} {t.source}", t.target, t.gain, {f"{k + 1} {t.target}": 1})
        for k, step in enumerate(problem.steps, 1)
        for t in step
        if solution.optimum(k + 1, t.target) is not None
    ]
    for horizon in (n, "infinite"):
        start = f"1 {problem.start[0]}"
        twin = dpref.solve(
            dpref.Markov(horizon=horizon, start=start, actions=actions, goal=problem.goal)
        )
        assert twin.value == solution.value
    for name, best in twin.optimal_actions.items():
        k, state = name.split()
        assert sorted(best) == list(solution.optimal_controls(int(k), state))


@settings(max_examples=2 * settings().max_examples)
@given(rough_markov(most=2) | with_loops(most=3), st.sampled_from([0, Fraction(3, 2)]))
def test_a_policy_is_judged_by_what_it_earns(problem, epsilon):
    problem = evolve(problem, horizon="infinite")
    z, data = solved(problem).values, plain(problem)
    for policy in brute_markov.policies(data):
        earned = brute_markov.earnings(data, policy)
        losing = [state for state in z if abs(z[state] - earned[state]) > epsilon]
        verdict = dpref.judge(problem, {"policy": policy}, epsilon=epsilon)
        assert verdict.verdict == ("suboptimal" if losing else "correct")
        assert verdict.correct or verdict.state in losing


@given(rough_markov(most=2))
def test_the_first_poor_choice_is_named_with_its_loss(problem):
    problem = evolve(problem, horizon="infinite", discount="0.9")
    solution, table = dpref.solve(problem), brute_markov.moves(plain(problem))
    for policy in brute_markov.policies(plain(problem)):
        verdict = dpref.judge(problem, {"policy": policy})
        first = next((s for s in policy if policy[s] not in solution.optimal_actions[s]), None)
        assert verdict.state == first
        if first:
            gain, to = table[first][policy[first]]
            total = gain + problem.discount * sum(p * solution.values[s] for s, p in to.items())
            assert verdict.loss == abs(solution.values[first] - total)


@pytest.mark.parametrize("steps", sampled([2000, 20_000], 2))
def test_more_steps_than_the_call_stack_holds(steps):
    either = {"a": 0.5, "b": 0.5}
    problem = markov(steps, ("a", "go", 1, either), ("b", "go", 3, either))
    assert dpref.solve(problem).value == 1 + 2 * (steps - 1)


def test_functions_over_any_states():
    """Keep a die, or roll it once more. The states are tuples, and there is no end of them."""
    process = dpref.MarkovProcess(
        horizon=2,
        start=(),
        actions=lambda rolls: ["roll", "stop"] if rolls != "stopped" else [],
        outcomes=lambda rolls, action: (
            [(Fraction(1, 6), (*rolls, face), 0) for face in range(1, 7)]
            if action == "roll"
            else [(1, "stopped", rolls[-1] if rolls else 0)]
        ),
        final=lambda rolls: 0 if rolls == "stopped" else rolls[-1],
    )
    solution = dpref.solve(process)
    assert solution.value == Fraction(17, 4)  # keep a 4, 5 or 6
    assert (solution.policy[1][3,], solution.policy[1][4,]) == ("roll", "stop")
    assert solution.optimum(2, (2,)) == Fraction(7, 2)
    with pytest.raises(dpref.InputError, match="float"):
        dpref.solve(evolve(process, outcomes=lambda *_: [(1.0, (1,), 0)]))
