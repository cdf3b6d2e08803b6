"""What the amounts of some enterprises can add up to, as the bits of one integer."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property

from attrs import frozen

from dpref.engine.meter import Meter

BITS_PER_UNIT = 8000  # that a unit of work shifts


@frozen(slots=False)
class Sums:
    """A set of whole numbers: bit j says whether it holds `least` + j.

    >>> list(NOTHING.plus([1, 3], 9, Meter()).plus([0, 2, 7], 9, Meter()))
    [1, 3, 5, 8]
    """

    least: int
    bits: int

    def __len__(self) -> int:
        return self.bits.bit_count()

    def __iter__(self) -> Iterator[int]:
        digits = reversed(f"{self.bits:b}")
        return (j for j, digit in enumerate(digits, self.least) if digit == "1")

    def __contains__(self, number: int) -> bool:
        byte, bit = divmod(number - self.least, 8)
        return 0 <= byte < len(self._bytes) and bool(self._bytes[byte] >> bit & 1)

    @cached_property
    def _bytes(self) -> bytes:
        return self.bits.to_bytes(self.size, "little")

    @property
    def size(self) -> int:
        """In bytes."""
        return self.bits.bit_length() // 8 + 1

    def plus(self, amounts: Sequence[int], most: int, meter: Meter) -> "Sums":
        """The sums, up to `most`, of one of these numbers and one of some rising amounts."""
        amounts = amounts[: bisect_right(amounts, most - self.least)]
        if not amounts or not self.bits:
            return Sums(0, 0)
        least = self.least + amounts[0]
        width = min(most - least + 1, self.bits.bit_length() + amounts[-1] - amounts[0])
        if len(self) < len(amounts):  # shift as few times as possible
            bits, shifts = _as_bits(amounts), [j - self.least for j in self]
        else:
            bits, shifts = self.bits, [x - amounts[0] for x in amounts]
        found, every = 0, (1 << width) - 1
        for shift in shifts:
            meter.spend(1 + width // BITS_PER_UNIT)
            found |= (bits << shift) & every
            if found == every:
                break
        return Sums(least, found)


NOTHING = Sums(0, 1)  # what no amounts add up to


def _as_bits(amounts: Sequence[int]) -> int:
    digits = ["0"] * (amounts[-1] - amounts[0] + 1)
    for x in amounts:
        digits[amounts[-1] - x] = "1"
    return int("".join(digits), 2)


def running_sums(
    table: Iterable[Iterable[int]], most: int, meter: Meter, start: Sums = NOTHING
) -> list[Sums]:
    """Before each enterprise and after the last: what the amounts so far can add up to."""
    found = [start]
    for amounts in table:
        found.append(found[-1].plus(list(amounts), most, meter))
        meter.hold(2 * found[-1].size)
    return found


def plain_work(table: Iterable[Iterable[int]], budget: int, enough: int, meter: Meter) -> int:
    """About the work of the plain recursion in whole numbers, or `enough` if that is less."""
    work, spent = 0, NOTHING
    for row in table:
        amounts = list(row)
        work += len(spent) * (20 + bisect_right(amounts, budget - spent.least))
        if work >= enough:
            return enough
        spent = spent.plus(amounts, budget, meter)
    return work
