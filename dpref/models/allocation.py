"""One budget shared once among n enterprises: §1 with an enterprise for a step.

The state is the funds left, and the control is the amount x that enterprise k gets.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from attrs import field, frozen

from dpref import fields
from dpref.bellman import Process
from dpref.exact import computed
from dpref.fields import Combine, Goal, IncomeRow, Spend, check_factor, located

Income: TypeAlias = IncomeRow | Callable[[Fraction], object]


def _to_income(value: object) -> Income:
    return value if callable(value) else fields.to_row(value)


@frozen(field_transformer=located)
class Enterprise:
    """`income[j]` is the income from the amount j·step. An amount is not allowed if its entry is
    None, or lies past the end of the list.

    `income` may instead be a function of the amount, which gives an exact number or None.

    >>> import dpref
    >>> dpref.Enterprise([None, "8.5"], name="North").income
    (None, Fraction(17, 2))
    """

    income: Income = field(converter=_to_income)
    name: str | None = field(default=None, converter=fields.to_name)


def _to_enterprises(value: object) -> tuple[Enterprise, ...]:
    return fields.records(Enterprise, value)


@frozen(kw_only=True, field_transformer=located)
class Budgeted:
    """The fields that Allocation and Chain share."""

    budget: Fraction = field(converter=fields.non_negative)
    step: Fraction = field(default=Fraction(1), converter=fields.positive)
    spend: Spend = field(default="all", converter=fields.to_spend)
    combine: Combine = field(default="sum", converter=fields.to_combine)
    goal: Goal = field(default="max", converter=fields.to_goal)
    name: str | None = field(default=None, converter=fields.to_name)


@frozen(kw_only=True, field_transformer=located)
class Allocation(Budgeted):
    """Give each enterprise a multiple of `step`, so that the incomes combine best.

    >>> import dpref
    >>> shops = [dpref.Enterprise([0, 6, 10]), dpref.Enterprise([0, 8, 9])]
    >>> dpref.solve(dpref.Allocation(budget=100, step=50, enterprises=shops)).value
    Fraction(14, 1)
    """

    enterprises: tuple[Enterprise, ...] = field(converter=_to_enterprises)

    def __attrs_post_init__(self) -> None:
        for i, enterprise in enumerate(self.enterprises if self.combine == "product" else ()):
            for j, cell in enumerate(() if callable(enterprise.income) else enterprise.income):
                check_factor(cell, "enterprises", i, "income", j)


def cell(problem: Budgeted, row: Income, x: Fraction) -> Fraction | None:
    """The entry for the amount x in a row of incomes, or None if x is not allowed."""
    j, rest = divmod(x, problem.step)
    if rest or j < 0:
        return None
    if not callable(row):
        return row[j] if j < len(row) else None
    value = None if (found := row(x)) is None else computed(found)
    if problem.combine == "product":
        check_factor(value, "income")
    return value


def multiples(problem: Budgeted, row: Income, funds: Fraction) -> Iterator[Fraction]:
    """The amounts 0, step, 2·step and so on, until the funds or the row run out."""
    count = funds // problem.step + 1
    return (j * problem.step for j in range(count if callable(row) else min(count, len(row))))


def income(problem: Allocation, k: int, funds: Fraction, x: Fraction) -> Fraction | None:
    """Equation 1.3 for one budget: its term f_k(x), which does not depend on the funds."""
    return cell(problem, problem.enterprises[k - 1].income, x)


def amounts(problem: Allocation, k: int, funds: Fraction) -> Iterator[Fraction]:
    """The admissible controls: the amounts that the funds cover and that enterprise k may get."""
    listed = multiples(problem, problem.enterprises[k - 1].income, funds)
    return (x for x in listed if income(problem, k, funds, x) is not None)


def funds_left(k: int, funds: Fraction, x: Fraction) -> Fraction:
    """Equation 1.1 for one budget: ξ(k) = ξ(k−1) − x(k)."""
    return funds - x


def spent_enough(problem: Budgeted, funds: Fraction) -> bool:
    """The end set: no funds may be left if all must be spent, and otherwise any may."""
    return funds == 0 if problem.spend == "all" else funds >= 0


def allowed(value: Fraction | None) -> Fraction:
    """An admissible amount always has an income. This tells the type checker so."""
    assert value is not None
    return value


def process(problem: Allocation) -> Process[Fraction, Fraction]:
    """Equation 1.5 for one budget: Z*(k, ξ) = max over x of { f_k(x) + Z*(k+1, ξ − x) }."""
    return Process(
        steps=len(problem.enterprises),
        starts=(problem.budget,),
        controls=partial(amounts, problem),
        next_state=funds_left,
        gain=lambda k, funds, x: allowed(income(problem, k, funds, x)),
        accepts=partial(spent_enough, problem),
        goal=problem.goal,
        combine=problem.combine,
    )
