"""Check an answer's `optimal_plans` and `plans`. No tolerance applies to these."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from dpref.engine.formulation import Formulation
from dpref.exact import Number, shown
from dpref.files.answers import Answer, Double
from dpref.oracle.judge.rounding import WHOLE
from dpref.oracle.judge.verdicts import Followed, Truth, Verdict

LARGE_COUNT_ERROR = Fraction(1, 2**40)  # the share by which a larger count may be off


def wrong_counts(
    model: Formulation,
    truth: Truth | None,
    known: Answer | None,
    claim: Answer,
    listed: Sequence[Followed],
) -> Iterator[Verdict]:
    """`known` is dpref's stored answer, and `listed` the answer's `plans`, followed."""
    if model.method != "discrete" or (claim.optimal_plans is None and claim.plans is None):
        return
    count = (known.optimal_plans if known else model.value_function.count()) or 0
    right = f"the number of optimal plans is {shown(count)}"
    if claim.optimal_plans is not None and not _is_count(claim.optimal_plans, count):
        message = f"`optimal_plans` is {shown(claim.optimal_plans)}, but {right}."
        yield Verdict("wrong-count", message)
    if claim.plans is None:
        return
    distinct = len({plan.moves for plan in listed})
    if not distinct == len(listed) == count:
        message = f"`plans` lists {len(listed)} ({distinct} of them different), but {right}."
        yield Verdict("wrong-count", message)
    for plan in listed:
        if truth and plan.total != truth.value:
            message = f"{plan.label} comes near the optimum, but is not one of the optimal plans."
            yield Verdict("wrong-count", message)


def _is_count(claim: Fraction, count: Number) -> bool:
    if isinstance(claim, Double) and count >= WHOLE:
        return abs(claim - count) <= LARGE_COUNT_ERROR * count
    return claim == count
