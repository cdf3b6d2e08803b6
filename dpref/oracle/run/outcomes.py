"""What can come of one case, and the step from a reply to that."""

from typing import Literal, TypeAlias

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.files.markov_answers import TOLERANCES
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Verdict, Word
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.replies import text_of

Outcome: TypeAlias = Literal[
    "passed",
    "wrong",
    "crashed",
    "timed-out",
    "unreadable",
    "unsupported",
    "untested",  # any admissible plan would have passed
    "oracle-fault",  # dpref is at fault, and nothing is known of the solver
    "not-run",
    "known-failure",
    "unexpected-pass",
]

FAILURES: tuple[Outcome, ...] = ("wrong", "crashed", "timed-out", "unreadable")
_NOT_WRONG: dict[Word, Outcome] = {
    "correct": "passed",
    "malformed": "unreadable",
    "unsupported": "unsupported",
    "oracle-fault": "oracle-fault",
}
_SHOWN = 2000  # characters of a reply


@frozen
class Result:
    """What came of one case."""

    vector: Vector
    outcome: Outcome
    message: str
    verdict: Verdict | None = None
    output: str = ""  # the start of the reply
    stderr: str = ""
    answer: object = None  # the reply as data, if it could be read
    seconds: float = 0

    @property
    def failed(self) -> bool:
        """Whether the solver is to blame."""
        return self.outcome in FAILURES

    @property
    def size(self) -> int:
        """By which the smallest failure is chosen."""
        return len(self.vector.line)


def outcome_of(verdict: Verdict) -> Outcome:
    """How a run counts the judge's verdict."""
    if not verdict.conclusive:
        return "untested"
    return _NOT_WRONG.get(verdict.verdict, "wrong")


def result_of(vector: Vector, reply: Reply, dialect: Dialect, tolerance: Tolerance) -> Result:
    """Read a reply, and have it judged."""
    shown = text_of(reply.output[: 100 * _SHOWN])[:_SHOWN].strip()
    nothing = "The solver wrote no answer."
    unread = Result(vector, "unreadable", nothing, None, shown, reply.stderr, None, reply.seconds)
    if reply.trouble:
        return evolve(unread, outcome=reply.trouble, message=f"The solver failed: {reply.detail}.")
    if not reply.output.strip():
        return unread
    try:
        answer = dialect.answer(reply.output, vector.problem)
    except InputError as error:
        return evolve(unread, message=f"The solver's output is not an answer: {error}.")
    looser = [TOLERANCES[name] for name in reply.number_types if name in TOLERANCES]
    if looser and tolerance.relative is None and "markov" in vector.tags:
        tolerance = evolve(tolerance, relative=max(looser))  # as `judge` does for such arrays
    verdict = vector.verdict_on(answer, tolerance)
    outcome = outcome_of(verdict)
    return evolve(unread, outcome=outcome, message=verdict.message, verdict=verdict, answer=answer)
