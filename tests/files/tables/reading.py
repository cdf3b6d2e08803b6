"""What the tests of tables share: one small table, and ways to read a text and follow advice."""

import re
import shlex
from fractions import Fraction
from functools import cache

from attrs import frozen

import dpref
from dpref.cli.main import parse
from dpref.files.loading import read_problem
from dpref.files.options import TableOptions

# The table that most samples spell: A earns 8 from 20 and 12 from 40, and B earns 5 and 11.
CLEAN = [[8, 12], [5, 11]]
FLAG = r"--(?:ignore|amounts|enterprises-in|budget) (?:'[^']*'|[^\s,;.]+)"


@frozen
class Outcome:
    incomes: list[list[Fraction]] | None  # from one step on; None if the file was refused
    said: str  # the refusal, or the warnings
    reading: str = ""
    names: tuple[str, ...] = ()
    budget: Fraction | None = None


@cache
def options_of(flags):
    args = vars(parse(["solve", "-", *shlex.split(flags)]))
    return {key: args[key] for key in TableOptions.__annotations__ if args[key] is not None}


def outcome(source, flags=""):
    data = source.encode() if isinstance(source, str) else source
    try:
        loaded = read_problem(data, "", None, options_of(flags))
    except dpref.InputError as error:
        return Outcome(None, str(error))
    each = loaded.problem.enterprises
    return Outcome(
        [list(enterprise.income[1:]) for enterprise in each],
        ". ".join(loaded.warnings),
        loaded.reading,
        tuple(enterprise.name for enterprise in each),
        loaded.problem.budget,
    )


def remedies(message):
    """Each run of flags that a message suggests."""
    found = re.findall(rf"{FLAG}(?: {FLAG})*", message)
    other = {"rows": "columns", "columns": "rows"}
    if "(or " not in message:
        return found
    return found + [re.sub(r"rows|columns", lambda way: other[way[0]], flags) for flags in found]


def assert_clean(source, flags="", stating=""):
    found = outcome(source, flags)
    assert (found.incomes, found.said) == (CLEAN, "")
    assert stating in found.reading


def assert_warned(source, cause, flags=""):
    """The cause is named, and no remedy that is offered gives another table in silence."""
    said = outcome(source, flags).said
    assert cause in said
    for remedy in remedies(said):
        after = outcome(source, f"{flags} {remedy}")
        assert after.said or after.incomes == CLEAN, remedy
