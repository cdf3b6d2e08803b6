"""A Markov process in whole numbers, with its states and actions numbered.

It always maximises: under `min` every gain changes its sign. Each action of a state is a *row*. A
state with no actions has one row all the same, which leads nowhere and gains what it is worth.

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
    """An action with Q = (gain + Σ weight · Z(to)) / denominator. The weights hold the discount."""

    to: tuple[int, ...]
    weights: tuple[int, ...]
    gain: int
    denominator: int


@frozen
class WholeProcess(Generic[State, Control]):
    """For the state `states[i]`, the action `actions[i][a]` has the row `rows[i][a]`."""

    original: MarkovProcess[State, Control]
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
        """Values in the order of the states, with the process's own sign."""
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


def in_whole_numbers(
    process: MarkovProcess[State, Control], meter: Meter
) -> WholeProcess[State, Control]:
    """The process in whole numbers, at the states asked for and all that they lead to."""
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
    smallness = (row.denominator.bit_length() - row.gain.bit_length() + 1 for row in gaining)
    unit_bits = max(smallness, default=0)
    return WholeProcess(process, sign, numbers.states, actions, rows, step_work, unit_bits)


def _row(
    outcomes: Iterable[Outcome[State]],
    numbers: Mapping[State, int],
    sign: int,
    discount: tuple[int, int],
) -> WholeAction:
    """Equation 3.1 for one action, over a common denominator."""
    probabilities, destinations, gains = zip(*outcomes, strict=True)
    shares, share_unit = over_one_denominator(probabilities)
    if gains.count(gains[0]) == len(gains):
        gain, unit = gains[0].as_integer_ratio()
        gain *= share_unit
    else:
        whole_gains, unit = over_one_denominator(gains)
        gain = sum(map(mul, shares, whole_gains))
    discount_numerator, discount_denominator = discount
    factor = discount_numerator * unit
    to = tuple([numbers[state] for state in destinations])
    weights = tuple([share * factor for share in shares])
    denominator = share_unit * unit * discount_denominator
    return WholeAction(to, weights, sign * gain * discount_denominator, denominator)


def work_of(rows: Iterable[WholeAction]) -> int:
    """The units of work of one scaled Q for each row."""
    return sum([20 + len(row.to) * (3 + row.denominator.bit_length() // 100) for row in rows])


def scaled(value: Number, bits: int) -> int:
    """⌊value · 2^bits⌋."""
    return (value.numerator << bits) // value.denominator


def scaled_totals(rows: Iterable[WholeAction], z: Sequence[int], bits: int) -> list[int]:
    """The scaled Q of each row against scaled values. Rounding takes off less than 1."""
    value = z.__getitem__
    return [
        sum(map(mul, weights, map(value, to)), gain << bits) // denominator
        for to, weights, gain, denominator in rows
    ]
