"""A module for each family of models, and the one place that asks which model a problem is.

Each module answers the questions of `features.Features`, and has a generator of random problems.
"""

from collections.abc import Callable
from typing import Any

from dpref.models.catalogue import Problem, model_name
from dpref.oracle.cases.features import Features
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.models import general, markov, one_budget, staged, years

_FEATURES: dict[str, Callable[[Any], Features]] = {
    "allocation": one_budget.AllocationFeatures,
    "chain": one_budget.ChainFeatures,
    "multi-year": years.MultiYearFeatures,
    "after-effect": years.YearsFeatures,
    "staged": staged.StagedFeatures,
    "markov": markov.MarkovFeatures,
    "general": general.GeneralFeatures,
}
GENERATORS: dict[str, Callable[[Generator], Problem]] = {
    "allocation": one_budget.allocation,
    "chain": one_budget.chain,
    "multi-year": years.multi_year,
    "after-effect": years.after_effect,
    "staged": staged.staged,
    "markov": markov.decisions,
    "general": general.general,
}


def features_of(problem: Problem) -> Features:
    """The description of a problem."""
    return _FEATURES[model_name(problem)](problem)
