"""The size and the rounding error of each value of a Markov problem.

Both are expected totals under the optimal actions, so whatever is met counts with its probability
and its discount. The size adds up the absolute gains, and the rounding error that of each step.
"""

from bisect import bisect_right
from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from typing import TypeAlias

from attrs import evolve

from dpref.engine.markov import loops
from dpref.engine.markov.estimates import roughly
from dpref.engine.markov.graphs import end_components
from dpref.engine.markov.solution import Stage
from dpref.engine.meter import Meter
from dpref.exact import Number, total
from dpref.models.markov import MarkovProcess, Outcome
from dpref.oracle.judge.rounding import Arithmetic, Rounded, magnitude, shortened

StepState: TypeAlias = tuple[int, str]  # the index of a stage, and a state
Stages: TypeAlias = Sequence[Stage[str, str]]
Rule: TypeAlias = Mapping[str, Sequence[str]]  # the actions that may be taken in each state
Term: TypeAlias = Callable[[int, str, str], Number]  # of a stage, a state and an action

NOISE = Fraction(1, 10**13)  # of a state's size, that a linear solve passes to the states after it
MOST_APART = 10**6  # times a state's size; a larger one holds a penalty, and passes on no noise
STOPPING = Fraction(1, 10**14)  # of the largest size, that iterating to the last digit leaves
STOPPING_APART = 10**5  # times a state's size; a larger one does not count as the largest
MOST_BORROWED = 10**5  # the size that a state takes if all that lies ahead of it is 0


def sizes(process: MarkovProcess[str, str], steps: Stages) -> dict[StepState, Number]:
    """The expected total of the absolute gains, under dpref's own policy."""

    def gains(_: int, state: str, action: str) -> Number:
        return total(p * magnitude(gain) for p, _, gain in process.outcomes(state, action))

    rules = [{state: [action] for state, action in step.policy.items()} for step in steps]
    return _expected(process, steps, rules, gains, lambda state: magnitude(process.final(state)))


def roundings(
    process: MarkovProcess[str, str], steps: Stages, doubles: Arithmetic, in_gain: Term
) -> dict[StepState, Number]:
    """The expected total of each step's rounding error, under the worst of the optimal actions.

    `in_gain` is the error in an expected gain that a solver must work out by a formula.
    """

    def error(i: int, state: str, action: str) -> Number:
        later = steps[min(i + 1, len(steps) - 1)].values
        outcomes = list(process.outcomes(state, action))
        return in_gain(i, state, action) + _in_one_step(doubles, process.discount, later, outcomes)

    def at_the_end(state: str) -> Number:
        return doubles.number(process.final(state)).error

    return _expected(process, steps, _without_detours(process, steps), error, at_the_end)


def _in_one_step(
    doubles: Arithmetic,
    discount: Fraction,
    z_next: Mapping[str, Fraction],
    outcomes: Sequence[Outcome[str]],
) -> Number:
    """The rounding error of equation 3.1. Many outcomes are bounded together, for speed."""
    if len(outcomes) > 10:
        terms = total(
            p * (magnitude(gain) + discount * magnitude(z_next[to])) for p, to, gain in outcomes
        )
        return doubles.unit * len(outcomes) * terms

    def term(p: Number, to: str, gain: Number) -> Rounded:
        later = doubles.times(doubles.number(discount), Rounded(z_next[to]))
        return doubles.times(doubles.number(p), doubles.plus(doubles.number(gain), later))

    return doubles.total(term(*outcome) for outcome in outcomes).error


def _without_detours(process: MarkovProcess[str, str], steps: Stages) -> list[Rule]:
    """The optimal actions, but for those that may go round a loop with no discount."""
    if process.horizon != "infinite" or process.discount < 1:
        return [step.actions for step in steps]
    [stage] = steps
    choices = {
        state: {a: tuple(to for _, to, _ in process.outcomes(state, a)) for a in actions}
        for state, actions in stage.actions.items()
    }
    looping = end_components(choices, Meter())
    return [
        {
            state: [a for a in best if a == stage.policy[state] or a not in looping.get(state, ())]
            for state, best in stage.actions.items()
        }
    ]


def _expected(
    process: MarkovProcess[str, str],
    steps: Stages,
    rules: Sequence[Rule],
    term: Term,
    at_the_end: Callable[[str], Number],
) -> dict[StepState, Number]:
    """The largest expected total of the terms that the rules allow, from each stage and state."""
    if process.horizon == "infinite":
        return _expected_for_ever(process, steps[0], rules[0], term, at_the_end)
    found: dict[StepState, Number] = {}

    def total_by(i: int, state: str, action: str) -> Number:
        later = total(p * found[i + 1, to] for p, to, _ in process.outcomes(state, action))
        return shortened(term(i, state, action) + process.discount * later)

    for i in reversed(range(len(steps))):
        for state in steps[i].values:
            totals = [total_by(i, state, action) for action in rules[i].get(state, ())]
            found[i, state] = max(totals) if totals else at_the_end(state)
    return found


def _expected_for_ever(
    process: MarkovProcess[str, str],
    stage: Stage[str, str],
    rule: Rule,
    term: Term,
    at_the_end: Callable[[str], Number],
) -> dict[StepState, Number]:
    """That total is Z* of a process whose gains are the terms. A policy that rests adds no more."""
    resting = loops.resting(process, stage.policy)
    terms = {(s, a): shortened(term(0, s, a)) for s, actions in rule.items() for a in actions}

    def outcomes(state: str, action: str) -> list[Outcome[str]]:
        return [(p, to, terms[state, action]) for p, to, _ in process.outcomes(state, action)]

    def final(state: str) -> Number:
        return terms[state, stage.policy[state]] if state in resting else at_the_end(state)

    measured = evolve(
        process,
        goal="max",
        actions=lambda state: () if state in resting else rule.get(state, ()),
        outcomes=outcomes,
        final=final,
    )
    [found] = roughly(measured, Meter()).steps
    return {(0, state): max(value, Fraction(0)) for state, value in found.values.items()}


def with_none_zero(size: Mapping[StepState, Number]) -> dict[StepState, Number]:
    """A linear solve leaves noise in a worthless state too, so that borrows the smallest size."""
    borrowed = min(min(filter(None, size.values()), default=0), MOST_BORROWED)
    return {place: own or borrowed for place, own in size.items()}


def solving_noise(
    process: MarkovProcess[str, str], steps: Stages, size: Mapping[StepState, Number]
) -> dict[StepState, Number]:
    """A linear solve mixes a state's equation with those of the states that lead to it, and so
    hands on their rounding errors."""
    found: dict[StepState, Number] = {}
    for source in sorted(size, key=size.__getitem__, reverse=True) if len(steps) == 1 else ():
        waiting = [source]
        while waiting:
            place = waiting.pop()
            if place not in found and size[source] <= MOST_APART * size[place]:
                found[place] = NOISE * size[source]
                waiting += [(0, to) for to in destinations(process, steps[0], place[1])]
    return found


def stopping_errors(steps: Stages, size: Mapping[StepState, Number]) -> dict[StepState, Number]:
    """Value iteration stops when the largest change is tiny, which leaves an error of one size in
    every state, however small its value."""
    if len(steps) > 1:
        return {}
    ranked = sorted(size.values())
    return {
        place: STOPPING * ranked[bisect_right(ranked, STOPPING_APART * own) - 1]
        for place, own in size.items()
    }


def destinations(
    process: MarkovProcess[str, str], stage: Stage[str, str], state: str
) -> Iterable[str]:
    """The states to which an optimal action may lead."""
    return {to for a in stage.actions.get(state, ()) for _, to, _ in process.outcomes(state, a)}


def worthless(process: MarkovProcess[str, str], stage: Stage[str, str]) -> set[str]:
    """The states from which the optimal actions meet no gain and no value but 0."""
    found = {
        state
        for state, value in stage.values.items()
        if not value
        and not any(
            g for a in stage.actions.get(state, ()) for _, _, g in process.outcomes(state, a)
        )
    }
    while leaving := {s for s in found if not found.issuperset(destinations(process, stage, s))}:
        found -= leaving
    return found
