"""Faults of discounting and of `final`, in the models that have them."""

from fractions import Fraction

from attrs import evolve

from dpref.functions import Polynomial, Table
from dpref.models.markov import Markov
from dpref.models.yearly import Yearly
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.diagnose.faults.attempts import Attempt
from dpref.oracle.diagnose.faults.fault import NO_YES, Fault, each


def _final_times(attempt: Attempt, factor: Fraction) -> Attempt:
    problem = attempt.problem
    final: object = None
    if not isinstance(problem, Markov | Yearly) or not problem.final or factor == 1:
        return attempt
    if isinstance(problem.final, tuple):
        final = {state: factor * worth for state, worth in problem.final}
    elif isinstance(problem.final, Polynomial):
        final = Polynomial([factor * c for c in problem.final.coefficients])
    elif isinstance(problem.final, Table):
        final = Table([(x, factor * y) for x, y in problem.final.points])
    return evolve(attempt, problem=replaced(problem, final=final))


def without_final(attempt: Attempt) -> Attempt:
    """The last state is worth nothing."""
    return _final_times(attempt, Fraction(0))


def first_gain_discounted(attempt: Attempt, final_too: bool) -> Attempt:
    """Every gain is discounted once too often; perhaps `final` too."""
    discount = getattr(attempt.problem, "discount", 1)
    if discount == 1:
        return attempt
    changed = attempt if final_too else _final_times(attempt, 1 / Fraction(discount))
    return evolve(changed, value=lambda best: discount * best)


def final_undiscounted(attempt: Attempt, at_all: bool) -> Attempt | None:
    """It is discounted one step too few, or not `at_all`."""
    problem = attempt.problem
    if not isinstance(problem, Markov | Yearly):
        return attempt
    if not at_all:
        return _final_times(attempt, 1 / problem.discount)
    if isinstance(problem, Yearly):
        return _final_times(attempt, problem.discount**-problem.years)
    return None


FAULTS = (
    Fault(
        "discounts-first-gain",
        "discounts the first step too",
        "discount · (gain + Z*) where gain + discount · Z* is needed",
        each(first_gain_discounted, final_too=(True, False)),
    ),
    Fault(
        "final-not-discounted",
        "discounts `final` too little",
        "a last step that adds `final` without the discount",
        each(final_undiscounted, at_all=NO_YES),
    ),
    Fault(
        "drops-final",
        "ignores `final`",
        "a last table that is filled with 0",
        [without_final],
    ),
)
