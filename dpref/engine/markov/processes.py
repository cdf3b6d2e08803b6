"""A Markov problem as a process that can be trusted, and the states that it leads to."""

from collections.abc import Iterable, Iterator, KeysView, Mapping, Sequence
from typing import TypeVar, cast

from attrs import evolve

from dpref.bellman import Control, State
from dpref.engine.memo import Remembered
from dpref.engine.meter import Meter, fraction_work
from dpref.errors import InputError, within
from dpref.exact import Number, computed
from dpref.fields import check_probabilities
from dpref.models import markov
from dpref.models.markov import Markov, MarkovProcess, Outcome, Values

T = TypeVar("T")

ITEM_BYTES = 400  # of an action or an outcome that is remembered


def process_of(
    problem: Markov | MarkovProcess[State, Control], meter: Meter
) -> MarkovProcess[State, Control]:
    """The process, with only the outcomes that can happen. A record was checked when it was made;
    a user's functions are checked here, and asked only once."""
    if isinstance(problem, Markov):
        return cast(MarkovProcess[State, Control], markov.process(problem))

    def outcomes(state: State, action: Control) -> tuple[Outcome[State], ...]:
        with within(f"outcomes{(state, action)!r}"):
            return _checked(list(_fitting(problem.outcomes(state, action), meter)))

    checked = evolve(problem, outcomes=outcomes, final=lambda state: computed(problem.final(state)))
    return remembering(checked, meter)


def remembering(
    process: MarkovProcess[State, Control], meter: Meter
) -> MarkovProcess[State, Control]:
    """The same process, whose actions and outcomes are worked out once and count as memory."""

    def kept(items: Iterable[T]) -> tuple[T, ...]:
        found = tuple(_fitting(items, meter))
        meter.hold(ITEM_BYTES * len(found))
        return found

    actions = Remembered[State, tuple[Control, ...]](
        lambda state: tuple(dict.fromkeys(kept(process.actions(state))))
    )
    outcomes = Remembered[tuple[State, Control], tuple[Outcome[State], ...]](
        lambda pair: kept(process.outcomes(*pair))
    )
    return evolve(process, actions=actions.__getitem__, outcomes=lambda *pair: outcomes[pair])


def _fitting(items: Iterable[T], meter: Meter) -> Iterator[T]:
    """The items, for as long as they would fit in memory: a user's function may never stop."""
    for count, item in enumerate(items, 1):
        meter.expect(0, ITEM_BYTES * count)
        yield item


def _checked(outcomes: list[Outcome[State]]) -> tuple[Outcome[State], ...]:
    """The outcomes that can happen, if all are exact and their probabilities add up to 1."""
    if not all(isinstance(one, tuple | list) and len(one) == 3 for one in outcomes):
        raise InputError("expected triples of a probability, a next state and a gain")
    triples = [(computed(p), to, computed(gain)) for p, to, gain in outcomes]
    check_probabilities([p for p, _, _ in triples])
    return tuple((p, to, gain) for p, to, gain in triples if p)


def following(process: MarkovProcess[State, Control], states: Iterable[State]) -> Iterator[State]:
    """The destination of every outcome of every action of these states."""
    for state in states:
        for action in process.actions(state):
            for _, to, _ in process.outcomes(state, action):
                yield to


def all_states(process: MarkovProcess[State, Control], meter: Meter) -> list[State]:
    """The states that are asked for, and then all that they lead to. Finding them is counted as
    one Bellman step, which is the least that will be done with them."""
    states = list(dict.fromkeys((*process.states, process.start)))
    seen = set(states)
    for state in states:  # the list grows meanwhile
        destinations = list(following(process, [state]))
        meter.spend(fraction_work(0) * len(destinations))
        new = [to for to in dict.fromkeys(destinations) if to not in seen]
        seen.update(new)
        states.extend(new)
    return states


def reached(
    process: MarkovProcess[State, Control], rules: Sequence[Mapping[State, Iterable[Control]]]
) -> list[KeysView[State]]:
    """For each rule, the states in which it may come to be applied, as they are found from the
    start. A rule allows some actions at one step; over an infinite horizon, one serves for all."""

    def after(rule: Mapping[State, Iterable[Control]], states: Iterable[State]) -> Iterator[State]:
        pairs = ((state, action) for state in states for action in rule.get(state, ()))
        return (to for pair in pairs for _, to, _ in process.outcomes(*pair))

    found = [{process.start: None}]
    if process.horizon == "infinite":
        new = dict(found[0])
        while new:
            new = {to: None for to in after(rules[0], new) if to not in found[0]}
            found[0] |= new
    else:
        for rule in rules[:-1]:
            found.append(dict.fromkeys(after(rule, found[-1])))
    return [states.keys() for states in found]


def metered(z: Values[State], meter: Meter) -> Values[State]:
    """The same values. Each one that is looked up is counted as a term of an expectation."""

    def looked_up(state: State) -> Number:
        value = z(state)
        meter.spend(fraction_work(value))
        return value

    return looked_up


def attaining(
    process: MarkovProcess[State, Control], states: Iterable[State], z_next: Values[State]
) -> dict[State, tuple[Control, ...]]:
    """For each of the states that has actions, those that attain Bellman's equation."""
    acting = (state for state in states if process.actions(state))
    return {state: markov.optimal_actions(process, z_next, state) for state in acting}
