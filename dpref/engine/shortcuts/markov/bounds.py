"""Bounds on Z* of a discounted problem, from one Bellman step on any values at all.

If the step T changes every value of Z by between `least` and `most`, then with the discount d

    TZ + least · d / (1 − d)  ≤  Z*  ≤  TZ + most · d / (1 − d).

The step is taken in scaled numbers, and the bounds are widened by all that rounding can have done.
Between steps, sweeps of the best policy bring Z nearer to Z*, so that the next bounds are tighter.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from math import ceil, floor
from operator import sub

from dpref.bellman import Control, State
from dpref.engine.markov.solution import Estimate, Stage, first_actions
from dpref.engine.meter import Meter
from dpref.engine.shortcuts.markov.whole_process import WholeProcess, scaled, scaled_totals, work_of
from dpref.exact import Number

# Bounds are offered once they are within 2^-WIDEST of the smallest gain, then whenever they have
# become STRIDE bits tighter, and last within 2^-TIGHTEST of it.
WIDEST, STRIDE, TIGHTEST = 36, 10, 110
SPARE_BITS = 20  # keep the rounding well below the tightest bounds
STEPS_OF_SWEEPS = 3  # the sweeps between two steps cost as much as this many steps


def tightening(
    whole: WholeProcess[State, Control], near: Mapping[State, Fraction], meter: Meter
) -> Iterator[Estimate[State, Control] | None]:
    """For each Bellman step from the values `near`, an estimate if it is tight enough to offer.

    The steps end with the tightest estimate.
    """
    discount = whole.original.discount
    future = discount / (1 - discount)  # the weight of all the steps after the first
    bits = max(0, whole.unit_bits + TIGHTEST + SPARE_BITS + 2 * ceil(future).bit_length())
    tightest = 1 << (bits - whole.unit_bits - TIGHTEST)
    wanted = tightest << (TIGHTEST - WIDEST)
    z = [scaled(whole.sign * value, bits) for value in _first_values(whole, near, future)]
    while True:
        meter.spend(whole.step_work)
        totals = [scaled_totals(rows, z, bits) for rows in whole.rows]
        stepped = [max(each) for each in totals]
        changes = list(map(sub, stepped, z))
        low = floor(min(changes) * future)
        high = ceil((max(changes) + 1) * future) + 1  # each 1 is for the rounding
        width = high - low
        yield _estimate(whole, bits, totals, low, high) if width <= wanted else None
        if width <= tightest:
            return
        if width <= wanted:
            wanted = max(width >> STRIDE, tightest)
        z = _swept(whole, bits, stepped, totals, meter)


def steps_in(work: int, whole: WholeProcess[State, Control]) -> int:
    """How many steps of `tightening` take about this much work."""
    return 1 + work // ((1 + STEPS_OF_SWEEPS) * whole.step_work)


def _first_values(
    whole: WholeProcess[State, Control], near: Mapping[State, Fraction], future: Fraction
) -> list[Number]:
    """An end has its worth. Other states start from `near`, but within what can be earned."""
    greatest_gain = max(abs(row.gain) // row.denominator + 1 for rows in whole.rows for row in rows)
    most = greatest_gain * (1 + future)
    return [
        max(-most, min(near.get(state, 0), most)) if actions else whole.original.final(state)
        for state, actions in zip(whole.states, whole.actions, strict=True)
    ]


def _swept(
    whole: WholeProcess[State, Control],
    bits: int,
    z: list[int],
    totals: Sequence[list[int]],
    meter: Meter,
) -> list[int]:
    """The values after some more steps, all by the actions whose totals were best."""
    each = zip(whole.rows, totals, z, strict=True)
    taken = [rows[own.index(best)] for rows, own, best in each]
    work = work_of(taken)
    for _ in range(STEPS_OF_SWEEPS * whole.step_work // work):
        meter.spend(work)
        z = scaled_totals(taken, z, bits)
    return z


def _estimate(
    whole: WholeProcess[State, Control], bits: int, totals: Sequence[list[int]], low: int, high: int
) -> Estimate[State, Control]:
    """What follows if every action's true Q exceeds its total by between `low` and `high`."""
    values, possible, undecided = [], [], set()
    for state, rows, own in zip(whole.states, whole.rows, totals, strict=True):
        least, most = max(own) + low, max(own) + high
        if not rows[0].to:  # the process ends here, and the value is known
            values.append(Fraction(rows[0].gain, rows[0].denominator))
        elif least <= 0 <= most:
            values.append(Fraction(0))
        else:
            values.append(Fraction(least, 1 << bits))
        possible.append([a for a, total in enumerate(own) if total + high >= least])
        if len({rows[a] for a in possible[-1]}) > 1:
            undecided.add(state)
    actions = whole.named(possible)
    stage = Stage(whole.by_state(values), actions, first_actions(actions))
    return Estimate((stage,), Fraction(high - low, 1 << bits), frozenset(undecided))
