"""What a tolerance is a share of: the sizes of the terms that a solver must add up.

Terms may cancel, within a plan, a step or a formula, but their rounding errors do not.
"""

from collections.abc import Hashable, Iterable, Sequence
from contextlib import suppress
from fractions import Fraction

from dpref.engine.families.family import SomeMove
from dpref.engine.formulation import Formulation
from dpref.engine.plans import move
from dpref.errors import LimitError
from dpref.exact import Number

SEARCH = 5_000_000  # the units of work that the search among tied plans gets


def scale_of(model: Formulation, moves: Sequence[SomeMove], value: Number) -> Fraction:
    """The scale of a plan's total."""
    if model.process.combine == "product":
        return Fraction(value)
    size = Fraction(model.family.final_size(moves[-1].next_state) if moves else 0)
    for made in reversed(moves):
        size = model.family.gain_size(made) + model.process.discount * size
    return size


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
                    later[made.next_state] = max(
                        known, size + weight * model.family.gain_size(made)
                    )
            sizes, weight = later, weight * process.discount
        return max(
            (size + weight * model.family.final_size(s) for s, size in sizes.items()), default=0
        )
    return max(sizes.values(), default=0)
