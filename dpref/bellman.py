"""The general multi-step process and Bellman's equation: §1 of the source.

    k         the step, from 1 to n                 `k`
    ξ         the state before step k               `state`; in the models, mostly `funds`
    u         the control chosen at a step          `u`; in the models, `x` or `split`
    F_k       the state after the step              `next_state(k, state, u)`
    f_k       what the step yields                  `gain(k, state, u)`
    Z*(k, ξ)  the best total from step k to the end `z(k)(state)`

Where no admissible plan leads on from a state, Z* is None.
"""

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from functools import reduce
from typing import Any, Generic, TypeAlias, TypeVar

from attrs import field, frozen

from dpref.exact import Number
from dpref.fields import Combine, Goal, listed, located, to_combine, to_goal, to_step_count

State = TypeVar("State", bound=Hashable)
Control = TypeVar("Control", bound=Hashable)

Optimum: TypeAlias = Callable[[int], Callable[[State], Number | None]]

JOIN: dict[Combine, Callable[[Number, Number], Number]] = {
    "sum": operator.add,
    "product": operator.mul,
}
NEUTRAL: dict[Combine, Number] = {"sum": 0, "product": 1}


def _to_starts(value: Iterable[Any]) -> tuple[Any, ...]:
    return tuple(dict.fromkeys(listed(lambda state: state, value)))


def _any_state(_: object) -> bool:
    return True


@frozen(kw_only=True, field_transformer=located)
class Process(Generic[State, Control]):
    """A controlled process of n steps. Its functions must be pure, and its gains exact.

    Plans are ordered as `starts` and `controls` list their choices.
    """

    steps: int = field(converter=to_step_count)
    starts: tuple[State, ...] = field(converter=_to_starts)
    controls: Callable[[int, State], Iterable[Control]]
    next_state: Callable[[int, State, Control], State]
    gain: Callable[[int, State, Control], Number]
    accepts: Callable[[State], bool] = _any_state
    goal: Goal = field(default="max", converter=to_goal)
    combine: Combine = field(default="sum", converter=to_combine)


def trajectory(
    process: Process[State, Control], k: int, state: State, controls: Iterable[Control]
) -> Iterator[State]:
    """Equation 1.1: the states that the controls lead through, from `state` before step k."""
    yield state
    for i, u in enumerate(controls, k):
        yield (state := process.next_state(i, state, u))


def objective(
    process: Process[State, Control], k: int, state: State, controls: Sequence[Control]
) -> Number:
    """Equations 1.2 and 1.3: the total of a plan, which joins the gains of its steps."""
    states = trajectory(process, k, state, controls)
    gains = map(process.gain, range(k, k + len(controls)), states, controls)
    return reduce(JOIN[process.combine], gains, NEUTRAL[process.combine])


def every_plan(
    process: Process[State, Control], k: int, state: State
) -> Iterator[tuple[Control, ...]]:
    """Every admissible choice of controls for steps k to n. For small processes only."""
    if k > process.steps:
        yield from [()] if process.accepts(state) else []
        return
    for u in process.controls(k, state):
        for rest in every_plan(process, k + 1, process.next_state(k, state, u)):
            yield (u, *rest)


def by_definition(process: Process[State, Control], k: int, state: State) -> Number | None:
    """Equation 1.4: Z*(k, ξ) is the best total among all plans for the steps that remain."""
    totals = (objective(process, k, state, plan) for plan in every_plan(process, k, state))
    return best_of(process.goal, totals)


def bellman(
    process: Process[State, Control], z: Optimum[State], k: int, state: State
) -> Number | None:
    """Equation 1.5: Z*(k, ξ) = max over u of { f_k(ξ, u) + Z*(k+1, F_k(ξ, u)) }."""
    if k > process.steps:
        return NEUTRAL[process.combine] if process.accepts(state) else None
    f, next_state, plus, z_next = process.gain, process.next_state, JOIN[process.combine], z(k + 1)
    totals = [
        plus(f(k, state, u), rest)
        for u in process.controls(k, state)
        if (rest := z_next(next_state(k, state, u))) is not None
    ]
    return best_of(process.goal, totals)


def best_of(goal: Goal, totals: Iterable[Number]) -> Number | None:
    """The largest or the smallest total, or None if there is none."""
    return max(totals, default=None) if goal == "max" else min(totals, default=None)


def optimal_value(process: Process[State, Control], z: Optimum[State]) -> Number | None:
    """The best Z*(1, ξ) over the start states."""
    return best_of(process.goal, (v for v in map(z(1), process.starts) if v is not None))
