"""What a solved `general` problem offers, if its answer is a policy."""

from collections.abc import Callable, Iterable, Iterator, Set
from fractions import Fraction
from typing import Any, Literal, NamedTuple

from attrs import field, frozen

from dpref.engine.display import Displayed
from dpref.engine.markov.solution import Stage
from dpref.errors import InputError, within
from dpref.exact import exact
from dpref.fields import whole
from dpref.formulas.data import assignments, values_of
from dpref.formulas.rules import Formulas, compiled
from dpref.models import general, stochastic
from dpref.models.general import General
from dpref.models.stochastic import OBSERVE, Action, Situation


class Optimum(NamedTuple):
    """Z* and the optimal controls in all situations, as one stage; and where Z* has no value."""

    stage: Stage[Situation, Action]
    dead_ends: Set[Situation]


@frozen(eq=False)
class PolicySolution(Displayed):
    """A solved `General` problem that has `observed`, `random`, `stop` or infinite steps.

    >>> import dpref
    >>> solution = dpref.solve(dpref.example("uncertain-demand"))
    >>> solution.policy[0]
    {'step': 1, 'state': (0,), 'control': 3}
    """

    problem: General = field(repr=False)
    value: Fraction | None  # the expected total before anything is observed; None if infeasible
    _optimum: Optimum = field(repr=False)

    @property
    def status(self) -> Literal["optimal", "infeasible"]:
        return "infeasible" if self.value is None else "optimal"

    @property
    def reason(self) -> str | None:
        """Why there is no policy."""
        if self.value is not None:
            return None
        return "the start is a dead end: no policy is sure to keep to the rules to the end"

    @property
    def policy(self) -> list[dict[str, Any]] | None:
        """A row for each situation that the optimal policy reaches, with the keys of an answer."""
        if self.value is None:
            return None
        rows = []
        for s in choosing(self):
            observed = s.observed[0] if s.observed and len(s.observed) == 1 else s.observed
            control = self._optimum.stage.policy[s]
            row = {"step": s.step, "state": s.state, "observed": observed, "control": control}
            rows.append({key: part for key, part in row.items() if part not in (None, ())})
        return rows

    def optimum(self, step: int, state: object) -> Fraction | None:
        """Z*(step, state) before anything is observed, where a policy may come; None at a dead end.

        With infinite steps it is the same at every step.
        """
        problem, k = self.problem, None
        if problem.steps != "infinite":
            with within("step"):
                k = whole(step, 1, problem.steps + 1)
        with within("state"):
            parts = values_of(list(dict(problem.start)), exact, state)
        situation = stochastic.arrival(problem, k, parts)
        if situation not in self._optimum.stage.values and situation not in self._optimum.dead_ends:
            raise InputError(f"no policy comes to be {described(problem, situation)}", "state")
        return self._optimum.stage.values.get(situation)


def optimum_of(solution: PolicySolution) -> Optimum:
    """For the rest of dpref; not part of the public interface."""
    return solution._optimum


def reached(
    problem: General, f: Formulas, actions: Callable[[Situation], Iterable[Action]]
) -> Iterator[Situation]:
    """The situations to which these actions may lead from the start, lazily and nearest first."""
    found = [stochastic.start(problem)]
    seen = set(found)
    yield from found
    for s in found:  # the list grows meanwhile
        for u in actions(s):
            for _, to, _ in stochastic.transitions(problem, f, s, u):
                if to not in seen:
                    seen.add(to)
                    found.append(to)
                    yield to


def choosing(solution: PolicySolution) -> list[Situation]:
    """The situations that the optimal policy may reach, and in which it chooses a control."""
    rule, f = solution._optimum.stage.policy, compiled(general.rules(solution.problem))
    found = reached(solution.problem, f, lambda s: [rule[s]] if s in rule else [])
    return in_order(s for s in found if s in rule and rule[s] != OBSERVE)


def in_order(situations: Iterable[Situation]) -> list[Situation]:
    """By step, then by state, then by what was observed."""
    return sorted(situations, key=lambda s: (s.step or 0, s.state, s.observed or ()))


def described(problem: General, s: Situation) -> str:
    """A situation in a sentence, as in "at step 2, in state stock = 3"."""
    step = "" if s.step is None else f"at step {s.step}, "
    observed = assignments(dict(problem.observed), s.observed or ())
    state = f"{step}in state {assignments(dict(problem.start), s.state)}"
    return f"{state}, having observed {observed}" if observed else state
