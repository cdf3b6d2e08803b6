"""Problems like a user's own `general` problem."""

from fractions import Fraction
from itertools import islice

import pytest
from attrs import evolve

import dpref
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import models_in
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import vector_of
from dpref.oracle.testing import check, vectors


def some_like(own):
    return [case.problem for case in islice(seeded(Domain(like=own)), 40)]


def greedy(problem):
    room, total = problem["start"]["room"], 0
    items = zip(*problem["by_step"].values(), strict=True)
    for weight, value in sorted(items, key=lambda item: item[0] / item[1]):
        count, room = divmod(room, weight)
        total += count * value
    return {"value": total}


@pytest.mark.thorough
def test_greed_that_is_right_on_the_original_is_caught():
    own, *others = vectors(like=evolve(dpref.example("knapsack"), start={"room": 10}))
    assert own.id == "general/own"
    check(greedy, own)
    assert len(others) >= 199
    with pytest.raises(AssertionError, match="wrong-value"):
        for case in others:
            check(greedy, case)


def test_formulas_shapes_ranges_and_sorts_are_kept():
    own = evolve(dpref.example("replacement"), by_step={"wear": [0.5, 1, 1, 2, 4.5]})
    drawn = some_like(own)
    assert {problem.start for problem in drawn} == {(("age", 0),), (("age", 1),)}
    for problem in drawn:
        data, wear = dict(problem.data), dict(problem.by_step)["wear"]
        assert evolve(problem, data=own.data, by_step=own.by_step, start=own.start) == own
        assert (data["price"], len(data["resale"])) == (20, 5)
        assert all(type(x) is int and 6 <= x <= 15 for x in data["profit"])
        assert list(wear) == sorted(wear)
        assert all(2 * x in range(1, 10) for x in wear)


def test_nothing_is_still_had_for_nothing():
    drawn = [dict(p.data)["resale"] for p in some_like(dpref.example("replacement"))]
    assert {resale[0] for resale in drawn} == {0}
    assert len({resale[1] for resale in drawn}) > 5


def test_a_draw_on_which_a_formula_fails_is_left_out():
    own = evolve(dpref.example("knapsack-0-1"), gain="take * value / (weight - 3 + k % 2)")
    own = evolve(own, by_step={"weight": [5, 4, 3, 2], "value": [8, 4, 2, 1]})
    for problem in some_like(own):
        weights = dict(problem.by_step)["weight"]
        assert all(weight - 3 + k % 2 for k, weight in enumerate(weights, 1))


@pytest.mark.parametrize(("room", "is_exact"), [("0.3", True), ("0.35", False)])
def test_a_fit_that_doubles_could_miss_needs_exact_numbers(room, is_exact):
    by_step = {"weight": [0.1, 0.2], "value": [1, 2]}
    problem = evolve(
        dpref.example("knapsack-0-1"), steps=2, by_step=by_step, start={"room": Fraction(room)}
    )
    assert ("exact" in vector_of(problem).tags) == is_exact


def test_a_problem_with_thirds_has_variations_with_thirds():
    by_step = {"weight": [2, 3, 5], "value": ["1/3", 14, 24]}
    drawn = some_like(evolve(dpref.example("knapsack"), by_step=by_step))
    thirds = [p for p in drawn if any(value % 1 for value in dict(p.by_step)["value"])]
    assert len(thirds) > len(drawn) / 2


def test_its_vectors_come_only_on_request():
    assert not any("general" in case.tags for case in vectors())
    assert "general" not in models_in(Domain(goal="min"))
    assert len(vectors(models=["general"])) > 10
