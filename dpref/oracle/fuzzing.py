"""Search for a problem that a solver gets wrong, and shrink it, within a time limit."""

import tempfile
import time
from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from attrs import define, field
from hypothesis import HealthCheck, Phase, Verbosity, configuration, given, seed, settings
from hypothesis.errors import Unsatisfiable

from dpref.models.catalogue import Problem
from dpref.oracle.protocol import FAILURES, Connection, Result, Solver
from dpref.oracle.simpler import simpler
from dpref.oracle.strategies import drafts
from dpref.oracle.vectors import Selection, admitted

EXAMPLES = 2000
CASE_SECONDS = 3
SEARCH, SHRINK = 0.6, 0.8  # the shares of the time by which these phases end


class Finding(NamedTuple):
    """The smallest failure seen, if any, and how many different problems passed."""

    failure: Result | None
    passed: int


class _OutOfTime(BaseException):
    """Not an Exception, so that Hypothesis stops instead of taking it for a failure."""


class _Failed(Exception):
    """The solver got the problem wrong."""


@define
class _Trials:
    """Puts problems to the solver, each only once."""

    connection: Connection
    selection: Selection
    end: float
    progress: Callable[[int], None]
    seen: dict[Problem, Result | None] = field(factory=dict)
    failures: list[Result] = field(factory=list)

    def fails(self, problem: Problem, until: float) -> bool:
        if time.monotonic() >= until:
            raise _OutOfTime
        if problem not in self.seen:
            self.seen[problem] = self._ask(problem)
            self.progress(len(self.seen))
        return (result := self.seen[problem]) is not None and result.outcome in FAILURES

    def _ask(self, problem: Problem) -> Result | None:
        if (vector := admitted(problem, self.selection)) is None:
            return None
        allowed = float(self.connection.solver.timeout or CASE_SECONDS)
        left = max(self.end - time.monotonic(), 0.001)
        result = self.connection.ask(vector, min(allowed, left))
        if result.outcome == "timed-out" and left < allowed:
            raise _OutOfTime  # it was the search's time that ran out, not the solver's
        self.failures += [result] * (result.outcome in FAILURES)
        return result

    def smallest(self) -> Result | None:
        return min(reversed(self.failures), key=lambda r: len(r.vector.line), default=None)


def fuzz(
    solver: Solver,
    selection: Selection,
    number: int,
    seconds: float,
    progress: Callable[[int], None],
) -> Finding:
    start = time.monotonic()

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
    @given(drafts(selection))
    def search(problem: Problem) -> None:
        if trials.fails(problem, start + seconds * (SHRINK if trials.failures else SEARCH)):
            raise _Failed

    with tempfile.TemporaryDirectory() as home, Connection(solver) as connection:
        trials = _Trials(connection, selection, start + seconds, progress)
        configuration.set_hypothesis_home_dir(home)  # or it would leave a folder behind
        with suppress(_OutOfTime, _Failed, Unsatisfiable):
            search()
        with suppress(_OutOfTime):
            found = trials.smallest()
            problem = found.vector.problem if found else None
            while problem:
                problem = next((p for p in simpler(problem) if trials.fails(p, trials.end)), None)
    passed = sum(r is not None and r.outcome == "passed" for r in trials.seen.values())
    return Finding(trials.smallest(), passed)
