"""The forward recursion, against the backward one and against a listing of the first k steps."""

from collections import Counter
from functools import cache, partial
from itertools import product
from math import prod

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dpref
from dpref.engine.formulation import Formulation
from dpref.engine.forward import Forward
from dpref.models import forward
from dpref.oracle.strategies import problems

EQUATIONS = {"allocation": forward.for_allocation, "staged": forward.for_staged}


def by_equation(model, problem):
    f = cache(lambda k: cache(partial(EQUATIONS[model], problem, f, k)))
    return f


def states_of(problem):
    if isinstance(problem, dpref.Allocation):
        steps = problem.budget // problem.step
        return [problem.budget - j * problem.step for j in range(steps + 1)]
    return {end for step in problem.steps for t in step for end in (t.source, t.target)}


def totals(problem, k, state):
    """The total of every way to take the first k steps, straight from the data."""
    combine = sum if problem.combine == "sum" else prod
    if isinstance(problem, dpref.Allocation):
        ways = [(state, [])]
        for enterprise in problem.enterprises[:k]:
            row = [(j * problem.step, y) for j, y in enumerate(enterprise.income) if y is not None]
            ways = [(left - x, [*ys, y]) for (left, ys), (x, y) in product(ways, row) if x <= left]
        return [combine(ys) for left, ys in ways if left == 0 or problem.spend == "at-most"]
    ways = [(start, []) for start in problem.start]
    for step in problem.steps[:k]:
        ways = [(t.target, [*ys, t.gain]) for (at, ys), t in product(ways, step) if t.source == at]
    return [combine(ys) for at, ys in ways if at == state]


@pytest.mark.equation("1.5")
@pytest.mark.parametrize("model", EQUATIONS)
@given(data=st.data())
def test_f_is_the_best_total_of_the_first_k_steps(model, data):
    problem = data.draw(problems(models=[model], exact=True))
    reversal = Forward(
        Formulation(problem, strategy=data.draw(st.sampled_from(["literal", "fast"])))
    )
    f, best = by_equation(model, problem), max if problem.goal == "max" else min
    for k, state in product(range(min(4, reversal.model.process.steps) + 1), states_of(problem)):
        expected = best(totals(problem, k, state), default=None)
        assert f(k)(state) == expected
        assert reversal.model.value_function.z(reversal.opposite(k))(state) == expected


@pytest.mark.parametrize("model", EQUATIONS)
@given(data=st.data())
def test_both_directions_have_the_same_optimum_count_and_plans(model, data):
    problem = data.draw(problems(models=[model], exact=True))
    backward, reversal = dpref.solve(problem), Forward(Formulation(problem))
    assert reversal.model.value == backward.value
    assert reversal.model.value_function.count() == backward.count
    if backward.count <= 200:
        turned = map(reversal.reversal.plan_of, backward.plans())
        assert Counter(turned) == Counter(reversal.model.value_function.plans())
