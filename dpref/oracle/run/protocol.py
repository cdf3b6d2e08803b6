"""The solver protocol: put one case to a solver, and say what came of it."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from threading import Event
from typing import Self, TypeAlias

from attrs import define, evolve, field, frozen

from dpref.errors import InputError
from dpref.exact import written
from dpref.files.encoding import decode
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.allowance import Allowance
from dpref.oracle.judge.verdicts import Verdict
from dpref.oracle.run.child import Child, Reply
from dpref.oracle.run.dialect import Dialect

SECONDS, LARGE_SECONDS = 10, 120
EXIT_SECONDS = 2  # for a persistent solver, once its input has ended
FAILURES = ("wrong", "crashed", "timed-out", "unreadable")
_OUTCOMES = {"correct": "passed", "malformed": "unreadable", "unsupported": "unsupported"}
_SHOWN = 2000


@frozen
class Solver:
    """A solver's command, and how to talk to it."""

    command: Sequence[str]
    persistent: bool = False
    dialect: Dialect = field(factory=Dialect)
    timeout: Fraction | None = None
    allowance: Allowance = field(factory=Allowance)

    @property
    def flags(self) -> list[str]:
        timeout = self.timeout and written(self.timeout)
        tolerance, epsilon = self.allowance.tolerance, self.allowance.epsilon
        rest = spelt(
            timeout=timeout,
            tolerance=None if tolerance is None else written(tolerance),
            epsilon=None if epsilon is None else written(epsilon),
        )
        return [*spelt(persistent=self.persistent), *self.dialect.flags, *rest]


@frozen
class Result:
    """What came of one case: "passed", "unsupported", "untested" or one of FAILURES."""

    vector: Vector
    outcome: str
    message: str
    verdict: Verdict | None = None
    output: str = ""
    stderr: str = ""
    answer: object = None  # the output as data, if it could be read


Ask: TypeAlias = Callable[[Solver, Sequence[Vector]], list[Result]]  # for cases that do not count


def result_of(vector: Vector, solver: Solver, reply: Reply) -> Result:
    shown = reply.output[:_SHOWN].decode(errors="replace").strip()
    unread = Result(vector, "unreadable", "The solver wrote no answer.", None, shown, reply.stderr)
    if reply.trouble:
        return evolve(unread, outcome=reply.trouble, message=f"The solver failed: {reply.detail}.")
    if not reply.output.strip():
        return unread
    try:
        prose = solver.dialect.is_prose  # its words may be in any encoding
        text = (
            reply.output.decode(errors="replace") if prose else decode(reply.output, "utf-8").text
        )
        answer = solver.dialect.answer(text)
    except InputError as error:
        return evolve(unread, message=f"The solver's output is not an answer: {error}.")
    data = text if isinstance(answer, str) else answer  # the judge takes a string for JSON text
    verdict = vector.verdict_on(data, solver.allowance)
    outcome = _OUTCOMES.get(verdict.verdict, "wrong")
    outcome = outcome if verdict.conclusive else "untested"
    return Result(vector, outcome, verdict.message, verdict, shown, reply.stderr, answer)


@define
class Connection:
    """One solver at work: a process for each case, or one that lasts while it behaves.

    `record` is given each result. It is given a second one for a case if the solver crashes
    after answering it, and before it reads another.
    """

    solver: Solver
    stop: Event
    record: Callable[[Result], None]
    _child: Child | None = None
    _last: Result | None = None  # of the running process

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if error:
            self._drop()
        self.finish()

    def ask(self, vector: Vector, most_seconds: float | None = None) -> None:
        solver = self.solver
        seconds = float(solver.timeout or (LARGE_SECONDS if "large" in vector.tags else SECONDS))
        if self._child and not self._child.is_idle():
            self.finish()
        child = self._child = self._child or Child(solver.command)
        request = solver.dialect.request(vector).encode()
        seconds = min(seconds, most_seconds or seconds)
        reply = child.exchange(request, solver.persistent, seconds, self.stop)
        ended = self._last and reply.trouble == "crashed"
        if ended and (child.process.returncode == 0 or child.left_unread(request)):
            self.finish()  # it left after its last answer, which is no fault of this case
            return self.ask(vector, most_seconds)
        result = self._last = result_of(vector, solver, reply)
        self.record(result)
        if reply.trouble or result.outcome == "unreadable" or not solver.persistent:
            self._drop()

    def finish(self) -> None:
        """Let the running process end. If it ends badly, that counts against its last case."""
        try:
            if self._child and self._last:
                reply = self._child.farewell(EXIT_SECONDS, self.stop)
                if reply.trouble == "crashed":
                    message = f"The solver failed after this answer: {reply.detail}."
                    last = self._last
                    self.record(
                        Result(last.vector, "crashed", message, None, last.output, reply.stderr)
                    )
        finally:
            self._drop()

    def _drop(self) -> None:
        child, self._child, self._last = self._child, None, None
        if child:
            child.close()
