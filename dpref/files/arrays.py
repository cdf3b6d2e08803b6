"""A Markov problem from the arrays that QuantEcon's DiscreteDP and pymdptoolbox take."""

from collections.abc import Iterator
from fractions import Fraction
from math import inf
from typing import Any, Literal

from dpref.errors import InputError, within
from dpref.exact import exact, total
from dpref.fields import listed, one_of, whole
from dpref.models.markov import Action, Markov

ROUNDING = Fraction(1, 10**12)  # by how much a row of doubles may miss 1, and still be rescaled


def markov_from_arrays(
    rewards: object,
    transitions: object,
    discount: object,
    s_indices: object = None,
    a_indices: object = None,
    *,
    layout: Literal["quantecon", "mdptoolbox"] = "quantecon",
    horizon: object = "infinite",
    final: object = (),
) -> Markov:
    """States and actions are named "0", "1" and so on. A reward of −inf rules an action out.

    For QuantEcon the arrays are R[s][a] and Q[s][a][s′], or with both lists of indices, R[i] and
    Q[i][s′]. For pymdptoolbox they are P[a][s][s′] and R[s][a], R[s] or R[a][s][s′]. A row of
    doubles that misses 1 by at most 1e-12 is divided by its sum.
    """
    with within("layout"):
        toolbox = one_of(layout, ("quantecon", "mdptoolbox")) == "mdptoolbox"
    r, q = _lists(rewards), _lists(transitions)
    try:
        if s_indices is None and a_indices is None:
            pairs = list(_toolbox(r, q) if toolbox else _product(r, q))
        else:
            s, a = (listed(_index, _lists(indices)) for indices in (s_indices, a_indices))
            pairs = sorted(zip(s, a, r, q, strict=True), key=lambda pair: pair[:2])
        if {len(row) for *_, row in pairs} != {len({state for state, *_ in pairs})}:
            raise ValueError
    except (TypeError, ValueError, IndexError):
        other = "quantecon" if toolbox else "mdptoolbox"
        cause = f'the shapes of the arrays do not fit layout="{layout}"; the other is "{other}"'
        raise InputError(cause) from None
    actions = [_action(*pair) for pair in pairs if pair[2] != -inf]
    if lacking := {str(state) for state, *_ in pairs} - {action.state for action in actions}:
        raise InputError(f"every action of state {min(lacking)} has a reward of −inf")
    with within("final"):
        worth = {str(i): value for i, value in enumerate(listed(exact, _lists(final)))}
    return Markov(horizon=horizon, discount=_lists(discount), actions=actions, final=worth)


def _index(value: object) -> int:
    return whole(value, 0, 10**9)


def _lists(array: Any) -> Any:
    """Nested lists of Python's own numbers, from numpy's arrays and scipy's sparse ones too."""
    array = array.toarray() if hasattr(array, "toarray") else array
    array = array.tolist() if hasattr(array, "tolist") else array
    return [*map(_lists, array)] if isinstance(array, list | tuple) else array


def _product(r: Any, q: Any) -> Iterator[tuple[int, int, Any, Any]]:
    for s, both in enumerate(zip(r, q, strict=True)):
        for a, (reward, row) in enumerate(zip(*both, strict=True)):
            yield s, a, reward, row


def _toolbox(r: Any, p: Any) -> Iterator[tuple[int, int, Any, Any]]:
    if not isinstance(r[0], list):
        r = [[reward] * len(p) for reward in r]
    elif isinstance(r[0][0], list):
        r = list(zip(*r, strict=True))
    return _product(r, zip(*p, strict=True))


def _action(s: int, a: int, reward: Any, row: list[object]) -> Action:
    with within(f"state {s}, action {a}"):
        to = {str(j): p for j, p in enumerate(listed(exact, row)) if p}
        found = total(to.values())
        if any(isinstance(p, float) for p in row) and abs(found - 1) <= ROUNDING:
            to = {state: p / found for state, p in to.items()}
        if isinstance(reward, list):
            reward = {str(j): gain for j, gain in enumerate(reward) if str(j) in to}
        return Action(str(s), str(a), reward, to)
