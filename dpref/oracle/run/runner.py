"""Run cases against a solver, several at once."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import ExitStack, contextmanager
from queue import LifoQueue
from threading import Event
from typing import Any, Literal, TypeAlias, TypeVar

from attrs import frozen

from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run.child import Reply, supervising
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Connection, Record, Solver

T = TypeVar("T")
Progress: TypeAlias = Callable[[int], None]  # is told how many cases are done
# Why a run ended early: the solver never answered, or none of its replies could be read.
EarlyEnd: TypeAlias = Literal["silent", "not-understood"]

TRIAL = 8  # about this many cases decide whether a solver's replies can be read at all


@frozen
class Run:
    """The results in the cases' order."""

    results: list[Result]
    early_end: EarlyEnd | None = None

    @property
    def failures(self) -> list[Result]:
        """The results that count as failed."""
        return [r for r in self.results if r.failed or r.outcome == "unexpected-pass"]

    @property
    def oracle_faults(self) -> list[Result]:
        """The cases in which dpref was at fault. They count as skipped."""
        return [r for r in self.results if r.outcome == "oracle-fault"]

    @property
    def counts(self) -> dict[str, int]:
        """How many passed, failed and were skipped."""
        passed = sum(result.outcome == "passed" for result in self.results)
        failed = len(self.failures)
        return {"passed": passed, "failed": failed, "skipped": len(self.results) - passed - failed}

    @property
    def succeeded(self) -> bool:
        """A pass needs some evidence, no failure, and an oracle that can be believed."""
        return self.counts["passed"] > 0 and not self.failures and not self.oracle_faults


class Pool:
    """Several connections to one command. `pool_of` makes one."""

    def __init__(self, connections: Sequence[Connection], threads: ThreadPoolExecutor, stop: Event):
        self._connections, self._threads, self._stop = connections, threads, stop
        self._idle = LifoQueue[Connection]()
        for connection in connections:
            self._idle.put(connection)

    def put(
        self, solver: Solver, vectors: Sequence[Vector], record: Record, tick: Callable[[], None]
    ) -> None:
        """Give `record` each case's result, and call `tick` after each."""
        self._each(lambda line, vector: line.ask(solver, vector, record), vectors, tick)

    def results(
        self, solver: Solver, vectors: Sequence[Vector], tick: Callable[[], None] = lambda: None
    ) -> list[Result]:
        """The result of each case. A persistent solver is then left to end."""
        done: dict[str, Result] = {}
        self.put(solver, vectors, lambda result: done.update({result.vector.line: result}), tick)
        for connection in self._connections:
            connection.finish()
        return [done[vector.line] for vector in vectors]

    def replies(self, questions: Sequence[tuple[Solver, Vector]]) -> list[Reply]:
        """The unread reply to each case, which may each be put in another dialect."""
        return self._each(lambda line, question: line.reply(*question), questions, lambda: None)

    def _each(
        self,
        work: Callable[[Connection, Any], T],
        items: Sequence[object],
        tick: Callable[[], None],
    ) -> list[T]:
        def on_an_idle_connection(item: object) -> T:
            connection = self._idle.get()
            try:
                return work(connection, item)
            finally:
                self._idle.put(connection)

        futures = [self._threads.submit(on_an_idle_connection, item) for item in items]
        try:
            for future in as_completed(futures):
                future.result()
                tick()
        except BaseException:
            self._stop.set()
            self._threads.shutdown(cancel_futures=True)
            raise
        return [future.result() for future in futures]


@contextmanager
def pool_of(jobs: int) -> Iterator[Pool]:
    """When the block ends, however it ends, so has every process that the pool started."""
    with supervising() as stop, ExitStack() as stack:
        connections = [stack.enter_context(Connection(stop)) for _ in range(jobs)]
        yield Pool(connections, stack.enter_context(ThreadPoolExecutor(jobs)), stop)


def run(
    solver: Solver,
    vectors: Sequence[Vector],
    jobs: int = 1,
    progress: Progress = lambda count: None,
    to_the_end: bool = False,
) -> Run:
    """Send the cases. Give up on a solver that is not understood, unless told `to_the_end`."""
    done: dict[str, Result] = {}

    def record(result: Result) -> None:
        done[result.vector.id] = result

    def send(some: Sequence[Vector]) -> None:
        waiting = [vector for vector in some if vector.id not in done]
        pool.put(solver, waiting, record, lambda: progress(len(done)))

    def send_all() -> EarlyEnd | None:
        # Two unlike cases go first. One hang may be a bug in one case; two mean a silent solver.
        send(vectors[:: max(1, len(vectors) // 2)][:2])
        if all(result.outcome == "timed-out" for result in done.values()):
            return "silent"
        if not to_the_end and not any(map(_was_read, done.values())):
            send(_trial(vectors))
            if len(done) < len(vectors) and not any(map(_was_read, done.values())):
                return "not-understood"
        send(vectors)
        return None

    with pool_of(max(1, min(jobs, len(vectors)))) as pool:
        early_end = send_all()
    results = [done.get(vector.id) or Result(vector, "not-run", "Not run.") for vector in vectors]
    return Run(results, early_end)


def _was_read(result: Result) -> bool:
    return result.outcome not in ("unreadable", "crashed", "timed-out")


def _trial(vectors: Sequence[Vector]) -> list[Vector]:
    """Cases of all sizes, and the plainest of each model, lest a solver of one model be missed."""
    plainest: dict[str, Vector] = {}
    for vector in sorted(vectors, key=lambda vector: len(vector.tags)):
        plainest.setdefault(vector.tags[0], vector)
    spread = vectors[:: len(vectors) // TRIAL + 1]
    return list({vector.id: vector for vector in (*plainest.values(), *spread)}.values())


def ask(solver: Solver, vectors: Sequence[Vector]) -> list[Result]:
    """The results of further cases, which do not count."""
    return run(solver, vectors, to_the_end=True).results
