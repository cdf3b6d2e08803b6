"""§2.4, Problem 6: a chain in which income depends on what the predecessors received.

The state is (ξ, η): the funds left, and the total given to the earlier enterprises.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from attrs import field, frozen

from dpref.bellman import Process
from dpref.fields import check_factor, listed, located, records, to_name
from dpref.models.allocation import (
    Amount,
    Budgeted,
    Income,
    Row,
    allowed,
    cell,
    multiples,
    spent_enough,
    to_row,
)

ChainState: TypeAlias = tuple[Fraction, Fraction]
ChainIncome: TypeAlias = tuple[Row, ...] | Callable[[Fraction, Fraction], object]


def _to_income(value: object) -> ChainIncome:
    return value if callable(value) else listed(lambda r: () if r is None else to_row(r), value)


@frozen(field_transformer=located)
class ChainEnterprise:
    """`income[p][j]` is the income from j steps, after the earlier enterprises received p steps.

    `income` may instead be a function of (given, amount), which gives an exact number or None.
    """

    income: ChainIncome = field(converter=_to_income)
    name: str | None = field(default=None, converter=to_name)


def _to_enterprises(value: object) -> tuple[ChainEnterprise, ...]:
    return records(ChainEnterprise, value)


@frozen(kw_only=True, field_transformer=located)
class Chain(Budgeted):
    """An allocation whose enterprises depend on those before them."""

    enterprises: tuple[ChainEnterprise, ...] = field(converter=_to_enterprises)

    def __attrs_post_init__(self) -> None:
        for i, enterprise in enumerate(self.enterprises if self.combine == "product" else ()):
            for p, row in enumerate(() if callable(enterprise.income) else enterprise.income):
                for j, factor in enumerate(row):
                    check_factor(factor, "enterprises", i, "income", p, j)


def _row(problem: Chain, k: int, given: Fraction) -> Income:
    table = problem.enterprises[k - 1].income
    p, rest = divmod(given, problem.step)
    if rest or p < 0:
        return ()
    if callable(table):
        return partial(table, given)
    return table[p] if p < len(table) else ()


def amounts(problem: Chain, k: int, state: ChainState) -> Iterator[Fraction]:
    """Equation 2.18: x(k) is a multiple of the step that the funds cover and the table lists."""
    funds, given = state
    listed = multiples(problem, _row(problem, k, given), funds)
    return (x for x in listed if income(problem, k, state, x) is not None)


def income(problem: Chain, k: int, state: ChainState, x: Fraction) -> Fraction | None:
    """Equation 2.19: its term f_k(η, x)."""
    _, given = state
    return cell(problem, _row(problem, k, given), x)


def next_state(k: int, state: tuple[Amount, Amount], x: Amount) -> tuple[Amount, Amount]:
    """Equation 2.20: ξ(k) = ξ(k−1) − x(k) and η(k) = η(k−1) + x(k)."""
    funds, given = state
    return funds - x, given + x


def process(problem: Chain) -> Process[ChainState, Fraction]:
    """Equation 2.21: Z*(k, ξ, η) = max over x of { f_k(η, x) + Z*(k+1, ξ − x, η + x) }."""
    return Process(
        steps=len(problem.enterprises),
        starts=((problem.budget, Fraction(0)),),
        controls=partial(amounts, problem),
        next_state=next_state,
        gain=lambda k, state, x: allowed(income(problem, k, state, x)),
        accepts=lambda state: spent_enough(problem, state[0]),
        goal=problem.goal,
        combine=problem.combine,
    )
