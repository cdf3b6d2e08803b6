"""Markov solvers as people write them, on the vectors and on seeded problems."""

from itertools import islice

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.selection import seeded
from dpref.oracle.testing import vectors
from tests.helpers import markov


def tags_of_seeded(**domain):
    return ["loops" in case.tags for case in islice(seeded(Domain(**domain)), 25)]


def test_loops_are_sent_only_on_request():
    assert len(vectors(tags=["loops"])) >= 30
    assert tags_of_seeded(tags=["loops"]) == [True] * 25
    for domain in ({}, {"tags": ["undiscounted"]}, {"exact": True}):
        assert not any("loops" in case.tags for case in vectors(models=["markov"], **domain))
        assert tags_of_seeded(models=["markov"], **domain) == [False] * 25


def test_problems_like_ones_own_have_loops_only_if_that_has():
    def like(waiting):
        own = markov("infinite", ("A", "wait", waiting, {"A": 1}), ("A", "go", -3, {"end": 1}))
        return set(tags_of_seeded(like=own))

    assert (like(0), like(-1)) == ({True}, {False})
