"""`general` on random formulas: against a listing of all plans, and its shortcut against both."""

import json
from fractions import Fraction
from unittest.mock import patch

import pytest
from hypothesis import given
from hypothesis import strategies as st

import dpref
from dpref.engine.general import moves
from dpref.engine.shortcuts import columns
from dpref.oracle.strategies import problems
from tests import brute_general
from tests.helpers import plain


def numbers(names):
    """Formulas that always have a value."""

    def larger(part):
        comparison = st.sampled_from(["<", "<=", "==", "!=", ">=", ">"])
        compared = st.builds("{} {} {}".format, part, comparison, part)
        condition = st.one_of(
            compared,
            st.builds("{} < {} <= {}".format, part, part, part),
            st.builds("{} and not {}".format, compared, compared),
            st.builds("{} or {}".format, compared, compared),
        )
        return st.one_of(
            st.builds("{} {} {}".format, part, st.sampled_from("+-*"), part),
            st.builds(
                "({}) {} 1.5".format,
                part,
                st.sampled_from(["/", "%"]),
            ),
            st.builds("floor(({}) // 2)".format, part),
            st.builds("-({})^2".format, part),
            st.builds("({} if {} else {})".format, part, condition, part),
            st.builds("{}({}, {})".format, st.sampled_from(["min", "max"]), part, part),
            st.builds("{}({})".format, st.sampled_from(["abs", "floor", "ceil"]), part),
            st.builds("table[floor({}) % 3]".format, part),
        )

    return st.recursive(st.sampled_from([*names, "0", "1", "2", "0.5"]), larger, max_leaves=5)


@st.composite
def exercises(draw):
    small = st.integers(-2, 3)
    steps = draw(st.integers(1, 3))
    step = ["k", "a", "s", "t", "u", "v"]
    product = draw(st.integers(0, 4)) == 4
    sized = "abs({})".format if product else str
    return dpref.General(
        goal=draw(st.sampled_from(["max", "min"])),
        combine="product" if product else "sum",
        discount=1 if product else draw(st.sampled_from([1, "0.9"])),
        by_step={"a": draw(st.lists(small, min_size=steps, max_size=steps))},
        data={"table": draw(st.lists(small, min_size=3, max_size=3))},
        start={"s": draw(small), "t": 0},
        controls={"u": draw(st.sampled_from(["0..2", [1, "0.5"], "-0.5..min(s, 2)"])), "v": "u..1"},
        next={"s": draw(numbers(step))} | draw(st.sampled_from([{}, {"t": "t + v"}])),
        require=draw(st.none() | numbers([*step, "next.s"]).map("{} <= 2".format)),
        gain=sized(draw(numbers([*step, "next.s", "next.t"]))),
        end=draw(st.none() | numbers(["s", "t"]).map("{} >= 0".format)),
        final=draw(st.none() | numbers(["s", "t"]).map(sized)),
    )


ANY = exercises() | problems(models=["general"], exact=True)


@pytest.mark.equation("1.5")
@pytest.mark.filterwarnings("ignore:start")
@given(ANY)
def test_both_strategies_agree_with_a_listing_of_all_plans(problem):
    best, plans = brute_general.solve(plain(problem))
    literal, fast = dpref.solve(problem, literal=True), dpref.solve(problem, fast=True)
    for solution in (literal, fast):
        assert (solution.value, solution.count) == (best, len(plans))
        assert brute_general.spelt([plan.controls for plan in solution.plans()]) == plans
    with patch.object(moves, "MOST_ROWS", 2), patch.multiple(columns, KEPT_CELLS=0, WIDE=0):
        in_batches = dpref.solve(problem, fast=True)
        assert (in_batches.count, [*in_batches.plans()]) == (len(plans), [*literal.plans()])
    assert dpref.explain(fast, full=True) == dpref.explain(literal, full=True)
    assert dpref.loads(dpref.dumps(problem)) == problem


@given(ANY)
def test_the_nearest_doubles_pass_and_a_millionth_more_does_not(problem):
    solution = dpref.solve(problem)
    if solution.value is None:
        assert dpref.judge(problem, {"status": "infeasible"}).correct
        return
    plan = json.loads(json.dumps(solution.plan.controls, default=float), parse_int=float)
    assert dpref.judge(problem, {"value": float(solution.value), "plan": plan}).correct
    wrong = float(solution.value + max(1, abs(solution.value)) * Fraction(1, 10**6))
    assert dpref.judge(problem, {"value": wrong, "plan": plan}).verdict == "wrong-value"
