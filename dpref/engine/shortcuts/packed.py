"""Equation 1.5 for a summed allocation, all states of a step at once.

Z*(k, ·) is one Python integer with a lane of equal width for each state: lane s holds the value
when s steps of the budget are gone. Giving x more steps is then a shift by x lanes, and adding an
income to every lane is one addition. The top bit of a lane is a guard. Set it in a and subtract
b: it stays set exactly in the lanes where a ≥ b, which gives a lane-wise maximum.

Lanes cannot be negative, so each enterprise's incomes are counted from its worst one. A state
from which the end can be reached has `bonus` added, which is more than all incomes together; a
lane below `bonus` thus means that there is no plan.
"""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import accumulate

from dpref.bellman import Optimum
from dpref.engine.meter import Meter
from dpref.fields import Goal, Spend


def spendable(table: Iterable[Iterable[int]], budget: int) -> Iterator[int]:
    """Before each enterprise and after the last, the steps that may be gone, as a set of bits."""
    yield (gone := 1)
    for amounts in table:
        before, gone = gone, 0
        for x in amounts:
            gone |= before << x
            if gone.bit_length() > budget:
                gone &= (2 << budget) - 1
                if gone.bit_count() > budget:
                    break
        yield gone


def packed(
    table: Sequence[dict[int, int]], budget: int, goal: Goal, spend: Spend, meter: Meter
) -> Optimum[int] | None:
    """Z*(k, funds) for funds of at most `budget` steps; None if plans reach so few states that
    the memo does better, or if the lanes would not fit in memory."""
    sign, n = (1 if goal == "max" else -1), len(table)
    top = min(budget, 1 + sum(max(row, default=0) for row in table))  # the funds of lane 0
    rows = [{x: sign * c for x, c in row.items() if x <= top} for row in table]
    worst = [min(row.values(), default=0) for row in rows]
    worst_from = [*accumulate(reversed(worst), initial=0)][::-1]
    bonus = 1 + sum(max(row.values(), default=0) for row in rows) - worst_from[0]
    width = (2 * bonus).bit_length() + 1
    size = width * (top + 1) // 8
    held, work = 2 * size * (n + 8), sum(map(len, rows)) * (2 + size // 200)
    states = [gone.bit_count() for gone in spendable(rows, top)]
    by_memo = sum(count * (20 + len(row)) for count, row in zip(states, rows, strict=False))
    if by_memo < work or meter.memory + held > meter.most_memory:
        return None
    meter.hold(held)
    meter.expect(work)
    ones = ((1 << width * (top + 1)) - 1) // ((1 << width) - 1)
    guards = ones << width - 1

    @cache
    def z_row(k: int) -> int:
        """Z*(k, ·) by (1.5), every state at once: the lane-wise maximum over the amounts."""
        if k > n:
            return bonus * ones if spend == "at-most" else bonus << width * top
        later, best = z_row(k + 1) | guards, 0
        # The largest amounts come first: they fill the fewest lanes, so `best` is never the longer.
        for x, income in reversed(rows[k - 1].items()):
            lead = (later >> width * x) + (income - worst[k - 1]) * (ones >> width * x) - best
            ahead = lead & guards
            best += lead & (ahead - (ahead >> width - 1))
        meter.spend(len(rows[k - 1]) * (2 + size // 200))
        return best

    for k in range(n, 0, -1):  # last step first, so that the recursion is never deep
        z_row(k)

    @cache
    def z(k: int) -> Callable[[int], int | None]:
        lanes = z_row(k).to_bytes(size + 1, "little")

        @cache
        def lane(funds: int) -> int | None:
            if funds < 0:
                return None
            # Funds above `top` are more than all the tables can take, and so is `top` itself.
            byte, bit = divmod(width * max(0, top - funds), 8)
            held = int.from_bytes(lanes[byte : byte + width // 8 + 2], "little")
            value = (held >> bit) & ((1 << width) - 1)
            return sign * (value - bonus + worst_from[k - 1]) if value >= bonus else None

        return lane

    return z
