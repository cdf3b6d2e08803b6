"""Hypothesis strategies for problems (the extra `fuzz`)."""

from collections.abc import Sequence
from typing import Unpack

from hypothesis import strategies as st

from dpref.models.catalogue import Problem
from dpref.oracle.dice import Dice
from dpref.oracle.domains import Domain, Narrowing
from dpref.oracle.drafts import admitted, draft

__all__ = ["problems"]


class _Drawn(Dice):
    """Dice that Hypothesis throws, and so can shrink."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def roll(self, low: int, high: int) -> int:
        return self._draw(st.integers(low, high))


@st.composite
def drafts(draw: st.DrawFn, domain: Domain) -> Problem:
    """Problems that mostly fit the domain. A few are as large as its bounds."""
    corner = max(0, draw(st.integers(0, 63)) - 60) if domain.enterprises or domain.budget else 0
    return draft(_Drawn(draw), domain, corner)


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
    """
    domain = Domain(models=models, tags=tags, skip=skip, exact=exact, **narrowing)
    return drafts(domain).filter(lambda problem: admitted(problem, domain) is not None)
