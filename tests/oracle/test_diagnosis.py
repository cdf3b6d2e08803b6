"""Faults are named rightly or not at all, on programs written apart from the catalogue."""

import json
from functools import cache

import pytest

from dpref.oracle.cases.domains import Domain
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import findings
from dpref.oracle.diagnose.shrinker import Subject
from dpref.oracle.run.child import Reply
from dpref.oracle.run.protocol import Solver
from tests.conftest import sampled
from tests.oracle import students
from tests.oracle.scripts import sending

MATRIX = Domain(tags=["matrix"], enterprises="1..14", budget="1..20")
WHOLE = Domain(tags=["matrix"], enterprises=3, budget=8, skip=["decimals", "big"])
SMALL = Domain(tags=["matrix"], enterprises="2..3", budget="1..3", skip=["decimals", "negative"])
cached = cache(cases)


def found(solve, domain):
    """What a run would find, with the solver called in this process."""

    solver, send = Solver(["solver"]), sending(lambda v: json.dumps(solve(json.loads(v.line))))
    results = send(solver, cached(domain))
    assert {"wrong"} & {result.outcome for result in results}
    return findings(results, Subject(solver, domain, send), seconds=0.5)


def on_tables(program):
    def solve(p):
        value, plan = program([e["income"] for e in p["enterprises"]])
        return (
            {"status": "infeasible"} if value == students.NONE else {"value": value, "plan": plan}
        )

    return solve


def named(solve, domain):
    return sorted(likely.fault for likely in found(solve, domain).likely)


@pytest.mark.parametrize("name", sampled(students.CATALOGUED, 99))
def test_a_catalogued_fault_is_named(name):
    program, faults = students.CATALOGUED[name]
    assert named(on_tables(program), MATRIX) == faults


@pytest.mark.thorough
@pytest.mark.parametrize("name", students.UNCATALOGUED)
def test_no_other_fault_is_named(name):
    assert named(on_tables(students.UNCATALOGUED[name]), MATRIX) == []


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["adds 1", "sorted plan"])
def test_nor_among_small_tables(name):
    assert named(on_tables(students.UNCATALOGUED[name]), SMALL) == []


@pytest.mark.thorough
@pytest.mark.parametrize("name", ["best = 0", "funds from 1", "margins", "last twice"])
def test_in_a_domain_of_one_size_too(name):
    program, faults = students.CATALOGUED[name]
    assert named(on_tables(program), WHOLE) == faults


@pytest.mark.thorough
@pytest.mark.parametrize(
    ("name", "flag"), [("10 rows", "--enterprises 1..10"), ("budget of 15", "--budget 0..15")]
)
def test_a_size_limit_is_found_exactly_among_sparse_sizes(name, flag):
    (likely,) = found(on_tables(students.CATALOGUED[name][0]), Domain(tags=["matrix"])).likely
    assert likely.message.endswith(f"{flag}.")


@pytest.mark.thorough
def test_a_fault_is_found_beside_what_the_solver_never_claimed():
    whole = students.before(lambda x, y: int(y), students.CATALOGUED["best = 0"][0])
    assert named(on_tables(whole), MATRIX) == ["best-starts-at-zero"]
    right = found(on_tables(students.before(lambda x, y: int(y))), MATRIX)
    assert (right.likely, right.narrower.skip) == ([], ("decimals",))


def value_iteration(p, sweeps=4000, fault=None):
    """In doubles; over a finite horizon, backward induction."""
    discount, best = p["discount"], max if p["goal"] == "max" else min
    final = {} if fault == "drops-final" else p["final"]
    z = {name: final.get(name, 0) for a in p["actions"] for name in (a["state"], *a["to"])}

    def q(a):
        to = {max(a["to"], key=a["to"].get): 1} if fault == "likeliest-outcome" else a["to"]
        gains = a["gain"] if isinstance(a["gain"], dict) else dict.fromkeys(to, a["gain"])
        weight = discount if fault == "discounts-first-gain" else 1
        return sum(share * (weight * gains[s] + discount * z[s]) for s, share in to.items())

    for _ in range(sweeps if p["horizon"] == "infinite" else p["horizon"]):
        totals = {}
        for a in p["actions"]:
            totals.setdefault(a["state"], []).append(q(a))
        if z == (z := z | {state: best(each) for state, each in totals.items()}):
            break
    return {"values": z}


@pytest.mark.parametrize(
    "fault", sampled(["drops-final", "stops-early", "discounts-first-gain", "likeliest-outcome"], 4)
)
def test_markov_faults(fault):
    sweeps = 60 if fault == "stops-early" else 4000
    assert named(lambda p: value_iteration(p, sweeps, fault), Domain(models=["markov"])) == [fault]


def test_a_crash_is_not_laid_to_a_tag_that_has_nothing_to_do_with_it():
    def reply(vector):
        crashes = "ties" in vector.tags
        return Reply(json.dumps(vector.answer).encode(), "", "crashed" if crashes else None)

    solver, send = Solver(["solver"]), sending(reply)
    results = send(solver, cached(MATRIX))
    assert sum(result.outcome == "crashed" for result in results) > 20
    assert findings(results, Subject(solver, MATRIX, send), seconds=0.5).narrower is None
