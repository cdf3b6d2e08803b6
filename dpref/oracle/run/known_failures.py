"""A file of failures that are expected, and so excused."""

from collections.abc import Collection, Mapping
from fnmatch import fnmatchcase

from attrs import evolve

from dpref.errors import InputError, quoted, suggestion
from dpref.models.catalogue import MODELS
from dpref.oracle.cases.selection import MADE_ID
from dpref.oracle.run.outcomes import FAILURES, Result
from dpref.oracle.run.runner import Run


def read_known_failures(text: str, ids: Collection[str]) -> dict[str, str | None]:
    """Each line is an id or a pattern, and perhaps the outcome expected; # starts a comment."""
    known: dict[str, str | None] = {}
    for number, line in enumerate(text.split("\n"), 1):
        words = line.partition("#")[0].split()
        if not words:
            continue
        pattern, outcome = words[0], " ".join(words[1:]) or None
        if not _names_a_case(pattern, ids):
            raise InputError(f"line {number}: no vector has the id {quoted(pattern)}")
        if outcome and outcome not in FAILURES:
            advice = suggestion(outcome, FAILURES)
            raise InputError(f"line {number}: unknown outcome {quoted(outcome)}; {advice}")
        if known.setdefault(pattern, outcome) != outcome:
            raise InputError(f"line {number}: {quoted(pattern)} is listed with two outcomes")
    return known


def _names_a_case(pattern: str, ids: Collection[str]) -> bool:
    if pattern in ids or MADE_ID.fullmatch(pattern):
        return True
    seeded = [f"{model}/seeded-1" for model in MODELS]
    return any(_matches(id, pattern) for id in (*ids, *seeded))


def _matches(id: str, pattern: str) -> bool:
    return fnmatchcase(id, pattern) if "*" in pattern else id == pattern


def allowing(known: Mapping[str, str | None], finished: Run) -> Run:
    """A line excuses its cases only while some of them fail, and in the way that is listed."""
    failing = [result.vector.id for result in finished.results if result.failed]
    stale = {pattern for pattern in known if not any(_matches(id, pattern) for id in failing)}

    def reviewed(result: Result) -> Result:
        patterns = [pattern for pattern in known if _matches(result.vector.id, pattern)]
        if result.outcome == "passed" and stale.intersection(patterns):
            message = "This known failure now passes; remove it from the list."
            return evolve(result, outcome="unexpected-pass", message=message)
        if result.failed and any(known[pattern] in (None, result.outcome) for pattern in patterns):
            return evolve(result, outcome="known-failure")
        return result

    return evolve(finished, results=[*map(reviewed, finished.results)])
