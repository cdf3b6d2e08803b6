"""The figures that the source prints in its prose."""

from fractions import Fraction as F

import pytest
from attrs import evolve

import dpref
from tests import brute
from tests.helpers import plain

LINEAR = dpref.solve(dpref.example("linear-four-years"))
TABLES = dpref.solve(dpref.example("tables-three-years"))
CHAIN = dpref.solve(dpref.example("chain-of-three"))


@pytest.mark.equation("2.5", "2.6", "2.7")
def test_problem_3_gives_I_5120_in_the_last_year_and_all_else_to_II():
    assert LINEAR.plan.controls == ((0, 10000), (0, 8000), (0, 6400), (5120, 0))


@pytest.mark.equation("2.7")
def test_problem_3_reconstructed_not_printed_coefficients_and_total_9368():
    # By hand: c(k) = max(0.4 + 0.5·c(k+1), 0.3 + 0.8·c(k+1)).
    for k, c in {4: "0.4", 3: "0.62", 2: "0.796", 1: "0.9368"}.items():
        assert LINEAR.optimum(k, 7) == 7 * F(c)
    assert LINEAR.value == 9368


@pytest.mark.equation("2.10")
def test_problem_4_estimate_is_99_08_printed_99_1():
    assert TABLES.value == F("99.08") == brute.estimate(plain(TABLES.problem))
    assert round(TABLES.value, 1) == F("99.1")


@pytest.mark.equation("2.8")
def test_problem_4_funds_are_220_and_124():
    assert [move.state for move in TABLES.evaluate(TABLES.plan).moves] == [400, 220, 124]


def test_problem_4_plan_earns_97_16_printed_97_2():
    assert TABLES.earned == F("97.16")
    assert round(TABLES.earned, 1) == F("97.2")


def test_problem_4_gap_is_1_92_printed_1_9():
    assert TABLES.value - TABLES.earned == F("1.92")
    assert round(TABLES.value - TABLES.earned, 1) == F("1.9")


@pytest.mark.equation("2.8")
def test_problem_4_funds_reach_at_most_240_and_144_misprinted_2400():
    def most_after(funds):
        problem = evolve(TABLES.problem, method="discrete", budget=funds, years=1)
        solution = dpref.solve(problem)
        plans = brute.every_plan(plain(problem))
        return max(solution.evaluate(plan).moves[0].next_state for plan, _ in plans)

    assert most_after(400) == 240 != 2400
    assert most_after(240) == 144


def test_problem_4_third_year_is_26_and_98_misprinted_24_and_100():
    assert TABLES.plan.controls == ((350, 50), (200, 20), (26, 98))
    misprinted = TABLES.evaluate([(350, 50), (200, 20), (24, 100)]).total
    assert misprinted == F("97.08")
    assert round(misprinted, 1) != F("97.2")


@pytest.mark.equation("2.1", "2.2", "2.3", "2.4")
def test_problem_4_discrete_optimum_is_98_12_by_two_plans_not_printed():
    solution = dpref.solve(evolve(TABLES.problem, method="discrete"))
    assert solution.value == F("98.12")
    assert [[x for x, _ in plan.controls] for plan in solution.plans()] == [
        [350, 200, 50],
        [350, 200, 74],
    ]


@pytest.mark.equation("2.7")
def test_problem_4_continuous_optimum_is_98_12_not_printed():
    solution = dpref.solve(evolve(TABLES.problem, method="continuous"))
    assert (
        solution.value
        == F("98.12")
        == brute.earnings(plain(solution.problem), solution.plan.controls)
    )


@pytest.mark.equation("2.11", "2.12", "2.13", "2.14", "2.15", "2.16", "2.17")
def test_problem_5_with_our_own_numbers_as_the_source_has_none():
    # By hand: I earns 30, then (0.3 + 0.2)·100, then (0.3 + 0.4)·100. Greed would start with II.
    solution = dpref.solve(dpref.example("after-effect"))
    moves = solution.evaluate(solution.plan).moves
    assert [(m.state, m.gain) for m in moves] == [
        ((100, 0, 0), 30),
        ((100, 100, 0), 50),
        ((100, 200, 0), 70),
    ]
    assert solution.value == 150 == brute.solve(plain(solution.problem))[0]


@pytest.mark.equation("2.18", "2.19", "2.20", "2.21")
def test_problem_6_is_15_1_at_4_1_1_alone():
    assert (CHAIN.value, CHAIN.plan.controls, CHAIN.count) == (F("15.1"), (4, 1, 1), 1)
