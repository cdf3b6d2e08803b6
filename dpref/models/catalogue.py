"""The list of models: the one place that knows which module formulates which problem."""

from typing import Any, TypeAlias

from dpref.bellman import Process
from dpref.engine import general, one_budget
from dpref.engine.formulation import Formulation
from dpref.errors import InputError, described
from dpref.limits import Meter
from dpref.models import (
    after_effect,
    continuous,
    interpolated,
    multi_year,
    staged,
)
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, MultiYear

Problem: TypeAlias = Allocation | Chain | MultiYear | AfterEffect | Staged

MODELS: dict[str, type[Problem]] = {
    "allocation": Allocation,
    "chain": Chain,
    "multi-year": MultiYear,
    "after-effect": AfterEffect,
    "staged": Staged,
}
_METHODS = {
    "discrete": multi_year.formulate,
    "interpolated": interpolated.formulate,
    "continuous": continuous.formulate,
}


def model_name(problem: Problem) -> str:
    for name, kind in MODELS.items():
        if isinstance(problem, kind):
            return name
    raise InputError(f"expected a problem of one of the models, found {described(problem)}")


def formulate(
    problem: Problem | Process[Any, Any], meter: Meter | None = None, fast: bool = False
) -> Formulation:
    meter = meter or Meter()
    match problem:
        case Allocation():
            return one_budget.formulate_allocation(problem, meter, fast)
        case Chain():
            return one_budget.formulate_chain(problem, meter)
        case MultiYear():
            return _METHODS[problem.method](problem, meter)
        case AfterEffect():
            return after_effect.formulate(problem, meter)
        case Staged():
            return staged.formulate(problem, meter)
        case Process():
            return general.formulate(problem, meter)
    raise InputError(f"expected a problem or a Process, found {described(problem)}")
