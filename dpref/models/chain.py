"""§2.4, Problem 6: a chain in which income depends on what the predecessors received."""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from typing import TypeAlias

from attrs import field, frozen

from dpref import fields
from dpref.bellman import Process
from dpref.coordinates import Coordinates
from dpref.fields import IncomeRow, check_factor, listed, located, to_row
from dpref.models.allocation import Budgeted, Income, allowed, cell, multiples, spent_enough

ChainIncome: TypeAlias = tuple[IncomeRow, ...] | Callable[[Fraction, Fraction], object]


def _to_income(value: object) -> ChainIncome:
    return value if callable(value) else listed(lambda r: () if r is None else to_row(r), value)


@frozen(field_transformer=located)
class ChainEnterprise:
    """`income[p][j]` is the income from the amount j·step, if the earlier enterprises received
    p·step in all.

    `income` may instead be a function of (given, amount), which gives an exact number or None.

    >>> import dpref
    >>> dpref.ChainEnterprise([[0, 3], [0, 5]]).income[1][1]
    Fraction(5, 1)
    """

    income: ChainIncome = field(converter=_to_income)
    name: str | None = field(default=None, converter=fields.to_name)


def _to_enterprises(value: object) -> tuple[ChainEnterprise, ...]:
    return fields.records(ChainEnterprise, value)


@frozen(kw_only=True, field_transformer=located)
class Chain(Budgeted):
    """An allocation whose enterprises depend on those before them.

    >>> import dpref
    >>> mine, mill = dpref.ChainEnterprise([[0, 1, 2]]), dpref.ChainEnterprise([[0, 1, 2], [0, 5]])
    >>> dpref.solve(dpref.Chain(budget=2, enterprises=[mine, mill])).value
    Fraction(6, 1)
    """

    enterprises: tuple[ChainEnterprise, ...] = field(converter=_to_enterprises)

    def __attrs_post_init__(self) -> None:
        for i, enterprise in enumerate(self.enterprises if self.combine == "product" else ()):
            for p, row in enumerate(() if callable(enterprise.income) else enterprise.income):
                for j, factor in enumerate(row):
                    check_factor(factor, "enterprises", i, "income", p, j)


@frozen(slots=False, eq=False, repr=False)
class State(Coordinates):
    funds: Fraction  # ξ, what is left of the budget
    given: Fraction  # η, what the earlier enterprises received in all


def row(problem: Chain, k: int, given: Fraction) -> Income:
    """The incomes of enterprise k, after the earlier ones received this much. If its table has no
    such row, the row is empty and no amount is allowed."""
    table = problem.enterprises[k - 1].income
    p, rest = divmod(given, problem.step)
    if rest or p < 0:
        return ()
    if callable(table):
        return partial(table, given)
    return table[p] if p < len(table) else ()


def amounts(problem: Chain, k: int, state: State) -> Iterator[Fraction]:
    """Equation 2.18: x(k) is a multiple of the step that the funds cover and the table lists."""
    listed = multiples(problem, row(problem, k, state.given), state.funds)
    return (x for x in listed if income(problem, k, state, x) is not None)


def income(problem: Chain, k: int, state: State, x: Fraction) -> Fraction | None:
    """Equation 2.19: the term for enterprise k, f_k(η, x), or None if x is not allowed."""
    return cell(problem, row(problem, k, state.given), x)


def next_state(k: int, state: State, x: Fraction) -> State:
    """Equation 2.20: ξ(k) = ξ(k−1) − x(k) and η(k) = η(k−1) + x(k)."""
    return State(state.funds - x, state.given + x)


def process(problem: Chain) -> Process[State, Fraction]:
    """Equation 2.21: Z*(k, ξ, η) = max over x of { f_k(η, x) + Z*(k+1, ξ − x, η + x) }."""
    return Process(
        steps=len(problem.enterprises),
        starts=(State(problem.budget, Fraction(0)),),
        controls=partial(amounts, problem),
        next_state=next_state,
        gain=lambda k, state, x: allowed(income(problem, k, state, x)),
        accepts=lambda state: spent_enough(problem, state.funds),
        goal=problem.goal,
        combine=problem.combine,
    )
