"""Warnings about a problem that is valid, but probably not what its author meant."""

from collections.abc import Iterable

from dpref.models.catalogue import Problem
from dpref.models.general import General
from dpref.models.markov import Markov


def likely_slips(problem: Problem) -> Iterable[str]:
    """A sentence for each."""
    if isinstance(problem, Markov):
        from dpref.files.misspellings import misspelt

        return misspelt(problem)
    if isinstance(problem, General):
        from dpref.files.mix_ups import swapped_keys

        return swapped_keys(problem)
    return ()
