"""Every verdict, its order and its message."""

from fractions import Fraction

import pytest
from attrs import evolve

import dpref
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.tolerance import Tolerance
from tests.helpers import allocation, answer, yearly

SIX, FOUR, THREE, ROUTE, PLANTS = map(
    dpref.example,
    ("chain-of-three", "tables-three-years", "linear-four-years", "shortest-route", "three-plants"),
)
DISCRETE = evolve(FOUR, method="discrete")
NONE = allocation(1, [None, 4], [None, 5])
TIES = allocation(2, [0, 0.1, 0.3], [0, 0.2, 0.3])
TENTHS = allocation(0.3, [0, 1, 2, 9], [0, 2, 3, 4], step=0.1)
IDLE = yearly(3, 1, ("x", "x"), ("x", "-x"), spend="at-most", keep=1)

CASES = [
    (SIX, "{", "malformed", "line 1"),
    (SIX, "[]", "malformed", "expected an object"),
    (SIX, {}, "malformed", "needs a value or a plan"),
    (SIX, {"valeu": 1}, "malformed", "did you mean 'value'"),
    (SIX, '{"value": 1, "value": "15.1"}', "malformed", "repeated"),
    (SIX, '{"value": NaN}', "malformed", "finite"),
    (SIX, '{"value": 1e999999999}', "malformed", "exponent"),
    (SIX, {"value": True}, "malformed", "found true"),
    (SIX, {"plan": [4, [1], 1]}, "malformed", "plan[1]"),
    (SIX, {"status": "infeasible", "value": 0}, "malformed", "cannot have"),
    (
        SIX,
        {"value": 1, "tables": [{"step": 9, "state": [1, 1], "value": 0}]},
        "malformed",
        "tables[0].step",
    ),
    (SIX, {"status": "unsupported"}, "unsupported", "not a pass"),
    (SIX, {"status": "infeasible"}, "wrong-status", "4, 1, 1"),
    (NONE, {"plan": [1, 0]}, "wrong-status", "need at least 2"),
    (NONE, {"status": "infeasible", "value": None}, "correct", "infeasible"),
    (NONE, {"status": "infeasible", "optimal_plans": 1}, "wrong-count", "is 0"),
    (SIX, {"plan": [4, 2]}, "inadmissible", "2 steps"),
    (SIX, {"plan": [6, 0, 0], "value": 0}, "inadmissible", "step 1 ('I'): this enterprise's table"),
    (SIX, {"plan": [4, 3, 0]}, "inadmissible", "more than the 2 left"),
    (SIX, {"plan": [4, 1, 0]}, "inadmissible", "1 of the budget is left"),
    (SIX, {"plan": [-1, 4, 3]}, "inadmissible", "negative"),
    (PLANTS, {"plan": [10, 10, 40]}, "inadmissible", "multiple of the step, 20"),
    (ROUTE, {"plan": ["B", "C", "D", "F"]}, "inadmissible", "not a start"),
    (ROUTE, {"plan": ["A", "C", "F", "F"]}, "inadmissible", "step 2: this step has no transition"),
    (
        DISCRETE,
        {"plan": [[350, 50], [200, 20], [26, 98]]},
        "inadmissible",
        "year 3: all amounts but one",
    ),
    (DISCRETE, {"plan": [[350, 50], [200], [50, 74]]}, "inadmissible", "1 amounts for 2"),
    (IDLE, {"plan": [[0, 3]]}, "inadmissible", "negative funds"),
    (IDLE, {"plan": [[0.5, 1]]}, "inadmissible", "lie idle"),
    (evolve(IDLE, keep=2), {"plan": [[2, 1]]}, "inadmissible", "2 must be kept"),
    (SIX, {"plan": [2, 3, 1], "value": 99}, "suboptimal", "A better plan: 4, 1, 1"),
    (SIX, {"value": "15.2"}, "wrong-value", "the optimum is 15.1"),
    (SIX, {"value": 15, "plan": [4, 1, 1], "optimal_plans": 2}, "wrong-value", "which is optimal"),
    (TIES, {"plan": [2, 0], "optimal_plans": 2}, "wrong-count", "is 3"),
    (
        TIES,
        {"plan": [2, 0], "plans": [[2, 0], [2, 0], [1, 1]]},
        "wrong-count",
        "2 of them different",
    ),
    (TIES, {"plan": [1, 1], "value": 0.1 + 0.2, "optimal_plans": 3.0}, "correct", "optimal"),
    (TIES, {"value": "0.30000000000000004"}, "wrong-value", "is 0.3"),
    (TENTHS, {"plan": [0.1 * 3, 0.0]}, "correct", "optimal"),
    (TENTHS, {"plan": ["0.30000000000000004", 0]}, "inadmissible", "multiple"),
    (TENTHS, {"plan": [0.3001, 0]}, "inadmissible", "multiple"),
    (allocation(1, [0, 10**15]), {"value": 10**15 + 1}, "wrong-value", "optimum"),
    (allocation(1, [0, 1e-20]), {"value": 0.0}, "wrong-value", "optimum"),
    (allocation(0, [1e6], [-1e6], [0.1]), {"value": 0.1 - 1e6 + 1e6}, "correct", "optimum"),
    (
        FOUR,
        {"value": 99.08, "plan": [[350, 50], [200, 20], [24, 100]], "earned": 97.08},
        "correct",
        "estimate",
    ),
    (FOUR, {"value": 99.08, "earned": 99.08}, "wrong-value", "brings 97.16"),
    (FOUR, {"value": 98.12}, "wrong-value", "estimate is 99.08"),
    (FOUR, {"plan": [[350, 50], [200, 20], [24, 101]]}, "inadmissible", "only 124"),
    (
        THREE,
        {"plan": [[0, 1e4], [0, 8000.000000000001], [0, 6400.0], [5120.0, -1e-13]]},
        "correct",
        "optimal",
    ),
    (
        THREE,
        {"plan": [[0, 1e4], [0, 8000.001], [0, 6400.0], [5120.0, 0]]},
        "inadmissible",
        "year 2",
    ),
    (THREE, {"plan": [[0, 10000], [0, 8000], [0, 6400], [5119, 1]]}, "suboptimal", "loses 0.1"),
    (
        evolve(FOUR, method="continuous"),
        {"plan": [[350, 50], [200, 20], [60, 64]]},
        "correct",
        "optimal",
    ),
]


@pytest.mark.parametrize(("problem", "given", "verdict", "words"), CASES)
def test_verdict(problem, given, verdict, words):
    found = dpref.judge(problem, given)
    assert (found.verdict, found.correct) == (verdict, verdict == "correct")
    assert words in found.message


@pytest.mark.parametrize("problem", [SIX, FOUR, THREE, ROUTE, DISCRETE, NONE])
def test_dprefs_own_answers_are_correct(problem):
    assert dpref.judge(problem, answer(problem)).correct


def test_the_losses_follow_the_sources_tables():
    # Table 9 has 13.9 for x1 = 2; Table 8 at (4, 2) has 7.3 for x2 = 4 against 10.7.
    verdict = dpref.judge(SIX, {"plan": [2, 4, 0]})
    assert (verdict.step, verdict.loss) == (1, Fraction("4.6"))
    assert verdict.losses == (Fraction("1.2"), Fraction("3.4"), 0)


def test_a_poor_start_counts_with_step_1():
    steps = [[dpref.Transition("A", "C", 5), dpref.Transition("B", "C", 1)]]
    verdict = dpref.judge(dpref.Staged(start=["A", "B"], steps=steps), {"plan": ["B", "C"]})
    assert (verdict.step, verdict.losses) == (1, (4,))
    assert "the best start is A" in verdict.message


def test_only_a_rounded_value_gets_the_hint_and_the_hint_works():
    assert "--tolerance 1e-3" in dpref.judge(FOUR, {"value": 99.1}).message
    assert dpref.judge(FOUR, {"value": 99.1}, tolerance="1e-3").correct
    assert not dpref.judge(FOUR, {"value": "99.1"}, tolerance="1e-3").correct
    assert "--tolerance" not in dpref.judge(FOUR, {"value": 99.2}).message


def test_the_first_wrong_cell_counts_from_the_last_step():
    cells = [{"step": k, "state": [1, 3], "value": 0} for k in (2, 3)]
    verdict = dpref.judge(SIX, {"value": 15.1, "tables": cells})
    assert (verdict.verdict, verdict.step) == ("wrong-table", 3)
    assert "Z*(3, (1, 3))" in verdict.message


def test_a_state_in_doubles_and_a_cell_with_no_plan():
    cells = [{"step": 2, "state": 0.3 - 0.1, "value": 3}, {"step": 2, "state": 1, "value": None}]
    assert dpref.judge(TENTHS, {"value": 9, "tables": cells}).correct


@pytest.mark.parametrize(
    "stored", [{"value": "13.9", "plan": ["2", "3", "1"]}, {"status": "infeasible"}]
)
def test_a_plan_that_beats_the_oracle_is_dprefs_own_fault(stored):
    assert judged(SIX, {"plan": [4, 1, 1]}, Tolerance(), stored).verdict == "oracle-fault"


def test_a_right_answer_is_judged_without_solving(monkeypatch):
    stored = answer(SIX)
    monkeypatch.setattr("dpref.engine.value_function.bellman", lambda *_: pytest.fail("it solved"))
    assert judged(SIX, stored, Tolerance(), stored).correct
