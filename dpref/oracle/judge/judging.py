"""The judge: is this answer right, and if not, where does it go wrong?"""

from collections.abc import Iterator, Mapping
from fractions import Fraction

from attrs import evolve

from dpref.engine.advice import asking, obstacle
from dpref.engine.evaluation import SomeEvaluation, evaluate
from dpref.engine.formulation import Formulation
from dpref.engine.meter import Meter
from dpref.engine.routes import Route
from dpref.errors import InputError
from dpref.exact import Number, shown
from dpref.files.answers import Answer, Double, holds_a_double, parse_answer, read_answer
from dpref.models.catalogue import Problem, model_name
from dpref.models.markov import Markov
from dpref.oracle.judge import doubles
from dpref.oracle.judge.allowance import Allowance, allowance_of
from dpref.oracle.judge.claimed_tables import wrong_cells
from dpref.oracle.judge.markov import markov_verdict
from dpref.oracle.judge.scales import scale_of, widest_scale
from dpref.oracle.judge.shortfall import shortfall_of
from dpref.oracle.judge.verdicts import UNTESTED, Truth, Verdict, malformed, own_fault
from dpref.report.result import plan_line


def judge(
    problem: Problem,
    answer: Mapping[str, object] | str,
    *,
    tolerance: object = None,
    epsilon: object = None,
) -> Verdict:
    """Judge an answer, given as JSON text or as the same data, in which a float is a double."""
    return judged(problem, answer, allowance_of(tolerance, epsilon))


def judged(
    problem: Problem,
    answer: object,
    allowance: Allowance,
    stored: Mapping[str, object] | None = None,
    meter: Meter | None = None,
    route: Route = "either",
) -> Verdict:
    """With dpref's `stored` answer, the problem is solved only if a failure needs explaining."""
    model_name(problem)  # refuses a bare Process, for which answers have no format
    meter = meter or Meter()
    try:
        data = parse_answer(answer) if isinstance(answer, str) else answer
    except InputError as error:
        return malformed(error)
    if isinstance(data, Mapping):
        data = dict(data)
        if data.get("status") == "unsupported":
            return Verdict("unsupported", "The solver does not support this problem: not a pass.")
    allowance = evolve(allowance, in_doubles=holds_a_double(data))
    with asking(problem, meter, route):
        if isinstance(problem, Markov):
            return markov_verdict(problem, data, allowance, meter, route)
        model = Formulation(problem, meter, route)
        try:
            claim = read_answer(model, data)
        except InputError as error:
            return malformed(error)
        known = None if stored is None else read_answer(model, stored)
        return next(_faults(model, claim, known, allowance.share), None) or _correct(model, claim)


def _truth(model: Formulation, known: Answer | None, tolerance: Fraction) -> Truth | None:
    value = known.value if known else model.value
    plan = known.plan if known else next(model.optima.plans(), None)
    if value is None or plan is None:
        return None
    moves, earned, _ = evaluate(model, plan)
    scale = scale_of(model, moves, value)
    return Truth(model, Fraction(value), plan, earned or Fraction(0), scale, tolerance)


def _faults(
    model: Formulation, claim: Answer, known: Answer | None, tolerance: Fraction
) -> Iterator[Verdict]:
    """The answer's faults, in the order in which the verdicts apply."""
    truth = _truth(model, known, tolerance)
    plans = [*([claim.plan] if claim.plan else []), *(claim.plans or ())]
    followed = [doubles.followed(model, plan, tolerance) for plan in plans]
    if truth is None and claim.status == "optimal":
        yield _no_plan_exists(model, claim, followed)
    if truth and claim.status == "infeasible":
        best = plan_line(model.words, truth.plan)
        message = f"The problem is feasible: the plan {best} gives {shown(truth.earned)}."
        yield Verdict("wrong-status", message)
    labels = ["The plan"] * bool(claim.plan) + [
        f"plans[{i}]" for i in range(len(claim.plans or ()))
    ]
    for label, found in zip(labels, followed, strict=True):
        if found.objection:
            step = min(len(found.moves) + 1, model.process.steps)
            yield Verdict("inadmissible", f"{label} is not admissible: {found.objection}.", step)
    if truth:
        for label, plan, found in zip(labels, plans, followed, strict=True):
            yield from shortfall_of(truth, label, plan, found)
        yield from _wrong_values(truth, claim, followed[0] if claim.plan else None)
    if model.method == "discrete" and (claim.optimal_plans, claim.plans) != (None, None):
        count = (known.optimal_plans or 0) if known else (model.optima.count() or 0)
        yield from _wrong_counts(claim, followed[bool(claim.plan) :], count)
    yield from wrong_cells(model, claim.tables or (), truth.scale if truth else 0, tolerance)


def _no_plan_exists(model: Formulation, claim: Answer, followed: list[SomeEvaluation]) -> Verdict:
    if claim.plan and model.method != "interpolated" and not followed[0].objection:
        snapped = model.method == "discrete"
        if snapped or not evaluate(model, claim.plan).objection:
            return own_fault("the plan is admissible, yet dpref found none")
    reason = obstacle(model) or "no plan meets all the conditions"
    objection = followed[0].objection if claim.plan else None
    yours = f" The plan given fails: {objection}." if objection else ""
    return Verdict("wrong-status", f"The problem is infeasible: {reason}.{yours}")


def _wrong_values(truth: Truth, claim: Answer, own: SomeEvaluation | None) -> Iterator[Verdict]:
    """`own` is the answer's plan, followed. Without one, any optimal plan may have been meant."""
    model, earned = truth.model, own.total if own else truth.earned

    def agrees(given: Fraction, right: Fraction, size: Fraction) -> bool:
        if doubles.agrees(given, right, truth.tolerance * size):
            return True
        if not isinstance(given, Double):
            return False
        if own:
            return doubles.agrees(given, right, truth.tolerance * scale_of(model, own.moves, right))
        starts = [s for s in model.process.starts if model.optima.z(1)(s) == truth.value]
        return doubles.agrees(given, right, truth.tolerance * widest_scale(model, 1, starts))

    if claim.value is not None and not agrees(claim.value, truth.value, truth.scale):
        if truth.model.method == "interpolated":
            right = f"the interpolated estimate is {shown(truth.value)}"
        elif claim.plan:
            right = f"its plan, which is optimal, gives {shown(truth.value)}"
        else:
            plan = plan_line(truth.model.words, truth.plan)
            right = f"the optimum is {shown(truth.value)}, by the plan {plan}"
        hint = doubles.rounding_hint(claim.value, truth.value, truth.scale)
        yield Verdict("wrong-value", f"The value is {shown(claim.value)}, but {right}.{hint}")
    if claim.earned is not None and earned is not None:
        if agrees(claim.earned, earned, max(truth.scale, abs(earned))):
            return
        hint = doubles.rounding_hint(claim.earned, earned, truth.scale)
        message = f"`earned` is {shown(claim.earned)}, but the plan brings {shown(earned)}."
        yield Verdict("wrong-value", message + hint)


def _wrong_counts(claim: Answer, listed: list[SomeEvaluation], count: Number) -> Iterator[Verdict]:
    right = f"the number of optimal plans is {shown(count)}"
    given = claim.optimal_plans
    # A count is never rounded while a double can hold it.
    if given is not None and not doubles.agrees(given, count, count // 2**53 * 2**13):
        yield Verdict("wrong-count", f"`optimal_plans` is {shown(given)}, but {right}.")
    distinct = len({found.moves for found in listed})
    if claim.plans is not None and not distinct == len(listed) == count:
        message = f"`plans` lists {len(listed)} ({distinct} of them different), but {right}."
        yield Verdict("wrong-count", message)


def _correct(model: Formulation, claim: Answer) -> Verdict:
    if claim.status == "infeasible":
        return Verdict("correct", "The problem is indeed infeasible.")
    estimate = model.method == "interpolated"
    counted = "right" if model.method == "discrete" else "not defined for this method"
    findings = {
        f"the value is the {'interpolated estimate' if estimate else 'optimum'}": claim.value,
        f"the plan is {'admissible' if estimate else 'optimal'}": claim.plan,
        f"the count of plans is {counted}": claim.optimal_plans,
        "the tables are right": claim.tables,
    }
    said = "; ".join(text for text, given in findings.items() if given is not None)
    caveat = f" {UNTESTED}" if estimate and claim.value is None else ""
    return Verdict("correct", f"{said[0].upper()}{said[1:]}.{caveat}", conclusive=not caveat)
