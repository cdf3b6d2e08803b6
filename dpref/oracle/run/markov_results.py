"""What a function returns for a Markov problem, as the data of an answer."""

from collections import defaultdict
from collections.abc import Sequence
from fractions import Fraction
from typing import Any

from attrs import evolve

from dpref.errors import InputError, described, each, within
from dpref.exact import total
from dpref.files.answers import claimed_number
from dpref.models import markov
from dpref.models.markov import Action, Markov

_ANSWER_KEYS = ("status", "value", "values", "policy", "optimal_actions")
SUM_ERROR = Fraction(1, 10**5)  # of a row of probabilities, which may be in single precision


class UnclearOrder(InputError):
    """A pair could be the values and the policy in either order. `readings` has the two answers."""

    def __init__(self, readings: Sequence[tuple[Markov, dict[str, Any]]]) -> None:
        super().__init__(
            "Both parts of the pair could be the policy, so their order cannot be told. Name them, "
            "as in --call \"dict(zip(['values', 'policy'], solve(P, discount)))\"."
        )
        self.readings = readings


def named_answer(result: Any) -> dict[str, Any]:
    """For a function that was sent the problem itself, with its names."""
    if isinstance(result, dict) and any(key in result for key in _ANSWER_KEYS):
        return dict(result)
    if _is_a_pair(result):
        return {"values": result[0], "policy": result[1]}
    return {"values" if isinstance(result, list | dict) else "value": result}


def _is_a_pair(result: Any) -> bool:
    return isinstance(result, list) and len(result) == 2 and isinstance(result[0], list | dict)


def numbered_answer(result: Any, problem: Markov) -> tuple[Markov, dict[str, Any]]:
    """For a function that was sent arrays. The problem gains any action that its policy mixes."""
    if not _is_a_pair(result):
        return _numbered(named_answer(result), problem)
    orders = _likely_orders(result, problem)
    readings = [_numbered({"values": z, "policy": policy}, problem) for z, policy in orders]
    if len(readings) > 1:
        raise UnclearOrder(readings)
    return readings[0]


def _numbered(answer: dict[str, Any], problem: Markov) -> tuple[Markov, dict[str, Any]]:
    count = len(markov.states(problem))
    if answer.get("values") is not None:
        with within("values"):
            entries = _by_number(answer["values"], count)
            each(claimed_number, entries)  # so that none is missing
        answer["values"] = {str(s): value for s, value in enumerate(entries)}
    if answer.get("policy") is None:
        return problem, answer
    acting, chosen = {action.state for action in problem.actions}, {}
    with within("policy"):
        for s, entry in enumerate(_by_number(answer["policy"], count)):
            if str(s) in acting:
                with within(s):
                    chosen[str(s)] = _actions_in(entry, _width(problem))
    mixtures = [_mixture(problem, state, names) for state, names in chosen.items() if names[1:]]
    policy = {state: " or ".join(names) for state, names in chosen.items()}
    larger = evolve(problem, actions=[*problem.actions, *filter(None, mixtures)])
    return larger, answer | {"policy": policy}


def _width(problem: Markov) -> int:
    return 1 + max(int(action.action) for action in problem.actions)


def _likely_orders(pair: Sequence[Any], problem: Markov) -> list[Sequence[Any]]:
    """The pair with its values first. The part that is more like a policy is taken for that."""

    def likeness(part: Any) -> tuple[bool, ...]:
        entries = list(part.values()) if isinstance(part, dict) else part
        if not isinstance(entries, list):  # the values may come with None for a policy
            return (True,) * 4
        numbers = [entry for entry in entries if isinstance(entry, int | float)]
        has_rows = any(isinstance(entry, list) for entry in entries)
        are_actions = bool(numbers) and all(x in range(_width(problem)) for x in numbers)
        are_ints = bool(numbers) and all(isinstance(x, int) for x in numbers)
        return has_rows, None in entries, are_actions, are_ints

    first, second = map(likeness, pair)
    if first == second and first[2] and pair[0] != pair[1]:
        return [pair, pair[::-1]]
    return [pair[::-1] if first > second else pair]


def _actions_in(entry: object, width: int) -> list[str]:
    """The number of an action; or, of a row of probabilities, each action that has a chance."""
    if isinstance(entry, int | float) and entry in range(width):
        return [str(int(entry))]
    if not isinstance(entry, list):
        wanted = f"the number of an action, from 0 to {width - 1}"
        raise InputError(f"expected {wanted}, found {described(entry)}")
    chances = each(claimed_number, entry)
    if len(chances) != width or min(chances) < 0 or abs(total(chances) - 1) > SUM_ERROR:
        raise InputError(f"expected {width} probabilities that add up to 1")
    return [str(a) for a, chance in enumerate(chances) if chance]


def _mixture(problem: Markov, state: str, names: Sequence[str]) -> Action | None:
    """The action that takes any of these with equal chances, so that a rare one counts in full.

    None if the state lacks one of them, which the judge then says.
    """
    mixed = [a for a in problem.actions if a.state == state and a.action in names]
    if len(mixed) < len(names):
        return None
    to, earned = defaultdict[str, Fraction](Fraction), defaultdict[str, Fraction](Fraction)
    for p, destination, gain in (one for action in mixed for one in markov.outcomes_of(action)):
        to[destination] += Fraction(p, len(mixed))
        earned[destination] += Fraction(p * gain, len(mixed))
    return Action(state, " or ".join(names), {t: earned[t] / to[t] for t in to}, to)


def _by_number(given: Any, count: int) -> list[Any]:
    """An entry for each state, from a list or from a dict keyed by the states' numbers."""
    if isinstance(given, dict):
        return [given.get(str(s)) for s in range(count)]
    if not isinstance(given, list):
        raise InputError(f"expected a list, found {described(given)}")
    if len(given) != count:
        raise InputError(f"expected an entry for each of {count} states, found {len(given)}")
    return given
