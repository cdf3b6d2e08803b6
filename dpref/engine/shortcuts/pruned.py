"""A summed allocation, searched only among the amounts that can be in an optimal plan.

Put any price λ on a step of funds. An amount x then makes the profit f_k(x) − λx, and its
*shortfall* is what that lacks of the enterprise's best profit. A plan that spends B totals

    λB + (the sum of the best profits) − (the sum of its shortfalls),

so the optimal plans are those that fall short the least. Funds left unspent count as one more
enterprise, with no income. Given a gap, the search keeps only the amounts and the partial plans
that fall short by no more than that. If it finds a plan at all, it has kept every optimal one;
if not, the gap doubles. The price decides only how soon that ends, and the best one is the slope
at which the concave envelopes of the incomes use up the budget.
"""

from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from operator import add, sub
from typing import TypeAlias

from dpref.bellman import Process
from dpref.engine import plans
from dpref.engine.meter import Meter, metered
from dpref.fields import Goal, Spend

Amounts: TypeAlias = dict[int, int]  # from a number of steps to an income or a shortfall


class Pruned:
    """The least shortfall from each kept state to the end, and the plans that attain it."""

    def __init__(self, kept: list[Amounts], least: list[Amounts], budget: int, meter: Meter):
        process = Process[int, int](
            steps=len(kept),
            starts=(budget,),
            controls=lambda k, funds: kept[k - 1],
            next_state=lambda k, funds, x: funds - x,
            gain=lambda k, funds, x: kept[k - 1][x],
            goal="min",
        )
        self.process, self.z = metered(process, meter, 1), lambda k: least[k - 1].get
        self.kept, self.least, self.budget, self.meter = kept, least, budget, meter

    def plans(self) -> Iterator[tuple[int, ...]]:
        return (plan.controls for plan in plans.optimal_plans(self.process, self.z))

    def count(self) -> int:
        if self.least[0][self.budget] or not _crowded(self.kept, self.budget):
            return plans.count_plans(self.process, self.z)
        # No amount falls short, so any that add up will do. A run of amounts adds a window of ways.
        ways = [int(funds in self.least[-1]) for funds in range(self.budget + 1)]
        for amounts in reversed(self.kept):
            sums, ways = [0, *accumulate(ways)], [0] * (self.budget + 1)
            for first, last in _runs(amounts):
                self.meter.spend(self.budget // 4)
                window = map(sub, sums[1:], [0] * (last - first) + sums)
                ways[first:] = map(add, ways[first:], window)
        return ways[self.budget]


def pruned(
    table: Sequence[Amounts], budget: int, goal: Goal, spend: Spend, meter: Meter
) -> Pruned | None:
    """None if there is no plan, or if so much must be kept that pruning does not pay."""
    rows = [row if max(row, default=0) <= budget else _up_to(budget, row) for row in table]
    if not all(rows) or sum(map(min, rows)) > budget:
        return None
    if goal == "min":
        rows = [{x: -c for x, c in row.items()} for row in rows]
    most, cells = sum(map(max, rows)), sum(map(len, rows))
    if budget > most and spend == "all":
        return None
    budget = min(budget, most)  # any more lies idle in every plan
    idle = budget if spend == "at-most" else 0
    rise, run = _price([*rows, {0: 0, idle: 0}], budget)
    profits = [[run * c - rise * x for x, c in row.items()] for row in rows]
    bests = list(map(max, profits))
    # A search may cost a share of what packing would, and never much memory.
    gap, allowance = 0, min(cells * (2 + budget // 400), meter.most_work // 200)
    reach, near = -1, list[Amounts]()
    while allowance > 0:
        if gap > reach:  # one pass over all the amounts serves several gaps
            reach = 256 * max(gap, run)
            near = [_within(reach, *each) for each in zip(rows, profits, bests, strict=True)]
        kept = [{x: short for x, short in row.items() if short <= gap} for row in near]
        unspent = range(min(idle, gap // rise if rise > 0 else idle) + 1)
        end = {funds: rise * funds for funds in unspent}
        if not gap and _crowded(kept, budget):
            least, work = _exact_fits(kept, end, budget), 0
        else:
            least, work = _search(kept, end, budget, gap, allowance)
        meter.spend(work)
        if budget in least[0]:
            return Pruned(kept, least, budget, meter)
        allowance -= work + sum(map(len, near)) // 8 + 4 * len(rows)
        gap = 2 * gap or run
    return None


def _within(gap: int, row: Amounts, profits: list[int], best: int) -> Amounts:
    least = best - gap
    return {x: best - profit for x, profit in zip(row, profits, strict=True) if profit >= least}


def _up_to(budget: int, row: Amounts) -> Amounts:
    return {x: c for x, c in row.items() if x <= budget}


def _price(rows: Sequence[Amounts], budget: int) -> tuple[int, int]:
    """λ as a rise over a run: take the envelopes' edges, steepest first, until the budget ends."""
    edges = [edge for row in rows for edge in _edges(row)]
    places = 2 * budget.bit_length()  # enough to order any two slopes
    edges.sort(key=lambda edge: (edge[0] << places) // edge[1], reverse=True)
    left = budget - sum(map(min, rows))
    return next((edge for edge in edges if (left := left - edge[1]) <= 0), (0, 1))


def _edges(row: Amounts) -> list[tuple[int, int]]:
    """The rise and the run of each edge of the least concave function above the incomes."""
    points = iter(row.items())
    (x1, y1), found = next(points), list[tuple[int, int, int, int]]()
    rise, run = 1, 0  # of the edge that ends at the last corner; the first is upright
    for x, y in points:
        while rise * (x - x1) <= (y - y1) * run:
            x1, y1, rise, run = found.pop()
        found.append((x1, y1, rise, run))
        x1, y1, rise, run = x, y, y - y1, x - x1
    return [(rise, run) for _, _, rise, run in (*found, (x1, y1, rise, run))][1:]


def _search(
    kept: list[Amounts], end: Amounts, budget: int, gap: int, allowance: int
) -> tuple[list[Amounts], int]:
    """Equation 1.5 for shortfalls within the gap, last step first; and the work that it took."""
    least, work = [end], 0
    lows, highs = ([0, *accumulate(map(bound, kept))] for bound in (min, max))
    for k in reversed(range(len(kept))):
        later, now = least[-1], Amounts()
        # The earlier enterprises must be able to take the rest of the budget.
        low, high = budget - highs[k], budget - lows[k]
        for x, own in kept[k].items():
            if (work := work + len(later)) > allowance:
                return [{}], work
            for funds, rest in later.items():
                if (short := own + rest) <= now.get(funds + x, gap) and low <= funds + x <= high:
                    now[funds + x] = short
        least.append(now)
    return least[::-1], work


def _crowded(kept: list[Amounts], budget: int) -> bool:
    """Whether so many amounts tie that it pays to treat all the states of a step at once."""
    return sum(map(len, kept)) > len(kept) * (4 + budget // 200)


def _exact_fits(kept: list[Amounts], end: Amounts, budget: int) -> list[Amounts]:
    """The same search for a gap of 0, with the states of a step as a set of bits."""
    bits, least = (1 << len(end)) - 1, [end]
    every = dict.fromkeys(range(budget + 1), 0)
    for amounts in reversed(kept):
        later, bits = bits, 0
        for x in amounts:
            bits |= later << x
        bits &= (2 << budget) - 1
        digits = enumerate(reversed(f"{bits:b}"))
        least.append(every if bits.bit_count() > budget else {j: 0 for j, d in digits if d == "1"})
    return least[::-1]


def _runs(amounts: Amounts) -> Iterator[tuple[int, int]]:
    """The first and the last of each stretch of consecutive amounts."""
    for _, group in groupby(enumerate(amounts), key=lambda pair: pair[1] - pair[0]):
        stretch = [x for _, x in group]
        yield stretch[0], stretch[-1]
