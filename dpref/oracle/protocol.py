"""The solver protocol: put one case to a solver, and say what came of it."""

import re
from collections.abc import Sequence
from fractions import Fraction
from threading import Event
from typing import Any, NamedTuple, Self

from attrs import define, field, frozen

from dpref.errors import InputError, quoted
from dpref.exact import exact, written
from dpref.files.answers import parse_answer
from dpref.files.encoding import decode
from dpref.files.syntax import parse_json
from dpref.oracle.child import Child, Reply
from dpref.oracle.doubles import TOLERANCE
from dpref.oracle.judging import judged
from dpref.oracle.vectors import Vector
from dpref.oracle.verdicts import Verdict

SECONDS, LARGE_SECONDS = 10, 120
FAILURES = ("wrong", "crashed", "timed-out", "unreadable")
_SHOWN = 2000


@frozen
class Solver:
    """A solver's command, and how to talk to it."""

    command: Sequence[str]
    persistent: bool = False
    dialect: str = "json"
    timeout: Fraction | None = None
    tolerance: Fraction = TOLERANCE


class Result(NamedTuple):
    """What came of one case: "passed", "unsupported" or one of FAILURES."""

    vector: Vector
    outcome: str
    message: str
    verdict: Verdict | None = None
    output: str = ""
    stderr: str = ""


def request(vector: Vector, dialect: str) -> str:
    if dialect == "json":
        return vector.line + "\n"
    data = parse_json(vector.line)
    rows = [[len(data["enterprises"]), data["budget"]], *(e["income"] for e in data["enterprises"])]
    return "".join(" ".join(written(exact(x)) for x in row) + "\n" for row in rows)


def _matrix_answer(text: str) -> dict[str, Any]:
    """The value, then perhaps the amounts. As in JSON, a point or an exponent marks a double."""

    def number(word: str) -> Any:
        is_json = re.fullmatch(r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?", word)
        return parse_answer(word) if is_json else word

    value, *amounts = map(number, text.split())
    return {"value": value, "plan": amounts or None}


def result_of(vector: Vector, solver: Solver, reply: Reply) -> Result:
    shown = reply.output[:_SHOWN].decode(errors="replace").strip()

    def result(outcome: str, message: str, verdict: Verdict | None = None) -> Result:
        return Result(vector, outcome, message, verdict, shown, reply.stderr)

    if reply.trouble:
        return result(reply.trouble, f"The solver failed: {reply.detail}.")
    try:
        text = decode(reply.output, "utf-8")[0].strip()
        if not text:
            return result("unreadable", "The solver wrote no answer.")
        answer = text if solver.dialect == "json" else _matrix_answer(text)
    except InputError:
        return result("unreadable", f"The solver's output is not an answer: {quoted(shown)}.")
    verdict = judged(vector.problem, answer, solver.tolerance, vector.answer)
    outcomes = {"correct": "passed", "malformed": "unreadable", "unsupported": "unsupported"}
    return result(outcomes.get(verdict.verdict, "wrong"), verdict.message, verdict)


@define
class Connection:
    """One solver at work: a process for each case, or one that lasts while it behaves."""

    solver: Solver
    stop: Event = field(factory=Event)
    _child: Child | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *error: object) -> None:
        self._drop(grace=0 if self.stop.is_set() or error[0] else 0.5)

    def ask(self, vector: Vector, most_seconds: float | None = None) -> Result:
        solver = self.solver
        seconds = float(solver.timeout or (LARGE_SECONDS if "large" in vector.tags else SECONDS))
        if self._child and not self._child.is_idle():
            self._drop()
        used = self._child is not None
        child = self._child = self._child or Child(solver.command)
        data = request(vector, solver.dialect).encode()
        reply = child.exchange(
            data, solver.persistent, min(seconds, most_seconds or seconds), self.stop
        )
        if used and reply.trouble == "crashed" and child.process.returncode == 0:
            self._drop()  # it chose to leave after its last answer, which is no fault of this case
            return self.ask(vector, most_seconds)
        result = result_of(vector, solver, reply)
        if reply.trouble or result.outcome == "unreadable" or not solver.persistent:
            self._drop()
        return result

    def _drop(self, grace: float = 0) -> None:
        child, self._child = self._child, None
        if child:
            child.close(grace)
