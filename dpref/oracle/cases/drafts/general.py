"""Drafts of `general`: a few textbook exercises, and problems like a user's own."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import pairwise
from math import lcm

from attrs import evolve

from dpref.exact import Number
from dpref.formulas.data import Datum, depth_of, singles
from dpref.models.general import General
from dpref.oracle.cases.drafts.drawing import Drawing
from dpref.oracle.cases.random_source import RandomSource


def general(d: Drawing) -> General:
    """One of the exercises, with random numbers."""
    steps = d.rng.randint(20, 24) if d.has("many-steps", 0) else d.rng.randint(1, 5)
    rng = d.for_cells(4 * steps)
    multiplies = d.has("product", 7)
    gain = d.gains(rng, multiplies)
    exercise = d.choice(_knapsack, _inventory, _replacement)
    problem = exercise(rng, steps, gain)
    if multiplies:
        problem = evolve(problem, combine="product", gain=f"abs({problem.gain})")
    return evolve(problem, goal=d.goal())


def _knapsack(rng: RandomSource, steps: int, gain: Callable[[], Fraction]) -> General:
    return General(
        by_step={
            "weight": [rng.randint(1, 5) for _ in range(steps)],
            "value": [gain() for _ in range(steps)],
        },
        start={"room": rng.randint(0, 9)},
        controls={"count": rng.choice("0..1", "0..room // weight")},
        next={"room": "room - weight * count"},
        require="next.room >= 0",
        gain="value * count",
    )


def _inventory(rng: RandomSource, steps: int, gain: Callable[[], Fraction]) -> General:
    return General(
        by_step={
            "demand": [rng.randint(0, 3) for _ in range(steps)],
            "price": [gain() for _ in range(steps)],
        },
        data={"setup": gain()},
        start={"stock": rng.randint(0, 2)},
        controls={"made": "0..3"},
        next={"stock": "stock + made - demand"},
        require="0 <= next.stock <= 3",
        gain="(setup + price * made if made > 0 else 0) + next.stock",
        end=rng.choice(None, "stock == 0"),
    )


def _replacement(rng: RandomSource, steps: int, gain: Callable[[], Fraction]) -> General:
    return General(
        steps=steps,
        data={"income": [gain() for _ in range(4)], "price": gain()},
        start={"age": rng.randint(0, 3)},
        controls={"choice": ["keep", "replace"]},
        next={"age": "age + 1 if choice == 'keep' else 1"},
        require="age < 3 or choice == 'replace'",
        gain="income[age] if choice == 'keep' else income[0] - price",
    )


def general_lookalike(d: Drawing, own: General) -> General:
    """The same formulas and shapes, with every list drawn anew."""
    rng = d.for_cells(sum(len(singles(datum)) for _, datum in (*own.by_step, *own.data)))
    start = dict(own.start)
    if d.choice(True, False):  # first, so that a failure shrinks towards a small start
        start = {name: _towards_zero(d.rng, number) for name, number in own.start}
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
