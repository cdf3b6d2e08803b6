"""The cases are strong enough: every mutant of a right solver that is wrong at all fails them.

A random search, which shares nothing with dpref, says which mutants are wrong.
"""

import json
import random
from copy import deepcopy
from fractions import Fraction

import pytest

import dpref
from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.probe.like_samples import varied
from dpref.oracle.run import call_host
from dpref.oracle.run.calling import Call
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.protocol import Solver
from tests.conftest import ROOT
from tests.oracle.mutation import function_of, mutants

ALLOCATION = """
def solve(table, budget):
    best, chosen = table[0][: budget + 1], []
    for k in range(1, len(table)):
        new, picks = [], []
        for funds in range(budget + 1):
            top, pick = table[k][0] + best[funds], 0
            for x in range(1, funds + 1):
                if table[k][x] + best[funds - x] > top:
                    top, pick = table[k][x] + best[funds - x], x
            new.append(top)
            picks.append(pick)
        best = new
        chosen.append(picks)
    plan, funds = [], budget
    for picks in chosen[::-1]:
        plan.append(picks[funds])
        funds -= picks[funds]
    return best[budget], [funds, *plan[::-1]]
"""
ITERATION = """
def solve(P, discount):
    z = [0.0] * len(P)
    while True:
        change, policy = 0.0, []
        for s in range(len(P)):
            totals = []
            for a in range(len(P[s])):
                total = 0.0
                for p, to, reward, done in P[s][a]:
                    total += p * (reward + (0.0 if done else discount * z[to]))
                totals.append(total)
            change = max(change, abs(max(totals) - z[s]))
            z[s] = max(totals)
            policy.append(totals.index(z[s]))
        if change <= 1e-10:
            return z, policy
"""
KNAPSACK = """
def solve(room, weight, value):
    best = [0] * (room + 1)
    for i in range(len(weight)):
        for left in range(room, 0, -1):
            if weight[i] <= left:
                best[left] = max(best[left], best[left - weight[i]] + value[i])
    return best[room]
"""


def some_table(rng):
    n, budget, low = rng.randint(1, 18), rng.randint(0, 18), rng.choice([-50, 0])
    return [[rng.randint(low, 50) for _ in range(budget + 1)] for _ in range(n)], budget


def is_right_allocation(found, right, table, budget):
    value, plan = found
    earned = sum(row[x] for row, x in zip(table, plan, strict=True))
    return value == earned == right[0] and sum(plan) == budget and min(plan) >= 0


def some_environment(rng):
    states, actions = rng.randint(1, 18), rng.randint(1, 6)

    def outcomes():
        count = rng.choice([1, 2, 4])
        return [
            (1 / count, rng.randrange(states), rng.randint(-20, 20), rng.random() < 0.2)
            for _ in range(count)
        ]

    return {s: {a: outcomes() for a in range(actions)} for s in range(states)}, 0.5


def is_right_iteration(found, right, P, discount):
    def q(s, a):
        return sum(p * (r + discount * right[0][t] * (not done)) for p, t, r, done in P[s][a])

    each = zip(P, *found, right[0], strict=True)
    return all(abs(z - best) < 1e-5 and q(s, a) > best - 1e-5 for s, z, a, best in each)


def some_knapsack(rng):
    items = range(rng.randint(1, 12))
    return rng.randint(1, 21), *([rng.randint(1, top) for _ in items] for top in (15, 78))


def like_a_knapsack(dialect):
    return varied(dialect.within(Domain(like=dpref.example("knapsack-0-1"))))


SUBJECTS = {
    "allocation": (
        ALLOCATION,
        "solve(table, budget)",
        lambda _: Domain(tags=["matrix"]),
        some_table,
        is_right_allocation,
    ),
    "value iteration": (
        ITERATION,
        "solve(P, discount)",
        lambda _: Domain(models=["markov"], tags=["infinite"], skip=["undiscounted"]),
        some_environment,
        is_right_iteration,
    ),
    "the 0/1 knapsack": (
        KNAPSACK,
        "solve(room, weight, value)",
        like_a_knapsack,
        some_knapsack,
        lambda found, right, *_: found == right,
    ),
}


def is_wrong(function, searched, is_right):
    try:
        return not all(
            is_right(function(*deepcopy(arguments)), right, *arguments)
            for arguments, right in searched
        )
    except Exception:
        return True


def fails(function, solver, chosen):
    for vector in chosen:
        request = {"expression": solver.dialect.call.expression}
        request["problems"] = solver.dialect.assignments(vector)
        try:
            output = json.dumps(call_host.evaluate(request, {"solve": function}))
        except Exception:
            return True
        if solver.result_of(vector, Reply(output.encode(), "")).failed:
            return True
    return False


@pytest.mark.thorough
@pytest.mark.parametrize("name", SUBJECTS)
def test_every_mutant_that_a_random_search_shows_to_be_wrong_fails(name):
    source, call, domain_of, drawn, is_right = SUBJECTS[name]
    dialect, right, rng = Dialect(call=Call(call)), function_of(source), random.Random(name)
    epsilon = Fraction(1, 10**6) if "P" in call else None
    solver = Solver(["solver"], dialect=dialect, tolerance=Tolerance(epsilon=epsilon))
    chosen = sorted(cases(domain_of(dialect)), key=lambda vector: len(vector.line))
    assert not fails(right, solver, chosen)
    inputs = sorted((drawn(rng) for _ in range(150)), key=lambda one: len(repr(one)))
    searched = [(arguments, right(*deepcopy(arguments))) for arguments in inputs]
    wrong = {text: f for text, f in mutants(source) if is_wrong(f, searched, is_right)}
    assert [text for text, f in wrong.items() if not fails(f, solver, chosen)] == []
    manual = (ROOT / "spec/manual/testing-your-solver.md").read_text("utf-8")
    assert f"{len(wrong):,} for {name}" in " ".join(manual.split())
