"""Run the vectors against a solver, several at once, and allow for its known failures."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from queue import LifoQueue
from threading import Event
from typing import NamedTuple

from dpref.errors import InputError, quoted, suggestion
from dpref.oracle.protocol import FAILURES, Connection, Result, Solver
from dpref.oracle.vectors import Vector
from dpref.oracle.verdicts import UNTESTED

SILENT = (
    "The solver never answered, so the run ended early. Does it flush standard output after each "
    "answer? With --persistent it must also answer each line at once, since its input stays open; "
    "without, it must exit. If it is only slow, raise --timeout."
)


class Run(NamedTuple):
    """The results in the vectors' order, and a warning if the run proves less than it seems to."""

    results: list[Result]
    hint: str | None = None

    @property
    def failures(self) -> list[Result]:
        return [r for r in self.results if r.outcome in (*FAILURES, "unexpected-pass")]

    @property
    def counts(self) -> dict[str, int]:
        passed, failed = Counter(r.outcome for r in self.results)["passed"], len(self.failures)
        return {"passed": passed, "failed": failed, "skipped": len(self.results) - passed - failed}

    @property
    def succeeded(self) -> bool:
        return self.counts["passed"] > 0 and not self.failures


def run(
    solver: Solver, vectors: Sequence[Vector], jobs: int, progress: Callable[[int], None]
) -> Run:
    stop, done = Event(), dict[int, Result]()
    idle = LifoQueue[Connection]()

    def ask(i: int) -> None:
        connection = idle.get()
        try:
            done[i] = connection.ask(vectors[i])
        finally:
            idle.put(connection)

    with ExitStack() as stack:
        for _ in range(min(jobs, len(vectors))):
            idle.put(stack.enter_context(Connection(solver, stop)))
        pool = stack.enter_context(ThreadPoolExecutor(idle.qsize()))

        def batch(indices: Sequence[int]) -> None:
            try:
                for future in as_completed([pool.submit(ask, i) for i in indices]):
                    future.result()
                    progress(len(done))
            except BaseException:
                stop.set()
                pool.shutdown(cancel_futures=True)
                raise

        # Two unlike cases go first. One hang may be a bug in one case; two mean a silent solver.
        batch(sorted({0, len(vectors) // 2}))
        silent = all(result.outcome == "timed-out" for result in done.values())
        if not silent:
            batch([i for i in range(len(vectors)) if i not in done])
    results = [done.get(i) or Result(v, "not-run", "Not run.") for i, v in enumerate(vectors)]
    if silent:
        return Run(results, SILENT)
    if any(result.message.endswith(UNTESTED) for result in results):
        return Run(results, f"Some answers had no value. {UNTESTED}")
    return Run(results)


def read_known_failures(text: str, ids: Collection[str]) -> dict[str, str | None]:
    """Each line is an id and perhaps the outcome expected of it; # starts a comment."""
    known: dict[str, str | None] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if not (words := line.partition("#")[0].split()):
            continue
        id, outcome = words[0], " ".join(words[1:]) or None
        if id not in ids:
            raise InputError(f"line {number}: no vector has the id {quoted(id)}")
        if outcome not in (None, *FAILURES):
            advice = suggestion(str(outcome), FAILURES)
            raise InputError(f"line {number}: unknown outcome {quoted(str(outcome))}; {advice}")
        if known.setdefault(id, outcome) != outcome:
            raise InputError(f"line {number}: {quoted(id)} is listed with two outcomes")
    return known


def allowing(known: Mapping[str, str | None], finished: Run) -> Run:
    """A known failure is excused, but only while it fails, and in the way that is listed."""

    def reviewed(result: Result) -> Result:
        id, outcome = result.vector.id, result.outcome
        if id in known and outcome == "passed":
            message = "This known failure now passes; remove it from the list."
            return result._replace(outcome="unexpected-pass", message=message)
        if id in known and outcome in FAILURES and known[id] in (None, outcome):
            return result._replace(outcome="known-failure")
        return result

    return finished._replace(results=[*map(reviewed, finished.results)])
