"""A formula in many environments at once: each of its operations is mapped over columns."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain, compress, islice, repeat
from operator import not_
from typing import Any, NamedTuple

from dpref.engine.memo import Remembered
from dpref.formulas.expressions import (
    Apply,
    Choice,
    Constant,
    Environment,
    Expression,
    Slot,
    closure,
)
from dpref.formulas.operations import how_many


class Batch(NamedTuple):
    """Environments of one step, one to a row. All begin with `fixed`, and each later place has a
    column. Columns with negative numbers are not part of the environments, but go with the rows.
    """

    size: int
    width: int  # of an environment
    fixed: Environment
    columns: Mapping[int, Sequence[Any]]

    def environment(self, row: int) -> Environment:
        """The environment of one row."""
        places = range(len(self.fixed), self.width)
        return *self.fixed, *(self.columns[place][row] for place in places)

    def where(self, mask: Sequence[bool]) -> "Batch":
        """The rows that the mask picks. A column is cut down only when it is used."""
        if all(mask):
            return self
        picked = Remembered[int, list[Any]](lambda i: list(compress(self.columns[i], mask)))
        return self._replace(size=sum(mask), columns=picked)

    def take(self, rows: Sequence[int]) -> "Batch":
        """These rows, of which some may be repeated."""
        taken = Remembered[int, list[Any]](lambda i: list(map(self.columns[i].__getitem__, rows)))
        return self._replace(size=len(rows), columns=taken)

    def with_columns(self, more: Mapping[int, Sequence[Any]]) -> "Batch":
        """The same rows with more columns."""
        columns = Remembered(self.columns.__getitem__)
        columns.update(more)
        return self._replace(width=max(self.width, 1 + max(more)), columns=columns)

    def with_each(self, values: Sequence[Sequence[Any]], most: int) -> Iterator["Batch"]:
        """Each row once for each of its values, which take the next place, in small batches."""
        rows = chain.from_iterable(map(repeat, range(self.size), lengths(values)))
        column = chain.from_iterable(values)
        while some := list(islice(rows, most)):
            yield self.take(some).with_columns({self.width: list(islice(column, most))})


def lengths(values: Sequence[Sequence[Any]]) -> list[int]:
    """The length of each list or range, however vast."""
    try:
        return list(map(len, values))
    except OverflowError:
        return list(map(how_many, values))


def evaluated(formula: Expression, batch: Batch) -> list[Any]:
    """The value of a formula in each row. Where it has none, the error names the place."""
    try:
        return list(_column(formula, batch))
    except ArithmeticError:
        return list(map(closure(formula), map(batch.environment, range(batch.size))))


def _column(expression: Expression, batch: Batch) -> Iterable[Any]:
    match expression:
        case Constant(value):
            return repeat(value, batch.size)
        case Slot(place) if place < len(batch.fixed):
            return repeat(batch.fixed[place], batch.size)
        case Slot(place):
            return batch.columns[place]
        case Apply(operation, operands):
            columns = [_column(operand, batch) for operand in operands]
            results = map(operation, *columns)
            is_the_same_in_each = batch.size and all(type(each) is repeat for each in columns)
            return repeat(next(results), batch.size) if is_the_same_in_each else results
        case Choice(condition, then, otherwise):
            mask = list(_column(condition, batch))
            if all(mask):
                return _column(then, batch)
            if_true = iter(_column(then, batch.where(mask)))
            if isinstance(otherwise, Constant):  # as in every `and`
                value = otherwise.value
                return [next(if_true) if holds else value for holds in mask]
            if_false = iter(_column(otherwise, batch.where(list(map(not_, mask)))))
            return [next(if_true) if holds else next(if_false) for holds in mask]
    return _column(expression.inner, batch)
