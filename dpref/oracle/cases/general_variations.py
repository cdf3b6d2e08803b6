"""Variations on a user's own `general` problem."""

from collections.abc import Iterator
from fractions import Fraction
from itertools import pairwise
from math import lcm

from attrs import evolve

from dpref.exact import Number
from dpref.formulas.data import Datum, depth_of, singles
from dpref.models.general import General
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.random_source import RandomSource


def general_variation(gen: Generator, own: General) -> General:
    """The same formulas and shapes, with every list drawn anew."""
    rng = gen.for_cells(sum(len(singles(datum)) for _, datum in (*own.by_step, *own.data)))
    start = dict(own.start)
    if gen.choice(True, False):  # first, so that a failure shrinks towards a small start
        start = {name: _towards_zero(gen.rng, number) for name, number in own.start}
    return evolve(
        own,
        start=start,
        by_step={name: _redrawn(rng, datum, depth_of(datum) > 1) for name, datum in own.by_step},
        data={name: _redrawn(rng, datum, True) for name, datum in own.data},
    )


def _towards_zero(rng: RandomSource, number: Number) -> Fraction:
    sign = 1 if number >= 0 else -1
    return Fraction(sign * rng.randint(0, abs(number.numerator)), number.denominator)


def _redrawn(rng: RandomSource, datum: Datum, is_indexed: bool) -> Datum:
    """A list of the same shape and range. It is as whole, and rises or falls if this one does.

    If formulas look into it by index, a 0 at the index 0 stays: nothing is had for nothing.
    """
    numbers = [single for single in singles(datum) if not isinstance(single, str)]
    if not isinstance(datum, tuple) or not numbers:
        return datum
    unit = Fraction(1, lcm(*(number.denominator for number in numbers)))
    low, high = int(min(numbers) / unit), int(max(numbers) / unit)
    steps = [b - a for row in _innermost(datum) for a, b in pairwise(row)]
    rises = min(steps, default=0) >= 0
    falls = len(steps) > 1 and max(steps) <= 0

    def like(part: tuple[Datum, ...]) -> Datum:
        inner = [entry for entry in part if isinstance(entry, tuple)]
        if inner:
            return tuple(map(like, inner))
        drawn = [rng.randint(low, high) * unit for _ in part]
        if rises or falls:
            drawn.sort(reverse=not rises)
        if is_indexed and part and part[0] == 0 and low == 0:
            drawn[0] = Fraction(0)
        return tuple(drawn)

    return like(datum)


def _innermost(datum: tuple[Datum, ...]) -> Iterator[list[Number]]:
    """The lists that hold the numbers themselves."""
    yield [entry for entry in datum if isinstance(entry, Number)]
    for entry in datum:
        if isinstance(entry, tuple):
            yield from _innermost(entry)
