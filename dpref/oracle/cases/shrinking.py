"""Problems that are one edit plainer, smaller or rounder than a given one, as plain data."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from fractions import Fraction
from itertools import accumulate, pairwise
from typing import Any, TypeAlias

from dpref.errors import InputError
from dpref.fields import IncomeRow
from dpref.files.problems import to_data
from dpref.models.catalogue import Problem
from dpref.models.general import General
from dpref.oracle.cases import incomes
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.general_variations import unit_of
from dpref.oracle.cases.ranges import has_named_steps, named_data, numbers_of

Data: TypeAlias = dict[str, Any]
Edits: TypeAlias = Callable[[Problem, Domain], Iterator[Data]]
RowChange: TypeAlias = Callable[[list[Fraction]], list[Any]]

DEFAULTS = {"goal": "max", "spend": "all", "combine": "sum", "end": None}


def plainer(problem: Problem, domain: Domain) -> Iterator[Data]:
    """Edits that may take a tag away, such as `min`, `decimals` or `falling`."""
    if domain.like:
        return
    data = to_data(problem)
    yield from (data | {key: usual} for key, usual in DEFAULTS.items() if key in data)
    if "step" in data:
        yield data | {"step": 1, "budget": data["budget"] // data["step"]}
    rows = [incomes.cells(row) for row in incomes.rows(problem)]
    for change in _plainer_incomes(rows) if any(rows) else ():
        with suppress(InputError):  # such as a negative factor
            yield to_data(incomes.changed(problem, _for_a_whole_row(change)))


def _plainer_incomes(rows: list[list[Fraction]]) -> Iterator[RowChange]:
    """Scaling the incomes, or adding the same slope to every row, leaves the best plan as it is."""
    every = [cell for row in rows for cell in row]
    unit, largest = unit_of(every), max(map(abs, every))
    steepest_fall = max((a - b for row in rows for a, b in pairwise(row)), default=Fraction(0))
    # Whole numbers
    yield lambda row: [cell / unit for cell in row]
    yield lambda row: [round(cell) for cell in row]
    # No income at the amount 0
    yield lambda row: [cell - row[0] for cell in row]
    yield lambda row: [0, *row[1:]]
    # No fall, and no loss
    yield lambda row: [cell + x * steepest_fall for x, cell in enumerate(row)]
    yield lambda row: [row[0], *(cell + largest for cell in row[1:])]
    yield lambda row: [abs(cell) for cell in row]
    yield lambda row: list(accumulate(row, max))
    # Three digits at most
    yield lambda row: [round(cell * 999 / (largest or 1)) for cell in row]


def _for_a_whole_row(change: RowChange) -> Callable[[IncomeRow], IncomeRow]:
    """The change of a row's incomes, with its holes left where they are."""

    def changed(row: IncomeRow) -> IncomeRow:
        new = iter(change(incomes.cells(row)) if incomes.cells(row) else ())
        return tuple(None if cell is None else Fraction(next(new)) for cell in row)

    return changed


def smaller(problem: Problem, domain: Domain) -> Iterator[Data]:
    """Edits that take away some of the budget, or a part of some list."""
    data = to_data(problem)
    if isinstance(domain.like, General) and isinstance(problem, General):
        yield from _with_fewer_steps(problem, domain)
    elif data["model"] == "allocation" and not domain.like:
        yield from (data | {"enterprises": some} for some in _shorter(data["enterprises"]))
        yield from _with_less_budget(data)
        if "matrix" not in domain.tags:
            yield from _edited(data, lists=_shorter)
    elif not domain.like:
        yield from _edited(data, lists=_shorter)


def rounder(problem: Problem, domain: Domain) -> Iterator[Data]:
    """Edits that make one number smaller. Those of --vary stay within their ranges."""
    data = to_data(problem)
    if not domain.like:
        yield from _edited(data, numbers=_nearer_to_0)
    ranges = {one.name: one.bounds for one in domain.vary if one.bounds}
    for key in ("start", "data", "by_step"):
        for name in filter(ranges.__contains__, data.get(key, ()) if ranges else ()):
            assert isinstance(domain.like, General)
            unit = unit_of([*ranges[name], *numbers_of(named_data(domain.like)[name])])
            for datum in _edited(data[key][name], numbers=_nearer_to(ranges[name][0], unit)):
                yield data | {key: data[key] | {name: datum}}


def _with_fewer_steps(problem: General, domain: Domain) -> Iterator[Data]:
    """A number that follows the steps goes on doing so."""
    ranges, data = {one.name: one.bounds for one in domain.vary}, to_data(problem)
    bounds = ranges.get("steps")
    if not (bounds and has_named_steps(problem)):
        return
    for kept in _shorter(list(range(int(problem.steps)))):
        if len(kept) < bounds[0]:
            continue
        edit = data | {"steps": len(kept)}
        if problem.by_step:
            edit["by_step"] = {
                name: [old[k] for k in kept] for name, old in data["by_step"].items()
            }
        for key in ("start", "data"):
            following = [name for name in data.get(key, ()) if name in ranges and not ranges[name]]
            if following:
                edit[key] = data[key] | dict.fromkeys(following, len(kept))
        yield edit


def _with_less_budget(data: Data) -> Iterator[Data]:
    """An allocation with half the budget; then with a step less, and any one column taken out."""
    rows = [enterprise["income"] for enterprise in data["enterprises"]]

    def edited(budget: Fraction, table: list[list[object]]) -> Data:
        return data | {"budget": budget, "enterprises": [{"income": row} for row in table]}

    if data["budget"] < data["step"]:
        return
    half = data["budget"] // data["step"] // 2
    yield edited(half * data["step"], [row[: half + 1] for row in rows])
    for j in reversed(range(max(map(len, rows)))):
        yield edited(data["budget"] - data["step"], [row[:j] + row[j + 1 :] for row in rows])


def _edited(
    value: Any,
    lists: Callable[[list[Any]], Iterator[Any]] = lambda _: iter(()),
    numbers: Callable[[Any], Iterator[Any]] = lambda _: iter(()),
) -> Iterator[Any]:
    """The value, with any one list or number in it replaced as those functions say."""
    if isinstance(value, dict):
        for key, item in value.items():
            yield from (value | {key: other} for other in _edited(item, lists, numbers))
    elif isinstance(value, list):
        yield from lists(value)
        for i, item in enumerate(value):
            yield from ([*value[:i], new, *value[i + 1 :]] for new in _edited(item, lists, numbers))
    elif isinstance(value, int | Fraction):
        yield from numbers(value)


def _shorter(items: list[Any]) -> Iterator[list[Any]]:
    if len(items) > 4:
        half = len(items) // 2
        yield from (items[:half], items[half:])
    for i in reversed(range(len(items))):
        yield items[:i] + items[i + 1 :]


def _nearer_to_0(number: int | Fraction) -> Iterator[int]:
    near = dict.fromkeys((0, 1, -1, 2, int(number), int(Fraction(number, 2))))
    return (other for other in near if _complexity(other) < _complexity(number))


def _complexity(number: int | Fraction) -> tuple[int, int, bool]:
    return number.denominator, abs(number.numerator), number < 0


def _nearer_to(least: Fraction, unit: Fraction) -> Callable[[Fraction], Iterator[Fraction]]:
    def nearer(number: Fraction) -> Iterator[Fraction]:
        above = (number - least) // unit
        return (
            least + n * unit for n in dict.fromkeys((0, above // 2, above - 1)) if 0 <= n < above
        )

    return nearer
