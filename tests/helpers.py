import json
from fractions import Fraction

import dpref
from dpref.files.answers import answer_data
from tests import brute


def problem(**keys):
    return dpref.loads(json.dumps(keys))


def allocation(budget, *rows, **keys):
    enterprises = [{"income": row} for row in rows]
    return problem(**{"model": "allocation"} | keys, budget=budget, enterprises=enterprises)


def yearly(budget, years, *pairs, **keys):
    enterprises = [{"income": income, "returned": returned} for income, returned in pairs]
    return problem(
        **{"model": "multi-year"} | keys, budget=budget, years=years, enterprises=enterprises
    )


def plain(record):
    """A problem as the independent solvers take it."""
    return brute.parse(dpref.dumps(record))


def answer(record, **options):
    return answer_data(dpref.solve(record, **options))


def listed(record, plan):
    """A plan as the formats list it."""
    return (plan.start, *plan.controls) if isinstance(record, dpref.Staged) else plan.controls


def numbers(item):
    return tuple(map(numbers, item)) if isinstance(item, list) else Fraction(item)


def gambler():
    actions = [
        dpref.Action(str(s), str(stake), 0, {str(s + stake): "0.4", str(s - stake): "0.6"})
        for s in range(1, 100)
        for stake in range(1, min(s, 100 - s) + 1)
    ]
    return dpref.Markov(horizon="infinite", start="51", final={"100": 1}, actions=actions)


def markov(horizon, *actions, **keys):
    """Each action is a state, a name, a gain and where it leads."""
    listed = [dict(zip(("state", "action", "gain", "to"), a, strict=True)) for a in actions]
    return problem(model="markov", horizon=horizon, actions=listed, **keys)
