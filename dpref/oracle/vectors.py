"""The test vectors that ship with dpref, and choosing among them."""

import json
from collections.abc import Collection, Iterable, Sequence
from fnmatch import fnmatchcase
from importlib.resources import files
from typing import Any

from attrs import field, frozen

from dpref.engine.solving import solve
from dpref.errors import DprefError, InputError, quoted, suggestion
from dpref.files.answers import answer_data
from dpref.files.problems import from_data, to_data
from dpref.files.syntax import json_text, parse_json
from dpref.models.catalogue import MODELS, Problem
from dpref.oracle import features

FILE = "vectors.jsonl"
OPT_IN = frozenset({"exact", "large"})


@frozen
class Vector:
    """A problem with its right answer."""

    id: str
    tags: tuple[str, ...] = field(repr=False)
    equations: tuple[str, ...] = field(repr=False)
    purpose: str = field(repr=False)
    line: str = field(repr=False)  # the problem as a solver receives it
    answer: dict[str, Any] = field(repr=False, hash=False)

    @property
    def problem(self) -> Problem:
        return from_data(parse_json(self.line))


def vector_of(problem: Problem, id: str = "", purpose: str = "") -> Vector:
    """Solve a problem and tag it."""
    solution = solve(problem)
    tags = features.tags(problem, solution)
    line = json_text(to_data(problem), strings="exact" in tags)
    return Vector(id, tags, _equations(problem, tags), purpose, line, answer_data(solution))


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


@frozen
class Selection:
    """Any of `models` (none is all), with every one of `tags` and none of `skip`."""

    models: Sequence[str] = ()
    tags: Sequence[str] = ()
    skip: Sequence[str] = ()
    exact: bool = False
    large: bool = False

    def __attrs_post_init__(self) -> None:
        for kind, words, known in (
            ("model", self.models, MODELS),
            ("tag", self.tags, features.TAGS),
            ("tag", self.skip, features.TAGS),
        ):
            if isinstance(words, str):
                raise InputError(f"expected a list of {kind}s, found {quoted(words)}")
            for word in words:
                if word not in known:
                    raise InputError(f"unknown {kind} {quoted(word)}; {suggestion(word, known)}")

    def admits(self, tags: Iterable[str], by_name: bool = False) -> bool:
        """`exact` and `large` cases must be asked for, by flag, by tag or by name."""
        has = set(tags)
        asked = {*self.tags, *["exact"] * self.exact, *["large"] * self.large}
        return (
            (not self.models or not has.isdisjoint(self.models))
            and has.issuperset(self.tags)
            and has.isdisjoint(self.skip)
            and (by_name or has & OPT_IN <= asked)
        )


def admitted(problem: Problem, selection: Selection) -> Vector | None:
    """The problem as a vector, if dpref answers it and the selection admits it."""
    try:
        vector = vector_of(problem)
    except DprefError:  # such as an interpolated plan that leaves the tables
        return None
    return vector if selection.admits(vector.tags) else None


def select(every: Sequence[Vector], selection: Selection, ids: Sequence[str] = ()) -> list[Vector]:
    for pattern in ids:
        if not any(fnmatchcase(vector.id, pattern) for vector in every):
            raise InputError(f"no vector has the id {quoted(pattern)}; `dpref vectors` lists them")
    named = (v for v in every if not ids or any(fnmatchcase(v.id, pattern) for pattern in ids))
    return [v for v in named if selection.admits(v.tags, by_name=v.id in ids)]
