"""Equation 1.5 for a summed allocation, all states of a step at once.

Z*(k, ·) is one Python integer with a lane of equal width for each state: lane s holds the value
when s steps of the budget are gone. Giving x more steps is then a shift by x lanes, and adding an
income to every lane is one addition. The top bit of each lane is kept free for `lanewise_max`.

Lanes cannot be negative, so each enterprise's incomes are counted from its worst one. A state
from which the end can be reached has `bonus` added, which is more than all incomes together; a
lane below `bonus` thus means that there is no plan.
"""

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from itertools import accumulate

from dpref.engine.meter import Meter
from dpref.fields import Goal, Spend

BYTES_PER_UNIT = 200  # of lanes, to which a unit of work adds an amount's income


class Packed:
    """Z*(k, funds) for funds of at most `budget` steps. `work` is what `solve` will take.

    >>> lanes = Packed([{0: 0, 1: 5, 2: 9}, {0: 0, 1: 6, 2: 7}], 2, "max", "all")
    >>> [lanes.solve(Meter())(1)(funds) for funds in range(3)]
    [0, 6, 11]
    """

    def __init__(self, table: Sequence[dict[int, int]], budget: int, goal: Goal, spend: Spend):
        self._sign, self._spend = (1 if goal == "max" else -1), spend
        # Lane 0 has these funds. Any more are too much for all the tables, just as these are.
        self._top = min(budget, 1 + sum(max(row, default=0) for row in table))
        self._rows = [{x: self._sign * c for x, c in r.items() if x <= self._top} for r in table]
        self._worst = [min(row.values(), default=0) for row in self._rows]
        self._worst_from = [*accumulate(reversed(self._worst), initial=0)][::-1]
        best_total = sum(max(row.values(), default=0) for row in self._rows)
        self._bonus = 1 + best_total - self._worst_from[0]
        self._width = (2 * self._bonus).bit_length() + 1
        self._size = self._width * (self._top + 1) // 8 + 1  # in bytes
        self._amount_work = 2 + self._size // BYTES_PER_UNIT
        self.work = self._amount_work * sum(map(len, self._rows))

    def solve(self, meter: Meter) -> Callable[[int], Callable[[int], int | None]]:
        """Equation 1.5, last step first: the lane-wise maximum over the amounts."""
        meter.expect(self.work)
        meter.hold(self._size * (len(self._rows) + 10))
        width = self._width
        ones = _ones(width, self._top + 1)
        guards = ones << (width - 1)
        may_end = ones if self._spend == "at-most" else 1 << (width * self._top)
        best = self._bonus * may_end
        solved = [best.to_bytes(self._size, "little")]
        for row, worst in zip(reversed(self._rows), reversed(self._worst), strict=True):
            later, best = best | guards, 0
            # The largest amounts fill the fewest lanes. They come first, so `best` is never longer.
            for x, income in reversed(row.items()):
                totals = (later >> width * x) + (income - worst) * (ones >> width * x)
                best = lanewise_max(totals, best, guards, width)
            meter.spend(self._amount_work * len(row))
            solved.append(best.to_bytes(self._size, "little"))
        solved.reverse()

        @lru_cache(4)
        def z(k: int) -> Callable[[int], int | None]:
            return cache(lambda funds: self._lane(solved[k - 1], k, funds))

        return z

    def _lane(self, lanes: bytes, k: int, funds: int) -> int | None:
        """Z*(k, funds), read off the lanes of step k."""
        if funds < 0:
            return None
        byte, bit = divmod(self._width * max(0, self._top - funds), 8)
        around = int.from_bytes(lanes[byte : byte + self._width // 8 + 2], "little")
        value = (around >> bit) & ((1 << self._width) - 1)
        if value < self._bonus:
            return None
        return self._sign * (value - self._bonus + self._worst_from[k - 1])


def lanewise_max(a: int, b: int, guards: int, width: int) -> int:
    """The greater of a and b in each lane. `guards` is the top bit of each lane, set in a too.

    In a − b that bit survives just where a ≥ b, and there the bits below it hold a's lead. With
    lanes of 4 bits, each a hexadecimal digit, the greater of (5, 1) and (2, 3) is (5, 3):

    >>> hex(lanewise_max(0x51 | 0x88, 0x23, guards=0x88, width=4))
    '0x53'
    """
    lead = a - b
    ahead = lead & guards
    bits_below = ahead - (ahead >> (width - 1))
    return b + (lead & bits_below)


def _ones(width: int, count: int) -> int:
    """So many lanes that each hold 1."""
    ones, filled = 1, 1
    while filled < count:
        ones |= ones << (width * filled)
        filled *= 2
    return ones >> (width * (filled - count))
