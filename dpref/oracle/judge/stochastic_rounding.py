"""What doubles may do to the formulas of a `general` problem whose answer is a policy."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import Any

from dpref.coordinates import coordinates
from dpref.exact import Number, total
from dpref.formulas.distributions import Variable
from dpref.formulas.expressions import Environment, closure
from dpref.formulas.rules import compiled
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.stochastic import DISCOUNTED, OBSERVE, Action, Situation
from dpref.oracle.judge.rounded_steps import Errors, formula_at
from dpref.oracle.judge.rounding import Arithmetic, Rounded, magnitude, state_with


class FormulaErrors:
    """The errors in the gains, the probabilities and `final`, under the controls given.

    A state's error is handed on from step to step, so the situations must come nearest first. With
    infinite steps a solver has to list the states, and each has only the error of being read.
    """

    def __init__(
        self, problem: General, doubles: Arithmetic, controls: Mapping[Situation, Sequence[Action]]
    ) -> None:
        self._problem, self._doubles, self._rules = problem, doubles, general.rules(problem)
        self._f = compiled(self._rules)
        self._inherited: dict[Situation, Errors] = {}
        for s, own in controls.items() if problem.steps != "infinite" else ():
            for u in own:
                for to, errors in self._after(s, u):
                    self._inherited[to] = tuple(map(max, errors, self._inherited.get(to, errors)))

    def in_a_step(self, s: Situation, u: Action, z: Mapping[Any, Number]) -> Number:
        """What the formulas add to the error of equation 3.1, where the next values are z."""
        problem, doubles = self._problem, self._doubles
        variables = self._rules.observed if u == OBSERVE else self._rules.random
        now, errors = self._known(s, u), list[Number]()
        for p, to, drawn in stochastic.transitions(problem, self._f, s, u):
            gain = Rounded(0)
            if u != OBSERVE:
                gain = formula_at(doubles, self._rules.gain, now + drawn)
            chance = self._probability(variables, now, drawn)
            errors.append(p * (gain.error + problem.discount * self.at_the_end(to)))
            errors.append(chance.error * (magnitude(gain.value) + magnitude(z[to])))
        return total(errors)

    def at_the_end(self, s: Situation) -> Number:
        """The error in `final`, if the process ends in this situation."""
        final = self._rules.final
        if final is None or s == DISCOUNTED or not stochastic.has_ended(self._problem, self._f, s):
            return 0
        return formula_at(self._doubles, final, self._state(s)).error

    def _state(self, s: Situation) -> list[Rounded]:
        as_read = (self._doubles.number(part).error for part in s.state)
        return state_with(s.state, self._inherited.get(s, as_read))

    def _known(self, s: Situation, u: Action) -> Environment:
        before = general.known(self._problem, s.step, ())
        return *before, *self._state(s), *(s.observed or ()), *coordinates(u)

    def _after(self, s: Situation, u: Action) -> Iterator[tuple[Situation, Errors]]:
        """Each next situation, with the errors in its state."""
        now = self._known(s, u)
        for _, to, drawn in stochastic.transitions(self._problem, self._f, s, u):
            state = self._state(s)
            if u != OBSERVE:
                state = [formula_at(self._doubles, part, now + drawn) for part in self._rules.next]
            yield to, tuple(part.error for part in state)

    def _probability(
        self, variables: Sequence[Variable], now: Environment, drawn: Environment
    ) -> Rounded:
        """The probability of the values drawn."""
        exact = tuple(x.value if isinstance(x, Rounded) else x for x in now)
        chance = Rounded(1)
        for i, variable in enumerate(variables):
            values = closure(variable.values)(exact + drawn[:i])
            if variable.probabilities:
                place = values.index(drawn[i]) if variable.is_listed else 0
                own = formula_at(self._doubles, variable.probabilities[place], now + drawn[: i + 1])
            else:
                own = self._doubles.number(Fraction(1, len(values)))
            chance = self._doubles.times(chance, own)
        return chance
