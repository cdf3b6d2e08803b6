"""Problems with their right answers, and those that ship with dpref."""

import json
from fractions import Fraction
from functools import cached_property
from importlib.resources import files
from typing import Any

from attrs import evolve, field, frozen

from dpref.engine.markov.solution import MarkovSolution
from dpref.engine.solution import Solution
from dpref.engine.solving import solve
from dpref.files.answers import answer_data
from dpref.files.problems import from_data, to_data
from dpref.files.syntax import Spelt, json_text, parse_json
from dpref.models.catalogue import Problem, model_name
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.rounding_risks import CLOSE, CLOSEST, numbers_in
from dpref.oracle.cases.tags import TAGS
from dpref.oracle.judge.judging import judged
from dpref.oracle.judge.tolerance import Tolerance
from dpref.oracle.judge.verdicts import Verdict

LITERAL_WORK = 1000  # amounts to try; with more, a shortcut would soon take over anyway
MILLION = 10**6
FILE = "vectors.jsonl"
_PROBLEM, _ANSWER = ',"problem":', ',"answer":'


@frozen(slots=False)
class Vector:
    """A problem with its right answer.

    >>> from dpref.oracle.testing import vectors
    >>> (vector,) = (v for v in vectors(models=["chain"]) if v.id == "chain/source-problem-6")
    >>> vector.answer["value"], vector.problem.budget
    ('15.1', Fraction(6, 1))
    """

    id: str
    tags: tuple[str, ...] = field(repr=False)
    equations: tuple[str, ...] = field(repr=False)
    purpose: str = field(repr=False)
    line: str = field(repr=False)  # the problem as a solver receives it
    answer: dict[str, Any] = field(repr=False, hash=False)

    @cached_property
    def problem(self) -> Problem:
        return from_data(parse_json(self.line))

    def restated(self, problem: Problem) -> "Vector":
        """The same case, for an equivalent problem."""
        line = json_text(to_data(problem), strings="exact" in self.tags)
        return evolve(self, line=line, answer=answer_data(solve(problem)))

    def verdict_on(self, answer: object, tolerance: Tolerance) -> Verdict:
        """The judge's verdict on a solver's answer to this case."""
        tolerance = evolve(tolerance, exact_case="exact" in self.tags)
        return judged(self.problem, answer, tolerance, self.answer)


def vector_of(problem: Problem, id: str = "", purpose: str = "") -> Vector:
    """Solve a problem and tag it."""
    solution = solve(problem, fast=features_of(problem).work() > LITERAL_WORK)
    tags = _tags(problem, solution)
    line = json_text(to_data(problem), strings="exact" in tags)
    equations = tuple(features_of(problem).equations())
    vector = Vector(id, tags, equations, purpose, line, answer_data(solution))
    vars(vector)["problem"] = problem  # which need not be read back from the line
    return vector


def _tags(problem: Problem, solution: Solution | MarkovSolution[str, str]) -> tuple[str, ...]:
    """The tags of a solved problem, in the order of TAGS."""
    features = features_of(problem)
    every = set(numbers_in(to_data(problem)))
    risk = features.risk(solution, every)
    found = {
        model_name(problem): True,
        "min": problem.goal == "min",
        "negative": any(x < 0 for x in every),
        "decimals": any(x.denominator > 1 for x in every),
        "big": any(abs(x) >= MILLION for x in (*every, solution.value or Fraction(0))),
        "tiny": 0 < risk.scale * MILLION < 1,
        "close": risk.lead < CLOSE,
        "exact": risk.lead < CLOSEST or not risk.is_safe,
        **features.tags(solution),
    }
    return tuple(tag for tag in TAGS if found.get(tag))


def vector_line(vector: Vector) -> str:
    """A vector as one line of JSON."""
    data = {key: getattr(vector, key) for key in ("id", "tags", "equations", "purpose")}
    return json_text({**data, "problem": Spelt(vector.line), "answer": vector.answer})


def _from_line(text: str) -> Vector:
    """The reverse of `vector_line`. The problem stays the text that it is, digit for digit."""
    data = json.loads(text)
    line = text[text.index(_PROBLEM) + len(_PROBLEM) : text.rindex(_ANSWER)]
    tags, equations = tuple(data["tags"]), tuple(data["equations"])
    return Vector(data["id"], tags, equations, data["purpose"], line, data["answer"])


def shipped() -> list[Vector]:
    """Every vector, smallest first."""
    return [*map(_from_line, files("dpref.oracle").joinpath(FILE).read_text("utf-8").splitlines())]
