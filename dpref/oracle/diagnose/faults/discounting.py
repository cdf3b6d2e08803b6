"""Faults of discounting and of `final`, in the models that have them."""

from fractions import Fraction

from attrs import evolve

from dpref.functions import Polynomial, Table
from dpref.models.markov import Markov
from dpref.models.yearly import Yearly
from dpref.oracle.cases.incomes import replaced
from dpref.oracle.diagnose.faults.fault import NO_YES, Fault, each
from dpref.oracle.diagnose.faults.mutants import Mutant


def _final_times(mutant: Mutant, factor: Fraction) -> Mutant:
    problem = mutant.problem
    final: object = None
    if not isinstance(problem, Markov | Yearly) or not problem.final or factor == 1:
        return mutant
    if isinstance(problem.final, tuple):
        final = {state: factor * worth for state, worth in problem.final}
    elif isinstance(problem.final, Polynomial):
        final = Polynomial([factor * c for c in problem.final.coefficients])
    elif isinstance(problem.final, Table):
        final = Table([(x, factor * y) for x, y in problem.final.points])
    return evolve(mutant, problem=replaced(problem, final=final))


def without_final(mutant: Mutant) -> Mutant:
    """The last state is worth nothing."""
    return _final_times(mutant, Fraction(0))


def first_gain_discounted(mutant: Mutant, final_too: bool) -> Mutant:
    """Every gain is discounted once too often; perhaps `final` too."""
    discount = getattr(mutant.problem, "discount", 1)
    if discount == 1:
        return mutant
    changed = mutant if final_too else _final_times(mutant, 1 / Fraction(discount))
    return evolve(changed, value=lambda best: discount * best)


def final_undiscounted(mutant: Mutant, at_all: bool) -> Mutant | None:
    """It is discounted one step too few, or not `at_all`."""
    problem = mutant.problem
    if not isinstance(problem, Markov | Yearly):
        return mutant
    if not at_all:
        return _final_times(mutant, 1 / problem.discount)
    if isinstance(problem, Yearly):
        return _final_times(mutant, problem.discount**-problem.years)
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
