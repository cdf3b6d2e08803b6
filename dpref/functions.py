"""Income and return functions: polynomials, tables, and a user's own callables."""

from bisect import bisect_right
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from typing import TypeAlias

from attrs import field, frozen

from dpref import limits
from dpref.errors import InputError, described
from dpref.exact import computed, exact, written
from dpref.fields import PerYear, listed, per_year

Point: TypeAlias = tuple[Fraction, Fraction]
Span: TypeAlias = tuple[Fraction, Fraction | None]  # the least and the greatest; None is no bound


def _to_coefficients(value: object) -> tuple[Fraction, ...]:
    return _of_modest_degree(listed(exact, value, least=1))


def _to_rows(value: object) -> tuple[tuple[Fraction, ...], ...]:
    def row(entry: object) -> tuple[Fraction, ...]:
        return _to_coefficients(entry) if isinstance(entry, list | tuple) else (exact(entry),)

    rows = listed(row, value, least=1)
    _of_modest_degree([entry[0] for entry in rows])
    return rows


def _of_modest_degree(coefficients: Sequence[Fraction]) -> tuple[Fraction, ...]:
    if len(coefficients) > limits.DEGREE + 1:
        raise InputError(f"the degree is over {limits.DEGREE}")
    return tuple(coefficients)


def _to_point(value: object) -> Point:
    point = listed(exact, value)
    if len(point) != 2:
        raise InputError(f"expected a pair [x, y], found a list of {len(point)}")
    return point


def _to_points(value: object) -> tuple[Point, ...]:
    points = listed(_to_point, value, least=1)
    for index, ((before, _), (x, _)) in enumerate(pairwise(points), 1):
        if x <= before:
            raise InputError(f"x must rise, but {written(x)} follows {written(before)}", index)
    return points


def horner(coefficients: Sequence[Fraction], x: Fraction) -> Fraction:
    """c0 + c1·x + c2·x² + ..."""
    if len(coefficients) > 2:
        limits.check_length(limits.bits(x) * (len(coefficients) - 1))
    value = coefficients[-1]
    for coefficient in coefficients[-2::-1]:
        value = value * x + coefficient if coefficient else value * x
    return value


def between(left: Point, right: Point, x: Fraction) -> Fraction:
    """The value at x on the straight line through two points."""
    (x0, y0), (x1, y1) = left, right
    return y0 + (y1 - y0) * (x - x0) / (x1 - x0)


@frozen
class Polynomial:
    """`coefficients[i]` multiplies x^i.

    >>> Polynomial([0, 3, "-0.1"])(10)
    Fraction(20, 1)
    """

    coefficients: tuple[Fraction, ...] = field(converter=_to_coefficients)

    def __call__(self, x: Fraction) -> Fraction:
        return horner(self.coefficients, x)


@frozen
class PastPolynomial:
    """`coefficients[i][j]` multiplies x^i · past^j, for the after-effect model.

    >>> PastPolynomial([[0], [3, "0.5"]])(10, past=2)
    Fraction(40, 1)
    """

    coefficients: tuple[tuple[Fraction, ...], ...] = field(converter=_to_rows)

    def __call__(self, x: Fraction, past: Fraction) -> Fraction:
        return horner([horner(row, past) for row in self.coefficients], x)


@frozen
class Table:
    """A function that is linear between its points (x, y) and has no value outside them.

    >>> Table([(0, 0), (50, 6), (100, 10)])(75)
    Fraction(8, 1)
    """

    points: tuple[Point, ...] = field(converter=_to_points)

    @cached_property
    def amounts(self) -> tuple[Fraction, ...]:
        return tuple(x for x, _ in self.points)

    @cached_property
    def _slopes(self) -> tuple[Fraction, ...]:
        return tuple((y1 - y0) / (x1 - x0) for (x0, y0), (x1, y1) in pairwise(self.points))

    def __call__(self, x: Fraction) -> Fraction:
        i = bisect_right(self.amounts, x) - 1
        if self.amounts[i] == x:
            return self.points[i][1]
        if not 0 <= i < len(self._slopes):
            raise InputError(f"{written(x)} is outside the table")
        x0, y0 = self.points[i]
        return y0 + self._slopes[i] * (x - x0)


Function: TypeAlias = Callable[..., object]


def to_function(value: object) -> Function:
    if not callable(value):
        raise InputError(f"expected a Polynomial, a Table or a callable, found {described(value)}")
    return value


def to_functions(value: object) -> PerYear[Function]:
    return per_year(to_function, value)


def to_final(value: object) -> Function | None:
    """A function of the funds alone, or a constant. None stands for 0."""
    if isinstance(value, PastPolynomial):
        raise InputError("expected a function of the funds alone, not of the past")
    if value is None:
        return None
    f = value if callable(value) else Polynomial([exact(value)])
    is_zero = isinstance(f, Polynomial) and not any(f.coefficients)
    return None if is_zero else f


def value_of(function: Function, x: Fraction, *past: Fraction) -> Fraction:
    """A function's exact value at x. A table does not depend on the past."""
    return function(x) if isinstance(function, Table) else computed(function(x, *past))


def domain(*functions: Function | None) -> Span:
    """The least and the greatest amount that all these functions allow."""
    tables = [f.amounts for f in functions if isinstance(f, Table)]
    least = max([Fraction(0), *(amounts[0] for amounts in tables)])
    greatest = min((amounts[-1] for amounts in tables), default=None)
    return least, greatest


def is_within(x: Fraction, span: Span) -> bool:
    return span[0] <= x and (span[1] is None or x <= span[1])


def nearest(x: Fraction, span: Span) -> Fraction:
    return max(span[0], x if span[1] is None else min(x, span[1]))


def is_affine(f: Function) -> bool:
    """Whether it is a polynomial a + c·x."""
    return isinstance(f, Polynomial) and not any(f.coefficients[2:])


def is_proportional(f: Function) -> bool:
    """Whether it is a polynomial c·x."""
    return is_affine(f) and not value_of(f, Fraction(0))


def knots(*functions: Function | None) -> set[Fraction]:
    """The amounts at which any of these functions has a point of its table."""
    return {x for f in functions if isinstance(f, Table) for x in f.amounts}
