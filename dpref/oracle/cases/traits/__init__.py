"""What the cases need to know of each family of models, and the one place that asks which it is.

`base.Traits` lists the questions. Each other module answers them for one family.
"""

from collections.abc import Callable
from typing import Any

from dpref.models.catalogue import Problem, model_name
from dpref.oracle.cases.traits.base import Traits
from dpref.oracle.cases.traits.general import GeneralTraits
from dpref.oracle.cases.traits.markov import MarkovTraits
from dpref.oracle.cases.traits.one_budget import AllocationTraits, ChainTraits
from dpref.oracle.cases.traits.staged import StagedTraits
from dpref.oracle.cases.traits.years import MultiYearTraits, YearsTraits

_TRAITS: dict[str, Callable[[Any], Traits]] = {
    "allocation": AllocationTraits,
    "chain": ChainTraits,
    "multi-year": MultiYearTraits,
    "after-effect": YearsTraits,
    "staged": StagedTraits,
    "markov": MarkovTraits,
    "general": GeneralTraits,
}


def traits_of(problem: Problem) -> Traits:
    """The description of a problem."""
    return _TRAITS[model_name(problem)](problem)
