"""`markov`."""

from fractions import Fraction

from attrs import evolve

from dpref.engine.markov import MarkovSolution
from dpref.engine.markov.loops import can_go_on_for_ever
from dpref.engine.markov.processes import process_of
from dpref.engine.markov.solving import steps_of
from dpref.engine.meter import Meter
from dpref.fields import Row
from dpref.models import markov
from dpref.models.catalogue import Problem
from dpref.models.markov import Action, Markov, MarkovProcess, expectation, states
from dpref.oracle.cases.rounding_risks import Risk, are_doubles
from dpref.oracle.cases.traits.base import (
    LARGE_STEPS,
    MANY_STEPS,
    ChangeCoefficient,
    ChangeRow,
    Size,
    Traits,
    cells,
)


class MarkovTraits(Traits):
    """Each gain is a row of its own."""

    problem: Markov

    def rows(self) -> list[Row]:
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
        return {
            "ties": any(len(best) > 1 for step in steps for best in step.actions.values()),
            "many-steps": self.size().steps >= MANY_STEPS,
            "large": self.size().steps > LARGE_STEPS,
            "infinite": is_endless,
            "undiscounted": is_endless and self.problem.discount == 1,
            "loops": self.has_loops(),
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
