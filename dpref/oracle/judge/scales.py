"""What a tolerance is a share of: the sizes of the terms that a solver must add up.

Terms may cancel, within a plan, a step or a formula, but their rounding errors do not. Only terms
on optimal plans count, so a huge penalty on a choice that nobody takes loosens nothing.
"""

from collections import defaultdict
from collections.abc import Hashable, Sequence
from contextlib import suppress
from fractions import Fraction

from dpref.coordinates import numbers
from dpref.engine.families.family import SomeMove
from dpref.engine.formulation import Formulation
from dpref.engine.plans import move
from dpref.errors import LimitError
from dpref.exact import Number, total
from dpref.models.interpolated import neighbours

SEARCH = 5_000_000  # the units of work that the search among tied plans gets
MOVE_COST = 300


def scale_of(model: Formulation, moves: Sequence[SomeMove], value: Number) -> Fraction:
    """The scale of a plan whose total is `value`. A product has no terms that could cancel."""
    if model.process.combine == "product" or not moves:
        return abs(Fraction(value))
    size = Fraction(model.family.final_size(moves[-1].next_state))
    for made in reversed(moves):
        size = model.family.gain_size(made) + model.process.discount * size
    return size


def scale_from(model: Formulation, k: int, state: Hashable) -> Fraction:
    """The scale of Z*(k, state), which must have a value."""
    if model.process.combine == "product":
        return Fraction(model.value_function.z(k)(state) or 0)
    if model.method == "interpolated":
        return _estimates_scale(model, k, numbers(state)[0])
    return _widest_scale(model, k, state)


def _widest_scale(model: Formulation, first: int, start: Hashable) -> Fraction:
    """The largest scale among the optimal plans from a state, as far as that is quick to find."""
    process, family = model.process, model.family
    sizes = {start: Fraction(0)}  # for each state, the widest way to it so far
    weight = Fraction(1)
    with suppress(LimitError), model.meter.at_most(SEARCH):
        for k in range(first, process.steps + 1):
            later: dict[Hashable, Fraction] = defaultdict(Fraction)
            for state, size in sizes.items():
                for u in model.value_function.optimal_controls(k, state):
                    model.meter.spend(MOVE_COST)
                    made = move(process, k, state, u)
                    through = size + weight * family.gain_size(made)
                    later[made.next_state] = max(later[made.next_state], through)
            sizes = later
            weight *= process.discount
        sizes = {state: size + weight * family.final_size(state) for state, size in sizes.items()}
    return max(sizes.values(), default=Fraction(0))


def _estimates_scale(model: Formulation, first: int, start: Fraction) -> Fraction:
    """An estimate is a mean over many nodes' plans, so its scale is the same mean of theirs."""
    process, family = model.process, model.family
    weights = {start: Fraction(1)}  # of the funds before year k, in the estimate
    size = Fraction(0)
    for k in range(first, process.steps + 1):
        later: dict[Fraction, Fraction] = defaultdict(Fraction)
        for node, weight in _on_nodes(model, weights).items():
            made = move(process, k, node, next(model.value_function.optimal_controls(k, node)))
            size += weight * family.gain_size(made)
            later[made.next_state] += weight * process.discount
        weights = later
    return size + total(weight * family.final_size(funds) for funds, weight in weights.items())


def _on_nodes(model: Formulation, weights: dict[Fraction, Fraction]) -> dict[Fraction, Fraction]:
    """Each weight, shared between the nodes on either side of its funds as interpolation does."""
    assert model.grid
    shared: dict[Fraction, Fraction] = defaultdict(Fraction)
    for funds, weight in weights.items():
        below, above = neighbours(model.grid, funds)
        share_above = (funds - below) / model.grid
        shared[below] += weight * (1 - share_above)
        shared[above] += weight * share_above
    return shared
