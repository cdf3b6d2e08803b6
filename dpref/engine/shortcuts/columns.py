"""`general`, a whole step at a time.

A forward pass finds the states of each step, and a backward pass takes Bellman's equation over
their moves, in batches. Only so many moves are kept between the passes, so memory grows with the
states.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice, repeat
from operator import add, eq, mul
from types import NoneType
from typing import Any, TypeAlias, cast

from attrs import evolve

from dpref import limits
from dpref.bellman import ending
from dpref.engine import plans
from dpref.engine.families.general import GeneralFamily
from dpref.engine.general.batches import Batch, evaluated
from dpref.engine.general.moves import NEXT, ORIGIN, GeneralMoves, Parts
from dpref.engine.general.reachable import Layer, layers, moves_again
from dpref.engine.general.work import hold_numbers, node_count
from dpref.engine.meter import GROWTH_SPAN, LONG, Meter, expect_growth, fraction_work
from dpref.engine.plans import Plan
from dpref.engine.value_function import ValueFunction
from dpref.exact import Number, simplest
from dpref.models import general
from dpref.models.general import Control, General, State

StepValues: TypeAlias = Mapping[Parts, Number | None]  # Z* at the states of a step

KEPT_CELLS = 4_000_000  # of moves, at some 15 bytes each
WIDE = 400  # moves in a step


def moves_of(problem: General, meter: Meter) -> GeneralMoves:
    """The moves, at what they cost in batches."""
    return GeneralMoves(problem, meter, 20 + node_count(general.rules(problem)) // 4)


def backward(
    meter: Meter,
    found: Iterable[Layer],
    at_the_end: Callable[[Parts], Number | None],
    equation: Callable[[int, Layer, StepValues], StepValues],
) -> dict[int, StepValues]:
    """Z* at each step. The equation gives it for the layer of step k, from that of step k + 1."""
    *waiting, last = found
    steps = len(waiting)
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


def runs(items: Iterable[Number], lengths: Iterable[int]) -> Iterator[Iterator[Number]]:
    """The items in runs of these lengths. Each run must be used up before the next is taken."""
    return map(islice, repeat(iter(items)), lengths)


class ByColumns(ValueFunction[State, Control]):
    """Z* at the states that plans reach. At any other, the equations answer."""

    def __init__(self, family: GeneralFamily) -> None:
        super().__init__(family.process, family.meter)
        self._discount = simplest(self.process.discount)
        self._moves = moves_of(family.problem, family.meter)

    @cached_property
    def _solved(self) -> tuple[dict[int, StepValues], int]:
        found = list(layers(self._moves, KEPT_CELLS))
        move_count = sum(layer.move_count for layer in found)
        return backward(self.meter, found, self._at_the_end, self._equation), move_count

    @property
    def _tables(self) -> dict[int, StepValues]:
        return self._solved[0]

    @property
    def _reads_in_batches(self) -> bool:
        """Whether the steps have so many moves that batches pay for reading off plans too."""
        _, move_count = self._solved
        return self.process.combine == "sum" and move_count > WIDE * self.process.steps

    def solve(self) -> Number | None:
        return self._tables[1][self.process.starts[0]]

    def z(self, k: int) -> Callable[[State], Number | None]:
        table, by_the_equations = self._tables[k], self.memo(k)
        return lambda state: table[state] if state in table else by_the_equations(state)

    def reached(self, k: int) -> Sequence[State]:
        return list(map(State, self._tables[k]))

    def plans(self) -> Iterator[Plan[State, Control]]:
        if not self._reads_in_batches:
            return super().plans()
        return plans.optimal_plans(evolve(self.process, controls=self._best_controls), self.z)

    def count(self) -> int | None:
        if not self._reads_in_batches:
            return super().count()
        ways = Counter[Parts](s for s, z in self._tables[1].items() if z is not None)
        for k in range(1, self.process.steps + 1):
            before, ways = ways, Counter()
            for batch in self._optimal_moves(k, list(before)):
                for state, after in zip(batch.columns[ORIGIN], batch.columns[NEXT], strict=True):
                    ways[after] += before[state]
        return ways.total()

    def _best_controls(self, k: int, state: State) -> Iterator[Control]:
        for batch in self._optimal_moves(k, [tuple(state)]):
            yield from self._moves.controls(batch)

    def _optimal_moves(self, k: int, states: list[Parts]) -> Iterator[Batch]:
        self._moves.count(k, states)
        best, later, discount = self._tables[k], self._tables[k + 1], self._discount
        for batch in self._moves.batches(k, states):
            rests = map(later.__getitem__, batch.columns[NEXT])
            leading_on, totals = self._totals(batch, [z and discount * z for z in rests])
            optima = map(best.__getitem__, leading_on.columns[ORIGIN])
            yield leading_on.where(list(map(eq, totals, optima)))

    def _at_the_end(self, parts: Parts) -> Number | None:
        state = cast(State, parts)  # which formulas cannot tell from its record
        return ending(self.process, state) if self.process.accepts(state) else None

    def _equation(self, k: int, layer: Layer, later: StepValues) -> StepValues:
        """Equation 1.5 at all the states of a step."""
        best = max if self.process.goal == "max" else min
        if self._discount != 1:
            later = {state: z and self._discount * z for state, z in later.items()}
        values: dict[Parts, Number | None] = dict.fromkeys(layer.states)
        for batch in moves_again(self._moves, k, layer):
            leading_on, every = self._totals(batch, [*map(later.__getitem__, batch.columns[NEXT])])
            counts = Counter(leading_on.columns[ORIGIN])
            found = dict(zip(counts, map(best, runs(every, counts.values())), strict=True))
            for first in islice(found, 1):  # whose moves may have begun in the batch before
                if (so_far := values[first]) is not None:
                    found[first] = best(so_far, found[first])
            values.update(found)
        return values

    def _totals(self, batch: Batch, rests: list[Any]) -> tuple[Batch, Iterable[Number]]:
        """The moves from which the end can be reached, and their totals. Each move has a `rest`:
        the discounted Z* of its next state."""
        if NoneType in map(type, rests):
            batch = batch.where([rest is not None for rest in rests])
            rests = [rest for rest in rests if rest is not None]
        join = add if self.process.combine == "sum" else mul
        return batch, map(join, evaluated(self._moves.rules.gain, batch), rests)
