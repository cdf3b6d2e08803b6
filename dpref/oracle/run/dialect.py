"""How a problem is spelt for a solver, and how its reply is read."""

import re
from collections.abc import Sequence
from fractions import Fraction

from attrs import frozen

from dpref.errors import InputError, quoted, suggestion
from dpref.exact import written
from dpref.files.answers import parse_answer
from dpref.models.allocation import Allocation
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.incomes import rows
from dpref.oracle.cases.vectors import Vector

LAYOUTS = ("no-zero", "columns", "amounts", "budget-first")
NUMBER = r"[-+]?(?:[0-9]+(?:\.[0-9]+)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?"
_JSON_NUMBER = r"-?(0|[1-9][0-9]*)(\.[0-9]+)?([eE][-+]?[0-9]+)?"


def to_layout(text: str) -> tuple[str, ...]:
    words = [word.strip() for word in text.split(",")]
    for word in words:
        if word not in LAYOUTS:
            raise InputError(f"unknown word {quoted(word)}; {suggestion(word, LAYOUTS)}")
    return tuple(word for word in LAYOUTS if word in words)


def to_pattern(text: str) -> re.Pattern[str]:
    try:
        pattern = re.compile(text)
    except (re.error, OverflowError, RecursionError) as error:
        raise InputError(f"{quoted(text)} is not a regular expression: {error}") from None
    if not pattern.groups:
        raise InputError(f"{quoted(text)} has no group; put ( ) around the part to take")
    return pattern


@frozen
class Dialect:
    """Requests are JSON or a matrix. So are replies, unless a pattern finds the answer in prose."""

    matrix: bool = False
    layout: Sequence[str] = ()
    find_value: re.Pattern[str] | None = None
    find_plan: re.Pattern[str] | None = None

    @property
    def flags(self) -> list[str]:
        return spelt(
            dialect="matrix" if self.matrix else None,
            layout=",".join(self.layout) or None,
            find_value=self.find_value and self.find_value.pattern,
            find_plan=self.find_plan and self.find_plan.pattern,
        )

    @property
    def is_prose(self) -> bool:
        return bool(self.find_value or self.find_plan)

    def request(self, vector: Vector) -> str:
        if not self.matrix:
            return vector.line + "\n"
        problem = vector.problem
        assert isinstance(problem, Allocation)
        sizes = [Fraction(len(problem.enterprises)), problem.budget]
        amounts = [[*map(Fraction, range(int(problem.budget) + 1))]] * ("amounts" in self.layout)
        table = [row["no-zero" in self.layout :] for row in (*amounts, *rows(problem))]
        lines = [
            sizes[::-1] if "budget-first" in self.layout else sizes,
            *(zip(*table, strict=True) if "columns" in self.layout else table),
        ]
        return "".join(" ".join(written(x or 0) for x in line) + "\n" for line in lines)

    def answer(self, reply: str) -> object:
        """The reply as the data of an answer. An InputError means that it holds none."""
        if not (self.matrix or self.is_prose):
            return parse_answer(reply)
        if reply.strip() in ("unsupported", "infeasible"):
            return {"status": reply.strip()}
        if not self.is_prose:
            value, *amounts = map(_number, reply.split() or [""])
            return {"value": value, "plan": amounts or None}
        found: dict[str, object] = {}
        if self.find_value:
            found["value"] = _number(_groups(self.find_value, reply, "--find-value")[-1].strip())
        if self.find_plan:
            parts = " ".join(_groups(self.find_plan, reply, "--find-plan"))
            found["plan"] = [*map(_number, re.findall(NUMBER, parts))]
        return found


def _groups(pattern: re.Pattern[str], reply: str, name: str) -> list[str]:
    found = [match[1] or "" for match in pattern.finditer(reply.replace("\r\n", "\n"))]
    if not found:
        raise InputError(f"{name} {quoted(pattern.pattern)} matches nothing in it")
    return found


def _number(word: str) -> object:
    """As in JSON, a point or an exponent marks a double."""
    return parse_answer(word) if re.fullmatch(_JSON_NUMBER, word) else word
