"""From a table's layout to its exact incomes, and from those to the problem."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from math import gcd, lcm
from typing import TypeAlias

from attrs import frozen

from dpref import limits
from dpref.errors import InputError, quoted, within
from dpref.exact import exact, written
from dpref.fields import listed, positive
from dpref.files.functions import Functions
from dpref.files.options import TableOptions
from dpref.files.tables.cells import Cell, unplaced
from dpref.files.tables.layout.ignoring import advice_on_words
from dpref.files.tables.numbers import evident_marks, is_absent, is_ambiguous, number_in
from dpref.files.tables.records import TableLayout
from dpref.functions import Polynomial, Table
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.yearly import MultiYear, YearlyEnterprise

IncomeRow: TypeAlias = Sequence[Fraction | None]  # each enterprise's income; None is "not allowed"

_YEARLY_FLAGS = {"years", "returned", "discount", "final"}


@frozen
class Incomes:
    """The table's numbers."""

    rows: Sequence[tuple[Fraction, IncomeRow]]  # each amount that is listed, in rising order
    has_holes: bool  # whether any income is "not allowed"
    notes: tuple[str, ...]  # how the decimal marks were read


def incomes_of(layout: TableLayout, is_comma_separated: bool, options: TableOptions) -> Incomes:
    """The number in every cell. The first cell that holds none is refused."""
    unusual = [cell for row in layout.rows for cell in row if cell.number is None]
    marks = evident_marks(layout.rows, unusual)
    mark = options.get("decimal") or _decimal_mark(marks, unusual, is_comma_separated)
    _check_budget(options.get("budget"), mark)
    reader = _CellReader(layout, mark, "decimal" in options, options.get("combine") == "product")
    rows, first_at = [], dict[Fraction, Cell]()
    for label, *incomes in layout.rows:
        amount = reader.amount(label)
        if first_at.setdefault(amount, label) is not label:
            places = f"{first_at[amount].place} and {label.place}"
            raise InputError(f"the amount {written(amount)} is listed twice, at {places}")
        rows.append((amount, reader.incomes(incomes)))
    rows.sort(key=lambda row: row[0])
    has_holes = any(is_absent(cell.text) for cell in unusual)
    return Incomes(rows, has_holes, _notes_on_marks(unusual, mark, marks))


def _decimal_mark(marks: set[str], unusual: list[Cell], is_comma_separated: bool) -> str | None:
    """The decimal mark that settles cells such as 1,234, if the table shows it."""
    if len(marks) == 1:
        return min(marks)
    if is_comma_separated and not marks and not any("," in cell.text for cell in unusual):
        return "point"  # a bare 1.234 has no other reading then
    return None


def _check_budget(budget: object, mark: str | None) -> None:
    if mark == "comma" and isinstance(budget, str) and is_ambiguous(unplaced(budget)):
        raise InputError(
            f"--budget {quoted(budget)} has two readings beside a table with decimal commas; "
            "write it with no thousands separator, and not with exactly three decimals"
        )


def _notes_on_marks(unusual: list[Cell], mark: str | None, marks: set[str]) -> tuple[str, ...]:
    ambiguous = next(filter(is_ambiguous, unusual), None)
    if ambiguous:
        value = written(number_in(ambiguous, mark))
        return (f"decimal {mark}, so {quoted(ambiguous.text)} is {value}",)
    if marks and not mark:
        return ("both the point and the comma are decimal marks",)
    return ()


@frozen
class _CellReader:
    """Reads cells as numbers. An error names the cell's place and its enterprise."""

    layout: TableLayout
    mark: str | None
    mark_is_given: bool  # then every cell is held to it, and not only those with two readings
    is_product: bool  # then no income may be negative

    def amount(self, cell: Cell) -> Fraction:
        return self._number(cell, "the amounts", may_be_negative=False)

    def incomes(self, cells: list[Cell]) -> IncomeRow:
        known = [cell.number for cell in cells if cell.number is not None]
        if len(known) == len(cells) and not (self.mark_is_given or self.is_product):
            return known
        return list(map(self._income, cells, self.layout.header[1:]))

    def _income(self, cell: Cell, name: Cell) -> Fraction | None:
        if cell.number is None and is_absent(cell.text):
            return None
        owner = quoted(name.text) if name.text else ""
        return self._number(cell, owner, may_be_negative=not self.is_product)

    def _number(self, cell: Cell, owner: str, may_be_negative: bool) -> Fraction:
        mark = self.mark if self.mark_is_given or is_ambiguous(cell) else None
        try:
            value = number_in(cell, mark)
            if not may_be_negative and value < 0:
                raise InputError(f"{quoted(cell.text)} cannot be negative")
        except InputError as error:
            place = f"{cell.place} ({owner})" if owner else cell.place
            advice = advice_on_words(self.layout, cell)
            raise InputError(f"{place}: {error.cause}{advice}") from None
        return value


def problem_of(names: list[str], incomes: Incomes, options: TableOptions) -> Allocation | MultiYear:
    """The problem that these incomes and flags describe."""
    rows = list(incomes.rows)
    if rows[0][0] != 0:
        from_nothing = None if options.get("combine") == "product" else Fraction(0)
        rows.insert(0, (Fraction(0), [from_nothing] * len(names)))
    step = _common_step([amount for amount, _ in rows])
    if "step" in options:
        with within("--step"):
            step = positive(options["step"])
    shared = {"budget": rows[-1][0], "step": step, **_given(options, "budget", "goal", "spend")}
    if options.keys() & _YEARLY_FLAGS:
        return _multi_year(names, rows, options, shared)
    columns = zip(*_on_the_grid(rows, step), strict=True)
    enterprises = [
        Enterprise(income, name or None) for income, name in zip(columns, names, strict=True)
    ]
    return Allocation(enterprises=enterprises, combine=options.get("combine", "sum"), **shared)


def _given(options: Mapping[str, object], *keys: str) -> dict[str, object]:
    return {key: options[key] for key in keys if key in options}


def _common_step(amounts: list[Fraction]) -> Fraction:
    """The greatest common divisor of the amounts, or 1 if the only amount is 0."""
    denominator = 1
    for amount in amounts:
        denominator = lcm(denominator, amount.denominator)
        limits.check_length(denominator.bit_length())
    numerators = (x.numerator * (denominator // x.denominator) for x in amounts)
    return Fraction(gcd(*numerators) or 1, denominator)


def _on_the_grid(rows: list[tuple[Fraction, IncomeRow]], step: Fraction) -> list[IncomeRow]:
    """A row for each multiple of the step, up to the largest amount."""
    largest, incomes = rows[-1]
    size = largest // step + 1
    if size * len(incomes) > limits.CELLS:
        raise InputError(
            f"the amounts have a common step of only {written(step)[:40]}, which makes over "
            f"{limits.CELLS:,} cells; round them to a coarser step"
        )
    not_allowed: IncomeRow = [None] * len(incomes)
    grid = [not_allowed] * size
    for amount, row in rows:
        steps, rest = divmod(amount, step)
        if not rest:
            grid[steps] = row
    return grid


def _multi_year(
    names: list[str],
    rows: list[tuple[Fraction, IncomeRow]],
    options: TableOptions,
    shared: dict[str, object],
) -> MultiYear:
    """The problem in which the table is each year's income."""
    if "years" not in options or "returned" not in options:
        raise InputError("several years need both flags, as in --years 3 --returned 0.6,0.2")
    if options.get("combine", "sum") != "sum":
        raise InputError("the incomes of several years add up; leave out --combine")
    with within("--returned"):
        shares = _shares(options["returned"], len(names))
    enterprises = []
    for i, (name, share) in enumerate(zip(names, shares, strict=True)):
        income = _curve([(amount, row[i]) for amount, row in rows], name or f"#{i + 1}")
        enterprises.append(YearlyEnterprise(income, Polynomial([0, share]), name or None))
    shared = shared | _given(options, "discount", "final")
    final = shared.get("final")
    if isinstance(final, str | dict):
        with within("--final"):
            shared["final"] = Functions.of(shared, toml=False).function(final)
    return MultiYear(years=options["years"], enterprises=enterprises, **shared)


def _shares(values: object, count: int) -> tuple[Fraction, ...]:
    shares = listed(_share, values)
    if len(shares) != count:
        raise InputError(
            f"expected {count} shares, one for each enterprise, found {len(shares)}; "
            "write them with decimal points, as in 0.6,0.2"
        )
    return shares


def _share(value: object) -> Fraction:
    if isinstance(value, str) and value.endswith("%"):
        return exact(value[:-1]) / 100
    share = exact(value)
    if share > 2:  # 60 for 60%, or 0,6 for 0.6
        raise InputError(
            f"{written(share)[:40]} would multiply the funds; write a share as 0.6 or 60%, "
            "and one that really is over 2 with a percent sign"
        )
    return share


def _curve(column: list[tuple[Fraction, Fraction | None]], name: str) -> Table:
    """One enterprise's incomes, as a function that is linear between the amounts."""
    points = [(amount, income) for amount, income in column if income is not None]
    holes = [amount for amount, income in column if income is None]
    if points:
        holes = [amount for amount in holes if points[0][0] < amount < points[-1][0]]
    if holes:
        raise InputError(
            f"{quoted(name)} has no income at {written(holes[0])}; "
            "over years a table is linear between its rows, so it cannot have a hole"
        )
    return Table(points)
