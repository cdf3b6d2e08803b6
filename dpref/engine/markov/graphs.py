"""Searches that need to know only where each action may lead, and not how likely that is."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from typing import TypeAlias

from dpref.bellman import Control, State
from dpref.engine.meter import Meter

# Some actions of some states, each with the states that it may lead to.
Choices: TypeAlias = dict[State, dict[Control, tuple[State, ...]]]

EDGE_WORK = 30  # of following one outcome in a search


def components(successors: Mapping[State, Iterable[State]]) -> Iterator[list[State]]:
    """The strongly connected parts of a graph, each after all the parts that it leads to.

    Every successor must be a key. This is Tarjan's search, with a list for the call stack.

    >>> list(components({"a": "b", "b": "ac", "c": ""}))
    [['c'], ['a', 'b']]
    """
    done = len(successors)  # later than any place in `waiting`
    earliest: dict[State, int] = {}  # the first place in `waiting` that each is known to reach
    waiting: list[State] = []
    for root in successors:
        if root in earliest:
            continue
        earliest[root] = 0
        waiting.append(root)
        path = [(root, 0, iter(successors[root]))]
        while path:
            state, place, unseen = path[-1]
            for to in unseen:
                if to not in earliest:
                    earliest[to] = len(waiting)
                    path.append((to, len(waiting), iter(successors[to])))
                    waiting.append(to)
                    break
                earliest[state] = min(earliest[state], earliest[to])
            else:
                path.pop()
                if earliest[state] < place:
                    parent = path[-1][0]
                    earliest[parent] = min(earliest[parent], earliest[state])
                    continue
                part = waiting[place:]
                del waiting[place:]
                earliest.update(dict.fromkeys(part, done))
                yield part


def _sources(choices: Choices[State, Control]) -> dict[State, list[tuple[State, Control]]]:
    """For each state, the actions that may lead to it."""
    sources: dict[State, list[tuple[State, Control]]] = defaultdict(list)
    for state, actions in choices.items():
        for action, destinations in actions.items():
            for to in destinations:
                sources[to].append((state, action))
    return sources


def closed_part(choices: Choices[State, Control]) -> Choices[State, Control]:
    """The states from which these actions can go on for ever, with the actions that do so."""
    kept = {state: dict(actions) for state, actions in choices.items() if actions}
    sources = _sources(choices)
    dropped = [state for state in sources if state not in kept]
    for gone in dropped:  # the list grows meanwhile
        for state, action in sources[gone]:
            if action in kept.get(state, ()):
                del kept[state][action]
                if not kept[state]:
                    del kept[state]
                    dropped.append(state)
    return kept


def end_components(choices: Choices[State, Control], meter: Meter) -> Choices[State, Control]:
    """The actions that some policy takes again and again for ever: the end components.

    An action that may leave its strongly connected part cannot be one of them. Without it the
    part may fall apart, so it is searched again.
    """
    found: Choices[State, Control] = {}
    pending = [choices]
    while pending:
        closed = closed_part(pending.pop())
        successors = {
            state: [to for destinations in actions.values() for to in destinations]
            for state, actions in closed.items()
        }
        meter.spend(EDGE_WORK * sum(map(len, successors.values())))
        parts = list(components(successors))
        if len(parts) == 1:
            found |= closed
        else:
            pending.extend({state: closed[state] for state in part} for part in parts)
    return {state: found[state] for state in choices if state in found}


def leading_to(choices: Choices[State, Control], targets: Iterable[State]) -> dict[State, Control]:
    """For each other state from which a target can be reached, an action that may lead nearer."""
    sources = _sources(choices)
    reached = list(targets)
    seen = set(reached)
    policy: dict[State, Control] = {}
    for nearer in reached:  # the list grows meanwhile
        for state, action in sources[nearer]:
            if state not in seen:
                seen.add(state)
                reached.append(state)
                policy[state] = action
    return policy
