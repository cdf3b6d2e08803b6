"""The shipped vectors are right, reproducible and permanent."""

import hashlib
import json
from fractions import Fraction
from pathlib import Path

import pytest

from dpref.oracle.cases.tags import TAGS
from dpref.oracle.cases.vectors import FILE, shipped, vector_line
from tests import brute, brute_general, brute_markov, milp
from tests.conftest import ROOT, sampled
from tests.helpers import answer, numbers
from tests.recipes.__main__ import recipes
from tests.recipes.recipe import cook

VECTORS = shipped()
RELEASED = Path(__file__).with_name("released-vectors.txt")


def fingerprint(vector):
    content = json.dumps([vector.line, vector.answer])
    return f"{hashlib.sha256(content.encode()).hexdigest()[:8]} {vector.id}"


def test_no_released_vector_changes_or_disappears_and_new_ones_are_listed():
    released, now = set(RELEASED.read_text().splitlines()), set(map(fingerprint, VECTORS))
    assert not released - now
    assert not now - released, f"add these lines to {RELEASED.name}"


def test_a_sample_of_the_recipes_gives_the_shipped_lines():
    """.ci/run regenerates the whole file."""
    lines = set((ROOT / "dpref/oracle" / FILE).read_text().splitlines())
    sample = [recipe for recipe in recipes() if "large" not in recipe.tags][::7]
    assert {vector_line(next(cook(recipe))) for recipe in sample} < lines


def test_they_are_many_distinct_and_use_every_tag():
    assert len({v.id for v in VECTORS}) == len(VECTORS) >= 400
    assert {tag for vector in VECTORS for tag in vector.tags} == set(TAGS)


@pytest.mark.parametrize("part", sampled(range(4), 2))
def test_an_independent_method_confirms_them(part):
    too_large = []
    for vector in VECTORS[part::4]:
        p, expected = brute.parse(vector.line), vector.answer
        value = Fraction(expected["value"]) if "value" in expected else None
        if "markov" in vector.tags:
            if len(p["actions"]) < 12 or p["horizon"] != "infinite":
                values, optimal, _ = brute_markov.solve(p)
                assert values == {state: Fraction(z) for state, z in expected["values"].items()}
                assert optimal == expected["optimal_actions"]
        elif "general" in vector.tags:
            best, plans = brute_general.solve(p)
            assert (best, len(plans)) == (value, int(expected.get("optimal_plans", 0))), vector.id
            assert brute_general.spelt(plans[:1]) == brute_general.spelt(
                [expected["plan"]] if plans else []
            )
        elif "convex" in vector.tags:
            assert brute.best_of_corners(p) == brute.earnings(p, numbers(expected["plan"])) == value
        elif "continuous" in vector.tags:
            peer = milp.solve(p)
            assert (peer and peer[0]) == (value and pytest.approx(float(value), rel=1e-9, abs=0))
            assert value is None or brute.earnings(p, numbers(expected["plan"])) == value
        elif "interpolated" in vector.tags:
            assert brute.estimate(p) == value
            assert value is None or brute.earnings(p, numbers(expected["plan"])) == Fraction(
                expected["earned"]
            )
        else:
            try:
                best, plans = brute.solve(p, most=8000)
            except brute.TooMany:
                too_large.append(vector.id)
                continue
            assert (best, len(plans)) == (value, int(expected.get("optimal_plans", 0))), vector.id
            if plans:
                assert plans[0] == (tuple if "staged" in vector.tags else numbers)(expected["plan"])
    assert len(too_large) < 12


def test_fast_gives_the_stored_answers():
    for vector in VECTORS:
        if "allocation" in vector.tags:
            assert answer(vector.problem, fast=True) == vector.answer, vector.id
