"""The ways to send a table that are worth trying, the commonest first. What was given is kept.

A round is a list of batches of dialects. A program may half understand one dialect of a round and
wholly another, so all of a round are compared. A later round is needed only if it understood none.
"""

from collections.abc import Callable, Iterator, Sequence
from itertools import permutations, product
from typing import TypeAlias

from attrs import evolve

from dpref.oracle.cases.domains import Domain
from dpref.oracle.run.calling import Call
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.layouts import Layout, in_order
from dpref.oracle.run.names import TABLE_NAMES
from dpref.oracle.run.outline import Outline

Round: TypeAlias = list[list[Dialect]]

_TABLES: Sequence[Layout] = ((), ("no-zero",), ("columns",), ("no-zero", "columns"))
_WITH_AMOUNTS: Sequence[Layout] = (*((*table, "amounts") for table in _TABLES), ("pairs",))
_ALL_TABLES = (*_TABLES, *_WITH_AMOUNTS)


def _batch(given: Dialect, tables: Sequence[Layout], *more: str) -> list[Dialect]:
    """These tables with these further words, and with the sizes in either order."""
    orders = [()] if "no-sizes" in more or given.template else [(), ("budget-first",)]
    layouts = (in_order(*table, *order, *more) for order in orders for table in tables)
    return [evolve(given, matrix=True, layout=layout, alone=True) for layout in layouts]


def usual_round(given: Dialect, domain: Domain, json_only: bool) -> Round:
    """The layouts that most programs have."""
    if json_only:
        return [[given]]
    if given.layout:
        return [[evolve(given, matrix=True, alone=True)]]
    if given.template:
        return [_batch(given, _ALL_TABLES)]
    return [
        _batch(given, _TABLES) + ([] if given.matrix else [given]),
        _batch(given, _ALL_TABLES, "no-sizes") if domain.has_one_size else [],
        _batch(given, _WITH_AMOUNTS),
        _batch(given, _TABLES, "step"),
        _batch(given, _ALL_TABLES, "tests"),
    ]


def rarer_rounds(given: Dialect, domain: Domain) -> list[Round]:
    """For a program that reads line by line, or that starts with a menu."""

    def spread(word: str) -> Round:
        return [
            _batch(given, _ALL_TABLES, word),
            _batch(given, _TABLES, word, "step"),
            _batch(given, _TABLES, word, "tests"),
        ]

    menu = evolve(given, before=("1",), after=("2",))  # "1. Enter the data", "2. Solve"
    with_a_menu = [_batch(menu, _TABLES), _batch(menu, _TABLES, "split-sizes")]
    unsized = _batch(given, _TABLES, "no-sizes", "one-per-line") if domain.has_one_size else []
    return [
        spread("split-sizes"),
        [] if given.before or given.after else with_a_menu,
        [*spread("one-per-line"), unsized],
    ]


def call_rounds(given: Dialect, outline: Outline) -> list[Round]:
    """The same for a Python function. If its file imports numpy, it may expect an array."""
    tables = ["table", *(f"{numpy}.array(table)" for numpy in outline.numpy[:1])]
    layouts = [given.layout] if given.layout else _ALL_TABLES
    return [
        [_calls_with(given, outline, table, layout) for layout in layouts]
        for table in (tables if outline.signature else tables[:1])
    ]


def _calls_with(given: Dialect, outline: Outline, table: str, layout: Layout) -> list[Dialect]:
    assert given.call
    amounts = f"list(range({1 if 'no-zero' in layout else 0}, budget + 1))"

    def is_whole(listed: Sequence[str]) -> bool:
        return listed == ("problem",) or (table in listed and "problem" not in listed)

    found = calls(given.call, outline, [table, "budget", "n", amounts, "problem"], is_whole)
    dialects = [evolve(given, call=c, matrix=c.uses(TABLE_NAMES), layout=layout) for c in found]
    return [dialect for dialect in dialects if dialect.matrix or not layout]


def calls(
    call: Call,
    outline: Outline,
    arguments: Sequence[str],
    is_whole: Callable[[Sequence[str]], bool],
) -> Iterator[Call]:
    """Each way to pass some of the arguments, once each, to a bare name or to its methods."""
    signature, name = outline.signature, call.expression
    if signature is None:
        yield call
        return

    def lists(counts: range) -> Iterator[tuple[str, ...]]:
        return (listed for count in counts for listed in permutations(arguments, count))

    for listed in filter(is_whole, lists(signature.counts)):
        yield Call(f"{name}({', '.join(listed)})")
    for method, counts in signature.methods.items():
        for first, second in product(lists(signature.counts), lists(counts)):
            if set(first).isdisjoint(second) and is_whole((*first, *second)):
                yield Call(f"{name}({', '.join(first)}).{method}({', '.join(second)})")
