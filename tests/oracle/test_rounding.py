"""The two promises about doubles: an honest solver passes, and a real error fails."""

import json
import math
from fractions import Fraction
from functools import cache

import pytest
from attrs import evolve
from hypothesis import assume, given
from hypothesis import strategies as st

import dpref
from dpref.oracle.strategies import problems
from tests import brute_markov
from tests.conftest import sampled
from tests.helpers import markov, problem, yearly
from tests.oracle import solvers


def general(gain, controls="0..9", steps=1, start=0, **keys):
    start, controls = {"s": start}, {"x": controls}
    return problem(model="general", steps=steps, start=start, controls=controls, gain=gain, **keys)


def in_doubles(p):
    """Bellman's recursion on the formulas as Python reads them."""
    low, high = map(int, p["controls"]["x"].split(".."))
    best, multiplies = max if p["goal"] == "max" else min, p["combine"] == "product"

    def at(formula, **names):
        return eval(formula.replace("^", "**"), {"floor": math.floor}, names)

    @cache
    def z(k, s):
        if k > p["steps"]:
            return float(at(p.get("final", str(int(multiplies))), s=s)), []
        options = []
        for x in range(low, high + 1):
            rest, plan = z(k + 1, at(p.get("next", {}).get("s", "s"), s=s, x=x, k=k))
            gain = at(p["gain"], s=s, x=x, k=k)
            options.append((gain * rest if multiplies else gain + p["discount"] * rest, [x, *plan]))
        return best(options, key=lambda option: option[0])

    value, plan = z(1, p["start"]["s"])
    return {"value": value, "plan": plan}


def sent(record):
    return json.loads(dpref.dumps(record))


TENTHS = st.sampled_from(["0.1", "0.2", "0.3", "0.7", "1.1", "0.99999", "20000.1"])
LINEAR = st.builds("{}*{} - {}".format, TENTHS, st.sampled_from("xs"), TENTHS)
GAINS = st.recursive(
    LINEAR,
    lambda part: (
        st.builds(str.format, st.sampled_from(["({})^2", "abs({})", "max(0, {})", "({})/3"]), part)
        | st.builds("({}) {} ({})".format, part, st.sampled_from("+-*"), part)
    ),
    max_leaves=3,
)
FORMULAS = st.builds(
    general,
    GAINS,
    controls=st.just("0..3"),
    steps=st.integers(1, 3),
    start=st.sampled_from([0, 0.3, 20000.1]),
    next=st.fixed_dictionaries({"s": st.sampled_from(["s", "s - 0.1*x", "0.7*s + x"])}),
    final=st.sampled_from(["0", "s", "s^2"]),
    goal=st.sampled_from(["max", "min"]),
    discount=st.sampled_from([1, 0.9]),
)
NEVER_PAID = [
    "{}*(1 - (x <= 3))",
    "{}*(x > 3)",
    "{}*max(0, 0.1*x - 0.45)",
    "{}*floor(x/4.5)",
    "{}*(x // 4)",
    "({} if x > 3 else 0)",
    "{}*min(1, (x - abs(x))^2)",
]


@given(FORMULAS)
def test_a_solver_in_doubles_passes_though_the_terms_of_its_formulas_cancel(record):
    found = in_doubles(sent(record))
    verdict = dpref.judge(record, found)
    assert verdict.correct, verdict.message
    if dpref.solve(record).evaluate(found["plan"]).total == dpref.solve(record).value:
        assert dpref.judge(record, {"value": found["value"]}).correct


@given(FORMULAS, st.sampled_from(NEVER_PAID), st.sampled_from(["1e9", "1e15", "1.1e30"]))
def test_a_penalty_that_is_never_paid_changes_no_verdict(record, penalty, size):
    penalised = evolve(record, gain=f"({record.gain}) - {penalty.format(size)}")
    solution = dpref.solve(record)
    size = sum(abs(made.gain) for made in solution.evaluate(solution.plan).moves)
    assume(size > Fraction(1, 10) and "20000" not in dpref.dumps(record))
    for judged in (record, penalised):
        assert dpref.judge(judged, in_doubles(sent(record))).correct
        off = float(solution.value) + 1e-9 * max(1, size)
        assert dpref.judge(judged, {"value": off}).verdict == "wrong-value"


@given(problems(models=["allocation", "chain", "staged", "multi-year", "after-effect"]), st.data())
def test_the_other_models_keep_both_promises(record, data):
    p = sent(record)
    found = solvers.solve(p)
    found.pop("optimal_plans", None)
    assert dpref.judge(record, found).correct
    assume("value" in found and p.get("method", "discrete") == "discrete")
    vast = data.draw(st.sampled_from([1e9, 1e15, 1.1e30])) * (-1 if p["goal"] == "max" else 1)
    assume(p.get("combine", "sum") == "sum" and not p.get("reinvest"))
    if "years" in p:
        p["enterprises"].append({"income": {"polynomial": [0, vast]}, "returned": "0"})
    elif p["model"] == "staged":
        p["steps"][0].append({"from": p["start"][0], "to": "nowhere", "gain": vast})
    else:
        p["enterprises"].append({"income": [0, vast] if p["model"] == "allocation" else [[0]] * 9})
    penalised, solution = problem(**p), dpref.solve(record)
    assume(dpref.solve(penalised).value == solution.value)
    size = sum(abs(made.gain) for made in solution.evaluate(solution.plan).moves)
    off = found["value"] + 1e-9 * max(size, Fraction(1, 10**3))
    assert dpref.judge(penalised, {"value": off}).verdict == "wrong-value"


def iterated(p):
    """Value iteration in doubles, until nothing changes."""
    table, best = brute_markov.moves(p), max if p["goal"] == "max" else min
    is_finite = p["horizon"] != "infinite"
    z = {s: float(p["final"].get(s, 0)) for s in table}

    def q(gain, to):
        return float(gain) + p["discount"] * sum(float(share) * z[t] for t, share in to.items())

    for _ in range(p["horizon"] if is_finite else 10**4):
        before, z = z, {s: best((q(*a) for a in table[s].values()), default=z[s]) for s in z}
        if z == before:
            break
    return z


@given(problems(models=["markov"], skip=["undiscounted"]), st.sampled_from([7, 10, 13]))
def test_markov_values_keep_both_promises_beside_a_rare_vast_loss(record, digits):
    """The start gains an action as good as its first, but for a loss that is as rare as vast."""
    first = next(a for a in record.actions if a.state == record.start)
    rare, sign = Fraction(1, 10**digits), -1 if record.goal == "max" else 1
    to = {name: (1 - rare) * p for name, p in first.to} | {"ruin": rare}
    gain = dict(first.gain) if isinstance(first.gain, tuple) else dict.fromkeys(to, first.gain)
    risky = evolve(first, to=to, gain=gain | {"ruin": sign / rare / 10})
    changed = evolve(record, actions=[risky if a is first else a for a in record.actions])
    values = iterated(sent(changed))
    assert dpref.judge(changed, {"values": values}).correct
    size = max(1, *(abs(gain) for _, gain in risky.gain if gain != sign / rare / 10))
    off = values[record.start] + 1e-8 * max(size, *map(abs, values.values()))
    assume(max(abs(z) for z in values.values()) > size / 100)
    assert dpref.judge(changed, {"value": off}).verdict == "wrong-value"


RARE_LOSS = markov(
    "infinite",
    ("up", "run", {"up": 1, "lost": -1e12}, {"up": "0.9999999999999", "lost": "1e-13"}),
    ("up", "idle", 0.85, {"up": 1}),
    discount=0.9,
)
PATIENT = markov("infinite", ("A", "work", 0.1, {"A": 1}), discount=0.999999)
DECAY = general("s", "0..0", 400, start=0.1, next={"s": "s - 0.1*s"})
UNDERFLOW = general("0.02", "0..0", 200, combine="product")
CANCELLING_CHANCE = general(
    "100*d",
    "0..3",
    goal="min",
    random={"d": {"values": [0, 1], "probability": ["0.7 + 0.1*x", "0.3 - 0.1*x"]}},
)
FUNDS_CANCEL = yearly(3, 1, ("0", "0.1x - 0.3"), final="x")


@pytest.mark.parametrize(
    ("record", "claims", "verdict"),
    [
        (general("x - 1e15*(1 - (x <= 7))"), {"value": 0.0, "plan": [0]}, "suboptimal"),
        (general("0.001*x - 1e9*(1 - (x <= 7))"), {"value": 0.006, "plan": [6]}, "suboptimal"),
        (general("(1e15 + x) - 1e15"), {"value": 8.0}, "wrong-value"),
        (RARE_LOSS, {"values": {"up": 8.5}, "policy": {"up": "idle"}}, "suboptimal"),
        (PATIENT, {"value": 0.1 / (1 - 0.999999)}, "correct"),
        (PATIENT, {"value": 100000.01}, "wrong-value"),
        (DECAY, {"value": 1.000001}, "wrong-value"),
        (UNDERFLOW, {"value": 0.02**200}, "correct"),
        (UNDERFLOW, {"value": 1e-300}, "wrong-value"),
        (CANCELLING_CHANCE, {"value": 100 * (0.3 - 0.1 * 3)}, "correct"),
        (CANCELLING_CHANCE, {"value": 1e-11}, "wrong-value"),
        (FUNDS_CANCEL, {"value": 0.1 * 3 - 0.3}, "correct"),
        (general("(0.1*x - 0.3)^2", goal="min"), {"value": (0.1 * 3 - 0.3) ** 2}, "correct"),
        (general("(0.1*x - 0.3)^2", goal="min"), {"value": 1e-20}, "wrong-value"),
        (
            general("1 - 0.99999^x", "1..2", combine="product"),
            {"value": 1 - 0.99999**2, "plan": [2]},
            "correct",
        ),
    ],
)
def test_verdict(record, claims, verdict):
    assert dpref.judge(record, claims).verdict == verdict


@pytest.mark.parametrize("chance", sampled([{}, {"random": {"d": {"values": [1]}}}], 2))
@pytest.mark.parametrize(
    ("a", "b"),
    [("1.8*a - 0.81*b + 0.1", "a"), ("2*a - b", "a"), ("0.6*a - 0.8*b", "0.8*a + 0.6*b")],
)
def test_errors_that_cancel_between_the_parts_of_a_state_do_not_add_up(a, b, chance):
    """A damped swing, a straight line and a rotation; none of them magnifies an error much."""
    start, steps = {"a": 0.3, "b": 0.1}, 60
    keys = {"start": start, "controls": {"x": "1..1"}, "next": {"a": a, "b": b}, **chance}
    record = problem(model="general", steps=steps, gain="a*d" if chance else "a", **keys)
    state, earned = start, 0
    for _ in range(steps):
        earned += state["a"]
        state = {"a": eval(a, {}, state), "b": eval(b, {}, state)}
    assert dpref.judge(record, {"value": earned}).correct
    assert dpref.judge(record, {"value": earned + 1e-7}).verdict == "wrong-value"


def test_a_cell_that_is_too_large_to_check_is_named():
    cell = {"step": 1, "state": 2**31, "value": 1}
    record = general("x", "0..s", 2, start=3, next={"s": "s - x"})
    with pytest.raises(dpref.LimitError, match=r"the answer's cell Z\*\(1, s = 2147483648\)"):
        dpref.judge(record, {"value": 3, "tables": [cell]})


def test_a_pass_that_rests_on_the_rounding_bound_says_so():
    verdict = dpref.judge(general("(1e15 + 0.1*x) - 1e15"), {"value": 0.875})
    assert (verdict.correct, "misses the optimum by 0.025" in verdict.message) == (True, True)


DIVIDING = general("1/x", "0..2", 2, next={"s": "s + x"}, end="s == 4")
LISTED = general("T[s]", "0..1", 2, next={"s": "s + x"}, data={"T": [1, 2, 3]})


@pytest.mark.parametrize(
    ("record", "claims", "verdict", "step", "cause"),
    [
        (DIVIDING, {"plan": [0, 2]}, "inadmissible", 1, "divides by zero"),
        (DIVIDING, {"plan": [2.0, 0.0]}, "inadmissible", 2, "divides by zero"),
        (DIVIDING, {"value": 1, "plans": [[0, 2]]}, "inadmissible", 1, "divides by zero"),
        (evolve(DIVIDING, end="s == 5"), {"plan": [0, 2]}, "wrong-status", None, "by zero"),
        (
            LISTED,
            {"value": 3, "tables": [{"step": 2, "state": 5, "value": 1}]},
            "wrong-table",
            2,
            "index 5",
        ),
    ],
)
def test_an_answer_that_leads_a_formula_astray_is_the_solvers_failure(
    record, claims, verdict, step, cause
):
    found = dpref.judge(record, claims)
    assert (found.verdict, found.step, cause in found.message) == (verdict, step, True)
