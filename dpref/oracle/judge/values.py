"""Check an answer's `value` and `earned`."""

from collections.abc import Iterator
from fractions import Fraction

from dpref.engine.families.words import plan_line
from dpref.exact import shown
from dpref.files.answers import Answer, Double
from dpref.oracle.judge.gaps import credited_scale
from dpref.oracle.judge.near_misses import rounding_hint
from dpref.oracle.judge.scales import scale_from, scale_of
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Followed, Truth, Verdict


def wrong_values(
    truth: Truth, claim: Answer, own: Followed | None, tolerance: Tolerance
) -> Iterator[Verdict]:
    """`own` is the answer's plan, which has been found admissible and optimal."""
    if claim.value is not None:
        yield from _wrong_value(truth, claim.value, own, tolerance)
    if claim.earned is not None:
        yield from _wrong_earnings(truth, claim.earned, own, tolerance)


def _wrong_value(
    truth: Truth, value: Fraction, own: Followed | None, tolerance: Tolerance
) -> Iterator[Verdict]:
    model = truth.model
    # The first scale needs no solving, and is enough for nearly every right answer.
    scale = abs(truth.value) if model.method == "interpolated" else truth.scale
    if isinstance(value, Double) and not tolerance.admits(value, truth.value, scale):
        scale = max(scale, _solvers_scale(truth, own, tolerance))
    if tolerance.admits(value, truth.value, scale):
        return
    optimum = shown(truth.value)
    if model.method == "interpolated":
        right = f"the interpolated estimate is {optimum}"
    elif own and own.total == truth.value:
        right = f"its plan, which is optimal, gives {optimum}"
    else:
        right = f"the optimum is {optimum}, by the plan {plan_line(model.words, truth.plan)}"
    hint = rounding_hint(value, truth.value, scale)
    yield Verdict("wrong-value", f"The value is {shown(value)}, but {right}.{hint}")


def _solvers_scale(truth: Truth, own: Followed | None, tolerance: Tolerance) -> Fraction:
    """The scale of what the solver added up: its own plan, or else any that is optimal."""
    model = truth.model
    if own and model.method != "interpolated":
        return min(scale_of(model, own.moves, truth.value), credited_scale(truth, own, tolerance))
    best_starts = [s for s in model.process.starts if model.value_function.z(1)(s) == truth.value]
    return max((scale_from(model, 1, start) for start in best_starts), default=Fraction(0))


def _wrong_earnings(
    truth: Truth, claimed: Fraction, own: Followed | None, tolerance: Tolerance
) -> Iterator[Verdict]:
    """With no plan in the answer, `earned` is taken to be about dpref's."""
    earned, scale = truth.earned, truth.scale
    if own and own.total is not None:
        earned, scale = own.total, own.scale
    elif isinstance(claimed, Double) and not tolerance.admits(claimed, earned, scale):
        scale = max(scale, _solvers_scale(truth, None, tolerance))
    if not tolerance.admits(claimed, earned, scale):
        message = f"`earned` is {shown(claimed)}, but the plan brings {shown(earned)}."
        yield Verdict("wrong-value", message + rounding_hint(claimed, earned, scale))
