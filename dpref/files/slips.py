"""Warnings about a problem that is valid, but probably not what its author meant."""

from collections.abc import Iterable, Iterator

from dpref.errors import quoted
from dpref.models.catalogue import Problem
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.models.staged import Staged


def likely_slips(problem: Problem) -> Iterable[str]:
    """A sentence for each."""
    match problem:
        case Markov():
            from dpref.files.misspellings import misspelt

            return *misspelt(problem), *_unpaid_final(problem)
        case General():
            from dpref.files.formula_slips import formula_slips

            return formula_slips(problem)
        case Staged():
            return _skipping_a_step(problem)
    return ()


def _unpaid_final(problem: Markov) -> Iterator[str]:
    acting = {action.state for action in problem.actions}
    unpaid = [state for state, worth in problem.final if worth and state in acting]
    if unpaid and problem.horizon == "infinite":
        yield (
            f"final: {quoted(unpaid[0])} has actions, so over an infinite horizon the process "
            "never ends there, and its `final` is never paid. Remove its actions, or its `final`"
        )


def _skipping_a_step(problem: Staged) -> Iterator[str]:
    """The first transition to a state that goes on, or is an end, only some steps later."""
    ends = {t.target for t in problem.steps[-1]} if problem.end is None else set(problem.end)
    sources = [*({t.source for t in step} for step in problem.steps), ends]
    first_use: dict[str, int] = {}  # the first step that leaves each state; or n + 1 for an end
    for k, states in reversed(list(enumerate(sources, 1))):
        first_use |= dict.fromkeys(states, k)
    for k, step in enumerate(problem.steps, 1):
        for i, t in enumerate(step):
            if first_use.get(t.target, 0) > k + 1:
                yield (
                    f"steps[{k - 1}][{i}]: no plan can go from {quoted(t.source)} to "
                    f"{quoted(t.target)}, since a plan takes every step, and step {k + 1} has no "
                    f"transition from {quoted(t.target)}. To wait there, add one to itself that "
                    f"has the gain {0 if problem.combine == 'sum' else 1}"
                )
                return
