"""A Markov problem from the table of one of Gymnasium's toy text environments."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple

from attrs import evolve

from dpref.errors import InputError, described, each, within
from dpref.exact import exact, total
from dpref.files.arrays import index_of, plain
from dpref.files.probabilities import ROUNDING, ROUNDING_OF_FLOAT32, as_meant, margin_of, rescaled
from dpref.models.markov import Action, Markov

END = "end"  # the state to which every outcome leads that is marked as done


class _Outcome(NamedTuple):
    probability: Fraction
    to: str
    reward: Fraction


def markov_from_gymnasium(P: object, discount: object, start: object = 0) -> Markov:
    """The problem in `env.unwrapped.P`, with an infinite horizon.

    P[s][a] lists the outcomes, each as (probability, next state, reward, done). States and actions
    are named "0", "1" and so on. An outcome that is done leads to one more state, "end". A
    probability such as 0.33333333333333337 becomes the simple fraction that it stands for.

    >>> import dpref
    >>> P = {0: {0: [(1 / 3, 0, 1, True), (2 / 3, 0, -1, False)]}}
    >>> dpref.solve(markov_from_gymnasium(P, 1)).values
    {'0': Fraction(-1, 1), 'end': Fraction(0, 1)}
    """
    with within("P"):
        table = _by_index(P)
    if not table:
        raise InputError("expected at least one state", "P")
    actions, ends = [], []
    for s, own in table.items():
        with within("P", s):
            actions += [_action(s, a, outcomes, table) for a, outcomes in _by_index(own).items()]
        if not own:
            ends.append(str(s))
    if ends and actions:
        actions = _naming_ends(actions, ends)
    with within("start"):
        first = str(index_of(start))
    return Markov(horizon="infinite", discount=plain(discount), actions=actions, start=first)


def _naming_ends(actions: list[Action], ends: list[str]) -> list[Action]:
    """The actions, the last of which lists each end state that none does, with the probability 0.

    A problem has only the states that its actions name, and an answer lists every state of P.
    """
    named = {state for action in actions for state, _ in action.to}
    zeros = tuple((state, Fraction(0)) for state in ends if state not in named)
    *others, last = actions
    gain = last.gain + zeros if isinstance(last.gain, tuple) else last.gain
    return [*others, evolve(last, gain=gain, to=last.to + zeros)]


def _by_index(value: object) -> dict[int, object]:
    """The entries of a dict or a list, in the order of their indices."""
    if isinstance(value, Mapping):
        entries = {index_of(key): entry for key, entry in value.items()}
        return {i: entries[i] for i in sorted(entries)}
    if isinstance(value, list | tuple):
        return dict(enumerate(value))
    raise InputError(f"expected a dict or a list, as in env.unwrapped.P, found {described(value)}")


def _action(s: int, a: int, given: object, table: Mapping[int, object]) -> Action:
    try:
        if not isinstance(given, list | tuple) or not given:
            raise InputError(f"expected a list of at least one outcome, found {described(given)}")
        outcomes = each(partial(_outcome, table), given)
        return Action(str(s), str(a), *_gain_and_probabilities(outcomes, given))
    except InputError as error:  # as `within` does, which is slow for thousands of actions
        raise InputError(error.cause, a, *error.path) from None


def _gain_and_probabilities(
    outcomes: Sequence[_Outcome], given: Sequence[Any]
) -> tuple[object, dict[str, Fraction]]:
    """Outcomes with the same destination become one, which has their mean reward."""
    if len(outcomes) == 1 and outcomes[0].probability == 1:
        return outcomes[0].reward, {outcomes[0].to: outcomes[0].probability}
    alike: dict[str, list[_Outcome]] = {}
    for outcome in outcomes:
        if outcome.probability:
            alike.setdefault(outcome.to, []).append(outcome)
    merged = [_merged(group) for group in alike.values()]
    margin = max(ROUNDING, margin_of(outcome[0] for outcome in given))
    to = rescaled({one.to: one.probability.as_integer_ratio() for one in merged}, margin)
    rewards = [one.reward for one in merged]
    if rewards and rewards.count(rewards[0]) == len(rewards):
        return rewards[0], to
    return dict(zip(to, rewards, strict=True)), to


def _outcome(table: Mapping[int, object], given: Any) -> _Outcome:
    if not isinstance(given, list | tuple) or len(given) != 4:
        raise InputError("expected four things: the probability, next state, reward and done")
    next_state, reward, done = map(plain, given[1:])
    if done not in (True, False):
        raise InputError(f"expected true or false for done, found {described(done)}")
    if not done and index_of(next_state) not in table:
        raise InputError(f"the next state {next_state} is not in P, and the outcome is not done")
    gain = Fraction(reward) if type(reward) is int else exact(reward)
    return _Outcome(_probability(given[0]), END if done else str(index_of(next_state)), gain)


def _probability(given: object) -> Fraction:
    """The exact probability. One that only rounding has put below 0 is 0."""
    if type(given) is float and given >= 0:
        return as_meant(given)
    number, margin = plain(given), margin_of([given])
    if isinstance(number, float):
        meant = as_meant(number, is_float32=margin == ROUNDING_OF_FLOAT32)
    else:
        meant = exact(number)
    if meant.numerator >= 0:
        return meant
    if -meant > margin:
        raise InputError(f"a probability cannot be negative, found {number}")
    return Fraction(0)


def _merged(outcomes: list[_Outcome]) -> _Outcome:
    if len(outcomes) == 1:
        return outcomes[0]
    probability = total(outcome.probability for outcome in outcomes)
    expected = total(outcome.probability * outcome.reward for outcome in outcomes)
    return _Outcome(probability, outcomes[0].to, expected / probability)
