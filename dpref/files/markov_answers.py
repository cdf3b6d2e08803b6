"""Reading other solvers' answers to Markov problems."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from functools import partial
from typing import TypeVar

from attrs import frozen

from dpref.errors import InputError, suggestion, within
from dpref.fields import listed, one_of, to_text
from dpref.files.answers import STATUSES, claimed_number, claims_in
from dpref.files.syntax import keyed
from dpref.models.markov import Markov, states

T = TypeVar("T")


@frozen
class MarkovAnswer:
    """What a solver claims. The last two have an entry for each step, or one for them all."""

    status: str = "optimal"
    value: Fraction | None = None
    values: Mapping[str, Fraction] | None = None
    policy: tuple[Mapping[str, str], ...] | None = None
    optimal_actions: tuple[Mapping[str, tuple[str, ...]], ...] | None = None


def read_markov_answer(problem: Markov, data: object) -> MarkovAnswer:
    """An InputError means that the answer is malformed. An entry that is null counts as absent."""
    known = states(problem)

    def by_state(convert: Callable[[object], T], value: object) -> dict[str, T]:
        found: dict[str, T] = {}
        for state, entry in keyed(value, value if isinstance(value, dict) else ()).items():
            if state not in known:
                raise InputError(f"no state is {state!r}; {suggestion(str(state), known)}")
            with within(state):
                found |= {} if entry is None else {state: convert(entry)}
        return found

    def by_step(convert: Callable[[object], T], value: object) -> tuple[dict[str, T], ...]:
        if problem.horizon == "infinite":
            return (by_state(convert, value),)
        return listed(partial(by_state, convert), value)

    if isinstance(data, dict) and data.get("status") == "unsupported":
        return MarkovAnswer("unsupported")
    readers: dict[str, Callable[[object], object]] = {
        "status": partial(one_of, words=STATUSES),
        "value": claimed_number,
        "values": partial(by_state, claimed_number),
        "policy": partial(by_step, to_text),
        "optimal_actions": partial(by_step, partial(listed, to_text)),
    }
    answer = MarkovAnswer(**claims_in(data, readers))
    if (
        answer.status == "optimal"
        and (answer.value, answer.values or None, answer.policy) == (None,) * 3
    ):
        raise InputError("an answer needs a value, values or a policy")
    return answer
