"""The judge of answers to Markov problems.

It takes ever closer estimates of Z* until one decides. Most problems are solved exactly at once.
`markov_reference` compares a number with an estimate, on the scale from `markov_scales`, and
`markov_policies` finds what a policy earns.
"""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from decimal import ROUND_CEILING, Decimal, localcontext
from fractions import Fraction

from attrs import evolve

from dpref.engine.markov.estimates import estimates
from dpref.engine.markov.processes import process_of
from dpref.engine.meter import Meter
from dpref.engine.strategy import Strategy
from dpref.errors import InputError, OverLimit, quoted
from dpref.exact import rounded, shown
from dpref.files.markov_answers import MarkovAnswer, read_markov_answer
from dpref.models.markov import Markov, MarkovProcess
from dpref.oracle.judge import markov_policies
from dpref.oracle.judge.markov_reference import Miss, Reference, Undecided, beyond
from dpref.oracle.judge.near_misses import tolerance_advice
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Verdict, malformed

NEAR = Fraction(1, 20)  # a miss by up to this share of the scale is told what would pass it

_UNDECIDED = (
    "Bounds on Z* were found, but they cannot decide this answer, which is at the edge of what is "
    "allowed. To judge it without the exact fractions, allow a small error with --epsilon"
)


def markov_verdict(
    problem: Markov, data: object, tolerance: Tolerance, meter: Meter, strategy: Strategy
) -> Verdict:
    """The verdict on an answer's plain data. A LimitError means that none could be proved."""
    try:
        claim = read_markov_answer(problem, data)
    except InputError as error:
        return malformed(error)
    if claim.holds_a_double:
        tolerance = evolve(tolerance, in_doubles=True)
    if tolerance.relative is None:
        tolerance = evolve(tolerance, relative=claim.tolerance)
    process: MarkovProcess[str, str] = process_of(problem, meter)
    had_bounds = False
    try:
        for estimate in estimates(process, claim.values or {}, meter, strategy):
            with suppress(Undecided):
                reference = Reference(process, estimate, tolerance)
                return verdict_against(reference, claim, meter, strategy)
            had_bounds = True
    except OverLimit as error:
        if had_bounds:
            raise OverLimit(f"{error}. {_UNDECIDED}", error.factor) from None
        raise
    raise AssertionError("the exact solution left an answer undecided")


def verdict_against(
    reference: Reference, claim: MarkovAnswer, meter: Meter, strategy: Strategy
) -> Verdict:
    """The first verdict that applies."""
    if claim.status == "infeasible":
        value = reference.shown(reference.z((0, reference.process.start)))
        return Verdict("wrong-status", f"The problem is feasible: Z* is {value}.")
    if claim.policy is not None:
        if objection := markov_policies.inadmissible(reference, claim.policy):
            return _with_transpose_advice(reference, claim, objection, meter, strategy)
        if losses := markov_policies.losses(reference, claim.policy, meter, strategy):
            verdict = markov_policies.suboptimal(reference, claim.policy, losses)
            verdict = _with_policy_advice(reference, claim, verdict, losses)
            return _with_transpose_advice(reference, claim, verdict, meter, strategy)
    return (
        _wrong_value(reference, claim)
        or _wrong_ties(reference, claim.optimal_actions)
        or _correct(reference, claim)
    )


def _value_claims(reference: Reference, claim: MarkovAnswer) -> list[tuple[str | None, Fraction]]:
    """Each entry of `values` with its state, in the problem's order; and `value`, with None."""
    given = claim.values or {}
    claims: list[tuple[str | None, Fraction]] = [
        (state, given[state]) for state in reference.steps[0].values if state in given
    ]
    if claim.value is not None:
        claims.append((None, claim.value))
    return claims


def _value_miss(reference: Reference, state: str | None, value: Fraction) -> Miss:
    return reference.value_miss((0, reference.process.start if state is None else state), value)


def _wrong_value(reference: Reference, claim: MarkovAnswer) -> Verdict | None:
    """The first value that is wrong, with what would pass them all if they are near."""
    misses = {pair: _value_miss(reference, *pair) for pair in _value_claims(reference, claim)}
    wrong = beyond(misses.values())
    if not wrong:
        return None
    state, value = next(pair for pair, miss in misses.items() if miss is wrong[0])
    z = reference.z(wrong[0].place)
    subject = "The value" if state is None else f"The value of {quoted(state)}"
    message = f"{subject} is {shown(value)}, but Z* is {reference.shown(z)}."
    share = _greatest_share(reference, wrong)
    if share is not None and share <= NEAR:
        claims = [value for (_, value), miss in misses.items() if miss.finding != "within"]
        remedy = "if it is only rounded, print more digits"
        if reference.step_number(wrong[0].place) is None:  # the horizon is infinite
            remedy = "iterate longer, and print more digits"
        message += (
            f" That is near, off by about {rounded(abs(value - z), 2)}: {remedy}. "
            f"{_epsilon_advice(wrong)}; or {tolerance_advice(claims, share)}."
        )
    return Verdict("wrong-value", message, state=state)


def _with_policy_advice(
    reference: Reference, claim: MarkovAnswer, verdict: Verdict, losses: Sequence[Miss]
) -> Verdict:
    """If the whole answer is near, the verdict with the epsilon that would pass it."""
    errors = (_value_miss(reference, *pair) for pair in _value_claims(reference, claim))
    wrong = [*losses, *(miss for miss in errors if miss.finding != "within")]
    share = _greatest_share(reference, wrong)
    if share is None or share > NEAR:
        return verdict
    return evolve(verdict, message=f"{verdict.message} That is near. {_epsilon_advice(wrong)}.")


def _with_transpose_advice(
    reference: Reference, claim: MarkovAnswer, verdict: Verdict, meter: Meter, strategy: Strategy
) -> Verdict:
    """The verdict on a policy, with a hint if that is a square array whose transpose is optimal."""
    policy = claim.transposed_policy
    if policy is None or markov_policies.inadmissible(reference, policy):
        return verdict
    if markov_policies.losses(reference, policy, meter, strategy):
        return verdict
    advice = (
        "Each row was read as a step. The policy is optimal if each row is a state; "
        "if so, pass its transpose, which for an array is .T."
    )
    return evolve(verdict, message=f"{verdict.message} {advice}")


def _greatest_share(reference: Reference, misses: Sequence[Miss]) -> Fraction | None:
    """The worst of the misses, as a share of its scale; None if that has no bound."""
    shares = []
    for miss in misses:
        scale = reference.sizes[miss.place]
        if miss.size is None or scale == 0:
            return None
        shares.append(miss.size / scale)
    return max(shares)


def _epsilon_advice(misses: Sequence[Miss]) -> str:
    """It names the worst of the misses, rounded up to one digit."""
    worst = max(miss.size or Fraction(0) for miss in misses)
    with localcontext(prec=1, rounding=ROUND_CEILING):
        epsilon = Decimal(worst.numerator) / Decimal(worst.denominator)
    return f"If the solver promises no more, --epsilon {rounded(Fraction(epsilon))} would pass it"


def _wrong_ties(
    reference: Reference, claimed: Sequence[Mapping[str, Sequence[str]]] | None
) -> Verdict | None:
    """The first entry of `optimal_actions` that is not the list of those attaining the equation."""
    if claimed is None:
        return None
    horizon = reference.process.horizon
    if horizon not in ("infinite", len(claimed)):
        cause = f"has {len(claimed)} steps, but the horizon is {horizon}"
        return Verdict("wrong-count", f"`optimal_actions` {cause}.")
    for i, (given, step) in enumerate(zip(claimed, reference.steps, strict=False)):
        for state in filter(given.__contains__, step.values):
            if state in reference.estimate.undecided:
                raise Undecided
            best, place = step.actions.get(state, ()), (i, state)
            if sorted(given[state]) != sorted(best):
                right = ", ".join(map(quoted, best)) or "none"
                message = (
                    f"`optimal_actions` is wrong {reference.where(place)}: the actions that attain "
                    f"Bellman's equation there are {right}."
                )
                return Verdict("wrong-count", message, reference.step_number(place), state=state)
    return None


def _correct(reference: Reference, claim: MarkovAnswer) -> Verdict:
    """A pass, which says what was checked."""
    findings = {
        "the value is the optimum": claim.value,
        f"the values given ({len(claim.values or ())}) are right": claim.values,
        "the policy is optimal": claim.policy,
        "the optimal actions are right": claim.optimal_actions,
    }
    said = "; ".join(text for text, given in findings.items() if given is not None).capitalize()
    if reference.tolerance.epsilon:
        said += f", to within an epsilon of {shown(reference.tolerance.epsilon)}"
    if reference.estimate.radius:
        said += ". Z* was not found exactly, but bounds on it prove this"
    return Verdict("correct", f"{said}.")
