"""One description for each family of models, and the one place that asks which a problem is.

`family.Family` lists all that the engine, the judge and the reports need to know of a model, with
the answers that suit any process. Each other module here fills in what is special to its models:
`one_budget`, `years`, `staged`, `general`, and `own_process` for a user's Python functions.
`words` is the record of what a model calls things. `statement` and `data_tables` hold a problem's
data for the working, and `mirror` its forward form. Markov problems have no plans, and run in
`engine.markov`.
"""

from collections.abc import Callable
from typing import Any

from dpref.bellman import Process
from dpref.engine.families.family import Deterministic, Family
from dpref.engine.families.one_budget import AllocationFamily, ChainFamily
from dpref.engine.families.own_process import OwnProcessFamily
from dpref.engine.families.staged import StagedFamily
from dpref.engine.families.years import AfterEffectFamily, MultiYearFamily
from dpref.engine.meter import Meter
from dpref.errors import InputError, described
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, MultiYear


def _general(problem: General, meter: Meter) -> Family:
    from dpref.engine.families.general import GeneralFamily  # only it pays for the formulas

    return GeneralFamily(problem, meter)


FAMILIES: dict[type, Callable[[Any, Meter], Family]] = {
    Allocation: AllocationFamily,
    Chain: ChainFamily,
    MultiYear: MultiYearFamily,
    AfterEffect: AfterEffectFamily,
    Staged: StagedFamily,
    General: _general,
    Process: OwnProcessFamily,
}


def family_of(problem: Deterministic, meter: Meter) -> Family:
    """The description of a problem. Its work is counted by this meter."""
    for record, family in FAMILIES.items():
        if isinstance(problem, record):
            return family(problem, meter)
    raise InputError(f"expected a problem or a Process, found {described(problem)}")
