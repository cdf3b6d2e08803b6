"""Search for a problem that a solver gets wrong, and shrink it, within a time limit."""

import tempfile
import time
from contextlib import suppress
from itertools import islice
from threading import Event

from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis.errors import Unsatisfiable

from dpref.models.catalogue import Problem
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.selection import ENOUGH, seeded
from dpref.oracle.cases.shrinkable import drafts
from dpref.oracle.cases.shrinking import shrunk
from dpref.oracle.run.child import supervising
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Connection, Solver
from dpref.oracle.run.runner import Progress

EXAMPLES = 2000
CASE_SECONDS = 3
SEARCH, SHRINK = 0.6, 0.8  # the shares of the time by which these phases end


class _Enough(BaseException):
    """Not an Exception, so that Hypothesis stops instead of taking it for a failure."""


class _Failed(Exception):
    """The solver got the problem wrong."""


class _Trials:
    """Puts problems to the solver, each only once."""

    def __init__(
        self, solver: Solver, stop: Event, domain: Domain, end: float, progress: Progress
    ) -> None:
        self.solver, self.connection = solver, Connection(stop)
        self.domain, self.end, self.progress = domain, end, progress
        self.seen: dict[Problem, Result | None] = {}  # None if it lies outside the domain
        self.crashes_late = False  # after it has answered; it is then started anew for each case

    def _record(self, result: Result) -> None:
        if self.seen.get(result.vector.problem):
            self.crashes_late = True
        self.seen[result.vector.problem] = result

    @property
    def results(self) -> list[Result]:
        """Of the problems that were sent."""
        return [result for result in self.seen.values() if result]

    def fails(self, problem: Problem, until: float) -> bool:
        """Whether the solver fails on this problem. After the time `until`, the phase ends."""
        if time.monotonic() >= until or self.connection.stop.is_set():
            raise _Enough
        if problem not in self.seen:
            self._try(problem)
            self.progress(len(self.seen))
        result = self.seen[problem]
        return result is not None and result.failed

    def _try(self, problem: Problem) -> None:
        self.seen[problem] = None
        vector = admitted(problem, self.domain)
        if not vector:
            return
        allowed = float(self.solver.timeout or CASE_SECONDS)
        left = max(self.end - time.monotonic(), 0.001)
        self.connection.ask(self.solver, vector, self._record, min(allowed, left))
        if self.crashes_late:
            self.connection.finish()
        result = self.seen[problem]
        if left < allowed and result and result.outcome == "timed-out":
            del self.seen[problem]  # it was the search's time that ran out
            raise _Enough


def smallest_failure(results: list[Result]) -> Result | None:
    """Of equally small failures, the last found, which has been shrunk the furthest."""
    failures = (result for result in reversed(results) if result.failed)
    return min(failures, key=lambda result: result.size, default=None)


def fuzz(
    solver: Solver, domain: Domain, number: int, seconds: float, progress: Progress
) -> list[Result]:
    """The result of every problem that was sent."""
    start, failed = time.monotonic(), False

    @seed(number)
    @settings(
        max_examples=EXAMPLES,
        deadline=None,
        database=None,
        derandomize=False,
        phases=(Phase.generate, Phase.shrink),
        report_multiple_bugs=False,
        suppress_health_check=list(HealthCheck),
        verbosity=Verbosity.quiet,
    )
    @given(drafts(domain))
    def search(problem: Problem) -> None:
        nonlocal failed
        fails = trials.fails(problem, start + seconds * (SHRINK if failed else SEARCH))
        if trials.crashes_late:
            raise _Enough
        if fails:
            failed = True
            raise _Failed

    with tempfile.TemporaryDirectory() as home, supervising() as stop:
        trials = _Trials(solver, stop, domain, start + seconds, progress)
        configuration.set_hypothesis_home_dir(home)  # or it would leave a folder behind
        with trials.connection:
            with suppress(_Enough, _Failed, Unsatisfiable):
                failed = domain.like is not None and trials.fails(domain.like, trials.end)
                search()
            trials.connection.finish()
            with suppress(_Enough):
                _finish_off(trials)
    return trials.results


def _finish_off(trials: _Trials) -> None:
    """Shrink further. Shrunk cases are all alike, so the diagnosis also gets some that are not."""
    found = smallest_failure(trials.results)
    if not found:
        return
    if not trials.domain.like:
        shrunk(found.vector.problem, lambda problem: trials.fails(problem, trials.end))
    if found.outcome == "wrong":
        for vector in islice(seeded(trials.domain), ENOUGH):
            trials.fails(vector.problem, trials.end)
