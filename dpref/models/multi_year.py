"""§2.1 and §2.2, Problems 1 and 2: s enterprises over n years, by the discrete method.

The state is the funds before year k, and the control is their split among the enterprises.
"""

from collections.abc import Callable, Iterable
from fractions import Fraction
from functools import partial

from dpref.bellman import Process
from dpref.engine import splits
from dpref.engine.foresight import foreseeing
from dpref.engine.formulation import Formulation, Words, discrete, names
from dpref.engine.memo import conditional_optima
from dpref.engine.splits import Split
from dpref.exact import total
from dpref.functions import value_of
from dpref.limits import Meter
from dpref.models.yearly import MultiYear, Yearly, in_year


def income(problem: MultiYear, k: int, funds: Fraction, split: Split) -> Fraction:
    """Equations 2.1 and 2.5: the term for year k, Σ_i f_ki(x_i)."""
    pairs = zip(problem.enterprises, split, strict=True)
    return total(value_of(in_year(e.income, k), x) for e, x in pairs)


def next_funds(problem: MultiYear, k: int, funds: Fraction, split: Split) -> Fraction:
    """Equations 2.2, 2.6 and 2.8: ξ − Σ_i x_i + Σ_i φ_ki(x_i), plus the reinvested income."""
    pairs = zip(problem.enterprises, split, strict=True)
    returned = total(value_of(in_year(e.returned, k), x) for e, x in pairs)
    share = in_year(problem.reinvest, k)
    reinvested = share * income(problem, k, funds, split) if share else 0
    return total((funds, -total(split), returned, reinvested))


def may_end(problem: Yearly, funds: Fraction) -> bool:
    """Equation 2.4: nothing is earned after year n, where only the funds to keep must remain."""
    return funds >= problem.keep


def process(
    problem: MultiYear, controls: Callable[[int, Fraction], Iterable[Split]]
) -> Process[Fraction, Split]:
    """Equation 2.3: Z*(k, ξ) = max over the splits of { Σ_i f_ki(x_i) + Z*(k+1, ξ(k)) }.

    The methods differ in the splits that they try. Negative funds have none and may not end.
    """
    return Process(
        steps=problem.years,
        starts=(problem.budget,),
        controls=controls,
        next_state=partial(next_funds, problem),
        gain=partial(income, problem),
        accepts=partial(may_end, problem),
        goal=problem.goal,
    )


def words(problem: Yearly) -> Words:
    return Words("year", "funds", names(problem.enterprises))


def on_grid(problem: MultiYear, meter: Meter) -> Process[Fraction, Split]:
    return process(problem, partial(splits.splits, problem, meter))


def formulate(problem: MultiYear, meter: Meter) -> Formulation:
    years = foreseeing(problem, partial(on_grid, problem), meter)
    z = conditional_optima(years, meter)
    rules = splits.rules(problem, years, True, lambda: splits.obstacle(problem, z.states))
    return discrete(years, z, words(problem), rules, lambda k: sorted(z.states(k)), problem.step)
