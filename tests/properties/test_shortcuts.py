"""Every shortcut gives what the equations give, in every member of a Solution."""

from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dpref
from dpref.engine.solution import model_of
from dpref.oracle.strategies import problems

GOALS, SPENDS = st.sampled_from(["max", "min"]), st.sampled_from(["all", "at-most"])


@st.composite
def long_rows(draw):
    """Allocations large enough to be pruned or packed: rough, tied, nearly linear, with gaps."""
    dice, size = draw(st.randoms(use_true_random=True)), draw(st.integers(1, 14))
    slope, noise = draw(st.integers(-3, 3)), draw(st.sampled_from([0, 1, 2, 50]))
    holes, every = draw(st.sampled_from([0, 0, 2, 6])), draw(st.sampled_from([1, 1, 2]))

    def row():
        cells = [slope * x + dice.randint(-noise, noise) for x in range(dice.randint(1, size + 2))]
        gone = [x % every or dice.randrange(10) < holes for x in range(len(cells))]
        return [None if no else Fraction(c, 4) for c, no in zip(cells, gone, strict=True)]

    return dpref.Allocation(
        budget=Fraction(
            draw(st.integers(0, 2 * size)) * 2 + draw(st.sampled_from([0, 0, 0, 1])), 2
        ),
        enterprises=[dpref.Enterprise(row()) for _ in range(draw(st.integers(1, 5)))],
        goal=draw(GOALS),
        spend=draw(SPENDS),
    )


@st.composite
def rough_years(draw):
    """Tables that start late or end early, returns of either sign, and Python's own functions."""
    past, years = draw(st.booleans()), draw(st.integers(1, 3))
    quarters = st.integers(-2, 5).map(lambda n: Fraction(n, 4))
    points = st.dictionaries(st.integers(0, 8).map(lambda n: Fraction(n, 2)), quarters, min_size=1)
    function = st.one_of(
        st.lists(quarters, min_size=1, max_size=2).map(dpref.Polynomial),
        points.map(lambda found: dpref.Table(sorted(found.items()))),
        quarters.map(lambda c: lambda x, past=0: c * x / (1 + past**2)),
    )
    entry = function | st.lists(function, min_size=years, max_size=years)
    keys = {
        "budget": draw(st.integers(0, 3)),
        "years": years,
        "enterprises": draw(
            st.lists(st.builds(dpref.YearlyEnterprise, entry, entry), min_size=1, max_size=2)
        ),
        "reinvest": draw(st.sampled_from([0, "1/3"])),
        "goal": draw(GOALS),
    }
    if not past and draw(st.booleans()):
        return dpref.MultiYear(method="interpolated", **keys)
    keys |= {"spend": draw(SPENDS), "keep": draw(st.sampled_from([0, 0, 1]))}
    return (dpref.AfterEffect if past else dpref.MultiYear)(step=draw(st.integers(1, 2)), **keys)


KINDS = {
    "allocation": problems(models=["allocation"], exact=True),
    "long rows": long_rows(),
    "chain": problems(models=["chain"], exact=True),
    "years": problems(models=["multi-year", "after-effect"], skip=["continuous"]),
    "rough years": rough_years(),
}


def outcome(question):
    try:
        return question()
    except dpref.DprefError as error:
        return str(error)


def members(solution, places):
    questions = [
        lambda: (solution.status, solution.value, solution.count, solution.reason),
        lambda: (solution.plan, solution.earned, list(islice(solution.plans(), 50))),
        lambda: solution.plan and solution.evaluate(solution.plan),
        lambda: [solution.optimum(k + more, state) for k, state in places for more in (0, 1)],
        lambda: [solution.optimal_controls(k, state) for k, state in places],
        lambda: dpref.explain(solution),
    ]
    return [*map(outcome, questions)]


@pytest.mark.parametrize("kind", KINDS)
@settings(max_examples=2 * settings().max_examples)
@given(data=st.data())
def test_a_shortcut_is_the_literal_run(kind, data):
    problem = data.draw(KINDS[kind])
    literal, fast = dpref.solve(problem, literal=True), dpref.solve(problem, fast=True)
    assert ".shortcuts." in type(model_of(fast).optima).__module__
    assert ".shortcuts." not in type(model_of(literal).optima).__module__
    process, yearly = model_of(literal).process, hasattr(problem, "years")
    funds = st.integers(-2, 8 if yearly else 70).map(lambda n: n * problem.step / 2)
    (start,) = process.starts
    state = st.tuples(*[funds] * len(start)) if isinstance(start, tuple) else funds
    first = max(1, process.steps - 1) if yearly else 1
    places = data.draw(st.lists(st.tuples(st.integers(first, process.steps), state), max_size=4))
    assert members(fast, places) == members(literal, places)
