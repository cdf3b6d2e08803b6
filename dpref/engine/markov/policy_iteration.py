"""An infinite horizon: equations 3.5 and 3.6 in turn, as they stand."""

from collections.abc import Iterator

from dpref.bellman import Control, State
from dpref.engine.markov import loops
from dpref.engine.markov.elimination import eliminated
from dpref.engine.markov.processes import all_states, attaining, metered
from dpref.engine.markov.solution import Round, Stage
from dpref.engine.meter import Meter
from dpref.models import markov
from dpref.models.markov import MarkovProcess


def literal_rounds(
    process: MarkovProcess[State, Control], meter: Meter
) -> Iterator[Round[State, Control]]:
    """Each policy earns more than the one before, so none comes twice. The last earns Z*."""
    states = all_states(process, meter)
    policy = loops.first_policy(process, states, meter)
    while True:
        resting = loops.resting(process, policy)
        equations = {s: markov.policy_equation(process, policy, resting, s) for s in states}
        values = eliminated(equations, meter)
        yield Round(policy, values)
        better = markov.improved(process, metered(values.__getitem__, meter), policy)
        if better == policy:
            return
        policy = better


def last_stage(
    process: MarkovProcess[State, Control], last: Round[State, Control], meter: Meter
) -> Stage[State, Control]:
    """The solution that the last round has found, once equation 3.4 is seen to hold."""
    if not markov.is_fixed_point(process, last.values):
        raise AssertionError("policy iteration ended at values that are not a fixed point")
    actions = attaining(process, last.values, metered(last.values.__getitem__, meter))
    return loops.endless_stage(process, last.values, actions)
