"""The ways to send a table that are worth trying, the commonest first. What was given is kept."""

import os
import re
from collections.abc import Iterator, Sequence
from itertools import permutations, product

from attrs import evolve

from dpref.oracle.run.calling import TABLE_NAMES, Call
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.layouts import Layout, in_order
from dpref.oracle.run.outline import Outline
from dpref.oracle.run.protocol import Solver

# The keys that may end a program which has answered and waits: Enter, or a menu's way out.
LAST_KEYS = ("", "0", "n", "q", "2", "3", "4", "0 0", "exit")

_TABLES: Sequence[Layout] = ((), ("no-zero",), ("columns",), ("no-zero", "columns"))
_WITH_AMOUNTS: Sequence[Layout] = (*((*table, "amounts") for table in _TABLES), ("pairs",))
_FILE_NAME = rb"(?<![\w./\\%-])[A-Za-z][\w-]{0,30}\.(?:txt|in|out|inp|dat|TXT|IN|OUT|INP)\b"
_OF_OUTPUT = r"(?i)out|res|ans"
_MOST_READ = 5_000_000  # bytes of a program, in which the names of its files are sought


def _layouts(tables: Sequence[Layout], *more: str) -> list[Layout]:
    orders = ((), ("budget-first",))
    return [in_order(*table, *order, *more) for order in orders for table in tables]


def program_rounds(solver: Solver, json_only: bool) -> Iterator[list[list[Dialect]]]:
    """Rounds of batches of dialects.

    A program may half understand one dialect of a round and wholly another, so all of a round are
    compared. A later round is needed only if it understood none.
    """
    given = solver.dialect

    def tables(dialect: Dialect, layouts: Sequence[Layout]) -> list[Dialect]:
        possible = [each for each in layouts if not (solver.persistent and "tests" in each)]
        return [evolve(dialect, matrix=True, layout=each, alone=True) for each in possible]

    def usual(dialect: Dialect) -> list[list[Dialect]]:
        if json_only:
            return [[dialect]]
        if given.layout:
            return [tables(dialect, [given.layout])]
        return [
            tables(dialect, _layouts(_TABLES)) + ([] if given.matrix else [dialect]),
            tables(dialect, _layouts(_WITH_AMOUNTS)),
            tables(dialect, _layouts(_TABLES, "step")),
            tables(dialect, _layouts([*_TABLES, *_WITH_AMOUNTS], "tests")),
        ]

    # Files come first, since they are tried in a scratch folder and so spare the user's own.
    for source, target in [] if solver.persistent else _files_named_in(solver.command):
        guess = evolve(given, input_file=given.input_file or source)
        guess = evolve(guess, output_file=given.output_file or target)
        if guess != given:
            split = [] if json_only or given.layout else _layouts(_TABLES, "split-sizes")
            yield [*usual(guess), tables(guess, split)]
    yield usual(given)
    if json_only or given.layout:
        return
    for spread in ("split-sizes", "one-per-line"):
        yield [
            tables(given, _layouts([*_TABLES, *_WITH_AMOUNTS], spread)),
            tables(given, _layouts(_TABLES, spread, "step")),
            tables(given, _layouts(_TABLES, spread, "tests")),
        ]
        if spread == "split-sizes" and not (given.before or given.after):
            menu = evolve(given, before=("1",), after=("2",))  # "1. Enter the data", "2. Solve"
            yield [tables(menu, _layouts(_TABLES)), tables(menu, _layouts(_TABLES, spread))]


def _files_named_in(command: Sequence[str]) -> list[tuple[str | None, str | None]]:
    """Guesses at an input and an output file, from the text of the program itself."""
    own = [word for word in command if os.path.isfile(word)]
    try:
        with open(own[-1], "rb") as program:
            text = program.read(_MOST_READ)
    except (IndexError, OSError):
        return []
    names = dict.fromkeys(name.decode() for name in re.findall(_FILE_NAME, text))
    target = next((name for name in names if re.search(_OF_OUTPUT, name)), None)
    source = next((name for name in names if not re.search(_OF_OUTPUT, name)), None)
    guesses = dict.fromkeys([(source, target), (source, None), (None, target)])
    return [files for files in guesses if any(files)]


def call_rounds(given: Dialect, outline: Outline) -> Iterator[list[list[Dialect]]]:
    """The same for a Python function. If its file imports numpy, it may expect an array."""
    assert given.call
    tables = ["table", *(f"{numpy}.array(table)" for numpy in outline.numpy[:1])]
    for table in tables if outline.signature else tables[:1]:
        batches = []
        for layout in [given.layout] if given.layout else (*_TABLES, *_WITH_AMOUNTS):
            amounts = f"list(range({1 if 'no-zero' in layout else 0}, budget + 1))"
            calls = map(Call, _expressions(given.call, outline, [table, "budget", "n", amounts]))
            dialects = [
                evolve(given, call=call, matrix=call.uses(TABLE_NAMES), layout=layout)
                for call in calls
            ]
            batches.append([dialect for dialect in dialects if dialect.matrix or not layout])
        yield batches


def _expressions(call: Call, outline: Outline, arguments: Sequence[str]) -> Iterator[str]:
    """The calls that pass the table, which is the first of the arguments, or else the problem."""
    signature, name = outline.signature, call.expression
    if signature is None:
        yield name
        return
    for listed in _argument_lists(signature.counts, arguments):
        if arguments[0] in listed or listed == ("problem",):
            yield f"{name}({', '.join(listed)})"
    for method, counts in signature.methods.items():
        lists = (_argument_lists(each, arguments) for each in (signature.counts, counts))
        for first, second in product(*lists):
            listed = (*first, *second)
            is_whole = arguments[0] in listed or listed == ("problem",)
            if is_whole and len(set(listed)) == len(listed):
                yield f"{name}({', '.join(first)}).{method}({', '.join(second)})"


def _argument_lists(counts: range, arguments: Sequence[str]) -> list[tuple[str, ...]]:
    lists = [listed for count in counts for listed in permutations(arguments, count)]
    return [*lists, ("problem",)] if 1 in counts else lists
