"""§2.1 and §2.2, Problems 1 and 2: s enterprises over n years, by the discrete method.

The state is the funds before year k, and the control is their split among the enterprises.
"""

from fractions import Fraction
from functools import partial

from dpref.bellman import Process
from dpref.exact import total
from dpref.functions import value_of
from dpref.models.yearly import MultiYear, Split, admissible, final, in_year, may_end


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


def process(problem: MultiYear) -> Process[Fraction, Split]:
    """Equation 2.3: Z*(k, ξ) = max over the splits of { Σ_i f_ki(x_i) + Z*(k+1, ξ(k)) }.

    Negative funds have no split and may not end, so no plan passes through them.
    """
    return Process(
        steps=problem.years,
        starts=(problem.budget,),
        controls=partial(admissible, problem),
        next_state=partial(next_funds, problem),
        gain=partial(income, problem),
        accepts=partial(may_end, problem),
        goal=problem.goal,
        discount=problem.discount,
        final=partial(final, problem),
    )
