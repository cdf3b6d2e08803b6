"""The list of models."""

from typing import TypeAlias

from dpref.errors import InputError, described
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.markov import Markov
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, MultiYear

Problem: TypeAlias = Allocation | Chain | MultiYear | AfterEffect | Staged | Markov | General

MODELS: dict[str, type[Problem]] = {
    "allocation": Allocation,
    "chain": Chain,
    "multi-year": MultiYear,
    "after-effect": AfterEffect,
    "staged": Staged,
    "markov": Markov,
    "general": General,
}


def model_name(problem: Problem) -> str:
    for name, kind in MODELS.items():
        if isinstance(problem, kind):
            return name
    raise InputError(f"expected a problem of one of the models, found {described(problem)}")
