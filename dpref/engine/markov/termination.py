"""Whether an undiscounted process that has no horizon is well posed, and a policy that ends."""

from collections import Counter, defaultdict
from collections.abc import Callable, Sequence

from dpref.bellman import Control, State
from dpref.errors import InputError, quoted
from dpref.models.markov import MarkovProcess, expectation


def first_policy(
    process: MarkovProcess[State, Control], states: Sequence[State]
) -> dict[State, Control]:
    """A policy whose values are finite, as are those of all that improve on it."""
    actions = {state: found for state in states if (found := list(process.actions(state)))}
    if process.discount < 1 or not (
        stuck := _ending(process, states, lambda s: len(actions[s]))[1]
    ):
        return {state: found[0] for state, found in actions.items()}
    policy, trapped = _ending(process, states, lambda state: 1)
    sign = 1 if process.goal == "max" else -1
    pairs = ((state, action) for state, found in actions.items() for action in found)
    free = next(
        (pair for pair in pairs if sign * expectation(process, lambda _: 0, *pair) >= 0), None
    )
    if trapped:
        cause = f"from {quoted(str(trapped[0]))} it goes on for ever, whatever is done"
    elif free:
        state, action = (quoted(str(name)) for name in free)
        loop = f"from {quoted(str(stuck[0]))} it can go on for ever"
        cause = f"{loop}, and {action} in {state} is no loss"
    else:
        return {state: policy[state] for state in actions}
    advice = "give a discount below 1, or a number of steps"
    raise InputError(f"undiscounted, the process must end, but {cause}; {advice}", "horizon")


def _ending(
    process: MarkovProcess[State, Control], states: Sequence[State], needed: Callable[[State], int]
) -> tuple[dict[State, Control], list[State]]:
    """Backwards from the ends: a state leads out once `needed` of its actions may lead to one that
    does. The last such action of each, and the states that never lead out."""
    sources: dict[State, list[tuple[State, Control]]] = defaultdict(list)
    for state in states:
        for action in process.actions(state):
            for _, to, _ in process.outcomes(state, action):
                sources[to].append((state, action))
    out = [state for state in states if not list(process.actions(state))]
    seen, counts, policy = set(), Counter[State](), {}
    for reached in out:
        for state, action in sources[reached]:
            if (state, action) not in seen:
                seen.add((state, action))
                counts[state] += 1
                if counts[state] == needed(state):
                    policy[state] = action
                    out.append(state)
    return policy, [s for s in states if s not in policy and list(process.actions(s))]
