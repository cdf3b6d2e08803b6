"""Verdicts on answers to `general` with a policy."""

import json
from fractions import Fraction
from functools import cache

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

import dpref
from tests import brute_random
from tests.helpers import answer, plain
from tests.properties.test_random import MANY, exercises
from tests.spec.test_schemas import ANSWER

STOCK, OFFER, GAMBLER = map(dpref.example, ("uncertain-demand", "best-offer", "gambler"))


def changed(problem, row, **keys):
    """dpref's policy, with some keys of one row replaced."""
    rows = answer(problem)["policy"]
    rows[row] |= keys
    return {"policy": rows}


RESTING = evolve(GAMBLER, controls={"bet": "0..min(money, 5 - money)"})
GUARDED = evolve(STOCK, require="stock + order >= demand")
NEVER = evolve(STOCK, end="stock == 3")


@pytest.mark.parametrize(
    ("problem", "claim", "verdict", "words"),
    [
        (STOCK, {"value": "9.497"}, "correct", "optimum"),
        (STOCK, {"value": 9.497000000000002}, "correct", "optimum"),
        (STOCK, {"value": "9.497000000000002"}, "wrong-value", "Z* is 9.497"),
        (STOCK, {"status": "infeasible"}, "wrong-status", "9.497"),
        (NEVER, {"status": "infeasible"}, "correct", "infeasible"),
        (NEVER, {"value": 1}, "wrong-status", "dead end"),
        (STOCK, changed(STOCK, 0, state={"stock": 0.0}, control=[3]), "correct", "optimal"),
        (STOCK, changed(STOCK, -1, step=3, state=2, control=1), "malformed", "earlier row"),
        (STOCK, changed(STOCK, 4, control=3), "suboptimal", "stock = 0, choosing 'order = 3'"),
        (STOCK, changed(STOCK, 0, control=4), "inadmissible", "order = 4 is not one of"),
        (STOCK, changed(STOCK, 1, state=9), "inadmissible", "step 2, in state stock = 1, which"),
        (GUARDED, changed(GUARDED, 0, control=1), "inadmissible", "may break the rule"),
        (OFFER, changed(OFFER, 9, control="wait"), "inadmissible", "may lead to a dead end"),
        (OFFER, changed(OFFER, 1, control="wait"), "suboptimal", "observed offer = 14, choosing"),
        (OFFER, changed(OFFER, 0, observed=None), "malformed", "'observed' is missing"),
        (GAMBLER, changed(GAMBLER, 0, step=1), "malformed", "unknown key 'step'"),
        (RESTING, {"policy": [{"state": 2, "control": 0}]}, "suboptimal", "loop"),
        (STOCK, {"plan": [3, 0, 0]}, "malformed", "'plan'"),
    ],
)
def test_a_verdict_names_the_place_and_the_cause(problem, claim, verdict, words):
    found = dpref.judge(problem, json.dumps(claim))
    assert (found.verdict, words in found.message) == (verdict, True), found.message
    assert isinstance(found.state, str | None)


@MANY
@given(exercises(), st.randoms())
def test_a_policy_passes_just_if_it_earns_the_optimum(problem, rng):
    right = answer(problem)
    assert ANSWER.is_valid(right)
    assert dpref.judge(problem, right).correct
    if right.get("policy"):
        rng.choice(right["policy"])["control"] = rng.choice("012")
        earned = brute_random.earned(plain(problem), right["policy"])
        expected = "correct" if earned == Fraction(right["value"]) else "suboptimal"
        assert dpref.judge(problem, right).verdict == (
            "inadmissible" if earned is None else expected
        )


def in_doubles(p, centre, penalty):
    """The problem below, by a recursion in doubles."""
    rows = []

    @cache
    def z(k, level):
        if k > 3:
            return (0.1 * level - 0.1 * centre) ** 2
        totals = {}
        for u in (0, 1, 2):
            totals[u] = sum(
                q * (1e6 * w + (level - centre) ** 2 + penalty * (u == 2) + 0.9 * z(k + 1, after))
                for w, q in ((0, p), (1, 1 - p))
                for after in [level + 0.1 * u - 0.1 * w]
            )
        rows.append({"step": k, "state": level, "control": min(totals, key=totals.get)})
        return min(totals.values())

    return {"value": z(1, 1000.1), "policy": rows}


@pytest.mark.parametrize("p", [0.3, 0.9999999, 1.0])
@pytest.mark.parametrize("centre", [1000.1, 1000.2])
@pytest.mark.parametrize("penalty", [0, 1e15])
def test_a_solver_in_doubles_passes_and_a_real_error_fails(p, centre, penalty):
    problem = dpref.General(
        goal="min",
        steps=3,
        discount=0.9,
        data={"p": p, "centre": centre, "penalty": penalty},
        start={"level": 1000.1},
        controls={"u": "0..2"},
        random={"w": {"values": [0, 1], "probability": ["p", "1 - p"]}},
        next={"level": "level + 0.1 * u - 0.1 * w"},
        gain="1e6 * w + (level - centre)^2 + penalty * (u == 2)",
        final="(0.1 * level - 0.1 * centre)^2",
    )
    honest = in_doubles(p, centre, penalty)
    assert dpref.judge(problem, honest).correct
    assert dpref.judge(problem, {"value": honest["value"]}).correct
    wrong = honest["value"] * (1 + 1e-7) + 1e-9
    assert dpref.judge(problem, honest | {"value": wrong}).verdict == "wrong-value"
