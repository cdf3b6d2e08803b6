"""`solve`, and what a solved problem offers."""

from collections.abc import Callable, Iterator, Sequence
from fractions import Fraction
from functools import cached_property
from typing import Any, Literal

from attrs import field, frozen

from dpref.bellman import Process, objective, optimal_value
from dpref.engine.evaluation import Evaluation, evaluate
from dpref.engine.formulation import Formulation, shaped
from dpref.engine.plans import Plan
from dpref.errors import InputError, within
from dpref.exact import exact
from dpref.fields import listed, to_text, whole
from dpref.limits import Meter
from dpref.models.catalogue import Problem, formulate
from dpref.models.staged import Staged


@frozen(eq=False)
class Solution:
    """A solved problem. It owns the memo of Z*, which goes when the solution does."""

    problem: Problem | Process[Any, Any] = field(repr=False)
    value: Fraction | None  # None if there is no plan; an estimate under the interpolated method
    _model: Formulation = field(repr=False)

    @property
    def status(self) -> Literal["optimal", "infeasible"]:
        return "infeasible" if self.value is None else "optimal"

    @property
    def reason(self) -> str | None:
        """Why there is no plan, where that is plain."""
        return self._model.rules.obstacle() if self.value is None else None

    @cached_property
    def plan(self) -> Plan[Any, Any] | None:
        """The first optimal plan in lexicographic order."""
        return next(self.plans(), None)

    def plans(self) -> Iterator[Plan[Any, Any]]:
        """All optimal plans in order, lazily. Where amounts are continuous, only the first."""
        return self._model.plans()

    @cached_property
    def count(self) -> int | None:
        """How many plans are optimal. None where amounts are continuous."""
        return self._model.count()

    @cached_property
    def earned(self) -> Fraction | None:
        """What `plan` brings, counted directly. It differs from `value` only for an estimate."""
        if self.plan is None:
            return None
        return Fraction(objective(self._model.process, 1, self.plan.start, self.plan.controls))

    def optimum(self, step: int, state: Any) -> Fraction | None:
        """Z*(step, state), reachable or not; None if no plan leads on from there."""
        value = self._model.z(self._step(step, beyond=1))(self._state(state))
        return None if value is None else Fraction(value)

    def optimal_controls(self, step: int, state: Any) -> tuple[Any, ...]:
        """u*(step, state), in order. Under the continuous method, the optimal corners."""
        return self._model.optimal_controls(self._step(step, beyond=0), self._state(state))

    def evaluate(self, plan: Plan[Any, Any] | Sequence[Any]) -> Evaluation:
        """Follow a plan step by step. A list is as in an answer; for a Process, the controls."""
        starts, words = self._model.process.starts, self._model.words
        if isinstance(self.problem, Staged) and not isinstance(plan, Plan):
            with within("plan"):
                start, *visited = listed(to_text, plan, least=1)
            plan = Plan(start, visited)
        if not isinstance(plan, Plan):
            if len(starts) != 1:
                raise InputError("there is no single start state, so give Plan(start, controls)")
            plan = Plan(starts[0], plan)
        if words.numeric:
            read: Any = exact if isinstance(words.control, str) else lambda u: listed(exact, u)
            with within("plan"):
                plan = Plan(self._state(plan.start), listed(read, plan.controls))
        return evaluate(self._model, plan)

    def _step(self, step: int, beyond: int) -> int:
        with within("step"):
            return whole(step, 1, self._model.process.steps + beyond)

    def _state(self, state: Any) -> Any:
        words = self._model.words
        with within("state"):
            return shaped(words.state, exact, state) if words.numeric else state

    def _repr_html_(self) -> str:
        """How a notebook shows a solution."""
        from dpref.report import html, result  # the reports build on this module

        return html.fragment(result.result(self))


def model_of(solution: Solution) -> Formulation:
    """For the rest of dpref; not part of the public interface."""
    return solution._model


def solve(
    problem: Problem | Process[Any, Any],
    *,
    fast: bool = False,
    limit: int = 1,
    progress: Callable[[int], None] | None = None,
) -> Solution:
    """Solve a problem exactly.

    `fast` uses the packed recursion where it applies, for the same results. `limit` multiplies
    the limits on work and memory. `progress` is told now and then how much work has been done.
    """
    with within("limit"):
        meter = Meter(whole(limit, 1, 10**9), progress)
    model = formulate(problem, meter, fast)
    value = optimal_value(model.process, model.z)
    return Solution(problem, None if value is None else Fraction(value), model)
