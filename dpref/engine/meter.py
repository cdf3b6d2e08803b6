"""Counting the work and the memory of a solve. A meter can stop a solve, but alters no result."""

from collections.abc import Callable, Collection, Iterable, Iterator, Sized
from contextlib import contextmanager
from typing import TypeVar

from attrs import evolve

from dpref import limits
from dpref.bellman import Control, Process, State
from dpref.errors import LimitError, OverLimit
from dpref.exact import Number

T = TypeVar("T")

AMOUNT = 30  # units of work for an amount that is tried in fractions
SPLIT = 100  # and for each enterprise of a year's split
REPORT_EVERY = 500_000  # units of work between two reports of progress
LONG_RUN = 10_000_000  # units of work; a literal run that may take more first looks ahead
ENTRY = 40  # bytes for a place in a memo
GROWTH_SPAN = 1000  # steps, over which it is measured how fast the numbers lengthen
LONG = 1000  # bits, from which a number costs extra work


class Meter:
    """The work and the memory that one question has taken, and what it may take.

    >>> meter = Meter()
    >>> with meter.at_most(100):
    ...     meter.spend(60)
    ...     meter.spend(60)
    Traceback (most recent call last):
    dpref.errors.OverLimit: the problem is too large: it needs over 100 units of work
    """

    def __init__(self, factor: int = 1, progress: Callable[[int], None] | None = None) -> None:
        self.factor, self.progress = factor, progress
        self.most_work, self.most_memory = limits.WORK * factor, limits.MEMORY * factor
        self.restart()

    def restart(self) -> None:
        """Count from nothing: each question has the limits to itself."""
        self.work = self.memory = self._reported = 0

    @contextmanager
    def at_most(self, work: int) -> Iterator[None]:
        """Allow the block only so much work. What it takes counts towards the limits too."""
        usual = self.most_work
        self.most_work = min(usual, self.work + work)
        try:
            yield
        finally:
            self.most_work = usual

    def expect(self, work: int, memory: int = 0) -> None:
        """Refuse now if this much more work, or so many more bytes, would pass a limit."""
        if self.work + work > self.most_work:
            need = f"over {self.most_work:,} units of work"
            raise _too_large(need, (self.work + work) // max(1, self.most_work))
        if self.memory + memory > self.most_memory:
            need = f"over {self.most_memory // 10**6:,} MB for its states"
            raise _too_large(need, (self.memory + memory) // self.most_memory)

    def spend(self, work: int) -> None:
        """Count work that is being done."""
        self.expect(work)
        self.work += work
        if self.progress and self.work - self._reported >= REPORT_EVERY:
            self._reported = self.work
            self.progress(self.work)

    def hold(self, size: int) -> None:
        """Count bytes that stay in use until the solve is dropped."""
        self.expect(0, size)
        self.memory += size

    def keep(self, value: object) -> None:
        """Count a state or a value that goes into a memo. Long numbers cost work as well."""
        size, length = _measured(value)
        self.hold(ENTRY + size + length // 7)
        if length > LONG:
            limits.check_length(length // len(value) if isinstance(value, tuple) else length)
            self.spend(length // 20)


def attempt(meter: Meter, quota: int, way: Callable[[], T]) -> T | None:
    """What `way` gives, or None if it needs more work than the quota, or too much memory.

    If it is stopped with less than the quota left to the whole question, nothing is learnt
    about it, so the refusal stands.

    >>> meter = Meter()
    >>> attempt(meter, 100, lambda: meter.spend(60) or "done")
    'done'
    >>> attempt(meter, 100, lambda: meter.spend(600) or "done") is None
    True
    """
    had_its_chance = meter.work + quota <= meter.most_work
    held = meter.memory
    try:
        with meter.at_most(quota):
            return way()
    except LimitError:
        if not had_its_chance:
            raise
    meter.memory = held
    return None


def expect_growth(
    meter: Meter, values: Collection[object], later: Collection[object], counts: Iterable[int]
) -> None:
    """Refuse a long horizon if its numbers, lengthening as they have, would not fit in memory.

    `values` are those of a step, and `later` those of GROWTH_SPAN steps later. `counts` has the
    number of states of each step that is still to be solved, in turn.
    """
    now, then = (sum(map(limits.bits, each)) // max(1, len(each)) for each in (values, later))
    state_steps = sum(steps * count for steps, count in enumerate(counts, 1))
    try:
        meter.expect(0, (now - then) * state_steps // GROWTH_SPAN // 7)
    except OverLimit as error:
        cause = f"the exact numbers get longer with every step, so {error}"
        raise OverLimit(cause, error.factor) from None


def kept_bytes(value: object) -> int:
    """The least that `Meter.keep` counts for a value of this form, however short its numbers."""
    size, _ = _measured(value)
    return ENTRY + size


def fraction_work(number: Number) -> int:
    """Of a product and a sum with such a fraction. Reducing a long one takes quadratic time."""
    length = limits.bits(number)
    return 100 + length // 8 + (length // 500) ** 2


def _too_large(need: str, factor: int) -> OverLimit:
    return OverLimit(f"the problem is too large: it needs {need}", factor)


def _measured(value: object) -> tuple[int, int]:
    """The bytes that a state or a value takes apart from its digits, and the bits of those."""
    if not isinstance(value, tuple):
        return 32 if type(value) is int else 128, limits.bits(value)
    try:  # the shortcuts' states are whole numbers, and there are very many of them
        return 48 + 40 * len(value), sum(map(int.bit_length, value))
    except TypeError:
        sizes, lengths = zip(*map(_measured, value), strict=True)
        return 48 + 8 * len(value) + sum(sizes), sum(lengths)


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
