"""The checks on an answer that has a plan or a value, in the order in which they apply."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

from dpref.engine.advice import obstacle
from dpref.engine.evaluation import evaluate
from dpref.engine.families.words import plan_line
from dpref.engine.formulation import Formulation
from dpref.errors import InputError
from dpref.exact import rounded, shown
from dpref.files.answers import Answer, Cell, read_answer
from dpref.oracle.judge.claimed_tables import wrong_cells
from dpref.oracle.judge.counts import wrong_counts
from dpref.oracle.judge.doubles import followed
from dpref.oracle.judge.forward_tables import with_forward_hint, wrong_forward_cells
from dpref.oracle.judge.gaps import optimality_gap
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.values import value_margin, wrong_values
from dpref.oracle.judge.verdicts import UNTESTED, Followed, Truth, Verdict, malformed, own_fault


def deterministic_verdict(
    model: Formulation,
    data: object,
    tolerance: Tolerance,
    stored: Mapping[str, object] | None,
    forward: bool = False,
) -> Verdict:
    """The first fault of the answer; or `correct`, if it has none."""
    try:
        claim = read_answer(model, data, forward)
    except InputError as error:
        return malformed(error)
    known = None if stored is None else read_answer(model, stored)
    truth = _truth(model, known)
    own = followed(model, "The plan", claim.plan, tolerance) if claim.plan else None
    listed = [
        followed(model, f"plans[{i}]", plan, tolerance) for i, plan in enumerate(claim.plans or ())
    ]
    plans = [own, *listed] if own else listed

    def faults() -> Iterator[Verdict]:
        yield from _wrong_status(model, truth, claim, own)
        yield from _inadmissible(model, plans)
        if truth:
            for plan in plans:
                yield from optimality_gap(truth, plan, tolerance)
            yield from wrong_values(truth, claim, own, tolerance)
        yield from wrong_counts(model, truth, known, claim, listed)
        yield from _wrong_tables(model, claim.tables or (), tolerance, forward)

    first_fault = next(faults(), None)
    return first_fault or _correct(truth, claim, own, tolerance)


def _truth(model: Formulation, known: Answer | None) -> Truth | None:
    """The right answer, or None if the problem has no plan."""
    if known:
        value, plan = known.value, known.plan
    else:
        value, plan = model.value, next(model.value_function.plans(), None)
    if value is None or plan is None:
        return None
    moves, earned, _ = evaluate(model, plan)
    return Truth(model, value, plan, earned or Fraction(0), moves)


def _wrong_status(
    model: Formulation, truth: Truth | None, claim: Answer, own: Followed | None
) -> Iterator[Verdict]:
    if truth and claim.status == "infeasible":
        best = plan_line(model.words, truth.plan)
        message = f"The problem is feasible: the plan {best} gives {shown(truth.earned)}."
        yield Verdict("wrong-status", message)
    if truth or claim.status == "infeasible":
        return
    if own and _shows_feasibility(model, own):
        yield own_fault("the plan is admissible, yet dpref found none")
    message = f"The problem is infeasible: {obstacle(model) or 'no plan meets all the conditions'}."
    if own and own.objection:
        message += f" The plan given fails: {own.objection}."
    yield Verdict("wrong-status", message)


def _shows_feasibility(model: Formulation, own: Followed) -> bool:
    """The interpolated method may miss a plan that exists; a continuous plan must need no slack."""
    if own.objection or model.method == "interpolated":
        return False
    return model.method == "discrete" or not evaluate(model, own.plan).objection


def _inadmissible(model: Formulation, plans: Sequence[Followed]) -> Iterator[Verdict]:
    for plan in plans:
        if plan.objection:
            step = min(len(plan.moves) + 1, model.process.steps)
            message = f"{plan.label} is not admissible: {plan.objection}."
            yield Verdict("inadmissible", message, step)


def _wrong_tables(
    model: Formulation, cells: Sequence[Cell], tolerance: Tolerance, forward: bool
) -> Iterator[Verdict]:
    if forward:
        yield from wrong_forward_cells(model, cells, tolerance)
        return
    for fault in wrong_cells(model, cells, tolerance):
        yield with_forward_hint(fault, model, cells, tolerance)


def _correct(
    truth: Truth | None, claim: Answer, own: Followed | None, tolerance: Tolerance
) -> Verdict:
    """The verdict on an answer with no fault. It says what was checked."""
    if truth is None:
        return Verdict("correct", "The problem is indeed infeasible.")
    method = truth.model.method
    findings = []
    if claim.value is not None:
        findings.append(_value_finding(truth, claim.value, own, tolerance))
    if own:
        findings.append(_plan_finding(truth, own))
    if claim.optimal_plans is not None:
        counted = "right" if method == "discrete" else "not defined for this method"
        findings.append(f"the count of plans is {counted}")
    if claim.tables is not None:
        findings.append("the tables are right")
    said = "; ".join(findings)
    message = f"{said[0].upper()}{said[1:]}."
    if method == "interpolated" and claim.value is None:
        return Verdict("correct", f"{message} {UNTESTED}", conclusive=False)
    return Verdict("correct", message)


def _value_finding(
    truth: Truth, value: Fraction, own: Followed | None, tolerance: Tolerance
) -> str:
    right = "the interpolated estimate" if truth.model.method == "interpolated" else "the optimum"
    if tolerance.epsilon and value != truth.value:
        return f"the value is within epsilon of {right}"
    error = abs(value - truth.value)
    if error and error > tolerance.share * value_margin(truth, own, tolerance).size():
        return f"the value misses {right} by {rounded(error, 2)}, which doubles can lose here"
    return f"the value is {right}"


def _plan_finding(truth: Truth, own: Followed) -> str:
    if truth.model.method == "interpolated":
        return "the plan is admissible"
    if own.total == truth.value:
        return "the plan is optimal"
    return "the plan is optimal within the error that is allowed"
