"""Run cases against a solver, several at once."""

from collections import Counter
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from queue import LifoQueue

from attrs import frozen

from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.verdicts import UNTESTED
from dpref.oracle.run.child import supervising
from dpref.oracle.run.protocol import FAILURES, Connection, Result, Solver

SILENT = (
    "The solver never answered, so the run ended early. Does it flush standard output after each "
    "answer? With --persistent it must also answer each line at once, since its input stays open; "
    "without, it must exit. If it is only slow, raise --timeout."
)


@frozen
class Run:
    """The results in the cases' order, and a warning if the run proves less than it seems to."""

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
    solver: Solver,
    vectors: Sequence[Vector],
    jobs: int = 1,
    progress: Callable[[int], None] = lambda count: None,
) -> Run:
    done, idle = dict[str, Result](), LifoQueue[Connection]()

    def record(result: Result) -> None:
        done[result.vector.id] = result

    def put(vector: Vector) -> None:
        connection = idle.get()
        try:
            connection.ask(vector)
        finally:
            idle.put(connection)

    with supervising() as stop, ExitStack() as stack:
        for _ in range(min(jobs, len(vectors)) or 1):
            idle.put(stack.enter_context(Connection(solver, stop, record)))
        pool = stack.enter_context(ThreadPoolExecutor(idle.qsize()))

        def batch(some: Sequence[Vector]) -> None:
            try:
                for future in as_completed([pool.submit(put, vector) for vector in some]):
                    future.result()
                    progress(len(done))
            except BaseException:
                stop.set()
                pool.shutdown(cancel_futures=True)
                raise

        # Two unlike cases go first. One hang may be a bug in one case; two mean a silent solver.
        batch(vectors[:: max(1, len(vectors) // 2)][:2])
        silent = all(result.outcome == "timed-out" for result in done.values())
        if not silent:
            batch([vector for vector in vectors if vector.id not in done])
    results = [done.get(vector.id) or Result(vector, "not-run", "Not run.") for vector in vectors]
    if silent:
        return Run(results, SILENT)
    if any(result.outcome == "untested" for result in results):
        return Run(results, f"Some answers had no value, and count as skipped. {UNTESTED}")
    return Run(results)


def ask(solver: Solver, vectors: Sequence[Vector]) -> list[Result]:
    return run(solver, vectors).results
