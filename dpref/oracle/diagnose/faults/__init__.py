"""The catalogue of faults: it tops up a run, explains failures and tests the vectors' strength.

A `fault.Fault` has variants. Each changes a `mutants.Mutant`, which starts as a right solver, and
`mutants.prediction` then says what that solver answers. The variants are in `misreadings`, `slips`,
`greed` and `arithmetic`; `discounting` and `markov` have their entries too.
"""

from collections.abc import Sequence
from fractions import Fraction
from functools import partial

from dpref import limits
from dpref.errors import InputError
from dpref.exact import exact
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.faults import arithmetic, discounting, greed, markov, misreadings, slips
from dpref.oracle.diagnose.faults.fault import NO_YES, Fault, Variant, each
from dpref.oracle.diagnose.faults.mutants import Mutant, Prediction, prediction

SMALL = 5000  # the effort of a case on which every fault is played out

_INFINITIES = (1, 99, 100, 999, 1000, 9999, 10**4, 99_999, 10**5, 999_999, 10**6, 10**9 - 1, 10**9)
_USES = ("start", "start-late", "added", "skipped")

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
        "small-infinity",
        "lets an ordinary number stand for infinity, and real totals go beyond it",
        "a start such as `best = -1` or `best = 99`, or a table filled with one",
        each(slips.small_infinity, size=(99,), use=("start",)),
        rare=each(slips.small_infinity, size=_INFINITIES, use=_USES),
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
        "strict-budget",
        "never spends the last unit of the budget",
        "`<` where `<=` is meant, in a test of the budget or in a loop that stops one short",
        each(misreadings.budget_one_short, may_leave=(True, False)),
    ),
    Fault(
        "stops-one-short",
        "does not let an enterprise have all the funds that are left",
        "a loop over amounts that stops one short, such as `range(funds)` or `x < funds`",
        [
            *each(slips.never_all_that_is_left, broke=NO_YES),
            *each(slips.never_the_whole_budget, last=(True, False)),
        ],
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
        "plan-keeps-funds",
        "has the right value, but reads each amount of its plan off the row for the whole budget",
        "a plan that is read off without subtracting what has been given",
        each(slips.plan_keeps_funds, read_off=("start", "start-then-rest")),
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
        [arithmetic.single_precision],
    ),
    Fault(
        "overflows-32-bits",
        "overflows 32 bits",
        "`int` where `long long` is needed",
        [arithmetic.overflowing],
    ),
    *discounting.FAULTS,
    *markov.FAULTS,
)


def predicted(
    variants: Sequence[Variant], vector: Vector, backwards: bool = False
) -> Prediction | None:
    """What a solver with these faults answers, if that can be told."""
    has_enterprises = isinstance(vector.problem, Allocation | Chain)
    mutant = right = Mutant(vector.problem, backwards and has_enterprises)
    for variant in variants:
        try:
            changed = variant(mutant)
        except InputError:  # such a problem cannot be stated
            return None
        if changed is None:
            return None
        mutant = changed
    if mutant is not right:
        return prediction(mutant)

    def allows(plan: object) -> bool:
        found = prediction(right)  # which is put off until now, since the value is known
        return found is not None and found.allows(plan)

    return Prediction(value_of(vector), allows, right.also)


def bears_on(variant: Variant, mutant: Mutant) -> bool:
    """Whether this variant of a fault is known to change anything."""
    try:
        changed = variant(mutant)
    except InputError:
        return False
    return changed is not None and changed is not mutant


def value_of(vector: Vector) -> Fraction | None:
    """The right value, or None if there is no plan."""
    return exact(vector.answer["value"], limits.ANSWER_DIGITS) if "value" in vector.answer else None


def effort(vector: Vector) -> int:
    """About how many amounts are tried in playing out a fault."""
    return len(vector.line) + features_of(vector.problem).work()


def is_small(vector: Vector) -> bool:
    """Whether every fault can be played out on the case. A long line is not even parsed."""
    return len(vector.line) <= SMALL and effort(vector) <= SMALL


def shows(variant: Variant, vector: Vector, backwards: bool = False) -> bool:
    """Whether a solver with this fault fails the case; by its value, unless only plans suffer."""
    found, right = predicted([variant], vector, backwards), value_of(vector)
    if found is None or found.value is None:
        return False
    if right is None or found.poor_policy:
        return True
    if found.by_plan:
        return not found.allows(vector.answer.get("plan") or vector.answer.get("policy"))
    return abs(found.value - right) * 10**9 > abs(right)
