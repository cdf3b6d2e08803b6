"""The moves of `general`, made and counted in batches."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from itertools import chain, compress, islice, repeat
from math import prod
from operator import not_
from typing import Any, TypeAlias

from dpref import limits
from dpref.engine.general import work
from dpref.engine.general.batches import Batch, evaluated, lengths
from dpref.engine.meter import Meter
from dpref.engine.whole_numbers import over_one_denominator
from dpref.errors import InputError
from dpref.exact import Number
from dpref.formulas.distributions import Variable
from dpref.formulas.expressions import Environment, Expression, closure, places_used
from dpref.models import general, stochastic
from dpref.models.general import Control, General

Parts: TypeAlias = tuple[Any, ...]  # a state as a plain tuple, and then anything observed

# The columns that go with a move: the parts that it starts from, its next state, a number that the
# outcomes of one control share, and a whole number in proportion to the outcome's probability.
ORIGIN, NEXT, CHOICE, WEIGHT = -1, -2, -3, -4

MOST_ROWS = 8192  # of a batch
BATCH_BYTES = 50_000_000  # that the states of one batch may take, however long they turn out
SITUATION_BYTES = 500  # of a state with what is observed there, in the solution
OUTCOME_BYTES = 400  # while its control is weighed


class GeneralMoves:
    """The moves of one problem. Each costs `move_work`, and more in fractions or long numbers."""

    def __init__(self, problem: General, meter: Meter, move_work: int) -> None:
        self.problem, self.meter, self.rules = problem, meter, general.rules(problem)
        self.formulas = work.metered_formulas(problem, self.rules, meter)
        self.move_work = move_work
        self.ranges = work.ranges(problem, self.rules)
        self.state_at = 1 + len(problem.by_step)
        self._observed_at = self.state_at + len(problem.start)
        self.control_at = self._observed_at + len(problem.observed)
        self.random_at = self.control_at + len(problem.controls)

    def batches(self, k: int | None, states: Sequence[Parts]) -> Iterator[Batch]:
        """A row for each outcome of each control under which `require` is sure to hold."""
        most = self._most_rows(states)
        for origins in self._origins(k, states, most):
            for controls in self._with_controls(origins, most):
                for batch in self._with_outcomes(controls, most):
                    parts = [evaluated(part, batch) for part in self.rules.next]
                    yield batch.with_columns({NEXT: list(zip(*parts, strict=True))})

    def controls(self, batch: Batch) -> Iterator[Control]:
        """The control of each row."""
        parts = [batch.columns[place] for place in range(self.control_at, self.random_at)]
        return zip(*parts, strict=True) if len(parts) > 1 else iter(parts[0])

    def observations(
        self, k: int | None, states: Sequence[Parts]
    ) -> Iterator[tuple[Parts, Sequence[tuple[Number, Environment]]]]:
        """Each state that does not stop, with what may be observed there."""
        going_on = self._going_on(states)
        for batch in self._as_batches(k, going_on, MOST_ROWS):
            for piece in self._pieces(batch, self.control_at, MOST_ROWS):
                keys, samples = self._distinct(piece, self.rules.observed)
                laws = {key: stochastic.draws(self.formulas.observed, env) for key, env in samples}
                yield from zip(piece.columns[ORIGIN], map(laws.__getitem__, keys), strict=True)

    # Making the batches

    def _going_on(self, states: Sequence[Parts]) -> Sequence[Parts]:
        if self.problem.stop is None:
            return states
        return [state for state in states if not self.formulas.stop(state)]

    def _most_rows(self, states: Sequence[Parts]) -> int:
        """The rows of a batch whose next states fit in BATCH_BYTES. A new part may be as long as
        a number of the input, or twice as long as the present parts."""
        longest = max(map(limits.bits, states[-1]), default=0) if states else 0
        part_bytes = max(limits.INPUT_DIGITS // 2, longest // 4)
        return max(1, min(MOST_ROWS, BATCH_BYTES // (part_bytes * len(self.problem.start))))

    def _origins(self, k: int | None, states: Sequence[Parts], most: int) -> Iterator[Batch]:
        """A row for each situation in which a control is chosen."""
        if not self.problem.observed:
            return self._as_batches(k, self._going_on(states), most)
        observed = (s + drawn for s, law in self.observations(k, states) for _, drawn in law)
        return self._as_batches(k, observed, most)

    def _as_batches(self, k: int | None, origins: Iterable[Parts], most: int) -> Iterator[Batch]:
        fixed, waiting = general.known(self.problem, k, ()), iter(origins)
        while some := list(islice(waiting, most)):
            columns = dict(enumerate(map(list, zip(*some, strict=True)), len(fixed)))
            yield Batch(len(some), len(fixed) + len(columns), fixed, {**columns, ORIGIN: some})

    def _with_controls(self, batch: Batch, most: int) -> Iterator[Batch]:
        if batch.width == self.random_at:
            yield batch.where(evaluated(self.rules.guard, batch))
            return
        for longer in batch.with_each(evaluated(self._values_at(batch.width), batch), most):
            yield from self._with_controls(longer, most)

    def _with_outcomes(self, controls: Batch, most: int) -> Iterator[Batch]:
        """The outcomes of one control stay in one batch."""
        if not self.rules.random:
            yield controls.with_columns({CHOICE: range(controls.size)})
            return
        for piece in self._pieces(controls, self.random_at + len(self.rules.random), most):
            keys, samples = self._distinct(piece, self.rules.random)
            laws = {key: self._outcome_columns(env) for key, env in samples}
            own = [laws[key] for key in keys]
            counts = [len(law[WEIGHT]) for law in own]
            rows = list(chain.from_iterable(map(repeat, range(piece.size), counts)))
            drawn = {i: list(chain.from_iterable([law[i] for law in own])) for i in own[0]}
            batch = piece.take(rows).with_columns({**drawn, CHOICE: rows})
            if self.rules.require is not self.rules.guard:
                batch = where_sure(batch, evaluated(self.rules.require, batch))
            yield batch

    def _outcome_columns(self, env: Environment) -> dict[int, Sequence[Any]]:
        probabilities, drawn = zip(*stochastic.draws(self.formulas.random, env), strict=True)
        weights, _ = over_one_denominator(probabilities)
        return {WEIGHT: weights, **dict(enumerate(zip(*drawn, strict=True), len(env)))}

    def _pieces(self, batch: Batch, width: int, most: int) -> Iterator[Batch]:
        """The batch in parts, each of which has about `most` rows once it is of this width."""
        count = sum(self._counts(batch, width))
        size = max(1, batch.size * most // max(1, count))
        for first in range(0, batch.size, size):
            self.meter.expect(0, OUTCOME_BYTES * (count // batch.size))
            yield batch.take(range(first, min(first + size, batch.size)))

    def _distinct(
        self, batch: Batch, variables: Sequence[Variable]
    ) -> tuple[list[Parts], list[tuple[Parts, Environment]]]:
        """For each row, all that the variables depend on; and an environment for each such key."""
        used = places_used(*(e for v in variables for e in (v.values, *v.probabilities)))
        columns = [batch.columns[i] for i in used if self.state_at <= i < batch.width]
        keys = list(zip(*columns, strict=True)) if columns else [()] * batch.size
        rows = {key: row for row, key in enumerate(keys)}
        return keys, [(key, batch.environment(row)) for key, row in rows.items()]

    # Counting

    def _values_at(self, place: int) -> Expression:
        return self.ranges[place - self._observed_at][1]

    def count(self, k: int | None, states: Sequence[Parts]) -> int:
        """How many moves these states have, before `require`. They are counted as work."""
        keys = [key for key, _ in self.ranges]
        named = keys[0] if len(keys) == 1 else f"{keys[0]} to {keys[-1]}"
        states, times, total = self._going_on(states), 1, 0
        used = places_used(*(values for _, values in self.ranges))
        if used.isdisjoint(range(self.state_at, self._observed_at)):  # one state stands for all
            states, times = states[-1:], len(states)
        for batch in self._as_batches(k, states, MOST_ROWS):
            if self.problem.observed:
                situations = times * sum(self._counts(batch, self.control_at))
                self.meter.expect(0, SITUATION_BYTES * situations)
            each = self.move_work + self._extra_work(batch.environment(batch.size - 1))
            for count in self._counts(batch, self._observed_at + len(self.ranges)):
                work.count_values(self.meter, named, count * times, k, each, 0)
                total += count * times
        return total

    def _counts(self, batch: Batch, width: int) -> Iterator[int]:
        """Numbers that add up to the rows that the batch has, once it has grown to this width.

        Values are listed only as far as the later ranges depend on them. Where a range has no
        value, the count falls short; the solve will say so if that move matters.
        """
        ranges = [self._values_at(place) for place in range(batch.width, width)]
        if all(place < batch.width for place in places_used(*ranges)):
            sizes = [[n or 1 for n in lengths(_or_none(r, batch))] for r in ranges]
            yield sum(map(prod, zip(*sizes, strict=True)))
            return
        values = _or_none(ranges[0], batch)
        key, _ = self.ranges[batch.width - self._observed_at]
        work.count_values(self.meter, key, sum(lengths(values)), batch.fixed[0], 1, 0)
        for longer in batch.with_each(values, MOST_ROWS):
            yield from self._counts(longer, width)

    def _extra_work(self, env: Environment) -> int:
        """As the last move of one state shows it."""
        with suppress(InputError, IndexError):
            for _, values in self.ranges:
                env = (*env, closure(values)(env)[-1])
            return work.extra_work(work.of_a_move(self.rules), env)
        return 0


def _or_none(values: Expression, batch: Batch) -> list[Sequence[Any]]:
    """The values of a range in each row; or none at all, if its formula fails in some."""
    try:
        return evaluated(values, batch)
    except InputError:
        return [()] * batch.size


def where_sure(batch: Batch, mask: Sequence[bool]) -> Batch:
    """The outcomes of those controls for which the mask picks every outcome."""
    if all(mask):
        return batch
    choices = batch.columns[CHOICE]
    risky = set(compress(choices, map(not_, mask)))
    return batch.where([choice not in risky for choice in choices])
