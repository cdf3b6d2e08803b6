"""The cases of a run: the vectors inside a domain, topped up with seeded ones if it is narrowed."""

import re
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import count, islice
from typing import TypeAlias

from dpref.errors import InputError, quoted
from dpref.models.catalogue import Problem, model_name
from dpref.oracle.cases.dice import Dice
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.drafts import admitted, draft, models_in
from dpref.oracle.cases.vectors import Vector, shipped, vector_of

ENOUGH = 200
LEAST_SEEDED = 50  # the vectors alone may be many, and yet all far from the domain's bounds
STALE = 3000  # the drafts in a row that bring nothing new, after which the domain has no more
REJECTED = 10  # a draft that is solved in vain counts as this many

MADE_ID = re.compile(r"[a-z-]+/(seeded-([0-9]{1,9})|own)")


# Given the cases so far and a supply of seeded ones, it picks those that are worth adding.
Strengthen: TypeAlias = Callable[[list[Vector], Iterator[Vector]], list[Vector]]


def selected(domain: Domain, ids: Sequence[str], strengthen: Strengthen) -> list[Vector]:
    """With `ids`, only the cases that those name."""
    every = [_own(domain, domain.like)] if domain.like else shipped()
    if not ids:
        chosen = [v for v in every if domain.admits(v)]
        return _topped_up(chosen, domain, strengthen) if domain.is_narrowed else chosen
    numbers = [int(made[2]) for id in ids if (made := MADE_ID.fullmatch(id)) and made[2]]
    every += filter(None, (_numbered(domain, n, _drafted(domain, n)) for n in set(numbers)))
    if any("seeded" in id and not MADE_ID.fullmatch(id) for id in ids):
        every += [v for v in selected(domain, (), strengthen) if v not in every]
    for pattern in ids:
        if not any(fnmatchcase(vector.id, pattern) for vector in every):
            raise InputError(f"no vector has the id {quoted(pattern)}; `dpref vectors` lists them")
    named = (v for v in every if any(fnmatchcase(v.id, pattern) for pattern in ids))
    return [v for v in named if domain.admits(v, by_name=v.id in ids)]


def _own(domain: Domain, problem: Problem) -> Vector:
    vector = vector_of(problem, f"{model_name(problem)}/own", "The problem that --like names.")
    if not domain.admits(vector):
        raise domain.empty()
    return vector


def _drafted(domain: Domain, number: int) -> Problem:
    """Each has a seed of its own, so that it can be repeated alone."""
    corner = max(0, number % 75 - 1) if number % 75 <= 4 else 0
    return draft(Dice(f"seeded-{number}"), domain, corner, tiny=not corner and number % 6 == 0)


def _numbered(domain: Domain, number: int, problem: Problem) -> Vector | None:
    return admitted(problem, domain, f"{model_name(problem)}/seeded-{number}")


def seeded(domain: Domain, besides: Sequence[Vector] = ()) -> Iterator[Vector]:
    """Different cases from inside the domain, the same on every run, for as long as it has any."""
    seen, lines, stale = set[Problem](), {vector.line for vector in besides}, 0
    for number in count(1) if domain.like or models_in(domain) else ():
        if stale > STALE:
            return
        problem, stale = _drafted(domain, number), stale + 1
        if problem not in seen:
            seen.add(problem)
            vector, stale = _numbered(domain, number, problem), stale + REJECTED
            if vector and vector.line not in lines:
                yield vector
                stale = 0


def _topped_up(chosen: list[Vector], domain: Domain, strengthen: Strengthen) -> list[Vector]:
    fresh = seeded(domain, chosen)
    found = [*chosen, *islice(fresh, max(ENOUGH - len(chosen), LEAST_SEEDED))]
    if not found:
        raise domain.empty()
    return [*found, *strengthen(found, fresh)]
