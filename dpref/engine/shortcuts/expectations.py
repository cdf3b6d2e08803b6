"""`general` with a policy and a last step: equation 3.3 on the batches of `columns`.

The values of the next step, the gains and the probabilities are each put over one denominator, so
that an expectation is a sum of whole numbers.
"""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import accumulate
from math import lcm
from operator import mul

from dpref.engine.general.batches import Batch, evaluated
from dpref.engine.general.moves import (
    CHOICE,
    NEXT,
    ORIGIN,
    SITUATION_BYTES,
    WEIGHT,
    GeneralMoves,
    Parts,
    where_sure,
)
from dpref.engine.general.reachable import Layer, layers, moves_again
from dpref.engine.general.solution import Optimum
from dpref.engine.markov.solution import Stage, first_actions
from dpref.engine.meter import Meter
from dpref.engine.shortcuts.columns import KEPT_CELLS, StepValues, backward, moves_of, runs
from dpref.engine.whole_numbers import over_one_denominator
from dpref.exact import Number, total
from dpref.models import stochastic
from dpref.models.general import General
from dpref.models.stochastic import OBSERVE, Action, Situation

TIE_BYTES = 40
SPARE_BITS = 200  # by which a common denominator may pass twice the length of any one


def by_columns(problem: General, meter: Meter) -> Optimum:
    """Z* and the optimal controls of every situation that the start may lead to."""
    moves = moves_of(problem, meter)
    f = moves.formulas
    values: dict[Situation, Fraction] = {}
    actions: dict[Situation, tuple[Action, ...]] = {}

    def at_the_end(state: Parts) -> Number | None:
        if not f.end(state):
            return None
        return f.final(state) if f.final else 0

    def equation(k: int, layer: Layer, later: StepValues) -> StepValues:
        best = _best_controls(moves, k, layer, later)
        width = len(problem.start)
        for origin, (z, controls) in best.items():
            situation = Situation(k, origin[:width], origin[width:])
            values[situation], actions[situation] = z, tuple(controls)
        table = {state: at_the_end(state) if f.stop(state) else None for state in layer.states}
        if not problem.observed:
            return table | {state: z for state, (z, _) in best.items()}
        for state, law in moves.observations(k, layer.states):
            if all(state + drawn in best for _, drawn in law):
                table[state] = total(p * best[state + drawn][0] for p, drawn in law)
                actions[Situation(k, state, None)] = (OBSERVE,)
        return table

    tables = backward(meter, layers(moves, KEPT_CELLS), at_the_end, equation)
    meter.hold(SITUATION_BYTES * sum(map(len, tables.values())))
    dead_ends = set()
    for k, table in tables.items():
        for state, z in table.items():
            if z is None:
                dead_ends.add(stochastic.arrival(problem, k, state))
            else:
                values[stochastic.arrival(problem, k, state)] = Fraction(z)
    values[stochastic.DISCOUNTED] = Fraction(0)
    return Optimum(Stage(values, actions, first_actions(actions)), dead_ends)


def _best_controls(
    moves: GeneralMoves, k: int, layer: Layer, later: StepValues
) -> dict[Parts, tuple[Fraction, list[Action]]]:
    """Z* and the controls that attain it, for each origin that has an admissible control."""
    problem = moves.problem
    better = max if problem.goal == "max" else min
    leading_on = {state: problem.discount * z for state, z in later.items() if z is not None}
    numerators, unit = _over_one_denominator(list(leading_on.values()))
    rests = dict(zip(leading_on, numerators, strict=True))
    found: dict[Parts, tuple[Fraction, list[Action]]] = {}
    for batch in moves_again(moves, k, layer):
        choices, totals = _expectations(moves, batch, rests, unit)
        controls = moves.controls(choices)
        counts = Counter(choices.columns[ORIGIN])
        for origin, own in zip(counts, map(list, runs(totals, counts.values())), strict=True):
            best = better(own)
            tied = [u for q, u in zip(own, controls, strict=False) if q == best]
            z = Fraction(best, unit)
            moves.meter.hold(TIE_BYTES * len(tied) + SITUATION_BYTES * bool(problem.observed))
            if origin in found and found[origin][0] == z:  # from an earlier batch
                found[origin][1].extend(tied)
            elif origin not in found or better(z, found[origin][0]) == z:
                found[origin] = z, tied
    return found


def _expectations(
    moves: GeneralMoves, batch: Batch, rests: dict[Parts, Number], unit: int
) -> tuple[Batch, Sequence[Number]]:
    """A row for each admissible control, and its Q times the unit of the `rests`."""
    batch = where_sure(batch, list(map(rests.__contains__, batch.columns[NEXT])))
    gains, gain_unit = _over_one_denominator(evaluated(moves.rules.gain, batch))
    later = map(rests.__getitem__, batch.columns[NEXT])
    if not moves.rules.random:
        pairs = zip(gains, later, strict=True)
        return batch, [Fraction(gain * unit + rest * gain_unit, gain_unit) for gain, rest in pairs]
    weights, counts = batch.columns[WEIGHT], list(Counter(batch.columns[CHOICE]).values())

    def sums(terms: Iterable[Number]) -> Iterator[Number]:
        return map(sum, runs(terms, counts))

    gain_sums, rest_sums = sums(map(mul, weights, gains)), sums(map(mul, weights, later))
    totals = [
        Fraction(gain * unit + rest * gain_unit, weight * gain_unit)
        for gain, rest, weight in zip(gain_sums, rest_sums, sums(weights), strict=True)
    ]
    return batch.take([end - 1 for end in accumulate(counts)]), totals


def _over_one_denominator(numbers: Sequence[Number]) -> tuple[Sequence[Number], int]:
    """The numerators and their denominator; or the numbers and 1, if that would be much longer."""
    if set(map(type, numbers)) <= {int}:
        return numbers, 1
    denominators = {number.denominator for number in numbers}
    most_bits = 2 * max(denominators).bit_length() + SPARE_BITS
    for common in accumulate(denominators, lcm):
        if common.bit_length() > most_bits:
            return numbers, 1
    return over_one_denominator(numbers)
