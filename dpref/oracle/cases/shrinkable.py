"""Drafts whose choices Hypothesis makes, so that it can shrink them (the extra `fuzz`)."""

from hypothesis import strategies as st

from dpref.models.catalogue import Problem
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.generation import generate
from dpref.oracle.cases.random_source import RandomSource


class _Drawn(RandomSource):
    """RandomSource that Hypothesis throws, and so can shrink."""

    def __init__(self, draw: st.DrawFn) -> None:
        self._draw = draw

    def randint(self, low: int, high: int) -> int:
        return self._draw(st.integers(low, high))


@st.composite
def drafts(draw: st.DrawFn, domain: Domain) -> Problem:
    """Problems that mostly fit the domain. A few are as large as its bounds."""
    corner = 0
    if domain.enterprises or domain.budget:  # each of the three corners comes once in 64 drafts
        corner = max(0, draw(st.integers(0, 63)) - 60)
    return generate(_Drawn(draw), domain, corner)
