"""The first part of the working: the problem as it was read."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from dpref.engine.families.statement import DataTable, Listing, Statement
from dpref.exact import Number, figure
from dpref.functions import PastPolynomial, Polynomial, Table
from dpref.report.document import Block, Glossary, Paragraph, Sheet, with_decimal
from dpref.report.shortening import MOST_COLUMNS, MOST_ROWS, MOST_STEPS, ends, shortened


def stated(statement: Statement, full: bool) -> Iterator[Block]:
    """The task, the facts and the tables."""
    yield Paragraph(statement.task)
    facts = ends(statement.facts, MOST_ROWS, full)
    yield Glossary([(name, _value(value, full)) for name, value in facts])
    yield from shortened(len(facts), len(statement.facts), "entries")
    tables = ends(statement.tables, MOST_STEPS, full)
    for table in tables:
        yield from _table(table, full)
    yield from shortened(len(tables), len(statement.tables), "tables")


def _table(table: DataTable, full: bool) -> Iterator[Block]:
    rows = ends(table.rows, MOST_ROWS, full)
    columns = ends(range(len(table.columns)), MOST_COLUMNS, full)

    def cells(row: Sequence[object]) -> list[str]:
        return [_value(row[i], full) for i in columns]

    yield Paragraph(table.caption)
    yield Sheet(cells(table.columns), [cells(row) for row in rows], table.labels)
    yield from shortened(len(rows), len(table.rows), "rows")
    yield from shortened(len(columns), len(table.columns), "columns")


def _value(value: object, full: bool) -> str:
    match value:
        case None:
            return "–"
        case Listing():
            return _listing(value.values, full)
        case Polynomial():
            terms = [(c, _power("x", i)) for i, c in enumerate(value.coefficients)]
            return sum_of_terms(terms, full)
        case PastPolynomial():
            return sum_of_terms(_terms_with_past(value), full)
        case Table():
            return "see its table"
    return "a Python function" if callable(value) else with_decimal(value, full)


def _listing(values: Sequence[object], full: bool) -> str:
    shown = values if full else values[:MOST_COLUMNS]
    texts = [_value(value, full) for value in shown]
    if len(shown) < len(values):
        texts.append(f"and {len(values) - len(shown):,} more with --full")
    return ", ".join(texts) or "none"


def _power(name: str, exponent: int) -> list[str]:
    """The factors of a power; there are none if the exponent is 0."""
    if exponent == 0:
        return []
    return [name] if exponent == 1 else [f"{name}^{exponent}"]


def _terms_with_past(f: PastPolynomial) -> Iterator[tuple[Number, list[str]]]:
    for i, row in enumerate(f.coefficients):
        for j, c in enumerate(row):
            yield c, _power("x", i) + _power("past", j)


def sum_of_terms(terms: Iterable[tuple[Number, Sequence[str]]], full: bool) -> str:
    """A formula such as "3 − 0.5·x^2", from each term's coefficient and its other factors."""
    text = ""
    for coefficient, factors in terms:
        if coefficient == 0:
            continue
        if text:
            text += " + " if coefficient > 0 else " − "
        elif coefficient < 0:
            text = "-"
        text += _product(abs(Fraction(coefficient)), factors, full)
    return text or "0"


def _product(coefficient: Number, factors: Sequence[str], full: bool) -> str:
    if coefficient == 1 and factors:
        return "·".join(factors)
    number = with_decimal(coefficient, full)
    if number != figure(coefficient, full):  # it has a decimal beside it
        number = f"({number})"
    return "·".join([number, *factors])
