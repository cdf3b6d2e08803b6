"""Random problems inside a domain, for the seeded cases and for Hypothesis alike.

Every choice lists its plainest value first, so that a failure shrinks towards plain problems.
"""

from collections.abc import Sequence

from dpref.errors import DprefError
from dpref.models.catalogue import MODELS, Problem
from dpref.models.yearly import METHODS
from dpref.oracle.cases.dice import Dice
from dpref.oracle.cases.domains import Domain
from dpref.oracle.cases.drafts.drawing import Drawing
from dpref.oracle.cases.drafts.lookalikes import lookalike
from dpref.oracle.cases.drafts.networks import markov, staged
from dpref.oracle.cases.drafts.one_budget import one_budget
from dpref.oracle.cases.drafts.years import yearly
from dpref.oracle.cases.tags import has_loops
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
    **dict.fromkeys(("product", "zero-factor", "many-steps"), (*_ONE_BUDGET, "staged")),
    **dict.fromkeys(("starts", "end"), ("staged",)),
    **dict.fromkeys(("infinite", "undiscounted", "loops"), ("markov",)),
    "matrix": ("allocation",),
}


def models_in(domain: Domain) -> list[str]:
    bounds = [key for key in ("enterprises", "budget", "spend", "least") if getattr(domain, key)]
    return [
        model
        for model in domain.models or MODELS
        if model not in domain.skip
        and (model != "markov" or model in domain.asked)
        and all(model in _HOMES.get(key, MODELS) for key in (*domain.tags, *bounds))
    ]


def draft(dice: Dice, domain: Domain, corner: int = 0, tiny: bool = False) -> Problem:
    """A problem that most likely fits. Corners 1, 2 and 3 have the most enterprises that the
    domain allows, its largest budget, and both. A tiny one shows a fault most plainly."""
    d = Drawing(dice, domain, corner, tiny)
    if domain.like:
        return lookalike(d, domain.like)
    models = models_in(domain)
    if not models:
        raise domain.empty()
    # Many splits make a year slow, so the models over years are drawn at small sizes if possible.
    model = d.one(*([m for m in models if not (corner and m in _YEARLY)] or models))
    if model in _FUNDED:
        return (
            yearly(d, model == "after-effect")
            if model in _YEARLY
            else one_budget(d, model == "chain")
        )
    return staged(d) if model == "staged" else markov(d)


def admitted(problem: Problem, domain: Domain, id: str = "") -> Vector | None:
    """The problem as a vector, if dpref answers it and the domain has it."""
    if domain.breaks_a_bound(problem):
        return None
    try:
        vector = vector_of(problem, id)
    except DprefError:  # such as an interpolated plan that leaves the tables
        return None
    if domain.like and "loops" in vector.tags and not has_loops(domain.like):
        return None
    unsafe = domain.like and "exact" in vector.tags and "exact" not in domain.asked
    return vector if domain.admits(vector) and not unsafe else None
