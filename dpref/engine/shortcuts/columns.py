"""`general`, a whole step at a time.

A forward pass finds the states of each step, and a backward pass takes Bellman's equation over
their moves, in batches. Only so many moves are kept between the passes, so memory grows with the
states.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from itertools import islice
from operator import add, mul
from typing import TypeAlias, cast

from dpref import limits
from dpref.bellman import ending
from dpref.engine.families.general import GeneralFamily
from dpref.engine.general.batches import Batch, evaluated
from dpref.engine.general.moves import NEXT, ORIGIN, GeneralMoves, Parts
from dpref.engine.general.reachable import Layer, layers, moves_again
from dpref.engine.general.work import hold_numbers, node_count
from dpref.engine.meter import GROWTH_SPAN, LONG, Meter, expect_growth, fraction_work
from dpref.engine.value_function import ValueFunction
from dpref.exact import Number, simplest
from dpref.models import general
from dpref.models.general import Control, General, State

StepValues: TypeAlias = Mapping[Parts, Number | None]  # Z* at the states of a step

KEPT_CELLS = 4_000_000  # of moves, at some 15 bytes each


def moves_of(problem: General, meter: Meter) -> GeneralMoves:
    """The moves, at what they cost in batches."""
    return GeneralMoves(problem, meter, 8 + node_count(general.rules(problem)) // 4)


def backward(
    moves: GeneralMoves,
    at_the_end: Callable[[Parts], Number | None],
    equation: Callable[[int, Layer, StepValues], StepValues],
) -> dict[int, StepValues]:
    """Z* at each step. The equation gives it for the layer of step k, from that of step k + 1."""
    *waiting, last = layers(moves, KEPT_CELLS)
    meter, steps = moves.meter, len(waiting)
    for sample in last.states[-1:]:  # long values are counted before they are made
        meter.expect(0, len(last.states) * limits.bits(at_the_end(sample)) // 7)
    tables: dict[int, StepValues] = {steps + 1: {s: at_the_end(s) for s in last.states}}
    hold_numbers(meter, tables[steps + 1].values())
    moves_left = sum(layer.move_count for layer in waiting)
    for k in range(steps, 0, -1):
        layer, later = waiting.pop(), tables[k + 1]
        each = _work_of_a_total(later.values())
        meter.expect(each * moves_left, len(layer.states) * each // 2)
        meter.spend(each * layer.move_count)
        moves_left -= layer.move_count
        tables[k] = equation(k, layer, later)
        hold_numbers(meter, tables[k].values())
        if (steps + 1 - k) % GROWTH_SPAN == 0:
            counts = (len(earlier.states) for earlier in reversed(waiting))
            expect_growth(meter, tables[k].values(), tables[k + GROWTH_SPAN].values(), counts)
    return tables


def _work_of_a_total(values: Iterable[Number | None]) -> int:
    """What the first few values of the next step add to a move's work, unless they are short."""
    longest = max((z for z in islice(values, 10) if z), key=limits.bits, default=0)
    if isinstance(longest, int):
        return longest.bit_length() // LONG * 50
    return fraction_work(longest) // 4


def groups(keys: Iterable[Parts], items: Iterable[Number]) -> Iterator[tuple[Parts, list[Number]]]:
    """Each key with its items. Equal keys must be next to each other."""
    rest = iter(items)
    return ((key, list(islice(rest, count))) for key, count in Counter(keys).items())


class ByColumns(ValueFunction[State, Control]):
    """Z* at the states that plans reach. At any other, the equations answer."""

    def __init__(self, family: GeneralFamily) -> None:
        super().__init__(family.process, family.meter)
        self._moves = moves_of(family.problem, family.meter)
        self._tables: dict[int, StepValues] = {}

    def solve(self) -> Number | None:
        self._tables = backward(self._moves, self._at_the_end, self._equation)
        return self._tables[1][self.process.starts[0]]

    def z(self, k: int) -> Callable[[State], Number | None]:
        table, by_the_equations = self._tables[k], self.memo(k)
        return lambda state: table[state] if state in table else by_the_equations(state)

    def reached(self, k: int) -> Sequence[State]:
        return list(map(State, self._tables[k]))

    def _at_the_end(self, parts: Parts) -> Number | None:
        state = cast(State, parts)  # which formulas cannot tell from its record
        return ending(self.process, state) if self.process.accepts(state) else None

    def _equation(self, k: int, layer: Layer, later: StepValues) -> StepValues:
        """Equation 1.5 at all the states of a step."""
        discount = simplest(self.process.discount)
        best = max if self.process.goal == "max" else min
        if discount != 1:
            later = {state: None if z is None else discount * z for state, z in later.items()}
        values: dict[Parts, Number | None] = dict.fromkeys(layer.states)
        for batch in moves_again(self._moves, k, layer):
            for state, totals in groups(*self._totals(batch, later)):
                so_far = values[state]  # a state's moves may be spread over several batches
                values[state] = best(totals if so_far is None else [so_far, *totals])
        return values

    def _totals(self, batch: Batch, later: StepValues) -> tuple[Sequence[Parts], Iterable[Number]]:
        """The state and the total of each move from which the end can be reached."""
        rests = list(map(later.__getitem__, batch.columns[NEXT]))
        batch = batch.where([rest is not None for rest in rests])
        gains = evaluated(self._moves.rules.gain, batch)
        join = add if self.process.combine == "sum" else mul
        return batch.columns[ORIGIN], map(join, gains, [z for z in rests if z is not None])
