"""The splits of the discrete method in whole units of funds, in no particular order."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain

WholeSpan = tuple[int, int | None]  # the least and the greatest amount; None is no bound


def whole_splits(
    step: int, spans: Sequence[WholeSpan], idle: bool, funds: int
) -> Iterator[tuple[int, ...]]:
    """Each split gives every enterprise's amount and then, if funds may lie idle, what does.

    >>> sorted(whole_splits(50, [(0, None), (0, 80)], idle=False, funds=124))
    [(50, 74), (74, 50), (100, 24), (124, 0)]
    """
    odd = funds % step
    on_grid = [_amounts(step, span, funds, 0) for span in spans]
    ways = []
    if idle:
        ways.append(_adding_up([*on_grid, range(odd, funds + 1, step)], funds))
        on_grid.append(range(0, 1, step))  # if an enterprise takes the remainder, none lies idle
    elif not odd:
        return iter(_adding_up(on_grid, funds))
    if odd:
        for i, span in enumerate(spans):
            allowed = on_grid.copy()
            allowed[i] = _amounts(step, span, funds, odd)
            ways.append(_adding_up(allowed, funds))
    return chain.from_iterable(ways)


def _amounts(step: int, span: WholeSpan, funds: int, odd: int) -> range:
    """The amounts within the span and the funds that are `odd` more than a multiple of the step."""
    low, high = span
    if high is None or high > funds:
        high = funds
    return range(low + (odd - low) % step, high + 1, step)


def _adding_up(allowed: list[range], total: int) -> Iterable[tuple[int, ...]]:
    """Every choice of one amount from each range that adds up to the total."""
    if not all(allowed):
        return ()
    if len(allowed) == 1:
        return [(total,)] if total in allowed[0] else ()
    if len(allowed) == 2:
        first, second = allowed
        firsts = _shares(first, second, total)
        return zip(firsts, range(total - firsts.start, -1, -first.step), strict=False)
    half = len(allowed) // 2
    earlier, later = allowed[:half], allowed[half:]
    return (
        head + tail
        for share in _shares(_together(earlier), _together(later), total)
        for head in _adding_up(earlier, share)
        for tail in _adding_up(later, total - share)
    )


def _shares(first: range, second: range, total: int) -> range:
    """The amounts of the first range that leave, of the total, an amount of the second."""
    least, most = max(first[0], total - second[-1]), min(first[-1], total - second[0])
    return range(least, most + 1, first.step)


def _together(allowed: list[range]) -> range:
    """What amounts from these ranges can add up to."""
    return range(sum(r[0] for r in allowed), sum(r[-1] for r in allowed) + 1, allowed[0].step)
