"""Z* for the judge: exact where that is within reach, and else between bounds that are proved."""

from collections.abc import Iterator, Mapping
from fractions import Fraction
from itertools import islice

from dpref.bellman import Control, State
from dpref.engine.markov.solution import Estimate
from dpref.engine.markov.solving import has_bounds, stages
from dpref.engine.meter import Meter, attempt
from dpref.engine.strategy import Strategy
from dpref.models.markov import MarkovProcess

FEW_STATES = 10  # so few are always solved exactly
ROUGH_STEPS = 100  # of the bounds, which is enough unless the discount is near 1
FIRST_TURN = 20_000_000  # units of work, about a second


def exactly(
    process: MarkovProcess[State, Control], meter: Meter, strategy: Strategy
) -> Estimate[State, Control]:
    """The estimate that is the solution itself."""
    steps, _ = stages(process, meter, strategy)
    return Estimate(steps)


def _is_worth_bounding(process: MarkovProcess[State, Control], strategy: Strategy) -> bool:
    return has_bounds(process, strategy) and len(process.states) > FEW_STATES


def roughly(process: MarkovProcess[State, Control], meter: Meter) -> Estimate[State, Control]:
    """An estimate of which a few digits in each value are plenty, so bounds get the first turn."""
    if _is_worth_bounding(process, "either"):
        from dpref.engine.shortcuts.markov.bounds import tightening
        from dpref.engine.shortcuts.markov.whole_process import in_whole_numbers

        bounds = tightening(in_whole_numbers(process, meter), {}, meter)
        estimate = next(filter(None, islice(bounds, ROUGH_STEPS)), None)
        if estimate and _has_three_digits(estimate):
            return estimate
    return next(estimates(process, {}, meter, "either"))


def _has_three_digits(estimate: Estimate[State, Control]) -> bool:
    [stage] = estimate.steps
    return all(abs(stage.values[state]) > 1000 * estimate.radius for state in stage.policy)


def estimates(
    process: MarkovProcess[State, Control],
    near: Mapping[State, Fraction],
    meter: Meter,
    strategy: Strategy,
) -> Iterator[Estimate[State, Control]]:
    """Ever closer estimates, of which the last is exact. Bounds start from the values `near`.

    Which of the two is cheaper cannot be told beforehand. So the exact solution and the bounds take
    turns, with twice as much work in each turn as in the one before.
    """
    if not _is_worth_bounding(process, strategy):
        yield exactly(process, meter, strategy)
        return
    from dpref.engine.shortcuts.markov.bounds import steps_in, tightening
    from dpref.engine.shortcuts.markov.rounds import optimal_stage
    from dpref.engine.shortcuts.markov.whole_process import in_whole_numbers

    whole = in_whole_numbers(process, meter)
    bounds, turn = tightening(whole, near, meter), FIRST_TURN
    while True:
        stage = attempt(meter, turn, lambda: optimal_stage(whole, meter))
        if stage:
            yield Estimate((stage,))
            return
        steps_left = steps_in(turn, whole)
        for estimate in islice(bounds, steps_left):
            steps_left -= 1
            if estimate:
                yield estimate
        if steps_left:  # the bounds are as tight as they get
            break
        turn *= 2
    yield Estimate((optimal_stage(whole, meter),))
