"""Hypothesis strategies for problems (the extra `fuzz`)."""

from collections.abc import Sequence
from typing import Unpack

from hypothesis import strategies as st

from dpref.models.catalogue import Problem
from dpref.oracle.cases.domains import Domain, Narrowing
from dpref.oracle.cases.generation import admitted
from dpref.oracle.cases.shrinkable import drafts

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
    return drafts(domain).filter(lambda problem: admitted(problem, domain) is not None)
