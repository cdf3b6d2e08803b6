"""Every shortcut gives what the equations give, in every member of a Solution."""

from fractions import Fraction
from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import dpref
from dpref.engine.solution import model_of
from dpref.oracle.strategies import problems
from tests.drawn import GOALS, SPENDS, convex_years, rough_years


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
def many_ties(draw):
    """Up to five members with few rates, and a `final` whose bends part their ties into faces."""
    dice, size = draw(st.randoms(use_true_random=True)), draw(st.integers(2, 4))
    bends = [("0", 0), ("1/2", 0), ("1", dice.choice([0, 1])), ("9", dice.choice([17, 40]))]

    def enterprise():
        rate = Fraction(dice.choice(["0", "1/4", "1/2", "1/2", "1"]))
        # Each earns nearly what it fails to return, so that the vertices tie.
        income = dpref.Polynomial([0, dice.choice([0, 0, 1 - rate]), dice.choice([0, 0, 0, 1])])
        return dpref.YearlyEnterprise(income, dpref.Polynomial([0, rate]))

    return dpref.MultiYear(
        budget=Fraction(dice.randint(0, 5), 2),
        years=dice.randint(1, 2),
        enterprises=[enterprise() for _ in range(size)],
        spend=draw(SPENDS),
        final=dice.choice([None, dpref.Polynomial([0, 1]), dpref.Table(bends)]),
    )


KINDS = {
    "allocation": problems(models=["allocation"], exact=True),
    "long rows": long_rows(),
    "chain": problems(models=["chain"], exact=True),
    "years": problems(models=["multi-year", "after-effect"], skip=["continuous"]),
    "rough years": rough_years(),
    "convex years": convex_years(),
    "many ties": many_ties(),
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
    assert ".shortcuts." in type(model_of(fast).value_function).__module__
    assert ".shortcuts." not in type(model_of(literal).value_function).__module__
    process, yearly = model_of(literal).process, hasattr(problem, "years")
    funds = st.integers(-2, 20 if kind == "convex years" else 8 if yearly else 70).map(
        lambda n: n * problem.step / 2
    )
    (start,) = process.starts
    state = st.tuples(*[funds] * len(start)) if isinstance(start, tuple) else funds
    first = max(1, process.steps - 1) if yearly else 1
    places = data.draw(st.lists(st.tuples(st.integers(first, process.steps), state), max_size=4))
    assert members(fast, places) == members(literal, places)
