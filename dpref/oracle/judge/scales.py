"""The two measures of a total that the tolerance needs: its size, and its rounding error.

The size adds up the absolute gains of a plan. The rounding error follows the recursion from the
first step on: each step adds the error of its gain and of its sum, and hands on that of its state.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from contextlib import suppress
from fractions import Fraction
from itertools import islice
from typing import TypeAlias

from attrs import frozen

from dpref.bellman import join
from dpref.coordinates import numbers
from dpref.engine.families.family import SomeMove
from dpref.engine.formulation import Formulation
from dpref.engine.plans import move
from dpref.errors import LimitError
from dpref.exact import Number, total
from dpref.models.interpolated import neighbours
from dpref.oracle.judge.rounded_steps import reading_errors, rounded_ending, rounded_step
from dpref.oracle.judge.rounding import Arithmetic, Rounded, magnitude, shortened
from dpref.oracle.judge.state_errors import StateErrors

# The moves that are taken from a state at step k, each with the total of the steps after it.
Onward: TypeAlias = Callable[[int, Hashable], Iterable[tuple[SomeMove, Number]]]

SEARCH = 5_000_000  # the units of work that the search among tied plans gets
MOVE_COST = 1000


def plans_size(model: Formulation, moves: Sequence[SomeMove]) -> Fraction:
    """A plan's total with every gain taken as positive."""
    size = magnitude(model.family.worth(moves[-1].next_state))
    for made in reversed(moves):
        size = join(model.process)(magnitude(made.gain), size)
    return Fraction(size)


def plans_rounding(model: Formulation, doubles: Arithmetic, moves: Sequence[SomeMove]) -> Number:
    """The most by which doubles may miss the total of this plan."""
    later, rest = {}, model.family.worth(moves[-1].next_state)
    for made in reversed(moves):
        later[made.step] = made, rest
        rest = join(model.process)(made.gain, rest)
    k, start = moves[0].step, moves[0].state
    errors = reading_errors(model, doubles, start)
    return _rounding(model, doubles, k, start, errors, lambda step, _: [later[step]])


def optimum_size(model: Formulation, k: int, state: Hashable) -> Fraction:
    """The size of Z*(k, state), which must have a value: that of the first optimal plan."""
    if k > model.process.steps:
        return abs(Fraction(model.family.worth(state)))
    if model.method == "interpolated":
        return _estimates_size(model, k, numbers(state)[0])
    moves = []
    for step in range(k, model.process.steps + 1):
        made, _ = next(_optimal_moves(model, step, state))
        moves.append(made)
        state = made.next_state
    return plans_size(model, moves)


def optimum_rounding(
    model: Formulation, doubles: Arithmetic, k: int, state: Hashable, errors: StateErrors
) -> Number:
    """The most by which doubles may miss Z*(k, state), from a state with these errors.

    A solver may have added up any optimal plan. If those are too many, only the first is followed.
    """

    def every_move(step: int, at: Hashable) -> Iterator[tuple[SomeMove, Number]]:
        for found in _optimal_moves(model, step, at):
            model.meter.spend(MOVE_COST)
            yield found

    def first_move(step: int, at: Hashable) -> Iterator[tuple[SomeMove, Number]]:
        return islice(_optimal_moves(model, step, at), 1)

    if model.method == "interpolated" and k <= model.process.steps:
        return _estimates_rounding(model, doubles, k, numbers(state)[0])
    with suppress(LimitError), model.meter.at_most(SEARCH):
        return _rounding(model, doubles, k, state, errors, every_move)
    return _rounding(model, doubles, k, state, errors, first_move)


def _optimal_moves(
    model: Formulation, k: int, state: Hashable
) -> Iterator[tuple[SomeMove, Number]]:
    for u in model.value_function.optimal_controls(k, state):
        made = move(model.process, k, state, u)
        yield made, model.value_function.z(k + 1)(made.next_state) or 0


@frozen
class _Arrival:
    """What the steps so far have done on the way to a state."""

    in_state: StateErrors
    in_total: Number = 0
    weight: Number = 1  # with which an error of the later steps enters the total

    def worse(self, other: "_Arrival") -> "_Arrival":
        """A bound on both of two ways to one state."""
        in_state = self.in_state.worse(other.in_state)
        return _Arrival(
            in_state, max(self.in_total, other.in_total), max(self.weight, other.weight)
        )


def _rounding(
    model: Formulation,
    doubles: Arithmetic,
    first: int,
    start: Hashable,
    errors: StateErrors,
    onward: Onward,
) -> Number:
    """The largest rounding error among the plans that `onward` allows."""
    arrivals = {start: _Arrival(errors)}
    for k in range(first, model.process.steps + 1):
        later: dict[Hashable, _Arrival] = {}
        for state, arrival in arrivals.items():
            for made, rest in onward(k, state):
                after = _after(model, doubles, arrival, made, rest)
                later[made.next_state] = after.worse(later.get(made.next_state, after))
        arrivals = later
    return max(
        way.in_total + way.weight * rounded_ending(model, doubles, state, way.in_state).error
        for state, way in arrivals.items()
    )


def _after(
    model: Formulation, doubles: Arithmetic, before: _Arrival, made: SomeMove, rest: Number
) -> _Arrival:
    """One term of equation 1.5. The error in `rest` is counted at the steps that make it."""
    gain, in_state = rounded_step(model, doubles, made, before.in_state)
    if model.process.combine == "product":
        joined, factor = doubles.times(gain, Rounded(rest)), gain.value + gain.error
    else:
        factor = model.process.discount
        joined = doubles.plus(gain, doubles.times(doubles.number(factor), Rounded(rest)))
    in_total = before.in_total + before.weight * joined.error
    return _Arrival(in_state, in_total, shortened(before.weight * factor))


def _estimates_moves(
    model: Formulation, first: int, start: Fraction
) -> Iterator[tuple[Fraction, SomeMove]]:
    """An interpolated estimate is a weighted sum over moves from nodes. These are its terms."""
    process = model.process
    weights = {start: Fraction(1)}  # of the funds before year k
    for k in range(first, process.steps + 1):
        later: dict[Fraction, Fraction] = defaultdict(Fraction)
        for node, weight in _on_nodes(model, weights).items():
            made = move(process, k, node, next(model.value_function.optimal_controls(k, node)))
            yield weight, made
            later[made.next_state] += weight * process.discount
        weights = later


def _estimates_size(model: Formulation, first: int, start: Fraction) -> Fraction:
    def size_of(made: SomeMove) -> Number:
        return (
            plans_size(model, [made]) if made.step == model.process.steps else magnitude(made.gain)
        )

    return total(weight * size_of(made) for weight, made in _estimates_moves(model, first, start))


def _estimates_rounding(
    model: Formulation, doubles: Arithmetic, first: int, start: Fraction
) -> Number:
    """The error in the funds after a year moves the place at which the next table is read."""

    def error_of(made: SomeMove) -> Number:
        gain, errors = rounded_step(
            model, doubles, made, reading_errors(model, doubles, made.state)
        )
        if made.step == model.process.steps:
            return gain.error + rounded_ending(model, doubles, made.next_state, errors).error
        assert model.grid
        nodes = neighbours(model.grid, numbers(made.next_state)[0])
        left, right = (model.value_function.z(made.step + 1)(node) or 0 for node in nodes)
        return gain.error + errors.bounds[0] * magnitude(right - left) / model.grid

    return total(weight * error_of(made) for weight, made in _estimates_moves(model, first, start))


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
