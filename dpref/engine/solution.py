"""What a solved problem offers."""

from collections.abc import Hashable, Iterator, Sequence
from contextlib import AbstractContextManager, suppress
from fractions import Fraction
from functools import cached_property
from typing import TYPE_CHECKING, Any, Generic, Literal, cast

from attrs import field, frozen

from dpref.engine.advice import asking, obstacle
from dpref.engine.display import Displayed
from dpref.engine.evaluation import Evaluation, evaluate
from dpref.engine.families.family import Deterministic, SomePlan
from dpref.engine.formulation import Formulation
from dpref.engine.meter import Meter
from dpref.engine.plans import Plan
from dpref.engine.strategy import Strategy
from dpref.errors import DprefError, OverLimit, within
from dpref.exact import exact
from dpref.fields import listed, whole

if TYPE_CHECKING:  # with defaults, a bare `Solution` is a complete annotation
    from typing_extensions import TypeVar

    State = TypeVar("State", bound=Hashable, default=Any)
    Control = TypeVar("Control", bound=Hashable, default=Any)
else:
    from dpref.bellman import Control, State

UNCOUNTED = (
    "This is the first optimal plan. The count of optimal plans is missing, since finding it "
    "would pass a limit."
)


@frozen(eq=False, slots=False)
class Solution(Displayed, Generic[State, Control]):
    """A solved problem. It owns the memo of Z*, which goes when the solution does.

    >>> import dpref
    >>> solution = dpref.solve(dpref.example("three-plants"))
    >>> solution.status, solution.value, solution.optimum(3, 40)
    ('optimal', Fraction(49, 2), Fraction(16, 1))
    """

    problem: Deterministic = field(repr=False)
    value: Fraction | None  # None if there is no plan; an estimate under the interpolated method
    _model: Formulation = field(repr=False)

    @property
    def status(self) -> Literal["optimal", "infeasible"]:
        return "infeasible" if self.value is None else "optimal"

    @cached_property
    def reason(self) -> str | None:
        """Why there is no plan, where that is plain."""
        with self._asking():
            return obstacle(self._model) if self.value is None else None

    @cached_property
    def plan(self) -> Plan[State, Control] | None:
        """The first optimal plan in lexicographic order."""
        return next(self.plans(), None)

    def plans(self) -> Iterator[Plan[State, Control]]:
        """All optimal plans in order, lazily. Where amounts are continuous, only the first."""
        with self._asking():
            found = self._model.value_function.plans()
        while True:
            with self._asking():
                plan = next(found, None)
            if plan is None:
                return
            yield cast(Plan[State, Control], plan)

    @cached_property
    def count(self) -> int | None:
        """How many plans are optimal. None where amounts are continuous."""
        with self._asking():
            if isinstance(self._counted, OverLimit):
                raise self._counted
            return self._counted

    @cached_property
    def _counted(self) -> int | OverLimit | None:
        self._model.meter.restart()
        try:
            return self._model.value_function.count()
        except OverLimit as error:
            return OverLimit(str(error), error.factor)  # which does not hold on to the search

    @cached_property
    def earned(self) -> Fraction | None:
        """What `plan` brings, counted directly. It differs from `value` only for an estimate."""
        return None if self.plan is None else self.evaluate(self.plan).total

    def optimum(self, step: int, state: object) -> Fraction | None:
        """Z*(step, state), reachable or not; None if no plan leads on from there."""
        k, at = self._step(step, beyond=1), self._state(state)
        with self._asking():
            value = self._model.value_function.z(k)(at)
        return None if value is None else Fraction(value)

    def optimal_controls(self, step: int, state: object) -> tuple[Control, ...]:
        """u*(step, state), in order. Under the continuous method, the optimal vertices."""
        k, at = self._step(step, beyond=0), self._state(state)
        with self._asking():
            return cast(
                tuple[Control, ...], tuple(self._model.value_function.optimal_controls(k, at))
            )

    def evaluate(self, plan: Plan[Any, Any] | Sequence[object]) -> Evaluation[State, Control]:
        """Follow a plan step by step. A list is as in an answer; for a Process, the controls."""
        with self._asking():
            return cast(Evaluation[State, Control], evaluate(self._model, self._plan(plan)))

    def _asking(self) -> AbstractContextManager[None]:
        return asking(self.problem, self._model.meter, self._model.strategy)

    def _plan(self, plan: SomePlan | Sequence[object]) -> SomePlan:
        family = self._model.family
        with within("plan"):
            if not isinstance(plan, Plan):
                return family.read_plan(plan, exact)
            controls = listed(lambda u: family.read_control(u, exact), plan.controls)
            return Plan(self._state(plan.start), controls)

    def _step(self, step: int, beyond: int) -> int:
        with within("step"):
            return whole(step, 1, self._model.process.steps + beyond)

    def _state(self, state: object) -> Hashable:
        if not self._model.words.numeric:
            return state
        with within("state"):
            return self._model.family.read_state(state, exact)

    def __reduce__(self) -> tuple[object, ...]:
        """The answer travels. The memo does not, and is made again if a question needs it."""
        known: dict[str, object] = {}
        with suppress(DprefError):
            known["plan"] = self.plan
            known["count"] = self.count
        settings = self.problem, self.value, self._model.meter.factor, self._model.strategy
        return _unpickled, settings, known


def _unpickled(
    problem: Deterministic, value: Fraction | None, limit_factor: int, strategy: Strategy
) -> Solution:
    return Solution(problem, value, Formulation(problem, Meter(limit_factor), strategy))


def is_uncounted(solution: Solution) -> bool:
    """Whether the optimal plans cannot be counted within the limits."""
    return "count" not in vars(solution) and isinstance(solution._counted, OverLimit)


def model_of(solution: Solution) -> Formulation:
    """For the rest of dpref; not part of the public interface."""
    return solution._model
