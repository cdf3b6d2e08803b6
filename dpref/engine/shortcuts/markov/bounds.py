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
from typing import Generic

from dpref.bellman import Control, State
from dpref.engine.markov.solution import Estimate, Stage, first_actions
from dpref.engine.meter import Meter
from dpref.engine.shortcuts.markov.whole_process import WholeProcess, scaled, scaled_totals, work_of

# Bounds are offered once they are within 2^-WIDEST of the smallest gain, then whenever they have
# become STRIDE bits tighter, and last within 2^-TIGHTEST of it.
WIDEST, STRIDE, TIGHTEST = 36, 10, 110
SPARE_BITS = 20  # keep the rounding well below the tightest bounds
STEPS_OF_SWEEPS = 3  # the sweeps between two steps cost as much as this many steps


class Bounds(Generic[State, Control]):
    """Values that approach Z* for as long as they are given work to do."""

    def __init__(
        self, table: WholeProcess[State, Control], near: Mapping[State, Fraction], meter: Meter
    ) -> None:
        self._table, self._meter = table, meter
        discount = table.process.discount
        self._future = discount / (1 - discount)  # the weight of all the steps after the first
        extra = SPARE_BITS + 2 * ceil(self._future).bit_length()
        self._bits = max(0, table.unit_bits + TIGHTEST + extra)
        self._tightest = 1 << (self._bits - table.unit_bits - TIGHTEST)
        self._wanted = self._tightest << (TIGHTEST - WIDEST)
        self._z = self._first_values(near)
        self.are_final = False

    def _first_values(self, near: Mapping[State, Fraction]) -> list[int]:
        """An end has its worth. Other states start from `near`, but within what can be earned."""
        table, bits = self._table, self._bits
        greatest_gain = max(abs(row.gain) // row.below + 1 for rows in table.rows for row in rows)
        most = greatest_gain * (1 + self._future)
        values = [
            max(-most, min(near.get(state, 0), most)) if actions else table.process.final(state)
            for state, actions in zip(table.states, table.actions, strict=True)
        ]
        return [scaled(table.sign * value, bits) for value in values]

    def tightened(self, work: int) -> Iterator[Estimate[State, Control]]:
        """The estimates that about this much more work brings."""
        table = self._table
        for _ in range(1 + work // ((1 + STEPS_OF_SWEEPS) * table.step_work)):
            self._meter.spend(table.step_work)
            totals = [scaled_totals(rows, self._z, self._bits) for rows in table.rows]
            stepped = [max(each) for each in totals]
            changes = list(map(sub, stepped, self._z))
            low = floor(min(changes) * self._future)
            high = ceil((max(changes) + 1) * self._future) + 1  # each 1 is for the rounding
            if high - low <= self._wanted:
                self.are_final = high - low <= self._tightest
                self._wanted = max((high - low) >> STRIDE, self._tightest)
                yield self._estimate(totals, low, high)
                if self.are_final:
                    return
            self._z = self._swept(stepped, totals)

    def _swept(self, z: list[int], totals: Sequence[list[int]]) -> list[int]:
        """The values after some more steps, all by the actions whose totals were best."""
        each = zip(self._table.rows, totals, z, strict=True)
        taken = [rows[own.index(best)] for rows, own, best in each]
        work = work_of(taken)
        for _ in range(STEPS_OF_SWEEPS * self._table.step_work // work):
            self._meter.spend(work)
            z = scaled_totals(taken, z, self._bits)
        return z

    def _estimate(
        self, totals: Sequence[list[int]], low: int, high: int
    ) -> Estimate[State, Control]:
        """What follows if every action's true Q exceeds its total by between `low` and `high`."""
        table, width = self._table, high - low
        values, possible, undecided = [], [], set()
        for state, rows, own in zip(table.states, table.rows, totals, strict=True):
            least, most = max(own) + low, max(own) + high
            if not rows[0].to:  # the process ends here, and the value is known
                values.append(Fraction(rows[0].gain, rows[0].below))
            elif least <= 0 <= most:
                values.append(Fraction(0))
            else:
                values.append(Fraction(least, 1 << self._bits))
            possible.append([a for a, total in enumerate(own) if total + high >= least])
            if len({rows[a] for a in possible[-1]}) > 1:
                undecided.add(state)
        actions = table.named(possible)
        stage = Stage(table.by_state(values), actions, first_actions(actions))
        return Estimate((stage,), Fraction(width, 1 << self._bits), frozenset(undecided))
