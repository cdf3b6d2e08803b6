"""A shortcut never costs much more than the equations, and a look ahead never refuses too soon.

Nothing here is timed. Work and memory are the meter's, which depend on the problem alone.
"""

import tracemalloc
from fractions import Fraction
from itertools import islice
from math import comb
from unittest.mock import patch

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

import dpref
from dpref.engine import look_ahead
from dpref.engine.continuous.convexity import Convexity
from dpref.engine.formulation import Formulation
from dpref.engine.look_ahead.returns import added_to_funds
from dpref.engine.look_ahead.samples import growing, sample_of
from dpref.engine.meter import Meter, attempt
from dpref.engine.shortcuts.years import WholeYears
from dpref.engine.solution import model_of
from dpref.engine.split_counts import least_splits
from dpref.engine.whole_numbers import whole
from dpref.models.yearly import bounds, splits
from tests.drawn import SPENDS
from tests.helpers import allocation, yearly

CONCAVE = "2x - 0.01x^2"
SQUARES = {"table": [[f"{j}/1000", j * j] for j in range(2001)]}


def table(*points):
    return {"table": points}


def test_an_attempt_gives_back_its_memory_and_keeps_its_work():
    meter = Meter()

    def way():
        meter.spend(70)
        meter.hold(1000)
        meter.hold(meter.most_memory)

    assert attempt(meter, 100, way) is None
    assert (meter.work, meter.memory) == (70, 0)


def test_an_attempt_that_is_cut_short_from_outside_is_a_refusal():
    meter = Meter()
    with pytest.raises(dpref.LimitError), meter.at_most(50):
        attempt(meter, 100, lambda: meter.spend(70))


@pytest.mark.parametrize("literal", [False, True])
@pytest.mark.parametrize(
    ("problem", "value", "count"),
    [
        (yearly(1, 1, *[("x", "x")] * 60), 1, 60),
        (yearly(0, 1, *[("x", "x")] * 2500), 0, 1),
        (yearly(2, 1, *[("x", f"{i}x/20") for i in range(20)]), 2, comb(21, 2)),
        (yearly(2, 200, (SQUARES, "x")), 200 * 2000**2, 1),
        (yearly(10**9, 1, (table([0, 0], [5, 10]), "x"), ("x", "x")), 10**9 + 5, 1),
        (yearly(98, 1, *[(table([0, 0], [10, 10]), "x")] * 10), 98, comb(11, 2)),
    ],
    ids=["tied", "no funds", "tied rates", "long table", "narrow table", "nearly full"],
)
def test_few_splits_are_little_work_on_either_strategy(monkeypatch, problem, value, count, literal):
    monkeypatch.setattr("dpref.limits.WORK", 1_000_000)
    monkeypatch.setattr("dpref.limits.MEMORY", 1_000_000)
    solution = dpref.solve(problem, literal=literal, fast=not literal)
    assert (solution.value, solution.count, solution.earned) == (value, count, value)


def test_a_table_is_tested_for_convexity_once():
    with patch.object(Convexity, "_first_wrong_bend", return_value=2) as tested:
        dpref.solve(yearly(2, 50, (SQUARES, "x")), fast=True)
    assert tested.call_count == 1


def squares(budget):
    """Two convex tables with a point at each whole amount."""
    first, second = (table(*([x, c * x * x] for x in range(budget + 1))) for c in (1, 2))
    return yearly(budget, 3, (first, "0.75x"), (second, "0.3x"))


def test_long_convex_tables_are_solved_and_explained_by_their_vertices():
    best = 1200**2 + 2 * 900**2 + 2 * 270**2  # all to I, and then twice all to II
    assert dpref.solve(evolve(squares(1200), method="continuous")).value == best
    assert "too many to list" in " ".join(dpref.explain(dpref.solve(squares(1200))).split())


def test_past_convex_tables_the_curves_still_answer(monkeypatch):
    monkeypatch.setattr("dpref.engine.continuous.value_functions.CURVES", 0)
    solution = dpref.solve(evolve(squares(4), method="continuous"))
    assert solution.optimum(3, 6) == 2**2 + 2 * 4**2
    assert solution.optimal_controls(3, 6) == ((2, 4),)


def test_pruning_stays_within_the_memory_that_it_counts():
    problem = allocation(4000, *[[0, None] * 30] * 100)
    tracemalloc.start()
    solution = dpref.solve(problem, fast=True)
    _, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert solution.value == 0
    assert peak < 3_000_000  # dictionaries of the states that fit would take 9 MB
    assert model_of(solution).meter.memory > 100 * 4000 // 8


def test_pruning_gives_up_at_the_memory_limit(monkeypatch):
    monkeypatch.setattr("dpref.limits.MEMORY", 20_000)
    with pytest.raises(dpref.LimitError):
        dpref.solve(allocation(4000, *[[0, None] * 30] * 100))


HALVES = st.integers(0, 8).map(lambda n: Fraction(n, 2))
SPANS = st.tuples(st.just(Fraction(0)) | HALVES, st.none() | HALVES)


@given(st.lists(SPANS, min_size=1, max_size=10), SPENDS, st.integers(-1, 24))
def test_the_splits_that_are_expected_are_there(spans, spend, quarters):
    funds, step = Fraction(quarters, 4), Fraction(1)
    steps, odd = divmod(funds, step)
    least = least_splits(step, spans, spend == "at-most", steps, odd > 0)
    assert len(list(islice(splits(step, spans, spend, funds), least))) == least


RETURNS = ["0", "-0.5x", "0.61x", "x", "1.1x", "0.7x + 0.3", "0.9x - 0.2x^2", "0.8x - 0.4"]
RETURNS += [table([0, 0], [1.5, 1.2], [9, 5]), table([0.3, 1], [2.2, 0.1]), table([0, 1], [3, 1])]


@st.composite
def spreading(draw):
    """Small problems whose states multiply, with every kind of return that is looked ahead over."""
    model = draw(st.sampled_from(["multi-year", "after-effect"]))
    choice = [*RETURNS, "0.5x + 0.1x*past"] if model == "after-effect" else RETURNS
    returns = draw(st.lists(st.sampled_from(choice), min_size=2, max_size=2))
    return yearly(
        draw(st.sampled_from([1, 2.5, 3])),
        draw(st.sampled_from([3, 3, 3, 4])),
        *((CONCAVE, returned) for returned in returns),
        model=model,
        spend=draw(SPENDS),
        reinvest=draw(st.sampled_from([0, 0, 0.1])),
    )


@given(spreading())
def test_a_sample_holds_only_states_that_are_reached(problem):
    solved = WholeYears(problem, Meter())
    solved.solve()
    for k in range(1, problem.years):
        sample = sample_of([*map(whole, solved.reached(k))], problem.step)
        reached = {whole(state) for state in solved.reached(k + 1)}
        for later in list(growing(sample, added_to_funds(problem, k), bounds(problem, k)))[-1:]:
            found = {whole(tuple(Fraction(x, later.unit) for x in s)) for s in later.states}
            assert found <= reached


@given(spreading())
def test_looking_ahead_never_expects_more_than_is_taken(problem):
    meter = Meter()
    value = WholeYears(problem, meter).solve()
    meter.most_work, meter.most_memory = meter.work, meter.memory
    meter.restart()
    with patch.object(look_ahead, "FEW", 0), patch.object(look_ahead, "DENSE", 0):
        assert WholeYears(problem, meter).solve() == value


@pytest.mark.parametrize(
    "problem",
    [
        yearly(20, 100, ("x", "0.61x"), (CONCAVE, "0.97x"), model="after-effect"),
        yearly(3, 60, ("x", "0.61x + 0.3"), (CONCAVE, "0.77x")),
        yearly(20, 30, ("x", "0.61x"), (CONCAVE, "0.77x"), reinvest="0.1"),
        yearly(20, 30, (table([0, 0], [12, 12]), "0.91x"), (table([0, 0], [13, 14]), "0.97x")),
    ],
    ids=["after-effect", "affine", "reinvested", "tables"],
)
def test_exploding_states_are_refused_before_many_are_found(problem):
    meter = Meter()
    with pytest.raises(dpref.LimitError):
        WholeYears(problem, meter).solve()
    assert meter.memory < 1_000_000


@pytest.mark.parametrize(("budget", "rates"), [(20, ("0.61x", "0.97x")), (10**9, ("x", "x"))])
def test_the_equations_refuse_too_much_before_they_start(budget, rates):
    meter = Meter()
    problem = yearly(budget, 12, *((CONCAVE, rate) for rate in rates))
    with pytest.raises(dpref.LimitError):
        Formulation(problem, meter, "literal").value_function.solve()
    assert meter.work == 0


@given(spreading())
def test_looking_ahead_never_expects_more_than_the_equations_take(problem):
    meter = Meter()
    model = Formulation(evolve(problem, years=3), meter, "literal")
    assert model.value_function.reached(1)
    meter.most_work, meter.most_memory = meter.work, meter.memory
    meter.restart()
    with patch.object(look_ahead, "FEW", 0):
        look_ahead.LookAhead(model.problem, meter).run_from(model.process.starts[0])


@given(st.lists(st.integers(-4, 4), min_size=3, max_size=6), st.integers(0, 6))
def test_a_polynomial_that_is_taken_for_convex_is_so(coefficients, halves):
    f, top = dpref.Polynomial(coefficients), Fraction(halves, 2)
    second = dpref.Polynomial([i * (i - 1) * c for i, c in enumerate(coefficients)][2:])
    least = min(second(top * j / 64) for j in range(65))
    if least < 0:
        assert not Convexity("max").holds(f, top)
    elif least > 1:
        assert Convexity("max").holds(f, top)
