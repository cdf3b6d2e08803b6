"""The scale of each state of a Markov problem: the size of which the tolerance is a share.

spec/markov-verdicts.md states the three rules, and works an example.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from dpref.engine.markov.solution import Stage
from dpref.exact import Number
from dpref.models.markov import MarkovProcess, Outcome

StepState: TypeAlias = tuple[int, str]  # the index of a stage, and a state

MOST_BORROWED = 10**5  # by a state in which everything is 0
NOISE_SHARE = Fraction(1, 10)  # of a state's scale, that passes to the states after it
MOST_RAISED = 10**5  # times a state's scale; noise beyond that is from a penalty, and not excused


def own_scales(
    process: MarkovProcess[str, str], steps: Sequence[Stage[str, str]]
) -> dict[StepState, Number]:
    """The largest |Z*| or |gain| that optimal actions can meet, from each place on."""
    if process.horizon == "infinite":
        [stage] = steps
        earlier: dict[str, list[str]] = {state: [] for state in stage.values}
        for state in stage.values:
            for to in _optimal_moves(process, stage, state):
                earlier[to].append(state)
        sizes = {state: _size(process, stage, state) for state in stage.values}
        return {(0, state): scale for state, scale in _spread(sizes, earlier).items()}
    scales: dict[StepState, Number] = {}
    for i, stage in reversed(list(enumerate(steps))):
        for state in stage.values:
            later = [scales[i + 1, to] for to in _optimal_moves(process, stage, state)]
            scales[i, state] = max([_size(process, stage, state), *later])
    return scales


def with_none_zero(own: Mapping[StepState, Number]) -> dict[StepState, Number]:
    """A scale of 0 would allow no rounding at all, so such a place borrows the smallest other."""
    borrowed = min(min(filter(None, own.values()), default=0), MOST_BORROWED)
    return {place: scale or borrowed for place, scale in own.items()}


def noise_scales(
    process: MarkovProcess[str, str],
    steps: Sequence[Stage[str, str]],
    scales: Mapping[StepState, Number],
) -> dict[StepState, Number]:
    """A linear solve mixes a state's equation with those of the states that lead to it, and so
    hands on their rounding errors. This is the scale of those, where they are excused."""
    if process.horizon != "infinite":
        return {}
    [stage] = steps
    later = {state: _optimal_moves(process, stage, state) for state in stage.values}
    before = _spread({state: scales[0, state] for state in stage.values}, later)
    noise = {(0, state): NOISE_SHARE * largest for state, largest in before.items()}
    return {place: size for place, size in noise.items() if size <= MOST_RAISED * scales[place]}


def _optimal_outcomes(
    process: MarkovProcess[str, str], stage: Stage[str, str], state: str
) -> Iterator[Outcome[str]]:
    for action in stage.actions.get(state, ()):
        yield from process.outcomes(state, action)


def _optimal_moves(
    process: MarkovProcess[str, str], stage: Stage[str, str], state: str
) -> list[str]:
    """The states to which an optimal action may lead."""
    return list({to for _, to, _ in _optimal_outcomes(process, stage, state)})


def _size(process: MarkovProcess[str, str], stage: Stage[str, str], state: str) -> Number:
    """The largest of the state's |Z*| and the |gains| of its optimal actions."""
    numbers = [stage.values[state], *(g for _, _, g in _optimal_outcomes(process, stage, state))]
    return max(max(numbers), -min(numbers))


def _spread(sizes: Mapping[str, Number], graph: Mapping[str, Iterable[str]]) -> dict[str, Number]:
    """For each state, the largest size among the states from which the graph leads to it."""
    found: dict[str, Number] = {}
    for source in sorted(sizes, key=sizes.__getitem__, reverse=True):
        waiting = [source]
        while waiting:
            state = waiting.pop()
            if state not in found:
                found[state] = sizes[source]
                waiting.extend(graph[state])
    return found
