"""A Markov process in whole numbers, with its states and actions numbered.

The table always maximises: under `min` every gain changes its sign. A state with no actions has one
row all the same, which leads nowhere and gains what the state is worth.

Values are *scaled* where they need not be exact: Z stands as the whole number ⌊Z · 2^bits⌋.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from operator import mul
from typing import Generic, NamedTuple

from attrs import frozen

from dpref.bellman import Control, State
from dpref.engine.meter import Meter
from dpref.engine.whole_numbers import over_one_denominator
from dpref.exact import Number
from dpref.models.markov import MarkovProcess, Outcome


class WholeAction(NamedTuple):
    """An action, for which Q = (gain + Σ weight · Z(to)) / below. The weights hold the discount."""

    to: tuple[int, ...]
    weights: tuple[int, ...]
    gain: int
    below: int


@frozen
class WholeProcess(Generic[State, Control]):
    """For the state `states[i]`, the action `actions[i][a]` has the row `rows[i][a]`."""

    process: MarkovProcess[State, Control]
    sign: int
    states: Sequence[State]
    actions: Sequence[tuple[Control, ...]]
    rows: Sequence[Sequence[WholeAction]]
    step_work: int  # of one scaled Q for every row
    unit_bits: int  # every gain but 0 is over 2^-unit_bits in size

    def numbered(self, policy: Mapping[State, Control]) -> list[int]:
        """A policy, as the number of a row for each state."""
        pairs = zip(self.states, self.actions, strict=True)
        return [actions.index(policy[state]) if actions else 0 for state, actions in pairs]

    def named(self, chosen: Iterable[Iterable[int]]) -> dict[State, tuple[Control, ...]]:
        """The actions of some rows of each state."""
        each = zip(self.states, self.actions, chosen, strict=True)
        return {s: tuple([actions[a] for a in rows]) for s, actions, rows in each if actions}

    def by_state(self, values: Iterable[Fraction]) -> dict[State, Fraction]:
        """The table's values, as values of the process."""
        signed = values if self.sign == 1 else (-value for value in values)
        return dict(zip(self.states, signed, strict=True))


class _Numbering(dict[State, int]):
    """A number for each state. One that is new gets the next, and joins the list."""

    def __init__(self, states: Iterable[State]) -> None:
        self.states = list(dict.fromkeys(states))
        super().__init__((state, i) for i, state in enumerate(self.states))

    def __missing__(self, state: State) -> int:
        self[state] = len(self.states)
        self.states.append(state)
        return self[state]


def tabulated(process: MarkovProcess[State, Control], meter: Meter) -> WholeProcess[State, Control]:
    """The table of all the states that are asked for, and of all that they lead to."""
    sign = 1 if process.goal == "max" else -1
    discount = process.discount.as_integer_ratio()
    numbers = _Numbering((*process.states, process.start))
    actions, rows, step_work = [], [], 0
    for state in numbers.states:  # the list grows meanwhile
        listed = tuple(process.actions(state))
        own = [_row(process.outcomes(state, a), numbers, sign, discount) for a in listed]
        if not own:
            worth = process.final(state)
            own = [WholeAction((), (), sign * worth.numerator, worth.denominator)]
        work = work_of(own)
        meter.spend(8 * work)
        meter.hold(16 * work)
        actions.append(listed)
        rows.append(own)
        step_work += work
    gaining = (row for own in rows for row in own if row.gain)
    unit_bits = max((r.below.bit_length() - r.gain.bit_length() + 1 for r in gaining), default=0)
    return WholeProcess(process, sign, numbers.states, actions, rows, step_work, unit_bits)


def _row(
    outcomes: Iterable[Outcome[State]],
    numbers: Mapping[State, int],
    sign: int,
    discount: tuple[int, int],
) -> WholeAction:
    """Equation 3.1 for one action, over a common denominator."""
    probabilities, destinations, gains = zip(*outcomes, strict=True)
    shares, whole = over_one_denominator(probabilities)
    if gains.count(gains[0]) == len(gains):
        gain, unit = gains[0].as_integer_ratio()
        gain *= whole
    else:
        whole_gains, unit = over_one_denominator(gains)
        gain = sum(map(mul, shares, whole_gains))
    kept, out_of = discount
    factor = kept * unit
    to = tuple([numbers[state] for state in destinations])
    weights = tuple([share * factor for share in shares])
    return WholeAction(to, weights, sign * gain * out_of, whole * unit * out_of)


def work_of(rows: Iterable[WholeAction]) -> int:
    """The units of work of one scaled Q for each row."""
    return sum([20 + len(row.to) * (3 + row.below.bit_length() // 100) for row in rows])


def scaled(value: Number, bits: int) -> int:
    """⌊value · 2^bits⌋."""
    return (value.numerator << bits) // value.denominator


def scaled_totals(rows: Iterable[WholeAction], z: Sequence[int], bits: int) -> list[int]:
    """The scaled Q of each row against scaled values. Rounding takes off less than 1."""
    value = z.__getitem__
    return [
        sum(map(mul, weights, map(value, to)), gain << bits) // below
        for to, weights, gain, below in rows
    ]
