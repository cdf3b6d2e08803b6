"""The splits of the discrete method, found in order and without listing any that is ruled out."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from heapq import merge
from itertools import accumulate
from math import lcm

from dpref.engine.meter import SPLIT, Meter, count_splits
from dpref.engine.plans import walks
from dpref.functions import Span
from dpref.models.yearly import Split


def least_work(step: Fraction, spans: Sequence[Span], idle: bool, funds: Fraction) -> int:
    """A lower bound on the work of trying these funds' splits; 0 if a table cuts some off."""
    if any(low or (high is not None and high < funds) for low, high in spans):
        return 0
    return SPLIT * len(spans) * count_splits(len(spans), idle, *divmod(funds, step))


def whole_splits(
    step: Fraction, spans: Sequence[Span], idle: bool, funds: int, unit: int, meter: Meter
) -> Iterator[tuple[int, ...]]:
    """Funds and amounts count units of 1/`unit`, of which the step must have a whole number."""
    size, h = len(spans), step.numerator * unit // step.denominator
    lows = [-(-low.numerator * unit // low.denominator) for low, _ in spans]
    highs = [
        funds if high is None else min(funds, high.numerator * unit // high.denominator)
        for _, high in spans
    ]
    need, room = ([*accumulate(reversed(xs), initial=0)][::-1] for xs in (lows, highs))

    def choices(i: int, left: int, cost: int) -> Iterator[int]:
        """What enterprise i may get, leaving the later ones neither too little nor too much."""

        def within(low: int, offset: int) -> range:
            low, high = max(low, lows[i - 1]), min(highs[i - 1], left - need[i])
            first = low + (offset - low) % h
            meter.spend(cost * max(0, (high - first) // h + 1))
            return range(first, high + 1, h)

        odd, forced = left % h, left - room[i]
        found = within(0 if idle and odd == funds % h else forced, 0)
        return merge(found, within(forced, odd)) if odd else iter(found)

    # Unless funds may lie idle, the last enterprise has no choice.
    last = size if idle or size == 1 else size - 1
    if lows[-1] > highs[-1]:
        return

    def branches(i: int, left: int) -> Iterator[tuple[int, int]]:
        return ((x, left - x) for x in choices(i, left, 10))

    for head in walks(funds, branches, last - 1) if last > 1 else [()]:
        left = funds - sum(head)
        for x in choices(last, left, SPLIT * size):
            yield (*head, x) if last == size else (*head, x, left - x)


def splits(
    step: Fraction, spans: Sequence[Span], idle: bool, funds: Fraction, meter: Meter
) -> Iterator[Split]:
    """The same in the problem's own numbers."""
    unit = lcm(funds.denominator, step.denominator)
    for split in whole_splits(step, spans, idle, int(funds * unit), unit, meter):
        yield tuple(Fraction(x, unit) for x in split)
