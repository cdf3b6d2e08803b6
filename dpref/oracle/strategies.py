"""Hypothesis strategies for problems (the extra `fuzz`)."""

from collections.abc import Sequence
from typing import Unpack

from hypothesis import strategies as st

from dpref.models.catalogue import Problem
from dpref.oracle.cases.domains import Domain, Narrowing
from dpref.oracle.cases.generation import admitted, generate
from dpref.oracle.cases.random_source import RandomSource

__all__ = ["problems"]


def problems(
    *,
    models: Sequence[str] = (),
    tags: Sequence[str] = (),
    skip: Sequence[str] = (),
    exact: bool = False,
    **narrowing: Unpack[Narrowing],
) -> st.SearchStrategy[Problem]:
    """Problems of these models, with all of `tags` and none of `skip`; small, or within bounds.

    Unless `exact` is set, a correct solver that works in doubles gets every one of them right.

    >>> from hypothesis import given, settings
    >>> @settings(max_examples=5, database=None, deadline=None)
    ... @given(problems(models=["allocation"], budget=3))
    ... def test_the_budget(problem):
    ...     assert problem.budget == 3 * problem.step
    >>> test_the_budget()
    """
    domain = Domain(models=models, tags=tags, skip=skip, exact=exact, **narrowing)
    return _mostly_inside(domain).filter(lambda problem: admitted(problem, domain) is not None)


class _Drawn(RandomSource):
    """Choices that Hypothesis makes, and so can shrink."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def randint(self, low: int, high: int) -> int:
        return self._draw(st.integers(low, high))


@st.composite
def _mostly_inside(draw: st.DrawFn, domain: Domain) -> Problem:
    corner = 0
    if domain.enterprises or domain.budget:  # each of the three corners comes once in 64 draws
        corner = max(0, draw(st.integers(0, 63)) - 60)
    return generate(_Drawn(draw), domain, corner)
