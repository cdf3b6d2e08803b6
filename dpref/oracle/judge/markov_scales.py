"""The scale of each state of a Markov problem: the size of which the tolerance is a share.

spec/markov-verdicts.md states the three rules, and works an example.
"""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from dpref.engine.markov.solution import Stage
from dpref.exact import Number
from dpref.models.markov import MarkovProcess

Place: TypeAlias = tuple[int, str]  # the index of a stage, and a state
Graph: TypeAlias = Mapping[Place, Iterable[Place]]

MOST_BORROWED = 10**5  # by a state in which everything is 0
NOISE_SHARE = Fraction(1, 10)  # of a state's scale, that passes to the states after it
MOST_RAISED = 10**5  # times a state's scale; noise beyond that is from a penalty, and not excused


def own_scales(
    process: MarkovProcess[str, str], steps: Sequence[Stage[str, str]]
) -> dict[Place, Number]:
    """The largest |Z*| or |gain| that optimal actions can meet, from each place on."""
    sizes: dict[Place, Number] = {}
    for i, step in enumerate(steps):
        for state, value in step.values.items():
            outcomes = (o for a in step.actions.get(state, ()) for o in process.outcomes(state, a))
            gains = {gain for _, _, gain in outcomes}
            sizes[i, state] = max(value, -value, *gains, *(-gain for gain in gains))
    earlier: dict[Place, list[Place]] = {place: [] for place in sizes}
    for place, later in _optimal_moves(process, steps).items():
        for to in later:
            earlier[to].append(place)
    return _spread(sizes, earlier)


def with_none_zero(own: Mapping[Place, Number]) -> dict[Place, Number]:
    """A scale of 0 would allow no rounding at all, so such a place borrows the smallest other."""
    borrowed = min(min(filter(None, own.values()), default=0), MOST_BORROWED)
    return {place: scale or borrowed for place, scale in own.items()}


def noise_scales(
    process: MarkovProcess[str, str],
    steps: Sequence[Stage[str, str]],
    scales: Mapping[Place, Number],
) -> dict[Place, Number]:
    """A linear solve mixes a state's equation with those of the states that lead to it, and so
    hands on their rounding errors. This is the scale of those, where they are excused."""
    if process.horizon != "infinite":
        return {}
    before = _spread(scales, _optimal_moves(process, steps))
    noise = {place: NOISE_SHARE * largest for place, largest in before.items()}
    return {place: size for place, size in noise.items() if size <= MOST_RAISED * scales[place]}


def _optimal_moves(process: MarkovProcess[str, str], steps: Sequence[Stage[str, str]]) -> Graph:
    """For each place, those to which an optimal action may lead."""
    ahead = 0 if process.horizon == "infinite" else 1
    return {
        (i, state): [
            (i + ahead, to)
            for action in step.actions.get(state, ())
            for _, to, _ in process.outcomes(state, action)
        ]
        for i, step in enumerate(steps)
        for state in step.values
    }


def _spread(sizes: Mapping[Place, Number], graph: Graph) -> dict[Place, Number]:
    """For each place, the largest size among the places from which the graph leads to it."""
    found: dict[Place, Number] = {}
    for source in sorted(sizes, key=sizes.__getitem__, reverse=True):
        waiting = [source]
        while waiting:
            place = waiting.pop()
            if place not in found:
                found[place] = sizes[source]
                waiting.extend(graph[place])
    return found
