"""A Markov problem from the arrays that QuantEcon's DiscreteDP and pymdptoolbox take.

numpy and scipy are never imported: their arrays are known by their methods. An array is unpacked
one row at a time, and a sparse one is never made dense.
"""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise
from math import inf
from typing import Any, Literal, NamedTuple
from warnings import warn

from dpref.errors import InputError, described, within
from dpref.exact import exact
from dpref.fields import Goal, listed, one_of, to_goal, whole
from dpref.files.probabilities import Ratio, margin_of, ratio_of, rescaled
from dpref.models.markov import Action, Markov

MOST_STATES = 10**9


class _Sparse(NamedTuple):
    """A row of so many entries, all 0 but those that are listed by their columns."""

    length: int
    entries: Mapping[int, Any]


class _Pair(NamedTuple):
    """A state and an action, with its reward, or a row of them, and its row of probabilities."""

    state: int
    action: int
    reward: Any
    row: Any


class _Misshapen(Exception):
    """The arrays do not fit together; the argument says how."""


def markov_from_arrays(
    rewards: object,
    transitions: object,
    discount: object,
    s_indices: object = None,
    a_indices: object = None,
    *,
    layout: Literal["quantecon", "mdptoolbox"] | None = None,
    horizon: object = "infinite",
    final: object = (),
    start: object = 0,
    goal: Goal = "max",
) -> Markov:
    """The problem in these lists or arrays. States and actions are named "0", "1" and so on.

    For QuantEcon the arrays are R[s][a] and Q[s][a][s′], or with both lists of indices, R[i] and
    Q[i][s′]. For pymdptoolbox they are P[a][s][s′] and R[s][a], R[s] or R[a][s][s′]. A reward of
    −inf rules an action out, as a cost of +inf does under `goal="min"`. A row of doubles that
    misses 1 by at most 1e-12 is divided by its sum. With no `layout` the arrays are taken as
    QuantEcon's, with a warning if pymdptoolbox would read them as another problem.

    >>> import dpref
    >>> R, Q = [[5, 10], [-1, -inf]], [[[0.5, 0.5], [0, 1]], [[0, 1], [0.5, 0.5]]]
    >>> dpref.solve(markov_from_arrays(R, Q, 0.95, start=1)).value
    Fraction(-20, 1)
    """
    chosen = "quantecon" if layout is None else layout
    with within("layout"):
        one_of(chosen, ("quantecon", "mdptoolbox"))
    with within("goal"):
        forbidden = -inf if to_goal(goal) == "max" else inf
    is_indexed = s_indices is not None or a_indices is not None
    try:
        if is_indexed:
            pairs = _indexed(rewards, transitions, s_indices, a_indices)
        elif chosen == "mdptoolbox":
            pairs = list(_toolbox(rewards, transitions))
        else:
            pairs = list(_product(rewards, transitions))
        names = _state_names(pairs)
        actions = _allowed_actions(pairs, names, forbidden)
    except _Misshapen as error:
        other = "quantecon" if chosen == "mdptoolbox" else "mdptoolbox"
        cause = f'the shapes of the arrays do not fit layout="{chosen}": {error}'
        raise InputError(f'{cause}. The other layout is "{other}"') from None
    if layout is None and not is_indexed and len(pairs) == len(names) ** 2:
        _warn_of_the_other_layout(rewards, transitions, names, forbidden, actions)
    lacking = set(range(len(names))) - {int(action.state) for action in actions}
    if lacking:
        raise InputError(f"every action of state {min(lacking)} is ruled out by {forbidden}")
    with within("final"):
        worth = {str(i): value for i, value in enumerate(listed(_number, plain(final)))}
    if 0 < len(worth) < len(names):
        warn(
            f"final gives the worth of only {len(worth):,} of the {len(names):,} states, "
            "so the others were taken to be worth 0",
            stacklevel=2,
        )
    with within("start"):
        first = str(index_of(start))
    horizon, discount = plain(horizon), plain(discount)
    return Markov(
        horizon=horizon, discount=discount, actions=actions, final=worth, start=first, goal=goal
    )


def _warn_of_the_other_layout(
    rewards: Any, transitions: Any, names: list[str], forbidden: float, actions: list[Action]
) -> None:
    """Warn if pymdptoolbox reads these arrays, of as many actions as states, as other actions."""
    try:
        others = _allowed_actions(list(_toolbox(rewards, transitions)), names, forbidden)
    except (_Misshapen, InputError):
        return
    if others != actions:
        warn(
            "the arrays fit two layouts, and were read as QuantEcon's Q[s][a][t]; say which is "
            'meant with layout="quantecon", or layout="mdptoolbox" for P[a][s][t]',
            stacklevel=3,
        )


def plain(value: Any) -> Any:
    """One of numpy's numbers or arrays, as Python's own number or lists."""
    return value.tolist() if hasattr(value, "tolist") else value


def index_of(value: object) -> int:
    """The number of a state or an action."""
    if type(value) is int and 0 <= value <= MOST_STATES:
        return value
    return whole(plain(value), 0, MOST_STATES)


def _number(value: object) -> Fraction:
    return exact(plain(value))


def _is_row(value: object) -> bool:
    return isinstance(value, list | tuple) or getattr(value, "ndim", 0) > 0


def _items(array: Any) -> Sequence[Any]:
    """What lies along the first axis: numbers, or rows that are not yet unpacked."""
    if hasattr(array, "tocsr") and array.ndim == 2:
        return _sparse_rows(array)
    if hasattr(array, "toarray"):
        return _items(array.toarray())
    if not _is_row(array) or isinstance(array, _Sparse):
        raise _Misshapen(f"expected a list or an array, found {described(array)}")
    if hasattr(array, "getA"):  # a row of numpy's `matrix` would be a matrix again
        return list(array.getA())
    if hasattr(array, "to_numpy"):  # a data frame would give the names of its columns
        return list(array.to_numpy())
    return list(array)


def _sparse_rows(matrix: Any) -> list[_Sparse]:
    """The rows of one of scipy's sparse matrices."""
    rows = matrix.tocsr(copy=True)
    rows.sum_duplicates()
    columns, entries = rows.indices.tolist(), rows.data
    return [
        _Sparse(rows.shape[1], dict(zip(columns[first:last], entries[first:last], strict=True)))
        for first, last in pairwise(rows.indptr.tolist())
    ]


def _entries(row: Any) -> _Sparse:
    """A row of numbers of any kind, by its columns."""
    if isinstance(row, _Sparse):
        return row
    numbers = _items(plain(row))
    return _Sparse(len(numbers), dict(enumerate(numbers)))


def _dense(row: Any) -> Sequence[Any]:
    """A short row, such as the rewards of a state's actions, with its zeros."""
    if isinstance(row, _Sparse):
        return [row.entries.get(j, 0) for j in range(row.length)]
    return _items(row)


def _side_by_side(what: str, *lists: Sequence[Any]) -> Iterator[tuple[Any, ...]]:
    if len({len(one) for one in lists}) > 1:
        counts = " and ".join(dict.fromkeys(f"{len(one):,}" for one in lists))
        raise _Misshapen(f"they differ in the number of {what}, which is {counts}")
    return zip(*lists, strict=True)


def _product(rewards: Any, transitions: Any) -> Iterator[_Pair]:
    """QuantEcon's R[s][a] and Q[s][a][s′]."""
    for s, (own, rows) in enumerate(_side_by_side("states", _items(rewards), _items(transitions))):
        for a, (reward, row) in enumerate(_side_by_side("actions", _dense(own), _items(rows))):
            yield _Pair(s, a, reward, row)


def _indexed(rewards: Any, transitions: Any, s_indices: Any, a_indices: Any) -> list[_Pair]:
    """QuantEcon's R[i] and Q[i][s′], for the state s_indices[i] and the action a_indices[i]."""
    with within("s_indices"):
        states = listed(index_of, plain(s_indices))
    with within("a_indices"):
        actions = listed(index_of, plain(a_indices))
    each = _side_by_side("pairs", states, actions, _items(rewards), _items(transitions))
    return sorted((_Pair(*four) for four in each), key=lambda pair: (pair.state, pair.action))


def _toolbox(rewards: Any, transitions: Any) -> Iterator[_Pair]:
    """pymdptoolbox's P[a][s][s′], with R[s], R[s][a] or R[a][s][s′]."""
    by_action = [_items(matrix) for matrix in _items(transitions)]
    by_state = list(_side_by_side("states", *by_action))
    r = _items(rewards)
    if r and not _is_row(r[0]):
        r = [[reward] * len(by_action) for reward in r]
    elif r and any(map(_is_row, _dense(r[0]))):
        r = list(_side_by_side("states", *map(_items, r)))
    return _product(r, by_state)


def _state_names(pairs: Sequence[_Pair]) -> list[str]:
    """A name for each state. They must be numbered as the columns of a row are, from 0."""
    states = {pair.state for pair in pairs}
    if not states:
        raise _Misshapen("they are empty")
    if max(states) >= len(states):
        missing = min(set(range(len(states))) - states)
        raise InputError(
            f"state {missing} has no action, though there is a state {max(states)}; states are "
            "numbered from 0, as the columns of the probabilities are, and each needs an action"
        )
    return [str(state) for state in range(len(states))]


def _allowed_actions(pairs: list[_Pair], names: list[str], forbidden: float) -> list[Action]:
    """The actions that a reward of `forbidden` does not rule out."""
    allowed = [pair for pair in pairs if _is_row(pair.reward) or pair.reward != forbidden]
    return [_action(pair, names) for pair in allowed]


def _action(pair: _Pair, names: Sequence[str]) -> Action:
    row = _entries(pair.row)
    if row.length != len(names):
        raise _Misshapen(
            f"there are {len(names):,} states, but {row.length:,} probabilities in a row"
        )
    with within(f"state {pair.state}, action {pair.action}"):
        margin = margin_of(row.entries.values(), getattr(pair.row, "dtype", None))
        to = rescaled(_probabilities(row, names), margin)
        if not _is_row(pair.reward):
            return Action(names[pair.state], str(pair.action), plain(pair.reward), to)
        rewards = _entries(pair.reward)
        if rewards.length != len(names):
            raise _Misshapen(f"there are {len(names):,} states, but {rewards.length:,} rewards")
        gains = {state: plain(rewards.entries.get(int(state), 0)) for state in to}
        return Action(names[pair.state], str(pair.action), gains, to)


def _probabilities(row: _Sparse, names: Sequence[str]) -> dict[str, Ratio]:
    """Those that are not 0, by the name of the destination."""
    to = {}
    for column, entry in row.entries.items():
        if type(entry) is float and entry == 0:  # as most are in a dense array
            continue
        try:
            ratio = ratio_of(plain(entry))
        except InputError as error:
            raise InputError(error.cause, column) from None
        if ratio != (0, 1):
            to[names[column]] = ratio
    return to
