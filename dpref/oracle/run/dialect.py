"""How to talk to a solver: how a problem is spelt for it, and how its reply is read."""

from collections.abc import Sequence
from contextlib import suppress

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.files.answers import parse_answer
from dpref.files.encoding import decode
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run import replies
from dpref.oracle.run.calling import Call
from dpref.oracle.run.layouts import Layout, forerunner, request_lines
from dpref.oracle.run.replies import Pattern


@frozen
class Dialect:
    """Requests are JSON, a matrix or a Python call. So are replies, unless they are prose."""

    matrix: bool = False
    layout: Layout = ()
    find_value: Pattern | None = None
    find_plan: Pattern | None = None
    before: Sequence[str] = ()
    after: Sequence[str] = ()
    input_file: str | None = None
    output_file: str | None = None
    call: Call | None = None
    alone: bool = False  # under the layout `tests`, send no other problem before the case

    @property
    def flags(self) -> list[str]:
        """The flags that declare it."""
        return spelt(
            call=self.call and self.call.expression,
            dialect="matrix" if self.matrix and not self.call else None,
            layout=",".join(self.layout) or None,
            before=list(self.before),
            after=list(self.after),
            input_file=self.input_file,
            output_file=self.output_file,
            find_value=self.find_value and self.find_value.pattern,
            find_plan=self.find_plan and self.find_plan.pattern,
        )

    @property
    def is_prose(self) -> bool:
        """Whether patterns find the answer in the reply."""
        return bool(self.find_value or self.find_plan)

    @property
    def uses_files(self) -> bool:
        """Whether the request or the reply is a file."""
        return bool(self.input_file or self.output_file)

    @property
    def problems_sent(self) -> int:
        """How many problems a request holds."""
        return 2 if "tests" in self.layout and not self.alone else 1

    @property
    def needed_tags(self) -> list[str]:
        """The tags of every case that it can express."""
        return ["matrix"] if self.matrix else []

    @property
    def barred_tags(self) -> list[str]:
        """The tags of cases that its layout cannot express."""
        if "pairs" in self.layout:
            return ["income-at-zero", "infeasible"]
        return ["income-at-zero"] if "no-zero" in self.layout else []

    def within(self, domain: Domain) -> Domain:
        """The part of a domain that it can express."""
        tags = tuple(dict.fromkeys((*domain.tags, *self.needed_tags)))
        skip = tuple(dict.fromkeys((*domain.skip, *self.barred_tags)))
        return evolve(domain, tags=tags, skip=skip, gaps="pairs" in self.layout)

    def request(self, vector: Vector) -> str:
        """The case as the solver gets it, without the lines before and after."""
        if self.call:
            return "\n".join(self.assignments(vector)) + "\n"
        if not self.matrix:
            return vector.line + "\n"
        return "\n".join(request_lines(self._allocations(vector), self.layout)) + "\n"

    def assignments(self, vector: Vector) -> list[str]:
        """For each problem of a call, a line of Python that sets the names which it uses."""
        assert self.call
        if not self.matrix:
            return [self.call.assignments(vector.problem, self.layout)]
        return [self.call.assignments(one, self.layout) for one in self._allocations(vector)]

    def standard_input(self, vector: Vector) -> str:
        """The keys of a menu, around the request unless that is in a file."""
        request = "" if self.input_file else self.request(vector)
        before, after = ("".join(f"{line}\n" for line in end) for end in (self.before, self.after))
        return before + request + after

    def _allocations(self, vector: Vector) -> list[Allocation]:
        problem = vector.problem
        assert isinstance(problem, Allocation)
        return [forerunner(problem), problem] if self.problems_sent > 1 else [problem]

    def read(self, output: bytes, problem: Problem) -> tuple[Problem, object]:
        """The problem as the solver saw it, and its reply as the data of an answer.

        An InputError means that the reply holds none.
        """
        if self.call:
            return self.call.read(output, problem)
        return problem, self._answer(output, problem)

    def _answer(self, output: bytes, problem: Problem) -> object:
        if self.is_prose:
            return self._prose_answer(output, problem)
        if self.matrix:
            return replies.bare_answer(replies.text_of(output), self.problems_sent)
        text = decode(output).text
        answer = parse_answer(text)
        return text if isinstance(answer, str) else answer  # the judge takes a string for JSON text

    def _prose_answer(self, output: bytes, problem: Problem) -> object:
        steps = len(problem.enterprises) if isinstance(problem, Allocation | Chain) else 0
        reading = (self.find_value, self.find_plan, steps, self.problems_sent)
        *likelier, last = replies.decodings(output)
        for text in likelier:
            with suppress(InputError):
                return replies.prose_answer(text, *reading)
        return replies.prose_answer(last, *reading)
