"""A program's unread replies to small cases, while the probe searches for a way to talk to it."""

import os
import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache
from typing import TypeAlias

from attrs import evolve

from dpref.files.output_text import text_of
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.probe.patterns import tokens_in
from dpref.oracle.run.child import Reply
from dpref.oracle.run.dialect import Dialect
from dpref.oracle.run.protocol import SECONDS, Solver

Question: TypeAlias = tuple[Dialect, Vector]
Ask: TypeAlias = Callable[[Sequence[tuple[Solver, Vector]]], list[Reply]]

QUICK_SECONDS = Fraction(3, 2)  # for a sample, unless the program is slow to start
MOST_OUTPUT, MOST_READ = 100_000, 10_000  # bytes of a reply to a sample
# The keys that may end a program which has answered and waits: Enter, or a menu's way out.
LAST_KEYS = ("", "0", "n", "q", "2", "3", "4", "0 0", "exit")

_FILE_NAME = rb"(?<![\w./\\%-])[A-Za-z][\w-]{0,30}\.(?:txt|in|out|inp|dat|TXT|IN|OUT|INP)\b"
_OF_OUTPUT = r"(?i)out|res|ans"
_PROGRAM_BYTES = 5_000_000  # in which the names of its files are sought


class Listener:
    """A memo of the program's replies, so that no request is sent twice."""

    def __init__(self, solver: Solver, ask: Ask, seconds: Fraction = QUICK_SECONDS) -> None:
        timeout = solver.timeout or seconds
        once = evolve(solver, persistent=False, timeout=timeout, most_output=MOST_OUTPUT)
        # A program that names files is kept in a scratch folder, to spare the user's own.
        self.solver = evolve(once, in_a_scratch_folder=bool(with_guessed_files(solver)))
        self.heard: dict[Question, Reply] = {}
        self._ask = ask

    def replies(self, dialects: Sequence[Dialect], vectors: Sequence[Vector]) -> list[Reply]:
        """The reply to each case in each dialect."""
        return self.answers([(dialect, vector) for dialect in dialects for vector in vectors])

    def answers(self, questions: Sequence[Question]) -> list[Reply]:
        """The reply to each case in the dialect beside it."""
        new = [question for question in dict.fromkeys(questions) if question not in self.heard]
        asked = [(evolve(self.solver, dialect=dialect), vector) for dialect, vector in new]
        self.heard.update(zip(new, self._ask(asked), strict=True))
        return [self.heard[question] for question in questions]


def listener_for(solver: Solver, ask: Ask, dialects: Sequence[Dialect], vector: Vector) -> Listener:
    """If the very first requests all time out, see whether more time is all that it needs."""
    quick = Listener(solver, ask)
    first = quick.replies(dialects[:4], [vector])
    is_silent = all(reply.trouble == "timed-out" and not reply.output for reply in first)
    if solver.timeout or not (first and is_silent):
        return quick
    (reply,) = Listener(solver, ask, Fraction(SECONDS, 2)).replies(dialects[:1], [vector])
    return quick if reply.trouble == "timed-out" else Listener(solver, ask, Fraction(SECONDS))


def with_guessed_files(solver: Solver) -> list[Dialect]:
    """The given dialect, with each input and output file that the program's own text names."""
    given, own = solver.dialect, [word for word in solver.command if os.path.isfile(word)]
    if given.call or solver.persistent or not own or not os.access(own[-1], os.R_OK):
        return []
    with open(own[-1], "rb") as program:
        text = program.read(_PROGRAM_BYTES)
    names = dict.fromkeys(name.decode() for name in re.findall(_FILE_NAME, text))
    targets = [name for name in names if re.search(_OF_OUTPUT, name)][:2]
    sources = [name for name in names if not re.search(_OF_OUTPUT, name)][:3]
    guesses = (
        evolve(
            given, input_file=given.input_file or source, output_file=given.output_file or target
        )
        for source in (*sources, None)
        for target in (*targets, None)
    )
    return [guess for guess in dict.fromkeys(guesses) if guess != given]


def uses_its_files(listener: Listener, dialects: Sequence[Dialect], vector: Vector) -> bool:
    """Whether a guess at the files is borne out. A name may stand in a comment, or on a branch that
    is never taken. The dialects differ only in how they write the case."""
    replies, (first, *_) = listener.replies(dialects, [vector]), dialects
    has_ended_without_it = any(reply.trouble == "unreadable" for reply in replies)
    if first.output_file and has_ended_without_it and not any(reply.output for reply in replies):
        return False
    if not first.input_file:
        return True
    replies += listener.replies([evolve(first, input_file=f"not-{first.input_file}")], [vector])
    return len({(reply.output, reply.trouble) for reply in replies}) > 1


def with_a_last_key(listener: Listener, dialect: Dialect, vector: Vector) -> Dialect | None:
    """The dialect with the key that lets the program end properly, if one does."""
    endings = [evolve(dialect, after=(*dialect.after, key)) for key in LAST_KEYS]
    replies = listener.replies(endings, [vector])
    return next((d for d, reply in zip(endings, replies, strict=True) if not reply.trouble), None)


def reply_text(reply: Reply) -> str:
    """A flood is a menu that goes round and round, so any answer is near its start."""
    is_a_flood = reply.trouble is not None and len(reply.output) > MOST_READ
    return text_of(reply.output[: MOST_READ // 10 if is_a_flood else MOST_READ])


def returned_json(reply: Reply) -> str:
    """What a function returned."""
    return "null" if reply.trouble else reply.output.decode()


def numbers_in(reply: Reply) -> list[Fraction]:
    """Every number of a reply, in order."""
    return _numbers_in(reply_text(reply))


@lru_cache(maxsize=256)
def _numbers_in(text: str) -> list[Fraction]:
    return [token.number for token in tokens_in(text)]
