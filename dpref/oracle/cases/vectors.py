"""Problems with their right answers, and those that ship with dpref."""

import json
from collections.abc import Collection
from functools import cached_property
from importlib.resources import files
from typing import Any

from attrs import evolve, field, frozen

from dpref.engine.solving import solve
from dpref.files.answers import answer_data
from dpref.files.problems import from_data, to_data
from dpref.files.syntax import json_text, parse_json
from dpref.models.catalogue import Problem
from dpref.oracle.cases import tags as tagging
from dpref.oracle.judge.allowance import Allowance
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.verdicts import Verdict

FILE = "vectors.jsonl"


@frozen(slots=False)
class Vector:
    """A problem with its right answer."""

    id: str
    tags: tuple[str, ...] = field(repr=False)
    equations: tuple[str, ...] = field(repr=False)
    purpose: str = field(repr=False)
    line: str = field(repr=False)  # the problem as a solver receives it
    answer: dict[str, Any] = field(repr=False, hash=False)

    @cached_property
    def problem(self) -> Problem:
        return from_data(parse_json(self.line))

    def verdict_on(self, answer: object, allowance: Allowance) -> Verdict:
        """The judge's verdict on a solver's answer to this case."""
        allowance = evolve(allowance, exact_case="exact" in self.tags)
        return judged(self.problem, answer, allowance, self.answer)


def vector_of(problem: Problem, id: str = "", purpose: str = "") -> Vector:
    """Solve a problem and tag it."""
    solution = solve(problem)
    tags = tagging.tags(problem, solution)
    line = json_text(to_data(problem), strings="exact" in tags)
    vector = Vector(id, tags, _equations(problem, tags), purpose, line, answer_data(solution))
    vars(vector)["problem"] = problem  # which need not be read back from the line
    return vector


def _equations(problem: Problem, tags: Collection[str]) -> tuple[str, ...]:
    two = "multi-year" in tags and len(getattr(problem, "enterprises", ())) == 2
    spans = [
        (range(1, 5), "multi-year" in tags),
        (range(5, 8), two and "at-most" not in tags),
        (range(8, 11), "interpolated" in tags),
        (range(11, 18), "after-effect" in tags),
        (range(18, 22), "chain" in tags),
    ]
    special = [f"2.{i}" for span, applies in spans if applies for i in span]
    if "markov" in tags:
        special = [f"3.{i}" for i in ((1, 2, 4, 5, 6) if "infinite" in tags else (1, 2, 3))]
    return tuple(special or (f"1.{i}" for i in range(1, 6)))


def vector_line(vector: Vector) -> str:
    """A vector as one line of JSON."""
    head = {key: getattr(vector, key) for key in ("id", "tags", "equations", "purpose")}
    return f'{json_text(head)[:-1]},"problem":{vector.line},"answer":{json_text(vector.answer)}}}'


def _from_line(text: str) -> Vector:
    """The reverse of `vector_line`. The problem stays the text that it is, digit for digit."""
    head, _, rest = text.partition(',"problem":')
    line, _, answer = rest.rpartition(',"answer":')
    id, tags, equations, purpose = json.loads(head + "}").values()
    return Vector(id, tuple(tags), tuple(equations), purpose, line, json.loads(answer[:-1]))


def shipped() -> list[Vector]:
    """Every vector, smallest first."""
    return [*map(_from_line, files("dpref.oracle").joinpath(FILE).read_text("utf-8").splitlines())]
