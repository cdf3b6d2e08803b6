"""Each model's incomes, functions, transitions or lists, laid out as textbooks do."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import zip_longest

from dpref.coordinates import coordinates
from dpref.engine.families.statement import DataTable, Listing
from dpref.fields import PerYear
from dpref.formulas.data import Datum, depth_of
from dpref.functions import Function, PastPolynomial, Table
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.staged import Staged
from dpref.models.yearly import Yearly, YearlyEnterprise, in_year


def allocation_incomes(problem: Allocation, names: Sequence[str]) -> list[DataTable]:
    """A row for each amount, and a column for each enterprise whose income is not a function."""
    incomes = zip(names, (e.income for e in problem.enterprises), strict=True)
    listed = [(name, income) for name, income in incomes if not callable(income)]
    by_amount = zip_longest(*(income for _, income in listed))
    rows = [(j * problem.step, *cells) for j, cells in enumerate(by_amount)]
    caption = _with_gaps("The income of each enterprise from each amount", rows)
    return [DataTable(caption, ["amount", *(name for name, _ in listed)], rows)] if rows else []


def chain_incomes(problem: Chain, names: Sequence[str]) -> list[DataTable]:
    """A row for each enterprise and each total given before it, and a column for each amount."""
    listed = [
        (name, p * problem.step, incomes)
        for name, enterprise in zip(names, problem.enterprises, strict=True)
        if not callable(enterprise.income)
        for p, incomes in enumerate(enterprise.income)
    ]
    count = max((len(incomes) for _, _, incomes in listed), default=0)
    rows = [(name, given, *_padded(row, count)) for name, given, row in listed]
    columns = ["enterprise", "given", *(j * problem.step for j in range(count))]
    caption = (
        "The income of each enterprise. A row is for what the earlier enterprises were given in "
        "all, and a column for the amount that this one gets"
    )
    return [DataTable(_with_gaps(caption, rows), columns, rows, labels=1)] if rows else []


def _with_gaps(caption: str, rows: Iterable[Sequence[object]]) -> str:
    if any(cell is None for row in rows for cell in row):
        return f"{caption} (a dash means that the amount is not allowed):"
    return f"{caption}:"


def transitions(problem: Staged) -> DataTable:
    """A row for each transition."""
    rows = [
        (k, transition.source, transition.target, transition.gain)
        for k, step in enumerate(problem.steps, 1)
        for transition in step
    ]
    return DataTable("The transitions:", ["step", "from", "to", "gain"], rows, labels=3)


def yearly_functions(problem: Yearly, names: Sequence[str]) -> list[DataTable]:
    """Each enterprise's two functions, and then the points of those that are tables."""
    enterprises = list(zip(names, problem.enterprises, strict=True))
    rows = [row for name, e in enterprises for row in _function_rows(problem, name, e)]
    caption = (
        "From an amount x, an enterprise earns its income, and returns funds at the year's end"
    )
    if any(isinstance(cell, PastPolynomial) for row in rows for cell in row):
        caption += '. Here "past" is all that it has received in earlier years'
    overview = DataTable(f"{caption}:", ["enterprise", "year", "income", "returned"], rows, 4)
    named: list[tuple[str, Function | None]] = []
    for name, enterprise in enterprises:
        named += _named(f"income of {name}", enterprise.income)
        named += _named(f"returned by {name}", enterprise.returned)
    return [overview, *_points([*named, ("final", problem.final)])]


def _function_rows(
    problem: Yearly, name: str, enterprise: YearlyEnterprise
) -> list[tuple[object, ...]]:
    income, returned = enterprise.income, enterprise.returned
    if not isinstance(income, tuple) and not isinstance(returned, tuple):
        return [(name, "every", income, returned)]
    years = range(1, problem.years + 1)
    return [(name, k, in_year(income, k), in_year(returned, k)) for k in years]


def _named(name: str, functions: PerYear[Function]) -> list[tuple[str, Function]]:
    if isinstance(functions, tuple):
        return [(f"{name}, year {k}", f) for k, f in enumerate(functions, 1)]
    return [(name, functions)]


def _points(named: Iterable[tuple[str, Function | None]]) -> Iterator[DataTable]:
    """The functions that are tables. Those that list the same amounts stand side by side."""
    groups: dict[tuple[Fraction, ...], list[tuple[str, Table]]] = defaultdict(list)
    for name, f in named:
        if isinstance(f, Table):
            groups[f.amounts].append((name, f))
    caption = "Given as a table, which is linear between its rows and allows no x beyond them:"
    for amounts, group in groups.items():
        rows = [(x, *(f.points[i][1] for _, f in group)) for i, x in enumerate(amounts)]
        yield DataTable(caption, ["x", *(name for name, _ in group)], rows)


def named_lists(problem: General) -> list[DataTable]:
    """The lists of `by_step`, and then those of `data`, under the user's names."""
    tables = []
    by_step = [(name, entries) for name, entries in problem.by_step if depth_of(entries) == 1]
    if by_step:
        tables.append(_side_by_side("The data of each step:", "step", by_step, first=1))
    for name, entries in problem.by_step:
        if depth_of(entries) > 1:
            caption = f"The entries {name}[j] of each step, with a column for each j:"
            tables.append(_matrix(caption, "step", entries, first=1))
    lists = [(name, datum) for name, datum in problem.data if isinstance(datum, tuple)]
    flat = [(name, entries) for name, entries in lists if depth_of(entries) == 1]
    if flat:
        tables.append(_side_by_side("The lists that are the same at every step:", "index", flat, 0))
    for name, entries in lists:
        if depth_of(entries) > 1:
            caption = f"The entries {name}[i][j], with a row for each i and a column for each j:"
            tables.append(_matrix(caption, "i", entries, first=0))
    return tables


def _side_by_side(
    caption: str, index: str, lists: Sequence[tuple[str, Sequence[Datum]]], first: int
) -> DataTable:
    """A column for each list. The rows are numbered from `first`."""
    across = zip_longest(*(entries for _, entries in lists))
    rows = [(i, *cells) for i, cells in enumerate(across, first)]
    return DataTable(caption, [index, *(name for name, _ in lists)], rows, labels=1)


def _matrix(caption: str, index: str, lists: Sequence[Datum], first: int) -> DataTable:
    """A row for each list, numbered from `first`. Lists that lie deeper stay within their cells."""
    cells = [[_in_a_cell(entry) for entry in coordinates(entries)] for entries in lists]
    count = max(map(len, cells))
    rows = [(i, *_padded(row, count)) for i, row in enumerate(cells, first)]
    return DataTable(caption, [index, *range(count)], rows, labels=1)


def _in_a_cell(entry: object) -> object:
    return Listing(entry) if isinstance(entry, tuple) else entry


def _padded(row: Sequence[object], count: int) -> list[object]:
    return [*row, *[None] * (count - len(row))]
