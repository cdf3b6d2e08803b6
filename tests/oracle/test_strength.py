"""The default vectors accept correct solvers in doubles, and catch every faulty one."""

import json
from functools import cache

import pytest
from hypothesis import given

import dpref
from dpref.oracle.doubles import TOLERANCE
from dpref.oracle.judging import judged
from dpref.oracle.strategies import problems
from dpref.oracle.testing import check, vectors
from tests import brute
from tests.oracle import solvers

DEFAULT = vectors()
parsed = cache(lambda vector: vector.problem)


def caught(solver, cases):
    """The id of the first case that the solver gets wrong, or None."""
    for vector in cases:
        found = judged(parsed(vector), solver(json.loads(vector.line)), TOLERANCE, vector.answer)
        if found.verdict not in ("correct", "unsupported"):
            return vector.id
    return None


def test_a_correct_solver_in_doubles_passes():
    for vector in DEFAULT:
        check(solvers.solve, vector)


def test_it_passes_with_the_last_plan_too_so_a_faulty_one_fails_for_its_fault_alone():
    assert caught(lambda problem: solvers.solve(problem, "no such fault", pick=-1), DEFAULT) is None


def test_every_optimal_plan_passes_when_spelt_in_doubles():
    def spelt(item):
        return [*map(spelt, item)] if isinstance(item, tuple) else float(item)

    for vector in DEFAULT:
        if (
            "ties" in vector.tags
            and "staged" not in vector.tags
            and int(vector.answer["optimal_plans"]) < 30
        ):
            for plan in (
                brute.solve(brute.parse(vector.line), most=10**6)[1]
                if len(vector.line) < 600
                else ()
            ):
                check(lambda _, plan=plan: {"plan": spelt(plan)}, vector)


@given(problems(skip=["continuous"]))
def test_a_correct_solver_in_doubles_passes_the_fuzzer_too(problem):
    found = solvers.solve(json.loads(dpref.dumps(problem)))
    found.pop("optimal_plans", None)
    assert dpref.judge(problem, found).verdict == "correct"


@pytest.mark.parametrize(
    ("fault", "model"), [(f, m) for f, models in solvers.FAULTS.items() for m in models.split()]
)
def test_a_faulty_solver_is_caught(fault, model):
    cases = [vector for vector in DEFAULT if model in vector.tags]
    assert caught(lambda problem: solvers.solve(problem, fault), cases)


@pytest.mark.parametrize(
    "fault",
    [
        "maximum-starts-at-0",
        "greedy",
        "marker-1e9",
        "marker-1e18",
        "minus-one-means-none",
        "wraps-at-32-bits",
        "single-precision",
        "epsilon-1e-6",
        "drops-income-at-0",
        "always-at-most",
        "amount-in-8-bits",
        "at-most-32-enterprises",
        "plan-reversed",
    ],
)
def test_the_matrix_cases_alone_catch_what_they_can_express(fault):
    assert caught(lambda p: solvers.solve(p, fault), [v for v in DEFAULT if "matrix" in v.tags])


def test_the_appendix_program_is_right_on_problem_6_and_wrong_elsewhere():
    six = [vector for vector in DEFAULT if vector.id == "chain/source-problem-6"]
    assert solvers.appendix(json.loads(six[0].line))["plan"] == [4, 1, 1]
    assert not caught(solvers.appendix, six)
    assert caught(solvers.appendix, DEFAULT)


def test_the_exact_vectors_catch_doubles():
    def in_doubles(p):
        rows = [{"income": [*map(float, e["income"])]} for e in p["enterprises"]]
        return solvers.solve(p | {"budget": int(p["budget"]), "step": 1, "enterprises": rows})

    assert caught(in_doubles, [v for v in vectors(exact=True) if "allocation/past-53" in v.id])
