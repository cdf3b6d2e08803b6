"""The cases of a run: the vectors inside a domain, topped up with seeded ones if it is narrowed."""

import re
from collections.abc import Callable, Iterator, Sequence
from fnmatch import fnmatchcase
from itertools import count, islice
from typing import TypeAlias

from dpref.errors import InputError, quoted
from dpref.models.catalogue import Problem, model_name
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import admitted, generate, models_in
from dpref.oracle.cases.largest import largest, missing_sizes
from dpref.oracle.cases.membership import admits
from dpref.oracle.cases.plain_tables import at_the_bounds, plain_case
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.vectors import Vector, shipped, vector_of

ENOUGH = 200
LEAST_SEEDED = 50  # the vectors alone may be many, and yet all far from the domain's bounds
STALE = 3000  # the draws in a row that bring nothing new, after which the domain has no more
REJECTED = 10  # a draw that is solved in vain counts as this many

_KIND = r"seeded|largest|plain-[0-9]{1,4}x[0-9]{1,4}"
MADE_ID = re.compile(rf"[a-z-]+/((?P<kind>{_KIND})-(?P<number>[0-9]{{1,9}})|own)")
CORNERS_EVERY, TINY_EVERY = 75, 6  # seeded cases
CORNER_AT = {2: 1, 3: 2, 4: 3}  # the corner of the domain, by a case's place among each 75


# Given the cases so far and a supply of seeded ones, it picks those that are worth adding.
Strengthen: TypeAlias = Callable[[list[Vector], Iterator[Vector]], list[Vector]]


def selected(domain: Domain, ids: Sequence[str], strengthen: Strengthen) -> list[Vector]:
    """With `ids`, only the cases that those name."""
    every = [own_case(domain, domain.like)] if domain.like else shipped()
    if not ids:
        chosen = [v for v in every if admits(domain, v)]
        return _topped_up(chosen, domain, strengthen) if domain.is_narrowed else chosen
    every += _made(domain, ids)
    if any(_is_a_pattern_of_made_ids(id) for id in ids):
        every += [v for v in selected(domain, (), strengthen) if v not in every]
    for pattern in ids:
        if not any(fnmatchcase(vector.id, pattern) for vector in every):
            raise InputError(f"no vector has the id {quoted(pattern)}; `dpref vectors` lists them")
    named = (v for v in every if any(fnmatchcase(v.id, pattern) for pattern in ids))
    return [v for v in named if admits(domain, v, by_name=v.id in ids)]


def _made(domain: Domain, ids: Sequence[str]) -> Iterator[Vector]:
    """The cases that are made anew for a run, and that these ids name in full."""
    matches = filter(None, map(MADE_ID.fullmatch, ids))
    named = {(match["kind"], int(match["number"])) for match in matches if match["kind"]}
    for kind, number in sorted(named):
        if kind == "largest":
            vector = largest(domain, number)
        elif kind == "seeded":
            vector = _numbered(domain, number, _generated(domain, number))
        else:
            n, budget = map(int, kind.removeprefix("plain-").split("x"))
            vector = plain_case(domain, n, budget, number)
        if vector:
            yield vector


def _is_a_pattern_of_made_ids(id: str) -> bool:
    return ("seeded" in id or "largest" in id) and not MADE_ID.fullmatch(id)


def own_case(domain: Domain, problem: Problem) -> Vector:
    """The case of the problem that --like names."""
    vector = vector_of(problem, f"{model_name(problem)}/own", "")
    if not admits(domain, vector):
        raise domain.empty()
    return vector


def _generated(domain: Domain, number: int, seed: str = "seeded") -> Problem:
    """Each has a seed of its own, so that it can be repeated alone."""
    corner = CORNER_AT.get(number % CORNERS_EVERY, 0)
    tiny = not corner and number % TINY_EVERY == 0
    return generate(RandomSource(f"{seed}-{number}"), domain, corner, tiny)


def _numbered(domain: Domain, number: int, problem: Problem) -> Vector | None:
    return admitted(problem, domain, f"{model_name(problem)}/seeded-{number}")


def seeded(
    domain: Domain, besides: Sequence[Vector] = (), seed: str = "", patience: int = STALE
) -> Iterator[Vector]:
    """Different cases from inside the domain, the same on every run, for as long as it has any.

    With a `seed` they are other cases, which have no ids.
    """
    if not (domain.like or models_in(domain)):
        return
    seen, lines, stale = set[Problem](), {vector.line for vector in besides}, 0
    for number in count(1):
        if stale > patience:
            return
        problem = _generated(domain, number, seed or "seeded")
        stale += 1
        if problem in seen:
            continue
        seen.add(problem)
        vector = admitted(problem, domain) if seed else _numbered(domain, number, problem)
        stale += REJECTED
        if vector and vector.line not in lines:
            yield vector
            stale = 0


def _topped_up(chosen: list[Vector], domain: Domain, strengthen: Strengthen) -> list[Vector]:
    fresh = seeded(domain, chosen)
    found = [*chosen, *islice(fresh, max(ENOUGH - len(chosen), LEAST_SEEDED))]
    if not found:
        raise domain.empty()
    found += strengthen(found, fresh)
    lines = {vector.line for vector in found}
    found += {v.line: v for v in at_the_bounds(domain) if v.line not in lines}.values()
    return [*found, *missing_sizes(domain, found)]
