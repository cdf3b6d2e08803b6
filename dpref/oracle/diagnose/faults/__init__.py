"""The catalogue of faults: it tops up a run, explains failures and tests the vectors' strength."""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from dpref import limits
from dpref.errors import InputError
from dpref.exact import exact
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.oracle.cases import tags as tagging
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.faults import discounting, greed, markov, misreadings, slips
from dpref.oracle.diagnose.faults.attempts import Attempt, Guess, guess
from dpref.oracle.diagnose.faults.fault import NO_YES, Fault, Variant, each

SMALL = 5000  # the effort of a case on which every fault is played out

FAULTS = (
    Fault(
        "leaves-funds-unspent",
        "leaves funds unspent, though all must be spent",
        "a table that starts at 0 for all funds, where only funds of 0 may end a plan",
        [partial(misreadings.option, spend="at-most")],
        "If funds may be left over in your problem, declare it with --spend at-most",
        stacks=True,
    ),
    Fault(
        "spends-all",
        "spends all, though funds may be left over",
        "an end that accepts only funds of 0",
        [partial(misreadings.option, spend="all")],
        "If all must be spent in your problem, declare it with --spend all",
    ),
    Fault(
        "best-starts-at-zero",
        "starts a maximum at 0, so it never finds a total below 0",
        "`best = 0`, or a table filled with 0, where minus infinity is needed",
        [
            *each(slips.floored, last=NO_YES, dead_ends=NO_YES, minima=NO_YES),
            *each(slips.floored_at_the_end, minima=NO_YES),
        ],
        stacks=True,
    ),
    Fault(
        "drops-income-at-zero",
        "loses the income from nothing, f(0)",
        "a loop over funds or amounts that starts at 1, or a cell for no funds that stays 0",
        [
            *each(misreadings.nothing_earns_nothing, even_null=NO_YES),
            *each(slips.no_funds_no_income, last=NO_YES),
        ],
        "If f(0) is always 0 in your problem, declare it with --skip income-at-zero",
        stacks=True,
    ),
    Fault(
        "funds-everyone",
        "never tries the amount 0",
        "a loop over amounts that starts at 1",
        each(slips.never_nothing, last=(True, False), broke=(True, False)),
        "If each enterprise must get something in your problem, declare it with --least 1",
        stacks=True,
    ),
    Fault(
        "repeats-an-enterprise",
        "counts the first or the last enterprise twice",
        "a first row that is filled from an enterprise which the main loop then visits again",
        each(misreadings.repeated, last=NO_YES, doubled=NO_YES),
    ),
    Fault(
        "repeats-an-enterprise",
        "funds one enterprise several times over",
        "one array that is updated in place with the funds rising, where they must fall",
        [misreadings.reused],
        stacks=True,
    ),
    Fault(
        "skips-an-enterprise",
        "leaves out the first or the last enterprise",
        "a loop over the enterprises that is off by one",
        each(misreadings.skipped, last=NO_YES, way=("gone", "earns nothing", "gets nothing")),
    ),
    Fault(
        "ignores-goal",
        "seeks the maximum where the minimum is wanted",
        "a comparison that does not depend on the goal",
        [partial(misreadings.option, goal="max")],
        "If your solver is meant only to maximise, declare it with --goal max",
        stacks=True,
    ),
    Fault(
        "ignores-goal",
        "seeks the minimum where the maximum is wanted",
        "a comparison that is the wrong way round",
        [partial(misreadings.option, goal="min")],
        "If your solver is meant to minimise, declare it with --goal min",
    ),
    Fault(
        "null-is-zero",
        "takes an amount that is not allowed for one that earns 0",
        "a null, or a cell that is missing, being read as 0",
        each(misreadings.null_is_zero, past_the_end=NO_YES),
        stacks=True,
    ),
    Fault(
        "greedy",
        "is greedy: it takes what is best at once, and never goes back on it",
        "a choice that does not add Z* of the remaining funds",
        [
            *each(greed.best_income, last_tie=NO_YES),
            *each(greed.best_cell, last_tie=NO_YES, per_unit=NO_YES),
            *each(greed.best_next_unit, last_tie=NO_YES),
            greed.all_to_one,
        ],
    ),
    Fault(
        "plan-reversed",
        "has the right plan, but lists it from the last enterprise to the first",
        "a plan that is read off backwards and is not turned round",
        [slips.plan_reversed],
    ),
    Fault(
        "plan-in-steps",
        "has the right plan, but gives it in steps and not in amounts",
        "an index that is not multiplied by the step",
        [slips.plan_in_steps],
        "If the step is always 1 in your problem, declare it with --skip step",
    ),
    Fault(
        "single-precision",
        "computes in single precision",
        "`float` where `double` is needed",
        [slips.single_precision],
    ),
    Fault(
        "overflows-32-bits",
        "overflows 32 bits",
        "`int` where `long long` is needed",
        [slips.overflowing],
    ),
    *discounting.FAULTS,
    *markov.FAULTS,
)


def guessed(variants: Sequence[Variant], vector: Vector, backwards: bool = False) -> Guess | None:
    """What a solver with these faults answers, if that can be told."""
    attempt = right = Attempt(
        vector.problem, backwards and isinstance(vector.problem, Allocation | Chain)
    )
    for variant in variants:
        try:
            if (changed := variant(attempt)) is None:
                return None
        except InputError:  # such a problem cannot be stated
            return None
        attempt = changed
    if attempt is not right:
        return guess(attempt)

    def allows(plan: object) -> bool:
        return bool((found := guess(right)) and found.allows(plan))

    return Guess(value_of(vector), allows, right.also)


def value_of(vector: Vector) -> Fraction | None:
    return exact(vector.answer["value"], limits.ANSWER_DIGITS) if "value" in vector.answer else None


def effort(vector: Vector) -> int:
    """About how many amounts are tried in playing out a fault."""
    return len(vector.line) + tagging.table_work(vector.problem)


def is_small(vector: Vector) -> bool:
    return len(vector.line) <= SMALL and effort(vector) <= SMALL


def shows(fault: Fault, variant: Variant, vector: Vector, backwards: bool = False) -> bool:
    """Whether a solver with this fault fails the case; by its value, unless only plans suffer."""
    found, right = guessed([variant], vector, backwards), value_of(vector)
    if found is None or right is None:
        return found is not None and found.value is not None
    if fault.id.startswith("plan-"):
        return not found.allows(vector.answer.get("plan"))
    return found.value is not None and abs(found.value - right) * 10**9 > abs(right)
