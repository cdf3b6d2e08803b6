"""The cases of a run, with one added for each catalogued fault that the others would miss."""

from collections.abc import Iterator, Sequence
from itertools import islice

from attrs import evolve

from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.selection import selected
from dpref.oracle.cases.vectors import Vector
from dpref.oracle.diagnose.faults import FAULTS, effort, is_small, shows

PLAYED = 100  # the smallest cases of a run, on which each fault is played out
TINY_EFFORT = 600
SEARCHED = 150  # the further draws among which a case is sought for each fault not yet caught


def cases(domain: Domain, ids: Sequence[str] = ()) -> list[Vector]:
    """The cases that `conform` sends. With `ids`, only those that the patterns name."""
    return selected(domain, ids, _revealing)


def _revealing(chosen: list[Vector], fresh: Iterator[Vector]) -> list[Vector]:
    """Fresh cases, each of which shows a fault that no case before it does."""
    small = sorted(filter(is_small, chosen), key=effort)[:PLAYED]
    if not small:
        return []
    most_effort = max(TINY_EFFORT, effort(small[-1]))
    missed = {
        variant: fault
        for fault in FAULTS
        for variant in fault.variants
        if not any(shows(variant, vector) for vector in small)
    }
    added = []
    for vector in (one for one in islice(fresh, SEARCHED) if effort(one) <= most_effort):
        caught = [missed.pop(variant) for variant in list(missed) if shows(variant, vector)]
        if caught:
            added.append(evolve(vector, purpose=f"A solver that {caught[0].does}."))
    return added
