"""With every shortcut made to give a wrong value, a right solver is never blamed."""

from fractions import Fraction

import pytest
from attrs import evolve

import dpref
from dpref.engine import formulation
from dpref.engine.markov import solving
from dpref.oracle.cases.vectors import shipped, vector_of
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.tolerance import Tolerance
from tests.helpers import answer

FEASIBLE = [v for v in shipped() if "value" in v.answer and not {"convex", "large"} & {*v.tags}]
SMALL = [vector for vector in FEASIBLE if len(vector.line) < 400][::9]


@pytest.fixture
def sabotage(monkeypatch):
    """Any strategy but the literal one now finds an optimum that is 1 too large."""
    solved_by, solved = formulation.solved_by, solving.solved

    def wrong_optimum(strategy, *rest):
        optima, value = solved_by(strategy, *rest)
        return optima, value if strategy == "literal" else value + 1

    def wrong_markov(problem, meter, strategy):
        solution = solved(problem, meter, strategy)
        return solution if strategy == "literal" else evolve(solution, value=solution.value + 1)

    monkeypatch.setattr(formulation, "solved_by", wrong_optimum)
    monkeypatch.setattr(solving, "solved", wrong_markov)
    monkeypatch.setattr("dpref.oracle.judge.confirming.solved", wrong_markov)


def test_a_wrong_expected_answer_is_dprefs_own_fault(sabotage):
    deterministic = [vector for vector in SMALL if "markov" not in vector.tags]
    assert len(deterministic) > 30
    for right in deterministic:
        sabotaged = vector_of(right.problem)
        assert Fraction(sabotaged.answer["value"]) == Fraction(right.answer["value"]) + 1
        assert sabotaged.verdict_on(right.answer, Tolerance()).verdict == "oracle-fault"
        assert dpref.judge(right.problem, right.answer).verdict == "oracle-fault"


def test_a_solver_that_is_wrong_as_well_is_not_judged_against_a_wrong_answer(sabotage):
    for name in ("three-plants", "mend-or-sell"):
        assert dpref.judge(dpref.example(name), {"value": -99}).verdict == "oracle-fault"


def test_small_cases_are_answered_by_the_equations(monkeypatch):
    monkeypatch.setattr("dpref.engine.shortcuts.shortcut", lambda *_: pytest.fail("a shortcut"))
    problem = dpref.example("three-plants")
    assert vector_of(problem).answer["value"] == "24.5"


def test_a_wrong_cell_of_a_shortcut_is_dprefs_own_fault(monkeypatch):
    problem, solved_by = dpref.example("three-plants"), formulation.solved_by
    right = answer(problem) | {"tables": [{"step": 3, "state": 40, "value": 16}]}

    def wrong_cells(strategy, *rest):
        optima, value = solved_by(strategy, *rest)
        if strategy != "literal":
            z = optima.z
            optima.z = lambda k: (lambda state: 17) if k == 3 else z(k)
            optima.optimal_controls = lambda k, state: iter([state])
        return optima, value

    monkeypatch.setattr(formulation, "solved_by", wrong_cells)
    verdict = judged(problem, right, Tolerance(), answer(problem, literal=True))
    assert verdict.verdict == "oracle-fault"
