"""A domain: the problems that a solver claims to handle."""

import os
from collections.abc import Collection, Sequence
from fractions import Fraction
from functools import cached_property
from typing import TypeAlias, TypedDict

from attrs import converters, field, frozen

from dpref import fields, limits
from dpref.errors import InputError, described, quoted, suggestion
from dpref.exact import exact, written
from dpref.fields import Goal, Row, Spend, located
from dpref.files.loading import load
from dpref.files.problems import to_data
from dpref.models.catalogue import MODELS, Problem
from dpref.oracle.cases import incomes
from dpref.oracle.cases import tags as tagging
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.traits import traits_of
from dpref.oracle.cases.traits.one_budget import is_matrix
from dpref.oracle.cases.vectors import Vector

Bounds: TypeAlias = tuple[Fraction, Fraction]

UNLISTED = frozenset({"general", "loops"})  # even `dpref vectors` gives these only on request
OPT_IN = UNLISTED | {"exact", "large", "markov", "discount", "final", "convex"}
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
        fewest, _ = self.enterprises or (1, 1)
        low, high = self.budget or (0, 10**18)
        needed = fewest * (self.least or 0)
        if needed > high or set(self.tags) & set(self.skip):
            raise self.empty()
        if fewest * max(low, needed) > MOST_CELLS:
            cause = f"every table would have over {MOST_CELLS:,} cells; declare a range from 1"
            raise InputError(f"under {' '.join(self.flags)}, {cause}")

    def empty(self) -> InputError:
        """The error for a domain that has no problems."""
        flags = " ".join(self.flags).replace("--tag matrix", "--dialect matrix")
        return InputError(f"no vector fits {flags}: the domain is empty")

    @property
    def flags(self) -> list[str]:
        """The domain as the command line declares it."""
        flags = spelt(
            model=self.models,
            tag=self.tags,
            skip=self.skip,
            exact=self.exact,
            large=self.large,
            enterprises=_spelt_bounds(self.enterprises),
            budget=_spelt_bounds(self.budget),
            incomes=_spelt_bounds(self.incomes),
            goal=self.goal,
            spend=self.spend,
            least=self.least,
        )
        return [*flags, *self.like_flags] if self.like else flags

    @property
    def has_bounds(self) -> bool:
        """Whether it asks more of a problem than its tags show."""
        bounds = (self.enterprises, self.budget, self.incomes, self.goal, self.spend, self.least)
        return any(bound is not None for bound in bounds)

    @property
    def is_narrowed(self) -> bool:
        """Whether so few vectors may be left that seeded cases are added."""
        return self.has_bounds or bool(self.skip) or self.like is not None

    @cached_property
    def asked(self) -> set[str]:
        """The opt-in tags that may occur. A size that was declared is asked for, however large."""
        asked = {*self.models, *self.tags}
        if self.exact:
            asked.add("exact")
        if self.large or self.budget or self.enterprises:
            asked.add("large")
        if "loops" in asked:  # which only Markov problems have
            asked.add("markov")
        return asked

    def lists(self, vector: Vector) -> bool:
        """Whether `dpref vectors` writes it, where the domain is not narrowed."""
        return UNLISTED.intersection(vector.tags) <= self.asked and self.admits(
            vector, by_name=True
        )

    def admits(self, vector: Vector, by_name: bool = False) -> bool:
        """Whether a run sends it. A case that is named by its id needs no other request."""
        has = set(vector.tags)
        is_requested = by_name or self.like or has & OPT_IN <= self.asked
        if not is_requested or (self.models and has.isdisjoint(self.models)):
            return False
        if self.least or self.goal or self.spend or self.like or self.gaps:
            has = self._relative(has, vector.problem)
        if not has.issuperset(self.tags) or not has.isdisjoint(self.skip):
            return False
        return not (self.has_bounds and self.breaks_a_bound(vector.problem))

    def _relative(self, has: set[str], problem: Problem) -> set[str]:
        """The tags, with `matrix` and `holes` taken relative to the options that were declared."""
        least, traits = self.least or 0, traits_of(problem)
        declared = self.goal or "max", self.spend or "all"
        if self.like:
            declared = self.like.goal, traits_of(self.like).spend or "all"
        relative = has - {"matrix", "holes"}
        if (problem.goal, traits.spend) == declared and is_matrix(problem, least, self.gaps):
            relative.add("matrix")
        if "holes" in has and any(None in row[least:] for row in traits.rows()):
            relative.add("holes")
        return relative

    def breaks_a_bound(self, problem: Problem) -> bool:
        """Whether the problem is outside the declared sizes, incomes or options."""
        traits = traits_of(problem)
        sizes = traits.bounded_sizes()
        for name, bounds in (("enterprises", self.enterprises), ("budget", self.budget)):
            if bounds and not (sizes and bounds[0] <= sizes[name] <= bounds[1]):
                return True
        if self.goal not in (None, problem.goal) or self.spend not in (None, traits.spend):
            return True
        if self.least and not traits.needs_at_least(self.least):
            return True
        if not self.incomes:
            return False
        inside = (_is_within(self.incomes, row) for row in traits.rows())
        return not (traits.lists_every_income() and all(inside))


def _spelt_bounds(ends: tuple[Fraction | int, Fraction | int] | None) -> str | None:
    if ends is None:
        return None
    low, high = map(written, ends)
    return low if low == high else f"{low}..{high}"


def _is_within(bounds: Bounds, row: Row) -> bool:
    """An income of 0 from nothing is always allowed."""
    listed = incomes.cells(row if any(row[:1]) else row[1:])
    return all(bounds[0] <= cell <= bounds[1] for cell in listed)


def sizes_of(problem: Problem) -> dict[str, Fraction]:
    """What `--enterprises` and `--budget` bound, if the problem has it."""
    return traits_of(problem).bounded_sizes()
