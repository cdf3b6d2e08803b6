"""A domain: the problems that a solver claims to handle."""

import os
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cached_property, partial
from typing import TypeAlias, TypedDict

from attrs import converters, field, frozen

from dpref import fields, limits
from dpref.errors import InputError, described, quoted, suggestion
from dpref.exact import exact, written
from dpref.fields import Goal, Row, Spend, located
from dpref.files.loading import load
from dpref.files.problems import to_data
from dpref.models.allocation import Allocation, Budgeted
from dpref.models.catalogue import MODELS, Problem
from dpref.models.chain import Chain
from dpref.models.yearly import Yearly
from dpref.oracle.cases import incomes
from dpref.oracle.cases import tags as tagging
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.vectors import Vector

Bounds: TypeAlias = tuple[Fraction, Fraction]

OPT_IN = frozenset({"exact", "large", "markov", "loops", "discount", "final", "convex"})
MOST_CELLS = 100_000  # of the smallest table in a domain


class Narrowing(TypedDict, total=False):
    """The keywords that narrow a domain. Bounds are a number, a pair, a range or "A..B"."""

    enterprises: object
    budget: object
    incomes: object
    goal: str | None
    spend: str | None
    least: int | None
    like: "Problem | str | os.PathLike[str] | None"


def to_bounds(value: object) -> Bounds:
    if isinstance(value, range):
        value = value.start, value.stop - 1
    parts = value.split("..") if isinstance(value, str) else value
    ends = fields.listed(exact, parts) if isinstance(parts, list | tuple) else (exact(value),)
    if len(ends) not in (1, 2):
        raise InputError(f"expected a number or a range such as 1..10, found {described(value)}")
    if ends[0] > ends[-1]:
        raise InputError(f"the range {written(ends[0])}..{written(ends[-1])} is empty")
    return ends[0], ends[-1]


def to_counts(least: int, value: object) -> tuple[int, int]:
    low, high = (fields.whole(end, least, 10**9) for end in to_bounds(value))
    return low, high


def _to_words(kind: str, known: Collection[str], words: Sequence[str]) -> tuple[str, ...]:
    if isinstance(words, str):
        raise InputError(f"expected a list of {kind}s, found {quoted(words)}")
    for word in words:
        if word not in known:
            raise InputError(f"unknown {kind} {quoted(word)}; {suggestion(word, known)}")
    return tuple(words)


def _to_models(words: Sequence[str]) -> tuple[str, ...]:
    return _to_words("model", MODELS, words)


def _to_tags(words: Sequence[str]) -> tuple[str, ...]:
    return _to_words("tag", tagging.TAGS, words)


def _to_like(value: Problem | str | os.PathLike[str] | None) -> Problem | None:
    problem = load(value) if isinstance(value, str | os.PathLike) else value
    if problem is not None:
        to_data(problem)  # refuses what could not be sent to a solver
    return problem


def _to_least(value: object) -> int:
    return fields.whole(value, 0, limits.STEPS)


def _to_enterprises(value: object) -> tuple[int, int] | None:
    return None if value is None else to_counts(1, value)


def _to_budget(value: object) -> tuple[int, int] | None:
    return None if value is None else to_counts(0, value)


@frozen(kw_only=True, field_transformer=located, slots=False)
class Domain:
    """Any of `models` (none is all), with every one of `tags`, none of `skip`, and these bounds."""

    models: tuple[str, ...] = field(default=(), converter=_to_models)
    tags: tuple[str, ...] = field(default=(), converter=_to_tags)
    skip: tuple[str, ...] = field(default=(), converter=_to_tags)
    exact: bool = False
    large: bool = False
    enterprises: tuple[int, int] | None = field(default=None, converter=_to_enterprises)
    budget: tuple[int, int] | None = field(default=None, converter=_to_budget)
    incomes: Bounds | None = field(default=None, converter=converters.optional(to_bounds))
    goal: Goal | None = field(default=None, converter=converters.optional(fields.to_goal))
    spend: Spend | None = field(default=None, converter=converters.optional(fields.to_spend))
    least: int | None = field(default=None, converter=converters.optional(_to_least))
    like: Problem | None = field(default=None, converter=_to_like)
    gaps: bool = False  # whether a request can leave amounts out, so `matrix` needs no full tables
    like_flags: Sequence[str] = ("--like", "...")  # how the command line named that problem

    def __attrs_post_init__(self) -> None:
        fewest, (low, high) = (self.enterprises or (1, 1))[0], self.budget or (0, 10**18)
        needed = fewest * (self.least or 0)
        if needed > high or set(self.tags) & set(self.skip):
            raise self.empty()
        if fewest * max(low, needed) > MOST_CELLS:
            cause = f"every table would have over {MOST_CELLS:,} cells; declare a range from 1"
            raise InputError(f"under {' '.join(self.flags)}, {cause}")

    def empty(self) -> InputError:
        flags = " ".join(self.flags).replace("--tag matrix", "--dialect matrix")
        return InputError(f"no vector fits {flags}: the domain is empty")

    @property
    def flags(self) -> list[str]:
        def span(ends: tuple[Fraction | int, Fraction | int] | None) -> str | None:
            return ends and "..".join(map(written, dict.fromkeys(ends)))

        return [
            *spelt(model=self.models, tag=self.tags, skip=self.skip, exact=self.exact),
            *spelt(large=self.large, enterprises=span(self.enterprises), budget=span(self.budget)),
            *spelt(incomes=span(self.incomes), goal=self.goal, spend=self.spend, least=self.least),
            *(self.like_flags if self.like else ()),
        ]

    @property
    def is_narrowed(self) -> bool:
        bounds = (self.enterprises, self.budget, self.incomes, self.goal, self.spend, self.like)
        return any((*bounds, self.skip, self.least is not None))

    @cached_property
    def asked(self) -> set[str]:
        """The opt-in tags that may occur. A size that was declared is asked for, however large."""
        large = self.large or self.budget or self.enterprises
        asked = {*self.models, *self.tags}
        if self.exact:
            asked.add("exact")
        if large:
            asked.add("large")
        if "loops" in asked:  # which only a Markov problem can have
            asked.add("markov")
        return asked

    def admits(self, vector: Vector, by_name: bool = False) -> bool:
        """The tags `matrix` and `holes` are taken relative to the options that were declared."""
        has = set(vector.tags)
        if not (by_name or self.like or has & OPT_IN <= self.asked):
            return False
        if self.models and has.isdisjoint(self.models):
            return False
        if self.least or self.goal or self.spend or self.like or self.gaps:
            has = self._relative(has, vector.problem)
        sized = self.enterprises or self.budget or self.incomes or self.least is not None
        return (
            has.issuperset(self.tags)
            and has.isdisjoint(self.skip)
            and not ((sized or self.goal or self.spend) and self.breaks_a_bound(vector.problem))
        )

    def _relative(self, has: set[str], problem: Problem) -> set[str]:
        least, stated = self.least or 0, self.like or self
        options = stated.goal or "max", getattr(stated, "spend", None) or "all"
        plain = (problem.goal, getattr(problem, "spend", None)) == options
        holes = "holes" in has and any(None in row[least:] for row in incomes.rows(problem))
        found = {"matrix": plain and tagging.is_matrix(problem, least, self.gaps), "holes": holes}
        return has - set(found) | {tag for tag in found if found[tag]}

    def breaks_a_bound(self, problem: Problem) -> bool:
        funded = problem if isinstance(problem, Budgeted | Yearly) else None
        sizes = sizes_of(problem)
        for name, bounds in (("enterprises", self.enterprises), ("budget", self.budget)):
            if bounds and not (sizes and bounds[0] <= sizes[name] <= bounds[1]):
                return True
        if self.goal not in (None, problem.goal) or self.spend not in (
            None,
            funded and funded.spend,
        ):
            return True
        if self.least and not (
            isinstance(problem, Allocation | Chain)
            and sizes["enterprises"] * self.least <= sizes["budget"]
            and not any(incomes.cells(row[: self.least]) for row in incomes.rows(problem))
        ):
            return True
        inside = partial(_within, self.incomes)
        return bool(self.incomes) and not (
            incomes.are_listed(problem) and all(map(inside, incomes.rows(problem)))
        )


def _within(bounds: Bounds | None, row: Row) -> bool:
    listed = incomes.cells(row if any(row[:1]) else row[1:])
    return not bounds or all(bounds[0] <= cell <= bounds[1] for cell in listed)


def sizes_of(problem: Problem) -> dict[str, Fraction]:
    """What `--enterprises` and `--budget` bound, if the problem has it."""
    if not isinstance(problem, Allocation | Chain | Yearly):
        return {}
    return {
        "enterprises": Fraction(len(problem.enterprises)),
        "budget": problem.budget / problem.step,
    }
