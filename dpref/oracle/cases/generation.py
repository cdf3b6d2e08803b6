"""Random problems inside a domain.

Every choice lists its plainest value first. A case's id fixes its seed, so the order of the draws
must stay.
"""

from collections.abc import Sequence

from dpref.engine.solving import solve
from dpref.errors import DprefError, LimitError
from dpref.files.problems import to_data
from dpref.models.catalogue import MODELS, Problem
from dpref.models.general import General
from dpref.models.yearly import METHODS
from dpref.oracle.cases.domains import OPT_IN, Domain
from dpref.oracle.cases.features import Size
from dpref.oracle.cases.general_variations import general_variation
from dpref.oracle.cases.generator import Generator
from dpref.oracle.cases.membership import admits, breaks_a_bound
from dpref.oracle.cases.models import GENERATORS, features_of
from dpref.oracle.cases.random_source import RandomSource
from dpref.oracle.cases.rounding_risks import are_doubles, numbers_in
from dpref.oracle.cases.variations import variation
from dpref.oracle.cases.vectors import Vector, vector_of

_ONE_BUDGET, _YEARLY = ("allocation", "chain"), ("multi-year", "after-effect")
_FUNDED = (*_ONE_BUDGET, *_YEARLY)
# The models in which each tag or bound can occur, where that is not all of them.
_HOMES: dict[str, Sequence[str]] = {
    **{model: (model,) for model in MODELS},
    **dict.fromkeys((*METHODS, "convex"), ("multi-year",)),
    **dict.fromkeys(("at-most", "single", "zero-budget", "step", "off-grid", "falling"), _FUNDED),
    **dict.fromkeys(("enterprises", "budget", "spend"), _FUNDED),
    **dict.fromkeys(("reinvest", "keep", "yearly", "tables", "nonlinear"), _YEARLY),
    **dict.fromkeys(("discount", "final"), _YEARLY),
    **dict.fromkeys(("holes", "short", "income-at-zero", "least"), _ONE_BUDGET),
    **dict.fromkeys(("product", "many-steps"), (*_ONE_BUDGET, "staged", "general")),
    "zero-factor": (*_ONE_BUDGET, "staged"),
    "starts": ("staged",),
    "end": ("staged", "general"),
    **dict.fromkeys(("infinite", "undiscounted", "loops", "done", "repeats"), ("markov",)),
    "matrix": ("allocation",),
}


def models_in(domain: Domain) -> list[str]:
    """The models of which the domain can have problems."""
    bounds = [key for key in ("enterprises", "budget", "spend", "least") if getattr(domain, key)]
    return [
        model
        for model in domain.models or MODELS
        if model not in domain.skip
        and (model not in OPT_IN or model in domain.asked)
        and all(model in _HOMES.get(key, MODELS) for key in (*domain.tags, *bounds))
    ]


def generate(rng: RandomSource, domain: Domain, corner: int = 0, tiny: bool = False) -> Problem:
    """A problem that most likely fits. Corners 1, 2 and 3 have the most enterprises that the
    domain allows, its largest budget, and both. A tiny one shows a fault most plainly."""
    gen = Generator(rng, domain, corner, tiny)
    if isinstance(domain.like, General):
        return general_variation(gen, domain.like)
    if domain.like:
        return variation(gen, domain.like)
    models = models_in(domain)
    if not models:
        raise domain.empty()
    if corner:  # many splits make a year slow, so another model is drawn large if possible
        models = [model for model in models if model not in _YEARLY] or models
    return GENERATORS[gen.choice(*models)](gen)


def generate_sized(rng: RandomSource, domain: Domain, model: str, size: Size) -> Problem:
    """A problem of this size, and as plain as the domain allows."""
    return GENERATORS[model](Generator(rng, domain, exactly=size))


def admitted(problem: Problem, domain: Domain, id: str = "") -> Vector | None:
    """The problem as a vector, if dpref answers it and the domain has it."""
    if breaks_a_bound(domain, problem):
        return None
    try:
        vector = vector_of(problem, id)
    except LimitError as error:
        if not domain.vary:
            return None
        raise LimitError(
            f"--vary: narrow the ranges, since a problem is too large: {error}"
        ) from None
    except DprefError:  # such as an interpolated plan that leaves the tables
        return None
    if domain.like and not _is_fair_beside(domain.like, vector, domain):
        return None
    return vector if admits(domain, vector) else None


def _is_fair_beside(own: Problem, vector: Vector, domain: Domain) -> bool:
    """Whether a variation asks no more of a solver than the user's own problem does."""
    if vector.problem == own:
        return True
    if "infeasible" in vector.tags and (domain.vary or domain.sent is not None):
        return False  # a program for the exercise has no way of saying so
    if "loops" in vector.tags and not features_of(own).has_loops():
        return False
    if "exact" not in vector.tags or "exact" in domain.asked:
        return True
    if are_doubles(set(numbers_in(to_data(own)))):
        return False
    # The problem has numbers such as 1/3, so its variations may too, if doubles can cope otherwise.
    if {"close", "big"} & set(vector.tags):
        return False
    return features_of(vector.problem).edges_are_safe(solve(vector.problem))
