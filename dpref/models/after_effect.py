"""§2.4, Problem 5: income and returns depend also on all that an enterprise received before.

The source has two enterprises and spends all. As in §2.1, there may be any number of them, idle
funds and reinvestment.
"""

from fractions import Fraction
from functools import partial
from operator import add

from attrs import frozen

from dpref.bellman import Process
from dpref.coordinates import Coordinates
from dpref.exact import total
from dpref.functions import value_of
from dpref.models.yearly import AfterEffect, Split, admissible, final, in_year, may_end


@frozen(slots=False, eq=False, repr=False)
class State(Coordinates):
    funds: Fraction  # ξ
    past: tuple[Fraction, ...]  # η, ζ, ...: what each enterprise has received in all


def returned(problem: AfterEffect, k: int, state: State, split: Split) -> Fraction:
    """Equation 2.11: φ1(x, η) + φ2(y, ζ), what comes back at the end of year k."""
    terms = zip(problem.enterprises, split, state.past, strict=True)
    return total(value_of(in_year(e.returned, k), x, past) for e, x, past in terms)


def income(problem: AfterEffect, k: int, state: State, split: Split) -> Fraction:
    """Equations 2.12 and 2.15: f1(x, η) + f2(y, ζ), the income of year k."""
    terms = zip(problem.enterprises, split, state.past, strict=True)
    return total(value_of(in_year(e.income, k), x, past) for e, x, past in terms)


def start(problem: AfterEffect) -> State:
    """Equation 2.13: the past totals join the state, and are 0 before the first year."""
    return State(problem.budget, (Fraction(0),) * len(problem.enterprises))


def next_state(problem: AfterEffect, k: int, state: State, split: Split) -> State:
    """Equation 2.14: (ξ, η, ζ) becomes (φ1(x, η) + φ2(y, ζ), η + x, ζ + y)."""
    share = in_year(problem.reinvest, k)
    reinvested = share * income(problem, k, state, split) if share else 0
    funds = total((state.funds, -total(split), returned(problem, k, state, split), reinvested))
    return State(funds, tuple(map(add, state.past, split)))


def process(problem: AfterEffect) -> Process[State, Split]:
    """Equations 2.16 and 2.17: the incomes add up, and (1.5) holds for the enlarged state."""
    return Process(
        steps=problem.years,
        starts=(start(problem),),
        controls=lambda k, state: admissible(problem, k, state.funds),
        next_state=partial(next_state, problem),
        gain=partial(income, problem),
        accepts=lambda state: may_end(problem, state.funds),
        goal=problem.goal,
        discount=problem.discount,
        final=lambda state: final(problem, state.funds),
    )
