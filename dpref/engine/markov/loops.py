"""An infinite horizon with no discount, where a process may go round a loop for ever.

A policy *rests* in a state if from there it goes on for ever by actions of gain 0, which earns 0.
Any other way of going on for ever loses without bound, once `first_policy` has refused the problems
in which a loop can gain. The chapter on Markov problems proves what these functions rely on.
"""

from collections.abc import Collection, Iterable, Mapping
from fractions import Fraction
from typing import Any

from dpref.bellman import Control, State
from dpref.engine.markov.graphs import Choices, closed_part, end_components, leading_to
from dpref.engine.markov.solution import Stage, first_actions
from dpref.engine.meter import Meter
from dpref.errors import InputError, quoted
from dpref.exact import shown
from dpref.models.markov import MarkovProcess, expected_gain


class Unbounded(InputError):
    """With no discount, the total has no bound. `effect` ends a sentence about the `action` in the
    `state`, or about the state alone."""

    state: Any
    action: Any
    effect: str


def first_policy(
    process: MarkovProcess[State, Control], states: Collection[State], meter: Meter
) -> dict[State, Control]:
    """Where policy iteration starts: at each state's first action, unless there are loops.

    Then the policy rests in every loop of gain 0, and elsewhere heads for one, or for an end.
    """
    actions = {state: tuple(process.actions(state)) for state in states if process.actions(state)}
    if process.discount < 1:
        return first_actions(actions)
    choices = _choices(process, actions)
    loops = end_components(choices, meter)
    if not loops:
        return first_actions(actions)
    _refuse_a_gain(process, loops)
    policy = _ending_or_resting(states, choices, _at_no_gain(process, loops))
    for state in actions:
        if state not in policy:
            raise _endless_loss(process, state)
    return {state: policy[state] for state in actions}


def can_go_on_for_ever(process: MarkovProcess[State, Control], meter: Meter) -> bool:
    """Whether some policy never ends. The process must list all its states."""
    actions = {state: process.actions(state) for state in process.states}
    return bool(end_components(_choices(process, actions), meter))


def resting(
    process: MarkovProcess[State, Control], policy: Mapping[State, Control]
) -> Collection[State]:
    """The states in which the policy rests. Under a discount they need no special care."""
    if process.discount < 1:
        return ()
    taken = {state: [action] for state, action in policy.items()}
    return _at_no_gain(process, _choices(process, taken)).keys()


def losing_for_ever(
    process: MarkovProcess[State, Control], states: Collection[State]
) -> list[State]:
    """The states from which no policy can end or come to rest."""
    if process.discount < 1:
        return []
    choices = _choices(process, {s: process.actions(s) for s in states if process.actions(s)})
    policy = _ending_or_resting(states, choices, _at_no_gain(process, choices))
    return [state for state in choices if state not in policy]


def endless_stage(
    process: MarkovProcess[State, Control],
    values: Mapping[State, Fraction],
    attaining: Mapping[State, tuple[Control, ...]],
) -> Stage[State, Control]:
    """Z* and the actions that attain Bellman's equation, with a policy that really earns Z*.

    Any choice of those actions does, unless it rests where Z* is not 0. The first ones are taken if
    they will do. Otherwise the policy rests only where Z* is 0, and heads for there or for an end.
    """
    first = first_actions(attaining)
    if process.discount < 1:
        return Stage(values, attaining, first)
    choices = _choices(process, attaining)
    may_loop = any(values[state] != 0 for state in _at_no_gain(process, choices))
    if all(values[state] == 0 for state in resting(process, first)):
        return Stage(values, attaining, first, may_loop)
    worthless = {state: actions for state, actions in choices.items() if values[state] == 0}
    policy = _ending_or_resting(values, choices, _at_no_gain(process, worthless))
    return Stage(values, attaining, {state: policy[state] for state in attaining}, may_loop)


def _choices(
    process: MarkovProcess[State, Control], actions: Mapping[State, Iterable[Control]]
) -> Choices[State, Control]:
    """Where each of these actions may lead."""
    return {
        state: {a: tuple([to for _, to, _ in process.outcomes(state, a)]) for a in listed}
        for state, listed in actions.items()
    }


def _at_no_gain(
    process: MarkovProcess[State, Control], choices: Choices[State, Control]
) -> Choices[State, Control]:
    """Those of the choices by which a policy can rest."""
    free = {
        state: {a: to for a, to in actions.items() if expected_gain(process, state, a) == 0}
        for state, actions in choices.items()
    }
    return closed_part(free)


def _ending_or_resting(
    states: Iterable[State], choices: Choices[State, Control], rests: Choices[State, Control]
) -> dict[State, Control]:
    """A policy that takes one of the `rests` where there is one, and elsewhere heads for those
    states or for an end. It leaves out the states from which neither can be reached."""
    ends = [state for state in states if state not in choices]
    staying = {state: next(iter(actions)) for state, actions in rests.items()}
    return staying | leading_to(choices, [*ends, *staying])


def _refuse_a_gain(process: MarkovProcess[State, Control], loops: Choices[State, Control]) -> None:
    """Refuse the problem if one of these actions gains; under `min`, if it has a negative cost."""
    for state, actions in loops.items():
        for action in actions:
            gain = expected_gain(process, state, action)
            if process.goal == "max" and gain > 0:
                effect = f"gains {shown(gain)}"
            elif process.goal == "min" and gain < 0:
                effect = f"has a negative cost, {shown(gain)}"
            else:
                continue
            so = "so with no discount the total may have no bound"
            raise _unbounded(state, action, f"can be repeated for ever and {effect}, {so}")


def _endless_loss(process: MarkovProcess[State, Control], state: State) -> Unbounded:
    """The refusal of a problem in which this state can neither end nor come to rest."""
    effect = "it loses" if process.goal == "max" else "its cost grows"
    cause = "the process goes on for ever, whatever is done"
    return _unbounded(state, None, f"{cause}, and with no discount {effect} without bound")


def _unbounded(state: object, action: object, effect: str) -> Unbounded:
    subject = f"from state {quoted(str(state))}"
    if action is not None:
        subject = f"the action {quoted(str(action))} in state {quoted(str(state))}"
    remedy = "give a discount below 1, or a number of steps as the horizon"
    error = Unbounded(f"{subject} {effect}; {remedy}", "horizon")
    error.state, error.action, error.effect = state, action, effect
    return error
