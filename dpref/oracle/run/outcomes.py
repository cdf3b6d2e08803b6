"""What can come of one case, and the step from a reply to that."""

import re
from typing import Literal, TypeAlias

from attrs import Factory, evolve, field, frozen

from dpref.errors import InputError, LimitError
from dpref.files.markov_answers import TOLERANCES
from dpref.files.output_text import text_of
from dpref.models.catalogue import Problem
from dpref.models.markov import Markov
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Verdict, Word
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.markov_results import UnclearOrder
from dpref.oracle.run.names import ARRAY_NAMES

Outcome: TypeAlias = Literal[
    "passed",
    "wrong",
    "crashed",
    "timed-out",
    "unreadable",
    "unsupported",
    "untested",  # the answer says nothing for or against the solver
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
_EXCEPTION = re.compile(
    r'^(?:Exception in thread ".*?" |Caused by: |Uncaught |  what\(\):  )?'
    r"((?:[\w.$]*(?:Error|Exception)\b|(?<=what\(\):  )).*)",
    re.MULTILINE,
)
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
    # The case in the terms of the reply and the verdict. It differs only for numbered states.
    seen: Vector = field(default=Factory(lambda self: self.vector, takes_self=True), kw_only=True)

    @property
    def failed(self) -> bool:
        """Whether the solver is to blame."""
        return self.outcome in FAILURES

    @property
    def is_broken(self) -> bool:
        """Whether it failed with no answer to judge."""
        return self.failed and self.outcome != "wrong"

    @property
    def size(self) -> int:
        """By which the smallest failure is chosen."""
        return len(self.vector.line)


def outcome_of(verdict: Verdict) -> Outcome:
    """How a run counts the judge's verdict."""
    if not verdict.conclusive:
        return "untested"
    return _NOT_WRONG.get(verdict.verdict, "wrong")


def cause_of(reply: Reply) -> str:
    """What went wrong, with the exception if Python, Java, Node or C++ has written one."""
    named = re.findall(_EXCEPTION, reply.stderr) if reply.trouble == "crashed" else []
    return f"{reply.detail}, after {named[-1].strip()[:300].rstrip('.')}" if named else reply.detail


def result_of(vector: Vector, reply: Reply, dialect: Dialect, tolerance: Tolerance) -> Result:
    """Read a reply, and have it judged."""
    shown = text_of(reply.output[: 100 * _SHOWN])[:_SHOWN].strip()
    nothing = "The solver wrote no answer."
    unread = Result(vector, "unreadable", nothing, None, shown, reply.stderr, None, reply.seconds)
    if reply.trouble:
        message = f"The solver failed: {cause_of(reply)}."
        return _as_it_was_sent(evolve(unread, outcome=reply.trouble, message=message), dialect)
    if not reply.output.strip():
        return unread
    looser = [TOLERANCES[name] for name in reply.number_types if name in TOLERANCES]
    if looser and tolerance.relative is None and "markov" in vector.tags:
        tolerance = evolve(tolerance, relative=max(looser))  # as `judge` does for such arrays
    try:
        problem, answer = dialect.read(reply.output, vector.problem)
    except UnclearOrder as error:
        either = [_judged(unread, *reading, tolerance) for reading in error.readings]
        if all(result.outcome == "wrong" for result in either):
            return either[0]
        return evolve(unread, outcome="untested", message=str(error))
    except InputError as error:
        message = f"The solver's output is not an answer: {error}."
        return _as_it_was_sent(evolve(unread, message=message), dialect)
    return _judged(unread, problem, answer, tolerance)


def _as_it_was_sent(failure: Result, dialect: Dialect) -> Result:
    """The right answer is told in the terms of the arrays, if a function was sent those."""
    call, problem = dialect.call, failure.vector.problem
    if not (call and call.uses(ARRAY_NAMES) and isinstance(problem, Markov)):
        return failure
    return evolve(failure, seen=failure.vector.restated(call.numbered(problem)))


def _judged(unread: Result, problem: Problem, answer: object, tolerance: Tolerance) -> Result:
    """`problem` is the case as the solver saw it."""
    vector = unread.vector
    seen = vector if problem is vector.problem else vector.restated(problem)
    try:
        verdict = seen.verdict_on(answer, tolerance)
    except LimitError as error:  # the case itself was solved, so the answer leads far beyond it
        return evolve(unread, message=f"The solver's answer cannot be checked: {error}.")
    judged = evolve(unread, outcome=outcome_of(verdict), message=verdict.message, verdict=verdict)
    return evolve(judged, answer=answer, seen=seen)
