"""Markov solvers as people write them, on the vectors and on seeded problems."""

import json
import sys
from functools import cache
from itertools import islice

import numpy as np
import pytest

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.selection import seeded
from dpref.oracle.diagnose.diagnosis import likely_faults
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run.child import Reply
from dpref.oracle.run.protocol import Solver
from dpref.oracle.testing import check, vectors
from spec.tools import console
from tests import brute_markov
from tests.conftest import ROOT
from tests.helpers import markov


@cache
def discounted():
    return [
        v for v in vectors(models=["markov"], tags=["infinite"]) if "undiscounted" not in v.tags
    ]


def value_iteration(p, epsilon=1e-3, first=0, in_place=False, kind=float, digits=None, tie=0):
    """As Puterman gives it: the values are within epsilon/2, and the policy within epsilon."""
    table, d, best = brute_markov.moves(p), p["discount"], max if p["goal"] == "max" else min
    table = {
        s: {a: (float(g), {t: float(x) for t, x in to.items()}) for a, (g, to) in own.items()}
        for s, own in table.items()
    }
    z = {s: kind(first if table[s] else p["final"].get(s, 0)) for s in table}

    def q(s, z):
        return {a: g + d * sum(to[t] * z[t] for t in to) for a, (g, to) in table[s].items()}

    for _ in range(5000):
        old = dict(z)
        for s in filter(table.get, table):
            z[s] = kind(best(q(s, z if in_place else old).values()))
        if max(abs(z[s] - old[s]) for s in z) <= epsilon * (1 - d) / (2 * d):
            break

    def choice(totals):
        lead = best(totals.values())
        return [a for a in totals if abs(totals[a] - lead) <= 1e-13 * abs(lead)][tie]

    values = {s: round(float(z[s]), digits) if digits else float(z[s]) for s in z}
    return {"values": values, "policy": {s: choice(q(s, z)) for s in table if table[s]}}


def named(solve, cases):
    solver, replies = Solver(["solver"]), (json.dumps(solve(json.loads(v.line))) for v in cases)
    pairs = zip(cases, replies, strict=True)
    results = [solver.result_of(case, Reply(reply.encode(), "")) for case, reply in pairs]
    assert sum(result.outcome == "wrong" for result in results) > 5
    return [likely.fault for likely in likely_faults(results, Tolerance())]


def test_value_iteration_passes_with_the_epsilon_that_it_promises():
    for vector in discounted():
        check(value_iteration, vector, epsilon=1e-3)


@pytest.mark.thorough
@pytest.mark.parametrize(
    "options", [{"first": 5, "in_place": True}, {}, {"epsilon": 1e-6}, {"epsilon": 5}]
)
def test_without_it_stopping_early_is_named(options):
    assert named(lambda p: value_iteration(p, **options), discounted()) == ["stops-early"]


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("options", "faults"), [({"kind": np.float32}, ["single-precision"]), ({"digits": 2}, [])]
)
def test_too_few_digits_are_not_taken_for_an_early_stop(options, faults):
    assert named(lambda p: value_iteration(p, 0, **options), discounted()) == faults


@pytest.mark.thorough
@pytest.mark.parametrize("tie", [0, -1])
def test_an_argmax_that_never_leaves_is_named(tie):
    faults = named(lambda p: value_iteration(p, tie=tie), vectors(tags=["loops"]))
    assert sorted(faults) == ["never-leaves", "wrong-fixed-point"]


@pytest.mark.thorough
def test_the_manuals_call_of_quantecon_passes(cli, tmp_path):
    console.lay_out((ROOT / "spec/manual/testing-your-solver.md").read_text("utf-8"), tmp_path)
    call = "--call", "solve(R, Q, discount)", "--persistent"
    done = cli("conform", *call, "--", sys.executable, "library.py")
    assert done.returncode == 0
    assert " 0 failed, 0 skipped" in done.stdout


def tags_of_seeded(count=25, **domain):
    return ["loops" in case.tags for case in islice(seeded(Domain(**domain)), count)]


def test_loops_are_sent_only_on_request():
    assert len(vectors(tags=["loops"])) >= 30
    assert tags_of_seeded(tags=["loops"]) == [True] * 25
    for domain in ({}, {"tags": ["undiscounted"]}, {"exact": True}):
        assert not any("loops" in case.tags for case in vectors(models=["markov"], **domain))
        assert tags_of_seeded(models=["markov"], **domain) == [False] * 25


def test_problems_like_ones_own_have_loops_only_if_that_has():
    def like(waiting):
        own = markov("infinite", ("A", "wait", waiting, {"A": 1}), ("A", "go", -3, {"end": 1}))
        return set(tags_of_seeded(12, like=own))

    assert (like(0), like(-1)) == ({True}, {False})
