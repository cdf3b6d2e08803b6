"""Markov problems against a trial of every policy, and against their deterministic twins."""

from fractions import Fraction
from itertools import product

import pytest
from attrs import evolve
from hypothesis import given, reject, settings

import dpref
from dpref.oracle.strategies import problems
from tests import brute_markov
from tests.drawn import rough_markov
from tests.helpers import answer, markov, plain


def solved(problem, **how):
    try:
        return dpref.solve(problem, **how)
    except dpref.InputError:
        reject()


@pytest.mark.equation("3.1", "3.2", "3.3", "3.4", "3.5", "3.6")
@settings(max_examples=4 * settings().max_examples)
@given(rough_markov())
def test_values_and_ties_or_the_refusal(problem):
    values, optimal, endless = brute_markov.solve(plain(problem))
    sign, table = (1 if problem.goal == "max" else -1), brute_markov.moves(plain(problem))
    losses = all(sign * gain < 0 for actions in table.values() for gain, _ in actions.values())
    if endless and not (values and losses):
        with pytest.raises(dpref.InputError, match="for ever"):
            dpref.solve(problem)
        return
    solution = dpref.solve(problem)
    assert (solution.value, solution.values) == (values[problem.start], values)
    assert solution.optimal_actions == optimal
    assert dpref.judge(problem, answer(problem)).correct
    assert dpref.loads(dpref.dumps(problem)) == problem


@given(rough_markov(most=25))
def test_lifting_is_the_literal_elimination(problem):
    problem = evolve(problem, horizon="infinite")
    literal, fast = solved(problem, literal=True), solved(problem, fast=True)
    assert dpref.explain(fast, full=True) == dpref.explain(literal, full=True)


def test_lifting_survives_a_pivot_that_its_prime_divides():
    discount = f"1/{2**127}"  # so 1 − discount is the prime over a power of 2
    problem = markov("infinite", ("s", "a", 1, {"s": 1}), discount=discount)
    assert dpref.solve(problem, fast=True).value == 1 / (1 - Fraction(discount))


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


@given(rough_markov(most=2))
def test_a_policy_is_correct_just_if_each_action_is_optimal(problem):
    solution, table = (
        solved(evolve(problem, horizon="infinite")),
        brute_markov.moves(plain(problem)),
    )
    acting = solution.optimal_actions
    for choice in product(*(table[state] for state in acting)):
        policy = dict(zip(acting, choice, strict=True))
        verdict = dpref.judge(solution.problem, {"policy": policy})
        first = next((s for s in acting if policy[s] not in acting[s]), None)
        assert (verdict.verdict, verdict.state) == ("suboptimal" if first else "correct", first)
        if first:
            gain, to = table[first][policy[first]]
            total = gain + problem.discount * sum(p * solution.values[s] for s, p in to.items())
            assert verdict.loss == abs(solution.values[first] - total)


def test_20000_steps():
    problem = markov(
        20_000, ("a", "go", 1, {"a": 0.5, "b": 0.5}), ("b", "go", 3, {"a": 0.5, "b": 0.5})
    )
    assert dpref.solve(problem).value == 1 + 2 * 19_999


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
