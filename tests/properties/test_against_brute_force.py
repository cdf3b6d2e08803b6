"""Every discrete model against a listing of all its plans."""

from contextlib import suppress

import pytest
from attrs import evolve
from hypothesis import given, reject
from hypothesis import strategies as st

import dpref
from dpref.bellman import by_definition
from dpref.engine.solution import model_of
from dpref.engine.split_counts import count_splits
from dpref.oracle.strategies import problems
from tests import brute
from tests.drawn import convex_years, rough_years
from tests.helpers import listed, plain

MODELS = ["allocation", "chain", "multi-year", "after-effect", "rough", "convex", "staged"]
OWN = {"rough": rough_years(callables=False, methods=["discrete"]), "convex": convex_years()}


def discrete(model, **options):
    if model in OWN:
        return OWN[model]
    return problems(models=[model], skip=["interpolated", "continuous"], **options)


def listing(problem):
    try:
        return brute.every_plan(plain(problem), most=500)
    except brute.TooMany:
        reject()


@pytest.mark.equation("1.5", "2.3", "2.17", "2.21")
@pytest.mark.parametrize("model", MODELS)
@given(data=st.data())
def test_value_plans_and_count(model, data):
    problem = data.draw(discrete(model, exact=True))
    value, plans = brute.best(problem.goal, listing(problem))
    solution = dpref.solve(problem, fast=model == "convex")
    assert solution.value == value
    assert [listed(problem, plan) for plan in solution.plans()] == plans
    assert solution.count == len(plans)
    assert solution.status == ("optimal" if plans else "infeasible")


@pytest.mark.equation("1.1", "1.2", "1.3", "1.4")
@pytest.mark.parametrize("model", MODELS)
@given(data=st.data())
def test_the_definition_agrees_with_the_recursion_at_every_tabulated_state(model, data):
    problem = data.draw(discrete(model))
    listing(problem)
    solution = dpref.solve(problem)
    formulation = model_of(solution)
    k = data.draw(st.integers(1, formulation.process.steps))
    for state in formulation.states(k)[:8]:
        assert solution.optimum(k, state) == by_definition(formulation.process, k, state)


@given(discrete("allocation", exact=True), st.fractions(-1, 12, max_denominator=2), st.booleans())
def test_the_optimum_at_an_unreachable_state_is_that_of_the_remaining_problem(problem, steps, fast):
    solution, funds = dpref.solve(problem, fast=fast), steps * problem.step
    for k in range(1, len(problem.enterprises) + 1):
        rest = evolve(problem, budget=max(funds, 0), enterprises=problem.enterprises[k - 1 :])
        value, plans = brute.solve(plain(rest)) if funds >= 0 else (None, [])
        assert solution.optimum(k, funds) == value
        assert solution.optimal_controls(k, funds) == tuple(sorted({plan[0] for plan in plans}))


@pytest.mark.parametrize("model", MODELS)
@given(data=st.data())
def test_any_plan_is_judged_by_its_total_and_its_losses_add_up(model, data):
    problem = data.draw(discrete(model))
    plans = listing(problem) or reject()
    value, optimal = brute.best(problem.goal, plans)
    plan, total = data.draw(st.sampled_from(plans))
    verdict = dpref.judge(problem, {"plan": plan})
    assert verdict.verdict == ("correct" if total == value else "suboptimal")
    if total != value:
        assert verdict.loss == sum(verdict.losses) == abs(value - total)
        ahead = model == "staged"
        assert verdict.step == next(
            k
            for k in range(1, 9)
            if all(plan[: k + ahead] != best[: k + ahead] for best in optimal)
        )


@pytest.mark.parametrize("model", MODELS[:-1])
@given(data=st.data())
def test_a_plan_is_admissible_exactly_if_it_is_listed(model, data):
    problem = data.draw(discrete(model))
    plans = dict(listing(problem)) or reject()
    *earlier, last = data.draw(st.sampled_from(list(plans)))
    shift = st.sampled_from([0, 1, -1, 2]).map(lambda j: j * problem.step / 2)
    last = (
        tuple(x + data.draw(shift) for x in last)
        if "years" in plain(problem)
        else last + data.draw(shift)
    )
    assert dpref.solve(problem).evaluate((*earlier, last)).total == plans.get((*earlier, last))


@given(problems(tags=["discrete"], skip=["tables"]), st.fractions(0, 5, max_denominator=3))
def test_the_work_that_is_foreseen_is_that_of_the_splits(problem, steps):
    funds = steps * problem.step
    count = len(brute.splits(plain(problem), funds, most=10**4))
    size, idle = len(problem.enterprises), problem.spend == "at-most"
    assert count_splits(size, idle, *divmod(funds, problem.step)) == count


@pytest.mark.equation("2.9", "2.10")
@given(problems(tags=["interpolated"]) | rough_years(callables=False, methods=["interpolated"]))
def test_the_interpolated_estimate_and_what_its_plan_earns(problem):
    solution = dpref.solve(problem)
    assert solution.value == brute.estimate(plain(problem))
    with suppress(dpref.InputError):  # the plan leaves the tables
        if solution.plan:
            assert solution.earned == brute.earnings(plain(problem), solution.plan.controls)


@pytest.mark.equation("2.7")
@given(convex_years())
def test_under_convex_incomes_any_amounts_do_no_better_than_the_grid(problem):
    solution = dpref.solve(evolve(problem, method="continuous"))
    assert solution.value == brute.best(problem.goal, listing(problem))[0]
    assert solution.value == brute.earnings(plain(problem), solution.plan.controls)
