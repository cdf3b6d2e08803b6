"""Search for a problem that a solver gets wrong, and shrink it, within a time limit."""

import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis import strategies as st
from hypothesis.errors import Unsatisfiable

from dpref.models.catalogue import Problem
from dpref.oracle.protocol import FAILURES, Connection, Result, Solver
from dpref.oracle.strategies import problems
from dpref.oracle.vectors import Selection, vector_of

EXAMPLES = 2000
SEARCH_SHARE = 0.6  # of the time; the rest is kept for shrinking
CASE_SECONDS = 3


class Finding(NamedTuple):
    """The smallest failure seen, if any, and how many different problems passed."""

    failure: Result | None
    passed: int


class _OutOfTime(BaseException):
    """Not an Exception, so that Hypothesis stops instead of taking it for a failure."""


class _Failed(Exception):
    """The solver got the problem wrong."""


def fuzz(
    solver: Solver,
    selection: Selection,
    number: int,
    seconds: float,
    progress: Callable[[int], None],
) -> Finding:
    start, seen = time.monotonic(), dict[Problem, Result]()
    failures: list[Result] = []
    strategy = problems(
        models=selection.models, tags=selection.tags, skip=selection.skip, exact=selection.exact
    )

    def check_clock() -> float:
        left = start + seconds * (1 if failures else SEARCH_SHARE) - time.monotonic()
        if left <= 0:
            raise _OutOfTime
        return start + seconds - time.monotonic()

    def attempt(problem: Problem) -> None:
        left = check_clock()
        if problem not in seen:
            allowed = float(solver.timeout or CASE_SECONDS)
            result = connection.ask(vector_of(problem), min(allowed, left))
            if result.outcome == "timed-out" and left < allowed:
                raise _OutOfTime  # it was the search's time that ran out, not the solver's
            seen[problem] = result
            failures.extend([result] * (result.outcome in FAILURES))
            progress(len(seen))
        if seen[problem].outcome in FAILURES:
            raise _Failed

    search = settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        derandomize=False,
        phases=(Phase.generate, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    timed = st.builds(check_clock).flatmap(lambda _: strategy)  # also when every draw is rejected
    with tempfile.TemporaryDirectory() as home, Connection(solver) as connection:
        configuration.set_hypothesis_home_dir(home)  # or it would leave a folder behind
        with suppress(_OutOfTime, _Failed, Unsatisfiable):
            seed(number)(search(given(timed)(attempt)))()
    smallest = min(reversed(failures), key=lambda result: len(result.vector.line), default=None)
    return Finding(smallest, sum(result.outcome == "passed" for result in seen.values()))
