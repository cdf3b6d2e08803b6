"""What a solved Markov problem offers."""

from collections.abc import Hashable, Iterable, Mapping
from fractions import Fraction
from typing import ClassVar, Generic, Literal, TypeVar

from attrs import field, frozen

from dpref.bellman import Control, State
from dpref.engine.display import Displayed
from dpref.errors import InputError, within
from dpref.fields import whole
from dpref.models.markov import Markov, MarkovProcess

T = TypeVar("T")


@frozen
class Stage(Generic[State, Control]):
    """Z* before a step, the actions that attain it, and the one of them that dpref takes.

    A finite horizon of n has n + 1 stages, the last with no actions. An infinite one has one.
    """

    values: Mapping[State, Fraction]
    actions: Mapping[State, tuple[Control, ...]]
    policy: Mapping[State, Control]
    may_loop: bool = False  # some policy made of those actions never leaves, and earns less


@frozen
class Round(Generic[State, Control]):
    """A round of policy iteration: the policy that it tried, and what that earns."""

    policy: Mapping[State, Control]
    values: Mapping[State, Fraction]


@frozen
class Estimate(Generic[State, Control]):
    """Z* is within `radius` of the values of the steps, and no optimal action is missing from
    their actions. Only in the `undecided` states may those hold others as well."""

    steps: tuple[Stage[State, Control], ...]
    radius: Fraction = Fraction(0)
    undecided: frozenset[State] = frozenset()


@frozen(eq=False)
class MarkovSolution(Displayed, Generic[State, Control]):
    """A solved Markov problem. Its members have the shapes of an answer's keys, and are copies.

    >>> import dpref
    >>> solution = dpref.solve(dpref.example("mend-or-sell"))
    >>> solution.value, solution.policy["worn"]
    (Fraction(2920, 59), 'service')
    """

    problem: Markov | MarkovProcess[State, Control] = field(repr=False)
    value: Fraction
    _steps: tuple[Stage[State, Control], ...] = field(repr=False)
    _rounds: tuple[Round[State, Control], ...] = field(repr=False)  # none after a shortcut
    _limit_factor: int = field(repr=False)  # the factor on the limits under which it was solved

    status: ClassVar[Literal["optimal"]] = "optimal"

    @property
    def values(self) -> dict[State, Fraction]:
        """Z* before the first step."""
        return self._ordered(self._steps[0].values)

    @property
    def optimal_actions(
        self,
    ) -> dict[State, list[Control]] | list[dict[State, list[Control]]]:
        """The actions that attain Bellman's equation; under a finite horizon, for each step.

        With no discount and no horizon, a policy made of them may never leave a loop, and so
        earn less than Z*. `policy` is one that does earn it.
        """
        ordered = (self._ordered(step.actions) for step in self._steps)
        each = [{s: list(best) for s, best in actions.items()} for actions in ordered]
        return each[0] if self.problem.horizon == "infinite" else each[:-1]

    @property
    def policy(self) -> dict[State, Control] | list[dict[State, Control]]:
        """A policy that earns Z* from every state; under a finite horizon, a rule for each step."""
        each = [self._ordered(step.policy) for step in self._steps]
        return each[0] if self.problem.horizon == "infinite" else each[:-1]

    def _ordered(self, by_state: Mapping[State, T]) -> dict[State, T]:
        """By number if the problem counts its states from "0", as arrays do; or else as named."""
        counts_from_0 = isinstance(self.problem, Markov) and self.problem.actions[0].state == "0"
        states = in_order(by_state) if counts_from_0 else by_state
        return {state: by_state[state] for state in states}

    def optimum(self, step: int, state: State) -> Fraction:
        """Z*(step, state). Over an infinite horizon it is the same at every step."""
        k = 1
        if self.problem.horizon != "infinite":
            with within("step"):
                k = whole(step, 1, len(self._steps))
        if state not in self._steps[k - 1].values:
            raise InputError(f"{state!r} is not a state of step {k}", "state")
        return self._steps[k - 1].values[state]


SomeMarkovSolution = MarkovSolution[Hashable, Hashable]


def first_actions(actions: Mapping[State, tuple[Control, ...]]) -> dict[State, Control]:
    """The policy that takes the first of each state's actions."""
    return {state: listed[0] for state, listed in actions.items()}


def in_order(states: Iterable[State]) -> list[State]:
    """The numbered states by their numbers, and then the rest in the order given."""

    def place(state: State) -> tuple[int, int, str]:
        if isinstance(state, str) and state.isascii() and state.isdigit():
            return 0, len(state), state
        return 1, 0, ""

    return sorted(states, key=place)
