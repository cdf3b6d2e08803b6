"""The continuous method against a mixed-integer program, the discrete method and itself."""

from fractions import Fraction

import pytest
from attrs import evolve
from hypothesis import assume, given
from hypothesis import strategies as st

import dpref
from dpref.engine.continuous.segments import Segment, envelope, value_at
from dpref.oracle.strategies import problems
from tests import brute, milp
from tests.helpers import plain, yearly


@st.composite
def rough(draw):
    """Tables that start late, end early or are one point, with returns of either sign."""
    years = draw(st.integers(1, 3))

    def function(low, high, unit):
        values = st.integers(low, high).map(lambda n: n * unit)
        if draw(st.integers(0, 3)) == 0:
            return dpref.Polynomial([draw(values), draw(values) / 4])
        xs = draw(st.sets(st.integers(0, 6), min_size=1, max_size=3)) | draw(
            st.sets(st.sampled_from([0, 6]))
        )
        return dpref.Table([(x, draw(values)) for x in sorted(xs)])

    def entry(*scale):
        return [function(*scale) for _ in range(years)] if draw(st.booleans()) else function(*scale)

    pair = [
        dpref.YearlyEnterprise(entry(-4, 9, Fraction(1)), entry(-1, 7, Fraction(1, 2)))
        for _ in "12"
    ]
    return dpref.MultiYear(
        method="continuous",
        budget=draw(st.integers(0, 8)),
        years=years,
        enterprises=pair,
        keep=draw(st.sampled_from([0, 0, 1, 3])),
        reinvest=draw(st.sampled_from([0, 0, "1/4"])),
        discount=draw(st.sampled_from([1, "1/3"])),
        final=function(-4, 9, Fraction(1)) if draw(st.booleans()) else None,
        goal=draw(st.sampled_from(["max", "min"])),
    )


@st.composite
def linear(draw):
    line = st.integers(-4, 6).map(lambda n: dpref.Polynomial([0, Fraction(n, 4)]))
    years = draw(st.integers(1, 3))
    each = line | st.lists(line, min_size=years, max_size=years)
    return dpref.MultiYear(
        method="continuous",
        budget=draw(st.integers(0, 3)),
        years=years,
        enterprises=draw(
            st.lists(st.builds(dpref.YearlyEnterprise, each, each), min_size=1, max_size=3)
        ),
        spend=draw(st.sampled_from(["all", "at-most"])),
        reinvest=draw(st.sampled_from([0, "1/2"])),
        discount=draw(st.sampled_from([1, "1/3"])),
        final=draw(st.none() | line),
        goal=draw(st.sampled_from(["max", "min"])),
    )


KINDS = pytest.mark.parametrize(
    "kind",
    [rough(), linear(), problems(tags=["continuous"], skip=["close"])],
    ids=["rough", "linear", "plain"],
)


@pytest.mark.equation("2.7")
@KINDS
@given(data=st.data())
def test_the_plan_earns_the_value_and_scipy_finds_no_better(kind, data):
    problem = data.draw(kind)
    solution, peer = dpref.solve(problem), milp.solve(plain(problem))
    assert (solution.value is None) == (peer is None)
    if peer:
        assert brute.earnings(plain(problem), solution.plan.controls) == solution.value
        assert peer[0] == pytest.approx(float(solution.value), rel=1e-6, abs=1e-6)


@KINDS
@given(data=st.data())
def test_no_discrete_step_does_better(kind, data):
    problem = data.draw(kind)
    step = (problem.budget or 1) / data.draw(st.sampled_from([1, 2, Fraction(5, 2)]))
    value, coarse = (
        dpref.solve(problem).value,
        dpref.solve(evolve(problem, method="discrete", step=step)).value,
    )
    assume(coarse is not None)
    assert coarse <= value if problem.goal == "max" else coarse >= value


@given(rough(), st.fractions(0, 15, max_denominator=4))
def test_the_optimum_at_any_funds_is_that_of_a_problem_with_that_budget(problem, funds):
    solution, other = dpref.solve(problem), dpref.solve(evolve(problem, budget=funds))
    assert solution.optimum(1, funds) == other.value
    assert solution.optimal_controls(1, funds)[:1] == (
        other.plan.controls[:1] if other.plan else ()
    )


def test_scipy_confirms_problem_4():
    problem = evolve(dpref.example("tables-three-years"), method="continuous")
    assert milp.solve(plain(problem))[0] == pytest.approx(98.12, abs=1e-9)


def test_the_optimum_jumps_and_ends_where_tables_do():
    # Year 2 takes funds from 2 to 3 only. Year 1 gets there by giving I 2 or more, which costs.
    only_late = {"table": [[2, 10], [3, 10]]}
    problem = yearly(
        4, 2, (["-x", only_late], "x"), (["0", {"table": [[0, 0]]}], "0"), method="continuous"
    )
    solution = dpref.solve(problem)
    assert (solution.value, solution.plan.controls) == (8, ((2, 2), (2, 0)))
    assert [solution.optimum(2, funds) for funds in ("1.999", 2, 3, "3.001")] == [
        None,
        10,
        10,
        None,
    ]


small = st.integers(-3, 3).map(Fraction)


@given(
    st.lists(st.tuples(small, st.integers(0, 3), small, small), max_size=9),
    st.sampled_from([max, min]),
)
def test_an_envelope_is_the_best_segment_at_every_point(drawn, best):
    segments = [Segment(start, start + length, a, b) for start, length, a, b in drawn]
    curve = envelope(best.__name__, segments)
    for t in (Fraction(n, 12) for n in range(-40, 76)):
        values = [a * t + b for start, length, a, b in drawn if start <= t <= start + length]
        assert value_at(best.__name__, curve, t) == best(values, default=None)
