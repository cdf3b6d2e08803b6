"""A file of failures that are expected, and so excused."""

from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase

from attrs import evolve

from dpref.errors import InputError, quoted, suggestion
from dpref.models.catalogue import MODELS
from dpref.oracle.cases.selection import MADE_ID
from dpref.oracle.run.protocol import FAILURES, Result
from dpref.oracle.run.runner import Run


def read_known_failures(text: str, ids: Collection[str]) -> dict[str, str | None]:
    """Each line is an id or a pattern, and perhaps the outcome expected; # starts a comment."""
    known: dict[str, str | None] = {}
    every = [*ids, *(f"{model}/seeded-1" for model in MODELS)]
    for number, line in enumerate(text.split("\n"), 1):
        if not (words := line.partition("#")[0].split()):
            continue
        id, outcome = words[0], " ".join(words[1:]) or None
        if not (id in ids or MADE_ID.fullmatch(id) or any(_matches(one, id) for one in every)):
            raise InputError(f"line {number}: no vector has the id {quoted(id)}")
        if outcome not in (None, *FAILURES):
            advice = suggestion(str(outcome), FAILURES)
            raise InputError(f"line {number}: unknown outcome {quoted(str(outcome))}; {advice}")
        if known.setdefault(id, outcome) != outcome:
            raise InputError(f"line {number}: {quoted(id)} is listed with two outcomes")
    return known


def _matches(id: str, line: str) -> bool:
    return fnmatchcase(id, line) if "*" in line else id == line


def allowing(known: Mapping[str, str | None], finished: Run) -> Run:
    """A line excuses its cases only while some of them fail, and in the way that is listed."""
    failing = [r.vector.id for r in finished.results if r.outcome in FAILURES]
    stale = [line for line in known if not any(_matches(id, line) for id in failing)]

    def reviewed(result: Result) -> Result:
        id, outcome = result.vector.id, result.outcome
        if outcome == "passed" and any(_matches(id, line) for line in stale):
            message = "This known failure now passes; remove it from the list."
            return evolve(result, outcome="unexpected-pass", message=message)
        listed = (known[line] for line in known if outcome in FAILURES and _matches(id, line))
        excused = any(expected in (None, outcome) for expected in listed)
        return evolve(result, outcome="known-failure") if excused else result

    return evolve(finished, results=[*map(reviewed, finished.results)])
