"""The default vectors accept correct solvers in doubles, and catch every faulty one."""

import json
import warnings
from itertools import product

import numpy as np
import pytest
from hypothesis import given

import dpref
from dpref.oracle.cases.vectors import shipped
from dpref.oracle.diagnose.faults import FAULTS, is_small, markov, predicted, shows
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.strategies import problems
from dpref.oracle.testing import check, vectors
from tests import brute, brute_markov
from tests.oracle import solvers

DEFAULT = vectors()
SMALL = [vector for vector in shipped() if "exact" not in vector.tags and is_small(vector)]
YEARS = "multi-year after-effect"
# The models in which each fault is played out, where those are not `allocation` and `chain`.
HOMES = {
    **dict.fromkeys(("leaves-funds-unspent", "spends-all"), f"allocation chain {YEARS}"),
    **dict.fromkeys(
        ("best-starts-at-zero", "ignores-goal"), f"allocation chain staged markov {YEARS}"
    ),
    **dict.fromkeys(
        ("greedy", "small-infinity", "single-precision", "overflows-32-bits"),
        "allocation chain staged",
    ),
    **dict.fromkeys(
        ("discounts-first-gain", "final-not-discounted", "drops-final"), f"markov {YEARS}"
    ),
    "plan-keeps-funds": "allocation",
    **{fault.id: "markov" for fault in markov.FAULTS},
}
# The ways of having a fault that do not apply to some of its models, by the function that plays
# them out and the options that it is given.
NOT_APPLYING = [
    ("floored", {}, f"markov {YEARS}"),  # these models have no cells to play out
    ("reused", {}, "chain"),
    ("best_cell", {}, "chain staged"),  # these plan on one full table
    ("best_next_unit", {}, "chain staged"),
    ("all_to_one", {}, "chain staged"),
    ("final_undiscounted", {"at_all": True}, "markov"),  # a process may end at any step
]


def caught(solver, cases):
    """The id of the first case that the solver gets wrong, or None."""
    for vector in cases:
        found = vector.verdict_on(solver(json.loads(vector.line)), Tolerance())
        if found.verdict not in ("correct", "unsupported"):
            return vector.id
    return None


def test_a_correct_solver_in_doubles_passes():
    verdicts = {
        v.verdict_on(solvers.solve(json.loads(v.line)), Tolerance()).verdict for v in DEFAULT
    }
    assert verdicts == {"correct"}


@pytest.mark.thorough
def test_it_passes_with_the_last_plan_too_so_a_faulty_one_fails_for_its_fault_alone():
    assert caught(lambda problem: solvers.solve(problem, "no such fault", pick=-1), DEFAULT) is None


def test_every_optimal_plan_passes_when_spelt_in_doubles():
    def spelt(item):
        return [*map(spelt, item)] if isinstance(item, tuple) else float(item)

    checked = 0
    for vector in DEFAULT:
        is_short = len(vector.line) < 600 and int(vector.answer.get("optimal_plans", 0)) < 30
        if "ties" in vector.tags and "staged" not in vector.tags and is_short:
            for plan in brute.solve(brute.parse(vector.line), most=10**6)[1]:
                check(lambda _, plan=plan: {"plan": spelt(plan)}, vector)
                checked += 1
    assert checked > 200


@given(problems(skip=["continuous"]))
def test_a_correct_solver_in_doubles_passes_the_fuzzer_too(problem):
    found = solvers.solve(json.loads(dpref.dumps(problem)))
    found.pop("optimal_plans", None)
    assert dpref.judge(problem, found).verdict == "correct"


def applies(variant, model):
    function, given = getattr(variant, "func", variant), getattr(variant, "keywords", {})
    return not any(
        function.__name__ == name and options.items() <= given.items() and model in models.split()
        for name, options, models in NOT_APPLYING
    )


@pytest.mark.parametrize("fault", FAULTS, ids=lambda fault: fault.id)
def test_every_way_of_having_a_catalogued_fault_is_caught_or_listed_as_not_applying(fault):
    for model, variant in product(HOMES.get(fault.id, "allocation chain").split(), fault.variants):
        cases = [vector for vector in SMALL if model in vector.tags]
        assert len(cases) > 30
        if not applies(variant, model):
            assert not any(predicted([variant], vector) for vector in cases), (model, variant)
            continue
        for backwards in (False, True):
            assert any(shows(variant, v, backwards) for v in cases), (model, variant, backwards)


@pytest.mark.thorough
def test_so_are_the_rare_ways():
    cases = [vector for vector in SMALL if "allocation" in vector.tags]
    rare = [variant for fault in FAULTS if fault not in markov.FAULTS for variant in fault.rare]
    assert rare
    assert [variant for variant in rare if not any(shows(variant, v) for v in cases)] == []


@pytest.mark.parametrize(
    ("fault", "model"), [(f, m) for f, models in solvers.FAULTS.items() for m in models.split()]
)
def test_a_faulty_solver_is_caught(fault, model):
    cases = [vector for vector in DEFAULT if model in vector.tags]
    assert caught(lambda problem: solvers.solve(problem, fault), cases)


@pytest.mark.parametrize(
    "fault",
    [
        "maximum-starts-at-0",
        "marker-1e9",
        "marker-1e18",
        "minus-one-means-none",
        "epsilon-1e-6",
        "amount-in-8-bits",
        "at-most-32-enterprises",
    ],
)
def test_the_matrix_cases_alone_catch_what_they_can_express(fault):
    assert caught(lambda p: solvers.solve(p, fault), [v for v in DEFAULT if "matrix" in v.tags])


def test_the_appendix_program_is_right_on_problem_6_and_wrong_elsewhere():
    six = [vector for vector in DEFAULT if vector.id == "chain/source-problem-6"]
    assert solvers.appendix(json.loads(six[0].line))["plan"] == [4, 1, 1]
    assert not caught(solvers.appendix, six)
    assert caught(solvers.appendix, DEFAULT)


def test_the_exact_vectors_catch_doubles():
    def in_doubles(p):
        rows = [{"income": [*map(float, e["income"])]} for e in p["enterprises"]]
        return solvers.solve(p | {"budget": int(p["budget"]), "step": 1, "enterprises": rows})

    assert caught(in_doubles, [v for v in vectors(exact=True) if "allocation/past-53" in v.id])


def test_quantecon_passes_the_markov_vectors():
    """It needs a discount below 1 for an infinite horizon. An end becomes a state that stays."""
    from quantecon.markov import DiscreteDP, backward_induction

    def solve(p):
        discount, sign = p["discount"], 1 if p["goal"] == "max" else -1
        if p["horizon"] == "infinite" and discount == 1:
            return {"status": "unsupported"}
        table = brute_markov.moves(p)
        final = [sign * p["final"].get(state, 0) for state in table]
        shape = len(table), max(map(len, table.values()))
        r, q = np.full(shape, -np.inf), np.zeros((*shape, len(table)))
        for s, actions in enumerate(table.values()):
            q[s, :, s], r[s, 0] = 1, (1 - discount) * final[s]
            for a, (gain, to) in enumerate(actions.values()):
                r[s, a], q[s, a] = sign * gain, [to.get(state, 0) for state in table]

        def named(sigma):
            return {s: list(table[s])[a] for s, a in zip(table, sigma, strict=True) if table[s]}

        if p["horizon"] == "infinite":
            found = DiscreteDP(r, q, discount).solve("policy_iteration")
            values, policy = found.v, named(found.sigma)
        else:
            with warnings.catch_warnings(action="ignore"):
                tables, sigmas = backward_induction(DiscreteDP(r, q, discount), p["horizon"], final)
            values, policy = tables[0], [*map(named, sigmas)]
        return {"values": dict(zip(table, (sign * values).tolist(), strict=True)), "policy": policy}

    assert caught(solve, vectors(models=["markov"])) is None
