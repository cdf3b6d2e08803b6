"""The solver protocol: put one case to a solver, and say what came of it."""

import os
from collections.abc import Callable, Sequence
from contextlib import closing
from fractions import Fraction
from threading import Event
from typing import Self, TypeAlias

from attrs import define, evolve, field, frozen

from dpref import limits
from dpref.errors import DprefError
from dpref.exact import written
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.run import calling, scratch
from dpref.oracle.run.child import Child, Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.outcomes import Result, result_of

SECONDS, LARGE_SECONDS = 10, 120
EXIT_SECONDS = 2  # for a persistent solver, once its input has ended


@frozen
class Solver:
    """A solver's command, and how to talk to it."""

    command: Sequence[str]
    persistent: bool = False
    dialect: Dialect = field(factory=Dialect)
    timeout: Fraction | None = None
    tolerance: Tolerance = field(factory=Tolerance)
    most_output: int = limits.FILE_BYTES  # of one reply, in bytes
    in_a_scratch_folder: bool = False  # even if its dialect has no files

    @property
    def flags(self) -> list[str]:
        """The flags that declare it."""
        numbers = {
            "timeout": self.timeout,
            "tolerance": self.tolerance.relative,
            "epsilon": self.tolerance.epsilon,
        }
        given = {flag: written(number) for flag, number in numbers.items() if number is not None}
        return [*spelt(persistent=self.persistent), *self.dialect.flags, *spelt(**given)]

    def talking(self, **changes: object) -> "Solver":
        """The same solver, with these parts of its dialect changed."""
        return evolve(self, dialect=evolve(self.dialect, **changes))  # type: ignore[arg-type]

    def seconds_for(self, vector: Vector) -> float:
        """How long it may take over a case."""
        usual = LARGE_SECONDS if "large" in vector.tags else SECONDS
        return float(self.timeout or usual)

    def result_of(self, vector: Vector, reply: Reply) -> Result:
        """What comes of this reply to a case."""
        return result_of(vector, reply, self.dialect, self.tolerance)


Record: TypeAlias = Callable[[Result], None]


def started_host(solver: Solver, stop: Event) -> tuple[Child, bytes]:
    """The process in which a Python file has been run, and its line on what the file defines."""
    child = Child(calling.host_command(solver.command))
    try:
        greeting = child.exchange(b"", True, max(3 * SECONDS, float(solver.timeout or 0)), stop)
        if greeting.trouble:
            last_words = greeting.stderr.strip().rpartition("\n")[2]
            cause = f"--call could not run the file: {greeting.detail}. {last_words}"
            raise DprefError(cause.strip())
    except BaseException:
        child.close()
        raise
    return child, greeting.output


@define
class Connection:
    """Puts cases to a solver: in a process for each, or in one that lasts while it behaves."""

    stop: Event
    _child: Child | None = None  # the process that lasts
    _last: tuple[Result, Record] | None = None  # the last case that a persistent solver answered

    def __enter__(self) -> Self:
        return self

    def __exit__(self, error: object, *_: object) -> None:
        if not error:
            self.finish()
        self._drop()

    def ask(self, solver: Solver, vector: Vector, record: Record) -> None:
        """Give `record` the case's result.

        It gets a second one later if a persistent solver crashes after answering this case, and
        before it reads another.
        """
        result = solver.result_of(vector, self.reply(solver, vector))
        record(result)
        if solver.persistent and result.outcome == "unreadable":
            self._drop()  # the rest of this reply must not be taken for the next
        elif solver.persistent and self._child:
            self._last = result, record

    def reply(self, solver: Solver, vector: Vector) -> Reply:
        """The solver's reply to a case, as yet unread."""
        seconds = solver.seconds_for(vector)
        if solver.dialect.call:
            return self._of_a_call(solver, vector, seconds)
        if solver.persistent:
            return self._of_a_lasting_process(solver, vector, seconds)
        if solver.dialect.uses_files or solver.in_a_scratch_folder:
            return self._in_a_folder(solver, vector, seconds)
        with closing(Child(solver.command, solver.most_output)) as child:
            return child.exchange(_input(solver, vector), False, seconds, self.stop)

    def _in_a_folder(self, solver: Solver, vector: Vector, seconds: float) -> Reply:
        source, target = solver.dialect.input_file, solver.dialect.output_file
        with scratch.scratch_folder(solver.command, [*filter(None, (source, target))]) as folder:
            if source:
                (folder / source).write_text(solver.dialect.request(vector), "utf-8")
            command = scratch.from_anywhere(solver.command)
            with closing(Child(command, solver.most_output, folder)) as child:
                reply = child.exchange(_input(solver, vector), False, seconds, self.stop)
            return scratch.with_output_of(folder / target, target, reply) if target else reply

    def _of_a_call(self, solver: Solver, vector: Vector, seconds: float) -> Reply:
        assert solver.dialect.call
        if not self._child:
            self._child, _ = started_host(solver, self.stop)
        problems = solver.dialect.assignments(vector)
        request = calling.host_request(solver.dialect.call, problems, fresh=not solver.persistent)
        reply = self._child.exchange(request, True, seconds, self.stop)
        if reply.trouble:
            self._drop()
        return calling.from_host(reply)

    def _of_a_lasting_process(self, solver: Solver, vector: Vector, seconds: float) -> Reply:
        if self._child and not self._child.is_idle():
            self.finish()
            self._drop()
        child = self._child = self._child or Child(solver.command)
        request = _input(solver, vector)
        reply = child.exchange(request, True, seconds, self.stop)
        ended = self._last and reply.trouble == "crashed"
        if ended and (child.process.returncode == 0 or child.left_unread(request)):
            self.finish()  # it left after its last answer, which is no fault of this case
            return self._of_a_lasting_process(solver, vector, seconds)
        if reply.trouble:
            self._drop()
        return reply

    def finish(self) -> None:
        """Let a persistent solver end. If it ends badly, that counts against its last case."""
        if not (self._child and self._last):
            return
        last, record = self._last
        try:
            reply = self._child.farewell(EXIT_SECONDS, self.stop)
        finally:
            self._drop()
        if reply.trouble == "crashed":
            message = f"The solver failed after this answer: {reply.detail}."
            record(Result(last.vector, "crashed", message, None, last.output, reply.stderr))

    def _drop(self) -> None:
        child, self._child, self._last = self._child, None, None
        if child:
            child.close()


def _input(solver: Solver, vector: Vector) -> bytes:
    return os.fsencode(solver.dialect.standard_input(vector))
