"""The cases of a run, with one added for each catalogued fault that the others would miss."""

from collections.abc import Iterator, Sequence
from itertools import islice

from attrs import evolve

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.selection import ENOUGH, selected
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.faults import FAULTS, is_small, shows

SEARCHED = 150  # the further draws among which a case is sought for each fault not yet caught


def cases(domain: Domain, ids: Sequence[str] = ()) -> list[Vector]:
    """The cases that `conform` sends. With `ids`, only those that the patterns name."""
    return selected(domain, ids, _revealing)


def _revealing(chosen: list[Vector], fresh: Iterator[Vector]) -> list[Vector]:
    """Fresh cases, each of which shows a fault that no case before it does."""
    small = sorted(filter(is_small, chosen), key=lambda vector: len(vector.line))[:ENOUGH]
    if not small:
        return []
    missed = {
        variant: fault
        for fault in FAULTS
        for variant in fault.variants
        if not any(shows(variant, vector) for vector in small)
    }
    added = []
    for vector in filter(is_small, islice(fresh, SEARCHED)):
        caught = [missed.pop(variant) for variant in list(missed) if shows(variant, vector)]
        if caught:
            added.append(evolve(vector, purpose=f"A solver that {caught[0].does}."))
    return added
