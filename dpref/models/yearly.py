"""What the models over years share: their records, and the admissible splits of a year."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from heapq import merge
from math import ceil
from typing import Literal, TypeAlias, TypeVar

from attrs import evolve, field, frozen

from dpref import fields
from dpref.errors import InputError
from dpref.exact import Number, written
from dpref.fields import Goal, PerYear, Spend, located
from dpref.functions import (
    Function,
    PastPolynomial,
    Polynomial,
    Span,
    domain,
    is_within,
    to_final,
    to_functions,
    value_of,
)

T = TypeVar("T")
Split: TypeAlias = tuple[Fraction, ...]  # one amount per enterprise
Method: TypeAlias = Literal["discrete", "interpolated", "continuous"]
METHODS: tuple[Method, ...] = ("discrete", "interpolated", "continuous")


def each_year(value: PerYear[T]) -> tuple[T, ...]:
    return value if isinstance(value, tuple) else (value,)


def in_year(value: PerYear[T], k: int) -> T:
    return value[k - 1] if isinstance(value, tuple) else value


def _to_method(value: object) -> Method:
    return fields.one_of(value, METHODS)


@frozen(field_transformer=located)
class YearlyEnterprise:
    """Funds x earn `income(x)` in a year and come back as `returned(x)`.

    Each is a function, or a list with one function per year. In the after-effect model they are
    functions of (x, past).

    >>> import dpref
    >>> dpref.YearlyEnterprise(income=lambda x: 8 * x, returned=lambda x: x // 2).income(10)
    80
    """

    income: PerYear[Function] = field(converter=to_functions)
    returned: PerYear[Function] = field(converter=to_functions)
    name: str | None = field(default=None, converter=fields.to_name)


def _to_enterprises(value: object) -> tuple[YearlyEnterprise, ...]:
    return fields.records(YearlyEnterprise, value)


def _to_past_enterprises(value: object) -> tuple[YearlyEnterprise, ...]:
    """A polynomial in x alone is one in x and past, too."""

    def widened(f: PerYear[Function]) -> PerYear[Function]:
        if isinstance(f, tuple):
            return tuple(in_year(widened(one), 1) for one in f)
        return PastPolynomial(f.coefficients) if isinstance(f, Polynomial) else f

    return tuple(
        evolve(e, income=widened(e.income), returned=widened(e.returned))
        for e in _to_enterprises(value)
    )


@frozen(kw_only=True, field_transformer=located, init=False, eq=False, repr=False)
class Yearly:
    """The fields that MultiYear and AfterEffect share."""

    budget: Fraction = field(converter=fields.non_negative)
    years: int = field(converter=fields.to_step_count)
    step: Fraction = field(default=Fraction(1), converter=fields.positive)
    spend: Spend = field(default="all", converter=fields.to_spend)
    reinvest: PerYear[Fraction] = field(default=Fraction(0), converter=fields.to_shares)
    keep: Fraction = field(default=Fraction(0), converter=fields.non_negative)
    discount: Fraction = field(default=Fraction(1), converter=fields.to_discount)
    final: Function | None = field(default=None, converter=to_final)
    goal: Goal = field(default="max", converter=fields.to_goal)
    name: str | None = field(default=None, converter=fields.to_name)
    enterprises: tuple[YearlyEnterprise, ...] = field(converter=_to_enterprises)

    def __attrs_post_init__(self) -> None:
        for path, value in [(("reinvest",), self.reinvest), *functions(self)]:
            if isinstance(value, tuple) and len(value) != self.years:
                cause = f"expected {self.years} entries, one for each year, found {len(value)}"
                raise InputError(cause, *path)


def functions(problem: Yearly) -> list[tuple[tuple[str | int, ...], PerYear[Function]]]:
    """Every income and return entry of a problem, after the path to its key."""
    return [
        (("enterprises", i, key), getattr(enterprise, key))
        for i, enterprise in enumerate(problem.enterprises)
        for key in ("income", "returned")
    ]


def first_alike(problem: Yearly) -> Callable[[int], int]:
    """For each year, one with the same data: the first, if nothing changes over the years."""
    data = [problem.reinvest, *(value for _, value in functions(problem))]
    if any(isinstance(value, tuple) for value in data):
        return lambda k: k
    return lambda k: 1


@frozen(kw_only=True, field_transformer=located)
class MultiYear(Yearly):
    """Share the funds among the enterprises each year, so that the total income is best.

    >>> import dpref
    >>> farm = dpref.YearlyEnterprise(lambda x: 2 * x, lambda x: x / 2)
    >>> dpref.solve(dpref.MultiYear(budget=4, years=2, enterprises=[farm])).value
    Fraction(12, 1)
    """

    method: Method = field(default="discrete", converter=_to_method)

    def __attrs_post_init__(self) -> None:
        super().__attrs_post_init__()
        for path, value in functions(self):
            if any(isinstance(f, PastPolynomial) for f in each_year(value)):
                raise InputError("only the after-effect model depends on the past", *path)
        if self.method != "interpolated":
            return
        if self.spend != "all":
            raise InputError("the interpolated method spends all; use discrete", "spend")
        if self.keep:
            raise InputError("the interpolated method keeps no funds; use discrete", "keep")
        if self.budget % self.step:
            cause = f"the interpolated method needs a multiple of the step, {written(self.step)}"
            raise InputError(cause, "budget")


@frozen(kw_only=True, field_transformer=located)
class AfterEffect(Yearly):
    """A discrete multi-year problem in which enterprises remember all that they have received.

    >>> import dpref
    >>> learner = dpref.YearlyEnterprise(lambda x, past: x * (1 + past), lambda x, past: x)
    >>> dpref.solve(dpref.AfterEffect(budget=1, years=3, enterprises=[learner])).value
    Fraction(6, 1)
    """

    enterprises: tuple[YearlyEnterprise, ...] = field(converter=_to_past_enterprises)


def bounds(problem: Yearly, k: int) -> list[Span]:
    """The least and the greatest amount that each enterprise's tables allow in year k."""
    return [domain(in_year(e.income, k), in_year(e.returned, k)) for e in problem.enterprises]


def whole_steps(step: Fraction, span: Span, funds: Fraction, odd: Number = 0) -> range:
    """The numbers j for which the amount j·step + odd lies within the span and the funds."""
    low, high = span
    most = funds if high is None else min(high, funds)
    return range(ceil((low - odd) / step), (most - odd) // step + 1)


def choices(allowed: Sequence[range], least: int, most: int) -> Iterator[tuple[int, ...]]:
    """Every choice of one number from each range whose sum is from `least` to `most`, in order."""
    if least > most or not all(allowed):
        return
    if len(allowed) == 1:
        (only,) = allowed
        yield from ((j,) for j in range(max(only[0], least), min(only[-1], most) + 1))
        return
    half = len(allowed) // 2
    earlier, later = allowed[:half], allowed[half:]
    need, room = sum(js[0] for js in later), sum(js[-1] for js in later)
    for head in choices(earlier, least - room, most - need):
        for tail in choices(later, least - sum(head), most - sum(head)):
            yield head + tail


def splits(step: Fraction, spans: Sequence[Span], spend: Spend, funds: Fraction) -> Iterator[Split]:
    """The splits of the discrete method, in order. Each amount lies within its span.

    Either all amounts are multiples of the step, or one enterprise also takes the odd remainder
    of the funds. Only in the first case, and under "at-most", may some funds lie idle.
    """
    steps, odd = divmod(funds, step)
    allowed = [whole_steps(step, span, funds) for span in spans]

    def with_remainder_to(i: int) -> Iterator[tuple[Number, ...]]:
        own = whole_steps(step, spans[i], funds, odd)
        for js in choices([*allowed[:i], own, *allowed[i + 1 :]], steps, steps):
            yield (*js[:i], js[i] + odd / step, *js[i + 1 :])

    least = 0 if spend == "at-most" else ceil(funds / step)
    on_grid = choices(allowed, least, steps)
    off_grid = [with_remainder_to(i) for i in range(len(spans))] if odd else []
    return (tuple(step * j for j in js) for js in merge(on_grid, *off_grid))


def admissible(problem: Yearly, k: int, funds: Fraction) -> Iterator[Split]:
    """The controls of year k: the splits of the funds that the enterprises' tables allow."""
    return splits(problem.step, bounds(problem, k), problem.spend, funds)


def may_end(problem: Yearly, funds: Fraction) -> bool:
    """The accepted end states: the funds to keep remain, and `final` has a value for them."""
    return funds >= problem.keep and is_within(funds, domain(problem.final))


def final(problem: Yearly, funds: Fraction) -> Fraction:
    """Equation 2.4: Z*(n+1, ξ) = 0. As our extension, the funds left may be worth final(ξ)."""
    return value_of(problem.final, funds) if problem.final else Fraction(0)
