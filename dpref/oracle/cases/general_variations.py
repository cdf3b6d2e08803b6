"""Variations on a user's own `general` problem."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import cycle, islice, pairwise
from math import lcm

from attrs import evolve

from dpref.exact import Number
from dpref.formulas.data import Datum, depth_of, singles
from dpref.models.general import General
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.ranges import Bounds, has_named_steps, held_names, numbers_of

ENDS_EVERY = 8  # one number in so many is drawn at the least of its range, and one at the greatest


def general_variation(gen: Generator, own: General) -> General:
    """The same formulas with other numbers.

    A name with a range is drawn from that. Any other list is drawn like the problem's own, and the
    start may move towards 0. A name that is held keeps its value.
    """
    ranges = {one.name: one.bounds for one in gen.domain.vary}
    held = held_names(own, gen.domain.sent)
    rng = gen.for_cells(sum(len(singles(datum)) for _, datum in (*own.by_step, *own.data)))
    start = dict(own.start)
    if gen.choice(True, False):
        start = {name: _towards_zero(gen.rng, number) for name, number in own.start}
    steps = own.steps
    if has_named_steps(own) and (bounds := ranges.get("steps")):
        steps = int(numbers_of(_from_range(gen, rng, 1, bounds))[0])

    def chosen(name: str, shape: Datum, usual: Datum) -> Datum:
        """The name's new value. `usual` is always drawn, so that a seed gives the same case."""
        if name not in ranges:
            return shape if name in held else usual
        bounds = ranges[name]
        return _from_range(gen, rng, shape, bounds) if bounds else steps

    by_step = {}
    for name, entries in own.by_step:
        shape = tuple(islice(cycle(entries), int(steps)))  # with such lists, the steps are finite
        by_step[name] = chosen(name, shape, _redrawn(rng, entries, shape, depth_of(entries) > 1))
    data = {name: chosen(name, old, _redrawn(rng, old, old, True)) for name, old in own.data}
    for name, old in own.data:
        if (bounds := ranges.get(name)) and bounds[0] == 0:
            data[name] = _with_its_zeros(data[name], old)
    moved = {name: chosen(name, old, start[name]) for name, old in own.start}
    return evolve(own, steps=steps, start=moved, by_step=by_step, data=data)


def unit_of(numbers: Iterable[Number]) -> Fraction:
    """The largest fraction 1/n of which all the numbers are multiples."""
    return Fraction(1, lcm(*(number.denominator for number in numbers)))


def _from_range(gen: Generator, rng: RandomSource, shape: Datum, bounds: Bounds) -> Datum:
    """A datum of this shape, as whole as that and the bounds are.

    At the first corner all numbers are least, and at the second greatest. At the third the single
    numbers are greatest and the lists small, so that many entries fit into a large budget.
    """
    unit = unit_of([*bounds, *numbers_of(shape)])
    low, high = (int(end / unit) for end in bounds)
    modest = low + (high - low) // 3
    top = modest if gen.tiny or rng.chance(33) else high
    if gen.corner == 1:
        top = low
    if gen.corner == 2 or (gen.corner == 3 and not isinstance(shape, tuple)):
        low = top = high
    elif gen.corner == 3:
        top = modest

    def drawn(part: Datum) -> Datum:
        if isinstance(part, tuple):
            return tuple(map(drawn, part))
        ends = {1: low, 2: top}
        return unit * ends.get(rng.randint(1, ENDS_EVERY), rng.randint(low, top))

    return drawn(shape)


def _with_its_zeros(new: Datum, old: Datum) -> Datum:
    """A list that starts with 0 still does: nothing is had for nothing."""
    if not (isinstance(new, tuple) and isinstance(old, tuple) and old):
        return new
    if isinstance(old[0], tuple):
        return tuple(map(_with_its_zeros, new, old))
    return (0, *new[1:]) if old[0] == 0 else new


def _towards_zero(rng: RandomSource, number: Number) -> Fraction:
    sign = 1 if number >= 0 else -1
    return Fraction(sign * rng.randint(0, abs(number.numerator)), number.denominator)


def _redrawn(rng: RandomSource, datum: Datum, shape: Datum, is_indexed: bool) -> Datum:
    """A list of this shape, in the range of the datum. It is as whole, and rises or falls if that
    does. If formulas look into it by index, a 0 at the index 0 stays."""
    numbers = numbers_of(datum)
    if not (isinstance(datum, tuple) and isinstance(shape, tuple) and numbers):
        return shape
    unit = unit_of(numbers)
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

    return like(shape)


def _innermost(datum: tuple[Datum, ...]) -> Iterator[list[Number]]:
    """The lists that hold the numbers themselves."""
    yield [entry for entry in datum if isinstance(entry, Number)]
    for entry in datum:
        if isinstance(entry, tuple):
            yield from _innermost(entry)
