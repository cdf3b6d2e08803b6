"""The incomes that a problem lists, as rows of one shape for every model.

A row is in the order of the amounts. Its first cell is the income from nothing, or None.
"""

from fractions import Fraction
from typing import Any, TypeVar, cast

from attrs import evolve

from dpref.fields import IncomeRow
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.oracle.cases.features import ChangeCoefficient, ChangeRow
from dpref.oracle.cases.features import cells as cells
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.models.one_budget import OneBudgetFeatures

Record = TypeVar("Record")


def replaced(record: Record, **keys: object) -> Record:
    """`evolve` for a record of any model. Its converters check the values."""
    return cast(Record, evolve(cast(Any, record), **keys))


def rows(problem: Problem) -> list[IncomeRow]:
    return features_of(problem).rows()


def tables(problem: Allocation | Chain) -> list[tuple[IncomeRow, ...]]:
    """For each enterprise, its row after 0, 1, 2... steps are gone; in an allocation, just one."""
    return cast(OneBudgetFeatures, features_of(problem)).tables()


def are_listed(problem: Problem) -> bool:
    """Whether the rows hold every income, as they do unless one is a formula."""
    return features_of(problem).lists_every_income()


def fall(problem: Problem) -> bool:
    """Whether some income falls as the amount grows."""
    return any(slope < 0 for slope in features_of(problem).slopes())


def changed(problem: Problem, row: ChangeRow, coefficient: ChangeCoefficient = Fraction) -> Problem:
    """The problem with each row, and each coefficient of a polynomial income, replaced."""
    return features_of(problem).changed(row, coefficient)
