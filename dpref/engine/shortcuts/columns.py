"""`general`, a whole step at a time.

A formula is evaluated for many states and controls at once, by mapping each of its operations over
columns of values. A forward pass lists the moves of each step, and a backward pass takes equation
1.5 over them. If a formula fails on the way, the equations themselves are run instead: they know
whether that move matters, and where it is.
"""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain, compress, islice, repeat
from operator import is_not, not_
from typing import Any, NamedTuple

from dpref import limits
from dpref.bellman import ending, join
from dpref.engine.families.general import GeneralFamily
from dpref.engine.memo import Remembered
from dpref.engine.value_function import ValueFunction
from dpref.exact import Number
from dpref.formulas.expressions import Apply, Choice, Constant, Expression, Slot
from dpref.formulas.operations import how_many
from dpref.models import general
from dpref.models.general import Control, State

Parts = tuple[Number, ...]  # a state as a plain tuple, which is equal to its record

BATCH = 512  # states whose moves are worked out together
MOVE_BYTES, STATE_BYTES = 70, 200
STATES = -1  # the place of a column that no formula uses: the whole state


class Rows(NamedTuple):
    """Many rows of one step. `fixed` is the start of each, and the other places have columns."""

    size: int
    fixed: tuple[Any, ...]
    columns: dict[int, list[Any]]

    def where(self, mask: list[Any]) -> "Rows":
        """The rows that the mask picks. A column is cut down only when it is used."""
        columns = Remembered[int, list[Any]](
            lambda place: list(compress(self.columns[place], mask))
        )
        return Rows(sum(mask), self.fixed, columns)

    def with_each(self, choices: list[Sequence[Any]], place: int) -> "Rows":
        """Each row once for each of its choices, which go in this place."""
        counts = list(map(len, choices))

        def repeated(earlier: int) -> list[Any]:
            return list(chain.from_iterable(map(repeat, self.columns[earlier], counts)))

        columns = Remembered(repeated)
        columns[place] = list(chain.from_iterable(choices))
        return Rows(sum(counts), self.fixed, columns)


def column(expression: Expression, rows: Rows) -> Iterable[Any]:
    """The value of an expression in each row."""
    match expression:
        case Constant(value):
            return repeat(value, rows.size)
        case Slot(place) if place < len(rows.fixed):
            return repeat(rows.fixed[place], rows.size)
        case Slot(place):
            return rows.columns[place]
        case Apply(operation, operands):
            return map(operation, *(column(operand, rows) for operand in operands))
        case Choice(condition, then, otherwise):
            mask = list(column(condition, rows))
            if all(mask):
                return column(then, rows)
            if_false = iter(column(otherwise, rows.where(list(map(not_, mask)))))
            if_true = iter(column(then, rows.where(mask)))
            return map(next, map((if_false, if_true).__getitem__, mask))
    return column(expression.inner, rows)


class Moves(NamedTuple):
    """The admissible moves of a step, in the order of their states."""

    states: list[Parts]
    gains: list[Number]
    next_states: list[Parts]


class ByColumns(ValueFunction[State, Control]):
    """Z* at the states that plans reach. At any other, the equations answer."""

    def __init__(self, family: GeneralFamily) -> None:
        super().__init__(family.process, family.meter)
        self.family, self.rules = family, family.rules
        self._tables: dict[int, dict[Parts, Number | None]] = {}

    def solve(self) -> Number | None:
        try:
            steps, last_states = self._forward()
        except ArithmeticError:
            return super().solve()
        process = self.process
        later = {
            parts: ending(process, State(parts)) if process.accepts(State(parts)) else None
            for parts in last_states
        }
        self._tables[process.steps + 1] = later
        for k in range(process.steps, 0, -1):
            later = self._tables[k] = self._backward(*steps.pop(), later)
        return later[process.starts[0]]

    def z(self, k: int) -> Callable[[State], Number | None]:
        table, by_the_equations = self._tables.get(k, {}), self.memo(k)
        return lambda state: table[state] if state in table else by_the_equations(state)

    def reached(self, k: int) -> Sequence[State]:
        if not self._tables:
            return super().reached(k)
        return list(map(State, self._tables[k]))

    def _forward(self) -> tuple[list[tuple[list[Parts], Moves]], list[Parts]]:
        """The states and the moves of each step, and the states after the last."""
        states: list[Parts] = [tuple(self.process.starts[0])]
        steps = []
        for k in range(1, self.process.steps + 1):
            moves, found = Moves([], [], []), dict[Parts, Parts]()
            for first in range(0, len(states), BATCH):
                rows = self._admissible(k, states[first : first + BATCH])
                known = len(found)
                after = list(zip(*(column(part, rows) for part in self.rules.next), strict=True))
                moves.states.extend(rows.columns[STATES])
                moves.gains.extend(column(self.rules.gain, rows))
                moves.next_states.extend(map(found.setdefault, after, after))  # each state once
                self.meter.hold(MOVE_BYTES * rows.size + STATE_BYTES * (len(found) - known))
            steps.append((states, moves))
            states = list(found)
            self._keep(chain.from_iterable(states))
        return steps, states

    def _admissible(self, k: int, states: list[Parts]) -> Rows:
        """A row for each of these states with each of its admissible controls."""
        fixed = general.known(self.family.problem, k, ())
        columns = dict(enumerate(map(list, zip(*states, strict=True)), len(fixed)))
        rows = Rows(len(states), fixed, {**columns, STATES: states})
        places = enumerate(self.rules.choices, len(fixed) + len(columns))
        for name, (place, expression) in zip(self.family.names, places, strict=True):
            choices = list(column(expression, rows))
            self.family.count_controls(name, _count(choices), 2 + self.family.nodes // 4, k)
            rows = rows.with_each(choices, place)
        mask = list(column(self.rules.require, rows))
        return rows if all(mask) else rows.where(mask)

    def _backward(
        self, states: list[Parts], moves: Moves, later: dict[Parts, Number | None]
    ) -> dict[Parts, Number | None]:
        """Equation 1.5 at all the states of a step."""
        owners: Iterable[Parts] = moves.states
        gains: Iterable[Number] = moves.gains
        rests: list[Any] = list(map(later.__getitem__, moves.next_states))
        leads_on = list(map(is_not, rests, repeat(None)))
        if not all(leads_on):
            owners, gains = compress(owners, leads_on), compress(gains, leads_on)
            rests = list(compress(rests, leads_on))
        totals: Iterator[Number] = map(join(self.process), gains, rests)
        counts = Counter(owners)
        best = max if self.process.goal == "max" else min
        values = list(map(best, map(islice, repeat(totals), counts.values())))
        self._keep(values)
        return dict.fromkeys(states) | dict(zip(counts, values, strict=True))

    def _keep(self, found: Iterable[Number]) -> None:
        """Count the digits of the numbers that a step keeps."""
        lengths = list(map(limits.bits, found))
        limits.check_length(max(lengths, default=0))
        self.meter.hold(sum(lengths) // 7)
        self.meter.spend(sum(lengths) // 20)


def _count(choices: list[Sequence[Any]]) -> int:
    try:
        return sum(map(len, choices))
    except OverflowError:
        return sum(map(how_many, choices))
