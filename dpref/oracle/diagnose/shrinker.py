"""Shrink a failure: edit its problem for as long as the solver goes on failing in the same way."""

import time
from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from typing import TypeAlias

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.files.problems import from_data
from dpref.oracle.cases import shrinking
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.shrinking import Edits
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.input_classes import classes_of
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Send, keeps_hanging

Comparison: TypeAlias = Callable[[frozenset[str], frozenset[str]], bool]

SECONDS = 3
MOST_ROUNDS = 5


@frozen
class Subject:
    """A solver under test, its domain, and the way to send it further cases."""

    solver: Solver
    domain: Domain
    send: Send


def shrunk(
    failure: Result, subject: Subject, numbers_too: bool = True, seconds: float = SECONDS
) -> Result:
    """A plainer and smaller failure, which is in no input class that this one is not.

    A hang is left as it is, since each try would cost a whole timeout.
    """
    deadline = time.monotonic() + seconds
    passes: list[tuple[Edits, Comparison]] = [
        (shrinking.plainer, frozenset.__lt__),
        (shrinking.smaller, frozenset.__le__),
    ]
    if numbers_too:
        passes.append((shrinking.rounder, frozenset.__le__))
    for _ in range(0 if failure.outcome == "timed-out" else MOST_ROUNDS):
        before = failure
        for edits, comparison in passes:
            failure = _after_one_pass(failure, subject, edits, comparison, deadline)
        if failure is before:
            break
    return failure


def _after_one_pass(
    failure: Result, subject: Subject, edits: Edits, comparison: Comparison, deadline: float
) -> Result:
    """After an edit that still fails, the pass goes on from the same place among the next edits."""
    domain, outcome, place = subject.domain, failure.outcome, 0
    places: dict[str, int] = {}  # of the edits that were tried, by their requests

    def candidates(current: Vector, first: int) -> Iterator[Vector]:
        classes = classes_of(current, domain)
        for i, data in enumerate(islice(edits(current.problem, domain), first, None), first):
            if time.monotonic() > deadline:
                return
            try:
                vector = admitted(from_data(data), domain)
            except InputError:
                continue
            if (
                vector
                and vector.line not in places
                and comparison(classes_of(vector, domain), classes)
            ):
                places[vector.line] = i
                yield evolve(vector, purpose=current.purpose)

    def is_over(results: Sequence[Result]) -> bool:
        return results[-1].outcome == outcome or keeps_hanging(results)

    while True:
        results = subject.send(subject.solver, candidates(failure.vector, place), is_over)
        found = next((result for result in results if result.outcome == outcome), None)
        if not found:
            return failure
        place = places[found.vector.line]
        if found.verdict and failure.verdict and found.verdict.verdict != failure.verdict.verdict:
            found = evolve(found, vector=evolve(found.vector, purpose=""))  # it shows another fault
        failure = found
        places = {result.vector.line: 0 for result in results}
