"""Admissibility in words: the rule that a control or an end state breaks, or None.

`slack` is how far a continuous amount may stray, and zero wherever amounts are exact.
"""

from collections.abc import Hashable
from fractions import Fraction

from dpref.coordinates import numbers
from dpref.engine.formulation import Formulation
from dpref.engine.words import labels
from dpref.errors import quoted
from dpref.exact import written
from dpref.functions import domain, nearest
from dpref.models import allocation, chain
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import Split, Yearly, bounds

EXACTLY = Fraction(0)


def control_objection(
    model: Formulation, k: int, state: Hashable, u: Hashable, slack: Fraction = EXACTLY
) -> str | None:
    problem = model.problem
    if isinstance(problem, Allocation | Chain):
        return _amount(problem, k, numbers(state), *numbers(u))
    if isinstance(problem, Yearly):
        return _split(model, problem, k, state, numbers(u), slack)
    if u in list(model.process.controls(k, state)):
        return None
    if isinstance(problem, Staged):
        return f"this step has no transition from {quoted(str(state))} to {quoted(str(u))}"
    return f"{u!r} is not admissible in state {state!r}"


def end_objection(model: Formulation, state: Hashable, slack: Fraction = EXACTLY) -> str | None:
    problem = model.problem
    if isinstance(problem, Yearly):
        funds, (low, high) = numbers(state)[0], domain(problem.final)
        left = f"{written(funds)} is left at the end"
        if funds < problem.keep - slack:
            return f"{left}, but {written(problem.keep)} must be kept"
        if abs(funds - nearest(funds, (low, high))) > slack:
            span = f"{written(low)} to {written(high or 0)}"
            return f"{left}, outside the table of `final`, which runs from {span}"
        return None
    if model.process.accepts(state):
        return None
    if isinstance(problem, Allocation | Chain):
        return f"{written(numbers(state)[0])} of the budget is left, but all of it must be spent"
    if isinstance(problem, Staged):
        return f"{quoted(str(state))} is not an end state"
    return f"it may not end in {state!r}"


def _amount(
    problem: Allocation | Chain, k: int, state: tuple[Fraction, ...], x: Fraction
) -> str | None:
    funds, *given = state
    if x < 0:
        return f"the amount {written(x)} is negative"
    if x % problem.step:
        return f"the amount {written(x)} is not a multiple of the step, {written(problem.step)}"
    if x > funds:
        return f"the amount {written(x)} is more than the {written(funds)} left of the budget"
    if isinstance(problem, Chain):
        income = chain.income(problem, k, chain.State(*state), x)
    else:
        income = allocation.income(problem, k, funds, x)
    if income is None:
        after = f" after the earlier ones received {written(given[0])}" if given else ""
        return f"this enterprise's table does not allow the amount {written(x)}{after}"
    return None


def _split(
    model: Formulation, problem: Yearly, k: int, state: Hashable, split: Split, slack: Fraction
) -> str | None:
    funds, total, names = numbers(state)[0], sum(split), labels(model.words.control)
    if len(split) != len(names):
        return f"there are {len(split)} amounts for {len(names)} enterprises"
    for name, x, (low, high) in zip(names, split, bounds(problem, k), strict=True):
        if x < -slack:
            return f"{quoted(name)} gets {written(x)}, a negative amount"
        if x < low - slack or (high is not None and x > high + slack):
            span = f"{written(low)} to {written(high or 0)}"
            return f"{quoted(name)} gets {written(x)}, outside its table, which runs from {span}"
    sums = f"the amounts add up to {written(total)}"
    if total > funds + slack:
        return f"{sums}, but the funds are only {written(funds)}"
    if total < funds - slack and problem.spend == "all":
        return f"{sums}, but all {written(funds)} of the funds must be shared out"
    if model.method == "discrete" and sum(1 for x in split if x % problem.step) > (total == funds):
        rule = "all amounts but one" if total == funds else "when funds lie idle, all amounts"
        return f"{rule} must be multiples of the step, {written(problem.step)}"
    after = numbers(model.process.next_state(k, state, clamped(problem, k, split)))[0]
    return f"the split leaves negative funds, {written(after)}" if after < -slack else None


def clamped(problem: Yearly, k: int, split: Split) -> Split:
    """The nearest amounts inside the tables."""
    return tuple(map(nearest, split, bounds(problem, k)))
