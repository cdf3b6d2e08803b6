"""One description for each family of models, and the one place that asks which a problem is.

`family.Family` lists all that the engine, the judge and the reports need to know of a model, with
the answers that suit any process. Each other module here fills in what is special to its models:
`one_budget`, `years`, `staged`, `general`, and `own_process` for a user's Python functions.
`words` is the record of what a model calls things. `statement` and `data_tables` hold a problem's
data for the working, and `reversal` its forward form. Markov problems have no plans, and run in
`engine.markov`.
"""

from dpref.bellman import Process
from dpref.engine.families.family import Deterministic, Family
from dpref.engine.meter import Meter
from dpref.errors import InputError, described
from dpref.models.allocation import Allocation
from dpref.models.chain import Chain
from dpref.models.general import General
from dpref.models.staged import Staged
from dpref.models.yearly import AfterEffect, MultiYear


def family_of(problem: Deterministic, meter: Meter) -> Family:
    """The description of a problem, whose work this meter counts. No other model's is loaded."""
    match problem:
        case Allocation():
            from dpref.engine.families.one_budget import AllocationFamily

            return AllocationFamily(problem, meter)
        case Chain():
            from dpref.engine.families.one_budget import ChainFamily

            return ChainFamily(problem, meter)
        case MultiYear():
            from dpref.engine.families.years import MultiYearFamily

            return MultiYearFamily(problem, meter)
        case AfterEffect():
            from dpref.engine.families.years import AfterEffectFamily

            return AfterEffectFamily(problem, meter)
        case Staged():
            from dpref.engine.families.staged import StagedFamily

            return StagedFamily(problem, meter)
        case General(has_policy=False):
            from dpref.engine.families.general import GeneralFamily

            return GeneralFamily(problem, meter)
        case Process():
            from dpref.engine.families.own_process import OwnProcessFamily

            return OwnProcessFamily(problem, meter)
    raise InputError(f"expected a problem or a Process, found {described(problem)}")
