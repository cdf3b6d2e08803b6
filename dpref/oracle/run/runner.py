"""The one loop that sends cases to a solver, and the one rule for a pass."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from functools import partial
from queue import LifoQueue
from typing import Literal, Protocol, TypeAlias, TypeVar

from attrs import frozen

from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run.child import Reply, supervising
from dpref.oracle.run.outcomes import Result
from dpref.oracle.run.protocol import Connection, Solver

T = TypeVar("T")
Enough: TypeAlias = Callable[[Sequence[Result]], bool]  # given the results so far, whether to stop

# Why a run ended early: the solver never answered, or none of its replies could be read.
EarlyEnd: TypeAlias = Literal["silent", "not-understood"]

TRIAL = 8  # about this many cases decide whether a solver's replies can be read at all
SEARCH_EVIDENCE = 20  # the passes that a search needs, since it chose the cases itself


@frozen
class Run:
    """The results in the cases' order."""

    results: Sequence[Result]
    early_end: EarlyEnd | None = None
    evidence: int = 1  # how many cases must pass, if there are so many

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
        """A pass needs enough evidence, no failure, and an oracle that can be believed."""
        needed = max(1, min(self.evidence, len(self.results)))
        return self.counts["passed"] >= needed and not self.failures and not self.oracle_faults


def keeps_hanging(results: Sequence[Result]) -> bool:
    """One hang may be a bug in one case. After two, more would only cost time."""
    return sum(result.outcome == "timed-out" for result in results) >= 2


class Send(Protocol):
    """`Pool.send`, as the diagnosis sees it."""

    def __call__(
        self, solver: Solver, cases: Iterable[Vector], enough: Enough = ...
    ) -> list[Result]: ...


class Pool:
    """Several connections to one command. `pool_of` makes one."""

    def __init__(
        self,
        connections: Sequence[Connection],
        threads: ThreadPoolExecutor,
        show: Callable[[str], None],
    ) -> None:
        self._connections, self._threads, self._show = connections, threads, show
        self._idle = LifoQueue[Connection]()
        for connection in connections:
            self._idle.put(connection)
        self.history: list[Result] = []  # of every case that was sent
        self._requests = 0

    def send(
        self, solver: Solver, cases: Iterable[Vector], enough: Enough = keeps_hanging
    ) -> list[Result]:
        """The results of the cases in their order, until they are `enough`.

        Only two cases go at first, so that little time is lost on a solver that hangs.
        """
        waiting, running = enumerate(cases), deque[Future[None]]()
        recorded: dict[int, Result] = {}  # a late crash replaces the result of its case
        results: list[Result] = []
        while not (results and enough(results)):
            room = min(max(2 - len(results), len(results)), 2 * len(self._connections))
            while len(running) < room and (case := next(waiting, None)):
                i, vector = case
                record = partial(recorded.__setitem__, i)
                running.append(self._start(Connection.ask, solver, vector, record))
            if not running:
                break
            self._finish(running.popleft())
            results.append(recorded[len(results)])
        wait([future for future in running if not future.cancel()])
        for connection in self._connections:
            connection.finish()
        # A persistent solver's late crash counts, though it be of a case that was not waited for.
        late = [i for i in recorded if solver.persistent and recorded[i].outcome == "crashed"]
        results = [recorded[i] for i in sorted({*range(len(results)), *late})]
        self.history += results
        return results

    def replies(self, questions: Sequence[tuple[Solver, Vector]]) -> list[Reply]:
        """The unread reply to each case, which may each be put in another dialect."""
        started = [self._start(Connection.reply, *question) for question in questions]
        return [*map(self._finish, started)]

    def _start(self, work: Callable[..., T], *arguments: object) -> Future[T]:
        def on_an_idle_connection() -> T:
            connection = self._idle.get()
            try:
                return work(connection, *arguments)
            finally:
                self._idle.put(connection)

        return self._threads.submit(on_an_idle_connection)

    def _finish(self, future: Future[T]) -> T:
        self._requests += 1
        self._show(f"testing: request {self._requests}")
        return future.result()


@contextmanager
def pool_of(jobs: int, show: Callable[[str], None]) -> Iterator[Pool]:
    """When the block ends, however it ends, so has every process that the pool started."""
    with supervising() as stop, ExitStack() as stack:
        connections = [stack.enter_context(Connection(stop)) for _ in range(jobs)]
        threads = stack.enter_context(ThreadPoolExecutor(jobs))
        try:
            yield Pool(connections, threads, show)
        except BaseException:
            stop.set()
            threads.shutdown(cancel_futures=True)
            raise


def whole_run(send: Send, solver: Solver, cases: Sequence[Vector], to_the_end: bool) -> Run:
    """Send all the cases. Give up on a solver that is not understood, unless told `to_the_end`."""
    trial = _trial(cases)

    def early_end(results: Sequence[Result]) -> EarlyEnd | None:
        if len(results) == min(2, len(cases)) and all(r.outcome == "timed-out" for r in results):
            return "silent"
        is_due = len(trial) <= len(results) < len(cases) and not to_the_end
        is_unread = all(result.is_broken for result in results)
        return "not-understood" if is_due and is_unread else None

    in_order = {vector.id: vector for vector in (*trial, *cases)}.values()
    sent = send(solver, in_order, lambda results: early_end(results) is not None)
    done = {result.vector.id: result for result in sent}
    results = [done.get(vector.id) or Result(vector, "not-run", "Not run.") for vector in cases]
    return Run(results, early_end(sent))


def _trial(cases: Sequence[Vector]) -> list[Vector]:
    """The cases that go first: two unlike ones; the plainest of each model, lest a solver of one
    model be missed; and some of all sizes."""
    plainest: dict[str, Vector] = {}
    for vector in sorted(cases, key=lambda vector: len(vector.tags)):
        plainest.setdefault(vector.tags[0], vector)
    unlike, spread = (cases[0], cases[len(cases) // 2]), cases[:: len(cases) // TRIAL + 1]
    return list({vector.id: vector for vector in (*unlike, *plainest.values(), *spread)}.values())
