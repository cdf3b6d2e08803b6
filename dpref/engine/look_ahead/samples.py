"""Some of the states of a year, over one common denominator, and some that they lead to.

The states with the same whole number of steps have splits of the same pattern: one enterprise
takes the remainder, and the others get fixed amounts. So each pattern is applied to all of them
at once, column by column. Splits that leave funds idle are left out.
"""

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import chain, islice, pairwise, repeat, zip_longest
from math import ceil, gcd, lcm
from operator import add, mul
from typing import TypeAlias

from attrs import frozen

from dpref.engine.look_ahead.returns import Explicit, Terms
from dpref.engine.whole_numbers import Whole
from dpref.functions import PastPolynomial, Polynomial, Span, Table
from dpref.models.yearly import choices

Column: TypeAlias = Sequence[int]
ByColumn: TypeAlias = Callable[[Column, Column], Iterable[int]]  # of the amounts and the pasts

SHORT_BITS = 16_000  # of a common denominator
PATTERNS = 50  # for each state of a column; a short column is no quicker than the solve
CHUNK = 20_000  # states


@frozen
class Sample:
    """Each state is the funds and then any pasts. They count 1/`unit`, and so does the `step`."""

    states: set[Whole]
    unit: int
    step: int

    @property
    def size(self) -> int:
        """About how many bytes it takes."""
        parts = len(next(iter(self.states), ()))
        return len(self.states) * (80 + parts * (40 + self.unit.bit_length() // 8))

    def in_lowest_terms(self) -> "Sample":
        common = gcd(self.unit, self.step)
        for part in chain.from_iterable(self.states):
            common = gcd(common, part)
            if common == 1:
                return self
        states = {tuple([part // common for part in state]) for state in self.states}
        return Sample(states, self.unit // common, self.step // common)


EMPTY = Sample(set(), 1, 1)


def sample_of(states: Collection[Whole], step: Fraction) -> Sample:
    """From states that each have a denominator of their own; empty if the common one is long.

    >>> sample = sample_of([(1, 2), (2, 3)], Fraction(1))
    >>> sorted(sample.states), sample.unit
    ([(3,), (4,)], 6)
    """
    unit = step.denominator
    for own in {state[-1] for state in states}:
        unit = lcm(unit, own)
        if unit.bit_length() > SHORT_BITS:
            return EMPTY
    scaled = {tuple([part * (unit // state[-1]) for part in state[:-1]]) for state in states}
    return Sample(scaled, unit, int(step * unit))


def growing(sample: Sample, returns: list[Terms], spans: Sequence[Span]) -> Iterator[Sample]:
    """The next year's sample, again and again as it grows; never, if its numbers would be long."""
    every = [term for terms in returns for term in terms]
    degree = max(1, *(_degree(f) for _, f in every))
    if sample.unit.bit_length() * degree > SHORT_BITS:
        return
    factor = lcm(*(_denominator(*term) for term in every)) * sample.unit ** (degree - 1)
    later = Sample(set(), sample.unit * factor, sample.step * factor)
    added = [[_by_column(*term, sample.unit, later.unit) for term in terms] for terms in returns]
    for steps, (funds, *pasts) in _columns(sample):
        patterns = _patterns(steps, Fraction(sample.step, sample.unit), spans)
        for taker, grid in islice(patterns, PATTERNS * len(funds)):
            amounts: list[Column] = [[j * sample.step] * len(funds) for j in grid]
            given = (steps - grid[taker]) * sample.step
            amounts[taker] = [x - given for x in funds]
            later.states.update(_next_states(added, amounts, pasts, factor))
            yield later


def _next_states(
    added: list[list[ByColumn]], amounts: list[Column], pasts: list[Column], factor: int
) -> Iterator[Whole]:
    """Each enterprise has a column of amounts and, with an after-effect, one of its past."""
    parts, next_pasts = [], []
    for own, given, past in zip_longest(added, amounts, pasts, fillvalue=()):
        parts += [f(given, past) for f in own]
        if past:
            next_pasts.append(map(mul, map(add, past, given), repeat(factor)))
    return zip(_summed(parts), *next_pasts, strict=True)


def _columns(sample: Sample) -> Iterator[tuple[int, list[Column]]]:
    """The states by their whole steps, most first, in chunks: the funds, and then each past."""
    groups = defaultdict(list)
    for state in sample.states:
        groups[state[0] // sample.step].append(state)
    for steps in sorted(groups, reverse=True):
        for first in range(0, len(groups[steps]), CHUNK):
            yield steps, list(zip(*groups[steps][first : first + CHUNK], strict=True))


def _patterns(steps: int, step: Fraction, spans: Sequence[Span]) -> Iterator[tuple[int, Whole]]:
    """Who takes the remainder, and everyone's whole steps. Each suits any remainder."""
    allowed = [
        range(ceil(low / step), (steps + 1 if high is None else high // step) + 1)
        for low, high in spans
    ]
    for taker, own in enumerate(allowed):
        with_room = [*allowed[:taker], own[:-1], *allowed[taker + 1 :]]
        for grid in choices(with_room, steps, steps):
            yield taker, grid


def _summed(columns: list[Iterable[int]]) -> Iterable[int]:
    total, *others = columns
    for column in others:
        total = list(map(add, total, column))
    return total


def _monomials(f: Polynomial | PastPolynomial) -> list[tuple[int, int, Fraction]]:
    """The power of x, the power of the past and the coefficient of each term; 0 has one term."""
    rows = f.coefficients if isinstance(f, PastPolynomial) else [(c,) for c in f.coefficients]
    found = [(i, j, c) for i, row in enumerate(rows) for j, c in enumerate(row) if c]
    return found or [(0, 0, Fraction(0))]


def _lines(table: Table) -> list[tuple[Fraction, Fraction]]:
    """The slope and the offset from each point of a table on."""
    slopes = [(y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(table.points)]
    pairs = zip([*slopes, Fraction(0)], table.points, strict=True)
    return [(slope, y - slope * x) for slope, (x, y) in pairs]


def _degree(f: Explicit) -> int:
    return 1 if isinstance(f, Table) else max(i + j for i, j, _ in _monomials(f))


def _denominator(weight: Fraction, f: Explicit) -> int:
    if isinstance(f, Table):
        return lcm(*((weight * c).denominator for line in _lines(f) for c in line))
    return lcm(*((weight * c).denominator for _, _, c in _monomials(f)))


def _by_column(weight: Fraction, f: Explicit, unit: int, next_unit: int) -> ByColumn:
    """The function times its weight, from amounts in one unit to values in the next."""
    if isinstance(f, Table):
        return _table_by_column(weight * next_unit, f, unit)
    terms = [(i, j, int(weight * c * (next_unit // unit ** (i + j)))) for i, j, c in _monomials(f)]

    def values(amounts: Column, pasts: Column) -> Iterable[int]:
        parts = []
        for i, j, c in terms:
            part: Iterable[int] = repeat(c, len(amounts))
            for column in [amounts] * i + [pasts] * j:
                part = map(mul, part, column)
            parts.append(part)
        return _summed(parts)

    return values


def _table_by_column(scale: Fraction, table: Table, unit: int) -> ByColumn:
    starts = [ceil(x * unit) for x in table.amounts]
    lines = [(int(scale * slope / unit), int(scale * offset)) for slope, offset in _lines(table)]

    def values(amounts: Column, pasts: Column) -> Iterable[int]:
        own_lines = [lines[bisect_right(starts, x) - 1] for x in amounts]
        return [slope * x + offset for (slope, offset), x in zip(own_lines, amounts, strict=True)]

    return values
