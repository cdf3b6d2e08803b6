"""The general model of §1, spelled out as lists of transitions between named states."""

from collections.abc import Set
from fractions import Fraction

from attrs import field, frozen

from dpref import fields
from dpref.bellman import Process
from dpref.errors import InputError, quoted
from dpref.exact import exact
from dpref.fields import Combine, Goal, check_factor, listed, located, to_text


@frozen(field_transformer=located)
class Transition:
    """A move allowed at one step. Files call its ends "from" and "to".

    >>> import dpref
    >>> dpref.Transition("A", "B", 4).gain
    Fraction(4, 1)
    """

    source: str = field(converter=to_text)
    target: str = field(converter=to_text)
    gain: Fraction = field(converter=exact)


def _to_states(value: object) -> tuple[str, ...]:
    return tuple(sorted(set(listed(to_text, list(value) if isinstance(value, Set) else value))))


def _to_end(value: object) -> tuple[str, ...] | None:
    return None if value is None else _to_states(value)


def _to_steps(value: object) -> tuple[tuple[Transition, ...], ...]:
    return listed(lambda step: fields.records(Transition, step, least=0), value, least=1)


@frozen(kw_only=True, field_transformer=located)
class Staged:
    """Go from a state of `start` to one of `end`, by one transition at each step.

    If `end` is None, a plan may finish in any state.

    >>> import dpref
    >>> roads = [dpref.Transition("A", "B", 4), dpref.Transition("A", "C", 3)]
    >>> dpref.solve(dpref.Staged(start=["A"], steps=[roads], goal="min")).plan.controls
    ('C',)
    """

    start: tuple[str, ...] = field(converter=_to_states)
    end: tuple[str, ...] | None = field(default=None, converter=_to_end)
    steps: tuple[tuple[Transition, ...], ...] = field(converter=_to_steps)
    goal: Goal = field(default="max", converter=fields.to_goal)
    combine: Combine = field(default="sum", converter=fields.to_combine)
    name: str | None = field(default=None, converter=fields.to_name)

    def __attrs_post_init__(self) -> None:
        for k, step in enumerate(self.steps):
            first: dict[tuple[str, str], int] = {}
            for i, t in enumerate(step):
                if first.setdefault((t.source, t.target), i) != i:
                    cause = f"{quoted(t.source)} to {quoted(t.target)} is in this step twice"
                    raise InputError(cause, "steps", k, i)
                if self.combine == "product":
                    check_factor(t.gain, "steps", k, i, "gain")


def process(problem: Staged) -> Process[str, str]:
    """Equations 1.1 and 1.3 from lists: a control is the name of the state to go to."""
    gains: dict[tuple[int, str], dict[str, Fraction]] = {}
    for k, step in enumerate(problem.steps, 1):
        for t in step:
            gains.setdefault((k, t.source), {})[t.target] = t.gain
    end = None if problem.end is None else frozenset(problem.end)
    return Process(
        steps=len(problem.steps),
        starts=problem.start,
        controls=lambda k, state: sorted(gains.get((k, state), ())),
        next_state=lambda k, state, target: target,
        gain=lambda k, state, target: gains[k, state][target],
        accepts=lambda state: end is None or state in end,
        goal=problem.goal,
        combine=problem.combine,
    )
