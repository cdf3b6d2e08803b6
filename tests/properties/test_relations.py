"""Symmetries of each model, and the models against each other where they overlap."""

from fractions import Fraction

from attrs import asdict, evolve
from hypothesis import assume, given
from hypothesis import strategies as st

import dpref
from dpref.files.problems import from_data, to_data
from dpref.oracle.strategies import problems
from tests.helpers import answer

ALLOCATIONS = problems(models=["allocation"], exact=True)


def with_gains(data, change, inside=False):
    """Plain data with every income or gain changed."""
    if isinstance(data, dict):
        if inside and "table" in data:
            return {"table": [[x, change(y)] for x, y in data["table"]]}
        return {
            k: with_gains(v, change, inside or k in ("income", "gain")) for k, v in data.items()
        }
    if isinstance(data, list):
        return [with_gains(item, change, inside) for item in data]
    return change(data) if inside and data is not None else data


def fields(problem, *dropped):
    return {k: v for k, v in asdict(problem, recurse=False).items() if k not in dropped}


@given(problems(skip=["product", "reinvest"]), st.sampled_from([-1, 3, Fraction(1, 7), -1000]))
def test_scaling_the_gains_scales_the_value_and_a_negative_factor_swaps_the_goal(problem, factor):
    data = with_gains(to_data(problem), lambda gain: gain * factor)
    if factor < 0:
        data["goal"] = {"max": "min", "min": "max"}[problem.goal]
    one, other = dpref.solve(problem), dpref.solve(from_data(data))
    assert other.value == (None if one.value is None else one.value * factor)
    assert (other.plan, other.count) == (one.plan, one.count)


@given(ALLOCATIONS)
def test_a_chain_that_ignores_its_predecessors_is_an_allocation(problem):
    rows = problem.budget // problem.step + 1
    links = [dpref.ChainEnterprise([e.income] * rows) for e in problem.enterprises]
    assert answer(dpref.Chain(**fields(problem) | {"enterprises": links})) == answer(problem)


@given(ALLOCATIONS)
def test_an_allocation_spelt_out_as_transitions(problem):
    steps, odd = divmod(problem.budget, problem.step)
    staged = dpref.Staged(
        start=["0"],
        end=None if problem.spend == "at-most" else [] if odd else [str(steps)],
        steps=[
            [
                dpref.Transition(str(gone), str(gone + j), gain)
                for gone in range(steps + 1)
                for j, gain in enumerate(e.income[: steps - gone + 1])
                if gain is not None
            ]
            for e in problem.enterprises
        ],
        goal=problem.goal,
        combine=problem.combine,
    )
    one, other = dpref.solve(problem), dpref.solve(staged)
    assert (one.value, one.count) == (other.value, other.count)


@given(problems(models=["allocation"], skip=["product", "holes", "off-grid"]))
def test_one_year_is_an_allocation(problem):
    assume(all(e.income for e in problem.enterprises))
    tables = [[(j * problem.step, y) for j, y in enumerate(e.income)] for e in problem.enterprises]
    enterprises = [dpref.YearlyEnterprise(dpref.Table(t), dpref.Polynomial([0])) for t in tables]
    year = dpref.MultiYear(**fields(problem, "combine") | {"enterprises": enterprises}, years=1)
    plans = [plan.controls for plan in dpref.solve(problem).plans()]
    assert [plan.controls[0] for plan in dpref.solve(year).plans()] == plans


@given(problems(tags=["discrete"]))
def test_after_effect_with_no_memory_is_multi_year(problem):
    assert answer(dpref.AfterEffect(**fields(problem, "method"))) == answer(problem)


@given(ALLOCATIONS)
def test_callables_give_what_tables_give(problem):
    def looked_up(row):
        return lambda x: row[j] if (j := x // problem.step) < len(row) else None

    functions = [dpref.Enterprise(looked_up(e.income)) for e in problem.enterprises]
    assert answer(evolve(problem, enterprises=functions)) == answer(problem)
