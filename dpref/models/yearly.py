"""The records of the models that run over years, `multi-year` and `after-effect`."""

from fractions import Fraction
from typing import Literal, TypeAlias, TypeVar

from attrs import evolve, field, frozen

from dpref.bellman import to_step_count
from dpref.errors import InputError, described
from dpref.exact import written
from dpref.fields import (
    Goal,
    Spend,
    listed,
    located,
    non_negative,
    one_of,
    positive,
    records,
    to_goal,
    to_name,
    to_spend,
)
from dpref.functions import Function, PastPolynomial, Polynomial

T = TypeVar("T")
PerYear: TypeAlias = T | tuple[T, ...]  # the same in every year, or one for each
Method: TypeAlias = Literal["discrete", "interpolated", "continuous"]
METHODS: tuple[Method, ...] = ("discrete", "interpolated", "continuous")


def each_year(value: PerYear[T]) -> tuple[T, ...]:
    return value if isinstance(value, tuple) else (value,)


def in_year(value: PerYear[T], k: int) -> T:
    return value[k - 1] if isinstance(value, tuple) else value


def _to_function(value: object) -> Function:
    if not callable(value):
        raise InputError(f"expected a Polynomial, a Table or a callable, found {described(value)}")
    return value


def _to_functions(value: object) -> PerYear[Function]:
    return listed(_to_function, value) if isinstance(value, list | tuple) else _to_function(value)


def _to_share(value: object) -> Fraction:
    if (share := non_negative(value)) > 1:
        raise InputError(f"expected a share from 0 to 1, found {written(share)}")
    return share


def _to_shares(value: object) -> PerYear[Fraction]:
    return listed(_to_share, value) if isinstance(value, list | tuple) else _to_share(value)


def _to_method(value: object) -> Method:
    return one_of(value, METHODS)


@frozen(field_transformer=located)
class YearlyEnterprise:
    """Funds x earn `income(x)` in a year and come back as `returned(x)`.

    Each is a function, or a list with one function per year. In the after-effect model they are
    functions of (x, past).
    """

    income: PerYear[Function] = field(converter=_to_functions)
    returned: PerYear[Function] = field(converter=_to_functions)
    name: str | None = field(default=None, converter=to_name)


def _to_enterprises(value: object) -> tuple[YearlyEnterprise, ...]:
    return records(YearlyEnterprise, value)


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

    budget: Fraction = field(converter=non_negative)
    years: int = field(converter=to_step_count)
    step: Fraction = field(default=Fraction(1), converter=positive)
    spend: Spend = field(default="all", converter=to_spend)
    reinvest: PerYear[Fraction] = field(default=Fraction(0), converter=_to_shares)
    keep: Fraction = field(default=Fraction(0), converter=non_negative)
    goal: Goal = field(default="max", converter=to_goal)
    name: str | None = field(default=None, converter=to_name)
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


@frozen(kw_only=True, field_transformer=located)
class MultiYear(Yearly):
    """Share the funds among the enterprises each year, so that the total income is best."""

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
    """A discrete multi-year problem in which enterprises remember all that they have received."""

    enterprises: tuple[YearlyEnterprise, ...] = field(converter=_to_past_enterprises)
