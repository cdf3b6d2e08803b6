"""Choose the table of incomes among the formulas, the working and the other tables of a text.

The choice goes by a table's shape and headers, and not by whether it can be read. Otherwise one
typo in the incomes would make dpref solve another table.
"""

import re
from collections.abc import Sequence
from functools import cache
from typing import NamedTuple

from attrs import evolve

from dpref.errors import InputError, adding_warnings
from dpref.files.tables import header_words, sequences
from dpref.files.tables.cells import Cell, Grid, column_of, filled, has_digit
from dpref.files.tables.formats.candidates import Candidate
from dpref.files.tables.formats.surroundings import surroundings, without_markup
from dpref.files.tables.layout.block import block_of
from dpref.files.tables.layout.long_format import from_long_format
from dpref.files.tables.numbers import is_absent, is_numeric, is_words, numbers_if_mostly
from dpref.files.tables.records import Sheet, joined, warning


class _Score(NamedTuple):
    """How much like a table of incomes a candidate is. Scores compare field by field."""

    has_several_enterprises: bool
    signs: int  # how many it has of names, of regular amounts, and of no headers of working


# The score of a text whose cells cannot be told apart, if it has this many numbers in its rows.
_UNREADABLE, _FEWEST_NUMBERS = _Score(True, 2), 9


def chosen_sheet(candidates: Sequence[Candidate], lists_amounts: bool) -> Sheet:
    """The sheet of the first of the likeliest candidates, with an account of all the others."""
    candidates = [evolve(each, read=cache(each.read)) for each in candidates]
    numeric = [each for each in candidates if has_digit(each.text)]
    scores = {each: _score(each, lists_amounts) for each in numeric if len(numeric) > 1}
    possible = {each: score for each, score in scores.items() if score}
    if possible:
        chosen = max(possible, key=lambda each: (possible[each], -each.line))
    elif len(numeric) == 1:
        chosen = numeric[0]
    else:  # reading on will report the cause, unless the table is merely very small
        chosen = max(candidates, key=_size)
    others = sorted(possible.keys() - {chosen}, key=lambda each: each.line)
    warnings = [_on_others(chosen, others)] if others else []
    with adding_warnings(warnings):
        sheet = chosen.read()
    rest = [each.text for each in candidates if each is not chosen and each not in possible]
    around = joined(surroundings("\n\n".join(rest)))
    return evolve(sheet, messages=warning(*warnings) + sheet.messages + around)


def _size(candidate: Candidate) -> tuple[int, int]:
    """How many numbers it has in lines that are mostly numbers, and how many in all."""
    text = without_markup(candidate.text)
    return sum(map(numbers_if_mostly, text.split("\n"))), len(re.findall(r"\d+", text))


def _on_others(chosen: Candidate, others: Sequence[Candidate]) -> str:
    listed = " or ".join(f"the {each.kind} on line {each.line}" for each in others[:5])
    more = f", or {len(others) - 5} more" if len(others) > 5 else ""
    return (
        f"the file has several tables of numbers, and the {chosen.kind} on line {chosen.line} was "
        f"taken, not {listed}{more}; if another holds the incomes, put it in a file of its own"
    )


def _score(candidate: Candidate, lists_amounts: bool) -> _Score | None:
    """The candidate's score, or None if it cannot be a table of incomes."""
    try:
        sheet = candidate.read()
        rows = block_of(sheet).rows
    except InputError:
        return _UNREADABLE if _size(candidate)[0] >= _FEWEST_NUMBERS else None
    if from_long_format(rows):
        return _Score(True, 3)
    corner, top, left = rows[0][0], rows[0][1:], column_of(rows[1:], 0)
    needs_amounts = lists_amounts and not sheet.size
    if not _holds_incomes(rows) or (needs_amounts and not any(map(_may_be_amounts, (top, left)))):
        return None
    edges = [sequences.without_labels(edge) for edge in (top, left)]
    edges += [[corner, *top], [corner, *left]]
    has_names = any(map(is_words, [corner, *top, *left]))
    has_amounts = header_words.hints_at_amounts(corner) or any(map(sequences.is_regular, edges))
    has_working = _heads_working(top) or _heads_working(left)
    signs = [has_names, has_amounts, not has_working]
    if not lists_amounts:  # the user has said that the table has none, so it may well be bare
        signs = [True, not has_amounts, not has_working]
    least = 2 if needs_amounts else 1
    return _Score(min(len(top), len(left)) >= least, sum(signs))


def _holds_incomes(rows: Grid) -> bool:
    """Whether most of the first inner cells are numbers, even mistyped ones, and not conditions."""
    texts = [cell.text for row in rows[1:40] for cell in row[1:40] if not is_absent(cell.text)]
    figures = sum(has_digit(text) and not re.search(r"[=<>≤≥_]|\\[lg]e", text) for text in texts)
    return figures > 1 and 2 * figures > len(texts)


def _may_be_amounts(edge: list[Cell]) -> bool:
    """Whether most of its cells are like 20 or 20 t, or all are labelled like x=20."""
    figures = sum(is_numeric(cell) or bool(re.match(r"[$€£]?\d", cell.text)) for cell in edge)
    labelled = sequences.unlabelled(edge)
    is_labelled = labelled and (sequences.has_unit(edge[-1]) or not sequences.is_a_count(labelled))
    return 2 * figures > len(filled(edge)) or bool(is_labelled)


def _heads_working(headers: list[Cell]) -> bool:
    """Whether one header is like x* or F2(x), and not one of a series of names; or half of the
    words are like "best" or "time". Fewer may be names, such as Best Buy."""
    if header_words.is_a_series(headers):
        return False
    names = [cell for cell in headers if is_words(cell) and not header_words.names_a_total(cell)]
    results = [
        cell
        for cell in names
        if header_words.hints_at_a_summary(cell) or header_words.hints_at_a_timing(cell)
    ]
    has_many_results = bool(results) and 2 * len(results) >= len(names)
    return has_many_results or any(map(header_words.hints_at_working, headers))
