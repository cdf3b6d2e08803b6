"""Right answers in doubles pass, and wrong ones do not."""

import json
from fractions import Fraction
from itertools import islice

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

import dpref
from dpref.oracle.strategies import problems
from tests.helpers import allocation, listed, problem, yearly
from tests.properties.test_continuous import rough
from tests.properties.test_shortcuts import outcome, rough_years

SETTLING = yearly(3, 20, ("x", "0.1x + 1.8"), ("0", "0.1x"))
CANCELLING = yearly(3, 1, ("0.1x - 0.3", "0"))
THIRD = yearly(1, 1, ("3x - 1", "3x"), ("0", "0"), method="continuous", goal="min", keep=1)
ROUTES = problem(
    model="staged",
    start=["A"],
    steps=[
        [{"from": "A", "to": "B", "gain": 0}, {"from": "A", "to": "C", "gain": 0.1}],
        [{"from": "B", "to": "D", "gain": 0}, {"from": "C", "to": "E", "gain": 0.2}],
        [{"from": "D", "to": "F", "gain": 0}, {"from": "E", "to": "F", "gain": -0.3}],
    ],
)
LINEAR = dpref.example("linear-four-years")
NOISE = 0.1 + 0.2 - 0.3


def cell(step, state, value):
    return {"tables": [{"step": step, "state": state, "value": value}]}


@pytest.mark.parametrize(
    ("problem", "answer", "verdict"),
    [
        (SETTLING, {"plan": [[2 + 10.0**-k, 0.0] for k in range(20)]}, "correct"),
        (SETTLING, {"plan": [[2.0, 10.0**-k] for k in range(20)]}, "suboptimal"),
        (evolve(SETTLING, years=1, budget=2 + 1e-13), {"plan": [[2.0, 1e-13]]}, "suboptimal"),
        (THIRD, {"plan": [[1 / 3, 2 / 3]], "value": NOISE}, "correct"),
        (THIRD, {"plan": [[1 / 3 + 1e-9, 2 / 3 - 1e-9]]}, "suboptimal"),
        (CANCELLING, {"value": NOISE} | cell(1, 3, NOISE), "correct"),
        (CANCELLING, {"value": 1e-11}, "wrong-value"),
        (ROUTES, {"value": NOISE, "plan": [*"ACEF"]}, "correct"),
        (ROUTES, {"value": NOISE} | cell(1, "A", NOISE), "correct"),
        (ROUTES, {"value": NOISE, "plan": [*"ABDF"]}, "wrong-value"),
        (ROUTES, {"value": 1e-11}, "wrong-value"),
        (allocation(10**14, [0, 1, 2], spend="at-most"), {"plan": [1.0]}, "suboptimal"),
        (yearly(1, 1, ({"table": [[0, -1e15], [1, 1]]}, "0")), {"value": 1.01}, "wrong-value"),
        (LINEAR, {"value": 9368} | cell(2, -1e-17, 0.0), "correct"),
        (THIRD, {"value": 0} | cell(1, -1e-17, None), "correct"),
        (evolve(THIRD, keep=0), {"value": -1} | cell(2, -1e-17, 0.0), "correct"),
        (LINEAR, {"value": 9368} | cell(2, -1e-3, 0.0), "wrong-table"),
    ],
)
def test_verdict(problem, answer, verdict):
    assert dpref.judge(problem, json.dumps(answer)).verdict == verdict


@st.composite
def shrinking(draw):
    """Funds that close in on a grid point, until no double can tell them from it."""
    rate = draw(st.sampled_from(["0.001", "1/3000", "-0.0001"]))
    back = f"{rate}x + {draw(st.sampled_from([0, 1, 0.5]))}"
    incomes = draw(st.permutations(["x", "0", "3x - 1"]))
    return yearly(draw(st.integers(1, 3)), 7, (incomes[0], back), (incomes[1], f"{rate}x + 1"))


def as_doubles(item):
    if isinstance(item, tuple):
        return [*map(as_doubles, item)]
    return float(item) if isinstance(item, Fraction) else item


@pytest.mark.parametrize(
    "kind",
    [problems(exact=True), rough(), rough_years(), shrinking()],
    ids=["any", "continuous", "rough", "shrinking"],
)
@given(data=st.data())
def test_the_nearest_doubles_of_any_optimal_plan_and_of_its_value_are_correct(kind, data):
    problem = data.draw(kind)
    solution = dpref.solve(problem)
    plans = outcome(lambda: list(islice(solution.plans(), 30)))
    for plan in plans[::7] if isinstance(plans, list) else ():
        answer = {"value": float(solution.value), "plan": as_doubles(listed(problem, plan))}
        verdict = dpref.judge(problem, json.dumps(answer))
        assert verdict.correct, verdict.message
