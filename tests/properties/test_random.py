"""`general` with a policy: against a listing of policies, and its shortcut against both."""

import json
from fractions import Fraction
from unittest.mock import patch

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

import dpref
from dpref.engine.general import moves
from dpref.engine.shortcuts import expectations
from tests import brute_random
from tests.conftest import ROOT
from tests.helpers import answer, plain, problem

CASES = json.loads((ROOT / "tests/golden/data/random.json").read_text())
MANY = settings(max_examples=4 * settings().max_examples)


def one_of(*choices):
    return st.sampled_from(choices)


@st.composite
def exercises(draw):
    """The state stays between -2 and 3, and each key is sometimes absent."""
    observed = draw(
        one_of(
            {},
            {"v": {"values": "0..1"}},
            {"v": {"values": [0, 2], "probability": ["(s + 2) / 5", "(3 - s) / 5"]}},
        )
    )
    random = draw(
        one_of(
            {},
            {"w": {"values": [0, 1], "probability": [0.3, 0.7]}},
            {"w": {"values": "0..1", "probability": "u / 2 if w else 1 - u / 2"}},
            {"z": {"values": "0..1"}, "w": {"values": "z..1"}},
        )
    )
    data = {name: 1 for name in "vw" if name not in observed | random}
    stops = ("s >= 2", "s == -1") if observed or random else ("s >= 2",)
    return dpref.General(
        goal=draw(one_of("max", "min")),
        discount=draw(one_of(1, "0.9")),
        steps=draw(st.integers(1, 2 if observed and random else 3)),
        data=data,
        start={"s": draw(st.integers(-1, 2))},
        observed=observed,
        controls={"u": draw(one_of("0..1", [2, 0], "max(s, 0)..1", "v..1"))},
        random=random,
        next={"s": draw(one_of("max(-2, min(3, s + u - w))", "(s + u * w + v) % 3", "w - u"))},
        require=draw(one_of(None, "next.s >= 0", "u + s < 3 and next.s != 1")),
        gain=draw(one_of("u * v - w", "0.1 * (s + u - w)^2", "0", "u / (3 + next.s) - s")),
        stop=draw(one_of(*stops, *[None] * (2 if observed or random else 0))),
        end=draw(one_of(None, None, "s != 0")),
        final=draw(one_of(None, "1.5 * s")),
    )


@pytest.mark.parametrize("case", CASES, ids=lambda case: case["id"])
@pytest.mark.parametrize("strategy", ["literal", "fast"])
def test_a_published_exercise_has_its_published_value(case, strategy, recwarn):
    assert dpref.solve(problem(**case["problem"]), **{strategy: True}).value == Fraction(
        case["value"]
    )
    assert not recwarn


@pytest.mark.equation("3.3")
@pytest.mark.filterwarnings("ignore:.*no formula uses")
@MANY
@given(exercises())
def test_both_strategies_agree_with_a_listing_of_all_policies(record):
    best, found = brute_random.optimum(plain(record)), answer(record, literal=True)
    assert dpref.solve(record, literal=True).value == best
    assert brute_random.earned(plain(record), found.get("policy", [])) == best
    working = dpref.explain(dpref.solve(record, literal=True), full=True)
    assert dpref.explain(dpref.solve(record, fast=True), full=True) == working
    with patch.object(moves, "MOST_ROWS", 1), patch.object(expectations, "KEPT_CELLS", 0):
        assert dpref.explain(dpref.solve(record, fast=True), full=True) == working
    assert dpref.loads(dpref.dumps(record)) == record


@pytest.mark.equation("3.4")
@MANY
@given(exercises())
def test_infinite_steps_are_the_limit_of_many(record):
    """With a discount of 1/2, all that comes after 30 steps is worth less than a millionth."""
    many = evolve(record, steps=30, discount="0.5", end=None)
    endless = evolve(many, steps="infinite")
    near, value = dpref.solve(many).value, dpref.solve(endless, literal=True).value
    assert near is value is None or abs(near - value) < Fraction(1, 10**6)
    assert answer(endless, fast=True) == answer(endless, literal=True)
