"""Right answers in doubles pass, and wrong ones do not."""

import json
from fractions import Fraction
from itertools import islice

import pytest
from attrs import evolve
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import dpref
from dpref.oracle.cases.vectors import vector_of
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.strategies import problems
from tests.conftest import sampled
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
PENALTY = allocation(1, [0, 10], [0, -1e15])
WINDFALL = allocation(1, [1e15, 1e15], [0, 10])
IDLE_THIRD = yearly("1/3", 1, ("0", "0"), method="continuous", final="x")
LATE = ["0", {"table": [[0, 0], [0.5, 0], [1, 1]]}]
ESTIMATE = yearly(1, 2, (LATE, "x/3"), method="interpolated")
NEAR_TIE = allocation(1, [0, 0.3], [0, 0.1 + 0.2])
CANCELLED = allocation(2, [0, 1e15], [0, -1e15 - 500], [0, None, 10])
ALMOST_NOTHING = allocation(3, [0, 0.1], [0, 0.2], [0, -(0.1 + 0.2)], [0, None, None, 0])
NOISE = 0.1 + 0.2 - 0.3


def cell(step, state, value):
    return {"tables": [{"step": step, "state": state, "value": value}]}


@pytest.mark.parametrize(
    ("problem", "answer", "verdict"),
    [
        (SETTLING, {"plan": [[2 + 10.0**-k, 0.0] for k in range(20)]}, "correct"),
        (SETTLING, {"plan": [[2.0, 10.0**-k] for k in range(20)]}, "suboptimal"),
        (evolve(SETTLING, years=1, budget=2 + 1e-13), {"plan": [[2.0, 1e-13]]}, "correct"),
        (evolve(SETTLING, years=1, budget=2 + 1e-11), {"plan": [[2.0, 1e-11]]}, "suboptimal"),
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
        (PENALTY, {"value": -500.0}, "wrong-value"),
        (PENALTY, {"value": 10.0, "plan": [0.0, 1.0]}, "suboptimal"),
        (WINDFALL, {"value": 1e15} | cell(2, 1, -500.0), "wrong-table"),
        (WINDFALL, {"value": 1e15} | cell(2, 1, 10.000000000000002), "correct"),
        (IDLE_THIRD, {"value": 0.0, "plan": [[1 / 3]]}, "correct"),
        (evolve(IDLE_THIRD, goal="min"), {"value": 0.0, "plan": [[1 / 3]]}, "correct"),
        (IDLE_THIRD, {"value": 1e-15, "plan": [[1 / 3]]}, "wrong-value"),
        (IDLE_THIRD, {"plan": [[0.3333333]]}, "inadmissible"),
        (ESTIMATE, {"value": 1 / 3}, "correct"),
        (ESTIMATE, {"value": 0.3333336}, "wrong-value"),
        (NEAR_TIE, {"plan": [1, 0], "value": 0.3}, "correct"),
        (CANCELLED, {"plan": [1, 1, 0], "value": -500.0}, "suboptimal"),
        (CANCELLED, {"plan": [0, 0, 2], "value": 10.0}, "correct"),
        (ALMOST_NOTHING, {"plan": [1, 1, 1, 0], "value": 0.0}, "correct"),
        (NEAR_TIE, {"plan": [1, 0]}, "suboptimal"),
        (NEAR_TIE, {"value": 0.3, "plans": [[1, 0]]}, "wrong-count"),
    ],
)
def test_verdict(problem, answer, verdict):
    assert dpref.judge(problem, json.dumps(answer)).verdict == verdict


def test_a_tolerance_reaches_a_plan_but_not_in_a_case_that_is_there_to_catch_rounding():
    poorer = {"plan": [1, 0]}
    assert dpref.judge(NEAR_TIE, poorer, tolerance="1e-12").correct
    assert not dpref.judge(NEAR_TIE, poorer, tolerance="1e-17").correct
    vector = vector_of(NEAR_TIE)
    assert "exact" in vector.tags
    verdict = vector.verdict_on(poorer | {"value": 0.3}, Tolerance(Fraction("1e-9")))
    assert (verdict.verdict, verdict.loss) == ("suboptimal", Fraction("4e-17"))


@pytest.mark.parametrize(
    ("answer", "epsilon", "verdict"),
    [
        ({"value": "15"}, "0.1", "correct"),
        ({"value": 15.0}, "0.09", "wrong-value"),
        ({"plan": [2, 3, 1]}, "1.2", "correct"),  # Table 9 has 13.9 for x1 = 2
        ({"plan": [2, 3, 1]}, "1.19", "suboptimal"),
        ({"plan": [4, 1, 0]}, "99", "inadmissible"),
    ],
)
def test_epsilon_is_an_absolute_allowance(answer, epsilon, verdict):
    assert dpref.judge(dpref.example("chain-of-three"), answer, epsilon=epsilon).verdict == verdict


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


@st.composite
def with_a_final(draw):
    """Budgets that no double holds, often with nothing to earn but what is left."""
    method = draw(st.sampled_from(["continuous", "interpolated", "discrete"]))
    formulas = st.sampled_from(["0", "0", "x/3", "0.7x"])
    pairs = draw(st.lists(st.tuples(formulas, formulas), min_size=1, max_size=2))
    return yearly(
        draw(st.sampled_from(["1/3", "2/3"])),
        draw(st.integers(1, 3)),
        *pairs,
        step="1/3",
        method=method,
        spend="all" if method == "interpolated" else draw(st.sampled_from(["all", "at-most"])),
        goal=draw(st.sampled_from(["max", "min"])),
        discount=draw(st.sampled_from([1, 0.9])),
        final=draw(st.sampled_from(["x", "-7x", "0"])),
    )


KINDS = {
    "any": problems(exact=True),
    "final": problems(tags=["final"]),
    "discount": problems(tags=["discount"]),
    "convex": problems(tags=["convex", "continuous"]),
    "interpolated": problems(tags=["interpolated"]),
    "idle": with_a_final(),
    "continuous": rough(),
    "rough": rough_years(),
    "shrinking": shrinking(),
}


def answers_in_doubles(problem):
    """The nearest doubles of some optimal plans, each with its value and earnings."""
    solution = dpref.solve(problem)
    plans = outcome(lambda: list(islice(solution.plans(), 30)))
    assume(isinstance(plans, list) and plans)
    return [
        {
            "value": float(solution.value),
            "plan": as_doubles(listed(problem, plan)),
            "earned": float(solution.evaluate(plan).total),
        }
        for plan in plans[::7]
    ]


@pytest.mark.parametrize("kind", KINDS)
@given(data=st.data())
def test_the_nearest_doubles_of_a_right_answer_pass(kind, data):
    problem = data.draw(KINDS[kind])
    for answer in answers_in_doubles(problem):
        for claims in (answer, {"value": answer["value"]}):
            verdict = dpref.judge(problem, json.dumps(claims))
            assert verdict.correct, verdict.message


@pytest.mark.parametrize("kind", sampled(KINDS, 5))
@settings(max_examples=min(settings().max_examples, 100))  # a wrong answer is slow to confirm
@given(data=st.data())
def test_a_value_that_is_off_by_a_millionth_of_its_terms_fails(kind, data):
    """The terms come to the value at least, and to the gains of the plan."""
    problem = data.draw(KINDS[kind])
    solution = dpref.solve(problem)
    for answer in answers_in_doubles(problem)[:1]:
        terms = abs(answer["value"])
        if getattr(problem, "combine", "sum") == "sum" and answer["value"] == answer["earned"]:
            terms += sum(abs(made.gain) for made in solution.evaluate(solution.plan).moves)
        for sign in (1, -1):
            wrong = answer["value"] + sign * (terms or 1) / 1e6
            assert dpref.judge(problem, answer | {"value": wrong}).verdict == "wrong-value"
            assert dpref.judge(problem, {"value": wrong}).verdict == "wrong-value"


def test_what_a_rounded_amount_leaves_over_may_reach_the_final_value():
    """The double next to 1/3 leaves 2e-17 idle, which is all that the last year ends with."""
    problem = dpref.loads(
        '{"model": "multi-year", "method": "continuous", "budget": "1/3", "years": 2, '
        '"final": "x", "enterprises": [{"income": "0", "returned": "0"}]}'
    )
    assert dpref.judge(problem, {"value": 0.0, "plan": [[1 / 3], [0.0]]}).correct
    assert not dpref.judge(problem, {"plan": [[0.333333], [0.0]]}).correct
