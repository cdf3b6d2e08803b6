"""A summed allocation, searched only among the amounts that can be in an optimal plan.

Take any Lagrange multiplier λ on a step of funds. An amount x then makes the profit f_k(x) − λx,
and its *reduced cost* is what that lacks of the enterprise's best profit. A plan that spends B has
the total

    λB + (the sum of the best profits) − (the sum of its reduced costs),

so the optimal plans are those of the least reduced cost. Funds left unspent count as one more
enterprise, with no income. Given a gap, the search keeps only the amounts and the partial plans
whose reduced cost is within it. If it finds a plan at all, it has kept every optimal one; if not,
the gap doubles. The multiplier decides only how soon that ends, and the best one is the slope at
which the concave envelopes of the incomes use up the budget.
"""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import accumulate, groupby
from operator import add, sub
from typing import TypeAlias

from dpref.bellman import Process
from dpref.engine import plans
from dpref.engine.meter import Meter, metered
from dpref.engine.shortcuts.sums import Sums, plain_work, running_sums
from dpref.fields import Goal, Spend

Amounts: TypeAlias = dict[int, int]  # from a number of steps to an income or a reduced cost
Least: TypeAlias = Callable[[int], int | None]  # from the funds to the least reduced cost, if kept

STATE_BYTES = 100  # of a kept state


class Pruned:
    """The least reduced cost from each kept state to the end, and the plans that attain it."""

    def __init__(self, kept: list[Amounts], least: list[Least], budget: int, meter: Meter):
        process = Process[int, int](
            steps=len(kept),
            starts=(budget,),
            controls=lambda k, funds: kept[k - 1],
            next_state=lambda k, funds, x: funds - x,
            gain=lambda k, funds, x: kept[k - 1][x],
            goal="min",
        )
        self._process = metered(process, meter, 1)
        self._kept, self._least, self._budget, self._meter = kept, least, budget, meter

    def _z(self, k: int) -> Least:
        return self._least[k - 1]

    def plans(self) -> Iterator[tuple[int, ...]]:
        """The optimal plans in order, with their amounts in steps."""
        return (plan.controls for plan in plans.optimal_plans(self._process, self._z))

    def count(self) -> int:
        """How many plans are optimal."""
        meter, budget = self._meter, self._budget
        if self._z(1)(budget) == 0 and _mostly_tied(self._kept, budget):
            runs = [list(_runs(amounts)) for amounts in self._kept]
            by_runs = sum(map(len, runs)) * (1 + budget // 4)
            enough = min(by_runs, meter.most_work)
            if plain_work(self._kept, budget, enough, meter) == enough:
                meter.expect(by_runs)
                return self._count_by_runs(runs)
        return plans.count_plans(self._process, self._z)

    def _count_by_runs(self, runs: list[list[tuple[int, int]]]) -> int:
        """The count where no reduced cost is above 0, so that any amounts that add up will do.

        A run of consecutive amounts adds up a window of the later ways, by two prefix sums.
        """
        budget, may_end = self._budget, self._least[-1]
        ways = [0 if may_end(funds) is None else 1 for funds in range(budget + 1)]
        for own in reversed(runs):
            sums, ways = [0, *accumulate(ways)], [0] * (budget + 1)
            digits = budget * sums[-1].bit_length() // 8
            self._meter.expect(0, 3 * digits)
            for first, last in own:
                self._meter.spend(budget // 4 + digits // 500)
                window = map(sub, sums[1:], [0] * (last - first) + sums)
                ways[first:] = map(add, ways[first:], window)
        return ways[budget]


def pruned(
    table: Sequence[Amounts], budget: int, goal: Goal, spend: Spend, meter: Meter
) -> Pruned | None:
    """The optimal plans, or None if there is no plan. The search ends only when it finds one or
    the meter stops it, so it is for `meter.attempt`.

    >>> list(pruned([{0: 0, 1: 5, 2: 9}, {0: 0, 1: 6, 2: 7}], 2, "max", "all", Meter()).plans())
    [(1, 1)]
    """
    rows = [_up_to(budget, row) for row in table]
    if not all(rows) or sum(map(min, rows)) > budget:
        return None
    if goal == "min":
        rows = [{x: -income for x, income in row.items()} for row in rows]
    most = sum(map(max, rows))
    if budget > most and spend == "all":
        return None
    budget = min(budget, most)  # any more lies idle in every plan
    return _widening(rows, budget, budget if spend == "at-most" else 0, meter)


def _widening(rows: list[Amounts], budget: int, idle: int, meter: Meter) -> Pruned:
    """The optimal plans, by searches with ever wider gaps. Up to `idle` steps may be unspent."""
    rise, run = _multiplier([*rows, {0: 0, idle: 0}], budget)
    profits = [[run * income - rise * x for x, income in row.items()] for row in rows]
    held = meter.memory
    gap, reach = 0, -1
    near: list[Amounts] = []
    while True:
        if gap > reach:  # one pass over all the amounts serves several gaps
            reach = 256 * max(gap, run)
            near = list(map(partial(_within, reach), rows, profits))
        kept = [{x: cost for x, cost in row.items() if cost <= gap} for row in near]
        unspent = min(idle, gap // rise) if rise > 0 else idle
        if gap == 0 and _mostly_tied(kept, budget):
            least = _exact_fits(kept, unspent, budget, meter)
        else:
            end = {funds: rise * funds for funds in range(unspent + 1)}
            least = _search(kept, end, budget, gap, meter)
        if least[0](budget) is not None:
            return Pruned(kept, least, budget, meter)
        del least
        meter.memory = held
        meter.spend(sum(map(len, near)) // 8 + 4 * len(rows))
        gap = max(2 * gap, run)


def _within(gap: int, row: Amounts, profits: list[int]) -> Amounts:
    """The reduced cost of each amount for which that is within the gap."""
    best = max(profits)
    least = best - gap
    return {x: best - profit for x, profit in zip(row, profits, strict=True) if profit >= least}


def _up_to(budget: int, row: Amounts) -> Amounts:
    if max(row, default=0) <= budget:
        return row
    return {x: income for x, income in row.items() if x <= budget}


def _multiplier(rows: Sequence[Amounts], budget: int) -> tuple[int, int]:
    """λ as a rise over a run: take the envelopes' edges, steepest first, until the budget ends."""
    edges = [edge for row in rows for edge in _edges(row)]
    places = 2 * budget.bit_length()  # enough to order any two slopes
    edges.sort(key=lambda edge: (edge[0] << places) // edge[1], reverse=True)
    left = budget - sum(map(min, rows))
    for rise, run in edges:
        left -= run
        if left <= 0:
            return rise, run
    return 0, 1


def _edges(row: Amounts) -> list[tuple[int, int]]:
    """The rise and the run of each edge of the least concave function above the incomes."""
    points = iter(row.items())
    x1, y1 = next(points)  # the last vertex so far
    rise, run = 1, 0  # of the edge that ends there; the first is upright
    earlier: list[tuple[int, int, int, int]] = []
    for x, y in points:
        while rise * (x - x1) <= (y - y1) * run:
            x1, y1, rise, run = earlier.pop()
        earlier.append((x1, y1, rise, run))
        x1, y1, rise, run = x, y, y - y1, x - x1
    vertices = [*earlier, (x1, y1, rise, run)]
    return [(rise, run) for _, _, rise, run in vertices[1:]]


def _search(kept: list[Amounts], end: Amounts, budget: int, gap: int, meter: Meter) -> list[Least]:
    """Equation 1.5 for the reduced costs within the gap, last step first."""
    least = [end]
    lows = [0, *accumulate(map(min, kept))]
    highs = [0, *accumulate(map(max, kept))]
    for k in reversed(range(len(kept))):
        later, now = least[-1], Amounts()
        # The earlier enterprises must be able to take the rest of the budget.
        low, high = budget - highs[k], budget - lows[k]
        meter.spend(len(kept[k]) * len(later))
        for x, own in kept[k].items():
            for funds, rest in later.items():
                cost = own + rest
                if cost <= now.get(funds + x, gap) and low <= funds + x <= high:
                    now[funds + x] = cost
        meter.hold(len(now) * (STATE_BYTES + gap.bit_length() // 8))
        least.append(now)
    return [row.get for row in reversed(least)]


def _mostly_tied(kept: list[Amounts], budget: int) -> bool:
    """Whether so many amounts tie that it pays to treat all the states of a step at once."""
    return sum(map(len, kept)) > len(kept) * (4 + budget // 200)


def _exact_fits(kept: list[Amounts], unspent: int, budget: int, meter: Meter) -> list[Least]:
    """The search for a gap of 0, in which a state is either kept or not."""

    def reduced_cost(fitting: Sums, funds: int) -> int | None:
        return 0 if funds in fitting else None

    end = Sums(0, (2 << unspent) - 1)
    fits = running_sums(reversed(kept), budget, meter, end)
    return [partial(reduced_cost, fitting) for fitting in reversed(fits)]


def _runs(amounts: Amounts) -> Iterator[tuple[int, int]]:
    """The first and the last of each stretch of consecutive amounts."""
    for _, group in groupby(enumerate(amounts), key=lambda pair: pair[1] - pair[0]):
        stretch = [x for _, x in group]
        yield stretch[0], stretch[-1]
