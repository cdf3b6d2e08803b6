"""The geometry that gives Z* as a whole curve, for piecewise linear functions.

There are two enterprises, I gets x and II gets ξ − x. Take one linear piece of I, one of II and
one segment of Z*(k+1, ·). On the cell of points (ξ, x) where these three apply, income + Z* is
linear, so for each ξ it is best on an edge: where x, ξ − x or the next funds meet a breakpoint.
Along an edge the total is linear in ξ. Z*(k, ·) is the envelope of these segments.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise, product
from typing import TypeAlias

from attrs import frozen

from dpref.engine.continuous.segments import Curve, Segment, envelope, touching
from dpref.engine.memo import Recursion
from dpref.engine.meter import Meter
from dpref.functions import Function, domain, knots, value_of
from dpref.models.yearly import MultiYear, final, in_year

ZERO, ONE = Fraction(0), Fraction(1)
PIECE = 500  # units of work for a piece of an enterprise's functions
CELL = 2000  # and for a cell, with one segment of the next year's Z*
SEGMENT = 500  # bytes
Piece: TypeAlias = tuple[Segment, Segment]  # an enterprise's income, and what it adds to the funds


@frozen
class Form:
    """The linear function a·ξ + b·x + c."""

    a: Fraction
    b: Fraction
    c: Fraction

    def along(self, slope: Fraction, offset: Fraction) -> tuple[Fraction, Fraction]:
        """Its slope and offset in ξ, on the line x = slope·ξ + offset."""
        return self.a + self.b * slope, self.b * offset + self.c


FIRST, SECOND = Form(ZERO, ONE, ZERO), Form(ONE, -ONE, ZERO)


def shared(first: Segment, second: Segment) -> Form:
    """On one cell, g1(x) + g2(ξ − x), for incomes and returns alike."""
    return Form(second.slope, first.slope - second.slope, first.offset + second.offset)


def stretches(top: Fraction, *functions: Function | None) -> list[tuple[Fraction, Fraction]]:
    """The intervals of amounts up to `top` on which these functions are all linear."""
    low, high = domain(*functions)
    high = top if high is None else min(high, top)
    inner = {x for x in knots(*functions) if low < x < high}
    return list(pairwise([low, *sorted(inner), high])) if low <= high else []


def line(g: Callable[[Fraction], Fraction], start: Fraction, stop: Fraction) -> Segment:
    """The segment of a function that is linear from start to stop."""
    slope = (g(stop) - g(start)) / (stop - start) if stop > start else ZERO
    return Segment(start, stop, slope, g(start) - slope * start)


def pieces(problem: MultiYear, k: int, i: int, top: Fraction) -> list[Piece]:
    """The linear pieces of enterprise i in year k, for amounts up to `top`."""
    f, phi = in_year(problem.enterprises[i].income, k), in_year(problem.enterprises[i].returned, k)
    share = in_year(problem.reinvest, k)

    def added(x: Fraction) -> Fraction:
        return value_of(phi, x) + share * value_of(f, x)

    spans = stretches(top, f, phi)
    return [(line(partial(value_of, f), *span), line(added, *span)) for span in spans]


def cells(problem: MultiYear, k: int, top: Fraction) -> list[tuple[Piece, Piece]]:
    """The pairs of pieces, one of each enterprise, that funds of at most `top` can reach."""
    pairs = product(pieces(problem, k, 0, top), pieces(problem, k, 1, top))
    return [(one, two) for one, two in pairs if one[0].start + two[0].start <= top]


def next_range(one: Segment, two: Segment, top: Fraction) -> tuple[Fraction, Fraction]:
    """The least and the most next funds from two pieces, given funds of at most `top`."""
    xs, ys = (one.start, one.stop), (two.start, two.stop)
    points = [*product(xs, ys), *((x, top - x) for x in xs), *((top - y, y) for y in ys)]
    funds = [
        one.at(x) + two.at(y)
        for x, y in points
        if xs[0] <= x <= xs[1] and ys[0] <= y <= ys[1] and x + y <= top
    ]
    return min(funds), max(funds)


def reach(problem: MultiYear, k: int, top: Fraction) -> Fraction:
    """The most that the funds can be after year k, if they are at most `top` before it."""
    return max([ZERO, *(next_range(a[1], b[1], top)[1] for a, b in cells(problem, k, top))])


def edges(one: Piece, two: Piece, later: Segment, top: Fraction) -> Iterator[Segment]:
    """Income + Z*(k+1) as a function of ξ, along each edge of a cell."""
    income, funds = shared(one[0], two[0]), shared(one[1], two[1])
    limits = [(FIRST, one[0]), (SECOND, two[0]), (funds, later)]
    for form, span in limits:
        if not form.b:  # it does not depend on x, so its bounds are no edges
            continue
        for bound in {span.start, span.stop}:
            edge = -form.a / form.b, (bound - form.c) / form.b
            interval = _clipped([(other.along(*edge), within) for other, within in limits], top)
            if interval:
                income_slope, income_offset = income.along(*edge)
                funds_slope, funds_offset = funds.along(*edge)
                slope = income_slope + later.slope * funds_slope
                yield Segment(*interval, slope, income_offset + later.at(funds_offset))


def _clipped(
    limits: list[tuple[tuple[Fraction, Fraction], Segment]], top: Fraction
) -> tuple[Fraction, Fraction] | None:
    """The funds from 0 to `top` at which each linear function stays within its span."""
    start, stop = ZERO, top
    for (slope, offset), span in limits:
        if slope:
            low, high = sorted(((span.start - offset) / slope, (span.stop - offset) / slope))
            start, stop = max(start, low), min(stop, high)
        elif not span.start <= offset <= span.stop:
            return None
    return (start, stop) if start <= stop else None


def optimum_curve(
    problem: MultiYear, meter: Meter, z: Recursion[Fraction, Curve], k: int, top: Fraction
) -> Curve:
    """Z*(k, ·) for all funds from 0 to `top` at once: the envelope of the cells' edges."""
    if k > problem.years:
        return _final_curve(problem, top)
    first, second = (len(pieces(problem, k, i, top)) for i in range(2))
    meter.expect(CELL * first * second // 2)  # the funds reach at least half of the pairs
    meter.spend(PIECE * (first + second))
    later = z(k + 1)(reach(problem, k, top)) or ()
    meetings = []
    for one, two in cells(problem, k, top):
        least, most = next_range(one[1], two[1], top)
        meetings += [(one, two, segment) for segment in touching(later, least, most)]
        meter.expect(CELL * len(meetings))
    segments: set[Segment] = set()
    for one, two, segment in meetings:
        meter.spend(CELL)
        segments.update(edges(one, two, segment.times(problem.discount), top))
        meter.expect(0, SEGMENT * len(segments))
    curve = envelope(problem.goal, sorted(segments))
    meter.hold(SEGMENT * len(curve))
    return curve


def _final_curve(problem: MultiYear, top: Fraction) -> Curve:
    """What the funds left are worth, from those that must be kept up to `top`."""
    spans = [(max(start, problem.keep), stop) for start, stop in stretches(top, problem.final)]
    ends = [line(partial(final, problem), start, stop) for start, stop in spans if start <= stop]
    return envelope(problem.goal, ends)
