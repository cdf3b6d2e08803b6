"""Check an answer's `value` and `earned`."""

from collections.abc import Iterator
from fractions import Fraction

from dpref.engine.families.words import plan_line
from dpref.exact import Number, shown
from dpref.files.answers import Answer
from dpref.oracle.judge.near_misses import rounding_hint
from dpref.oracle.judge.rounded_steps import reading_errors
from dpref.oracle.judge.scales import optimum_rounding, optimum_size, plans_rounding, plans_size
from dpref.oracle.judge.tolerance import Margin, Tolerance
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
    margin = value_margin(truth, own, tolerance)
    if tolerance.admits(value, truth.value, margin):
        return
    optimum = shown(truth.value)
    if model.method == "interpolated":
        right = f"the interpolated estimate is {optimum}"
    elif own and own.total == truth.value:
        right = f"its plan, which is optimal, gives {optimum}"
    else:
        right = f"the optimum is {optimum}, by the plan {plan_line(model.words, truth.plan)}"
    hint = rounding_hint(value, truth.value, margin.size())
    yield Verdict("wrong-value", f"The value is {shown(value)}, but {right}.{hint}")


def value_margin(truth: Truth, own: Followed | None, tolerance: Tolerance) -> Margin:
    """The margin of the optimum, as the solver added it up: by its own plan, if it gives one."""
    model = truth.model
    is_an_estimate = model.method == "interpolated"
    if own and not is_an_estimate:
        return _plans_margin(truth, own, tolerance)

    def size() -> Number:
        if is_an_estimate:
            return optimum_size(model, 1, truth.plan.start)
        return plans_size(model, truth.moves)

    def rounding() -> Number:
        doubles, z = tolerance.arithmetic, model.value_function.z(1)
        return max(
            optimum_rounding(model, doubles, 1, start, reading_errors(model, doubles, start))
            for start in model.process.starts
            if z(start) == truth.value
        )

    return Margin(size, rounding)


def _plans_margin(truth: Truth, own: Followed | None, tolerance: Tolerance) -> Margin:
    """The wider of the margins of dpref's plan and the answer's. A plan that is not optimal brings
    its rounding error alone, and not its size."""
    model = truth.model
    plans = [truth.moves, own.moves] if own else [truth.moves]
    is_tied = own and (own.total == truth.value or own.has_slack)
    return Margin(
        lambda: max(plans_size(model, moves) for moves in (plans if is_tied else plans[:1])),
        lambda: max(plans_rounding(model, tolerance.arithmetic, moves) for moves in plans),
    )


def _wrong_earnings(
    truth: Truth, claimed: Fraction, own: Followed | None, tolerance: Tolerance
) -> Iterator[Verdict]:
    """With no plan in the answer, `earned` is taken to be about dpref's."""
    earned = truth.earned if own is None or own.total is None else own.total
    margin = _plans_margin(truth, own, tolerance) if own else value_margin(truth, None, tolerance)
    if not tolerance.admits(claimed, earned, margin):
        message = f"`earned` is {shown(claimed)}, but the plan brings {shown(earned)}."
        yield Verdict("wrong-value", message + rounding_hint(claimed, earned, margin.size()))
