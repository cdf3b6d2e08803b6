"""Counting the work and the memory of a solve. A meter can stop a solve, but alters no result."""

from collections.abc import Callable, Iterable, Iterator, Sized
from contextlib import contextmanager
from math import comb

from attrs import evolve

from dpref import limits
from dpref.bellman import Control, Process, State
from dpref.errors import OverLimit
from dpref.exact import Number

AMOUNT = 30  # units of work for an amount that is tried in fractions
SPLIT = 100  # and for each enterprise of a year's split
REPORT_EVERY = 500_000


class Meter:
    def __init__(self, factor: int = 1, progress: Callable[[int], None] | None = None) -> None:
        self.factor, self.progress = factor, progress
        self.most_work, self.most_memory = limits.WORK * factor, limits.MEMORY * factor
        self.restart()

    def restart(self) -> None:
        """Count from nothing: each question has the limits to itself."""
        self.work = self.memory = self._reported = 0

    @contextmanager
    def at_most(self, work: int) -> Iterator[None]:
        """A trial with a smaller allowance, which is counted apart from what surrounds it."""
        usual, self.most_work = self.most_work, min(self.most_work, work)
        self.restart()
        try:
            yield
        finally:
            self.most_work = usual
            self.restart()

    def expect(self, work: int) -> None:
        """Refuse now if this much more work is sure to pass the limit."""
        if self.work + work > self.most_work:
            need = f"over {self.most_work:,} units of work"
            raise _too_large(need, (self.work + work) // self.most_work)

    def spend(self, work: int) -> None:
        """Count work that is being done."""
        self.expect(work)
        self.work += work
        if self.progress and self.work - self._reported >= REPORT_EVERY:
            self._reported = self.work
            self.progress(self.work)

    def hold(self, size: int) -> None:
        """Count bytes that stay in use until the solve is dropped."""
        self.memory += size
        if self.memory > self.most_memory:
            need = f"over {self.most_memory // 10**6:,} MB for its states"
            raise _too_large(need, self.memory // self.most_memory)

    def keep(self, value: object) -> None:
        """Count a state or a value that goes into a memo. Long numbers cost work as well."""
        length = limits.bits(value)
        self.hold(40 + _footprint(value) + length // 7)
        if length > 1000:
            limits.check_length(length // len(value) if isinstance(value, tuple) else length)
            self.spend(length // 20)


def fraction_work(number: Number) -> int:
    """Of a product and a sum with such a fraction. Reducing a long one takes quadratic time."""
    length = limits.bits(number)
    return 100 + length // 8 + (length // 500) ** 2


def _too_large(need: str, factor: int) -> OverLimit:
    return OverLimit(f"the problem is too large: it needs {need}", factor)


def _footprint(value: object) -> int:
    """The bytes that a state or a value takes, apart from its digits."""
    if isinstance(value, tuple):
        return 48 + sum(8 + _footprint(part) for part in value)
    return 32 if type(value) is int else 128


def metered(
    process: Process[State, Control],
    meter: Meter,
    cost: int,
    search: Callable[[int, State], int] | None = None,
) -> Process[State, Control]:
    """The same process, in which each control costs `cost`, and finding them costs `search`."""

    def one_by_one(controls: Iterable[Control]) -> Iterator[Control]:
        for u in controls:
            meter.spend(cost)
            yield u

    def controls(k: int, state: State) -> Iterable[Control]:
        if search:
            meter.spend(search(k, state))
        found = process.controls(k, state)
        if isinstance(found, Sized):
            meter.spend(cost * len(found) + 20)
            return found
        return one_by_one(found)

    return evolve(process, controls=controls)


def count_splits(size: int, idle: bool, steps: int, odd: Number, exactly: bool = False) -> int:
    """In how many ways `size` enterprises split so many steps and an odd remainder, if no table
    cuts any off. Far past any limit it is only a lower bound, unless it is wanted `exactly`."""
    if steps < 0 or not size:
        return int(steps >= 0 and idle)
    if min(steps, size) > 40 and not exactly:
        steps, size = min(steps, 10**12), min(size, 40)
    using_all = comb(steps + size - 1, size - 1) * (size if odd else 1)
    return using_all + idle * comb(steps + size - (not odd), size)
