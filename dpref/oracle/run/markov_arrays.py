"""A Markov problem as QuantEcon and Gymnasium spell it, and their kind of result as an answer.

Those libraries number the states and the actions from 0, always maximise, and have no `final`. So
costs are negated, and what an end state is worth is paid on the way into it. Both are undone when
the values are read.
"""

from fractions import Fraction
from math import inf
from typing import Any

from dpref.errors import InputError, described, each, within
from dpref.files.answers import Double, claimed_number
from dpref.models import markov
from dpref.models.markov import Markov


class Numbered:
    """A problem with its states in the order in which its actions first name them."""

    def __init__(self, problem: Markov) -> None:
        self.problem, self.process = problem, markov.process(problem)
        self.states = list(markov.states(problem))
        self.index = {state: s for s, state in enumerate(self.states)}
        self.actions = [list(self.process.actions(state)) for state in self.states]
        self.width = max(map(len, self.actions))
        self.sign = 1 if problem.goal == "max" else -1

    def _ends(self, s: int) -> bool:
        return not self.actions[s]

    def _end_worth(self, s: int) -> Fraction:
        return Fraction(self.process.final(self.states[s]) if self._ends(s) else 0)

    def _outcomes(self, s: int, a: int) -> list[tuple[Fraction, int, Fraction, bool]]:
        """Each is a probability, the next state, the reward, and whether the process is over."""
        if self._ends(s):
            return [(Fraction(1), s, Fraction(0), True)]
        found = []
        for probability, to, gain in self.process.outcomes(self.states[s], self.actions[s][a]):
            t = self.index[to]
            reward = self.sign * (gain + self.problem.discount * self._end_worth(t))
            found.append((Fraction(probability), t, reward, self._ends(t)))
        return found

    def _exists(self, s: int, a: int) -> bool:
        """An end state has one action, which stays there."""
        return a < max(1, len(self.actions[s]))

    def gymnasium(self) -> dict[int, dict[int, object]]:
        """P. Every state has as many actions there, so one with fewer repeats its first."""
        return {
            s: {a: self._outcomes(s, a if self._exists(s, a) else 0) for a in range(self.width)}
            for s in range(len(self.states))
        }

    def rewards(self) -> list[list[Fraction | float]]:
        """R, in which an action that a state lacks has the reward minus infinity."""

        def reward(s: int, a: int) -> Fraction | float:
            if not self._exists(s, a):
                return -inf
            return sum((p * gain for p, _, gain, _ in self._outcomes(s, a)), Fraction(0))

        return [[reward(s, a) for a in range(self.width)] for s in range(len(self.states))]

    def transitions(self) -> list[list[list[Fraction]]]:
        """Q, in which an action that a state lacks stays where it is."""

        def row(s: int, a: int) -> list[Fraction]:
            chances = {s: Fraction(1)}
            if self._exists(s, a):
                chances = {t: p for p, t, _, _ in self._outcomes(s, a)}
            return [chances.get(t, Fraction(0)) for t in range(len(self.states))]

        return [[row(s, a) for a in range(self.width)] for s in range(len(self.states))]

    def values(self, given: object) -> dict[str, object]:
        """A function's values, by the states' names and in the problem's own terms."""
        with within("values"):
            claimed = each(claimed_number, self._by_number(given))
        values: dict[str, object] = {}
        for s, claim in enumerate(claimed):
            value = self.sign * claim + self._end_worth(s)
            values[self.states[s]] = float(value) if isinstance(claim, Double) else value
        return values

    def policy(self, given: object, repeats_first: bool) -> dict[str, str]:
        """A function's policy by names. The judge refuses an action that its state lacks."""
        with within("policy"):
            found = {}
            for s, a in enumerate(self._by_number(given)):
                if self._ends(s):
                    continue
                if not isinstance(a, int | float) or a not in range(self.width):
                    wanted = f"the number of an action, from 0 to {self.width - 1}"
                    raise InputError(f"expected {wanted}, found {described(a)}", s)
                lacking = self.actions[s][0] if repeats_first else f"action number {int(a)}"
                exists = self._exists(s, int(a))
                found[self.states[s]] = self.actions[s][int(a)] if exists else lacking
            return found

    def _by_number(self, given: Any) -> list[Any]:
        """An entry for each state, from a list or from a dict keyed by the states' numbers."""
        count = len(self.states)
        if isinstance(given, dict):
            return [given.get(str(s)) for s in range(count)]
        if not isinstance(given, list):
            raise InputError(f"expected a list, found {described(given)}")
        if len(given) != count:
            raise InputError(f"expected an entry for each of {count} states, found {len(given)}")
        return given
