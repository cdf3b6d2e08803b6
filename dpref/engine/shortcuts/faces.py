"""The ties among the splits of a year, where Z* is convex.

A vertex gives all the funds to one *member*: an enterprise, or idleness. A convex total that is
greatest anywhere inside a face of the splits is greatest all over it. So some members share the
funds in an optimal split just if three things hold: each one's vertex is optimal, each one's
income is *linear* from 0 to the funds, and the next year's Z* is linear over the funds that
they can return. A convex function is linear on an interval if it is so at the middle.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from itertools import groupby
from operator import mul
from typing import TypeAlias

from attrs import frozen

from dpref.engine.continuous.shapes import rates
from dpref.engine.shortcuts.splits import whole_splits
from dpref.engine.split_counts import count_splits
from dpref.engine.whole_numbers import whole
from dpref.exact import Number, total
from dpref.functions import value_of
from dpref.models.yearly import MultiYear, Split, in_year, splits

Group: TypeAlias = tuple[int, ...]  # of members with one rate of return

ZERO = Fraction(0)


class Members:
    """The enterprises in one year and then, if funds may lie idle, idleness."""

    def __init__(self, problem: MultiYear, k: int) -> None:
        self.rates = rates(problem, k)
        self._incomes = [in_year(enterprise.income, k) for enterprise in problem.enterprises]
        at_zero = [value_of(income, ZERO) for income in self._incomes]
        self._from_all = total(at_zero)
        self._from_others = [self._from_all - own for own in at_zero]

    def income(self, i: int, funds: Fraction) -> Fraction:
        """The year's whole income if member i gets these funds, and no other gets any."""
        if i == len(self._incomes):
            return self._from_all
        return self._from_others[i] + value_of(self._incomes[i], funds)

    def is_linear(self, i: int, funds: Fraction) -> bool:
        """Whether the income of member i is linear from 0 to these funds."""
        return 2 * self.income(i, funds / 2) == self._from_all + self.income(i, funds)


@frozen
class Face:
    """The splits among some members, which are in `groups` by their rising `rates`.

    A face of one group is *flat*: all its splits return the same. In any other, the splits within
    the first group or the last are not its *own*, but those of that group's flat face.
    """

    groups: tuple[Group, ...]
    rates: tuple[Fraction, ...]

    @property
    def members(self) -> list[int]:
        return sorted(i for group in self.groups for i in group)

    @property
    def is_flat(self) -> bool:
        return len(self.groups) == 1

    def middle(self, funds: Fraction) -> Fraction:
        """The next funds from the middle of the face."""
        if self.is_flat:
            return funds * self.rates[0]
        return funds * (self.rates[0] + self.rates[-1]) / 2

    def count_own(self, problem: MultiYear, steps: int, odd: bool) -> int:
        """How many of its own splits lie on the grid, for funds as `on_the_grid` gives them."""

        def among(members: Group | list[int]) -> int:
            enterprises = [i for i in members if i < len(problem.enterprises)]
            idle = len(enterprises) < len(members)
            return count_splits(len(enterprises), idle, steps, odd, exactly=True)

        if self.is_flat:
            return among(self.members)
        return among(self.members) - among(self.groups[0]) - among(self.groups[-1])

    def own_next_funds(self, problem: MultiYear, funds: Fraction) -> Iterator[Fraction]:
        """The next funds from each of its own splits on the grid, if it is not flat."""
        *whole_rates, scale = whole(self.rates)
        rate_of = {i: r for group, r in zip(self.groups, whole_rates, strict=True) for i in group}
        weights = [rate_of[i] for i in self.members]
        idle = len(problem.enterprises) in rate_of
        spans = [(0, None)] * (len(weights) - 1 if idle else len(weights))
        units, step, unit = whole((funds, problem.step))
        for split in whole_splits(step, spans, idle, units):
            returned = sum(map(mul, weights, split))
            if whole_rates[0] * units < returned < whole_rates[-1] * units:
                yield Fraction(returned, scale * unit)

    def splits(self, problem: MultiYear, funds: Fraction) -> Iterator[Split]:
        """All its splits on the grid, lazily and in order."""
        size = len(problem.enterprises)
        members = self.members
        sharing = [i for i in members if i < size]
        if not sharing:
            yield (ZERO,) * size
            return
        spans = [(ZERO, None)] * len(sharing)
        for amounts in splits(problem.step, spans, "at-most" if size in members else "all", funds):
            given = dict(zip(sharing, amounts, strict=True))
            yield tuple(given.get(i, ZERO) for i in range(size))


def on_the_grid(funds: Fraction, step: Fraction) -> tuple[int, bool]:
    """The whole steps in the funds, and whether a remainder is left."""
    steps, rest = divmod(funds.numerator * step.denominator, funds.denominator * step.numerator)
    return steps, rest > 0


def vertex(members: Members, i: int) -> Face:
    """The face of one member."""
    return Face(((i,),), (members.rates[i],))


def tied_faces(
    members: Members, best: list[int], funds: Fraction, later: Callable[[Fraction], Number | None]
) -> list[Face]:
    """Faces whose own splits are the optimal ones, each once.

    `best` are the members whose vertices are optimal, and `later` is the next year's Z*.
    """
    found, linear = [], []
    for i in sorted(best, key=members.rates.__getitem__):
        if members.is_linear(i, funds):
            linear.append(i)
        else:
            found.append(vertex(members, i))
    by_rate = groupby(linear, key=members.rates.__getitem__)
    flats = [Face((tuple(group),), (rate,)) for rate, group in by_rate]
    return [*found, *_joined(flats, lambda rate: later(rate * funds) or 0)]


def _joined(flats: list[Face], later: Callable[[Fraction], Number]) -> Iterator[Face]:
    """Join flat faces, in order, as far as the next year's Z* is linear over their rates.

    The flat faces at the ends of such a run stay, and those inside become part of it.
    """

    def spans(first: Face, last: Face) -> bool:
        (low,), (high,) = first.rates, last.rates
        return 2 * later((low + high) / 2) == later(low) + later(high)

    start = 0
    while start < len(flats):
        yield flats[start]
        end = start
        while end + 1 < len(flats) and spans(flats[start], flats[end + 1]):
            end += 1
        if end > start:
            run = flats[start : end + 1]
            yield Face(tuple(flat.groups[0] for flat in run), tuple(flat.rates[0] for flat in run))
        start = max(end, start + 1)
