"""Faults are named rightly or not at all, on programs written apart from the catalogue."""

import json
from functools import cache

import pytest

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.plain_tables import plain_case
from dpref.oracle.diagnose.commands import repeating
from dpref.oracle.diagnose.coverage import cases
from dpref.oracle.diagnose.findings import findings
from dpref.oracle.diagnose.limit_search import limits_in
from dpref.oracle.diagnose.limits import Limits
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


@pytest.mark.thorough
@pytest.mark.parametrize("name", students.CATALOGUED)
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


def timed(*cases):
    """The results of plain tables, each with its sizes and its seconds, of which 4 are too many."""
    solver, results = Solver(["solver"]), []
    for number, (n, budget, seconds) in enumerate(cases):
        vector = plain_case(MATRIX, n, budget, number)
        trouble = "timed-out" if seconds >= 4 else None
        reply = Reply(json.dumps(vector.answer).encode(), "", trouble, seconds=seconds)
        results.append(solver.result_of(vector, reply))
    return results, Subject(solver, MATRIX, send=None)


def test_a_pass_that_was_only_just_in_time_does_not_make_a_hang_a_fault():
    limits = limits_in(*timed((3, 3, 0.1), (6, 8, 0.2), (8, 8, 3.9), (8, 8, 4)), Limits())
    assert ([limit.name for limit in limits.found], limits.fault) == (["over 6 enterprises"], None)


def test_a_hang_is_a_fault_where_a_table_as_large_was_quick():
    results, subject = timed((3, 3, 0.1), (6, 8, 0.2), (8, 8, 0.2), (8, 8, 4))
    assert limits_in(results, subject, Limits()) == Limits([], results[-1])


def test_the_command_that_repeats_a_hang_leaves_a_margin_unless_the_user_set_the_time():
    (hang,), subject = timed((8, 8, 9))
    assert "--timeout 3 " in repeating(hang, subject.solver, MATRIX)
    assert "--timeout 9 " in repeating(hang, Solver(["solver"], timeout=9), MATRIX)
