"""What doubles may do to the formulas of a `general` problem whose answer is a policy."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from fractions import Fraction
from typing import Any

from dpref.coordinates import coordinates
from dpref.errors import InputError
from dpref.exact import Number, total
from dpref.formulas.distributions import Variable
from dpref.formulas.expressions import Environment, closure
from dpref.formulas.rules import compiled
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.stochastic import DISCOUNTED, OBSERVE, Action, Situation
from dpref.oracle.judge.rounded_steps import formula_at
from dpref.oracle.judge.rounding import Arithmetic, Rounded, magnitude
from dpref.oracle.judge.state_errors import StateErrors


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
        self._inherited: dict[Situation, StateErrors] = {}
        for s, own in controls.items() if problem.steps != "infinite" else ():
            for u in own:
                for to, errors in self._after(s, u):
                    self._inherited[to] = errors.worse(self._inherited.get(to, errors))

    def in_a_step(self, s: Situation, u: Action, z: Mapping[Any, Number]) -> Number:
        """What the formulas add to the error of equation 3.1, where the next values are z."""
        problem, doubles = self._problem, self._doubles
        variables = self._rules.observed if u == OBSERVE else self._rules.random
        now, errors = self._known(s, u), list[Number]()
        ahead = {drawn: to for _, to, drawn in stochastic.transitions(problem, self._f, s, u)}
        largest_ahead = max(magnitude(z[to]) for to in ahead.values())
        for drawn, chance in self._draws(variables, now):
            gain, to = Rounded(0), ahead.get(drawn)
            if u != OBSERVE:
                with suppress(InputError):  # an impossible draw need have no gain
                    gain = formula_at(doubles, self._rules.gain, now + drawn)
            if to:
                errors.append(chance.value * (gain.error + problem.discount * self.at_the_end(to)))
            later = magnitude(z[to]) if to else largest_ahead
            errors.append(chance.error * (magnitude(gain.value) + later))
        return total(errors)

    def at_the_end(self, s: Situation) -> Number:
        """The error in `final`, if the process ends in this situation."""
        final = self._rules.final
        if final is None or s == DISCOUNTED or not stochastic.has_ended(self._problem, self._f, s):
            return 0
        return formula_at(self._doubles, final, self._state(s)).error

    def _state(self, s: Situation) -> list[Rounded]:
        as_read = StateErrors(tuple(self._doubles.number(part).error for part in s.state))
        return self._inherited.get(s, as_read).on(s.state)

    def _known(self, s: Situation, u: Action) -> Environment:
        before = general.known(self._problem, s.step, ())
        return *before, *self._state(s), *(s.observed or ()), *coordinates(u)

    def _after(self, s: Situation, u: Action) -> Iterator[tuple[Situation, StateErrors]]:
        """Each next situation, with the errors in its state."""
        now = self._known(s, u)
        for _, to, drawn in stochastic.transitions(self._problem, self._f, s, u):
            state = self._state(s)
            if u != OBSERVE:
                state = [formula_at(self._doubles, part, now + drawn) for part in self._rules.next]
            yield to, StateErrors.left_in(state)

    def _draws(
        self, variables: Sequence[Variable], now: Environment
    ) -> Iterator[tuple[Environment, Rounded]]:
        """Each draw with its probability, though that be 0, if doubles may miss it.

        So they do `0.3 - 0.1*x` at x = 3, and a solver then counts a little of that draw.
        """
        if not variables:
            yield (), Rounded(1)
            return
        first, *others = variables
        values = closure(first.values)(tuple(x.value if isinstance(x, Rounded) else x for x in now))
        for i, value in enumerate(values):
            row, chance = (*now, value), self._doubles.number(Fraction(1, len(values)))
            if first.probabilities:
                formula = first.probabilities[i if first.is_listed else 0]
                chance = formula_at(self._doubles, formula, row)
            if chance.value or chance.error:
                with suppress(InputError):  # nothing need be defined after an impossible draw
                    for drawn, rest in self._draws(others, row):
                        yield (value, *drawn), self._doubles.times(chance, rest)
