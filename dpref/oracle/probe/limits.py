"""The record of a limit, and the sending of cases to a program that may have several."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from math import ceil

from attrs import evolve, frozen

from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Solver
from dpref.oracle.run.runner import Pool

PATIENCE = 3  # seconds for a case, beyond the time that the program takes to start
MOST_HANGS = 2
FIRST_BATCH, LARGEST_BATCH = 4, 32
SHORT_LINE, SHORT_REPLY = 1000, 10**6  # so that a program which floods on a small case ends soon


@frozen
class Limit:
    """A kind of problem that the program fails, and the cases that show it."""

    name: str  # a tag, or words such as "over 12 enterprises"
    results: Sequence[Result]

    @property
    def failures(self) -> list[Result]:
        """The smallest first."""
        return sorted((r for r in self.results if r.failed), key=lambda result: result.size)


def is_broken(result: Result) -> bool:
    """Whether there is no answer to judge."""
    return result.failed and result.outcome != "wrong"


class Tester:
    """Sends cases to a program that is understood."""

    def __init__(
        self, solver: Solver, pool: Pool, start_seconds: float, show: Callable[[str], None]
    ) -> None:
        self.solver, self.pool, self.show = solver, pool, show
        self.start_seconds = start_seconds
        timeout = solver.timeout or Fraction(ceil(PATIENCE + 3 * start_seconds))
        self.hurried = evolve(solver, timeout=timeout)

    def send(
        self, vectors: Sequence[Vector], doing: str, solver: Solver | None = None
    ) -> list[Result]:
        """The results of the cases, or of the first of them if the program keeps hanging."""
        solver = solver or self.hurried
        if all(len(vector.line) < SHORT_LINE for vector in vectors):
            solver = evolve(solver, most_output=SHORT_REPLY)
        results: list[Result] = []
        while len(results) < len(vectors):
            self.show(f"trying {doing}: {len(results)} of {len(vectors)} cases")
            count = min(max(FIRST_BATCH, len(results)), LARGEST_BATCH)
            results += self.pool.results(solver, vectors[len(results) :][:count])
            if sum(result.outcome == "timed-out" for result in results) >= MOST_HANGS:
                break
        return results
