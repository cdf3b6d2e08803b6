"""The general multi-step process and Bellman's equation: §1 of the source.

    k         the step, from 1 to n                 `k`
    ξ         the state before step k               `state`; in the models, mostly `funds`
    u         the control chosen at a step          `u`; in the models, `x` or `split`
    F_k       the state after the step              `next_state(k, state, u)`
    f_k       what the step yields                  `gain(k, state, u)`
    Z*(k, ξ)  the best total from step k to the end `z(k)(state)`

Where no admissible plan leads on from a state, Z* is undefined, which the code writes as None.
An equation takes Z* as its argument `z`, so it need not know how the values are remembered.
"""

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from fractions import Fraction
from typing import Generic, TypeAlias, TypeVar, cast

from attrs import field, frozen

from dpref import fields
from dpref.errors import InputError
from dpref.exact import Number
from dpref.fields import Combine, Goal, listed, located

State = TypeVar("State", bound=Hashable)
Control = TypeVar("Control", bound=Hashable)

# Z* as a function: z(k) is the table of step k, and z(k)(state) is one of its values.
Optimum: TypeAlias = Callable[[int], Callable[[State], Number | None]]


def _to_starts(value: Iterable[State]) -> tuple[State, ...]:
    return tuple(dict.fromkeys(cast(Iterable[State], listed(lambda state: state, value))))


def _any_state(_: object) -> bool:
    return True


@frozen(kw_only=True, field_transformer=located)
class Process(Generic[State, Control]):
    """A controlled process of n steps. Its functions must be pure, and its gains exact.

    A plan begins in one of `starts`, takes one of `controls(k, state)` at each step k, and must
    finish in a state that `accepts` is true of. Plans are ordered as `starts` and `controls` list
    their choices. `discount` and `final` are our extensions.

    >>> import dpref
    >>> walk = dpref.Process(steps=2, starts=[0], controls=lambda k, at: [1, 2],
    ...                      next_state=lambda k, at, u: at + u, gain=lambda k, at, u: at - u)
    >>> dpref.solve(walk).plan.controls
    (1, 1)
    """

    steps: int = field(converter=fields.to_step_count)
    starts: tuple[State, ...] = field(converter=_to_starts)
    controls: Callable[[int, State], Iterable[Control]]
    next_state: Callable[[int, State, Control], State]
    gain: Callable[[int, State, Control], Number]
    accepts: Callable[[State], bool] = _any_state
    goal: Goal = field(default="max", converter=fields.to_goal)
    combine: Combine = field(default="sum", converter=fields.to_combine)
    discount: Fraction = field(default=Fraction(1), converter=fields.to_discount)
    final: Callable[[State], Number] | None = None  # what an end state is worth

    def __attrs_post_init__(self) -> None:
        if self.combine == "product" and self.discount != 1:
            raise InputError("only a sum can be discounted", "discount")


def join(process: Process[State, Control]) -> Callable[[Number, Number], Number]:
    """The "+" of equations 1.3 and 1.5: it joins a step's gain to the total of the later steps."""
    if process.discount != 1:
        return lambda gain, rest: gain + process.discount * rest
    return operator.add if process.combine == "sum" else operator.mul


def ending(process: Process[State, Control], state: State) -> Number:
    """What joins the total after step n: the worth of the end state, if it has one."""
    return process.final(state) if process.final else empty_total(process)


def empty_total(process: Process[State, Control]) -> int:
    """The total of no steps at all: 0 for a sum, and 1 for a product."""
    return 0 if process.combine == "sum" else 1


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
    states = list(trajectory(process, k, state, controls))
    total = ending(process, states[-1])
    for i in reversed(range(len(controls))):
        total = join(process)(process.gain(k + i, states[i], controls[i]), total)
    return total


def every_plan(
    process: Process[State, Control], k: int, state: State
) -> Iterator[tuple[Control, ...]]:
    """Every admissible choice of controls for steps k to n. There may be very many."""
    if k > process.steps:
        # No steps are left. The empty plan is the one way to finish, if the state may end.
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
    if k > process.steps:  # after the last step
        return ending(process, state) if process.accepts(state) else None
    f, next_state, plus, z_next = process.gain, process.next_state, join(process), z(k + 1)
    totals = [  # a control is left out if no plan leads on from its next state
        plus(f(k, state, u), rest)
        for u in process.controls(k, state)
        if (rest := z_next(next_state(k, state, u))) is not None
    ]
    return best_of(process.goal, totals)


def best_of(goal: Goal, totals: Iterable[Number]) -> Number | None:
    """The largest or the smallest total, or None if there is none."""
    return max(totals, default=None) if goal == "max" else min(totals, default=None)


def optimal_value(process: Process[State, Control], z: Optimum[State]) -> Number | None:
    """The value of the problem: the best Z*(1, ξ) over the start states."""
    return best_of(process.goal, (v for v in map(z(1), process.starts) if v is not None))
