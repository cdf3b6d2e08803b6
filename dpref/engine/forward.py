"""F, the optimum of the forward recursion. It is solved as Z* of the reversed problem, so it
has the same memo, limits and shortcuts."""

from dpref.engine.evaluation import evaluate
from dpref.engine.families.family import SomeMove, SomePlan
from dpref.engine.formulation import Formulation
from dpref.errors import InputError
from dpref.models.allocation import Allocation
from dpref.models.staged import Staged

_NO_FORWARD_FORM = (
    "only the models allocation and staged have a forward recursion; "
    "leave out --forward (in Python, forward=True) to use the backward one, Z*"
)


class Forward:
    """A reversed problem. Nothing is solved until its Z* is asked for."""

    def __init__(self, original: Formulation) -> None:
        reversal = original.family.reversal()
        if reversal is None:
            raise InputError(_NO_FORWARD_FORM)
        self.reversal = reversal
        self.model = Formulation(reversal.problem, original.meter, original.strategy)

    def opposite(self, k: int) -> int:
        """The reversed problem's number for step k of the original, and the other way round."""
        return self.model.process.steps + 1 - k

    def moves(self, plan: SomePlan) -> tuple[SomeMove, ...]:
        """An admissible plan of the original, as moves of the reversed problem."""
        return evaluate(self.model, self.reversal.plan_of(plan)).moves


def require_forward_form(problem: object) -> None:
    """Refuse a problem that has no F, before any work is spent on it."""
    if not isinstance(problem, Allocation | Staged):
        raise InputError(_NO_FORWARD_FORM)
