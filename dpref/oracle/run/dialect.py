"""How to talk to a solver: how a problem is spelt for it, and how its reply is read."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

from attrs import evolve, frozen

from dpref.errors import InputError
from dpref.files.answers import parse_answer
from dpref.files.encoding import decode
from dpref.files.output_text import decodings, text_of
from dpref.models.allocation import Allocation
from dpref.models.catalogue import Problem
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.ranges import named_data
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.run import replies
from dpref.oracle.run.calling import Call
from dpref.oracle.run.forerunners import forerunner
from dpref.oracle.run.layouts import Layout, template_of
from dpref.oracle.run.names import offered_names
from dpref.oracle.run.replies import Pattern
from dpref.oracle.run.templates import Template


@frozen
class Dialect:
    """A request is JSON, a matrix, a filled template or a Python call. A reply is JSON, bare
    numbers, prose or a function's result."""

    matrix: bool = False
    layout: Layout = ()
    template: Template | None = None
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
            input=self.template and self.template.text,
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
        sent = self._names_sent(domain.like) if isinstance(domain.like, General) else None
        return evolve(domain, tags=tags, skip=skip, gaps="pairs" in self.layout, sent=sent)

    def _names_sent(self, own: General) -> frozenset[str] | None:
        """None if the solver gets the whole problem."""
        if self.template:
            return self.template.names
        if not self.call or ("problem" in self.call.names and "problem" not in named_data(own)):
            return None
        return self.call.arguments

    def request(self, vector: Vector) -> str:
        """The case as the solver gets it, without the lines before and after."""
        if self.call:
            return "\n".join(self.assignments(vector)) + "\n"
        if not (self.matrix or self.template):
            return vector.line + "\n"
        problems = self._problems(vector)
        count = f"{len(problems)}\n" if "tests" in self.layout else ""
        text = count + "".join(map(self._filled, problems))
        return (
            "".join(f"{word}\n" for word in text.split()) if "one-per-line" in self.layout else text
        )

    def _filled(self, problem: Problem) -> str:
        values = offered_names(problem, self.layout)
        if "pairs" in self.layout:  # each enterprise's pairs come after their count
            table = [[[len(pairs)], *pairs] for pairs in values["table"]()]
            values["table"] = lambda: table
        return (self.template or template_of(self.layout)).filled(values)

    def assignments(self, vector: Vector) -> list[str]:
        """For each problem of a call, a line of Python that sets the names which it uses."""
        assert self.call
        return [self.call.assignments(one, self.layout) for one in self._problems(vector)]

    def standard_input(self, vector: Vector) -> str:
        """The keys of a menu, around the request unless that is in a file."""
        request = "" if self.input_file else self.request(vector)
        before, after = ("".join(f"{line}\n" for line in end) for end in (self.before, self.after))
        return before + request + after

    def _problems(self, vector: Vector) -> list[Problem]:
        problem = vector.problem
        if self.problems_sent > 1 and isinstance(problem, Allocation | General):
            return [forerunner(problem), problem]
        return [problem]

    def read(self, output: bytes, problem: Problem) -> tuple[Problem, object]:
        """The problem as the solver saw it, and its reply as the data of an answer.

        An InputError means that the reply holds none.
        """
        if self.call:
            return self.call.read(output, problem)
        answer = self._answer(output, problem)
        is_flat = self.template is not None or self.is_prose
        if is_flat and isinstance(problem, General) and isinstance(answer, dict):
            return problem, _with_plan_by_steps(answer, len(problem.controls))
        return problem, answer

    def _answer(self, output: bytes, problem: Problem) -> object:
        if self.is_prose:
            return self._prose_answer(output, problem)
        if self.matrix or self.template:
            return replies.bare_answer(text_of(output), self.problems_sent)
        text = decode(output).text
        answer = parse_answer(text)
        return text if isinstance(answer, str) else answer  # the judge takes a string for JSON text

    def _prose_answer(self, output: bytes, problem: Problem) -> object:
        steps = len(problem.enterprises) if isinstance(problem, Allocation | Chain) else 0
        if isinstance(problem, General) and len(problem.controls) == 1 and not problem.has_policy:
            steps = int(problem.steps)
        reading = (self.find_value, self.find_plan, steps, self.problems_sent)
        *likelier, last = decodings(output)
        for text in likelier:
            with suppress(InputError):
                return replies.prose_answer(text, *reading)
        return replies.prose_answer(last, *reading)


def _with_plan_by_steps(answer: dict[str, Any], width: int) -> dict[str, Any]:
    """A reply lists its plan flat, though the control may have several names."""
    plan = answer.get("plan")
    if plan is None or width == 1:
        return answer
    return answer | {"plan": [plan[i : i + width] for i in range(0, len(plan), width)]}
