"""However a domain is narrowed, it keeps cases as large as the default run has."""

import pytest

from dpref.models.catalogue import model_name
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.largest import LARGEST, missing_sizes
from dpref.oracle.cases.membership import breaks_a_bound
from dpref.oracle.cases.models import features_of
from dpref.oracle.cases.selection import selected
from dpref.oracle.testing import vectors
from tests.conftest import sampled

DEFAULT = [v for v in vectors() + vectors(models=["markov"]) if "continuous" not in v.tags]


def most(cases):
    """For each model, the largest of each size."""
    found = {}
    for case in cases:
        size, model = features_of(case.problem).size(), model_name(case.problem)
        found[model] = tuple(map(max, found.get(model, size), size))
    return found


def test_the_list_of_sizes_is_that_of_the_default_run():
    for model, sizes in most(DEFAULT).items():
        listed = [size for name, size in LARGEST if name == model]
        assert tuple(map(max, *listed)) == sizes, model


NARROWED = [
    {"spend": "at-most", "models": ["allocation", "chain"]},
    {"goal": "min"},
    {"spend": "at-most"},
    {"least": 1},
    {"incomes": "1..99"},
    {"skip": ["decimals", "negative", "falling"], "tags": ["min"]},
    {"goal": "min", "models": ["markov"]},
]


@pytest.mark.parametrize("keys", sampled(NARROWED, 3), ids=str)
def test_a_narrowed_domain_reaches_every_size(keys):
    domain = Domain(**keys)
    added = list(missing_sizes(domain, []))
    assert added
    assert not any(breaks_a_bound(domain, case.problem) for case in added)
    usual = most(DEFAULT)
    for model, sizes in most(added).items():
        assert all(own >= its for own, its in zip(sizes, usual[model], strict=True)), model


def test_a_size_flag_bounds_only_its_own_size_and_a_case_can_be_repeated():
    keys = {"models": ["allocation"], "goal": "min", "enterprises": "1..10"}
    cases = vectors(**keys)
    assert most(cases) == {"allocation": (10, 520, 1)}
    last = cases[-1]
    assert selected(Domain(**keys), [last.id], lambda *_: []) == [last]
