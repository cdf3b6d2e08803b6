"""A process whose actions have random outcomes, over a finite or an infinite horizon.

The source names both generalisations in §1, and gives no equations. These are our extension.
"""

from collections.abc import Callable, Container, Iterable, Mapping
from fractions import Fraction
from typing import Generic, TypeAlias

from attrs import field, frozen

from dpref import fields
from dpref.bellman import Control, State, best_of
from dpref.errors import InputError, quoted, suggestion
from dpref.exact import Number, exact, total
from dpref.fields import ByName, Goal, Horizon, located, to_by_name, to_text

Outcome: TypeAlias = tuple[Number, State, Number]  # its probability, the next state and the gain
Values: TypeAlias = Callable[[State], Number]


def _to_gain(value: object) -> Fraction | ByName:
    return to_by_name(value) if isinstance(value, (tuple, Mapping)) else exact(value)


@frozen(field_transformer=located)
class Action:
    """An action of a state. `to` gives the probability of each destination, and `gain` is one
    number, or one for each destination.

    >>> Action("worn", "service", -2, {"good": 0.8, "worn": 0.2}).to
    (('good', Fraction(4, 5)), ('worn', Fraction(1, 5)))
    """

    state: str = field(converter=to_text)
    action: str = field(converter=to_text)
    gain: Fraction | ByName = field(converter=_to_gain)
    to: ByName = field(converter=fields.to_probabilities)

    def __attrs_post_init__(self) -> None:
        if not isinstance(self.gain, tuple):
            return
        destinations, gains = dict(self.to), dict(self.gain)
        for name in destinations | gains:
            if name not in gains:
                raise InputError(f"{quoted(name)} has no gain", "gain")
            if name not in destinations:
                raise InputError(f"{quoted(name)} is not a destination listed in `to`", "gain")


def _to_actions(value: object) -> tuple[Action, ...]:
    return fields.records(Action, value)


@frozen(kw_only=True, field_transformer=located)
class Markov:
    """Choose an action in each state, so that the expected total is best.

    >>> import dpref
    >>> toss = Action("playing", "toss", 1, {"playing": 0.5, "over": 0.5})
    >>> dpref.solve(Markov(horizon="infinite", actions=[toss])).value
    Fraction(2, 1)
    """

    horizon: Horizon = field(converter=fields.to_horizon)
    discount: Fraction = field(default=Fraction(1), converter=fields.to_discount)
    actions: tuple[Action, ...] = field(converter=_to_actions)
    start: str = field(converter=to_text)
    final: ByName = field(default=(), converter=to_by_name)
    goal: Goal = field(default="max", converter=fields.to_goal)
    name: str | None = field(default=None, converter=fields.to_name)

    @start.default
    def _first_state(self) -> str:
        return self.actions[0].state

    def __attrs_post_init__(self) -> None:
        first: dict[tuple[str, str], int] = {}
        for i, a in enumerate(self.actions):
            if first.setdefault((a.state, a.action), i) != i:
                raise InputError(f"{quoted(a.state)} has {quoted(a.action)} twice", "actions", i)
        known = states(self)
        for key, name in [("start", self.start), *(("final", name) for name, _ in self.final)]:
            if name not in known:
                raise InputError(f"no state is {quoted(name)}; {suggestion(name, known)}", key)


def states(problem: Markov) -> dict[str, None]:
    """Every state, in the order in which the actions first name it."""
    return dict.fromkeys(name for a in problem.actions for name in (a.state, *dict(a.to)))


def _nothing(_: object) -> Number:
    return 0


@frozen(kw_only=True, field_transformer=located)
class MarkovProcess(Generic[State, Control]):
    """The same with pure functions. Z* is found for `start`, `states` and all that they lead to.

    >>> import dpref
    >>> half = Fraction(1, 2)
    >>> doubling = MarkovProcess(
    ...     horizon=3,
    ...     start=1,
    ...     actions=lambda stake: ["toss"],
    ...     outcomes=lambda stake, _: [(half, 2 * stake, stake), (half, stake, 0)],
    ... )
    >>> dpref.solve(doubling).value
    Fraction(19, 8)
    """

    horizon: Horizon = field(converter=fields.to_horizon)
    start: State
    actions: Callable[[State], Iterable[Control]]
    outcomes: Callable[[State, Control], Iterable[Outcome[State]]]
    final: Values[State] = _nothing
    discount: Fraction = field(default=Fraction(1), converter=fields.to_discount)
    goal: Goal = field(default="max", converter=fields.to_goal)
    states: tuple[State, ...] = field(default=(), converter=tuple)


def outcomes_of(action: Action) -> list[Outcome[str]]:
    """What can happen when the action is taken. A destination of probability 0 cannot."""
    if isinstance(action.gain, tuple):
        gains = dict(action.gain)
        return [(p, to, gains[to]) for to, p in action.to if p]
    return [(p, to, action.gain) for to, p in action.to if p]


def process(problem: Markov) -> MarkovProcess[str, str]:
    """The problem's lists, as functions."""
    table: dict[str, dict[str, Action]] = {state: {} for state in states(problem)}
    for a in problem.actions:
        table[a.state][a.action] = a
    final = dict(problem.final)
    return MarkovProcess(
        horizon=problem.horizon,
        start=problem.start,
        actions=lambda state: table[state].keys(),
        outcomes=lambda state, action: outcomes_of(table[state][action]),
        final=lambda state: final.get(state, 0),
        discount=problem.discount,
        goal=problem.goal,
        states=tuple(table),
    )


def expectation(
    process: MarkovProcess[State, Control], z_next: Values[State], state: State, action: Control
) -> Fraction:
    """Equation 3.1: Q(s, a) = Σ p(s′) · (gain + discount · Z(s′))."""
    outcomes = process.outcomes(state, action)
    return total(p * (gain + process.discount * z_next(to)) for p, to, gain in outcomes)


def expected_gain(process: MarkovProcess[State, Control], state: State, action: Control) -> Number:
    """Σ p(s′) · gain: what the action brings at once, on average."""
    return total(p * gain for p, _, gain in process.outcomes(state, action))


def bellman(process: MarkovProcess[State, Control], z_next: Values[State], state: State) -> Number:
    """Equation 3.2: the best Q(s, a) over the actions. With none, the process has ended."""
    totals = (expectation(process, z_next, state, action) for action in process.actions(state))
    best = best_of(process.goal, totals)
    return process.final(state) if best is None else best


def finite(
    process: MarkovProcess[State, Control], z: Callable[[int], Values[State]], k: int, state: State
) -> Number:
    """Equation 3.3: Z*(k, s) is (3.2) with Z*(k+1, ·), and final(s) after the last step."""
    return process.final(state) if k > int(process.horizon) else bellman(process, z(k + 1), state)


def is_fixed_point(process: MarkovProcess[State, Control], z: Mapping[State, Number]) -> bool:
    """Equation 3.4: over an infinite horizon, (3.2) with Z* gives Z* again."""
    return all(bellman(process, z.__getitem__, state) == z[state] for state in z)


def optimal_actions(
    process: MarkovProcess[State, Control], z_next: Values[State], state: State
) -> tuple[Control, ...]:
    """Every action at which equation 3.2 attains its optimum."""
    totals = {a: expectation(process, z_next, state, a) for a in process.actions(state)}
    best = best_of(process.goal, totals.values())
    return tuple(action for action in totals if totals[action] == best)


def policy_equation(
    process: MarkovProcess[State, Control],
    policy: Mapping[State, Control],
    resting: Container[State],
    state: State,
) -> tuple[dict[State, Fraction], Number]:
    """Equation 3.5: Z(s) − discount · Σ p(s′) · Z(s′) = Σ p(s′) · gain, as its two sides.

    From the `resting` states the policy goes on for ever by actions of gain 0, so Z(s) = 0.
    """
    left = {state: Fraction(1)}
    if state not in policy:
        return left, process.final(state)
    if state in resting:
        return left, 0
    for p, to, _ in process.outcomes(state, policy[state]):
        left[to] = left.get(to, 0) - process.discount * p
    return left, expected_gain(process, state, policy[state])


def improved(
    process: MarkovProcess[State, Control], z: Values[State], policy: Mapping[State, Control]
) -> dict[State, Control]:
    """Equation 3.6: each state keeps its action if that is best against Z, or takes the first."""
    best = {state: optimal_actions(process, z, state) for state in policy}
    return {
        state: kept if kept in best[state] else best[state][0] for state, kept in policy.items()
    }
