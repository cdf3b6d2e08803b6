"""A table with a line for each income: an enterprise, an amount and the income, in some order."""

from collections import Counter
from collections.abc import Iterator
from fractions import Fraction
from itertools import permutations

from attrs import frozen

from dpref.errors import quoted
from dpref.files.tables import header_words, sequences
from dpref.files.tables.cells import Cell, Grid, blank, filled, has_digit, text_of, transposed
from dpref.files.tables.layout.ignoring import flags
from dpref.files.tables.numbers import is_ambiguous, is_numeric, is_words
from dpref.files.tables.records import Messages, TableLayout, note, skipped, warning


@frozen
class _Roles:
    """One way to assign the three columns their roles."""

    names: list[Cell]
    amounts: list[Cell]
    incomes: list[Cell]
    amounts_header: Cell


def from_long_format(rows: Grid) -> TableLayout | None:
    """The layout, or None if the table is not in this format."""
    if len(rows[0]) not in (3, 4):
        return None
    if not all(map(is_words, filled(rows[0]))):
        rows = [list(map(blank, rows[0])), *rows]
    columns, messages = _without_fourth_column(transposed(rows))
    if len(rows) < 4 or len(columns) != 3:
        return None
    assignments = [
        _Roles(names[1:], amounts[1:], incomes[1:], amounts[0])
        for names, amounts, incomes in permutations(columns)
    ]
    fitting = list(filter(_fits, assignments))
    if not fitting:
        return None
    best = max(fitting, key=_score)
    headers = [column[0] for column in columns if column[0] is not best.amounts_header]
    if has_digit(text_of(headers)):
        messages += skipped("the headers", text_of(headers))
    if sum(_score(roles) == _score(best) for roles in fitting) > 1:
        messages += warning(
            f"column {best.names[0].column} may hold the amounts instead; "
            "if so, give it the header 'amount'"
        )
    return _pivoted(best).with_messages(messages + warning(*_lone_names(best)))


def _without_fourth_column(columns: Grid) -> tuple[Grid, Messages]:
    """The columns less a count before the three, or less remarks after them."""
    if len(columns) == 4 and sequences.is_a_count(columns[0][1:]):
        return columns[1:], note("skipped the rows' numbers")
    if len(columns) == 4 and not any(map(is_numeric, columns[3][1:])):
        return columns[:3], note(f"skipped column {columns[3][0].column}, which holds remarks")
    return columns, Messages()


def _fits(roles: _Roles) -> bool:
    """Whether names and amounts recur, while no pair of them does."""
    lines = len(roles.names)
    names = [cell.text for cell in roles.names]
    amounts = [cell.text for cell in roles.amounts]
    name_count, amount_count = len(set(names)), len(set(amounts))
    if len(set(zip(names, amounts, strict=True))) < lines or name_count == lines:
        return False
    if not _are_mostly_numbers(roles.incomes):
        return False
    if not (_are_mostly_numbers(roles.amounts) or sequences.unlabelled(roles.amounts)):
        return False
    if all(map(is_words, roles.names)):
        return amount_count < lines or name_count == 1
    has_every_pair = min(name_count, amount_count) > 1 and name_count * amount_count == lines
    return has_every_pair and all(map(is_numeric, roles.names))


def _are_mostly_numbers(cells: list[Cell]) -> bool:
    return 2 * sum(map(is_numeric, cells)) > len(cells)


def _score(roles: _Roles) -> tuple[bool, ...]:
    """The signs in favour of an assignment, the strongest first."""
    amounts = list({cell.text: cell for cell in roles.amounts}.values())
    return (
        is_words(roles.names[0]),
        roles.incomes[0].column > max(roles.names[0].column, roles.amounts[0].column),
        header_words.hints_at_amounts(roles.amounts_header),
        sequences.is_regular(amounts) and sequences.counts_from(amounts) != 1,
    )


def _key(amount: Cell) -> Fraction | str:
    """What makes two amounts the same: 10 and 10.0 are."""
    value = sequences.number(amount)
    if value is None or is_ambiguous(amount):
        return amount.text
    return value


def _pivoted(roles: _Roles) -> TableLayout:
    """A row for each amount. A pair that is not listed is not allowed."""
    lines = list(zip(roles.names, roles.amounts, roles.incomes, strict=True))
    incomes = {(name.text, _key(amount)): income for name, amount, income in lines}
    names = {name.text: name for name in roles.names}
    amounts = {_key(amount): amount for amount in roles.amounts}
    rows = [
        [amount, *(incomes.get((name, key)) or blank(amount) for name in names)]
        for key, amount in amounts.items()
    ]
    labels = note(f"a line for each income, with its amount in column {roles.amounts[0].column}")
    return TableLayout("row", [roles.amounts_header, *names.values()], rows, labels, settled=True)


def _lone_names(roles: _Roles) -> Iterator[str]:
    """A warning for each name that has one line, where the table has several amounts."""
    if len(set(map(_key, roles.amounts))) == 1:
        return
    counts = Counter(name.text for name in roles.names)
    for name in roles.names:
        if counts[name.text] > 1:
            continue
        lone = f"{name.place}: {quoted(name.text)} occurs only once"
        if header_words.hints_at_a_summary(name):
            yield f"{lone}, and may be a total; if so, pass {flags(name.line('row'))}"
        else:
            yield f"{lone}, and may be misspelt; if so, correct it"
