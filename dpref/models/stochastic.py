"""`general` with random outcomes, a stop or no last step, as a Markov process: our extension.

In a step, the `observed` quantities are drawn, the control is chosen, and the `random` ones are
drawn. The first draw is a move of its own, by the action OBSERVE. It must not be discounted, so the
discount d is stated in its other form: after each step, the process goes on with the probability d.
"""

from collections.abc import Container, Iterator, Sequence
from functools import partial
from typing import NamedTuple, TypeAlias

from dpref.exact import Number
from dpref.formulas.data import Single
from dpref.formulas.distributions import Distribution
from dpref.formulas.rules import Formulas
from dpref.models import general
from dpref.models.general import Control, Environment, General
from dpref.models.markov import MarkovProcess, Outcome


class Situation(NamedTuple):
    """A state of the Markov process."""

    step: int | None  # None if there is no last step
    state: tuple[Number, ...]
    observed: tuple[Single, ...] | None  # None until the `observed` quantities are drawn


Action: TypeAlias = Control
OBSERVE: Action = ()
DISCOUNTED = Situation(None, (), ())  # where the process is if it has not gone on


def arrival(problem: General, k: int | None, state: tuple[Number, ...]) -> Situation:
    """The situation in which step k begins."""
    return Situation(k, state, None if problem.observed else ())


def start(problem: General) -> Situation:
    """The situation in which the process begins."""
    first = None if problem.steps == "infinite" else 1
    return arrival(problem, first, tuple(number for _, number in problem.start))


def has_ended(problem: General, f: Formulas, s: Situation) -> bool:
    """Whether the last step is over, or `stop` holds."""
    is_past_the_last = s.step is not None and s.step > int(problem.steps)
    return s == DISCOUNTED or is_past_the_last or f.stop(s.state)


def known(problem: General, s: Situation, u: Action = ()) -> Environment:
    """What a formula is a function of, before the `random` quantities are drawn."""
    return general.known(problem, s.step, (*s.state, *(s.observed or ())), u)


def draws(quantities: Sequence[Distribution], now: Environment) -> list[tuple[Number, Environment]]:
    """Each way in which the quantities can turn out, one after another, with its probability."""
    ways: list[tuple[Number, Environment]] = [(1, ())]
    for possible in quantities:
        ways = [(p * q, (*drawn, x)) for p, drawn in ways for q, x in possible(now + drawn)]
    return ways


def keeps_the_rule(problem: General, f: Formulas, s: Situation, u: Control) -> bool:
    """Whether `require` holds under every outcome."""
    now = known(problem, s, u)
    return f.guard(now) and False not in [f.require(now + w) for _, w in draws(f.random, now)]


def allowed(problem: General, f: Formulas, s: Situation) -> Iterator[Action]:
    """The actions that keep the rule."""
    if has_ended(problem, f, s):
        return
    if s.observed is None:
        yield OBSERVE
        return
    controls = general.choices(f, known(problem, s))
    yield from (u for u in controls if keeps_the_rule(problem, f, s, u))


def transitions(
    problem: General, f: Formulas, s: Situation, u: Action
) -> list[tuple[Number, Situation, Environment]]:
    """Equation 1.1 for each draw: its probability, the next situation, and the values drawn."""
    now = known(problem, s, u)
    if u == OBSERVE:
        return [(p, Situation(s.step, s.state, w), w) for p, w in draws(f.observed, now)]
    k = None if s.step is None else s.step + 1
    return [
        (p, arrival(problem, k, tuple([part(now + w) for part in f.next])), w)
        for p, w in draws(f.random, now)
    ]


def is_safe(
    problem: General, f: Formulas, dead_ends: Container[Situation], s: Situation, u: Action
) -> bool:
    """Whether no outcome of the action is a dead end."""
    return not dead_ends or all(to not in dead_ends for _, to, _ in transitions(problem, f, s, u))


def is_dead_end(
    problem: General, f: Formulas, dead_ends: Container[Situation], s: Situation
) -> bool:
    """The dead ends are the least set that holds every situation of which this is true."""
    if has_ended(problem, f, s):
        return not f.end(s.state)
    return not any(is_safe(problem, f, dead_ends, s, u) for u in allowed(problem, f, s))


def outcomes(problem: General, f: Formulas, s: Situation, u: Action) -> list[Outcome[Situation]]:
    """The terms of equation 3.1."""
    moves = transitions(problem, f, s, u)
    if u == OBSERVE:
        return [(p, to, 0) for p, to, _ in moves]
    now, d = known(problem, s, u), problem.discount
    gaining = [(p, to, f.gain(now + w)) for p, to, w in moves]
    if d == 1:
        return gaining
    going_on = [(d * p, to, gain) for p, to, gain in gaining]
    return [*going_on, (1 - d, DISCOUNTED, sum(p * gain for p, _, gain in gaining))]


def process(
    problem: General, f: Formulas, dead_ends: Container[Situation]
) -> MarkovProcess[Situation, Action]:
    """The process of the admissible controls. Its start must not be a dead end."""

    def actions(s: Situation) -> list[Action]:
        return [u for u in allowed(problem, f, s) if is_safe(problem, f, dead_ends, s, u)]

    moves_in_a_step = 2 if problem.observed else 1
    return MarkovProcess(
        horizon="infinite" if problem.steps == "infinite" else problem.steps * moves_in_a_step,
        start=start(problem),
        actions=actions,
        outcomes=partial(outcomes, problem, f),
        final=lambda s: f.final(s.state) if f.final and s != DISCOUNTED else 0,
        goal=problem.goal,
    )
