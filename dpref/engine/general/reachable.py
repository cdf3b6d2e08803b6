"""The states that a `general` problem reaches, step by step.

A state's moves are counted as work as soon as the state is found. So a step that would be too
large is refused while the one before it has hardly begun.
"""

from collections.abc import Iterable, Iterator, Sequence, Set
from contextlib import suppress
from copy import copy
from functools import partial
from itertools import chain, islice
from typing import NamedTuple

from dpref.engine.general.batches import Batch
from dpref.engine.general.moves import CHOICE, NEXT, ORIGIN, WEIGHT, GeneralMoves, Parts, where_sure
from dpref.engine.general.work import hold_numbers
from dpref.engine.meter import Meter
from dpref.errors import InputError
from dpref.formulas.expressions import places_used
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.stochastic import Situation

ENTRY_BYTES = 100  # of a state in the table of one step
STATE_BYTES, PART_BYTES = 100, 12  # of the state itself
RECORD_BYTES = 300  # that a state takes beyond those, in the memo of the equations
FIRST_STEPS = 5000  # of infinitely many, that are looked at before the equations are run


class Layer(NamedTuple):
    """The states before a step, how many moves they have, and those moves if they were kept."""

    states: list[Parts]
    move_count: int
    kept: list[Batch] | None = None


def layers(moves: GeneralMoves, cells: int = 0) -> Iterator[Layer]:
    """A layer for each step, and one after the last. With no last step, each has new states only.

    The moves are kept for as long as they fit in so many cells.
    """
    first = stochastic.start(moves.problem)
    k, seen = first.step, {first.state}
    layer = Layer([first.state], _counted(moves, k, [first.state]))
    steps_are_alike = k is not None and _are_steps_alike(moves)
    while layer.states if k is None else k <= int(moves.problem.steps):
        needed = layer.move_count * (len(moves.problem.start) + len(moves.ranges) + 3)
        following, kept = _following(moves, k, layer.states, seen, keep=needed <= cells)
        if kept is not None:
            cells -= needed
        layer = layer._replace(kept=kept)
        yield layer
        if k is None:
            seen.update(following.states)
        elif steps_are_alike and set(following.states).issuperset(layer.states):
            steps_left = int(moves.problem.steps) - k
            work, size = _cost_of_repeating(moves, layer, max(0, steps_left - 1))
            moves.meter.expect(work, size)  # every later step has these states, if not more
            if len(following.states) == len(layer.states):
                moves.meter.spend(work)
                moves.meter.hold(size)
                yield from [layer] * steps_left
                break
        k, layer = None if k is None else k + 1, following
    yield Layer(layer.states, 0)


def moves_again(moves: GeneralMoves, k: int, layer: Layer) -> Iterable[Batch]:
    """The moves of a layer at step k: those that were kept, or else the same found anew."""
    if layer.kept is None:
        return moves.batches(k, layer.states)
    fixed = general.known(moves.problem, k, ())
    return (batch._replace(fixed=fixed) for batch in layer.kept)


def admissibly_reached(problem: General, dead_ends: Set[Situation]) -> Iterator[Situation]:
    """The situations in which a step may begin, if no control that is taken risks a dead end."""
    moves = GeneralMoves(problem, Meter(10**9), 0)  # the solve has kept to the limits
    new = [stochastic.start(problem)]
    seen = set(new)
    while new and (new[0].step is None or new[0].step <= int(problem.steps)):
        yield from new
        k = new[0].step
        found: set[Parts] = set()
        arrival = partial(stochastic.arrival, problem, None if k is None else k + 1)
        for batch in moves.batches(k, [s.state for s in new]):
            dead = {state for state in set(batch.columns[NEXT]) if arrival(state) in dead_ends}
            safe = where_sure(batch, [state not in dead for state in batch.columns[NEXT]])
            found.update(safe.columns[NEXT])
        new = [s for s in map(arrival, found) if s not in seen]
        seen.update(new)


def look_ahead(problem: General, meter: Meter, move_work: int) -> None:
    """Refuse now if the equations, which take this work for a move, would pass a limit."""
    trial = copy(meter)
    found = layers(GeneralMoves(problem, trial, move_work))
    with suppress(InputError):  # the equations will come to it
        for layer in islice(found, FIRST_STEPS if problem.steps == "infinite" else None):
            trial.hold(RECORD_BYTES * len(layer.states))


def _following(
    moves: GeneralMoves, k: int | None, states: list[Parts], seen: set[Parts], keep: bool
) -> tuple[Layer, list[Batch] | None]:
    """The next layer; and the moves that lead to it, if they are to be kept."""
    found: dict[Parts, Parts] = {}
    count, kept = 0, []
    for batch in moves.batches(k, states):
        known, after = len(found), batch.columns[NEXT]
        if k is None:
            after = [state for state in after if state not in seen]
        after = list(map(found.setdefault, after, after))  # equal states share one tuple
        new = list(islice(reversed(found), len(found) - known))[::-1]
        count += _counted(moves, None if k is None else k + 1, new)
        if keep:
            kept.append(_compact(batch, after, bool(moves.problem.random)))
    return Layer(list(found), count), kept if keep else None


def _counted(moves: GeneralMoves, k: int | None, states: Sequence[Parts]) -> int:
    """How many moves these new states have. The meter counts the states and the moves."""
    problem = moves.problem
    hold_numbers(moves.meter, chain.from_iterable(states))
    moves.meter.hold(len(states) * (ENTRY_BYTES + STATE_BYTES + PART_BYTES * len(problem.start)))
    is_past_the_last = k is not None and k > int(problem.steps)
    return 0 if is_past_the_last else moves.count(k, states)


def _compact(batch: Batch, after: list[Parts], is_random: bool) -> Batch:
    """The same rows, which no longer hold on to those that they were picked from."""
    places = [ORIGIN, CHOICE, *range(len(batch.fixed), batch.width)]
    if is_random:
        places.append(WEIGHT)
    columns = {place: batch.columns[place] for place in places}
    return batch._replace(columns={**columns, NEXT: after})


def _are_steps_alike(moves: GeneralMoves) -> bool:
    """Whether a state leads to the same states at every step."""
    rules = moves.rules
    chances = [p for variable in (*rules.observed, *rules.random) for p in variable.probabilities]
    ranges = [values for _, values in moves.ranges]
    used = places_used(*ranges, *chances, rules.require, *rules.next)
    return all(place >= moves.state_at for place in used)


def _cost_of_repeating(moves: GeneralMoves, layer: Layer, times: int) -> tuple[int, int]:
    """The work and the bytes of so many more steps with the same states."""
    return times * layer.move_count * moves.move_work, times * len(layer.states) * ENTRY_BYTES
