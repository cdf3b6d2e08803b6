"""The admissible ways to split a year's funds, as a list of controls and as rules in words."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cache
from heapq import merge
from itertools import accumulate
from math import comb, lcm
from typing import Any, TypeAlias

from dpref.bellman import Process
from dpref.engine.formulation import Rules, coordinates, names
from dpref.engine.plans import walks
from dpref.errors import quoted
from dpref.exact import written
from dpref.functions import domain
from dpref.limits import Meter
from dpref.models.yearly import Yearly, in_year

Split: TypeAlias = tuple[Fraction, ...]  # one amount per enterprise
Bounds: TypeAlias = Sequence[tuple[Fraction, Fraction | None]]

COST = 100  # units of work for each enterprise of a split that is tried


def bounds(problem: Yearly, k: int) -> Bounds:
    """The least and the greatest amount that each enterprise's tables allow in year k."""
    return [domain(in_year(e.income, k), in_year(e.returned, k)) for e in problem.enterprises]


def splits(problem: Yearly, meter: Meter, k: int, funds: Fraction) -> Iterator[Split]:
    """The splits of the discrete method, in lexicographic order.

    Every amount is a multiple of the step, except that one may carry the odd remainder of the
    funds, and then the split uses all of them. The search counts in whole units of 1/`unit`.
    """
    unit = lcm(funds.denominator, problem.step.denominator)
    total, step, idle = int(funds * unit), int(problem.step * unit), problem.spend == "at-most"
    limits = bounds(problem, k)
    lows = [-(-low * unit // 1) for low, _ in limits]
    highs = [total if high is None else min(total, high * unit // 1) for _, high in limits]
    need, room = ([*accumulate(reversed(xs), initial=0)][::-1] for xs in (lows, highs))
    meter.expect(least_work(problem, limits, funds))
    amount = cache(lambda units: Fraction(units, unit))

    def choices(i: int, left: int) -> Iterator[tuple[Fraction, int]]:
        """What enterprise i may get, leaving the later ones neither too little nor too much."""

        def within(low: int, offset: int) -> range:
            low, high = max(low, lows[i - 1]), min(highs[i - 1], left - need[i])
            meter.expect(COST * ((high - low) // step))
            return range(low + (offset - low) % step, high + 1, step)

        odd, forced = left % step, left - room[i]
        may_idle = idle and odd == total % step
        found = within(0 if may_idle else forced, 0)
        for x in merge(found, within(forced, odd)) if odd else found:
            meter.spend(COST * i if i == len(limits) else 10)
            yield amount(x), left - x

    return walks(total, choices, len(limits))


def least_work(problem: Yearly, limits: Bounds, funds: Fraction) -> int:
    """A lower bound on the work of trying these funds' splits; 0 if a table cuts some off."""
    if funds < 0 or any(low or (high is not None and high < funds) for low, high in limits):
        return 0
    steps, odd = divmod(funds, problem.step)
    steps, n = min(steps, 10**12), min(len(problem.enterprises), 40)
    using_all = comb(steps + n - 1, n - 1) * (n if odd else 1)
    leaving_some = comb(steps + n - (not odd), n) if problem.spend == "at-most" else 0
    return COST * len(problem.enterprises) * (using_all + leaving_some)


def clamped(problem: Yearly, k: int, split: Split) -> Split:
    """The nearest amounts inside the tables."""
    pairs = zip(split, bounds(problem, k), strict=True)
    return tuple(max(low, x if high is None else min(x, high)) for x, (low, high) in pairs)


def rules(
    problem: Yearly, process: Process[Any, Split], on_grid: bool, obstacle: Callable[[], str | None]
) -> Rules:
    """The rules for a split; `on_grid` adds those of the discrete method."""
    called = [quoted(name) for name in names(problem.enterprises)]

    def control(k: int, state: Any, split: Split, slack: Fraction) -> str | None:
        funds, total = coordinates(state)[0], sum(split)
        for name, x, (low, high) in zip(called, split, bounds(problem, k), strict=True):
            if x < -slack:
                return f"{name} gets {written(x)}, a negative amount"
            if x < low - slack or (high is not None and x > high + slack):
                span = f"{written(low)} to {written(high or 0)}"
                return f"{name} gets {written(x)}, outside its table, which runs from {span}"
        sums = f"the amounts add up to {written(total)}"
        if total > funds + slack:
            return f"{sums}, but the funds are only {written(funds)}"
        if total < funds - slack and problem.spend == "all":
            return f"{sums}, but all {written(funds)} of the funds must be shared out"
        if on_grid and sum(1 for x in split if x % problem.step) > (total == funds):
            rule = "all amounts but one" if total == funds else "when funds lie idle, all amounts"
            return f"{rule} must be multiples of the step, {written(problem.step)}"
        after = coordinates(process.next_state(k, state, clamped(problem, k, split)))[0]
        return f"the split leaves negative funds, {written(after)}" if after < -slack else None

    def end(state: Any, slack: Fraction) -> str | None:
        if (funds := coordinates(state)[0]) >= problem.keep - slack:
            return None
        return f"{written(funds)} is left at the end, but {written(problem.keep)} must be kept"

    return Rules(control, end, obstacle)


def obstacle(problem: Yearly, reached: Callable[[int], Sequence[Any]]) -> str | None:
    """Why there is no plan, from the states that a finished solve has reached before each year."""
    funds = [problem.budget]
    for k in range(1, problem.years + 1):
        before, funds = funds, [x for s in reached(k + 1) if (x := coordinates(s)[0]) >= 0]
        if not funds:
            span = " to ".join(map(written, sorted({min(before), max(before)})))
            return f"in year {k} the funds ({span}) have no admissible split"
    if max(funds) < problem.keep:
        return f"{written(problem.keep)} must be kept, but at most {written(max(funds))} can be"
    return None
