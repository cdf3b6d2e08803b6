"""The "Read as" line, which tells the user how the table was understood."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from typing import TypeVar

from dpref.exact import written
from dpref.files.tables.problem import Incomes
from dpref.files.tables.records import TableLayout
from dpref.functions import value_of
from dpref.models.allocation import Allocation
from dpref.models.yearly import MultiYear, in_year

T = TypeVar("T")


def reading_of(
    layout: TableLayout,
    incomes: Incomes,
    problem: Allocation | MultiYear,
    notes: Sequence[str],
    budget_given: bool,
) -> str:
    """One line: the enterprises, the amounts, the budget, and then every assumption."""
    amounts = [amount for amount, _ in incomes.rows]
    budget = f"budget {written(problem.budget)}"
    if not budget_given:
        budget += " (the largest amount)"
    parts = [
        _enterprises(layout),
        f"amounts {_some(amounts, written)} (step {written(problem.step)})",
        budget,
    ]
    if isinstance(problem, MultiYear):
        parts += _years(problem)
    parts += [*notes, *incomes.notes, *_not_allowed(layout, incomes, problem)]
    return "Read as: " + "; ".join(parts) + "."


def _some(items: Sequence[T], show: Callable[[T], str]) -> str:
    """A short list in full, and of a long one the first three and the last."""
    if len(items) <= 9:
        return ", ".join(map(show, items))
    return ", ".join([*map(show, items[:3]), "...", show(items[-1])])


def _enterprises(layout: TableLayout) -> str:
    names = "no names"
    if any(layout.names):
        names = _some(layout.names, lambda name: name or "unnamed")
    noun = "enterprise" if len(layout.names) == 1 else "enterprises"
    return f"{len(layout.names)} {noun} in {layout.axis}s ({names})"


def _years(problem: MultiYear) -> Iterator[str]:
    shares = [value_of(in_year(each.returned, 1), Fraction(1)) for each in problem.enterprises]
    yield f"{problem.years} years, incomes linear between the amounts"
    yield f"shares returned {_some(shares, written)}"
    if problem.discount != 1:
        yield f"discount {written(problem.discount)}"


def _not_allowed(
    layout: TableLayout, incomes: Incomes, problem: Allocation | MultiYear
) -> Iterator[str]:
    """What was assumed where the table gives no income."""
    least, first_incomes = incomes.rows[0]
    if incomes.has_holes:
        meaning = "a blank or a dash means that the amount is not allowed"
        names = [name or f"#{i}" for i, name in enumerate(layout.names, 1)]
        forced = [name for name, y in zip(names, first_incomes, strict=True) if y is None]
        if least == 0 and forced:
            meaning += f", so {_some(forced, str)} must get more than 0"
        yield meaning
    if least == 0:
        return
    if isinstance(problem, Allocation) and problem.combine == "product":
        yield "0 is not listed, so it is not allowed"
    else:
        yield "0 is not listed, so it earns 0"
