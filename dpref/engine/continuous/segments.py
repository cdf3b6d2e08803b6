"""Piecewise linear functions as closed segments, and their upper or lower envelope.

A curve is a sorted tuple of segments that meet only at their ends. It may have gaps, jumps and
single points. Where segments meet, the curve takes the best of their values.
"""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import pairwise, takewhile
from typing import TypeAlias

from attrs import frozen

from dpref.bellman import best_of
from dpref.exact import Number
from dpref.fields import Goal


@frozen(order=True)
class Segment:
    """slope·t + offset, for t from `start` to `stop`, both included."""

    start: Fraction
    stop: Fraction
    slope: Fraction
    offset: Fraction

    def at(self, t: Fraction) -> Fraction:
        return self.slope * t + self.offset

    def times(self, factor: Fraction) -> "Segment":
        return Segment(self.start, self.stop, factor * self.slope, factor * self.offset)

    def cut(self, start: Fraction, stop: Fraction) -> "Segment":
        return Segment(start, stop, self.slope, self.offset)


Curve: TypeAlias = tuple[Segment, ...]


def touching(curve: Curve, start: Fraction, stop: Fraction) -> Iterator[Segment]:
    """The segments that share a point with the interval from start to stop."""
    first = bisect_left(curve, start, key=lambda segment: segment.stop)
    return takewhile(lambda s: s.start <= stop, (curve[i] for i in range(first, len(curve))))


def value_at(goal: Goal, curve: Curve, t: Fraction) -> Number | None:
    """The curve's value at t, or None in a gap."""
    return best_of(goal, (segment.at(t) for segment in touching(curve, t, t)))


def envelope(goal: Goal, segments: Sequence[Segment]) -> Curve:
    """The curve that is everywhere the best of these segments: halve, then merge."""
    if len(segments) <= 1:
        return tuple(segments)
    half = len(segments) // 2
    return _merged(goal, envelope(goal, segments[:half]), envelope(goal, segments[half:]))


def _merged(goal: Goal, one: Curve, other: Curve) -> Curve:
    """The better of two curves everywhere. Neighbours on one line are joined."""
    cuts = sorted({t for s in one + other for t in (s.start, s.stop)})
    spans: list[Segment] = []
    for start, stop in pairwise(cuts):
        middle = (start + stop) / 2
        lines = [*touching(one, middle, middle), *touching(other, middle, middle)]
        for piece in _best_between(goal, lines, start, stop):
            if spans and spans[-1] == piece.cut(spans[-1].start, piece.start):
                piece = piece.cut(spans.pop().start, piece.stop)
            spans.append(piece)
    return _with_points(goal, tuple(spans), [s for s in one + other if s.start == s.stop])


def _best_between(
    goal: Goal, lines: list[Segment], start: Fraction, stop: Fraction
) -> Iterator[Segment]:
    """The best of at most two lines that span the interval; they cross at most once."""
    if not lines:
        return
    cuts = [start, stop]
    if len(lines) == 2 and lines[0].slope != lines[1].slope:
        crossing = (lines[1].offset - lines[0].offset) / (lines[0].slope - lines[1].slope)
        if start < crossing < stop:
            cuts = [start, crossing, stop]
    for left, right in pairwise(cuts):
        values = [line.at((left + right) / 2) for line in lines]
        best = max(values) if goal == "max" else min(values)
        yield lines[values.index(best)].cut(left, right)


def _with_points(goal: Goal, spans: Curve, points: list[Segment]) -> Curve:
    """Add the single points that beat the spans, cutting a span in two where one lies inside."""
    kept: dict[Fraction, Fraction] = {}
    for point in points:
        t, value = point.start, point.at(point.start)
        rival = kept[t] if t in kept else value_at(goal, spans, t)
        if rival is None or best_of(goal, (value, rival)) != rival:
            kept[t] = value
    pieces = [Segment(t, t, Fraction(0), value) for t, value in kept.items()]
    places = sorted(kept)
    for span in spans:
        inside = places[bisect_right(places, span.start) : bisect_left(places, span.stop)]
        pieces += [span.cut(a, b) for a, b in pairwise([span.start, *inside, span.stop])]
    return tuple(sorted(pieces))
