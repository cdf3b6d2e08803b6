"""A Markov problem from the table of one of Gymnasium's toy text environments."""

from collections.abc import Mapping
from fractions import Fraction
from typing import Any, NamedTuple

from dpref.errors import InputError, described, within
from dpref.exact import exact, total
from dpref.fields import listed, non_negative
from dpref.files.arrays import index_of, plain
from dpref.files.probabilities import ROUNDING, as_meant, rescaled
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
    actions = []
    for s, own in table.items():
        with within("P", s):
            actions += [_action(s, a, outcomes, table) for a, outcomes in _by_index(own).items()]
    with within("start"):
        first = str(index_of(start))
    return Markov(horizon="infinite", discount=plain(discount), actions=actions, start=first)


def _by_index(value: object) -> dict[int, object]:
    """The entries of a dict or a list, in the order of their indices."""
    if isinstance(value, Mapping):
        entries = {index_of(key): entry for key, entry in value.items()}
        return {i: entries[i] for i in sorted(entries)}
    if isinstance(value, list | tuple):
        return dict(enumerate(value))
    raise InputError(f"expected a dict or a list, as in env.unwrapped.P, found {described(value)}")


def _action(s: int, a: int, given: object, table: Mapping[int, object]) -> Action:
    """Outcomes with the same destination become one, which has their mean reward."""
    with within(a):
        alike: dict[str, list[_Outcome]] = {}
        for outcome in listed(lambda one: _outcome(one, table), given, least=1):
            if outcome.probability:
                alike.setdefault(outcome.to, []).append(outcome)
        merged = [_merged(outcomes) for outcomes in alike.values()]
        to = rescaled({one.to: one.probability.as_integer_ratio() for one in merged}, ROUNDING)
        if merged and all(outcome.reward == merged[0].reward for outcome in merged):
            return Action(str(s), str(a), merged[0].reward, to)
        return Action(str(s), str(a), {outcome.to: outcome.reward for outcome in merged}, to)


def _outcome(given: Any, table: Mapping[int, object]) -> _Outcome:
    if not isinstance(given, list | tuple) or len(given) != 4:
        raise InputError("expected four things: the probability, next state, reward and done")
    probability, next_state, reward, done = map(plain, given)
    if done not in (True, False):
        raise InputError(f"expected true or false for done, found {described(done)}")
    if not done and index_of(next_state) not in table:
        raise InputError(f"the next state {next_state} is not in P, and the outcome is not done")
    meant = as_meant(probability) if isinstance(probability, float) else probability
    return _Outcome(non_negative(meant), END if done else str(index_of(next_state)), exact(reward))


def _merged(outcomes: list[_Outcome]) -> _Outcome:
    if len(outcomes) == 1:
        return outcomes[0]
    probability = total(outcome.probability for outcome in outcomes)
    expected = total(outcome.probability * outcome.reward for outcome in outcomes)
    return _Outcome(probability, outcomes[0].to, expected / probability)
