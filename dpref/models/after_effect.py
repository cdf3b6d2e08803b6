"""§2.4, Problem 5: income and returns depend also on all that an enterprise received before.

The state is (ξ, η, ζ, ...): the funds, then each enterprise's past total. The source has two
enterprises and spends all; as in §2.1, there may be any number, idle funds and reinvestment.
"""

from fractions import Fraction
from functools import partial
from operator import add
from typing import TypeAlias

from dpref.bellman import Process
from dpref.engine import splits
from dpref.engine.foresight import foreseeing
from dpref.engine.formulation import Formulation, Words, discrete, names
from dpref.engine.memo import conditional_optima
from dpref.engine.splits import Split
from dpref.exact import total
from dpref.functions import value_of
from dpref.limits import Meter
from dpref.models.multi_year import may_end
from dpref.models.yearly import AfterEffect, in_year

History: TypeAlias = tuple[Fraction, ...]


def returned(problem: AfterEffect, k: int, state: History, split: Split) -> Fraction:
    """Equation 2.11: φ1(x, η) + φ2(y, ζ), what comes back at the end of year k."""
    terms = zip(problem.enterprises, split, state[1:], strict=True)
    return total(value_of(in_year(e.returned, k), x, past) for e, x, past in terms)


def income(problem: AfterEffect, k: int, state: History, split: Split) -> Fraction:
    """Equations 2.12 and 2.15: f1(x, η) + f2(y, ζ), the income of year k."""
    terms = zip(problem.enterprises, split, state[1:], strict=True)
    return total(value_of(in_year(e.income, k), x, past) for e, x, past in terms)


def start(problem: AfterEffect) -> History:
    """Equation 2.13: the past totals join the state, and are 0 before the first year."""
    return (problem.budget, *(Fraction(0) for _ in problem.enterprises))


def next_state(problem: AfterEffect, k: int, state: History, split: Split) -> History:
    """Equation 2.14: (ξ, η, ζ) becomes (φ1(x, η) + φ2(y, ζ), η + x, ζ + y)."""
    share = in_year(problem.reinvest, k)
    reinvested = share * income(problem, k, state, split) if share else 0
    funds = total((state[0], -total(split), returned(problem, k, state, split), reinvested))
    return (funds, *map(add, state[1:], split))


def process(problem: AfterEffect, meter: Meter) -> Process[History, Split]:
    """Equations 2.16 and 2.17: the incomes add up, and (1.5) holds for the enlarged state."""
    return Process(
        steps=problem.years,
        starts=(start(problem),),
        controls=lambda k, state: splits.splits(problem, meter, k, state[0]),
        next_state=partial(next_state, problem),
        gain=partial(income, problem),
        accepts=lambda state: may_end(problem, state[0]),
        goal=problem.goal,
    )


def formulate(problem: AfterEffect, meter: Meter) -> Formulation:
    years = foreseeing(problem, partial(process, problem), meter)
    z = conditional_optima(years, meter)
    called = names(problem.enterprises)
    words = Words("year", ("funds", *(f"past of {name}" for name in called)), called)
    rules = splits.rules(problem, years, True, lambda: splits.obstacle(problem, z.states))
    return discrete(years, z, words, rules, lambda k: sorted(z.states(k)), problem.step)
