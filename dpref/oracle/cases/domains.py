"""A domain: the problems that a solver claims to handle."""

import os
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TypedDict

from attrs import converters, field, frozen

from dpref import fields, limits
from dpref.errors import InputError, quoted, suggestion, within
from dpref.fields import Goal, Spend, located
from dpref.files.loading import load
from dpref.files.problems import to_data
from dpref.models.catalogue import MODELS, Problem
from dpref.models.general import General
from dpref.oracle.cases.flag_spelling import spelt
from dpref.oracle.cases.ranges import Bounds, Range, check_ranges, spelt_bounds, to_bounds
from dpref.oracle.cases.tags import TAGS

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
    return _to_words("tag", TAGS, words)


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
    vary: tuple[Range, ...] = ()  # of a `general` problem that it is like
    sent: frozenset[str] | None = None  # the names of that one which the solver gets, if not all

    def __attrs_post_init__(self) -> None:
        if isinstance(self.like, General):
            with within("vary"):
                check_ranges(self.like, self.vary, self.sent)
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
            enterprises=spelt_bounds(self.enterprises),
            budget=spelt_bounds(self.budget),
            incomes=spelt_bounds(self.incomes),
            goal=self.goal,
            spend=self.spend,
            least=self.least,
        )
        return [*flags, *self.like_flags, *spelt(vary=self.vary)] if self.like else flags

    @property
    def has_bounds(self) -> bool:
        """Whether it asks more of a problem than its tags show."""
        bounds = (self.enterprises, self.budget, self.incomes, self.goal, self.spend, self.least)
        return any(bound is not None for bound in bounds)

    @property
    def has_one_size(self) -> bool:
        """Whether all its tables have the same number of enterprises, and the same budget."""
        return all(ends and ends[0] == ends[1] for ends in (self.enterprises, self.budget))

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
