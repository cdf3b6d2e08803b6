"""Processes written in Python, depth, and what a solve leaves behind."""

import gc
import sys
import weakref
from fractions import Fraction
from itertools import count, islice, product
from math import comb

import attrs
import pytest

import dpref
from tests import brute
from tests.helpers import allocation, answer, plain, yearly

DEEP = 20_000


def walk(**keys):
    given = {"steps": 2, "starts": [0], "controls": lambda k, s: (0, 1), "gain": lambda k, s, u: u}
    return dpref.Process(**given | {"next_state": lambda k, s, u: s + u} | keys)


def test_two_resources():
    def gain(k, state, u):
        return k * u[0] * u[1] + u[0]

    solution = dpref.solve(
        walk(
            steps=3,
            starts=[(3, 2)],
            controls=lambda k, s: product(range(s[0] + 1), range(s[1] + 1)),
            next_state=lambda k, s, u: (s[0] - u[0], s[1] - u[1]),
            gain=gain,
        )
    )
    assert solution.value == 21  # everything at step 3: 3·3·2 + 3
    assert solution.plan == dpref.Plan((3, 2), [(0, 0), (0, 0), (3, 2)])
    assert solution.optimum(3, (9, 9)) == 252
    assert solution.evaluate([(1, 1), (2, 1), (0, 0)]).total == 8
    assert "not admissible" in solution.evaluate([(4, 0), (0, 0), (0, 0)]).objection


def test_no_plan_is_a_result():
    solution = dpref.solve(walk(accepts=lambda state: state == 5))
    assert (solution.status, solution.value, solution.plan, solution.count) == (
        "infeasible",
        None,
        None,
        0,
    )


def test_repeated_starts_and_controls_count_once():
    assert dpref.solve(walk(starts=[0, 0], controls=lambda k, s: (1, 1))).count == 1


def test_plans_are_lazy_and_counted_without_listing():
    solution = dpref.solve(allocation(100, *[[0, 1]] * 200))
    assert solution.count == comb(200, 100)
    first, second = (plan.controls for plan in islice(solution.plans(), 2))
    assert first == (0,) * 100 + (1,) * 100
    assert second == (0,) * 99 + (1, 0) + (1,) * 99


@pytest.mark.parametrize(
    ("problem", "cause"),
    [
        (walk(gain=lambda k, s, u: 0.1), "float"),
        (walk(gain=lambda k, s, u: -1, combine="product"), "negative"),
        (dpref.Allocation(budget=1, enterprises=[dpref.Enterprise(lambda x: 0.5 * x)]), "float"),
        (
            dpref.MultiYear(budget=1, years=1, enterprises=[dpref.YearlyEnterprise(float, abs)]),
            "float",
        ),
    ],
)
def test_what_would_spoil_exactness_is_refused(problem, cause):
    with pytest.raises(dpref.InputError, match=cause):
        dpref.solve(problem)


def test_misuse_from_python_is_explained():
    with pytest.raises(dpref.InputError, match="what solve gives"):
        dpref.explain(dpref.example("three-plants"))
    with pytest.raises(dpref.InputError, match=r"^nowhere\.csv: cannot be read"):
        dpref.load("nowhere.csv")


@pytest.mark.parametrize(
    "name",
    ["three-plants", "chain-of-three", "linear-four-years", "after-effect", "shortest-route"],
)
def test_an_error_names_its_field_once(name):
    problem = dpref.example(name)
    for key in attrs.fields_dict(type(problem)):
        with pytest.raises(dpref.InputError) as caught:
            attrs.evolve(problem, **{key: object()})
        assert caught.value.path == (key,)


def test_a_staged_plan_is_evaluated_as_an_answer_lists_it():
    assert dpref.solve(dpref.example("shortest-route")).evaluate([*"ABDF"]).total == 1 + 7 + 3


def test_callables_in_every_model():
    half = Fraction(1, 2)
    squares = [dpref.YearlyEnterprise(lambda x: x * x, lambda x: half * x)]
    assert dpref.solve(dpref.MultiYear(budget=4, years=2, enterprises=squares)).value == 16 + 4
    learning = [dpref.YearlyEnterprise(lambda x, past: x * past, lambda x, past: x)]
    assert dpref.solve(dpref.AfterEffect(budget=2, years=3, enterprises=learning)).value == 4 + 8
    links = [dpref.ChainEnterprise(lambda given, x: given * x)] * 2
    assert dpref.solve(dpref.Chain(budget=4, enterprises=links)).plan.controls == (2, 2)


def test_records_are_frozen_and_hashable():
    problem = dpref.example("tables-three-years")
    assert {problem} == {dpref.example("tables-three-years")}
    with pytest.raises(attrs.exceptions.FrozenInstanceError):
        problem.budget = 1


def test_20000_steps_leave_the_recursion_limit_alone():
    before = sys.getrecursionlimit()
    solution = dpref.solve(walk(steps=DEEP, next_state=lambda k, s, u: u, gain=lambda k, s, u: 1))
    assert (solution.value, solution.count, solution.plan.controls) == (DEEP, 2**DEEP, (0,) * DEEP)
    assert solution.optimum(1, "never reached") == DEEP
    assert sys.getrecursionlimit() == before


@pytest.mark.parametrize("fast", [False, True])
def test_20000_enterprises(fast):
    found = answer(allocation(1, *[[0, 1]] * DEEP), fast=fast)
    assert (found["value"], found["optimal_plans"]) == ("1", str(DEEP))


@pytest.mark.parametrize(
    "keys",
    [{}, {"method": "interpolated"}, {"method": "continuous"}, {"method": "continuous", "keep": 1}],
    ids=str,
)
def test_more_years_than_the_stack_holds(keys):
    assert answer(yearly(1, 350, ("2x", "x"), ("x", "x"), **keys))["value"] == "700"


def test_a_solve_leaves_no_cache_behind():
    class State:
        pass

    start = State()
    seen = weakref.ref(start)
    assert dpref.solve(walk(starts=[start], next_state=lambda k, s, u: s)).value == 2
    del start
    gc.collect()
    assert seen() is None


def test_a_huge_common_denominator_falls_back_to_fractions():
    rows = [[0, Fraction(1, p**200)] for p in (2, 3, 5, 7, 11, 13)]
    problem = dpref.Allocation(budget=2, enterprises=map(dpref.Enterprise, rows))
    assert (
        dpref.solve(problem).value
        == dpref.solve(problem, fast=True).value
        == rows[0][1] + rows[1][1]
    )


def test_endless_controls_and_exploding_states_are_stopped(monkeypatch):
    monkeypatch.setattr("dpref.limits.WORK", 10**7)
    monkeypatch.setattr("dpref.limits.MEMORY", 10**6)
    with pytest.raises(dpref.LimitError, match="units of work"):
        dpref.solve(walk(controls=lambda k, s: count()))
    for steps in (40, 400):
        with pytest.raises(dpref.LimitError, match=r"MB for its states.*--limit"):
            dpref.solve(walk(steps=steps, next_state=lambda k, s, u: 2 * s + u))
    wide = walk(steps=13, next_state=lambda k, s, u: 2 * s + u)
    with pytest.raises(dpref.LimitError):
        dpref.solve(wide)
    assert dpref.solve(wide, limit=10).value == 13


@pytest.mark.parametrize("model", ["multi-year", "after-effect"])
def test_looking_ahead_refuses_only_what_the_limit_would(monkeypatch, model):
    problem = yearly(3, 3, ("x", "0.61x"), ("2x", "0.97x"), model=model)
    monkeypatch.setattr("dpref.engine.meter.REPORT_EVERY", 1)
    needed = []
    dpref.solve(problem, fast=True, progress=needed.append)
    monkeypatch.setattr("dpref.limits.WORK", max(needed))
    assert dpref.solve(problem, fast=True).value == brute.solve(plain(problem))[0]
    with pytest.raises(dpref.LimitError, match="units of work"):
        dpref.solve(attrs.evolve(problem, years=4), fast=True)


def test_a_blend_that_leaves_the_tables_is_refused():
    # Funds of 1.5 lie between two nodes that return 0, but they return 9, which year 3 cannot take.
    income = [{"table": [[0, 0], [9, 9]]}] * 3
    peak = {"table": [[0, 0], [1, 0], [1.5, 9], [2, 0]]}
    problem = yearly(
        3, 3, ([*income[:2], {"table": [[0, 0]]}], ["0.5x", peak, "0"]), method="interpolated"
    )
    solution = dpref.solve(problem)
    assert solution.value == Fraction("4.5")
    with pytest.raises(dpref.DprefError, match=r"leaves the tables.*year 2.*funds of 9"):
        _ = solution.plan
