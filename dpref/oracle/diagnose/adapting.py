"""When hardly a reply can be read or is right: find the flags under which the solver makes sense.

A few plain tables are put to it in each layout. A layout fits if every reply holds the optimum.
"""

import re
import shlex
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import combinations, islice
from textwrap import indent

from attrs import evolve

from dpref.errors import InputError
from dpref.oracle.cases.domains import Domain, sizes_of
from dpref.oracle.cases.selection import seeded
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import LAYOUTS, NUMBER, Dialect
from dpref.oracle.run.protocol import Ask, Result, Solver, result_of

TABLES, SECONDS, HANGS = 4, Fraction(2), 2
_PLAIN = ("decimals", "negative", "falling", "income-at-zero", "big", "close", "ties")


def dialect_hint(failed: Sequence[Result], solver: Solver, domain: Domain, ask: Ask) -> str | None:
    unread = 2 * sum(result.outcome in ("unreadable", "crashed") for result in failed) > len(failed)
    wanted = "matrix" in domain.tags or unread
    found = _fitting(solver, _tables(domain), ask) if wanted else None
    if found and found != solver.dialect:
        advice = f"On a few plain tables it is right with: {shlex.join(found.flags)}"
    elif found or not unread:
        return None
    elif not solver.dialect.matrix:
        advice = "If it reads a table and not JSON, pass --dialect matrix, and perhaps --layout."
    else:
        advice = (
            "If it expects another table, pass --layout. If it answers in prose, pass --find-value "
            "with a pattern such as 'Maximum: (\\S+)'."
        )
    first = min(failed, key=lambda result: len(result.vector.line))
    request, reply = solver.dialect.request(first.vector).strip(), first.output or "(nothing)"
    trouble = "could not be read" if unread else "are mostly wrong"
    lines = f"The solver's replies {trouble}. It was sent", indent(request, "    "), "and replied"
    return "\n".join([*lines, indent(reply, "    "), advice])


def _tables(domain: Domain) -> list[Vector]:
    """In which the sizes differ, and the optimum is no other number of the table."""
    try:
        plain = Domain(
            tags=["matrix"],
            skip=_PLAIN,
            enterprises=domain.enterprises or (2, 4),
            budget=domain.budget or (3, 6),
            incomes=domain.incomes or (10, 99),
            **{key: getattr(domain, key) for key in ("goal", "spend", "least")},
        )
    except InputError:
        return []
    drafts = sorted(islice(seeded(plain), 40), key=_is_telling, reverse=True)
    return drafts[:TABLES]


def _is_telling(vector: Vector) -> bool:
    unequal = len(set(sizes_of(vector.problem).values())) > 1
    return (
        unequal
        and len(vector.line) < 999
        and vector.answer["value"] not in re.findall(NUMBER, vector.line)
    )


def _fitting(solver: Solver, tables: Sequence[Vector], ask: Ask) -> Dialect | None:
    layouts = [words for size in range(len(LAYOUTS) + 1) for words in combinations(LAYOUTS, size)]
    hangs = 0
    for layout in dict.fromkeys([tuple(solver.dialect.layout), *layouts]) if tables else ():
        dialect = evolve(solver.dialect, matrix=True, layout=layout)
        trial = evolve(solver, dialect=dialect, persistent=False, timeout=SECONDS)
        results = ask(trial, tables[:1])
        if (hangs := hangs + (results[0].outcome == "timed-out")) > HANGS:
            break
        if any(_ways_to_read(dialect, results[0])):
            results += ask(trial, tables[1:])
            for way in _ways_to_read(dialect, results[0]):
                if all(_passes(result, way, trial) for result in results):
                    return way
    return None


def _passes(result: Result, dialect: Dialect, solver: Solver) -> bool:
    reply = Reply(result.output.encode(), "")
    again = result_of(result.vector, evolve(solver, dialect=dialect), reply)
    return result.outcome not in ("crashed", "timed-out") and again.outcome == "passed"


def _ways_to_read(dialect: Dialect, result: Result) -> Iterator[Dialect]:
    """As it is; or by the words that stand before the optimum, or its place at either end."""
    right = Fraction(result.vector.answer["value"])
    places = [
        m for m in re.finditer(r"-?[0-9]+(\.[0-9]+)?", result.output) if Fraction(m[0]) == right
    ]
    value = r"(-?\d+(?:\.\d+)?(?:e[-+]\d+)?)"
    words = (re.search(r"[^\W\d][^0-9\n]{0,24}\s*\Z", result.output[: m.start()]) for m in places)
    leads = [re.escape(found[0].strip()).replace("\\ ", " ") + r"\s*" for found in words if found]
    if places:
        yield dialect
        for pattern in (*(lead + value for lead in leads), rf"^\s*{value}", value):
            yield evolve(dialect, find_value=re.compile(pattern))
