"""From a table's layout to its problem, and the line that says how it was read."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import chain
from math import gcd, lcm
from typing import TypeAlias

from dpref import limits
from dpref.errors import InputError, quoted, within
from dpref.exact import exact, written
from dpref.fields import listed, positive
from dpref.files.functions import Functions
from dpref.files.options import TableOptions
from dpref.files.tables.cells import Cell, evident_marks, is_absent, is_twofold, is_words, number_in
from dpref.files.tables.layout.orientation import AXES, Layout
from dpref.functions import Polynomial, Table, value_of
from dpref.models.allocation import Allocation, Enterprise
from dpref.models.yearly import MultiYear, YearlyEnterprise, in_year

Incomes: TypeAlias = dict[Fraction, list[Fraction | None]]  # amount → each enterprise's income


def problem_of(
    layout: Layout, delimiter: str | None, options: TableOptions
) -> tuple[Allocation | MultiYear, str]:
    marks = evident_marks(list(chain(*layout.rows)))
    mark = options.get("decimal") or _decimal_mark(layout, marks, delimiter)
    _check_budget(options.get("budget"), mark)
    incomes = _incomes(layout, mark, "decimal" in options, options.get("combine"))
    notes = [*layout.notes, *_number_notes(layout, mark, marks), *_hole_notes(layout, incomes)]
    typed = sorted(incomes)
    if 0 not in incomes:
        product = options.get("combine") == "product"
        notes.append("0 is not listed, so " + ("it is not allowed" if product else "it earns 0"))
        incomes[Fraction(0)] = [None if product else Fraction(0) for _ in layout.names]
    problem = _problem(layout.names, dict(sorted(incomes.items())), options)
    return problem, _reading(layout, typed, problem, "budget" in options, notes)


def _decimal_mark(layout: Layout, marks: set[str], delimiter: str | None) -> str | None:
    """The mark that settles cells such as 1,234, if the table shows it."""
    if len(marks) == 1:
        return min(marks)
    if delimiter == "," and not any("," in cell.text for cell in chain(*layout.rows)):
        return "point"  # where commas part the cells, a bare 1.234 has no other reading
    return None


def _check_budget(budget: object, mark: str | None) -> None:
    if mark == "comma" and isinstance(budget, str) and is_twofold(Cell(0, 0, budget)):
        raise InputError(
            f"--budget {quoted(budget)} has two readings beside a table with decimal commas; "
            "write it with no thousands separator, and not with exactly three decimals"
        )


def _number_notes(layout: Layout, mark: str | None, marks: set[str]) -> list[str]:
    unsure = (cell for cell in chain(*layout.rows) if cell.number is None)
    if twofold := next(filter(is_twofold, unsure), None):
        return [f"decimal {mark}, so {quoted(twofold.text)} is {written(number_in(twofold, mark))}"]
    return ["both the point and the comma are decimal marks"] if marks and not mark else []


def _hole_notes(layout: Layout, incomes: Incomes) -> list[str]:
    if not any(cell is None for row in incomes.values() for cell in row):
        return []
    zeros = zip(layout.names, incomes.get(Fraction(0), ()), strict=False)
    forced = [name or f"#{i}" for i, (name, income) in enumerate(zeros, 1) if income is None]
    so = f", so {_some(forced)} must get more than 0" if forced else ""
    return [f"a blank or a dash means that the amount is not allowed{so}"]


def _incomes(layout: Layout, mark: str | None, enforced: bool, combine: str | None) -> Incomes:
    def number(cell: Cell, name: str, signed: bool) -> Fraction:
        try:
            value = number_in(cell, mark if enforced or is_twofold(cell) else None)
            if not signed and value < 0:
                raise InputError(f"{quoted(cell.text)} cannot be negative")
        except InputError as error:
            raise InputError(
                f"{_place(cell, name)}: {error.cause}{_way_out(layout, cell)}"
            ) from None
        return value

    names = [name and quoted(name) for name in layout.names]
    quick = not enforced and combine != "product"
    incomes: Incomes = {}
    places: dict[Fraction, Cell] = {}
    for first, *cells in layout.rows:
        amount = number(first, "the amounts", signed=False)
        if places.setdefault(amount, first) is not first:
            where = f"{places[amount].place} and {first.place}"
            raise InputError(f"the amount {written(amount)} is listed twice, at {where}")
        incomes[amount] = [
            c.number
            if (quick and c.number is not None) or is_absent(c.text)
            else number(c, name, combine != "product")
            for c, name in zip(cells, names, strict=True)
        ]
    return incomes


def _place(cell: Cell, name: str) -> str:
    return cell.place + (f" ({name})" if name else "")


def _way_out(layout: Layout, cell: Cell) -> str:
    """For words in place of an amount, or of all the incomes of an enterprise."""
    (at,) = (i for row in layout.rows for i, other in enumerate(row) if other is cell)
    if not is_words(cell) or (
        at and not all(is_words(row[at]) or not row[at].text for row in layout.rows)
    ):
        return ""
    line = layout.along(cell) if at else layout.across(cell)
    return f"; if that is no part of the table, pass --ignore '{line}'"


def _problem(names: list[str], incomes: Incomes, options: TableOptions) -> Allocation | MultiYear:
    unit = 1
    for amount in incomes:
        limits.check_length((unit := lcm(unit, amount.denominator)).bit_length())
    step = Fraction(gcd(*(int(x * unit) for x in incomes)) or 1, unit)
    if "step" in options:
        with within("--step"):
            step = positive(options["step"])
    shared: dict[str, object] = {"budget": max(incomes), "step": step}
    shared |= {key: options.get(key) for key in ("budget", "goal", "spend") if key in options}
    if options.keys() & {"years", "returned", "discount", "final"}:
        return _multi_year(names, incomes, options, shared)
    size = max(incomes) // step + 1
    if size * len(names) > limits.CELLS:
        raise InputError(
            f"the amounts have a common step of only {written(step)[:40]}, which makes over "
            f"{limits.CELLS:,} cells; round them to a coarser step"
        )
    rows: list[list[Fraction | None]] = [[None] * len(names)] * size
    for amount, values in incomes.items():
        if not amount % step:
            rows[amount // step] = values
    each = zip(zip(*rows, strict=True), names, strict=True)
    enterprises = [Enterprise(row, name or None) for row, name in each]
    return Allocation(enterprises=enterprises, combine=options.get("combine", "sum"), **shared)


def _multi_year(
    names: list[str], incomes: Incomes, options: TableOptions, shared: dict[str, object]
) -> MultiYear:
    if "years" not in options or "returned" not in options:
        raise InputError("several years need both flags, as in --years 3 --returned 0.6,0.2")
    if options.get("combine", "sum") != "sum":
        raise InputError("the incomes of several years add up; leave out --combine")
    with within("--returned"):
        shares = listed(_share, options["returned"])
        if len(shares) != len(names):
            cause = f"expected {len(names)} shares, one for each enterprise, found {len(shares)}"
            raise InputError(f"{cause}; write them with decimal points, as in 0.6,0.2")
    enterprises = [
        YearlyEnterprise(_curve(incomes, i, name), Polynomial([0, share]), name or None)
        for i, (name, share) in enumerate(zip(names, shares, strict=True))
    ]
    shared |= {key: options.get(key) for key in ("discount", "final") if key in options}
    if isinstance(final := shared.get("final"), str | dict):
        with within("--final"):
            shared["final"] = Functions.of(shared, toml=False).function(final)
    return MultiYear(years=options["years"], enterprises=enterprises, **shared)


def _share(value: object) -> Fraction:
    percent = isinstance(value, str) and value.endswith("%")
    share = exact(str(value)[:-1]) / 100 if percent else exact(value)
    if not percent and share > 2:  # 60 for 60%, or 0,6 for 0.6
        raise InputError(
            f"{written(share)[:40]} would multiply the funds; write a share as 0.6 or 60%, "
            "and one that really is over 2 with a percent sign"
        )
    return share


def _curve(incomes: Incomes, i: int, name: str) -> Table:
    points = [(x, row[i]) for x, row in incomes.items() if row[i] is not None]
    holes = [
        x
        for x, row in incomes.items()
        if row[i] is None and points and points[0][0] < x < points[-1][0]
    ]
    if holes or not points:
        raise InputError(
            f"{quoted(name or f'#{i + 1}')} has no income at {written(holes[0] if holes else 0)}; "
            "over years a table is linear between its rows, so it cannot have a hole"
        )
    return Table(points)


def _some(items: Sequence[str]) -> str:
    return ", ".join(items if len(items) <= 9 else [*items[:3], "...", items[-1]])


def _reading(
    layout: Layout,
    amounts: list[Fraction],
    problem: Allocation | MultiYear,
    budget_given: bool,
    notes: list[str],
) -> str:
    count, lying = len(layout.names), AXES[layout.axis]
    names = _some([n or "unnamed" for n in layout.names]) if any(layout.names) else "no names"
    parts = [
        f"{count} enterprise{'s' * (count != 1)} in {lying} ({names})",
        f"amounts {_some([written(x) for x in amounts])} (step {written(problem.step)})",
        f"budget {written(problem.budget)}" + ("" if budget_given else " (the largest amount)"),
    ]
    if isinstance(problem, MultiYear):
        shares = [
            written(value_of(in_year(e.returned, 1), Fraction(1))) for e in problem.enterprises
        ]
        parts.append(f"{problem.years} years, incomes linear between the amounts")
        parts.append(f"shares returned {_some(shares)}")
        notes = notes + [f"discount {written(problem.discount)}"] * (problem.discount != 1)
    return "Read as: " + "; ".join(parts + notes) + "."
