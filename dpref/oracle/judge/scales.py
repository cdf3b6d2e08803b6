"""What a tolerance is a share of: the sizes of the terms that a solver must add up.

Terms may cancel, within a plan, a step or a formula, but their rounding errors do not.
"""

from bisect import bisect_right
from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from dpref.coordinates import numbers
from dpref.engine.evaluation import SomeMove
from dpref.engine.formulation import Formulation
from dpref.engine.plans import move
from dpref.errors import LimitError
from dpref.exact import Number, total
from dpref.functions import (
    Function,
    PastPolynomial,
    Polynomial,
    Table,
    domain,
    horner,
    nearest,
    value_of,
)
from dpref.models.yearly import Yearly, in_year

SEARCH = 5_000_000  # the units of work that the search among tied plans gets


def _terms(f: Function, x: Fraction, *past: Fraction) -> Fraction:
    if isinstance(f, PastPolynomial):
        return horner([horner([*map(abs, row)], *past) for row in f.coefficients], x)
    if isinstance(f, Polynomial):
        return horner([*map(abs, f.coefficients)], x)
    if isinstance(f, Table) and x not in f.amounts:
        i = bisect_right(f.amounts, x)
        (x0, y0), (x1, y1) = f.points[i - 1 : i + 1]
        return abs(y0) + abs(y1 - y0) * x / (x1 - x0)
    return abs(value_of(f, x, *past))


def _sum_of_terms(problem: Yearly, key: str, made: SomeMove) -> Fraction:
    past = numbers(made.state)[1:]
    return total(
        _terms(in_year(getattr(e, key), made.step), x, *past[i : i + 1])
        for i, (e, x) in enumerate(zip(problem.enterprises, numbers(made.control), strict=True))
    )


def gain_size(model: Formulation, made: SomeMove) -> Number:
    if isinstance(model.problem, Yearly):
        return _sum_of_terms(model.problem, "income", made)
    return abs(Fraction(made.gain))


def funds_size(model: Formulation, made: SomeMove) -> Fraction:
    """The funds after a move, or the terms that they are made of if those come to more."""
    problem, terms = model.problem, Fraction(0)
    if isinstance(problem, Yearly):
        reinvested = in_year(problem.reinvest, made.step) * gain_size(model, made)
        terms = _sum_of_terms(problem, "returned", made) + reinvested
    return max(numbers(made.next_state)[0], terms)


def scale_of(model: Formulation, moves: Sequence[SomeMove], value: Number) -> Fraction:
    """The scale of a plan's total."""
    if model.process.combine == "product":
        return Fraction(value)
    size = _final_size(model, moves[-1].next_state) if moves else Fraction(0)
    for made in reversed(moves):
        size = gain_size(model, made) + model.process.discount * size
    return size


def _final_size(model: Formulation, state: Hashable) -> Fraction:
    final = model.problem.final if isinstance(model.problem, Yearly) else None
    return _terms(final, nearest(numbers(state)[0], domain(final))) if final else Fraction(0)


def widest_scale(model: Formulation, first: int, states: Iterable[Hashable]) -> Number:
    """The largest scale among the optimal plans from these states, as far as that is quick."""
    process = model.process
    sizes: dict[Hashable, Number] = dict.fromkeys(states, 0)
    weight = Fraction(1)
    with suppress(LimitError), model.meter.at_most(SEARCH):
        for k in range(first, process.steps + 1) if process.combine == "sum" else ():
            later: dict[Hashable, Number] = {}
            for state, size in sizes.items():
                for u in model.optima.optimal_controls(k, state):
                    model.meter.spend(300)
                    made = move(process, k, state, u)
                    known = later.get(made.next_state, 0)
                    later[made.next_state] = max(known, size + weight * gain_size(model, made))
            sizes, weight = later, weight * process.discount
        return max((size + weight * _final_size(model, s) for s, size in sizes.items()), default=0)
    return max(sizes.values(), default=0)
