"""The second pass, from the start to the end: reading plans off Z*, ties included."""

from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import Generic, NamedTuple, TypeAlias, TypeVar

from attrs import field, frozen

from dpref.bellman import Control, Optimum, Process, State, join, optimal_value
from dpref.exact import Number

Node = TypeVar("Node")
Label = TypeVar("Label")
_Node: TypeAlias = tuple[State, bool]


@frozen
class Plan(Generic[State, Control]):
    """A start state and one control per step.

    >>> import dpref
    >>> dpref.solve(dpref.example("knapsack")).plan.controls
    (0, 3, 0)
    """

    start: State
    controls: tuple[Control, ...] = field(converter=tuple)


class Move(NamedTuple, Generic[State, Control]):  # a tuple, since callers unpack it
    """One step of a plan."""

    step: int
    state: State
    control: Control
    gain: Number
    next_state: State


def move(
    process: Process[State, Control], k: int, state: State, u: Control
) -> Move[State, Control]:
    """Step k from a state under the control u."""
    return Move(k, state, u, process.gain(k, state, u), process.next_state(k, state, u))


def options(
    process: Process[State, Control], z: Optimum[State], k: int, state: State
) -> Iterator[tuple[Control, State, Number, Number]]:
    """The terms of equation 1.5 at a state: control, next state, gain, and gain + Z*."""
    z_next, plus = z(k + 1), join(process)
    for u in process.controls(k, state):
        after = process.next_state(k, state, u)
        rest = z_next(after)
        if rest is not None:
            gain = process.gain(k, state, u)
            yield u, after, gain, plus(gain, rest)


def optimal_controls(
    process: Process[State, Control], z: Optimum[State], k: int, state: State
) -> Iterator[Control]:
    """u*(k, ξ): every control at which equation 1.5 attains its optimum."""
    best = z(k)(state)
    return (u for u, _, _, total in options(process, z, k, state) if total == best)


def _onward(
    process: Process[State, Control], z: Optimum[State], k: int, node: _Node[State]
) -> Iterator[tuple[Control, _Node[State]]]:
    """The ways in which an optimal plan can go on.

    A node is a state and whether the plan so far has a factor of zero. If it has, its total is
    settled, and every way to the end is as good as any other.
    """
    state, settled = node
    best, product = z(k)(state), process.combine == "product"
    for u, after, gain, total in options(process, z, k, state):
        if settled or total == best:
            yield u, (after, settled or (product and gain == 0))


def _optimal_starts(process: Process[State, Control], z: Optimum[State]) -> list[State]:
    value = optimal_value(process, z)
    return [state for state in process.starts if value is not None and z(1)(state) == value]


def optimal_plans(
    process: Process[State, Control], z: Optimum[State]
) -> Iterator[Plan[State, Control]]:
    """Every optimal plan, lazily, in lexicographic order."""
    first = cache(lambda k, node: tuple(islice(_onward(process, z, k, node), 1)))
    every = cache(lambda k, node: tuple(_onward(process, z, k, node)))

    def onward(k: int, node: _Node[State]) -> Iterator[tuple[Control, _Node[State]]]:
        """Many plans pass through one node, but the first plan needs only its first branch."""
        yield from first(k, node)
        yield from every(k, node)[1:]

    for start in _optimal_starts(process, z):
        for controls in walks((start, False), onward, process.steps):
            yield Plan(start, controls)


def count_plans(process: Process[State, Control], z: Optimum[State]) -> int:
    """How many plans are optimal. Only the states on optimal plans are visited, each once."""
    ways = Counter((start, False) for start in _optimal_starts(process, z))
    for k in range(1, process.steps + 1):
        before, ways = ways, Counter()
        for node, count in before.items():
            for _, after in _onward(process, z, k, node):
                ways[after] += count
    return ways.total()


def attainable(
    process: Process[State, Control], z: Optimum[State], moves: Sequence[Move[State, Control]]
) -> Iterator[Number | None]:
    """After each move of a plan, the best total that can still be reached."""
    earned: Number = 0
    weight: Number = 1  # of all that is still to come
    for made in moves:
        if process.combine == "sum":
            earned, weight = earned + weight * made.gain, weight * process.discount
        else:
            weight *= made.gain
        rest = z(made.step + 1)(made.next_state)
        yield None if rest is None else earned + weight * rest


def walks(
    root: Node, branches: Callable[[int, Node], Iterable[tuple[Label, Node]]], depth: int
) -> Iterator[tuple[Label, ...]]:
    """The labels along every path of `depth` branches, in order. Depth costs no call stack."""
    labels: list[Label] = []
    pending = [iter(branches(1, root))]
    while pending:
        branch = next(pending[-1], None)
        if branch is None:
            pending.pop()
            del labels[-1:]
        elif len(pending) == depth:
            yield (*labels, branch[0])
        else:
            labels.append(branch[0])
            pending.append(iter(branches(len(pending) + 1, branch[1])))
