"""How many splits a year has, found without listing them. Limits use it to refuse early."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from math import ceil, comb

from dpref.exact import Number
from dpref.functions import Span

WIDEST = 8  # where tables cut splits off, the count varies the amounts of so many enterprises


def count_splits(size: int, idle: bool, steps: int, odd: Number, exactly: bool = False) -> int:
    """In how many ways `size` enterprises split so many steps and an odd remainder.

    No table may cut a split off. Far past any limit the count is only a lower bound, unless it
    is wanted `exactly`. Funds of 124 are 2 steps of 50 and a remainder of 24:

    >>> count_splits(2, idle=False, steps=2, odd=24)
    6
    """
    if steps < 0:
        return 0
    if not size:
        return 1 if idle else 0
    if min(steps, size) > 40 and not exactly:
        steps, size = min(steps, 10**12), 40
    on_the_grid = comb(steps + size - 1, size - 1)  # the splits of exactly so many steps
    with_remainder = size * on_the_grid if odd else 0
    if idle:
        return with_remainder + comb(steps + size, size)
    return with_remainder or on_the_grid


def least_splits(step: Fraction, spans: Sequence[Span], idle: bool, steps: int, odd: bool) -> int:
    """A lower bound on the splits of any funds of so many whole steps, within these spans.

    >>> up_to_3 = (Fraction(0), Fraction(3))
    >>> least_splits(Fraction(1), [up_to_3, up_to_3], idle=False, steps=5, odd=False)
    2
    """
    if all(not low and high is None for low, high in spans):
        return count_splits(len(spans), idle, steps, odd)
    lows = [ceil(low / step) for low, _ in spans]
    highs = [steps + 1 if high is None else high // step for _, high in spans]
    widths = [high - low for low, high in zip(lows, highs, strict=True)]
    spare = steps - sum(lows)
    found = 0
    if odd:  # with a step to spare at the top of its span, any enterprise can take the remainder
        found = len(spans) * _least_ways([width - 1 for width in widths], spare)
    if idle:
        return found + _least_ways([*widths, spare], spare)
    return found if odd else _least_ways(widths, spare)


def _least_ways(widths: list[int], total: int) -> int:
    """A lower bound on the ways to share a total so that no part is more than its width."""
    if min(widths) < 0 or not 0 <= total <= sum(widths):
        return 0
    ranked = sorted(widths, reverse=True)
    varied, fixed = ranked[:WIDEST], ranked[WIDEST:]
    share = max(total - sum(fixed), min(total, sum(varied) // 2))
    # By inclusion and exclusion: what the parts that pass their widths take, with its sign.
    signs = Counter({0: 1})
    for width in varied:
        passing = {
            taken + width + 1: sign for taken, sign in signs.items() if taken + width < share
        }
        signs.subtract(passing)
    bars = len(varied) - 1
    return sum(sign * comb(share - taken + bars, bars) for taken, sign in signs.items())
