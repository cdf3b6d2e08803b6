"""`markov`: the features of a problem, and a generator of random ones."""

from collections.abc import Callable, Mapping
from fractions import Fraction
from itertools import pairwise

from attrs import evolve

from dpref.engine.markov.loops import can_go_on_for_ever
from dpref.engine.markov.processes import process_of
from dpref.engine.markov.solution import MarkovSolution
from dpref.engine.markov.solving import steps_of
from dpref.engine.meter import Meter
from dpref.fields import ByName, IncomeRow
from dpref.models import markov
from dpref.models.catalogue import Problem
from dpref.models.markov import Action, Markov, MarkovProcess, expectation, states
from dpref.oracle.cases.features import (
    LARGE_STEPS,
    MANY_STEPS,
    ChangeCoefficient,
    ChangeRow,
    Features,
    Size,
    cells,
)
from dpref.oracle.cases.generator import HALF, ONE, Generator, many_names
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.rounding_risks import Risk, are_doubles
from dpref.oracle.cases.tags import DONE, SLIP


class MarkovFeatures(Features):
    """Each gain is a row of its own."""

    problem: Markov

    def rows(self) -> list[IncomeRow]:
        return [(None, gain) for action in self.problem.actions for gain in _gains(action)]

    def changed(self, row: ChangeRow, coefficient: ChangeCoefficient) -> Problem:
        def regained(action: Action) -> Action:
            if isinstance(action.gain, tuple):
                return evolve(action, gain={to: row((None, gain))[1] for to, gain in action.gain})
            return evolve(action, gain=row((None, action.gain))[1])

        return evolve(self.problem, actions=map(regained, self.problem.actions))

    def size(self) -> Size:
        horizon = self.problem.horizon
        return Size(len(states(self.problem)), steps=1 if horizon == "infinite" else horizon)

    def equations(self) -> list[str]:
        if self.problem.horizon == "infinite":
            return ["3.1", "3.2", "3.4", "3.5", "3.6"]
        return ["3.1", "3.2", "3.3"]

    def tags(self, solution: MarkovSolution[str, str]) -> dict[str, bool]:
        steps, is_endless = steps_of(solution), self.problem.horizon == "infinite"
        acting = {a.state for a in self.problem.actions}
        return {
            "ties": any(len(best) > 1 for step in steps for best in step.actions.values()),
            "many-steps": self.size().steps >= MANY_STEPS,
            "large": self.size().steps > LARGE_STEPS,
            "infinite": is_endless,
            "undiscounted": is_endless and self.problem.discount == 1,
            "loops": self.has_loops(),
            "done": is_endless and DONE in states(self.problem).keys() - acting,
            "repeats": is_endless and any(a.action == SLIP for a in self.problem.actions),
        }

    def has_loops(self) -> bool:
        """A shortest path does not: where every action is a loss, Bellman's equation has only one
        solution."""
        problem = self.problem
        if problem.horizon != "infinite" or problem.discount < 1:
            return False
        process, sign = markov.process(problem), 1 if problem.goal == "max" else -1
        gains = (markov.expected_gain(process, a.state, a.action) for a in problem.actions)
        return any(sign * gain >= 0 for gain in gains) and can_go_on_for_ever(process, Meter())

    def risk(self, solution: MarkovSolution[str, str], every: set[Fraction]) -> Risk:
        """One scale serves all the states here: the largest |Z*| or |gain|."""
        steps = steps_of(solution)
        values = [z for step in steps for z in step.values.values()]
        gains = [gain for row in self.rows() for gain in cells(row)]
        scale = max(map(abs, (*values, *gains)))
        process: MarkovProcess[str, str] = process_of(self.problem, Meter())
        losses = (
            abs(step.values[state] - expectation(process, later.values.__getitem__, state, action))
            for step, later in zip(steps, steps[1:] or steps, strict=False)
            for state in step.actions
            for action in process.actions(state)
        )
        lead = min((loss / scale for loss in losses if loss), default=Fraction(1))
        return Risk(scale, lead, are_doubles(every))


def _gains(action: Action) -> list[Fraction]:
    if isinstance(action.gain, tuple):
        return [gain for _, gain in action.gain]
    return [action.gain]


DISCOUNTS = (HALF, Fraction(9, 10), Fraction(19, 20))


def decisions(gen: Generator) -> Markov:
    """A random problem of up to five states, unless the generator has a size."""
    problem = _with_loops(gen) if gen.has("loops") else _without_loops(gen)
    if problem.horizon != "infinite":
        return problem
    end = DONE if gen.has("done") else "end"
    return _renamed(problem, {"end": end, "a": SLIP if gen.has("repeats") else "a"})


def _renamed(problem: Markov, names: Mapping[str, str]) -> Markov:
    """The problem with other names for some of its actions and its end states."""

    def keyed_anew(pairs: ByName) -> dict[str, Fraction]:
        return {names.get(name, name): number for name, number in pairs}

    def action(a: Action) -> Action:
        gain = keyed_anew(a.gain) if isinstance(a.gain, tuple) else a.gain
        return Action(a.state, names.get(a.action, a.action), gain, keyed_anew(a.to))

    return evolve(problem, actions=map(action, problem.actions), final=keyed_anew(problem.final))


def _without_loops(gen: Generator) -> Markov:
    """With no discount and no horizon, each action may lead onward, so every policy ends."""
    rng, names = gen.rng, [*_states(gen), "end"]
    undiscounted = gen.has("undiscounted", 4) and "infinite" not in gen.domain.skip
    endless = undiscounted or gen.has("infinite", 1)
    gain, parts = gen.gains(rng), _parts(gen)
    actions = []
    for i, state in enumerate(names[:-1]):
        first_targets = names[i + 1 :] if undiscounted else names
        for name in "abc"[: rng.randint(1, 3)]:
            to = _destinations(rng, parts, first_targets, names)
            actions.append(Action(state, name, _gain_of(rng, gain, to), to))
    reached = sorted({name for action in actions for name, _ in action.to})
    return Markov(
        horizon="infinite" if endless else _horizon(gen),
        discount=ONE if undiscounted else _discount(gen, endless),
        actions=actions,
        start=gen.choice(*names[:-1]),
        final={name: gain() for name in reached if rng.randint(0, 1)},
        goal=gen.goal(),
    )


def _states(gen: Generator) -> list[str]:
    usual = list("ABCDE"[: gen.rng.randint(1, 5)])
    return many_names(gen.exactly.width) if gen.exactly else usual


def _parts(gen: Generator) -> int:
    """The denominator of the probabilities."""
    if "decimals" in gen.domain.skip:
        return 1
    return gen.choice(2, 4, 10, 3) if gen.domain.exact else gen.choice(2, 4, 10)


def _destinations(
    rng: RandomSource, parts: int, first_targets: list[str], targets: list[str]
) -> dict[str, Fraction]:
    """Certainty, cut into pieces. The first, which is never empty, goes to a first target."""
    cuts = sorted(rng.randint(1, parts) for _ in range(rng.randint(0, 2)))
    to: dict[str, Fraction] = {}
    for low, high in pairwise([0, *cuts, parts]):
        target = rng.choice(*(targets if low else first_targets))
        to[target] = to.get(target, 0) + Fraction(high - low, parts)
    return to


def _gain_of(
    rng: RandomSource, gain: Callable[[], Fraction], to: dict[str, Fraction]
) -> Fraction | dict[str, Fraction]:
    """One gain, or now and then one for each destination."""
    if rng.randint(0, 3) == 3:
        return {target: gain() for target in to}
    return gain()


def _horizon(gen: Generator) -> int:
    return gen.exactly.steps if gen.exactly else gen.rng.randint(1, 4)


def _discount(gen: Generator, endless: bool) -> Fraction:
    if endless:
        return gen.choice(*DISCOUNTS)
    return gen.choice(ONE) if "decimals" in gen.domain.skip else gen.choice(ONE, *DISCOUNTS)


def _with_loops(gen: Generator) -> Markov:
    """No discount. An action that may end the process has any gain; the others are free or lose."""
    rng, names, goal = gen.rng, _states(gen), gen.goal()
    gain, most_outcomes = gen.gains(rng), 1 if "decimals" in gen.domain.skip else 2
    loss_sign = -1 if goal == "max" else 1

    def action(state: str, name: str) -> Action:
        targets = sorted({rng.choice(*names, "end") for _ in range(rng.randint(1, most_outcomes))})
        to = dict.fromkeys(targets, Fraction(1, len(targets)))
        if "end" in to:
            return Action(state, name, gain(), to)
        is_free = rng.randint(0, 2) < 2
        return Action(state, name, 0 if is_free else loss_sign * abs(gain()), to)

    actions = [action(state, name) for state in names for name in "abc"[: rng.randint(1, 3)]]
    can_end = any("end" in dict(a.to) for a in actions)
    final = {"end": gain()} if can_end and rng.randint(0, 1) else {}
    return Markov(
        horizon="infinite", actions=actions, start=gen.choice(*names), final=final, goal=goal
    )
